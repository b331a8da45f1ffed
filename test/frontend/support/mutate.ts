import fc from "fast-check";
import type { Arbitrary } from "fast-check";

const PIECES = [
  ...`< > ( ) [ ] { } , : :: ; ? | & * ** = -> => ... . " ' \` # #{ % / \\ @ $ ^ <<A %a{ %doc é 😀 \0`.split(" "),
  ...[" ", "\n", "\r\n", "\t", ": ", " as ", ": String", "\n=begin\n", "\n__END__\n", " # note\n"],
  ..."def end class module type interface declare private where self. &yield: implements do if nil void"
    .split(" ")
    .map((word) => `${word} `),
];

/** One of the texts after up to three small accidents: cut short, or with a piece lost, added, or copied from elsewhere. */
export function mutationsOf(texts: readonly string[]): Arbitrary<string> {
  const place = fc.noBias(fc.nat(100_000));
  const accident = fc.record({
    kind: fc.noBias(fc.constantFrom("cut", "lose", "lose", "add", "add", "add", "replace", "copy")),
    at: place,
    from: place,
    length: fc.integer({ min: 1, max: 12 }),
    piece: fc.noBias(fc.constantFrom(...PIECES)),
  });
  return fc
    .tuple(fc.noBias(fc.constantFrom(...texts)), fc.array(accident, { minLength: 1, maxLength: 3 }))
    .map(([original, accidents]) => {
      const characters = [...original];
      for (const { kind, at, from, length, piece } of accidents) {
        const [start, source] = [at % (characters.length + 1), from % (characters.length + 1)];
        const added =
          kind === "copy"
            ? characters.slice(source, source + length * 2)
            : kind === "add" || kind === "replace"
              ? [...piece]
              : [];
        characters.splice(start, { cut: Infinity, lose: length, replace: 1, add: 0, copy: 0 }[kind], ...added);
      }
      return characters.join("");
    });
}
