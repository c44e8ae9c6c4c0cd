// Splits a file's name into whole tokens, and reads those that are a number, such as `433.92MHz` or `fs2M4`.

/** What the letters before a number say that it is. `band` tells only that a number starts there. */
export type Label = "frequency" | "rate" | "other" | "band";

export interface NamedNumber {
  readonly value: number;
  /** The value of its last digit. */
  readonly step: number;
  /** Its digits can be read in another way, so `value` is only a rough size. */
  readonly unsure: boolean;
  readonly label: Label | undefined;
  /** As written: `MHz`, `k`, or nothing. */
  readonly unit: string;
  /** Where its point is: among its digits, at its unit as in `2M4`, or nowhere. */
  readonly point: "digits" | "unit" | undefined;
}

const LABELS: readonly (readonly [Label, RegExp])[] = [
  ["frequency", /^(f|fc|cf|freq|frequency|center|centre)$/i],
  ["rate", /^(s|fs|sr|rate|srate|samprate|samplerate)$/i],
  ["other", /^(bw|bandwidth|span|dev|deviation|offset|shift|baud)$/i],
  ["band", /^((n|w|nb|wb)?fm|am|usb|lsb|ssb|cw|hf|vhf|uhf|ism)$/i],
];

/** Letters and digits, with the points between digits and the sign of an exponent. */
const TOKEN = /(?:[a-z\d]|(?<=\d)[.,](?=\d)|(?<=\de)[+-](?=\d))+/gi;
const NUMBER = /^([a-z]*)(\d+(?:[.,p]\d+)*)(?:e([+-]?\d\d?))?(?:([kmg]?(?:hz|sps))|([kmg])(\d*))?$/i;
/** Words that end in digits of their own: rtl_433's counter, a sample format, or a whole `2M4`. */
const CLOSED = /^(g\d{3,}|(c?[usfi]|[suf]c|u?int|float|pcm)(8|16|24|32|64)|\d+[kmg]\d+)$/i;
/** Bands and a rate that are in so many names that they are not taken for decimals. */
const USUAL = /^((315|345|433|434|868|915|1090)m(hz)?|250k(sps)?)$/i;
/** After a word with one digit, as in `take2_100MHz`, these are likelier to be whole than to be decimals. */
const WHOLE_AFTER_COUNT = /^([1-9]\d{2,}m(hz)?|[1-9]\d+k(hz|sps)?|[1-9]0msps)$/i;
/** No receiver is tuned higher, or samples at a hundredth of this, so a reading above it is no rival to another. */
const HIGHEST = 1e11;

const labelOf = (word: string) => LABELS.find(([, words]) => words.test(word))?.[0];
const powerOf = (unit: string) => 3 * (1 + ["k", "m", "g"].indexOf(unit.charAt(0).toLowerCase()));

/** Whether digits could be the thousands of one number, as in `433,920,000Hz`. */
function areThousands(groups: readonly string[], power: number): boolean {
  return /^[1-9]\d{0,2}( \d{3})+$/.test(groups.join(" ")) && Number(groups.join("")) * 10 ** power <= HIGHEST;
}

/** Whether `whole` and `decimals` could be the two sides of a point. A leading zero marks a counter. */
function areDecimal(whole: string, decimals: string, power: number): boolean {
  return !/^0\d/.test(whole) && decimals.length <= Math.max(power, 2) && Number(whole) * 10 ** power <= HIGHEST;
}

/** Whether a token's first digits end a word, as in `take2.433.92M`, and do not start a number, as in `fm100.1MHz`. */
function endsWord(word: string, rest: string): boolean {
  const [, letters = "", digits = ""] = /^([a-z]+)(\d+)$/i.exec(word) ?? [];
  if (!letters) return /[^\dp]/i.test(word);
  if (labelOf(letters)) return false;
  if (CLOSED.test(word)) return true;
  const [, , number = "", exponent, spelt, short] = NUMBER.exec(rest) ?? [];
  const [groups, power] = [number.split(/\D/), powerOf(spelt ?? short ?? "")];
  if (USUAL.test(rest)) return true;
  if (areThousands([digits, ...groups], power)) return false;
  return groups.length > 1 || (!exponent && !areDecimal(digits, number, power));
}

interface Token {
  readonly text: string;
  /** What stands between it and the token before. */
  readonly joint: string;
}

