import { Transform, type TransformCallback, type TransformOptions, type Writable } from "node:stream";

/** No event says that a writable below its high-water mark has emptied, so it is looked at this often. */
const POLL_MS = 2;

/** Pushes what one input gives, or what the end of the input does. It may throw after it has pushed. */
export interface Stage {
  write(input: never, push: (output: unknown) => void): void;
  end(push: (output: unknown) => void): void;
}

/**
 * An error makes Node drop what a stream has queued, and `pipeline` then does so to the next stream. This one fails
 * only when its earlier output has been read, and written by the streams that it is piped to.
 */
export class PatientTransform extends Transform {
  readonly #stage: Stage;
  readonly #destinations = new Set<Partial<Writable>>();
  #fail: (() => void) | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(stage: Stage, options: TransformOptions) {
    super(options);
    this.#stage = stage;
  }

  override _transform(input: never, _encoding: string, done: TransformCallback): void {
    this.#run(() => this.#stage.write(input, this.#push), done);
  }

  override _flush(done: TransformCallback): void {
    this.#run(() => this.#stage.end(this.#push), done);
  }

  override read(size?: number): unknown {
    const output = super.read(size);
    if (this.#fail) this.#failWhenDelivered();
    return output;
  }

  override pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean | undefined }): T {
    this.#destinations.add(destination as object);
    return super.pipe(destination, options);
  }

  override unpipe(destination?: NodeJS.WritableStream): this {
    if (destination) this.#destinations.delete(destination as object);
    else this.#destinations.clear();
    return super.unpipe(destination);
  }

  readonly #push = (output: unknown) => void this.push(output);

  #run(work: () => void, done: TransformCallback): void {
    try {
      work();
    } catch (error) {
      // Node takes a falsy error for success.
      this.#fail = () => done((error as Error) || new Error(`a callback threw ${error}`));
      this.#failWhenDelivered();
      return;
    }
    done();
  }

  #failWhenDelivered(): void {
    if (this.#timer || this.readableLength > 0) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (this.destroyed) return;
      const writing = [...this.#destinations].some((stream) => stream.writableLength && !stream.destroyed);
      if (writing) return this.#failWhenDelivered();
      const fail = this.#fail;
      this.#fail = undefined;
      fail?.();
    }, POLL_MS);
  }
}
