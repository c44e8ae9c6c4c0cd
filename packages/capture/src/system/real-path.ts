import { realpathSync } from "node:fs";

/** A path with its links followed. The system's way is exact about `..`, but fails on some of Windows's RAM disks. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return realpathSync(path);
  }
}
