import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, sep } from "node:path";
import { IqError } from "../../errors.js";
import { openSource } from "../../sources/open.js";
import type { Source } from "../../sources/source.js";
import type { ReadContainer } from "../container.js";
import { checkSize, MAX_METADATA_BYTES } from "../limits.js";
import { refusePlaceholder } from "../sniff/foreign.js";
import { checkDatasetName, withDataset, withoutDataset } from "./dataset.js";
import { findPart, pairName } from "./names.js";
import { readMetadata } from "./read-metadata.js";

/** Reads up to `size` bytes of JSON, a piece at a time so that the limit holds where the size is not known. */
export async function readJsonBytes({ name, reader }: Source, size = Infinity): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for (let total = 0; total < size; ) {
    checkSize(name, "the SigMF metadata", size === Infinity ? total : size, MAX_METADATA_BYTES);
    const piece = await reader.readBytes(Math.min(size - total, 2 ** 20));
    if (piece.length === 0) break;
    pieces.push(piece);
    total += piece.length;
  }
  return Buffer.concat(pieces);
}

/** The metadata chose this name, not the user, so it may not reach any file outside the folder, even by a link. */
function findDataset(metaPath: string, dataset: string): string | undefined {
  checkDatasetName(dataset, metaPath);
  const folder = dirname(metaPath);
  // Not `join`, which would fold a `..` that follows a link.
  const path = folder + sep + dataset;
  if (!existsSync(path)) return undefined;
  const route = relative(realpathSync.native(folder), realpathSync.native(path));
  if (route.split(sep)[0] === ".." || isAbsolute(route)) {
    throw new IqError(`${metaPath}: core:dataset, "${dataset}", is a link that leads outside the metadata's folder`);
  }
  if (!statSync(path).isFile()) throw new IqError(`${metaPath}: core:dataset, "${dataset}", is not a regular file`);
  return path;
}

export const readPair: ReadContainer = async (meta, job) => {
  const { name, path = name } = meta;
  refusePlaceholder(meta);
  const metadata = await readMetadata(await readJsonBytes(meta, meta.size), name, job);
  const { dataset } = metadata;
  const dataPath = dataset === undefined ? findPart(path, "data") : findDataset(path, dataset);
  if (dataPath === undefined) return withoutDataset(metadata, name, dataset ?? basename(pairName(path, "data")));

  const data = await openSource(dataPath, job, { plain: !/\.gz$/i.test(dataPath) });
  try {
    refusePlaceholder(data);
    return withDataset(metadata, data, data.size, job);
  } catch (error) {
    await data.close();
    throw error;
  }
};
