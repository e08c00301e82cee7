// The SDK's Resource cannot list the names. It can still be extended while modules are being preloaded.
import Resource from "Resource";
import { resourceName } from "./board.js";

Resource[Symbol.iterator] = () => {
  const names = [];
  for (let name; (name = resourceName(names.length));) names.push(name);
  return names.values();
};
