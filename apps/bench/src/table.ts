/** Prints a Markdown table. Numbers get three significant digits. */
export function printTable(head: string[], rows: (string | number | undefined)[][]): void {
  const cell = (item: string | number | undefined) =>
    typeof item === "number"
      ? Number.isFinite(item)
        ? Number(item.toPrecision(3)).toLocaleString("en")
        : ""
      : (item ?? "");
  const lines = [head, head.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}
