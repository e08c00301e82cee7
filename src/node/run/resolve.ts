import fs from "node:fs";
import path from "node:path";
import { publicModules } from "../build/public-modules.js";

export function isModuleFile(file: string): boolean {
  return /\.(ts|m?js|json)$/.test(file) && fs.existsSync(file) && fs.statSync(file).isFile();
}

export function isPath(specifier: string): boolean {
  return /^\.{0,2}\//.test(specifier);
}

export function isLibrary(specifier: string): boolean {
  return /^motecrypt(\/|$)/.test(specifier);
}

/** The file that a path or `motecrypt/…` stands for. As in TypeScript, "./a.js" may mean a.ts. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  if (!isPath(specifier)) return publicModules().get(specifier);
  const base = path.resolve(path.dirname(importer), specifier);
  const file = [base, base.replace(/\.js$/, ".ts"), `${base}.ts`, `${base}.js`].find(isModuleFile);
  return file && fs.realpathSync(file);
}

export function notFoundMessage(specifier: string, importer: string): string {
  const problem = `${importer}: cannot find module "${specifier}"`;
  if (isPath(specifier)) return problem;
  if (isLibrary(specifier)) return `${problem}. There are: ${[...publicModules().keys()].join(", ")}`;
  return `${problem}. On XS a module can import its neighbours, "motecrypt/…" and "Resource"`;
}
