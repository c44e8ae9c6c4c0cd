import { UsageError } from "../cli/errors.js";
import { oneOf, valueFlag } from "../cli/flags.js";
import { fftFlag } from "./fft.js";

const KINDS = ["all", "spectrogram", "spectrum", "power", "constellation", "histogram"] as const;
export type Kind = (typeof KINDS)[number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

function parseSize(text: string): Size {
  const [width = 0, height = 0] = /^(\d+) ?[x×] ?(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if (width >= 400 && height >= 300 && width <= 4000 && height <= 4000 && width * height <= 4e6)
    return { width, height };
  throw new UsageError("expected pixels such as 1600x900: from 400x300, up to 4000 a side and 4 million in all");
}

export const plotFlags = {
  kind: valueFlag("NAME", `${KINDS.join(", ").replace("all", "all (default)")}`, oneOf(KINDS)),
  size: valueFlag("WxH", "the picture's size in pixels (default: 1400x1100 for all)", parseSize),
  title: valueFlag("TEXT", "the heading (default: the input's name)", (text) => text),
  ...fftFlag("samples in each FFT (default: 1024, or fewer for a short capture)"),
};

export function pictureSize(kind: Kind, asked: Size | undefined): Size {
  if (kind !== "all")
    return asked ?? (kind === "constellation" ? { width: 800, height: 800 } : { width: 1400, height: 700 });
  if (asked && (asked.width < 1000 || asked.height < 800)) {
    throw new UsageError("--size: five panels need 1000x800 or more; choose one with --kind for a smaller picture");
  }
  return asked ?? { width: 1400, height: 1100 };
}
