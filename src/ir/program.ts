import type { Report } from "../source/diagnostics.ts";
import type { Span } from "../source/source-file.ts";
import type { Side } from "./declarations.ts";
import type { InterfaceEntity, Libraries, Owner, Scope } from "./entities.ts";
import { Hierarchy } from "./hierarchy.ts";
import { Lookup } from "./lookup.ts";
import { Members } from "./members.ts";
import { Resolver } from "./resolver.ts";
import { Symbols } from "./symbols.ts";
import type { Source } from "./symbols.ts";
import type { Field, Type } from "./types.ts";

/** What resolution and the writers need to know about the meaning of types. The checker answers. */
export interface Semantics {
  /** Expands aliases and computed types until the outermost type is neither. */
  unfold(type: Type): Type;
  /** Evaluates every computed type inside, and reports those that stay open. */
  evaluate(type: Type, bounds: ReadonlyMap<string, Type>, span: Span, report: Report): Type;
  /** The fields of a record, or the properties of an interface. */
  fieldsOf(type: Type): readonly Field[] | undefined;
  typeOfValue(name: string, scope: Scope): Type | undefined;
  isSubtype(sub: Type, sup: Type): boolean;
  /** The arguments with which a class or module has an interface's methods, if it does. */
  conformance(owner: Owner, side: Side, wanted: InterfaceEntity): readonly Type[] | undefined;
}

/** Units that belong together, and everything that can be asked about their declarations. */
export class Program<S extends Semantics = Semantics> {
  readonly sources: readonly Source[];
  readonly libraries: Libraries;
  readonly symbols: Symbols;
  readonly lookup: Lookup;
  readonly resolver: Resolver;
  readonly hierarchy: Hierarchy;
  readonly members: Members;
  readonly semantics: S;

  constructor(sources: readonly Source[], libraries: Libraries, semanticsOf: (program: Program) => S) {
    this.sources = sources;
    this.libraries = libraries;
    this.symbols = new Symbols(sources, libraries);
    this.lookup = new Lookup(this.symbols);
    this.resolver = new Resolver(this);
    this.hierarchy = new Hierarchy(this);
    this.members = new Members(this);
    this.semantics = semanticsOf(this);
  }
}
