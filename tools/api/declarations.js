// The public API as the published .d.ts files declare it, read with the TypeScript compiler.
import { createRequire } from "node:module";
import { inPackage } from "../../dist/node/build/files.js";
import { publicModules } from "../../dist/node/build/public-modules.js";

const ts = createRequire(import.meta.url)("typescript");

const typesOf = (file) => file.replace(/\.js$/, ".d.ts");
const statementOf = (node) => ts.findAncestor(node, ({ parent }) => parent && ts.isSourceFile(parent));

const startOf = (node) => (node.jsDoc?.at(-1) ?? node).getStart(node.getSourceFile());

/** What only our own subclasses can use. */
const isForSubclasses = (node) =>
  ts.isClassElement(node) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    (ts.isConstructorDeclaration(node) &&
      ts.getCombinedModifierFlags(node.parent) & ts.ModifierFlags.Abstract));

/** A statement with its doc comments, less the words that every one of them has. */
function textOf(statement) {
  const { text } = statement.getSourceFile();
  const hidden = statement.members?.filter(isForSubclasses) ?? [];
  const starts = [startOf(statement), ...hidden.map((member) => member.end)];
  const ends = [...hidden.map((member) => member.pos), statement.end];
  return starts
    .map((start, i) => text.slice(start, ends[i]))
    .join("")
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/^ +#private;\n/gm, "")
    .replace(/import\("[^"]+"\)\./g, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

/**
 * Gives `modules`, each with the `texts` of what it is the first to export and the `names` of the rest, and
 * `supporting`: the text of all that those mention and no module exports, such as base classes.
 */
export function readApi() {
  // "motecrypt" goes last, so that each algorithm is described under its own module.
  const entries = [...publicModules()].sort(([a], [b]) => (a === "motecrypt") - (b === "motecrypt"));
  const options = { module: ts.ModuleKind.NodeNext, lib: ["lib.es2022.d.ts"], types: [] };
  const program = ts.createProgram(
    entries.map(([, file]) => typesOf(file)),
    options,
  );
  const checker = program.getTypeChecker();
  const isOurs = (node) => node.getSourceFile().fileName.startsWith(inPackage("dist").replaceAll("\\", "/"));
  const targetOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const seen = new Set();
  const takeStatements = (symbol) => {
    const statements = (targetOf(symbol).declarations ?? []).filter(isOurs).map(statementOf);
    const fresh = [...new Set(statements)].filter((statement) => statement && !seen.has(statement));
    for (const statement of fresh) seen.add(statement);
    return fresh;
  };

  const modules = entries.map(([specifier, file]) => {
    const module = { specifier, file, texts: [], names: [] };
    const exports = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(typesOf(file))),
    );
    for (const symbol of exports) {
      const statements = takeStatements(symbol);
      module.texts.push(...statements.map(textOf));
      const isTypeOnly = symbol.declarations.some(ts.isTypeOnlyExportDeclaration);
      const hidesValue = isTypeOnly && targetOf(symbol).flags & ts.SymbolFlags.Value;
      const { name } = targetOf(symbol);
      const shown = name === symbol.name ? name : `${name} as ${symbol.name}`;
      if (statements.length === 0 || hidesValue || shown !== name)
        module.names.push(hidesValue ? `type ${shown}` : shown);
    }
    return module;
  });

  const supporting = [];
  const visit = (node) => {
    if (isForSubclasses(node)) return;
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) supporting.push(...takeStatements(symbol).map(textOf));
    ts.forEachChild(node, visit);
  };
  // Iterating a set reaches what is added on the way.
  for (const statement of seen) visit(statement);
  return { modules, supporting };
}
