// The files of known answers.
import fs from "node:fs";
import { filesIn, inPackage } from "../../dist/node/build/files.js";

export const VECTOR_FILES = filesIn(inPackage("vectors"), ".json");

/** TextDecoder drops a byte order mark. */
export const readVectors = (file) => JSON.parse(new TextDecoder().decode(fs.readFileSync(file)));

export const casesOf = (name) => readVectors(inPackage("vectors", `${name}.json`)).cases;

export const countCases = (files) => files.reduce((sum, file) => sum + readVectors(file).cases.length, 0);
