import { fileText, joinBlocks, pad } from "../backend/shared/blocks.ts";
import type { Block } from "../backend/shared/blocks.ts";
import type { Item } from "../backend/shared/outline.ts";
import type { DeclarationWriter, Spot } from "../backend/trb/declarations.ts";
import type { Gap } from "../frontend/ruby/sites.ts";
import { isNamespace, methodNamesOf } from "../ir/declarations.ts";
import type { Declaration } from "../ir/declarations.ts";
import type { Scope } from "../ir/entities.ts";
import { isDefiner } from "../ir/members.ts";
import { remember } from "../source/collections.ts";
import type { InCode, RubySource } from "./code.ts";
import { Draft } from "./drafts.ts";
import { sameVariables } from "./homes.ts";
import type { Homes, Room } from "./homes.ts";
import { isFromCode } from "./wanted.ts";
import type { Wanted } from "./wanted.ts";

/** A declaration to be written; for a class, with the members that it has come to hold. */
interface Entry {
  item: Item;
  readonly members: Entry[];
}

/** Writes the signatures that do not go onto code: among the code, in a `declare class`, or in a `.d.trb`. */
export class Declarer {
  readonly writer: DeclarationWriter;
  private readonly homes: Homes;
  private readonly plain: ReadonlySet<RubySource>;
  private readonly drafts = new Map<RubySource, Draft>();
  private readonly files = new Map<string, Entry[]>();
  /** The `declare class` for each class of the signatures: by the stem of its `.d.trb`, or under none. */
  private readonly shells = new Map<string | undefined, Map<Wanted, Entry>>();

  /** `plain` are the files that stay Ruby. */
  constructor(writer: DeclarationWriter, homes: Homes, plain: ReadonlySet<RubySource>) {
    this.writer = writer;
    this.homes = homes;
    this.plain = plain;
  }

  draftOf(source: RubySource): Draft {
    return remember(this.drafts, source, () => new Draft(source));
  }

  /** The text of each `.d.trb`, by its stem. */
  declarationFiles(): Map<string, string> {
    const { symbols } = this.writer.program;
    const spot = { depth: 0, inCode: false };
    return new Map(
      [...this.files].map(([stem, entries]) => [
        stem,
        fileText(
          entries.map((entry) =>
            this.lines(entry, { ...entry.item.scope, owner: symbols.root, outer: undefined, variables: [] }, spot),
          ),
        ),
      ]),
    );
  }

  /** Declares a signature, or a part of it, beside the code that it describes if there is any. */
  declare(
    wanted: Wanted,
    declaration: Declaration = wanted.item.declaration,
    beside?: InCode,
    spellsPublic = false,
  ): void {
    if (isNamespace(declaration)) return void (this.shell(wanted, undefined).item = wanted.item);
    this.place(wanted, { item: { ...wanted.item, declaration }, members: [] }, beside, spellsPublic);
  }

  /** Puts a signature in a `.d.trb`. */
  setApart(
    wanted: Wanted,
    stem: string = this.homes.partnerOf(wanted)?.stem ?? wanted.stem,
    declaration: Declaration = wanted.item.declaration,
  ): void {
    if (isNamespace(declaration)) this.shell(wanted, stem).item = wanted.item;
    else this.placeApart(wanted, { item: { ...wanted.item, declaration }, members: [] }, stem);
  }

  private place(wanted: Wanted, entry: Entry, beside: InCode | undefined, spellsPublic: boolean): void {
    const { declaration, entity, scope } = entry.item;
    const line = beside?.site?.line;
    const room = this.homes.roomFor(wanted);
    const source = beside?.source ?? room?.source;
    if (source && this.plain.has(source)) return this.placeApart(wanted, entry, source.stem);
    if (beside && line && (entity ? !beside.site?.inSingleton : sameVariables(beside.scope, scope))) {
      // Right above a method it takes that one's comment, and above a class it leaves the comment to the class.
      const gap = isNamespace(beside.declaration) ? line.above : line;
      if (!beside.site?.inSingleton) return this.add(beside.source, gap, entry, beside.scope, spellsPublic);
      if ("side" in declaration && declaration.side === "singleton") {
        entry.item = { ...entry.item, declaration: { ...declaration, side: "instance" } };
        return this.add(beside.source, gap, entry, beside.scope, spellsPublic);
      }
    }
    if (room && !this.plain.has(room.source)) {
      const gap = gapIn(room, declaration);
      return this.add(room.source, gap, entry, room.scope, spellsPublic || gap.at > room.body.bottom.at);
    }
    if (wanted.parent) this.shell(wanted.parent, undefined).members.push(entry);
    else this.placeApart(wanted, entry, this.homes.partnerOf(wanted)?.stem ?? wanted.stem);
  }

