"""Repeats every call, failing ones too, and watches Python's heap, malloc's, and the counts of references."""

import contextlib
import ctypes
import gc
import itertools
import sys
import unittest

from support import disguises, main

import weft
import weft.re
import weft.struct

ROUNDS = 200
LIBC = ctypes.CDLL(None)


class Heap(ctypes.Structure):
    """glibc's struct mallinfo2."""

    _fields_ = [("counts", ctypes.c_size_t * 10)]


def malloc_bytes():
    LIBC.mallinfo2.restype = Heap
    _, _, _, _, mapped, _, _, in_use, _, _ = LIBC.mallinfo2().counts
    return mapped + in_use


DATA, TEXT, ODD, BIG = b"\x02abc1", "clé=12 b=3 " * 30, "\ud800a=1", 2**70
BUFFERS, COUNTS = disguises(DATA), itertools.count()
LAYOUT = weft.Layout("n:u8 data:bytes[n] name:text[1] list:u8[1]")
RECORD = weft.struct.Struct("?2sH")
PAIR, BYTE = weft.re.compile(r"(?P<key>\w+)=(\d)(x)?|\b"), weft.re.compile(rb"(\d)")
WIDE = weft.re.compile("(.)" * 70)
WATCHED = [None, True, False, DATA, TEXT, ODD, BIG, LAYOUT, LAYOUT.type, RECORD, PAIR, BYTE, *BUFFERS]
WATCHED += [weft.Layout, weft.Buffer, weft.Pointer, weft.struct.Struct, weft.re.Pattern, weft.re.Match, weft.re.error]


def use_a_buffer(data):
    buffer = weft.Buffer(data)
    pointer = buffer.pointer()
    buffer.append(data)
    pointer.unpack(LAYOUT), pointer.peek(99), pointer.read(1), pointer.copy().find(data), pointer.skip(1), pointer.remaining
    buffer.trim(pointer), buffer.freeze(), bytes(buffer), buffer.frozen, pointer.position


def use_a_match(match):
    match.group(0, 1), match.groups(BIG), match.groupdict(), match.span(), match.lastindex, match.lastgroup, repr(match)
    match.expand(match.string[:0] if isinstance(match.string, str) else DATA)


def use_a_new_pattern():
    weft.re.purge()
    pattern = weft.re.compile(r"(?P<a>\w)*?")
    pattern.fullmatch("é"), pattern.sub(r"\1", "é"), pattern.sub(r"-\1", "a"), pattern.groupindex, repr(pattern), pattern.__reduce__()


