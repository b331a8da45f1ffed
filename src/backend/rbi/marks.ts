import { NONE } from "../../ir/build.ts";
import { sidesOf } from "../../ir/declarations.ts";
import type { Method, Modifier, Side } from "../../ir/declarations.ts";
import { isOwner } from "../../ir/entities.ts";
import type { Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { remember } from "../../source/collections.ts";
import type { Item } from "../shared/outline.ts";
import { marksOf } from "../shared/sorbet-marks.ts";

/** A comment such as `@abstract` becomes Sorbet's mark again, but only where Sorbet would accept the mark. */

const KNOWN = new WeakMap<Owner, readonly Modifier[]>();

export function namespaceMarks(owner: Owner, program: Program): readonly Modifier[] {
  return remember(KNOWN, owner, () => acceptedMarks(owner, program));
}

function acceptedMarks(owner: Owner, { members }: Program): Modifier[] {
  if (owner.kind === "interface") return ["interface"];
  const allAre = (mark: Modifier, ...sides: Side[]): boolean =>
    sides.every((side) =>
      [...members.own(owner, side).values()].every(({ definers }) =>
        definers.some(({ declaration }) => marksOf(declaration).includes(mark)),
      ),
    );
  return writtenMarks(owner).filter((mark) => {
    if (mark === "interface") return owner.kind === "module" && allAre("abstract", "instance");
    return mark === "final" ? allAre("final", "instance", "singleton") : mark === "abstract" || mark === "sealed";
  });
}

export function methodMarks(method: Method, side: Side, owner: Owner, program: Program): Modifier[] {
  if (owner.kind === "interface") return ["abstract"];
  return marksOf(method).filter((mark) => {
    if (mark === "abstract")
      return namespaceMarks(owner, program).some((own) => own === "abstract" || own === "interface");
    if (mark !== "override") return mark === "final" || mark === "overridable";
    const { list, complete } = program.hierarchy.ancestry(owner, side);
    return (
      !complete ||
      program.members.findAmong(
        list.filter((each) => each.owner !== owner),
        method.name,
      ) !== undefined
    );
  });
}

/** A declaration's comment, without the lines that have become marks. */
export function commentWithoutMarks({ declaration, entity, owner }: Item, program: Program): readonly string[] {
  const { comment = NONE } = declaration;
  if (!comment.some((line) => line.startsWith("@"))) return comment;
  const marks =
    declaration.kind === "method" && owner
      ? sidesOf(declaration).flatMap((side) => methodMarks(declaration, side, owner, program))
      : isOwner(entity)
        ? namespaceMarks(entity, program)
        : NONE;
  return comment.filter((line) => !marks.some((mark) => line === `@${mark}`));
}

function writtenMarks(owner: Owner): Modifier[] {
  return owner.kind === "interface"
    ? []
    : [...new Set(owner.openings.flatMap(({ declaration }) => marksOf(declaration)))];
}
