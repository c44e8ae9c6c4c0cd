import { make } from "@bin/app-kit/dom";
import { formatCount } from "../../../cli/wording.js";
import { hint } from "../base/dom.js";

/** The last digit is filled up with zeros, as rtl_433 does it. */
const hexOf = (row: string) =>
  row.replace(/.{1,4}/g, (bits) => Number.parseInt(bits.padEnd(4, "0"), 2).toString(16)).replace(/..(?=.)/g, "$& ");

export const rowView = (row: string, count = 1): HTMLElement[] => [
  hint(`${formatCount(row.length, "bit")}${count > 1 ? `, ${formatCount(count)} times` : ""}: ${hexOf(row)}`),
  make("code", row),
];
