// A user's module that works on samples, with only what browsers and Node share.
import { fromBytes, IqError, type IqStream, spectrum, stats } from "@bin/dsp";

const open = (): IqStream =>
  fromBytes(new Response(Int8Array.of(64, 64, -64, -64)).body!, { format: "cs8", sampleRate: 250e3 });
const report = await stats(open());
// @ts-expect-error: the rate may be unknown
report.sampleRate satisfies number;
IqError.name satisfies string;
console.log(report.samples, Math.round(report.meanPowerDbfs), (await spectrum(open(), { fft: 256 })).fftSize);
