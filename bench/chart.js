// The device's counts for a 32-byte packet, as bars on a logarithmic scale.
import { callsIn, titleOf } from "./tables.js";

const SERIES = [
  ["plainC", "the kernels from plain C", "#9aa5b1"],
  ["library", "motecrypt", "#0b6bcb"],
  ["portable", "motecrypt, portable AES", "#8fc1f2"],
  ["noble", "@noble/ciphers", "#e0892b"],
];
const [WIDTH, LEFT, TOP, BAR, GAP, DECADE] = [760, 150, 58, 13, 12, 115];
const DECADES = [100, 1e3, 1e4, 1e5, 1e6, 1e7];

const xOf = (count) => Math.round(LEFT + DECADE * Math.log10(count / DECADES[0]));
const text = (x, y, words, anchor = "start") =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
const box = (x, y, width, height, fill) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;

export function chartOf(device) {
  const shapes = [];
  let y = TOP;
  for (const call of callsIn(device.library).filter((name) => name.endsWith(" 32"))) {
    shapes.push(text(LEFT - 8, y + 11, titleOf(call), "end"));
    for (const [series, , fill] of SERIES) {
      const count = device[series][`${call} sign`]?.instructions;
      if (!count) continue;
      shapes.push(
        box(LEFT, y, xOf(count) - LEFT, BAR - 1, fill),
        text(xOf(count) + 4, y + 10, count.toLocaleString("en")),
      );
      y += BAR;
    }
    y += GAP;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 22}" font-family="sans-serif" font-size="11">`,
    box(0, 0, WIDTH, y + 22, "#fff"),
    text(LEFT, 18, "RV32 instructions for one packet: fewer is better, and each line is ten times the last"),
    ...SERIES.flatMap(([, label, fill], i) => [
      box(LEFT + 150 * i, 29, 10, 10, fill),
      text(LEFT + 150 * i + 14, 38, label),
    ]),
    ...DECADES.flatMap((count) => [
      box(xOf(count), TOP - 6, 1, y - TOP + 6, "#e3e7eb"),
      text(xOf(count), y + 13, count.toLocaleString("en"), "middle"),
    ]),
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
