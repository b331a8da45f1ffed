import { NONE } from "../../ir/build.ts";
import type { Method, Side, Unit } from "../../ir/declarations.ts";
import type { NamespaceEntity, Placed, Scope } from "../../ir/entities.ts";
import type { Expression } from "../../ir/expressions.ts";
import type { Definer } from "../../ir/members.ts";
import type { Program } from "../../ir/program.ts";
import { walk } from "../../ir/walk.ts";
import { remember } from "../../source/collections.ts";
import type { Site } from "../bodies/definitions.ts";
import { pieceOf } from "./dependencies.ts";
import type { Dependencies } from "./dependencies.ts";

interface Index {
  readonly methods: Map<Method, Site>;
  /** The value of each constant, by where its name starts. */
  readonly constants: Map<number, Expression>;
}

/** Finds the code behind a declaration. */
export class Sites {
  private readonly program: Program;
  private readonly dependencies: Dependencies;
  private readonly indexes = new Map<Unit, Index>();

  constructor(program: Program, dependencies: Dependencies) {
    this.dependencies = dependencies;
    this.program = program;
  }

  of({ declaration, scope }: Placed<Definer>): Site | undefined {
    if (declaration.kind !== "method" || declaration.declared) return undefined;
    this.dependencies.note(pieceOf(scope.unit, declaration.name));
    return this.index(scope.unit).methods.get(declaration);
  }

  /** Every `def` of a class, or nothing if the code of some part of it was not read. */
  allOf(owner: NamespaceEntity, side: Side): Site[] | undefined {
    const definers = [...this.program.members.own(owner, side).values()]
      .flatMap((entry) => entry.definers)
      .filter(({ scope }) => scope.origin !== "library");
    const isWhole = definers.every(({ declaration, scope }) => declaration.declared || scope.unit.code);
    return isWhole ? definers.flatMap((definer) => this.of(definer) ?? NONE) : undefined;
  }

  valueAt(unit: Unit, offset: number): Expression | undefined {
    return this.index(unit).constants.get(offset);
  }

  private index(unit: Unit): Index {
    return remember(this.indexes, unit, () => {
      const index: Index = { methods: new Map(), constants: new Map() };
      const { symbols } = this.program;
      const read = (code: Expression, scope: Scope): void =>
        walk(code, (part) => {
          if (part.kind === "def") index.methods.set(part.method, { definition: part, scope });
          else if (part.kind === "assign" && part.target.kind === "constant")
            index.constants.set(part.target.start, part.value);
          else if (part.kind === "namespace" && part.declaration) read(part.body, symbols.scopeIn(part.declaration));
          return part.kind !== "def" && part.kind !== "namespace";
        });
      if (unit.code) read(unit.code, symbols.scopeIn(unit));
      return index;
    });
  }
}
