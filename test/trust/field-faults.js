// That suite alone, for each build of the simulator.
import fieldFaults from "../../hosttest/contract/field-faults.js";
import { report } from "../../hosttest/contract/harness.js";

fieldFaults();
report();