  private placeApart({ parent }: Wanted, entry: Entry, stem: string): void {
    (parent ? this.shell(parent, stem).members : remember(this.files, stem, () => [])).push(entry);
  }

  /** It has the class's header, and no comment unless the class itself is declared by it. */
  private shell(wanted: Wanted, stem: string | undefined): Entry {
    const opening = stem === undefined ? this.homes.openingOf(wanted.item.inner.owner.name, wanted, true) : undefined;
    if (opening && this.plain.has(opening.source)) return this.shell(wanted, opening.source.stem);
    return remember(
      remember(this.shells, stem, () => new Map<Wanted, Entry>()),
      wanted,
      () => {
        const { item } = wanted;
        const entry: Entry = {
          item: { ...item, declaration: { ...item.declaration, comment: undefined, annotations: undefined } },
          members: [],
        };

        if (stem === undefined) this.place(wanted, entry, opening, false);
        else this.placeApart(wanted, entry, stem);
        return entry;
      },
    );
  }

  private add(source: RubySource, gap: Gap, entry: Entry, scope: Scope, spellsPublic: boolean): void {
    const { declaration } = entry.item;
    const known = "comment" in gap ? (gap.comment as readonly string[]) : [];
    if (!addsToComment(declaration, known, isFromCode(entry) && known.length > 0) && !isNamespace(declaration))
      entry.item = { ...entry.item, declaration: { ...declaration, comment: undefined } };
    this.draftOf(source).add(gap, (depth) =>
      this.lines(entry, scope, { depth, inCode: true, erasesComments: true, spellsPublic }),
    );
  }

  private lines({ item, members }: Entry, scope: Scope, spot: Spot): Block {
    const moved = this.move(item, scope);
    const { declaration } = moved;
    if (!isNamespace(declaration)) return this.writer.item(moved, spot);
    return [
      ...this.writer.notes(declaration, spot),
      `${pad(spot.depth)}${spot.inCode ? "declare " : ""}${this.writer.header(moved, declaration)}`,
      ...joinBlocks(members.map((member) => this.lines(member, moved.inner, { depth: spot.depth + 1, inCode: false }))),
      `${pad(spot.depth)}end`,
    ];
  }

  /** The item as it stands in another scope, which decides how its names are spelled. */
  private move(item: Item, scope: Scope): Item {
    const { declaration, entity } = item;
    const { variables, owner } = item.inner;
    const inner: Scope = isNamespace(declaration)
      ? { ...scope, owner: this.writer.program.symbols.namespace(owner.name) ?? owner, outer: scope, variables }
      : "typeParameters" in declaration
        ? { ...scope, variables }
        : scope;
    const prefix = `${scope.owner.name}::`;
    const name = entity && (entity.name.startsWith(prefix) ? entity.name.slice(prefix.length) : entity.name);
    return {
      ...item,
      declaration: name !== undefined && "name" in declaration ? { ...declaration, name } : declaration,
      scope,
      inner,
      items: declaration.kind === "interface" ? item.items.map((member) => this.move(member, inner)) : [],
    };
  }
}

/** Whether a signature's comment says something that the code's does not. */
export function addsToComment(declaration: Declaration, known: readonly string[], isOwn: boolean): boolean {
  const words = (lines: readonly string[]): string => lines.join(" ").split(/\s+/).filter(Boolean).join(" ");
  if ("modifiers" in declaration && declaration.modifiers?.length) return true;
  return !isOwn && !words(known).includes(words(declaration.comment ?? []));
}

/** Types and variables come first in a class. A method goes to the call that names it, or after the public ones. */
function gapIn({ body }: Room, declaration: Declaration): Gap {
  if (isNamespace(declaration)) return body.bottom;
  if (!isDefiner(declaration)) return body.top;
  return body.mentions.get(methodNamesOf(declaration)[0]?.replace(/(?<=\w)=$/, "") ?? "") ?? body.bottom;
}
