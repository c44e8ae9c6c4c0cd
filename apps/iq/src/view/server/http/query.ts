import { type Area, isSmallEnough, LIMITS } from "../../protocol/messages.js";
import { Refusal } from "./refusal.js";

export function numberIn(query: URLSearchParams, name: string, least: number, most: number): number {
  const value = Number(query.get(name)?.trim() || Number.NaN);
  if (!(value >= least && value <= most)) throw new Refusal(400, `${name} must be a number from ${least} to ${most}.`);
  return value;
}

export function countIn(query: URLSearchParams, name: string, least: number, most: number): number {
  const value = numberIn(query, name, least, most);
  if (!Number.isInteger(value)) throw new Refusal(400, `${name} must be a whole number.`);
  return value;
}

export function choiceIn<Choice extends string>(query: URLSearchParams, name: string, choices: readonly Choice[]) {
  const choice = choices.find((known) => known === query.get(name));
  if (choice === undefined) throw new Refusal(400, `${name} must be one of ${choices.join(", ")}.`);
  return choice;
}

export function areaIn(query: URLSearchParams, samples: number): Area {
  const start = countIn(query, "start", 0, samples - 1);
  const end = countIn(query, "end", start + 1, samples);
  const low = numberIn(query, "low", -0.5, 0.5);
  // Half, because the page's own narrowest band has been rounded on its way here.
  return { start, end, low, high: numberIn(query, "high", low + LIMITS.narrowestBand / 2, 0.5) };
}

export function smallAreaIn(query: URLSearchParams, samples: number): Area {
  const area = areaIn(query, samples);
  if (!isSmallEnough(area)) throw new Refusal(413, "The selection is too large. Shorten it, or narrow its band.");
  return area;
}
