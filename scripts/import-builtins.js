import { isBuiltin } from "node:module";

/**
 * An esbuild plugin. An ES module has no `require`, so where a CommonJS library requires one of Node's modules, this
 * imports it instead.
 */
export const importBuiltins = {
  name: "import-builtins",
  /** @param {any} bundler esbuild's `PluginBuild`; esbuild is not installed at the root */
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w:]+$/ }, (/** @type {{ path: string, kind: string }} */ { path, kind }) =>
      kind === "require-call" && isBuiltin(path)
        ? { path: path.replace(/^node:/, ""), namespace: "builtin" }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "builtin" }, (/** @type {{ path: string }} */ { path }) => ({
      contents: `import builtin from "node:${path}"; module.exports = builtin;`,
    }));
  },
};
