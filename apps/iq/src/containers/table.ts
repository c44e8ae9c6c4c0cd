import type { ContainerReader, ContainerWriter } from "./container.js";
import { rawReader, rawWriter } from "./raw.js";

/** The first that recognises the input reads it. Raw takes anything, so it stays last. */
export const readers: readonly ContainerReader[] = [rawReader];

/** The first that matches the output's name writes it. Raw takes anything, so it stays last. */
export const writers: readonly ContainerWriter[] = [rawWriter];
