// The SDK's `Resource`, over the files in the image.
function nameAt(index) @ "mote_resource_name_at";

export default class Resource @ "mote_resource_destructor" {
  constructor(name) @ "mote_resource_construct";
  static exists(name) @ "mote_resource_exists";
  // eslint-disable-next-line getter-return -- its body is in C
  get byteLength() @ "mote_resource_byte_length";

  slice(begin, end) {
    return new Uint8Array(this).slice(begin, end).buffer;
  }

  static *[Symbol.iterator]() {
    for (let index = 0, name; (name = nameAt(index)) !== undefined; index++) yield name;
  }
}
