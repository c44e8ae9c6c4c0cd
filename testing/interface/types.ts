// Writes out the built declarations of each entry, without comments, so that only a change of type shows.
import { join } from "node:path";
import ts from "typescript-5";
import { manifestOf, root } from "../../scripts/workspace.js";

const printer = ts.createPrinter({ removeComments: true });

const isDeclaration = (node: ts.Node) =>
  ts.isVariableDeclaration(node) || (ts.isSourceFile(node.parent ?? node) && !ts.isSourceFile(node));

function print(declaration: ts.Declaration): string {
  const text = printer.printNode(ts.EmitHint.Unspecified, declaration, declaration.getSourceFile());
  return (ts.isVariableDeclaration(declaration) ? `const ${text};` : text)
    .replace(/^(export )?(declare )?/, "")
    .replace(/import\("[^"]+"\)\./g, "")
    .replace(/^ +(#private;|private .*)\n/gm, "");
}

/** Maps each entry's name to its text: the exports, then the types that they reach and that no entry exports. */
export function describeTypes(folders: readonly string[]): Map<string, string> {
  const entries = folders.flatMap((folder) => {
    const { name, exports } = manifestOf(folder);
    // An internal entry is for this repository's other packages, and promises nothing.
    return Object.keys(exports)
      .filter((key) => key !== "./internal")
      .map((key) => ({
        name: name + key.slice(1),
        file: join(root, folder, exports[key].types),
      }));
  });
  const options = { module: ts.ModuleKind.NodeNext, lib: ["lib.es2022.d.ts"], types: [] };
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    options,
  );
  const checker = program.getTypeChecker();

  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (file: string) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
  const exported = new Set(entries.flatMap(({ file }) => exportsOf(file).map(resolved)));
  const ownDeclarations = (symbol: ts.Symbol) =>
    (symbol.declarations ?? []).filter(
      (node) => isDeclaration(node) && !node.getSourceFile().fileName.includes("/node_modules/"),
    );

  function reachedFrom(symbols: readonly ts.Symbol[]): ts.Symbol[] {
    const found = new Set(symbols);
    const visit = (node: ts.Node) => {
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (symbol && !exported.has(resolved(symbol))) found.add(resolved(symbol));
      ts.forEachChild(node, visit);
    };
    for (const symbol of found) ownDeclarations(symbol).forEach(visit);
    return [...found].slice(symbols.length).filter((symbol) => ownDeclarations(symbol).length > 0);
  }

  const list = (symbols: readonly ts.Symbol[]) =>
    symbols
      .toSorted((a, b) => a.name.localeCompare(b.name, "en"))
      .flatMap((symbol) => {
        const original = resolved(symbol);
        const renamed = original.name === symbol.name ? [] : [`// exported as ${symbol.name}:`];
        return [...renamed, ...ownDeclarations(original).map(print)];
      })
      .join("\n");

  return new Map(
    entries.map(({ name, file }) => {
      const reached = reachedFrom(exportsOf(file).map(resolved));
      const more = reached.length > 0 ? `\n\n// Reached from those, but not exported\n\n${list(reached)}` : "";
      return [name, `// Exported by ${name}\n\n${list(exportsOf(file))}${more}\n`];
    }),
  );
}
