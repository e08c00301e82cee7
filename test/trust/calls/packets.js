import { deriveCredentials, provision } from "motecrypt/packet/credentials";
import { Mote } from "motecrypt/packet/mote";
import { MemoryStore } from "motecrypt/packet/stores/memory";
import { SUITES } from "motecrypt/packet/suites";

export default function (bench) {
  const [masterKey, store] = [bench.secret(16), new MemoryStore()];
  const credentials = bench.watch("deriveCredentials", () => deriveCredentials(masterKey, 7, 0));
  bench.watch("provision", () => provision(store, credentials));
  for (const suite of SUITES) {
    const mote = bench.watch(`Mote ${suite.name}: wake`, () => new Mote(store, { suite }));
    for (const length of bench.lengths) {
      const [payload, aad] = [bench.secret(length), bench.secret(5)];
      bench.watch(`Mote ${suite.name}, ${length} bytes: seal`, () => mote.seal(payload, aad));
    }
    mote.close();
  }
}
