import { branchesOf, core, NONE, UNTYPED } from "../../ir/build.ts";
import { SPELLINGS } from "../../ir/built-ins.ts";
import type { Side } from "../../ir/declarations.ts";
import { isFromLibrary, isOwner } from "../../ir/entities.ts";
import type { AliasEntity, Owner, Scope } from "../../ir/entities.ts";
import { isLabel, literalText } from "../../ir/literals.ts";
import { describe } from "../../ir/notation.ts";
import { spelledAs, withoutRoot } from "../../ir/spelling.ts";
import { bind, someType, substitute } from "../../ir/traverse.ts";
import type { Block, Named, Nominal, RecordType, Signature, Type, TypeParameter } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";
import { bracket, concat, flat } from "../../source/layout.ts";
import type { Doc } from "../../source/layout.ts";
import { LIMITS } from "../../source/limits.ts";
import type { Span } from "../../source/source-file.ts";
import { hasSettledMembers, isUnknownToSorbet } from "./built-ins.ts";
import type { RbiContext } from "./context.ts";

/** Where a type is written. */
export interface Site {
  readonly scope: Scope;
  readonly span: Span;
  readonly owner: Owner | undefined;
  /** Absent outside a method, where Sorbet allows neither `self` nor type members. */
  readonly side?: Side | undefined;
  readonly typeParameters?: readonly TypeParameter[] | undefined;
  /** The alias whose body this is. */
  readonly alias?: AliasEntity | undefined;
}

/** `result` is the top of a result; `output` lies deeper in one. */
type Position = "result" | "output" | "input";

const T_PREFIXED = /^::(?:Array|Hash|Set|Range|Enumerable|Enumerator(?:::Lazy|::Chain)?)$/;

/** RBS's aliases for whatever Ruby converts by itself. */
const IMPLICIT_CONVERSION = /^::(?:boolish|int|float|string|array|hash|range|io|path|encoding|interned)$/;

/** Writes types for Sorbet, and names each loss. */
export class RbiTypes {
  /** The method type parameters that have been written. */
  readonly used = new Set<string>();
  private readonly context: RbiContext;
  private readonly site: Site;
  private readonly t: string;
  private readonly expanding: string[] = [];
  private expansions = 0;
  private isClosed = false;

  constructor(context: RbiContext, site: Site) {
    this.context = context;
    this.site = site;
    this.t = context.names.t;
  }

  type(type: Type, position: Position = "input"): Doc {
    const { report } = this.context;
    const { span, owner, side } = this.site;
    const inner = position === "input" ? "input" : "output";
    switch (type.kind) {
      case "named":
        return this.named(type, position);
      case "reference":
        if (spelledAs(type.name) === "class") return type.name;
        report("rbi-unknown-type", span, type.name, "it becomes `T.untyped`");
        return this.type(UNTYPED);
      case "variable":
        return this.variable(type.name);
      case "singleton":
        return type.of.kind === "reference" || (type.of.kind === "named" && this.isKnown(type.of))
          ? this.call("class_of", [this.name(type.of)])
          : `${this.t}::Class[${this.t}.anything]`;
      case "literal":
        if (type.class !== "TrueClass" && type.class !== "FalseClass")
          report("rbi-literal", span, literalText(type, "ruby"), type.class);
        return this.type(core(type.class));
      case "union":
        return this.union(type.members, position);
      case "intersection":
        return this.several(
          "all",
          type.members.map((member) => this.type(member, position)),
        );
      case "tuple":
        return bracket(
          "[",
          type.elements.map((element) => this.type(element, inner)),
          "]",
        );
      case "record":
        return this.record(type, inner);
      case "proc":
        if (type.signature.self) report("rbi-proc-self", span);
        return this.proc(type.signature, undefined) ?? (report("rbi-proc", span, "Proc"), this.type(core("Proc")));
      case "void":
        report("rbi-void", span);
        return this.keyword("top");
      case "self":
        return position === "result" && side ? this.keyword("self") : this.own("rbi-self", side === "singleton");
      case "instance":
        return position !== "input" && side === "singleton" && owner?.kind === "class"
          ? this.keyword("instance")
          : this.own("rbi-instance", false);
      case "class":
        return owner && owner.kind !== "interface"
          ? this.call("class_of", [this.name({ kind: "named", name: owner.name, args: NONE })])
          : this.keyword("untyped");
      case "nil":
        return this.type(core("NilClass"));
      case "untyped":
      case "top":
      case "bot":
      case "bool":
        return this.keyword(type.kind);
      default:
        return this.keyword("untyped");
    }
  }

  /** Sorbet takes a type parameter that no argument binds for `T.noreturn`, so from here on no new one is written. */
  closeParameters(): void {
    this.isClosed = true;
  }

  /** `.void` or `.returns(…)`, without the dot. */
  result(type: Type, position: Position): Doc {
    return type.kind === "void" ? "void" : bracket("returns(", [this.type(type, position)], ")");
  }

