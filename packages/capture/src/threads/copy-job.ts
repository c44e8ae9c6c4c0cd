// Most of a conversion is the system's write. While one thread waits for that, another can convert.

import { writeSync } from "node:fs";
import type { FormatName } from "@bin/dsp";
import { formats } from "@bin/dsp";
import { Converter, type SegmentJob } from "@bin/dsp/internal";
import { COPY_SAMPLES } from "../output/output.js";

/** With less than some 2 MiB of input in a segment, handing it out is a large part of the work. */
const stepFor = (format: FormatName) => Math.ceil(2 ** 21 / formats[format].sampleBytes);

/** Converts each segment, and writes it at its own place in an open file. The first goes at `offset`. */
export const copyJob: SegmentJob<{ to: FormatName; fd: number; offset: number }, { written: number }> = {
  name: "copy",
  // The system lets one thread at a time write to a file.
  mostThreads: 2,
  layout: ({ format }) => ({ step: stepFor(format), overlap: 0 }),

  async prepare({ format, scale, to, fd, offset }) {
    const converter = new Converter(formats[format], formats[to], scale, COPY_SAMPLES);
    return ({ index, bytes }) => {
      const start = offset + index * stepFor(format) * formats[to].sampleBytes;
      let written = 0;
      for (const block of converter.blocksOf(bytes)) {
        for (let done = 0; done < block.length; ) {
          done += writeSync(fd, block, done, block.length - done, start + written + done);
        }
        written += block.length;
      }
      return { written };
    };
  },
};
