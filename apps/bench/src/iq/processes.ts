import { spawnSync } from "node:child_process";

export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  /** For one that is too slow to run as often as the rest. */
  readonly rounds?: number;
}

// Settings such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would add to every Node process's time.
const env = { PATH: process.env.PATH, HOME: process.env.HOME };

export const works = (...[program, ...args]: string[]): boolean =>
  spawnSync(program!, args, { env, stdio: "ignore" }).status === 0;

/** Runs a command with its stdout discarded, and returns its stderr. */
export function run([program, ...args]: readonly string[]): string {
  const { status, stderr, error } = spawnSync(program!, args, { env, stdio: ["ignore", "ignore", "pipe"] });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed: ${error ?? stderr}`);
  return stderr.toString();
}

/** Each contender's wall times in seconds, sorted. They take turns, so that a slow spell falls on all alike. */
export function race(contenders: readonly Contender[], rounds: number, afterEach = () => {}): number[][] {
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      if (round >= (contender.rounds ?? rounds)) continue;
      const start = performance.now();
      run(contender.command);
      times[index]!.push((performance.now() - start) / 1000);
      afterEach();
    }
  }
  return times.map((list) => list.sort((a, b) => a - b));
}
