"""Packs or unpacks headers with struct, once for each request: see child.hpp."""

import struct
import sys
import time

direction, path = sys.argv[1:]
header = struct.Struct(">BBHHHBBHII")
with open(path, "rb") as file:
    data = file.read()
offsets = range(0, len(data), header.size)
rows = list(header.iter_unpack(data))
pack, unpack_from = header.pack, header.unpack_from


def seconds() -> float:
    start = time.perf_counter()
    if direction == "pack":
        for row in rows:
            pack(*row)
    else:
        for offset in offsets:
            unpack_from(data, offset)
    return time.perf_counter() - start


for request in sys.stdin:
    if request == "time\n":
        print(seconds(), flush=True)
    else:
        results = [pack(*row) for row in rows] if direction == "pack" else [unpack_from(data, at) for at in offsets]
        print(*(number for result in results for number in result), flush=True)
