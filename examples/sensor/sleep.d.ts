export function deepSleep(seconds: number): never;