  block({ type, optional }: Block): Doc {
    const signature = type.kind === "proc" ? type.signature : undefined;
    const doc = signature && this.proc(signature, signature.self);
    if (doc) return optional ? this.call("nilable", [doc]) : doc;
    if (signature?.parameters) this.context.report("rbi-proc", this.site.span, "T.untyped");
    return this.keyword("untyped");
  }

  name(type: Nominal): string {
    return type.kind === "named" ? this.context.names.spell(type, this.site.scope) : type.name;
  }

  /** Sorbet binds a block only to `self`, or to a class without type members. */
  private bindable(self: Type): Doc | undefined {
    if (self.kind === "singleton" || self.kind === "reference") return this.type(self);
    if (self.kind !== "named" && self.kind !== "self" && self.kind !== "instance") return undefined;
    const doc = this.type(self);
    if (/^(?:::)?T\./.test(flat(doc))) return self.kind === "named" ? undefined : doc;
    const owner = self.kind === "named" ? this.context.program.symbols.get(self.name) : this.site.owner;
    return isOwner(owner) && this.context.generics.layoutOf(owner).members.length > 0 ? undefined : doc;
  }

  private keyword(kind: "untyped" | "top" | "bot" | "bool" | "self" | "instance"): string {
    return this.t + (SPELLINGS[kind].sorbet ?? "").slice(1);
  }

  private call(name: string, args: readonly Doc[]): Doc {
    return bracket(`${this.t}.${name}(`, args, ")");
  }

  private several(name: "any" | "all", docs: readonly Doc[]): Doc {
    const distinct = uniqueBy(docs, flat);
    return distinct.length === 1 ? (distinct[0] ?? "") : this.call(name, distinct);
  }

  private union(members: readonly Type[], position: Position): Doc {
    const [yes, no, nil] = [core("TrueClass"), core("FalseClass"), core("NilClass")].map((type) =>
      flat(this.type(type)),
    );
    const all = members.flatMap((member) => this.branches(member, position));
    const present = all.filter((doc) => doc !== nil);
    if (present.length === 0) return all[0] ?? this.keyword("bot");
    const hasBoth = present.includes(yes ?? "") && present.includes(no ?? "");
    const doc = this.several(
      "any",
      present.map((each) => (hasBoth && (each === yes || each === no) ? this.keyword("bool") : each)),
    );
    return present.length < all.length && doc !== this.keyword("untyped") ? this.call("nilable", [doc]) : doc;
  }

  /** An alias that is expanded joins the union around it. */
  private branches(type: Type, position: Position): Doc[] {
    const entity = type.kind === "named" ? this.context.program.symbols.get(type.name) : undefined;
    if (type.kind === "named" && entity?.kind === "alias")
      return this.alias(
        type,
        entity,
        (body) => branchesOf(body).flatMap((each) => this.branches(each, position)),
        (doc) => [doc],
      );
    return type.kind === "union"
      ? type.members.flatMap((each) => this.branches(each, position))
      : [this.type(type, position)];
  }

  private record({ fields }: RecordType, position: Position): Doc {
    const problem = fields.some(({ optional }) => optional)
      ? "optional keys"
      : fields.some(({ key }) => key.class !== "Symbol" && key.class !== "String")
        ? "keys but symbols and strings"
        : undefined;
    if (!problem)
      return bracket(
        "{",
        fields.map(({ key, type }) =>
          concat(isLabel(key) ? `${key.value}: ` : `${literalText(key, "ruby")} => `, this.type(type, position)),
        ),
        "}",
        true,
      );
    this.context.report("rbi-record", this.site.span, problem);
    const values = fields.flatMap(({ type }) => branchesOf(type));
    return bracket(
      `${this.t}::Hash[`,
      [
        this.several(
          "any",
          fields.map(({ key }) => this.type(core(key.class))),
        ),
        this.union(values, position),
      ],
      "]",
    );
  }

  private proc({ parameters, block, result }: Signature, self: Type | undefined): Doc | undefined {
    if (!parameters || block || parameters.length > 10 || parameters.some(({ kind }) => kind !== "required"))
      return undefined;
    const isNamed =
      new Set(parameters.map(({ name }) => (/^[a-z_]\w*$/.test(name ?? "") ? name : undefined))).add(undefined).size >
      parameters.length;
    const list = parameters.map(({ name, type }, index) =>
      concat(`${isNamed ? (name ?? "") : `arg${index}`}: `, this.type(type)),
    );
    const target = self && this.bindable(self);
    const bound = target ? concat(".bind(", target, ")") : "";
    if (self && bound === "") this.context.report("rbi-proc-self", this.site.span);
    return concat(
      `${this.t}.proc`,
      bound,
      list.length > 0 ? bracket(".params(", list, ")") : "",
      ".",
      this.result(result, "input"),
    );
  }

  /** The class itself, where Sorbet has no word for it. */
  private own(code: "rbi-self" | "rbi-instance", isSingleton: boolean): Doc {
    const { owner, span } = this.site;
    const instance = owner && this.context.program.hierarchy.instanceType(owner);
    const doc = this.type(!instance ? UNTYPED : isSingleton ? { kind: "singleton", of: instance } : instance);
    this.context.report(code, span, flat(doc));
    return doc;
  }

