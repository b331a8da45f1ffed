import { isFromLibrary, isNamespaceEntity } from "../../ir/entities.ts";
import type { NamespaceEntity } from "../../ir/entities.ts";
import { pascalCase } from "../../ir/spelling.ts";
import type { Item } from "../shared/outline.ts";

/**
 * A constant that stands for the gem whose signatures these are. Gems share namespaces, and Sorbet refuses a type member
 * that two of them declare, so `Aws::S3` gives `AwsS3`, and `Kaminari` in `kaminari-core.rbs` gives `KaminariCore`.
 */
export function gemName(items: readonly Item[]): string {
  const top = items
    .map(({ entity }) => entity)
    .filter(isNamespaceEntity)
    .find((entity) => !isFromLibrary(entity));
  if (!top) return fileStem(items[0]?.scope.unit.file.path ?? "");
  const path = innermost(top).name.split("::").join("");
  const paths = [...new Set(items.map(({ scope }) => scope.unit.file.path))].sort((a, b) => a.length - b.length);
  const named = paths
    .filter((each) => depthOf(each) === depthOf(paths[0] ?? ""))
    .map(fileStem)
    .find((stem) => stem.toLowerCase().startsWith(path.toLowerCase()));
  return path + (named?.slice(path.length) ?? "");
}

/** Goes down through modules that only wrap one other. */
function innermost(namespace: NamespaceEntity): NamespaceEntity {
  const [only, other] = namespace.constants.values();
  const isWrapper =
    namespace.kind !== "class" &&
    !other &&
    namespace.openings.every(({ declaration }) =>
      declaration.members.every(({ kind }) => kind === "class" || kind === "module"),
    );
  return isWrapper && isNamespaceEntity(only) ? innermost(only) : namespace;
}

function depthOf(path: string): number {
  return path.split(/[/\\]/).length;
}

function fileStem(path: string): string {
  const [stem = ""] = (path.split(/[/\\]/).at(-1) ?? "").split(".");
  return pascalCase(stem.replace(/\W/g, "_").replace(/^[\d_]+/, ""));
}
