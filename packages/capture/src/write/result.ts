import { type IqStream, type MeasuredStream, measure } from "@bin/dsp";
import { sourceOf } from "@bin/dsp/internal";
import { checkOutput } from "../output/check.js";
import type { Destination } from "../output/destination.js";
import { withOutputs } from "../output/outputs.js";

/**
 * Checks a destination, and returns a last step that writes there what `make` makes of a whole stream, such as a picture.
 * It has the guarantees of a capture's output.
 */
export function resultWriter(to: Destination, force: boolean | undefined) {
  if (typeof to === "string") checkOutput(to, force);
  return (iq: IqStream, make: (input: MeasuredStream) => Promise<Uint8Array>): Promise<void> =>
    measure(iq, (input) =>
      withOutputs(sourceOf(input), force, async (outputs) => {
        const output = await outputs.open(to);
        await output.write(await make(input));
      }),
    );
}
