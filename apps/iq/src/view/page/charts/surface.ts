import { byId } from "@bin/app-kit/dom";
import type { Box } from "../../../plot/parts/shapes.js";

export type { Box };
export type Pen = CanvasRenderingContext2D;

/** A canvas that follows its element's size and the screen's density, and is drawn at most once a frame. */
export class Surface {
  readonly canvas: HTMLCanvasElement;
  /** Where the data goes, inside the axes. */
  box: Box;
  #isDue = false;

  /** `below` is the room for a time axis. */
  constructor(
    id: string,
    private readonly below: number,
    private readonly paint: (pen: Pen, box: Box) => void,
  ) {
    this.canvas = byId(id);
    this.box = this.#measure();
    document.fonts.addEventListener("loadingdone", this.redraw);
  }

  onResize(listener: () => void): void {
    new ResizeObserver(() => {
      const { width, height } = this.box;
      this.box = this.#measure();
      if (this.box.width !== width || this.box.height !== height) listener();
      this.redraw();
    }).observe(this.canvas);
  }

  readonly redraw = (): void => {
    if (!this.#isDue) requestAnimationFrame(() => this.#draw());
    this.#isDue = true;
  };

  #measure(): Box {
    const style = getComputedStyle(this.canvas);
    const [left = 0, right = 0] = ["--left", "--right"].map((name) => Number.parseFloat(style.getPropertyValue(name)));
    const { clientWidth, clientHeight } = this.canvas;
    const top = 3;
    return {
      x: left,
      y: top,
      width: Math.max(1, clientWidth - left - right),
      height: Math.max(1, clientHeight - top - this.below),
    };
  }

  #draw(): void {
    this.#isDue = false;
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d")!;
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "12px Inter, system-ui, sans-serif";
    pen.textBaseline = "middle";
    this.paint(pen, this.box);
  }
}
