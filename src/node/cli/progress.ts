const INTERVAL_MS = 100;

/** A line on standard error that rewrites itself. It shows only on a terminal, and not for a job that is quick. */
export class ProgressLine {
  #shownAt = Date.now();
  #isShown = false;

  /** `describe` is called only when the line is due. */
  update(describe: () => string): void {
    if (!process.stderr.isTTY || Date.now() - this.#shownAt < INTERVAL_MS) return;
    this.#shownAt = Date.now();
    this.#isShown = true;
    process.stderr.write(`\r${describe()}\x1b[K`);
  }

  clear(): void {
    if (this.#isShown) process.stderr.write("\r\x1b[K");
    this.#isShown = false;
  }
}
