import { build } from "esbuild";

/** The files that have code in a browser bundle of `source`, whose imports are found from `folder`. */
export async function bundled(source: string, folder: string) {
  const stdin = { contents: source, resolveDir: folder };
  const { metafile } = await build({ stdin, bundle: true, format: "esm", write: false, metafile: true });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return { files: inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([file]) => file) };
}
