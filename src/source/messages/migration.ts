import { loss, notice, warning } from "./entry.ts";

/** What `trb migrate` finds while it merges signatures into code. */
export const MIGRATION_MESSAGES = {
  "signature-without-method": notice(
    (name: string) => `No code is seen to define \`${name}\`: its signature becomes a \`declare\` line`,
  ),
  "not-migrated": warning((reason: string) => ({
    message: `This file stays plain Ruby, with its signatures in a .d.trb beside it: ${reason}`,
  })),
  "left-in-lib": warning((reason: string) => ({
    message: `This file cannot be read as Ruby, and is left in lib/ alone: ${reason}`,
    fix: "Keep it there, where a build leaves it as it is, or repair it and migrate again.",
  })),
  "changed-signature": loss((before: string) => ({
    message: `This signature does not come back from T-Ruby as it was: \`${before}\``,
    fix: "Compare it with what `trb build` writes before you delete the old file.",
  })),
};
