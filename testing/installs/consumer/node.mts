// A user's module that needs Node.
import { u8 } from "@bin/core";
import { decodeTransform, openFile } from "@bin/stream/node";

await using file = await openFile("package.json");
console.log(String.fromCharCode(await file.read(u8)));
// @ts-expect-error: the types have not decayed to any
decodeTransform(u8) satisfies string;
