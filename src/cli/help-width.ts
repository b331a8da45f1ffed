/**
 * Stands in for `string-width` in the bundle. yargs lays out its help on every run, and that package's Unicode tables
 * take a fifth of a short one; our help is ASCII.
 */
export default function helpWidth(text: string): number {
  return text.length;
}
