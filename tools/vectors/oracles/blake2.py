"""Python's BLAKE2, which has every parameter. Reads a JSON list of cases, with bytes in hex, and prints their digests."""
import hashlib
import json
import sys

TREE = {
    "fanout": "fanout",
    "maxDepth": "depth",
    "leafLength": "leaf_size",
    "nodeOffset": "node_offset",
    "nodeDepth": "node_depth",
    "innerLength": "inner_size",
    "lastNode": "last_node",
}

for case in json.load(sys.stdin):
    message, key, salt, person = (
        bytes.fromhex(case.get(name, "")) for name in ("message", "key", "salt", "personalization")
    )
    tree = {TREE[name]: value for name, value in case.get("tree", {}).items()}
    blake2 = getattr(hashlib, sys.argv[1])
    print(blake2(message, digest_size=case["digestLength"], key=key, salt=salt, person=person, **tree).hexdigest())
