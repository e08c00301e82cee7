// A declaration as the manual shows it. Our abstract classes are no part of the API, so a class shows what it inherits
// from them as its own.
import ts from "typescript";

const flagsOf = ts.getCombinedModifierFlags;

export const isBaseClass = (node) =>
  ts.isClassDeclaration(node) && !!(flagsOf(node) & ts.ModifierFlags.Abstract);

/** With its doc comment, less the words that every declaration has. */
function sourceOf(node) {
  const file = node.getSourceFile();
  return file.text
    .slice((node.jsDoc?.at(-1) ?? node).getStart(file), node.end)
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/import\("[^"]+"\)\./g, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

const clauseOf = ({ heritageClauses }, token) =>
  heritageClauses?.find((clause) => clause.token === token)?.types ?? [];

/** A class and then its bases, each with `spell`, which puts the class's own types in place of a base's parameters. */
function lineageOf(node, checker, spell = (text) => text) {
  const [reference] = clauseOf(node, ts.SyntaxKind.ExtendsKeyword);
  const base = reference && checker.getTypeAtLocation(reference).symbol.valueDeclaration;
  if (!base || !isBaseClass(base)) return [{ node, spell, parent: reference }];
  const types = (base.typeParameters ?? []).map((parameter, index) => [
    new RegExp(`\\b${parameter.name.text}\\b`, "g"),
    spell(sourceOf(reference.typeArguments?.[index] ?? parameter.default)),
  ]);
  const spellBase = (text) => types.reduce((result, [name, type]) => result.replace(name, type), text);
  return [{ node, spell }, ...lineageOf(base, checker, spellBase)];
}

/** The public members, the nearest of each name. An override without a doc comment shows the one that it hides. */
function membersOf(lineage) {
  const members = new Map();
  for (const { node, spell } of lineage) {
    for (const member of node.members) {
      const isConstructor = ts.isConstructorDeclaration(member);
      if (isConstructor ? isBaseClass(node) : ts.isPrivateIdentifier(member.name)) continue;
      if (flagsOf(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) continue;
      const name = `${flagsOf(member) & ts.ModifierFlags.Static} ${member.name?.text}`;
      if (!members.get(name)?.member.jsDoc && (member.jsDoc || !members.has(name)))
        members.set(name, { member, spell });
    }
  }
  return [...members.values()];
}

const interfacesOf = (lineage) =>
  lineage.flatMap(({ node }) => clauseOf(node, ts.SyntaxKind.ImplementsKeyword));

/** The nodes whose text `textOf` shows. */
export function partsOf(statement, checker) {
  if (!ts.isClassDeclaration(statement)) return [statement];
  const lineage = lineageOf(statement, checker);
  return [...interfacesOf(lineage), ...membersOf(lineage).map(({ member }) => member)];
}

export function textOf(statement, checker) {
  if (!ts.isClassDeclaration(statement)) return sourceOf(statement);
  const lineage = lineageOf(statement, checker);
  const { parent } = lineage.at(-1);
  const interfaces = interfacesOf(lineage).map(sourceOf).join(", ");
  const heading = [
    `class ${statement.name.text}`,
    parent && `extends ${sourceOf(parent)}`,
    interfaces && `implements ${interfaces}`,
  ];
  return [
    ...(statement.jsDoc?.slice(-1).map(sourceOf) ?? []),
    `${heading.filter(Boolean).join(" ")} {`,
    ...membersOf(lineage).map(({ member, spell }) => `  ${spell(sourceOf(member))}`),
    "}",
  ].join("\n");
}
