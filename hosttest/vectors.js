// Runs every .json resource as a file of known answers, on any host:
//   motecrypt run hosttest/vectors.js --on xs --resource vectors
import { isProtocol } from "./vectors/is-protocol.js";
import { algorithmsToRun, runVectors } from "./vectors/runner.js";

// No module is preloaded on rv32, whose RAM holds either set of handlers but not both.
const algorithms = algorithmsToRun();
runVectors({
  ...(algorithms.every(isProtocol) ? {} : (await import("./vectors/handlers.js")).HANDLERS),
  ...(algorithms.some(isProtocol) ? (await import("./vectors/protocol-handlers.js")).PROTOCOL_HANDLERS : {}),
});
