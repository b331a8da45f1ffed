import { BOOL, core, isCore, NONE, UNTYPED } from "../../../ir/build.ts";
import type { Expression, ExpressionOf } from "../../../ir/expressions.ts";
import { describe } from "../../../ir/notation.ts";
import { withoutRoot } from "../../../ir/spelling.ts";
import { mapChildren } from "../../../ir/traverse.ts";
import type { Named, Signature, Type } from "../../../ir/types.ts";
import { isDynamic, isSomeModule, join, loosen, widen } from "../../types/algebra.ts";
import type { Callee } from "../../types/methods.ts";
import { isLocal, pathOf } from "../facts.ts";
import { FILLED } from "../questions.ts";
import type { Typer } from "../typer.ts";
import type { Arguments } from "./arguments.ts";
import { isFromLibrary } from "./overloads.ts";
import { isBase } from "./receivers.ts";

/** What we know of Ruby's own methods beyond their signatures. */

type Call = ExpressionOf<"call">;

const MACROS =
  /^(?:include|extend|prepend|using|public|protected|private|module_function|define_method|ruby2_keywords)$/;
const SORBET_MACROS =
  /^(?:sig|abstract!|interface!|sealed!|final!|type_member|type_template|has_attached_class!|mixes_in_class_methods|requires_ancestor)$/;
const CHANGES =
  /^(?:<<|\[\]=|push|append|unshift|prepend|insert|concat|fill|replace|store|update|pop|shift|clear|delete\w*|keep_if|default(?:_proc)?=|\w+!)$/;
const LOOKS = /^(?:\[\]|include\?|member\?|key\?|has_key\?|value\?|delete|index|count|dig|values_at)$/;
const ALWAYS_THERE = /^(?:__dir__|__method__|__callee__|last_match)$/;
const CONVERSIONS = /^(?:Integer|Float|Rational|Complex)$/;
const SLICES = /^(?:\[\]|slice|byteslice)$/;
const TAKES_ONE = /^(?:first|last|min|max|min_by|max_by|pop|shift|sample|inject|reduce)$/;

/** What these give on any object that follows Ruby's conventions. */
const CONVENTIONS: readonly (readonly [RegExp, Type])[] = [
  [/^(?:to_s|to_str|inspect|to_json)$/, core("String")],
  [/^(?:to_i|to_int|object_id|bytesize|length|size)$/, core("Integer")],
  [/^to_f$/, core("Float")],
  [/^to_sym$/, core("Symbol")],
  [
    /^(?:==|!=|(?:nil|is_a|kind_of|instance_of|respond_to|equal|eql|frozen|empty|key|has_key|include|start_with|end_with|match|zero|positive|negative|any|all|none)\?)$/,
    BOOL,
  ],
];

/** A call outside any method that declares something, and that the declaration checks have dealt with. */
export function isMacro(t: Typer, { receiver, name }: Call): boolean {
  return !receiver && !t.frame.method && (MACROS.test(name) || SORBET_MACROS.test(name));
}

export function conventionalResult(name: string): Type {
  return CONVENTIONS.find(([names]) => names.test(name))?.[1] ?? UNTYPED;
}

/** `[1].freeze` is still that literal. */
export function keepsReceiver({ name, args, block }: Call): boolean {
  return (name === "freeze" || name === "dup" || name === "itself") && args.length === 0 && !block;
}

/** A more exact result than the signature's, for a method of Ruby's own. */
export function refineResult(t: Typer, call: Call, member: Type, result: Type): Type {
  if (keepsReceiver(call))
    return call.name !== "dup" ? member : member.kind === "literal" ? widen(member) : writable(member);
  if (call.name === "class" && call.args.length === 0) {
    const owner = member.kind === "singleton" || isBase(t, member) ? undefined : t.types.viewOf(member, "wide")?.owner;
    return owner ? { kind: "singleton", of: { kind: "named", name: owner.name, args: NONE } } : UNTYPED;
  }
  // These are classes whose methods are not known here.
  const isVague =
    isSomeModule(result) || (isCore(result, "Numeric") && !(member.kind === "named" && member.args.length > 0));
  if (isVague) return UNTYPED;
  // What `scan` and `unpack` find depends on their pattern.
  if (call.name === "scan" || call.name === "unpack") return mapChildren(result, (element) => loosen(element, t.types));
  const isFresh =
    (call.name === "new" || t.isLenient || isLiteralCollection(member)) &&
    result.kind === "named" &&
    (isCore(result, "Array") || isCore(result, "Hash"));
  if (isFresh) return { ...result, shape: UNTYPED };
  const path = t.facts.hasPaths && TAKES_ONE.test(call.name) ? pathOf(call.receiver) : undefined;
  return t.isLenient || isAlwaysThere(call) || (path !== undefined && t.facts.get(path + FILLED))
    ? loosen(result, t.types)
    : result;
}

