"""Usage: objects_to_draw.py SCENE.glb CELLS.jsonl X Y Z

Prints the objects that may be seen from an eye, using only what `sightline export` and `sightline cells` wrote.
"""

import json
import math
import struct
import sys
from typing import Any

Cell = dict[str, Any]


def object_names(glb_path: str) -> list[str]:
    """The nodes' names, which are in id order. A .glb file starts with 20 bytes of headers and then its JSON."""
    with open(glb_path, "rb") as glb:
        (json_size,) = struct.unpack("<12xI4x", glb.read(20))
        return [node["name"] for node in json.loads(glb.read(json_size)).get("nodes", [])]


def holds(cell: Cell, eye: list[float]) -> bool:
    x, y, z = (at - center for at, center in zip(eye, cell["center"]))
    cos, sin = math.cos(cell["yaw"]), math.sin(cell["yaw"])
    local = (x * cos - z * sin, y, x * sin + z * cos)
    return all(abs(offset) <= half for offset, half in zip(local, cell["half_size"]))


def objects_to_draw(names: list[str], cells: list[Cell], eye: list[float]) -> list[str]:
    around = [cell for cell in cells if holds(cell, eye)]
    if not around:
        return names  # nothing is known here, so anything may be visible
    smallest = min(around, key=lambda cell: math.prod(cell["half_size"]))
    return [names[number] for number in smallest["visible"]]


def main() -> None:
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    with open(sys.argv[2], encoding="utf-8") as lines:
        cells = [json.loads(line) for line in lines]
    for name in objects_to_draw(object_names(sys.argv[1]), cells, [float(word) for word in sys.argv[3:]]):
        print(name)


if __name__ == "__main__":
    main()