GOOD = [
    lambda: (weft.struct.Struct("2H").__init__("i"), repr(RECORD), weft.struct.calcsize(type("Format", (str,), {})("i"))),
    lambda: weft.struct.calcsize(f"{next(COUNTS) % 900 + 100}x"),
    lambda: weft.struct.unpack("e?3p", weft.struct.pack("e?3p", 1, BIG, DATA)),
    lambda: weft.struct.unpack("40Qd", weft.struct.pack("40Qd", *[2**63] * 40, BIG)),
    lambda: [(RECORD.pack(BIG, data, 1), RECORD.pack_into(bytearray(9), 1, None, data, 1)) for data in BUFFERS],
    lambda: [(weft.struct.unpack_from("?2s", data), list(weft.struct.iter_unpack("c", data)), weft.struct.iter_unpack("c", data)) for data in BUFFERS],
    lambda: repr(weft.Layout(LAYOUT.spec, LAYOUT.type)),
    lambda: [(LAYOUT.unpack(data), LAYOUT.unpack_at(data), LAYOUT.pack(None, data, name="a", list=[1])) for data in BUFFERS],
    lambda: [use_a_buffer(data) for data in BUFFERS],
    use_a_new_pattern,
    lambda: [use_a_match(match) for match in (PAIR.search(TEXT, 200), PAIR.search(ODD), WIDE.match(TEXT), *map(BYTE.search, BUFFERS))],
    lambda: [(PAIR.findall(text), PAIR.split(text), list(PAIR.finditer(text)), next(PAIR.finditer(text))) for text in (TEXT, ODD)],
    lambda: [PAIR.subn(template, text) for text in (TEXT, ODD, "") for template in (ODD, r"\1-" * 9, lambda match: match[1])],
    lambda: [(BYTE.sub(data, data), BYTE.findall(data), list(BYTE.finditer(data))) for data in BUFFERS],
]
BAD = [
    lambda: weft.struct.Struct("2Hz"),
    lambda: RECORD.pack(1, BUFFERS[0], BIG),
    lambda: RECORD.pack_into(BUFFERS[0], 4, 1, DATA, 1),
    lambda: weft.struct.pack("5s" * 10 + "40f", *BUFFERS * 2, *[TEXT] * 40),
    lambda: RECORD.unpack(BUFFERS[-1]),
    lambda: RECORD.unpack_from(BUFFERS[0], 3),
    lambda: RECORD.iter_unpack(BUFFERS[0]),
    lambda: weft.Layout("u99"),
    lambda: weft.Layout("u8", LAYOUT.type),
    lambda: LAYOUT.pack(None, BUFFERS[0], "a", [BIG]),
    lambda: LAYOUT.pack(9, BUFFERS[0], "a", [1]),
    lambda: LAYOUT.pack(data=BUFFERS[0], other=DATA),
    lambda: LAYOUT.unpack(bytearray(DATA * 2)),
    lambda: LAYOUT.unpack_at(BUFFERS[0], 2),
    lambda: weft.Buffer(b"\0\xff\0").pointer().unpack(LAYOUT),
    lambda: weft.re.compile("a{70000}"),
    lambda: PAIR.finditer(DATA),
    lambda: PAIR.search(TEXT).group(1, BIG),
    lambda: PAIR.sub(r"\9", TEXT),
    lambda: PAIR.sub(r"\1-" * 9, DATA),
    lambda: PAIR.sub(lambda match: BIG, TEXT * 3),
    lambda: BYTE.sub(lambda match: match[5], BUFFERS[0]),
]


def leaks(call):
    """What moved one way with the rounds. Caches fill and are emptied, so cannot do that in every one of many tries."""

    def measure():
        gc.collect()
        return [sys.getallocatedblocks(), malloc_bytes() // 16, *map(sys.getrefcount, WATCHED)]

    suspects = set(itertools.product(range(2 + len(WATCHED)), (1, -1)))
    for _ in range(30):
        before = measure()
        for _ in range(ROUNDS):
            call()
        after = measure()
        suspects = {(index, sign) for index, sign in suspects if sign * (after[index] - before[index]) >= ROUNDS // 2}
        if not suspects:
            break
    return [["Python's heap", "malloc's heap", *WATCHED][index] for index, _ in sorted(suspects)]


@unittest.skipUnless(hasattr(LIBC, "mallinfo2"), "it needs glibc's mallinfo2")
class Leaks(unittest.TestCase):
    def test_calls_that_succeed(self):
        for call in GOOD:
            self.assertEqual(leaks(call), [], call.__code__)

    def test_calls_that_fail(self):
        def attempt(call):
            with contextlib.suppress(weft.struct.error, weft.re.error, ValueError, TypeError, OverflowError, IndexError):
                call()
                self.fail(f"{call.__code__} succeeded")

        for call in BAD:
            self.assertEqual(leaks(lambda: attempt(call)), [], call.__code__)

    def test_each_kind_of_leak_is_noticed(self):
        kept = []
        self.assertIn("Python's heap", leaks(lambda: kept.append(object())))
        self.assertIn("malloc's heap", leaks(lambda: LIBC.malloc(1)))
        self.assertIn(BIG, leaks(lambda: kept.append(BIG)))


if __name__ == "__main__":
    gc.freeze()
    main()