  private variable(name: string): Doc {
    const { owner, side, span, typeParameters } = this.site;
    const { generics, program, report } = this.context;
    const ofClass = program.resolver.typeParametersOf(owner).find((parameter) => parameter.name === name);
    const ofMethod = typeParameters?.find((parameter) => parameter.name === name);
    if (!ofMethod && (!ofClass || side !== "singleton" || !typeParameters)) {
      const member =
        owner && side === "instance"
          ? generics.layoutOf(owner).members.find(({ parameter }) => parameter?.name === name)
          : undefined;
      if (member) return member.name;
      if (ofClass?.default) return ofClass.default.kind === "void" ? this.keyword("top") : this.type(ofClass.default);
      report("rbi-type-parameter", span, name);
      return this.keyword("untyped");
    }
    if (this.isClosed && !this.used.has(name)) {
      report("rbi-unbound-parameter", span, name);
      return this.keyword("untyped");
    }
    if (!ofMethod) report("rbi-singleton-generic", span, name, "a type parameter of the method");
    if (ofMethod?.lower) report("rbi-bound", span, name);
    this.used.add(name);
    const doc = `${this.t}.type_parameter(:${name})`;
    const { upper } = ofMethod ?? ofClass ?? {};
    if (!upper || this.expanding.includes(name)) return doc;
    this.expanding.push(name);
    const bounded = this.call("all", [doc, this.type(upper)]);
    this.expanding.pop();
    return bounded;
  }

  private named(type: Named, position: Position): Doc {
    const { program, generics, report } = this.context;
    const entity = program.symbols.get(type.name);
    if (entity?.kind === "alias")
      return this.alias(
        type,
        entity,
        (body) => this.type(body, position),
        (doc) => doc,
      );
    if (!this.isKnown(type)) return this.keyword("untyped");
    if (type.name === "::Class" || type.name === "::Module") return `${this.t}${type.name}[${this.t}.anything]`;
    const parameters = program.resolver.typeParametersOf(entity);
    if (!isOwner(entity) || (parameters.length === 0 && !hasSettledMembers(entity))) return this.name(type);

    const bindings = bind(parameters, type.args);
    const taken = generics.layoutOf(entity).members.flatMap(({ parameter }) => parameter?.name ?? []);
    const isDropped = (argument: Type, index: number): boolean =>
      !taken.includes(parameters[index]?.name ?? "") && argument.kind !== "void" && argument.kind !== "untyped";
    if (type.args.some(isDropped)) report("rbi-type-arguments", this.site.span, withoutRoot(type.name));
    const args = taken.map((name) =>
      this.type(bindings.get(name) ?? UNTYPED, position === "input" ? "input" : "output"),
    );
    const name = T_PREFIXED.test(type.name) ? this.t + type.name : this.name(type);
    return args.length === 0 ? name : bracket(`${name}[`, args, "]");
  }

  /** False, with a warning, for a class or interface that no RBI will declare. */
  private isKnown({ name }: Named): boolean {
    const { program, ducks, builtIns, isBorrowed, report } = this.context;
    const entity = program.symbols.get(name);
    if (!entity || !isFromLibrary(entity)) return true;
    const isKnown =
      entity.kind === "interface"
        ? ducks.interfaces.has(entity)
        : isBorrowed
          ? builtIns.hasClass(name)
          : !isUnknownToSorbet(name, program);
    if (!isKnown) report("rbi-unknown-type", this.site.span, withoutRoot(name), "it becomes `T.untyped`");
    return isKnown;
  }

  /** A plain alias of the project's keeps its name. Sorbet can declare no other, so those are expanded. */
  private alias<R>(type: Named, entity: AliasEntity, expanded: (body: Type) => R, kept: (doc: Doc) => R): R {
    const { program, cycles, report } = this.context;
    const { alias: current, span } = this.site;
    const parameters = program.resolver.typeParametersOf(entity);
    const isNamed = parameters.length === 0 && !isFromLibrary(entity);
    const isCut = isNamed
      ? current !== undefined && cycles.closesAlias(current, entity)
      : this.expanding.includes(entity.name);
    if (isCut) report("rbi-recursive-alias", span, type.written ?? withoutRoot(type.name));
    const isPastLimit = !isNamed && ++this.expansions > LIMITS.expansionSize / 10;
    if (isPastLimit) report("expansion-limit", span, describe(type));
    if (isCut || isPastLimit) return kept(this.keyword("untyped"));
    if (isNamed) return kept(this.name(type));
    if (isFromLibrary(entity) && IMPLICIT_CONVERSION.test(entity.name))
      report("rbi-conversion", span, withoutRoot(entity.name));

    const body = program.semantics.evaluate(
      substitute(program.resolver.aliasBody(entity), bind(parameters, type.args)),
      new Map(),
      span,
      report,
    );
    // An argument that uses the same alias is nesting, not recursion.
    const isNested = type.args.some((argument) =>
      someType(argument, (part) => part.kind === "named" && part.name === entity.name),
    );
    this.expanding.push(isNested && this.expanding.length < 8 ? "" : entity.name);
    const written = expanded(body);
    this.expanding.pop();
    return written;
  }
}
