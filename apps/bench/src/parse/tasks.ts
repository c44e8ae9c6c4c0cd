import type { Task } from "../compare.js";
import { frames, ipv4, messages, png, points, protocol } from "./inputs.js";

/** How a library reads one workload's bytes and, if it can, writes the result back. */
export interface Codec<T = never> {
  decode(bytes: Uint8Array): unknown;
  encode?(value: T): Uint8Array;
  /** Brings the decoded value into the shape that the others give. */
  normalise?(value: T): unknown;
}

export type Codecs = Partial<Record<"points" | "frames" | "ipv4" | "protocol" | "png" | "message", Codec>>;

/** The tasks for a library's codecs. `message` is called once for each of many small inputs. */
export function tasksOf({ message, ...codecs }: Codecs): Record<string, Task> {
  const tasks: Record<string, Task> = {};
  for (const [name, { decode, encode, normalise }] of Object.entries(codecs)) {
    const bytes = { points, frames, ipv4, protocol, png }[name as keyof typeof codecs];
    tasks[name] = { run: () => decode(bytes), ...(normalise && { normalise }) };
    const value = decode(bytes) as never;
    if (encode) tasks[`encode ${name}`] = { run: () => encode(value) };
  }
  if (message) {
    const { decode, encode, normalise = (value) => value } = message;
    const values = messages.map((bytes) => decode(bytes) as never);
    tasks.message = {
      run: () => messages.map((bytes) => decode(bytes)),
      normalise: (all: never[]) => all.map(normalise),
    };
    if (encode) tasks["encode message"] = { run: () => values.map((value) => encode(value)) };
  }
  return tasks;
}

/** Drops a field that a library needs in order to find the others. */
export const without = (key: string) => (record: Record<string, unknown>) =>
  Object.fromEntries(Object.entries(record).filter(([name]) => name !== key));

/** Lifts the fields of nested objects into the record. */
export const flattened = (record: object): object =>
  Object.fromEntries(
    Object.entries(record).flatMap(([key, value]) =>
      typeof value === "object" ? Object.entries(flattened(value)) : [[key, value]],
    ),
  );
