import { NONE } from "../../ir/build.ts";
import type { Declaration, Modifier } from "../../ir/declarations.ts";
import type { Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import type { Nominal } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";

/** How Sorbet's own features are kept in RBS and T-Ruby. */

const MARK = /^@(abstract|interface|sealed|final|override|overridable)$/;

/** `abstract!` becomes the comment `@abstract`, which is how Sorbet spells it in RBS. */
export function commentWithMarks(
  declaration: Declaration,
  report: Report,
  except?: Modifier,
): readonly string[] | undefined {
  const modifiers =
    ("modifiers" in declaration && declaration.modifiers?.filter((modifier) => modifier !== except)) || NONE;
  if (modifiers.length === 0) return declaration.comment;
  for (const modifier of modifiers) {
    if (modifier === "interface" && "name" in declaration)
      report("sorbet-interface", declaration.span, declaration.name);
    else report("sorbet-modifier", declaration.span, modifier);
  }
  return [
    ...(declaration.comment ?? NONE),
    ...modifiers.map((modifier) => `@${modifier}`).filter((line) => !declaration.comment?.includes(line)),
  ];
}

/** The reverse: the modifiers that a declaration has or that its comment spells. */
export function marksOf(declaration: Declaration): Modifier[] {
  const spelled = (declaration.comment ?? NONE).flatMap(
    (line) => (MARK.exec(line.trim())?.[1] as Modifier | undefined) ?? [],
  );
  return [...new Set([...(("modifiers" in declaration && declaration.modifiers) || NONE), ...spelled])];
}

/** The modules that `mixes_in_class_methods` gives a class that includes `target`. */
export function classMethodsFrom(
  target: Nominal,
  includer: Owner | undefined,
  { symbols, hierarchy }: Program,
): Nominal[] {
  const module = target.kind === "named" && includer?.kind === "class" ? symbols.namespace(target.name) : undefined;
  if (!module || !includer) return [];
  const granted = hierarchy
    .ancestry(module, "instance")
    .list.flatMap(({ owner }) => hierarchy.mixinsOf(owner, "classMethods"));
  return granted.filter(({ name }) => !hierarchy.mixinsOf(includer, "extend").some((own) => own.name === name));
}
