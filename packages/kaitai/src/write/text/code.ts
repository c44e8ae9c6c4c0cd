// Source text as a tree, which is laid out only once it is whole.

export type Code =
  | string
  | { readonly kind: "call"; readonly callee: string; readonly args: readonly Code[] }
  | { readonly kind: "list"; readonly items: readonly Code[] }
  | { readonly kind: "object"; readonly entries: readonly Entry[]; readonly isTall: boolean }
  | { readonly kind: "arrow"; readonly params: readonly string[]; readonly result: string; readonly body: string };

export type Entry = readonly [key: string, value: Code];

const WIDTH = 120;

export const call = (callee: string, ...args: (Code | undefined)[]): Code => ({
  kind: "call",
  callee,
  args: args.filter((arg) => arg !== undefined),
});

export const list = (items: readonly Code[]): Code => ({ kind: "list", items });

export const object = (entries: readonly Entry[], isTall = false): Code => ({ kind: "object", entries, isTall });

export const arrow = (params: readonly string[], body: string, resultType?: string): Code => ({
  kind: "arrow",
  params,
  result: resultType ? `: ${resultType}` : "",
  body,
});

const labelOf = ([key, value]: Entry) => (key === value ? "" : `${key}: `);

/** On one line, unless it has an object that is always tall. */
export function flat(code: Code): string {
  if (typeof code === "string") return code;
  if (code.kind === "call") return `${code.callee}(${code.args.map(flat).join(", ")})`;
  if (code.kind === "list") return `[${code.items.map(flat).join(", ")}]`;
  if (code.kind === "arrow") return `(${code.params.join(", ")})${code.result} => ${code.body}`;
  const entries = code.entries.map((entry) => labelOf(entry) + flat(entry[1]));
  return entries.length === 0 ? "{}" : `{${code.isTall ? "\n" : " "}${entries.join(", ")} }`;
}

const fits = (text: string, column: number) => column + text.length < WIDTH && !text.includes("\n");

/** Puts as many of the items on each line as fit, each with a comma. */
export function filled(items: readonly string[], indent: string): string {
  const lines = [""];
  for (const word of items.map((item) => `${item},`)) {
    if (lines.at(-1) && !fits(lines.at(-1) + word, indent.length + 1)) lines.push(word);
    else lines.push(`${lines.pop()} ${word}`.trimStart());
  }
  return lines.join(`\n${indent}`);
}

/** The text of code that starts at a column, on a line with this indent. */
export function print(code: Code, column = 0, indent = ""): string {
  const line = flat(code);
  if (typeof code === "string" || fits(line, column)) return line;
  const deeper = `${indent}  `;
  const tall = (entries: readonly Entry[]) =>
    `\n${entries.map(([key, value]) => `${deeper}${key}${print(value, deeper.length + key.length, deeper)},\n`).join("")}${indent}`;
  const unkeyed = (items: readonly Code[]) => tall(items.map((item) => ["", item]));

  if (code.kind === "object") return `{${tall(code.entries.map((entry) => [labelOf(entry), entry[1]]))}}`;
  if (code.kind === "list") {
    const { items } = code;
    const areWords = items.every((item) => typeof item === "string");
    return areWords ? `[\n${deeper}${filled(items, deeper)}\n${indent}]` : `[${unkeyed(items)}]`;
  }
  if (code.kind === "arrow") {
    const params = code.params.join(", ");
    const head = fits(params + code.result, column + 5) ? params : unkeyed(code.params);
    return `(${head})${code.result} =>\n${deeper}${brokenExpression(code.body, deeper)}`;
  }
  const last = code.args.at(-1);
  const others = code.args.slice(0, -1).map((arg) => `${flat(arg)}, `);
  const head = `${code.callee}(${others.join("")}`;
  const hugs =
    typeof last === "object" &&
    (last.kind === "object" || last.kind === "list") &&
    (code.args.length === 1 || fits(head, column + 1));
  return hugs ? `${head}${print(last, column + head.length, indent)})` : `${code.callee}(${unkeyed(code.args)})`;
}

/** Splits an expression at some operators, where they are outside all brackets and strings. */
function splitAt(text: string, operators: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"| [?:+|&-]+(?= )|./g)) {
    const isOperator = depth === 0 && operators.test(token);
    if (isOperator) parts.push("");
    const bare = token.replace(/"(?:[^"\\]|\\.)*"/g, "");
    depth += bare.replace(/[^([]/g, "").length - bare.replace(/[^)\]]/g, "").length;
    parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

/** Breaks a long expression before its loosest operators, and then each part that is still too long. */
function brokenExpression(text: string, indent: string): string {
  if (fits(text, indent.length)) return text;
  const deeper = `${indent}  `;
  const [, sign = "", rest = text] = /^([?:+|-] |&& |\|\| )?(.*)$/.exec(text)!;
  for (const operators of [/^ [?:]$/, /^ \|\|$/, /^ &&$/, /^ \|$/, /^ [+-]$/]) {
    const [first, ...others] = splitAt(rest, operators);
    if (others.length > 0)
      return [sign + first, ...others].map((part) => brokenExpression(part, deeper)).join(`\n${deeper}`);
  }
  const [, opening, inner] = /^([\w.]*\()(.*)\)$/.exec(rest) ?? [];
  return inner && splitAt(rest, /^ /).length === 1 ? `${sign}${opening}${brokenExpression(inner, indent)})` : text;
}
