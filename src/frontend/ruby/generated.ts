import * as P from "@ruby/prism/src/nodes.js";
import { core, IMPLICIT, INSTANCE, signatureOf, UNTYPED } from "../../ir/build.ts";
import type { Declaration, Method, Namespace, Side } from "../../ir/declarations.ts";
import type { Nominal, ParameterKind, Signature } from "../../ir/types.ts";
import type { Span } from "../../source/source-file.ts";
import { argumentsOf, constantName, entriesOf, isCallOn, literalText } from "./nodes.ts";
import type { Node, Tree } from "./tree.ts";

/** A class or module that a call makes: `Struct.new(:a)`, `Data.define(:a)`, `Class.new(Base)`, `Module.new`. */
export interface Made {
  readonly kind: Namespace["kind"];
  readonly superclass: Nominal | undefined;
  readonly open: boolean;
  readonly block: Node | null | undefined;
  /** For a Struct or Data: its accessors and constructor, given the members that the code adds. */
  readonly members?: (own: readonly Declaration[]) => Declaration[];
}

export function madeBy(node: Node | null, tree: Tree): Made | undefined {
  if (!(node instanceof P.CallNode)) return undefined;
  const block = node.block instanceof P.BlockNode ? node.block.body : undefined;
  const args = argumentsOf(node);
  const is = (receiver: string, name: string): boolean => isCallOn(node, receiver, name);
  if (is("Module", "new")) return { kind: "module", superclass: undefined, open: false, block };
  if (is("Class", "new")) {
    const name = constantName(args[0]);
    const superclass =
      args[0] && name !== undefined
        ? ({ kind: "reference", name, args: [], span: tree.span(args[0]) } as const)
        : undefined;
    return { kind: "class", superclass, open: args.length > 0 && !superclass, block };
  }
  const isStruct = is("Struct", "new");
  if (!isStruct && !is("Data", "define")) return undefined;

  const fields = args.filter((argument) => argument instanceof P.SymbolNode);
  const open = args.some((argument) => argument instanceof P.SplatNode);
  const byKeyword = entriesOf(args.at(-1)).get("keyword_init") instanceof P.TrueNode;
  const taking = (kind: ParameterKind): Signature =>
    signatureOf(
      fields.map((field) => ({ kind, name: literalText(field), type: IMPLICIT })),
      INSTANCE,
    );
  const kinds: ParameterKind[] = !isStruct
    ? ["required", "keyword"]
    : byKeyword
      ? ["optionalKeyword"]
      : ["optional", "optionalKeyword"];
  const constructors = open
    ? [signatureOf(undefined, INSTANCE)]
    : kinds.slice(0, fields.length > 0 ? 2 : 1).map(taking);

  const members = (own: readonly Declaration[]): Declaration[] => {
    const initialize = own.findLast(
      (member): member is Method => member.kind === "method" && member.name === "initialize",
    );
    const overloads =
      initialize && isStruct
        ? initialize.overloads.map((each) => ({ ...each, result: INSTANCE }))
        : initialize
          ? [signatureOf(undefined, INSTANCE)]
          : constructors;
    return [
      ...fields.map((field): Declaration => ({
        kind: "attribute",
        access: isStruct ? "accessor" : "reader",
        name: literalText(field) ?? "",
        side: "instance",
        visibility: "public",
        type: IMPLICIT,
        variable: false,
        span: tree.span(field),
        declared: false,
      })),
      ...["new", "[]"].map((name): Declaration => ({
        ...generatedMethod(name, "singleton", tree.span(node.messageLoc ?? node)),
        overloads,
      })),
    ];
  };
  return { kind: "class", superclass: isStruct ? core("Struct", UNTYPED) : core("Data"), open, block, members };
}

/** A method of which only the name is known. */
export function generatedMethod(name: string, side: Side, span: Span): Method {
  return {
    kind: "method",
    name,
    side,
    visibility: "public",
    overloads: [signatureOf(undefined, IMPLICIT)],
    generated: true,
    span,
    declared: false,
  };
}

/** The arguments of a call that name the methods which it defines. */
export function namesDefinedBy(call: P.CallNode): readonly Node[] | undefined {
  const args = argumentsOf(call);
  switch (call.name) {
    case "define_method":
    case "define_singleton_method":
      return args.slice(0, 1);
    case "def_delegator":
    case "def_instance_delegator":
      return args.slice(-1);
    case "def_delegators":
    case "def_instance_delegators":
      return args.slice(1);
    case "delegate":
      return entriesOf(args.at(-1)).has("to") && !entriesOf(args.at(-1)).has("prefix") ? args.slice(0, -1) : undefined;
    default:
      return undefined;
  }
}
