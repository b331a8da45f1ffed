import { eachDeclaration } from "../../ir/declarations.ts";
import type { NamespaceEntity } from "../../ir/entities.ts";
import { withoutRoot } from "../../ir/spelling.ts";
import type { Block } from "../shared/blocks.ts";
import { eachItem } from "../shared/outline.ts";
import type { Item } from "../shared/outline.ts";
import type { RbsContext } from "./types.ts";

/** Ruby and RBI may say `class A::B` without a word about `A`. RBS may not, so such an `A` is declared, once in a run. */
export class ImpliedNamespaces {
  private readonly context: RbsContext;
  private readonly written = new Set<NamespaceEntity>();
  private superclasses: Set<string> | undefined;

  constructor(context: RbsContext) {
    this.context = context;
  }

  /** The RBS declarations that one file's items need. */
  neededBy(items: readonly Item[]): Block[] {
    const { undeclared, report } = this.context;
    const format = items[0]?.scope.unit.format;
    const blocks: Block[] = [];
    const declare = (namespace: NamespaceEntity | undefined, user: Item): void => {
      if (!namespace?.parent || namespace.openings.length > 0 || this.written.has(namespace)) return;
      // T-Ruby may be a stub, whose RBS must not gain a declaration.
      if (format === "trb" && !undeclared.hasNoSignatures(namespace.name))
        return undeclared.note(namespace.name, user.declaration.span);
      this.written.add(namespace);
      declare(namespace.parent, user);
      const [name, kind] = [withoutRoot(namespace.name), this.isSuperclass(namespace) ? "class" : "module"];
      report("implied-namespace", user.declaration.span, name, kind);
      blocks.push([`${kind} ${name}`, "end"]);
    };
    if (format !== "rbs") eachItem(items, (item) => declare(item.entity?.parent, item));
    return blocks;
  }

  private isSuperclass({ name }: NamespaceEntity): boolean {
    const { sources, symbols, hierarchy } = this.context.program;
    if (!this.superclasses) {
      const found = (this.superclasses = new Set<string>());
      for (const { unit } of sources)
        eachDeclaration(unit.members, (declaration) => {
          const entity = declaration.kind === "class" ? symbols.entityOf(declaration) : undefined;
          if (entity?.kind === "class") found.add(hierarchy.superclassOf(entity)?.name ?? "");
        });
    }
    return this.superclasses.has(name);
  }
}