function tokensOf(stem: string): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  for (const { 0: text, index } of stem.matchAll(TOKEN)) {
    const joint = stem.slice(end, index);
    const [, word, point = "", rest = ""] = /^([a-z\d]+)([.,])(.+)$/i.exec(text) ?? [];
    if (word && endsWord(word, rest)) tokens.push({ text: word, joint }, { text: rest, joint: point });
    else tokens.push({ text, joint });
    end = index + text.length;
  }
  return tokens;
}

/** The digits of earlier tokens that may be the start of this number, as 433 may be in `433_92MHz`. */
function earlierDigits(before: readonly Token[], token: Token, groups: readonly string[], power: number): string[] {
  const previous = before.at(-1)?.text ?? "";
  const [, word = "", digits] = /^(.*[a-z]|)(\d+)$/i.exec(previous) ?? [];
  const label = labelOf(word);
  if (!digits || !/^[^\p{L}.,]$/u.test(token.joint)) return [];
  if (CLOSED.test(previous) && !label) return [];
  const endsName = word !== "" && !label;
  if (endsName && digits.length === 1 && WHOLE_AFTER_COUNT.test(token.text)) return [];
  const isCount = word === "" && (digits.length < 3 || /\d[mk]$/i.test(token.text));
  if (USUAL.test(token.text) && (endsName || isCount || label === "other" || CLOSED.test(previous))) return [];
  if (/sps$/i.test(token.text) && Number(digits) * 10 ** power > HIGHEST / 100) return [];

  const chain: string[] = [];
  for (let at = before.length - 1; at >= 0 && chain.length < 3; at--) {
    const { text, joint } = before[at]!;
    chain.unshift(/\d*$/.exec(text)![0]);
    if (areThousands([...chain, groups[0]!], power) && (groups.length === 1 || groups[0]![0] === "0")) return chain;
    if (joint !== token.joint || /\D/.test(text)) break;
  }
  return groups.length === 1 && areDecimal(digits, groups[0]!, power) ? [digits] : [];
}

function numberOf(token: Token, before: readonly Token[]): NamedNumber | undefined {
  const [, letters = "", digits, exponent, spelt, short, tail] = NUMBER.exec(token.text) ?? [];
  if (!digits) return undefined;
  const unit = spelt ?? short ?? "";
  const groups = digits.split(/\D/);
  const [whole, decimals = tail ?? ""] = groups as [string, string?];
  if (tail && (groups.length > 1 || exponent)) return undefined;
  const ownLabel = labelOf(letters);
  // Without these marks, `f4e8` and `b7M` are as likely to be parts of a hash or a model's name.
  if (!unit && !(ownLabel && exponent && /[.+g-z]/i.test(token.text))) return undefined;
  if (letters && !ownLabel && !spelt && groups.length === 1) return undefined;

  const power = powerOf(unit) + Number(exponent ?? 0);
  const earlier = letters ? [] : earlierDigits(before, token, groups, exponent ? 9 : power);
  const unsure =
    earlier.length > 0 ||
    groups.length > 2 ||
    // The comma of `1,024k` may be a point or a separator, and so may the point of `250.000sps`.
    ((digits.includes(",") || power === 0) && groups.length > 1 && /^[1-9]\d{0,2}\D\d{3}$/.test(digits)) ||
    // `take2.5MHz` may be the second take.
    (letters !== "" && !ownLabel && groups.length > 1 && whole.length < 3) ||
    // `x_.5MHz`
    (!letters && (before.length === 0 ? /(^|[ _-])\.$/ : /[ _-]\.$/).test(token.joint));
  const size = unsure ? Math.max(...[...earlier, ...groups].map(Number)) : `${whole}.${decimals}`;
  const value = Number(`${size}e${power}`);

  const word = !letters && token.joint.length === 1 ? (before.at(-1)?.text ?? "") : "";
  const signed = !letters && /[ _]\+$|_-$/.test(token.joint);
  const label = ownLabel ?? (signed ? "other" : word.length > 1 ? labelOf(word) : undefined);
  return {
    value,
    step: 10 ** (power - decimals.length),
    unsure,
    // A band that is a word of its own, as in `fm_250k`, says nothing of the number after it.
    label: label === "band" && !ownLabel ? undefined : label,
    unit,
    point: tail ? "unit" : decimals ? "digits" : undefined,
  };
}

/** The numbers in a name that have a unit or a label, in order. */
export function numbersOf(stem: string): NamedNumber[] {
  const tokens = tokensOf(stem);
  return tokens.flatMap((token, at) => numberOf(token, tokens.slice(0, at)) ?? []);
}
