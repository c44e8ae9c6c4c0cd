import { choiceIn, type Exchange } from "@bin/app-kit/server";
import { pulses } from "@bin/dsp";
import { formatCount } from "../../../cli/wording.js";
import { CODINGS } from "../../../flags/pulses.js";
import type { Bits, Packet } from "../../protocol/messages.js";
import { smallAreaIn } from "../http/query.js";
import { paced } from "./paced.js";
import { selected } from "./selection.js";
import type { Subject } from "./subject.js";

const MOST_PACKETS = 50;
const MOST_BITS = 100_000;

export async function sendBits({ samples }: Subject, exchange: Exchange): Promise<void> {
  const area = smallAreaIn(exchange.query, samples.info.samples);
  const coding = exchange.query.has("coding") ? choiceIn(exchange.query, "coding", CODINGS) : undefined;
  const hasRate = samples.info.sampleRate !== undefined;
  const packets: Packet[] = [];
  let bits = 0;
  let remark: string | null = null;
  for await (const packet of pulses(selected(paced(samples, "foreground"), area, exchange.signal), { coding })) {
    if (packets.length === MOST_PACKETS || bits > MOST_BITS) {
      remark = `Showing the first ${formatCount(packets.length, "packet")}. iq pulses lists them all.`;
      break;
    }
    const { modulation, coding, rows, flex, timings } = packet;
    // At the rate that stands in for an unknown one, a microsecond is a sample.
    const widths = [...new Set([timings.short, timings.long])].filter((width) => width !== null);
    packets.push({ modulation, coding, rows, widths, flex: hasRate ? flex : null });
    bits += rows.reduce((sum, row) => sum + row.length, 0);
  }
  await exchange.json({ packets, remark } satisfies Bits);
}
