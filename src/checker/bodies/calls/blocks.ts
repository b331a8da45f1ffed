import { isCore, NONE, UNTYPED } from "../../../ir/build.ts";
import type { Closure, Expression, ExpressionOf } from "../../../ir/expressions.ts";
import { blockSignatureOf } from "../../../ir/signatures.ts";
import type { Signature, Type } from "../../../ir/types.ts";
import { isDynamic, join } from "../../types/algebra.ts";
import { acceptsAll } from "../../types/compatibility.ts";
import { contrast } from "../../types/conformance.ts";
import { runClosure } from "../closures.ts";
import type { Invocation, Ran } from "../closures.ts";
import type { Want } from "../frame.ts";
import type { Typer } from "../typer.ts";
import type { Arguments } from "./arguments.ts";
import { isFilter, narrowYielded } from "./filters.ts";
import type { Dispatch } from "./index.ts";
import type { Match } from "./matching.ts";
import { isFromLibrary } from "./overloads.ts";

type Call = ExpressionOf<"call">;

const ITERATES = /^(?:each|map|times|select|upto|downto|with_(?:index|object))/;
const REBINDS_SELF = /^(?:(?:instance|class|module)_(?:eval|exec)|define_(?:singleton_)?method|refine)$/;

/** Types the block of a call once, for all the signatures that the call may reach, and tells them its result. */
export function applyBlock(
  t: Typer,
  call: Call,
  receiver: Type,
  args: Arguments,
  reached: readonly Dispatch[],
  isGuess: boolean,
): Ran | undefined {
  const matches = reached.flatMap((each) => each.matches);
  const takers = matches.flatMap(({ signature, solver }) => {
    const block = blockSignatureOf(signature);
    return block ? [{ block, solver }] : [];
  });
  const isKnown = takers.length > 0 && takers.length === matches.length;
  const lists = isKnown
    ? takers.map(({ block, solver }) => yieldedBy(block)?.map((type) => solver.resolve(type)))
    : NONE;
  const yielded = lists[0]?.map((_, index) =>
    narrowYielded(
      t,
      call,
      args,
      join(
        lists.map((list) => list?.[index] ?? UNTYPED),
        isGuess || t.isLenient || call.name === "scan",
      ),
    ),
  );
  const closure = call.block ?? closureOf(call.blockValue, yielded?.length ?? 1);
  if (!closure) {
    if (args.blockValue)
      for (const { block, solver } of takers) passProc(t, call, args.blockValue, block, solver, takers.length === 1);
    return undefined;
  }

  const [only] = isKnown && takers.length === 1 ? takers : NONE;
  const complain: Want["complain"] = (at, ...words) => t.fault("result-type", at, "The block", ...words);
  const isFixed = only && !only.solver.mentionsUnknown(only.block.result);
  // Core's signatures ask more of blocks than Ruby does: `map!` need not keep the elements' type.
  const isEnforced = t.frame.isTyped || !reached.some(({ callee }) => isFromLibrary(callee));
  const want = only && isFixed ? { type: only.block.result, complain: isEnforced ? complain : undefined } : undefined;
  const self = only?.block.self && only.solver.resolve(only.block.self);
  const ran = runClosure(t, closure, {
    args: yielded,
    want,
    around: surroundings(t, call, receiver, self, isKnown),
    isFilter: isFilter(call),
    isLoop: ITERATES.test(call.name),
  });
  // A block that only raises or breaks says nothing about a type argument.
  const result = ran.result.kind === "bot" ? UNTYPED : ran.result;
  for (const { block, solver } of takers) {
    if (isFixed || solver.trying(() => t.types.relation.holds(result, block.result, solver))) continue;
    if (only && isEnforced) complain(lastOf(closure.body), ...contrast(result, solver.demanded(block.result), t.types));
    t.types.relation.holds(UNTYPED, block.result, solver);
  }
  return ran;
}

function yieldedBy({ parameters }: Signature): Type[] | undefined {
  const positional = parameters?.filter(({ kind }) => kind === "required" || kind === "optional");
  return positional?.length === 1 && parameters?.some(({ kind }) => kind === "rest")
    ? undefined
    : positional?.map(({ type }) => type);
}

function surroundings(
  t: Typer,
  call: Call,
  receiver: Type,
  self: Type | undefined,
  isKnown: boolean,
): Invocation["around"] {
  const makesClass =
    receiver.kind === "singleton" && ["Class", "Module", "Struct", "Data"].some((name) => isCore(receiver.of, name));
  if (call.name.startsWith("instance_e"))
    return { self: receiver.kind === "named" && call.receiver && t.frame.isTyped ? receiver : UNTYPED };
  if (makesClass || REBINDS_SELF.test(call.name)) return { self: UNTYPED };
  if (self) return { self };
  // `describe "x" do … end`: a callee that we know nothing of may run its block on anything.
  const isInTypedMethod = t.frame.isTyped && t.frame.method !== undefined;
  const mayRebind = call.name === "proc" ? !t.frame.method : !isKnown && !isInTypedMethod && !ITERATES.test(call.name);
  return mayRebind ? { isSelfSure: false } : {};
}

/** `&:name` is `{ |first, *others| first.name(*others) }`. */
function closureOf(value: Expression | undefined, count: number): Closure | undefined {
  if (value?.kind !== "value" || value.type.kind !== "literal" || value.type.class !== "Symbol") return undefined;
  const { start, end } = value;
  const [receiver, ...args] = Array.from(
    { length: Math.max(count, 1) },
    (_, index) => ({ kind: "variable", name: `&${index}`, start, end }) as const,
  );
  return {
    start,
    end,
    trailingComma: false,
    locals: NONE,
    result: undefined,
    parameters: (receiver ? [receiver, ...args] : NONE).map((target) => ({ kind: "required", target })),
    body: { kind: "call", form: "send", receiver, name: value.type.value, nameAt: { start, end }, args, start, end },
  };
}

/** `&handler`. A proc ignores the arguments that it does not name, and takes an array apart. */
function passProc(t: Typer, call: Call, value: Type, block: Signature, solver: Match["solver"], isOnly: boolean): void {
  const given = t.types.unfold(value);
  const own = given.kind === "proc" ? given.signature : undefined;
  if (own) {
    const isSameCount = own.parameters?.length === block.parameters?.length;
    const result = isDynamic(own.result) || own.result.kind === "void" ? UNTYPED : own.result;
    if (
      solver.trying(() =>
        acceptsAll({ ...own, result, parameters: isSameCount ? own.parameters : undefined }, block, t.types, solver),
      )
    )
      return;
    if (isOnly && call.blockValue)
      t.fault(
        "argument-type",
        call.blockValue,
        call.name,
        ...contrast(value, solver.demanded({ kind: "proc", signature: block }), t.types),
      );
  }
  t.types.relation.holds(UNTYPED, block.result, solver);
}

function lastOf(body: Expression): Expression {
  return body.kind === "sequence" ? (body.body.at(-1) ?? body) : body;
}
