// The public API as the published .d.ts files declare it, read with the TypeScript compiler.
import ts from "typescript";
import { inPackage } from "../../dist/node/build/files.js";
import { publicModules } from "../../dist/node/build/public-modules.js";
import { isBaseClass, partsOf, textOf } from "./text.js";

const typesOf = (file) => file.replace(/\.js$/, ".d.ts");
const statementOf = (node) => ts.findAncestor(node, ({ parent }) => parent && ts.isSourceFile(parent));

/**
 * Gives `modules`, each with the `texts` of what it is the first to export and the `names` of the rest, and
 * `supporting`: the text of all that those mention and no module exports.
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
  const describe = (statement) => textOf(statement, checker);
  const seen = new Set();
  const takeStatements = (symbol) => {
    const statements = (targetOf(symbol).declarations ?? [])
      .filter((node) => isOurs(node) && !ts.isTypeParameterDeclaration(node))
      .map(statementOf)
      .filter((statement) => statement && !isBaseClass(statement));
    const fresh = [...new Set(statements)].filter((statement) => !seen.has(statement));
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
      module.texts.push(...statements.map(describe));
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
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) supporting.push(...takeStatements(symbol).map(describe));
    ts.forEachChild(node, visit);
  };
  // Iterating a set reaches what is added on the way.
  for (const statement of seen) partsOf(statement, checker).forEach(visit);
  return { modules, supporting };
}
