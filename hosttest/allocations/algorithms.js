import { algorithmCalls } from "../calls/algorithms.js";
import { checkAllocations } from "./check.js";

checkAllocations(algorithmCalls);
