// Runs every .json resource as a file of known answers, on any host:
//   motecrypt run hosttest/vectors.js --on xs --resource vectors
import { runVectors } from "./vectors/runner.js";

runVectors();
