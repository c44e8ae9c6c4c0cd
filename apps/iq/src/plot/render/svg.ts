import { printable } from "../../cli/text.js";
import type { Picture, Point, Shape, Text } from "../parts/shapes.js";
import { encodePng } from "./png.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Makes any text safe as content or as an attribute. XML cannot hold control characters or lone surrogates at all. */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] ?? "&quot;");
}

const short = (value: number) => String(Math.round(value * 100) / 100);

/** `children` are markup, so words must be `escaped` first. */
function element(name: string, attributes: Attributes, children: readonly string[] = []): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? short(value) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}${children.length === 0 ? "/>" : `>${children.join("\n")}</${name}>`}`;
}

const path = (points: readonly Point[]) => `M${points.map(([x, y]) => `${short(x)} ${short(y)}`).join("L")}`;

const title = (words: string | undefined) => (words ? [element("title", {}, [escaped(words)])] : []);

function textElement({ content, at: [x, y], colour, size, bold, anchor, sideways }: Text): string {
  const style = { fill: colour, "font-size": size, "font-weight": bold ? 600 : undefined, "text-anchor": anchor };
  const transform = sideways ? `rotate(-90 ${short(x)} ${short(y)})` : undefined;
  return element("text", { x, y, ...style, transform, "xml:space": "preserve" }, [escaped(content)]);
}

function markup(shape: Shape): string {
  switch (shape.type) {
    case "area":
      return element("path", { d: path(shape.points), fill: shape.colour, "fill-opacity": shape.opacity });
    case "lines": {
      const style = { fill: "none", stroke: shape.colour, "stroke-width": shape.width, "stroke-linejoin": "bevel" };
      return element("path", { d: shape.lines.map(path).join(""), ...style }, title(shape.tooltip));
    }
    case "text":
      return textElement(shape);
    case "image": {
      const png = encodePng(shape.box.width, shape.box.height, shape.rgb).toString("base64");
      return element("image", { ...shape.box, "xlink:href": `data:image/png;base64,${png}` });
    }
    case "group": {
      const { id, clip, shapes } = shape;
      if (!clip) return element("g", { id }, shapes.map(markup));
      const mask = element("clipPath", { id: `${id}-clip` }, [element("rect", { ...clip })]);
      return mask + element("g", { id, "clip-path": `url(#${id}-clip)` }, shapes.map(markup));
    }
  }
}

export function renderSvg(picture: Picture): Uint8Array {
  const { width, height } = picture;
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "Inter, 'Helvetica Neue', Arial, sans-serif",
  };
  const background = element("rect", { width, height, fill: picture.background });
  return Buffer.from(`${element("svg", root, [...title(picture.title), background, ...picture.shapes.map(markup)])}\n`);
}
