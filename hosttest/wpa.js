// What protocol/wpa refuses, and how: motecrypt run hosttest/wpa.js --on HOST
import { report } from "./contract/harness.js";
import argumentChecks from "./wpa/arguments.js";
import damage from "./wpa/damage.js";
import rules from "./wpa/rules.js";

for (const suite of [damage, rules, argumentChecks]) suite();
report();
