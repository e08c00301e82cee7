// Faults that other libraries have shipped, each with the value that independent implementations give.
import { Ccm } from "motecrypt/aead/ccm";
import { Eax } from "motecrypt/aead/eax";
import { fromHex } from "motecrypt/core/bytes";
import { AuthenticationError } from "motecrypt/core/errors";
import { Cmac } from "motecrypt/mac/cmac";
import { Umac } from "motecrypt/mac/umac";
import { is, same, seq, test, throws } from "./harness.js";

const K = seq(16, 0x40);
const one = (length) => fromHex("01".padStart(2 * length, "0"));

export default function () {
  test("a short or empty tag does not verify", () => {
    const cmac = new Cmac(K);
    same(cmac.sign(seq(16)), "f3f8f9ff1f19657b18dc28fc42fbaaad");
    is(cmac.verify(seq(16), seq(0)), false);
    is(cmac.verify(seq(16), fromHex("f3f8f9ff")), false);
  });

  test("an empty payload does not skip the tag check", () => {
    const ccm = new Ccm(K, { tagLength: 8 });
    const [empty, zeros] = [new Uint8Array(new ArrayBuffer(0)), new Uint8Array(8)];
    same(ccm.seal(one(13), empty, seq(5)), "32488a4294eaf2c0");
    same(ccm.openDetached(one(13), empty, fromHex("32488a4294eaf2c0"), seq(5)), "");
    throws(AuthenticationError, () => ccm.open(one(13), zeros, seq(5)));
    throws(AuthenticationError, () => ccm.openDetached(one(13), empty, zeros, seq(5)));
    const opener = ccm.unverifiedOpener(one(13), { plaintextLength: 0, aadLength: 5 }).aad(seq(5));
    throws(AuthenticationError, () => opener.finish(zeros));
  });

  test("the tag length option counts", () => {
    same(new Eax(K, { tagLength: 8 }).seal(one(12), seq(5)), "24c9dd687c88e33200eabaee05");
  });

  test("an absent header is an empty one", () => {
    for (const aad of [undefined, seq(0)])
      same(new Eax(K).seal(one(12), seq(5), aad), "24c9dd687c88e33200eabaee05ceb270d6c43be34a");
  });

  test("optimised UMAC is right at the edges of its layers", () => {
    const umac = new Umac(K, { tagLength: 8 });
    same(umac.sign(one(8), seq(1024)), "7dca709c629b25bd");
    same(umac.sign(one(8), seq(1025)), "5403da4654f553ba");
    const stream = umac.start(one(8));
    const part = seq(4096);
    for (let i = 0; i < 4096; i++) stream.update(part);
    same(stream.finish(), "2772a91863cb5911");
  });
}
