const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;

/** Takes over the signals that ask a process to stop. Gives the function that restores their usual effect. */
export function onStopSignals(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}
