import { NONE } from "../../ir/build.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { snakeCase, withoutRoot } from "../../ir/spelling.ts";
import { belongsToObject } from "../../ir/symbols.ts";

import type { Report } from "../../source/diagnostics.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import { fileText, joinBlocks } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { Mixins } from "../shared/mixins.ts";
import type { Item, Outlines } from "../shared/outline.ts";
import { BuiltIns } from "./built-ins.ts";
import type { RbiContext, RbiOptions } from "./context.ts";
import { repeatedMethods } from "./copies.ts";
import { Cycles } from "./cycles.ts";
import { classesIn, RbiDeclarations } from "./declarations.ts";
import type { Classes } from "./declarations.ts";
import { Ducks } from "./ducks.ts";
import { Generics } from "./generics.ts";
import { RbiNames } from "./names.ts";
import { Sigil } from "./sigil.ts";
import { RubyConstants } from "./source.ts";

/** Writes declarations as Sorbet's RBI. It must see all of them first, since any class may conform to any interface. */
export class RbiWriter {
  private readonly context: RbiContext;
  private readonly outlines: Outlines;
  private readonly classes: Classes;

  constructor(program: Program, outlines: Outlines, items: readonly Item[], options: RbiOptions, report: Report) {
    const names = new RbiNames(program, options.source, items);
    const builtIns = new BuiltIns(options.sorbetMethods);
    const ducks = new Ducks(program, items, builtIns);
    const generics = new Generics(program, names, ducks);
    this.outlines = outlines;
    this.classes = classesIn(items);
    this.context = {
      ...options,
      program,
      builtIns,
      names,
      ducks,
      generics,
      cycles: new Cycles(program, generics),
      mixins: new Mixins(program),
      rubyConstants: new RubyConstants(options.source ?? program),
      report,
      isBorrowed: false,
      sigil: new Sigil(),
    };
    // Type members are constants too, and may hide a class anywhere.
    for (const owner of this.classes.keys()) generics.layoutOf(owner);
  }

  write(items: readonly Item[]): string {
    const declarations = new RbiDeclarations(this.context, this.classes);
    const inObject = (item: Item): boolean => belongsToObject(item.declaration);
    return this.file(() => [
      ...items.filter((item) => !inObject(item)).map((item) => declarations.write(item, 0)),
      opening(
        "class Object",
        items.filter(inObject).map((item) => declarations.write(item, 1)),
      ),
    ]);
  }

  /** Ruby's own interfaces that are used, and the core classes that conform to any interface. */
  protocols(): { name: string; text: string } {
    // What Sorbet cannot say of Ruby's own signatures is no loss of the user's.
    const context = { ...this.context, report: IGNORE, isBorrowed: true };
    const { ducks, names, program } = context;
    const declarations = new RbiDeclarations(context, this.classes);
    const modules = (): Block[] =>
      [...ducks.interfaces].filter(isFromLibrary).map((entity) => {
        const item = this.outlines.ofInterface(entity.declaration, entity.scope);
        return item ? declarations.container(item, `module ${names.of(entity)}`, 1) : NONE;
      });
    const includes = (): Block[] =>
      program.sources.slice(0, 1).flatMap(({ unit }) => {
        const top = program.symbols.scopeIn(unit);
        return ducks.coreClasses.map((owner) =>
          opening(`class ${withoutRoot(owner.name)}`, [
            ducks.mixinsOf(owner, "instance").map((wanted) => `  include ${names.spell(wanted, top)}`),
            ...repeatedMethods(
              { owner, scope: { ...top, owner, outer: top }, depth: 1 },
              "instance",
              unit.file.span(0),
              context,
            ),
          ]),
        );
      });
    return {
      name: snakeCase(names.protocols),
      text: this.file(() => [opening(`module ${names.protocols}`, modules()), ...includes()]),
    };
  }

  /** A method without a sig is an error under `strict`, so the sigil follows the content. */
  private file(blocks: () => readonly Block[]): string {
    const { sigil } = this.context;
    sigil.level = "strict";
    const text = fileText(blocks());
    return text === "" ? "" : `# typed: ${sigil.level}\n\n${text}`;
  }
}

/** A top-level class or module, unless there is nothing to put in it. */
function opening(header: string, blocks: readonly Block[]): Block {
  const body = joinBlocks(blocks);
  return body.length > 0 ? [header, ...body, "end"] : NONE;
}
