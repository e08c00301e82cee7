// Subjects that leave their keys behind on purpose, to show that wiping.js would notice.
import { Aes } from "motecrypt/cipher/aes";
import { is, report, test } from "../contract/harness.js";
import { leftovers } from "./wiping.js";

export default function (probe) {
  const kept = [];
  const finds = (title, places, isClosed, use) =>
    test(title, () =>
      is(
        leftovers(probe, { subject: { use }, own: false }, "a plain life", isClosed),
        places,
        "the list of places",
      ),
    );
  finds("a careful subject", "", true, (play) => play.step({ Aes }, "Aes", [play.key(16)]));
  finds("a copy that became garbage", "the heap", true, (play) => new Uint8Array(play.key(16)));
  finds("a part that close forgets", "native memory", true, (play) => new Aes(play.key(16)));
  finds("an object that is never collected", "native memory", false, (play) =>
    kept.push(new Aes(play.key(16))),
  );
  report();
}