/** The signature allows `nil`, but not for such a call: `Float(text)` raises instead, and `text[0...n]` may be empty. */
function isAlwaysThere({ name, args }: Call): boolean {
  const [first, second] = args;
  if (CONVERSIONS.test(name)) return !args.some(({ kind }) => kind === "hash");
  if (!SLICES.test(name)) return ALWAYS_THERE.test(name);
  if (first?.kind === "range") return first.isBeginless || isZero(first.ends[0]);
  return second !== undefined && isZero(first);
}

function isZero(expression: Expression | undefined): boolean {
  const type = expression?.kind === "value" ? expression.type : undefined;
  return type?.kind === "literal" && type.class === "Integer" && type.value === "0";
}

/** Which of its classes `round` or `URI.parse` gives depends on the value of an argument, which the author knows. */
export function dependsOnValues({ result }: Signature): boolean {
  return (
    result.kind === "union" &&
    result.members.filter((member) => member.kind === "named" && member.args.length === 0).length > 1
  );
}

/** Asking a collection for what it cannot hold is harmless, so the argument only has to be able to fit. */
export function onlyLooks({ name }: Call, callee: Callee): boolean {
  return (
    LOOKS.test(name) &&
    isFromLibrary(callee) &&
    /^::(?:Array|Hash|Set|Enumerable)$/.test(callee.entry?.owner.name ?? "") &&
    (name !== "[]" || callee.entry?.owner.name === "::Hash")
  );
}

/** `map!` on a local variable may leave other elements than it found. */
export function changesElements(
  { name, receiver }: Call,
  member: Type,
): member is Named & { readonly name: "::Array" | "::Hash" } {
  return (
    /^(?:map|collect|transform_values|transform_keys)!$/.test(name) &&
    receiver?.kind === "variable" &&
    isLocal(receiver.name) &&
    member.kind === "named" &&
    (isCore(member, "Array") || isCore(member, "Hash"))
  );
}

export function isLiteralCollection(type: Type): type is Named & { readonly shape: Type } {
  return type.kind === "named" && type.shape !== undefined;
}

/** A literal collection that is asked to hold, or to look for, something of another type. */
export function opened(type: Named): Named {
  return { ...type, args: type.args.map(() => UNTYPED), shape: UNTYPED };
}

/** After `list << item`, a variable no longer holds the literal that it was given. */
export function noteChange(t: Typer, call: Call, receiver: Type, args: Arguments): void {
  if (call.name === "extend" || call.name === "define_singleton_method") return forget(t, call, UNTYPED);
  if (changesElements(call, receiver)) return forget(t, call, opened(receiver));
  if (!CHANGES.test(call.name)) return;
  const members = receiver.kind === "union" ? receiver.members : [receiver];
  if (!members.some(isLiteralCollection)) return;
  const change = (type: Named): Type => {
    const wide = type.args.map(widen);
    const given = args.positional.slice(-wide.length);
    const adds = /^(?:<<|push|append|unshift|\[\]=)$/.test(call.name) && args.positional.length === wide.length;
    const keeps = adds
      ? given.every((each, index) => !isDynamic(each.type) && t.types.isSubtype(each.type, wide[index] ?? UNTYPED))
      : /^(?:pop|shift|delete|sort|uniq|reverse|select|reject)/.test(call.name);
    return keeps ? { ...type, args: wide, shape: UNTYPED } : opened(type);
  };
  forget(
    t,
    call,
    join(
      members.map((member) => (isLiteralCollection(member) ? change(member) : member)),
      receiver.kind === "union" && receiver.loose === true,
    ),
  );
}

function forget(t: Typer, call: Call, type: Type): void {
  const path = pathOf(call.receiver);
  if (path !== undefined) t.facts.assign(path, type);
  // In `table[:a] << 1`, the change is also one of `table`.
  const outer = call.receiver?.kind === "call" && call.receiver.receiver ? pathOf(call.receiver.receiver) : undefined;
  const holder = outer === undefined ? undefined : t.facts.get(outer);
  if (outer !== undefined && holder && isLiteralCollection(holder)) t.facts.assign(outer, opened(holder));
}

export function writable(type: Type): Type {
  return "isReadonly" in type ? { ...type, isReadonly: undefined } : type;
}

/** What a signature allows and a modifier forbids: `new` on an abstract class, a change of a `readonly` collection. */
export function checkModifiers(t: Typer, call: Call, receiver: Type): void {
  if ("isReadonly" in receiver && receiver.isReadonly && (CHANGES.test(call.name) || call.name === "add"))
    t.fault("readonly-value", call.nameAt, call.name, describe(receiver));
  const owner =
    call.name === "new" && call.receiver?.kind === "constant" && receiver.kind === "singleton"
      ? t.types.ownerOf(receiver.of)
      : undefined;
  if (
    owner?.kind === "class" &&
    owner.openings.some(({ declaration }) => declaration.modifiers?.includes("abstract"))
  ) {
    t.fault("abstract-instance", call.nameAt, withoutRoot(owner.name));
  }
}
