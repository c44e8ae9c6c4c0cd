/** Edits between two words, where swapping neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j]!, rows[i - 2]![j - 2]! + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

/** The choice that `word` was probably meant to be. */
export function suggest(word: string, choices: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 40);
  // One letter is an edit away from too much.
  if (typed.length < 2) return undefined;
  const [nearest] = choices.toSorted((a, b) => distance(typed, a) - distance(typed, b));
  if (nearest !== undefined && distance(typed, nearest) <= Math.ceil(typed.length / 4)) return nearest;
  return typed.length < 3 ? undefined : choices.find((choice) => typed.includes(choice) || choice.startsWith(typed));
}
