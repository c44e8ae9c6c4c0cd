import { expectTypeOf } from "vitest";
import { type Infer, parse, ref, struct, succeed, u8, when } from "../index.js";

const record = struct({ flag: u8, extra: when(ref("flag"), succeed("here")) });
expectTypeOf<Infer<typeof record>>().toEqualTypeOf<{ flag: number; extra: "here" | undefined }>();

// @ts-expect-error: the field is misspelt
parse(struct({ flag: u8, extra: when(ref("flog"), u8) }), "");

when(ref("version"), u8, (version) => expectTypeOf(version).toEqualTypeOf<number>());
when(ref("name"), u8, (name: string) => name === "IHDR");
