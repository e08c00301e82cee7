/** The next line of standard input, or undefined at its end. */
export function readLine(): string | undefined;
