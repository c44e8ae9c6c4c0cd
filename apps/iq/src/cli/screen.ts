const OPEN = "\x1b[?1049h";
const CLOSE = "\x1b[?1049l";
const HOME = "\x1b[H";
const CLEAR_LINE = "\x1b[K";
const CLEAR_BELOW = "\x1b[J";

/** The terminal's second screen, as `top` and `less` use it. Closing it brings back all that was there before. */
export class Screen {
  #isOpen = false;
  #hasFailed = false;

  /** Shows as many whole lines as fit, in place of the last ones. */
  draw(linesFor: (rows: number) => readonly string[]): void {
    if (this.#hasFailed) return;
    // The last row and column stay empty, since a terminal scrolls or wraps when they fill.
    const [rows, columns] = [(process.stdout.rows || 24) - 1, (process.stdout.columns || 80) - 1];
    const lines = linesFor(rows).slice(0, rows);
    if (!this.#isOpen) this.#open();
    process.stdout.write(HOME + lines.map((line) => `${line.slice(0, columns)}${CLEAR_LINE}\n`).join("") + CLEAR_BELOW);
  }

  readonly close = (): void => {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    process.off("exit", this.close).off("SIGTSTP", this.#passOn).off("SIGQUIT", this.#passOn);
    if (!this.#hasFailed) process.stdout.write(CLOSE);
  };

  #open(): void {
    this.#isOpen = true;
    process.on("exit", this.close).on("SIGTSTP", this.#passOn).on("SIGQUIT", this.#passOn);
    process.stdout.off("error", this.#fail).on("error", this.#fail).write(OPEN);
  }

  /** Ctrl-Z and Ctrl-\ give the shell its screen back, and then do as they always do. */
  readonly #passOn = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };

  /** The terminal has hung up. */
  readonly #fail = (): void => {
    this.#hasFailed = true;
  };
}
