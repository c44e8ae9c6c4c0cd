import { connect } from "node:net";
import { encode, many, ParseError, seq, struct, tag, u8, u32be } from "@bin/core";
import { IqError, type Tuning } from "@bin/dsp";
import { formatSi, formats, option, type Task } from "@bin/dsp/internal";
import { reader } from "@bin/stream";
import { errorCode } from "../system/errors.js";
import { chunksOf } from "./patience.js";
import type { Source } from "./source.js";

/** What an rtl_tcp server is asked for. It keeps its own setting for whatever is left out. */
export interface ReceiverSettings extends Tuning {
  /** The tuner's gain in dB. */
  readonly gain?: number | "auto" | undefined;
  /** The frequency correction, in parts per million. */
  readonly ppm?: number | undefined;
}

const DEFAULT_PORT = 1234;
const SILENCE_SECONDS = 5;

const greeting = struct({ magic: tag("RTL0"), tuner: u32be, gainSteps: u32be });
const command = seq(u8, u32be);

const REASONS: Record<string, string> = {
  ECONNREFUSED: "the connection was refused; is rtl_tcp running there?",
  ECONNRESET: "the server dropped the connection",
  EPIPE: "the server dropped the connection",
  EHOSTUNREACH: "the host cannot be reached",
  ENETUNREACH: "the network cannot be reached",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "the host's name could not be looked up",
};

export function parseAddress(address: string): { host: string; port: number } {
  const match = /^rtl_tcp:\/\/(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?\/?$/i.exec(address);
  const port = Number(match?.[3] ?? DEFAULT_PORT);
  if (!match || port < 1 || port > 65535) {
    throw new IqError("bad-option", `${address}: expected rtl_tcp://host:port, with a port from 1 to 65535`);
  }
  return { host: match[1] ?? match[2]!, port };
}

/** Pairs of opcode and value. The correction comes first, since it changes how the others are tuned. */
function settings({ centerFrequency: freq, sampleRate: rate, gain, ppm }: ReceiverSettings): [number, number][] {
  const whole = (name: string, value: number, least: number, most: number) => {
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new IqError("bad-option", `${option(name)}: rtl_tcp takes a whole number from ${least} to ${most}`);
  };
  const list: [number, number][] = [];
  if (ppm !== undefined) list.push([0x05, whole("ppm", ppm, -1000, 1000)]);
  if (rate !== undefined) list.push([0x02, whole("sampleRate", rate, 1, 2 ** 32 - 1)]);
  if (freq !== undefined) list.push([0x01, whole("centerFrequency", freq, 0, 2 ** 32 - 1)]);
  if (gain !== undefined) list.push([0x03, gain === "auto" ? 0 : 1]);
  if (typeof gain === "number") {
    if (!(Math.abs(gain) <= 100)) throw new IqError("bad-option", `${option("gain")} is in dB, such as 28 or 49.6`);
    list.push([0x04, Math.round(gain * 10)]);
  }
  return list.map(([opcode, value]) => [opcode, value >>> 0]);
}

const isRtlRate = (rate: number) => (rate > 225_000 && rate <= 300_000) || (rate > 900_000 && rate <= 3_200_000);

export async function openRtlTcp(name: string, tuning: ReceiverSettings, task: Task): Promise<Source> {
  const address = parseAddress(name);
  const commands = settings(tuning);
  // Only a warning: servers for other radios speak this protocol too.
  if (tuning.sampleRate !== undefined && !isRtlRate(tuning.sampleRate)) {
    const rate = formatSi(tuning.sampleRate, "S/s");
    task.warn(
      "doubtful",
      `${name}: an RTL-SDR takes 226k to 300k and 901k to 3.2M; asked for ${rate}, it keeps its old rate`,
    );
  }

  const socket = connect({ ...address, noDelay: true });
  const failure = (reason: string) => new IqError("connection", `${name}: ${reason}`);
  const silent = () => {
    if (socket.connecting) return failure(`no answer in ${SILENCE_SECONDS} s`);
    const hint = socket.bytesRead === 0 ? "; it may be busy with another client" : "";
    return failure(`the server sent nothing for ${SILENCE_SECONDS} s${hint}`);
  };
  const arrivals = chunksOf(socket, {
    signal: task.signal,
    live: true,
    silence: { milliseconds: SILENCE_SECONDS * 1000, error: silent },
  });
  async function* chunks() {
    try {
      yield* arrivals;
    } catch (error) {
      throw error instanceof IqError ? error : failure(REASONS[errorCode(error) ?? ""] ?? (error as Error).message);
    }
    // A server never ends of its own accord.
    if (!task.signal.aborted) throw failure("the server closed the connection");
  }

  const bytes = reader(chunks());
  const close = async () => {
    socket.destroy();
    await bytes.close();
  };
  try {
    await bytes.read(greeting);
  } catch (error) {
    await close();
    task.signal.throwIfAborted();
    throw error instanceof ParseError ? failure("this is not an rtl_tcp server: its greeting is not RTL0") : error;
  }
  socket.write(encode(many(command), commands));
  return { name, live: true, head: new Uint8Array(0), format: formats.cu8, reader: bytes, close };
}
