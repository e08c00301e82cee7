// The SDK calls the default export of the module named "main".
export { selfTest as default } from "hosttest/board/self-test";
