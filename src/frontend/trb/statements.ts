import type { Declaration, Method, Visibility } from "../../ir/declarations.ts";
import { copyWith } from "../../source/collections.ts";

/** A statement that holds only types, before it is joined with its neighbours. */
export interface Statement {
  readonly declarations: readonly Declaration[];
  /** Written before the declarations. Without any, it begins a section. */
  readonly visibility?: Visibility | "module_function" | undefined;
  readonly comment?: readonly string[] | undefined;
  /** `declare %a{…}`, for the next declaration. */
  readonly annotations?: readonly string[] | undefined;
  /** `declare %doc …`: one line of the next declaration's comment. */
  readonly doc?: string | undefined;
}

interface Notes {
  readonly comment?: readonly string[] | undefined;
  readonly annotations?: readonly string[] | undefined;
}

/** Joins the statements of a body that holds no code. */
export function assemble(statements: readonly Statement[]): Declaration[] {
  const members: Declaration[] = [];
  const pending = new PendingNotes();
  let section: Statement["visibility"];
  for (const statement of statements) {
    if (pending.add(statement)) continue;
    if (statement.declarations.length === 0) section = statement.visibility;
    const notes = pending.take(statement.comment);
    for (const declaration of statement.declarations) {
      const inSection = "side" in declaration && declaration.side === "instance" ? section : undefined;
      addDeclared(members, withVisibility(withNotes(declaration, notes), statement.visibility ?? inSection));
    }
  }
  return members;
}

/** What `declare %a{…}` and `declare %doc …` lines say, until a declaration takes it. */
export class PendingNotes {
  private annotations: string[] = [];
  private doc: string[] = [];
  private comment: readonly string[] | undefined;

  get isEmpty(): boolean {
    return this.annotations.length + this.doc.length === 0;
  }

  /** Whether the statement was such a line. */
  add({ annotations, doc, comment }: Statement): boolean {
    if (!annotations && doc === undefined) return false;
    this.annotations.push(...(annotations ?? []));
    if (doc !== undefined) this.doc.push(doc);
    this.comment ??= comment;
    return true;
  }

  take(ownComment: readonly string[] | undefined): Notes {
    if (this.isEmpty) return { comment: ownComment };
    const comment = this.doc.length > 0 ? this.doc : (this.comment ?? ownComment);
    const notes = { comment, ...(this.annotations.length > 0 && { annotations: this.annotations }) };
    [this.annotations, this.doc, this.comment] = [[], [], undefined];
    return notes;
  }
}

/** A member of `class << self` has a comment of its own already. */
export function withNotes(declaration: Declaration, notes: Notes): Declaration {
  if (!notes.comment && !notes.annotations) return declaration;
  return copyWith(declaration, { ...notes, comment: declaration.comment ?? notes.comment });
}

export function withVisibility(declaration: Declaration, visibility: Statement["visibility"]): Declaration {
  if (!visibility || !("visibility" in declaration)) return declaration;
  if (visibility === declaration.visibility) return declaration;
  if (visibility !== "module_function") return { ...declaration, visibility };
  return declaration.kind === "method" ? { ...declaration, side: "both" } : declaration;
}

/** Appends a declaration; `def` lines of one name that follow each other are the overloads of one method. */
export function addDeclared(members: Declaration[], declaration: Declaration): void {
  const last = members.at(-1);
  if (last?.kind !== "method" || declaration.kind !== "method" || !continues(last, declaration))
    return void members.push(declaration);
  Object.assign(last, {
    overloads: [...last.overloads, ...declaration.overloads],
    extending: declaration.extending,
    comment: declaration.comment ? [...(last.comment ?? []), ...declaration.comment] : last.comment,
  });
}

function continues(last: Method, next: Method): boolean {
  return last.declared && !last.extending && last.name === next.name && last.side === next.side;
}
