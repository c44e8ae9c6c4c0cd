/** Where the runtime has no `Symbol.asyncDispose`, compilers that lower `await using` look for this one. */
export const asyncDispose: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for("Symbol.asyncDispose") as typeof Symbol.asyncDispose);
