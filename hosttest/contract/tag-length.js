import { is, test, throws } from "./harness.js";

/** For a class whose tag may have any length up to 16 bytes. A subject is `{name, make(options)}`. */
export function tagLengthContract({ name, make }) {
  test(`${name} checks its tag's length when it is made`, () => {
    for (const tagLength of [0, 17, 4.5, -4, NaN]) throws(RangeError, () => make({ tagLength }), "tagLength");
    throws(TypeError, () => make({ tagLength: "8" }), "tagLength");
    throws(TypeError, () => make(8), "options");
    throws(RangeError, () => make({ tagLength: 3 }), "allowShortTag");
    is(make({ tagLength: 1, allowShortTag: true }).tagLength, 1);
    throws(TypeError, () => (make().tagLength = 4));
  });
}
