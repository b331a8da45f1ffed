const LEVELS = ["false", "true", "strict"] as const;

/** The `# typed:` level of the file being written: the highest at which Sorbet accepts all that is in it. */
export class Sigil {
  level: (typeof LEVELS)[number] = "strict";

  lowerTo(level: Sigil["level"]): void {
    if (LEVELS.indexOf(level) < LEVELS.indexOf(this.level)) this.level = level;
  }
}
