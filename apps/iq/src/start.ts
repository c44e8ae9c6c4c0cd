import { main } from "./cli/main.js";

// Not awaited: the bundle is CommonJS.
main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
