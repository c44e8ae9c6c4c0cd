const classOf = (value: unknown) => Object.prototype.toString.call(value);

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/**
 * Whether a value that was read is the one that was given to `encode`. What an object hides, as a Map does, is not
 * compared.
 */
export function agrees(read: unknown, given: unknown): boolean {
  if (read === given || Object.is(read, given)) return true;
  if (!isObject(read) || classOf(read) !== classOf(given) || !isObject(given)) return false;
  if (read instanceof Date) return Number(read) === Number(given);
  return read.length === given.length && Object.keys(read).every((key) => agrees(read[key], given[key]));
}

function isSameSort(read: unknown, given: unknown): boolean {
  return typeof read === "number" || isObject(read) ? classOf(read) === classOf(given) : read === given;
}

/** Like `agrees`, but a number may have been rounded, and only the outermost fields are looked at. */
export function resembles(read: unknown, given: unknown): boolean {
  if (!isSameSort(read, given)) return false;
  if (classOf(read) !== "[object Object]" || !isObject(read) || !isObject(given)) return true;
  return Object.keys(read).every((key) => isSameSort(read[key], given[key]));
}
