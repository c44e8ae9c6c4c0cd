// A user's module that reads and writes captures.
import { describeCapture, openCapture, writeCapture } from "@bin/capture";
import { resample, shift } from "@bin/dsp";

const capture = await openCapture("door_433.92M_250k.cu8");
await writeCapture("channel.sigmf", resample(shift(capture, 30e3), 50e3));

const { samples, centerFrequency, sampleRate } = await describeCapture("channel.sigmf");
console.log(samples, centerFrequency, sampleRate);
// @ts-expect-error: there is no such format
export const wrong = () => openCapture("x", { format: "mp3" });
