/** What the probe's `learn` and `declare` take a word for. */
export const [NOTHING, HARMLESS, SECRET] = [0, 1, 2];
