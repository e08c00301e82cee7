#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { inPackage, readText } from "../build/files.js";
import { Failure } from "../failure.js";
import { addGatewayCommand } from "./gateway.js";
import { addRunCommand } from "./run.js";
import { addSimulateCommand } from "./simulate.js";

const USAGE_ERROR = 2;

const { version, description } = JSON.parse(readText(inPackage("package.json"))) as {
  version: string;
  description: string;
};
const program = new Command("motecrypt").description(description).version(version).exitOverride();
addRunCommand(program);
addSimulateCommand(program);
addGatewayCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : USAGE_ERROR;
  } else if (error instanceof Failure || (error instanceof Error && "syscall" in error)) {
    console.error(`motecrypt: ${error.message}`);
    process.exitCode = 1;
  } else {
    throw error;
  }
}
