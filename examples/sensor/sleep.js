export function deepSleep(seconds) @ "xs_deep_sleep";
