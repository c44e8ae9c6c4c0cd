import { IqError, type TaskOptions } from "@bin/dsp";
import { inFlags } from "./advice.js";
import { exitCodeOf, Interrupted, isClosedOutput } from "./errors.js";
import { Progress } from "./progress.js";
import { writeStderr } from "./stderr.js";
import { stdout } from "./stdout.js";
import { printable } from "./text.js";

/** One run of a command: what it tells the user, and whether it should stop. */
export class Job {
  /** Every warning about the current input, in order. */
  readonly warnings: string[] = [];
  readonly progress: Progress;
  /** Whether the current input is live. If so, neither --strict nor a signal may cut its recording short. */
  live = false;
  exitCode = 0;

  readonly #stop = new AbortController();

  /** For the first call of a pipeline. */
  readonly callbacks: TaskOptions = {
    signal: this.#stop.signal,
    onWarning: (warning) => this.warn(inFlags(warning)),
    onProgress: ({ done, total }) => this.progress.update(done, total),
    onFault: (error) => this.fail(error),
  };

  constructor(private readonly options: { readonly strict?: boolean; readonly quiet?: boolean } = {}) {
    this.progress = new Progress(!options.quiet);
  }

  /** Aborted by Ctrl-C and its kin. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  interrupt(): void {
    this.#stop.abort(new Interrupted());
  }

  /** Under --strict this throws, unless the input is live: then the job finishes, and fails afterwards. */
  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    if (this.options.strict && !this.live) throw new IqError("bad-input", `${message} (stopped by --strict)`);
    if (this.options.strict) this.exitCode = 1;
    this.warnings.push(message);
    this.#tell(`iq: warning: ${message}`);
  }

  /** Reports an error without stopping, as when one of many inputs is bad. */
  fail(error: IqError): void {
    this.exitCode = Math.max(this.exitCode, exitCodeOf(error));
    this.#tell(`iq: ${inFlags(error)}`);
  }

  /** A summary on stderr, which --quiet hides. */
  note(message: string): void {
    if (!this.options.quiet) this.#tell(message);
  }

  /** Writes text to stdout as it is: pass a user's text through `printable` or `table` first. */
  async print(text: string | Uint8Array): Promise<void> {
    if (stdout.check().isCharacterDevice()) this.progress.clear();
    await stdout.write(typeof text === "string" ? Buffer.from(text) : text);
  }

  /** Runs `work` on each input. A bad one is reported, and the rest still run. */
  async forEachInput(paths: readonly string[], work: (path: string) => Promise<void>): Promise<void> {
    // Warnings about the flags hold for every input.
    const shared = this.warnings.length;
    for (const path of paths) {
      this.signal.throwIfAborted();
      this.warnings.length = shared;
      try {
        await work(path);
      } catch (error) {
        if (!(error instanceof IqError) || isClosedOutput(error)) throw error;
        this.fail(error);
      }
    }
  }

  #tell(line: string): void {
    this.progress.clear();
    writeStderr(`${printable(line)}\n`);
  }
}
