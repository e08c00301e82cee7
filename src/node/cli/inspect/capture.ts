import { Failure, messageOf } from "../../failure.js";
import { parseHex } from "../hex-text.js";
import { decodeText } from "../text.js";

/** The first bytes of pcap, in either byte order and precision, and of pcapng. */
const CAPTURE_FILES = ["a1b2c3d4", "d4c3b2a1", "a1b23c4d", "4d3cb2a1", "0a0d0d0a"];

/** One frame, from a file of its bytes or of hex text. A real frame is all but never printable throughout. */
export function parseCapture(file: Uint8Array): Uint8Array {
  if (CAPTURE_FILES.includes(Buffer.from(file.subarray(0, 4)).toString("hex")))
    throw new Failure("the input is a capture file: export one frame from it, as bytes or hex");
  try {
    return parseHex(decodeText(file));
  } catch (error) {
    const isText = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|[\t\n\r -~]*$)/.test(
      Buffer.from(file).toString("latin1"),
    );
    if (isText) throw new Failure(`the input is text, but not hex: ${messageOf(error)}`);
    return file;
  }
}
