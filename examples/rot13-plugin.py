#!/usr/bin/env python3
"""A doc-hub plugin: lines of text in ROT13, with `# ` before a heading."""

import codecs
import json
import sys


def read(text):
    for line in filter(str.strip, codecs.decode(text, "rot13").splitlines()):
        if line.startswith("# "):
            yield {"type": "heading", "level": 1, "children": [line[2:]]}
        else:
            yield {"type": "paragraph", "children": [line.strip()]}


def words(node):
    if isinstance(node, str):
        return node
    if node["type"] == "soft-break":
        return " "
    return node.get("text", "") + "".join(map(words, node.get("children", [])))


def write(blocks):
    for block in blocks:
        if block["type"] == "heading":
            yield "# " + words(block)
        elif block["type"] in ("paragraph", "plain"):
            yield words(block).replace("# ", "#\u00a0", 1)
        else:
            yield from write(block.get("children", []))


request = json.loads(sys.stdin.buffer.readline())
payload = sys.stdin.buffer.read()
if sys.argv[1] == "describe":
    reply = {"doc-json": 1, "name": "rot13", "description": "Lines in ROT13", "extensions": ["rot13"],
             "reads": True, "writes": True, "holds": ["headings"], "heading-levels": 1}
    output = ""
elif sys.argv[1] == "read":
    reply = {}
    output = json.dumps({"doc-json": 1, "blocks": list(read(payload.decode()))})
else:
    reply = {}
    output = "".join(codecs.encode(line, "rot13") + "\n" for line in write(json.loads(payload)["blocks"]))
sys.stdout.buffer.write(f"{json.dumps(reply)}\n{output}".encode())
