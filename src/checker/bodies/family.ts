import { NONE } from "../../ir/build.ts";
import { eachDeclaration, isNamespace, methodNamesOf } from "../../ir/declarations.ts";
import type { Declaration, Side, Unit } from "../../ir/declarations.ts";
import { isFromLibrary, isNamespaceEntity } from "../../ir/entities.ts";
import type { NamespaceEntity, Owner } from "../../ir/entities.ts";
import { isDefiner, isTyped } from "../../ir/members.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment } from "../../ir/spelling.ts";
import { walk } from "../../ir/walk.ts";
import { remember } from "../../source/collections.ts";

const OUTSIDER = /^[ \t]*(?:def +\(?[\w:]*?\b([A-Z]\w*\.\w+[?!=]?)|class *<< *[\w:]*?\b([A-Z]\w*)(?![\w:]))/gm;

/** Questions about a project's classes that look down the hierarchy, which method lookup never does. */
export class Family {
  private readonly program: Program;
  private definers: Map<string, Set<NamespaceEntity>> | undefined;
  private outsiders: Set<string> | undefined;
  private extensions: Set<string> | undefined;
  private heirs: Map<Owner, NamespaceEntity[]> | undefined;
  private readonly annotated = new Map<Unit | Owner, boolean>();

  constructor(program: Program) {
    this.program = program;
  }

  /** The project's classes and modules that define a method of this name, on either side. */
  definersOf(name: string): NamespaceEntity[] {
    if (!this.definers) {
      const definers = (this.definers = new Map<string, Set<NamespaceEntity>>());
      this.eachOpening((owner, members) => {
        for (const member of members) {
          if (!isDefiner(member)) continue;
          for (const each of methodNamesOf(member)) remember(definers, each, () => new Set()).add(owner);
        }
      });
    }
    return [...(this.definers.get(name) ?? NONE)];
  }

  /** Whether `def Shop.open` or `class << Shop` may give it this method, from outside its own body. */
  mayGetFromOutside(owner: Owner, name: string): boolean {
    this.outsiders ??= new Set(
      this.program.sources.flatMap(({ unit }) =>
        [...unit.file.text.matchAll(OUTSIDER)].map(([, dotted, whole]) => dotted ?? whole ?? ""),
      ),
    );
    const last = lastSegment(owner.name);
    return this.outsiders.has(`${last}.${name}`) || this.outsiders.has(last);
  }

  /** The project's classes and modules that inherit or include this one. */
  heirsOf(owner: Owner): readonly NamespaceEntity[] {
    if (!this.heirs) {
      const heirs = (this.heirs = new Map<Owner, NamespaceEntity[]>());
      const seen = new Set<Owner>();
      this.eachOpening((heir) => {
        if (seen.size === seen.add(heir).size) return;
        for (const ancestor of this.program.hierarchy.ancestry(heir, "instance").list) {
          if (ancestor.owner !== heir) remember(heirs, ancestor.owner, () => []).push(heir);
        }
      });
    }
    return this.heirs.get(owner) ?? NONE;
  }

  /** Whether some heir answers this name otherwise than `owner` does. */
  variesBelow(owner: Owner, side: Side, name: string): boolean {
    const { members, hierarchy } = this.program;
    const own = members.find(owner, side, name)?.entry;
    if (own && this.definersOf(name).every((definer) => definer === own.owner)) return false;
    return this.heirsOf(owner).some(
      (heir) => members.find(heir, side, name)?.entry !== own || (!own && !hierarchy.ancestry(heir, side).complete),
    );
  }

  /** The class and its ancestors, up to but without Object, whose own every class has. */
  ownAncestorsOf(owner: Owner): Owner[] {
    const all = this.program.hierarchy.ancestry(owner, "instance").list.map((each) => each.owner);
    const end = all.findIndex(({ name }) => name === "::Object");
    return end < 0 ? all : all.slice(0, end);
  }

  /** An untyped class under `Yajl`, in a project that requires a `yajl/yajl` of which there is no source, has a part in C. */
  mayBeNative(owner: Owner): boolean {
    if (owner.kind === "interface" || this.hasAnnotations(owner)) return false;
    if (!this.extensions) {
      const { sources } = this.program;
      const stems = new Set(sources.flatMap(({ unit }) => tailsOf(unit.file.path.replace(/\.t?rb$/, ""))));
      const missing = sources
        .flatMap(({ unit }) => unit.requires ?? NONE)
        .filter((feature) => !stems.has(feature.replace(/\.rb$/, "")));
      this.extensions = new Set(missing.map((feature) => simplify(feature.split(/[/.]/, 1)[0] ?? "")));
    }
    const loadsBinary = owner.openings.some(({ scope }) =>
      scope.unit.requires?.some((feature) => feature.endsWith(".so")),
    );
    const top = owner.name.split("::")[1] ?? "";
    // `class Date` reopens a library, even where nothing here requires it.
    const reopens = !isFromLibrary(owner) && this.program.libraries.offering(top).length > 0;
    return loadsBinary || reopens || this.extensions.has(simplify(top));
  }

  /** Whether anyone wrote a type in this file, class or module. */
  hasAnnotations(place: Unit | NamespaceEntity): boolean {
    return remember(this.annotated, place, () => {
      if ("openings" in place)
        return place.openings.some(
          ({ declaration }) =>
            declaration.declared || declaration.selfTypes.length > 0 || declaration.members.some(isAnnotation),
        );
      let found = false;
      eachDeclaration(place.members, (declaration) => void (found ||= isAnnotation(declaration)));
      if (place.code)
        walk(
          place.code,
          (part) =>
            !(found ||=
              part.kind === "declare" ||
              (part.kind === "assign" && "type" in part.target && part.target.type !== undefined)),
        );
      return found;
    });
  }

  private eachOpening(visit: (owner: NamespaceEntity, members: readonly Declaration[]) => void): void {
    const { sources, symbols } = this.program;
    for (const { unit } of sources) {
      eachDeclaration(unit.members, (declaration) => {
        const owner = symbols.entityOf(declaration);
        if (isNamespace(declaration) && isNamespaceEntity(owner)) visit(owner, declaration.members);
      });
    }
  }
}

function isAnnotation(declaration: Declaration): boolean {
  if (declaration.kind === "method" || declaration.kind === "attribute") return isTyped(declaration);
  return declaration.declared || declaration.kind === "variable" || declaration.kind === "implements";
}

/** `c`, `b/c` and `a/b/c` */
function tailsOf(path: string): string[] {
  return path.split(/[/\\]/).map((_, index, parts) => parts.slice(index).join("/"));
}

function simplify(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, "");
}
