import { copyWith, mapShared } from "../source/collections.ts";
import { branchesOf, union, UNTYPED } from "./build.ts";
import type { Attribute, Declaration, Method } from "./declarations.ts";
import type { Nominal, Signature, Type, TypeParameter } from "./types.ts";

export type Change = (type: Type) => Type;
export type Bindings = ReadonlyMap<string, Type>;

/** Applies `change` to the types directly inside a type. What does not change is not copied. */
export function mapChildren(type: Type, change: Change): Type {
  switch (type.kind) {
    case "reference":
    case "named": {
      const args = mapShared(type.args, change);
      return args === type.args ? type : { ...type, args };
    }
    case "union":
    case "intersection": {
      const members = mapShared(type.members, change);
      if (members === type.members) return type;
      const isNested = type.kind === "union" && members.some(({ kind }) => kind === "union");
      return { ...type, members: isNested ? members.flatMap(branchesOf) : members };
    }
    case "singleton":
    case "guard":
    case "keyof":
    case "readonly":
    case "typeof":
      return type.of ? update(type, { of: change(type.of) }) : type;
    case "tuple":
      return update(type, { elements: mapShared(type.elements, change), rest: type.rest && change(type.rest) });
    case "record":
      return update(type, { fields: mapShared(type.fields, (field) => update(field, { type: change(field.type) })) });
    case "structural":
      return update(type, { members: mapShared(type.members, (member) => mapMember(member, change)) });
    case "proc":
      return update(type, { signature: mapSignature(type.signature, change) });
    case "indexed":
      return update(type, { of: change(type.of), key: change(type.key) });
    case "template":
      return update(type, { parts: mapShared(type.parts, change) });
    case "mapped":
      return update(type, {
        keys: change(type.keys),
        rename: type.rename && change(type.rename),
        value: change(type.value),
      });
    case "conditional":
      return update(type, {
        subject: change(type.subject),
        pattern: change(type.pattern),
        then: change(type.then),
        otherwise: change(type.otherwise),
      });
    default:
      return type;
  }
}

export function mapSignature(signature: Signature, change: Change): Signature {
  const { typeParameters, parameters, block, self, result } = signature;
  return update(signature, {
    typeParameters: mapTypeParameters(typeParameters, change),
    parameters: parameters && mapShared(parameters, (parameter) => update(parameter, { type: change(parameter.type) })),
    block: block && update(block, { type: change(block.type) }),
    self: self && change(self),
    result: change(result),
  });
}

export function mapTypeParameters(parameters: readonly TypeParameter[], change: Change): readonly TypeParameter[] {
  return mapShared(parameters, (parameter) =>
    update(parameter, {
      upper: parameter.upper && change(parameter.upper),
      lower: parameter.lower && change(parameter.lower),
      default: parameter.default && change(parameter.default),
    }),
  );
}

function mapMember(member: Method | Attribute, change: Change): Method | Attribute {
  if (member.kind === "attribute") return update(member, { type: change(member.type) });
  return update(member, { overloads: mapShared(member.overloads, (overload) => mapSignature(overload, change)) });
}

/** Applies `change` to the types that a declaration itself holds, not to those of its members. */
export function mapDeclaration(declaration: Declaration, change: Change): Declaration {
  const ancestor = (target: Nominal): Nominal => {
    const changed = change(target);
    return changed.kind === "named" || changed.kind === "reference" ? changed : target;
  };
  switch (declaration.kind) {
    case "class":
    case "module":
      return update(declaration, {
        typeParameters: mapTypeParameters(declaration.typeParameters, change),
        superclass: declaration.superclass && ancestor(declaration.superclass),
        selfTypes: mapShared(declaration.selfTypes, ancestor),
      });
    case "interface":
      return update(declaration, { typeParameters: mapTypeParameters(declaration.typeParameters, change) });
    case "typeAlias":
      return update(declaration, {
        typeParameters: mapTypeParameters(declaration.typeParameters, change),
        type: change(declaration.type),
      });
    case "constant":
    case "variable":
      return update(declaration, { type: change(declaration.type) });
    case "method":
    case "attribute":
      return mapMember(declaration, change);
    case "mixin":
    case "namespaceAlias":
      return update(declaration, { target: ancestor(declaration.target) });
    case "implements":
      return update(declaration, { targets: mapShared(declaration.targets, change) });
    case "methodAlias":
    case "visibility":
      return declaration;
    default:
      return declaration satisfies never;
  }
}

/** A `Change` that changes nothing, and shows `visit` every type on the way down. */
export function visitor(visit: (type: Type) => void): Change {
  const walk: Change = (type) => {
    visit(type);
    return mapChildren(type, walk);
  };
  return walk;
}

export function someType(type: Type, test: (type: Type) => boolean): boolean {
  let found = false;
  const walk: Change = (part) => ((found ||= test(part)) ? part : mapChildren(part, walk));
  walk(type);
  return found;
}

/** Pairs parameters with arguments; a missing argument is the default, or `untyped`. */
export function bind(parameters: readonly TypeParameter[], args: readonly Type[]): Map<string, Type> {
  const bindings = new Map<string, Type>();
  parameters.forEach((parameter, index) => {
    bindings.set(
      parameter.name,
      args[index] ?? (parameter.default ? substitute(parameter.default, bindings) : UNTYPED),
    );
  });
  return bindings;
}

/** Replaces type variables, and `self`, `instance` and `class` where `bindings` holds those words. */
export function substitute(type: Type, bindings: Bindings): Type {
  if (bindings.size === 0) return type;
  switch (type.kind) {
    case "variable":
      return bindings.get(type.name) ?? type;
    case "self":
    case "instance":
    case "class":
      return bindings.get(type.kind) ?? type;
    case "structural": {
      // A structural type has a `self` of its own.
      const outer = without(bindings, ["self"]);
      const members = mapShared(type.members, (member) =>
        member.kind === "attribute"
          ? mapMember(member, (child) => substitute(child, outer))
          : update(member, { overloads: mapShared(member.overloads, (each) => substituteSignature(each, outer)) }),
      );
      return update(type, { members });
    }
    case "mapped":
      return mapChildren(type, (child) => substitute(child, without(bindings, [type.variable])));
    case "conditional": {
      const name = type.distributes;
      const subject = name === undefined ? undefined : bindings.get(name);
      if (name === undefined || !subject) break;
      const cases = (subject.kind === "bot" ? [] : branchesOf(subject)).map((member) => {
        const own = new Map(bindings).set(name, member);
        const distributes = member.kind === "variable" ? member.name : undefined;
        return mapChildren({ ...type, distributes }, (child) => substitute(child, own));
      });
      return union(cases);
    }
  }
  return mapChildren(type, (child) => substitute(child, bindings));
}

/** A method's own type parameters hide the outer ones of the same name. */
export function substituteSignature(signature: Signature, bindings: Bindings): Signature {
  if (bindings.size === 0) return signature;
  const visible = without(
    bindings,
    signature.typeParameters.map(({ name }) => name),
  );
  return mapSignature(signature, (type) => substitute(type, visible));
}

function without(bindings: Bindings, names: readonly string[]): Bindings {
  if (!names.some((name) => bindings.has(name))) return bindings;
  return new Map([...bindings].filter(([name]) => !names.includes(name)));
}

/** `{ ...value, ...changes }`, or `value` itself where nothing differs. */
function update<T extends object>(value: T, changes: Partial<T>): T {
  for (const key in changes) if (changes[key] !== value[key]) return copyWith(value, changes);
  return value;
}
