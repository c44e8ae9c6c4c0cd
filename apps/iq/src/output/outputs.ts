import { closeSync, constants, fstatSync, openSync, type Stats } from "node:fs";
import type { Job } from "../cli/job.js";
import { aboutFile, errorCode, IqError, UsageError } from "../errors.js";
import { checkOutput, inheritedDescriptor, refuseInput } from "./check.js";
import { DescriptorOutput, StreamOutput } from "./descriptor.js";
import type { Output } from "./output.js";
import { PendingFile } from "./pending-file.js";
import { stdout } from "./stdout.js";

/** Held back while a live input is recorded, so that its metadata still fits when the disk fills. */
const RESERVE_BYTES = 32768;

/** Files that appear under their names together, once all are complete. */
export interface Outputs {
  /** `-` is stdout. Binary, the default, is refused on a terminal. */
  open(path: string, content?: "binary" | "text"): Promise<Output>;
  /** Gives back the disk space that was set aside for finishing a live recording. */
  releaseReserve(): void;
  /** Says that the files now hold samples that cannot be had again: if anything fails, they stay as .part files. */
  markIrreplaceable(): void;
}

async function openFifo(path: string, job: Job): Promise<number> {
  // A blocking open would wait for a reader, deaf to Ctrl-C.
  for (;;) {
    try {
      return openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (error) {
      if (errorCode(error) !== "ENXIO") throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, 20));
    job.signal.throwIfAborted();
  }
}

class OutputSet implements Outputs {
  readonly #files: PendingFile[] = [];
  readonly #closers: (() => void)[] = [];
  #reserve: PendingFile | undefined;
  #irreplaceable = false;

  constructor(
    private readonly force: boolean,
    private readonly job: Job,
  ) {}

  async open(path: string, content: "binary" | "text" = "binary"): Promise<Output> {
    try {
      const inherited = inheritedDescriptor(path);
      if (inherited === 1) {
        await this.#check("stdout", 1, content);
        return stdout();
      }
      const old = checkOutput(path, { force: this.force }, this.job);
      if (old?.isFile() && inherited !== undefined) return new DescriptorOutput(path, inherited, false);
      return old && !old.isFile() ? await this.#openInPlace(path, old, content) : await this.#openFile(path, old);
    } catch (error) {
      throw aboutFile(path, error);
    }
  }

  releaseReserve(): void {
    this.#reserve?.discard();
    this.#reserve = undefined;
  }

  markIrreplaceable(): void {
    this.#irreplaceable = true;
  }

  commit(): void {
    const attempt = (file: PendingFile, step: () => void) => {
      try {
        step();
      } catch (error) {
        throw aboutFile(file.name, error);
      }
    };
    for (const file of this.#files) attempt(file, () => file.close(this.#irreplaceable));
    for (const file of [...this.#files]) {
      attempt(file, () => file.commit(this.force));
      this.#files.shift();
    }
  }

  /** Deals with whatever was not committed. */
  cleanUp(): void {
    this.releaseReserve();
    for (const file of this.#files.splice(0)) {
      if (!this.#irreplaceable || file.size === 0) file.discard();
      else this.job.fail(new IqError(`${file.name} could not be finished; its data is kept as ${file.temporary}`));
    }
    for (const close of this.#closers.splice(0)) close();
  }

  async #openFile(path: string, old: Stats | undefined): Promise<Output> {
    const file = new PendingFile(path, old);
    const twin = this.#files.find(({ target }) => target === file.target);
    this.#files.push(file);
    if (twin) throw new IqError(`${path}: this and ${twin.name} are one file, by a link, and cannot both be written`);
    if (this.job.live && this.#reserve === undefined) {
      this.#reserve = new PendingFile(path, undefined);
      // With no room even for this, the recording takes what room there is.
      await this.#reserve.write(new Uint8Array(RESERVE_BYTES)).catch(() => this.releaseReserve());
    }
    return file;
  }

  async #openInPlace(path: string, old: Stats, content: string): Promise<Output> {
    if (old.isFIFO()) {
      const { Socket } = await import("node:net");
      const socket = new Socket({ fd: await openFifo(path, this.job), readable: false });
      this.#closers.push(() => socket.destroy());
      return new StreamOutput(path, socket);
    }
    const fd = openSync(path, constants.O_WRONLY | constants.O_NOCTTY);
    this.#closers.push(() => closeSync(fd));
    await this.#check(path, fd, content);
    return new DescriptorOutput(path, fd, false);
  }

  async #check(name: string, fd: number, content: string): Promise<void> {
    const stats = fstatSync(fd);
    refuseInput(name, stats, this.job);
    if (content === "binary" && stats.isCharacterDevice() && (await import("node:tty")).isatty(fd)) {
      throw new UsageError(`${name} is a terminal, and this output is binary; name a file, or pipe it to a program`);
    }
  }
}

/** Commits what `work` opened if it returns, and discards it if it throws. */
export async function withOutputs<T>(
  options: { readonly force?: boolean },
  job: Job,
  work: (outputs: Outputs) => Promise<T>,
): Promise<T> {
  const outputs = new OutputSet(options.force ?? false, job);
  // For a job that is stuck after a signal, and is made to exit.
  const onExit = () => outputs.cleanUp();
  process.on("exit", onExit);
  try {
    const result = await work(outputs);
    await job.checkpoint();
    outputs.commit();
    return result;
  } finally {
    process.off("exit", onExit);
    outputs.cleanUp();
  }
}
