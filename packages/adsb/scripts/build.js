// Writes src/generated: the kernels, as WebAssembly inside modules.
import asc from "assemblyscript/asc";
import { buildKernels } from "../../../scripts/kernels.js";

await buildKernels(asc);
