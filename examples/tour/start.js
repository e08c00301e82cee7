// The gateway's side, on Node. It makes keys, runs sensor.ts on XS, and checks the very bytes that it sent.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Aes, AuthenticationError, Cmac, Eax, fromHex, KeyWrap, randomBytes, Umac } from "motecrypt";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const keys = Object.fromEntries(
  ["cmac", "umac", "eax", "wrap", "next"].map((name) => [name, randomBytes(16)]),
);

function runSensor() {
  const folder = mkdtempSync(join(tmpdir(), "motecrypt-tour-"));
  try {
    for (const name of ["cmac", "umac", "eax", "wrap"])
      writeFileSync(join(folder, `${name}.key`), keys[name]);
    writeFileSync(join(folder, "new-key.wrapped"), new KeyWrap(keys.wrap).wrap(keys.next));
    const command = [here("../../dist/node/cli/main.js"), "run", here("sensor.ts"), "--resource", folder];
    const options = { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
    const lines = execFileSync(process.execPath, [...command, ...process.argv.slice(2)], options);
    return Object.fromEntries(
      lines
        .trim()
        .split("\n")
        .map((line) => line.split(" ")),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// Each receiver takes a packet's header and the rest, and gives the reading, or undefined if it is not authentic.
const verifying = (verify) => (header, rest) => {
  const [body, tag] = [rest.subarray(0, -8), rest.subarray(-8)];
  return verify(header, body, tag) ? body : undefined;
};
const opening = (eax) => (header, sealed) => {
  try {
    return eax.open(header, sealed);
  } catch (error) {
    if (error instanceof AuthenticationError) return undefined;
    throw error;
  }
};
const cmac = new Cmac(keys.cmac, { tagLength: 8 });
const umac = new Umac(keys.umac, { tagLength: 8 });
const receivers = {
  cmac: ["CMAC", verifying((header, body, tag) => cmac.verify([header, body], tag))],
  umac: ["UMAC", verifying((header, body, tag) => umac.verify(header, body, tag))],
  eax: ["EAX", opening(new Eax(keys.eax, { tagLength: 8 }))],
  rekeyed: ["EAX, unwrapped key", opening(new Eax(keys.next, { tagLength: 8 }))],
};

const sent = runSensor();
console.log(
  `AES back end: ${sent.provider} on the sensor, ${new Aes(keys.cmac).provider} on the gateway (Node)\n`,
);
for (const [kind, [title, receive]] of Object.entries(receivers)) {
  const packet = fromHex(sent[kind]);
  const [header, rest] = [packet.subarray(0, 8), packet.subarray(8)];
  const reading = receive(header, rest);
  const verdict = reading
    ? `authentic, ${(Buffer.from(reading).readInt16BE() / 100).toFixed(2)} °C`
    : "REFUSED";
  rest[1] ^= 1;
  const isFooled = receive(header, rest) !== undefined;
  console.log(`${title.padEnd(19)}${sent[kind]}  ${verdict}; tampered: ${isFooled ? "ACCEPTED" : "refused"}`);
  if (!reading || isFooled) process.exitCode = 1;
}
console.log();
