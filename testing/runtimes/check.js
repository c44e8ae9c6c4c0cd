// The little that the smoke suites need of a test runner, in code that any runtime can load.

/** Text that is the same for equal values, and that tells the kinds of typed array apart. */
const show = (value) =>
  JSON.stringify(value, (_key, item) => {
    if (ArrayBuffer.isView(item)) return `${item.constructor.name} ${item.join()}`;
    return typeof item === "bigint" || typeof item === "number" ? `${typeof item} ${item}` : item;
  });

export function same(actual, expected) {
  if (show(actual) !== show(expected)) throw new Error(`got ${show(actual)}, not ${show(expected)}`.slice(0, 400));
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error("it did not reject")),
    (error) => error,
  );

/** Runs named checks, and returns how many passed and why the others did not. */
export async function runChecks(checks) {
  const failures = [];
  for (const [name, check] of checks) {
    try {
      await check();
    } catch (error) {
      failures.push(`${name}: ${error}`);
    }
  }
  return { passed: checks.length - failures.length, failures };
}
