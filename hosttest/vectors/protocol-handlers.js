import bthome from "./families/bthome.js";
import lorawan from "./families/lorawan.js";

/** As in handlers.js, for the algorithms of `isProtocol`. */
export const PROTOCOL_HANDLERS = Object.freeze({
  ...bthome,
  ...lorawan,
});
