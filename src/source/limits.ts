/** Where trbridge stops, each far above real use. `docs/limits.md` states them for users. */
export const LIMITS = {
  fileBytes: 128 * 1024 * 1024,
  /** The bytes of heap that a byte of dense input takes, as measured with `node --trace-gc`. */
  heapPerByte: { trb: 100, rb: 100, rbi: 50, rbs: 32 },
  /** Brackets, blocks and string interpolations inside one another, in Ruby code. */
  codeNesting: 400,
  /** Types inside one another, as written. */
  typeNesting: 100,
  /** Aliases and computed types that expand inside one another. */
  expansionDepth: 50,
  /** The parts of one expanded or evaluated type. */
  expansionSize: 20_000,
  /** Methods whose inference waits on one another. */
  inferenceDepth: 24,
  /** The expressions that are typed in order to infer one call. */
  inferenceSteps: 100_000,
  /** Calls chained on an unannotated parameter, as in `bird.nest.eggs`. */
  duckDepth: 8,
} as const;
