// Holds every algorithm to the library's conventions: motecrypt run hosttest/contract.js --on HOST
import asyncMac from "./contract/async.js";
import buffers from "./contract/buffers.js";
import core from "./contract/core.js";
import fieldFaults from "./contract/field-faults.js";
import { report } from "./contract/harness.js";
import kbkdf from "./contract/kbkdf.js";
import ccmSubjects from "./contract/subjects/ccm.js";
import coreSubjects from "./contract/subjects/core.js";
import hashSubjects from "./contract/subjects/hash.js";
import sivSubjects from "./contract/subjects/siv.js";
import wrap from "./contract/wrap.js";

core();
buffers();
kbkdf();
await asyncMac();
coreSubjects();
ccmSubjects();
hashSubjects();
sivSubjects();
wrap();
fieldFaults();
report();
