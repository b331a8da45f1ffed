import { core, isCore, UNTYPED } from "../../ir/build.ts";
import type { Owner } from "../../ir/entities.ts";
import { mapChildren, someType } from "../../ir/traverse.ts";
import type { Named, Type } from "../../ir/types.ts";
import { isBase } from "../bodies/calls/receivers.ts";
import type { World } from "../bodies/frame.ts";
import { join, keyOf, widen } from "../types/algebra.ts";

/** A union of more members than this says nothing that a caller can use. */
const MOST_MEMBERS = 5;

/** The part of an inferred type that a signature can promise; the rest becomes `untyped`. */
export function promised(inferred: Type, owner: Owner, world: World): Type {
  const visit = (found: Type): Type => {
    const type = widen(found);
    switch (type.kind) {
      case "self":
      case "nil":
      case "bool":
      case "bot":
        return type;
      case "singleton":
        return mayBeHeir(type.of) ? UNTYPED : type;
      case "named":
        return type.shape && type.shape.kind !== "untyped" ? ofLiteral(type, type.shape) : ofNamed(type);
      case "union": {
        const whole = join(type.members.map(visit));
        const isGuess = type.loose === true && whole.kind === "union";
        return isGuess || (whole.kind === "union" && whole.members.length > MOST_MEMBERS) ? UNTYPED : whole;
      }
      case "tuple":
      case "record":
        return mapChildren(type, visit);
      case "proc":
        return core("Proc");
      default:
        return UNTYPED;
    }
  };
  /** `new` in a class that has subclasses makes any of them. */
  const mayBeHeir = (type: Type): boolean =>
    world.types.ownerOf(type) === owner && world.family.heirsOf(owner).length > 0;
  const ofNamed = (type: Named): Type => {
    const isAlias = world.types.evaluator.aliasOf(type) !== undefined;
    if (isAlias ? world.types.evaluator.needsEvaluation(type) : isBase(world, type) || mayBeHeir(type)) return UNTYPED;
    return {
      kind: "named",
      name: type.name,
      written: type.written,
      args: type.args
        .map(visit)
        .map((argument) => (argument.kind === "bot" || argument.kind === "nil" ? UNTYPED : argument)),
    };
  };
  /** `[name, 1]` is a pair, and `["a", "b"]` a list. */
  const ofLiteral = (type: Named, shape: Type): Type => {
    if (shape.kind !== "tuple") return core("Hash", visit(type.args[0] ?? UNTYPED), UNTYPED);
    const elements = shape.elements.map(visit);
    const isMixed = new Set(elements.map(keyOf)).size > 1;
    return isMixed && elements.length <= MOST_MEMBERS
      ? { kind: "tuple", elements }
      : core("Array", isMixed ? UNTYPED : (elements[0] ?? UNTYPED));
  };
  const type = visit(inferred);
  return someType(type, (part) => part.kind === "reference") || isCore(type, "NilClass") || type.kind === "nil"
    ? UNTYPED
    : type;
}
