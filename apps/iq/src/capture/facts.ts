import type { Job } from "../cli/job.js";
import type { Claims } from "../containers/container.js";
import { formats } from "../samples/format.js";
import type { CaptureInfo, Fact } from "./capture.js";

export type Facts = Pick<CaptureInfo, keyof Claims>;

/** Settles each fact: a flag beats a header, which beats a name. */
export function settleFacts(claims: Record<"flag" | "header" | "name", Claims>, _name: string, _job: Job): Facts {
  function settle<Key extends keyof Claims>(key: Key): Fact<NonNullable<Claims[Key]>> | undefined {
    for (const origin of ["flag", "header", "name"] as const) {
      const value = claims[origin][key];
      if (value !== undefined) return { value, origin };
    }
    return undefined;
  }
  return {
    format: settle("format") ?? { value: formats.cu8, origin: "assumed" },
    sampleRate: settle("sampleRate"),
    centerFrequency: settle("centerFrequency"),
    startTime: settle("startTime"),
  };
}
