import { readSync } from "node:fs";
import { aboutFile } from "../system/errors.js";

/** Bytes of an open file, which any thread can read. Sent to another, it loses its methods: pass it to the constructor there. */
export class FileBytes {
  readonly name: string;
  readonly fd: number;
  readonly position: number;
  readonly length: number;

  constructor(place: Pick<FileBytes, "name" | "fd" | "position" | "length">) {
    ({ name: this.name, fd: this.fd, position: this.position, length: this.length } = place);
  }

  subarray(start: number, end = this.length): FileBytes {
    return new FileBytes({ ...this, position: this.position + start, length: Math.min(end, this.length) - start });
  }

  copyTo(target: Uint8Array): number {
    let done = 0;
    try {
      for (let count = 1; count > 0 && done < this.length; done += count) {
        count = readSync(this.fd, target, done, this.length - done, this.position + done);
      }
    } catch (error) {
      throw aboutFile(this.name, error);
    }
    return done;
  }
}
