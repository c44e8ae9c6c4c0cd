import { IqError, type TaskOptions } from "@bin/dsp";
import { Task } from "@bin/dsp/internal";
import { type CaptureInput, openSource } from "../sources/open.js";
import { aboutFile } from "../system/errors.js";

/** Reads text from a file or a stream, which may be compressed. `tooLong` words the error for more than `mostBytes`. */
export async function readText(
  input: CaptureInput,
  mostBytes: number,
  tooLong: string,
  options: TaskOptions & { onOpen(): void },
) {
  const task = new Task();
  const stopListening = task.listen(options);
  const source = await openSource(input, task);
  const { name, head, reader } = source;
  options.onOpen();
  try {
    // PowerShell's `>` writes UTF-16.
    const marks: Record<string, string> = { "255,254": "utf-16le", "254,255": "utf-16be" };
    const decoder = new TextDecoder(marks[head.subarray(0, 2).join()] ?? "utf-8");
    const block = new Uint8Array(65536);
    let text = "";
    for (let count = await reader.readInto(block); count > 0; count = await reader.readInto(block)) {
      if (Math.max(reader.offset, source.size ?? 0) > mostBytes) {
        throw new IqError("bad-input", `${name}: ${tooLong}`);
      }
      text += decoder.decode(block.subarray(0, count), { stream: true });
    }
    task.signal.throwIfAborted();
    return { name, text: text + decoder.decode() };
  } catch (error) {
    throw aboutFile(name, error);
  } finally {
    await source.close().finally(stopListening);
  }
}
