import { moteCalls } from "../calls/mote.js";
import { checkAllocations } from "./check.js";

checkAllocations(moteCalls);
