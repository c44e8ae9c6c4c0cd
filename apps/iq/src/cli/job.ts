import { fstatSync, type Stats } from "node:fs";
import { Interrupted, IqError } from "../errors.js";
import { writeStderr } from "../output/stderr.js";
import { stdout } from "../output/stdout.js";
import { Progress } from "./progress.js";
import { printable } from "./text.js";

const YIELD_EVERY_MS = 25;

/** One run of a command: what it tells the user, and whether it should stop. */
export class Job {
  /** Every warning so far, in order. */
  readonly warnings: string[] = [];
  /** The files being read, which no output may replace. */
  readonly inputs: Stats[] = [];
  readonly progress: Progress;
  /** Set while the input is one that cannot be read again. A signal then ends the input, not the job. */
  live = false;
  exitCode = 0;

  readonly #stop = new AbortController();
  #lastYield = Date.now();

  constructor(private readonly options: { readonly strict?: boolean; readonly quiet?: boolean } = {}) {
    this.progress = new Progress(!options.quiet);
  }

  /** Aborted by Ctrl-C, SIGTERM or SIGHUP. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Whether writing there would change an input. A terminal or a socket may well be both read and written. */
  isInput(file: Stats): boolean {
    if (file.isCharacterDevice() || file.isSocket()) return false;
    return this.inputs.some((input) => input.dev === file.dev && input.ino === file.ino);
  }

  interrupt(): void {
    this.#stop.abort(new Interrupted());
  }

  /** Long loops await this often: it lets signals in, and throws `Interrupted` after one unless the input is live. */
  async checkpoint(): Promise<void> {
    if (Date.now() - this.#lastYield >= YIELD_EVERY_MS) {
      await new Promise(setImmediate);
      this.#lastYield = Date.now();
    }
    if (!this.live) this.signal.throwIfAborted();
  }

  /** Under --strict this throws, unless the input is live: then the job finishes, and fails afterwards. */
  warn(message: string): void {
    // An input that is read twice has the same faults both times.
    if (this.warnings.includes(message)) return;
    if (this.options.strict && !this.live) throw new IqError(`${message} (stopped by --strict)`);
    if (this.options.strict) this.exitCode = 1;
    this.warnings.push(message);
    this.#tell(`iq: warning: ${message}`);
  }

  /** Reports an error without stopping, as when one of many inputs is bad. */
  fail(error: IqError): void {
    this.exitCode = Math.max(this.exitCode, error.exitCode);
    this.#tell(`iq: ${error.message}`);
  }

  /** A summary on stderr, which --quiet hides. */
  note(message: string): void {
    if (!this.options.quiet) this.#tell(message);
  }

  /** Writes text to stdout as it is: pass a user's text through `printable` or `table` first. */
  async print(text: string): Promise<void> {
    const target = fstatSync(1);
    if (this.isInput(target)) throw new IqError("stdout: this is the input, which is never overwritten");
    if (target.isCharacterDevice()) this.progress.clear();
    await stdout().write(Buffer.from(text));
  }

  /** Runs `work` on each input. A bad one is reported, and the rest still run. */
  async forEachInput(paths: readonly string[], work: (path: string) => Promise<void>): Promise<void> {
    // Warnings about the flags hold for every input.
    const shared = this.warnings.length;
    for (const path of paths) {
      this.signal.throwIfAborted();
      this.warnings.length = shared;
      this.live = false;
      try {
        await work(path);
      } catch (error) {
        if (!(error instanceof IqError)) throw error;
        this.fail(error);
      }
    }
  }

  #tell(line: string): void {
    this.progress.clear();
    writeStderr(`${printable(line)}\n`);
  }
}
