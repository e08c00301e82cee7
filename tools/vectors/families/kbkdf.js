import { GENERATED, cycle } from "../inputs.js";
import { opensslKbkdf } from "../oracles.js";

export default [
  {
    algorithm: "kbkdf-ctr-cmac",
    library: "OpenSSL",
    sources: [GENERATED],
    // OpenSSL 3.0 has only the usual form: a counter of 32 bits, first.
    cases: (random) =>
      [1, 16, 17, 32, 48, 100].map((length, i) => {
        const [key, label, context] = [random(cycle([16, 24, 32], i)), random(1 + 3 * i), random(1 + 7 * i)];
        const bits = (8 * length).toString(16).padStart(8, "0");
        return {
          id: `generated-len${length}`,
          key,
          counterBits: 32,
          label,
          context,
          beforeCounter: "",
          afterCounter: `${label}00${context}${bits}`,
          output: opensslKbkdf(key, label, context, length),
        };
      }),
    accepts: ({ key, label, context, output }) =>
      opensslKbkdf(key, label, context, output.length / 2) === output,
  },
];
