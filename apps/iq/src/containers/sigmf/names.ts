import { existsSync, statSync } from "node:fs";

const PAIR = /\.(sigmf-)(meta|data)(\.gz)?$/i;

export const isPairName = (path: string): boolean => PAIR.test(path);

/** The name of one file of a pair, from that of either, in the same letter case. */
export const pairName = (path: string, part: "meta" | "data"): string =>
  path.replace(PAIR, (_, prefix: string, old: string) => {
    if (old.toLowerCase() === part) return `.${prefix}${old}`;
    return `.${prefix}${old === old.toUpperCase() ? part.toUpperCase() : part}`;
  });

/** One file of a pair as it is on disk, where it may have been gzipped. */
export const findPart = (path: string, part: "meta" | "data"): string | undefined =>
  [pairName(path, part), `${pairName(path, part)}.gz`].find(existsSync);

/** The metadata or archive that a .sigmf-data file or a base name stands for. */
export function locateRecording(path: string): string | undefined {
  if (/\.sigmf-data(\.gz)?$/i.test(path)) return findPart(path, "meta");
  if (path === "-" || isPairName(path) || (existsSync(path) && !statSync(path).isDirectory())) return undefined;
  // A shell completes a pair's name as far as `x.sigmf-`.
  const base = path.replace(/\.(sigmf-?)?$/i, "");
  return [`${base}.sigmf-meta`, `${base}.SIGMF-META`, `${base}.sigmf`].find(existsSync);
}
