// What `npm start` shows.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { hasSdk } from "./support/run.js";

const tour = fileURLToPath(new URL("../examples/tour/start.js", import.meta.url));

for (const on of ["xs", "sdk"])
  test.skipIf(on === "sdk" && !hasSdk)(
    `Node accepts what a sensor on ${on} sent, unless it is tampered with`,
    async () => {
      const { stdout } = await promisify(execFile)(process.execPath, [tour, "--on", on, "--portable"]);
      expect(stdout).toContain("AES back end: portable on the sensor");
      const verdicts = [...stdout.matchAll(/authentic, ([\d.]+) °C; tampered: refused/g)];
      expect(verdicts.map((match) => match[1])).toEqual(["21.50", "21.75", "22.00", "22.25"]);
    },
  );
