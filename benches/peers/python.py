"""python.py PACKAGE PEERS: answers python.cpp's requests about the rows of python_rows.py, one a line."""

import gc
import hashlib
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

package, peers = sys.argv[1:]
sys.path[:0] = package, f"{peers}/construct"
from python_rows import all_rows

rows = list(all_rows(Path(peers, "texts")))


@cache
def work(index: int, side: str) -> Callable[[], list[Any]]:
    """The expression is compiled into the loop, so that no call of ours is timed with it."""
    expression, names = getattr(rows[index], side)
    loop: Callable[[], list[Any]] = eval(f"lambda: [{expression} for x in inputs]", {**names, "inputs": rows[index].inputs})
    return loop


def answer(request: str, number: str = "0", side: str = "") -> object:
    row = rows[int(number)]
    if request == "count":
        return len(rows)
    if request == "describe":
        return f"Python {row.family}\t{row.against}\t{row.target}\t{row.member}\t{len(row.inputs)}"
    loop = work(int(number), side)
    if request == "check":
        return hashlib.sha256(repr([*map(row.comparable, loop())]).encode()).hexdigest()
    start = time.perf_counter()
    loop()
    return time.perf_counter() - start


gc.disable()
for line in sys.stdin:
    print(answer(*line.split()), flush=True)
