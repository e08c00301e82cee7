import { report } from "../../../hosttest/contract/harness.js";
import poly1305 from "./poly1305.js";
import umac from "./umac.js";

poly1305();
umac();
report();
