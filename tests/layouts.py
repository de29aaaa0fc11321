"""Seeded random specs and values, good and bad: Python's dialect against `struct`, and the wire
dialect against `construct`."""

import ctypes
import io
import math
import random
import struct
import sys
import unittest

from support import BUILD, ROOT, attempt, main

LIBRARY = ctypes.CDLL(str(BUILD / "lib/libweft.so"))
PYTHON, WIRE = 3, 4
NIL, INT, UINT, FLOAT, TEXT, BYTES, LIST = range(7)


class Slice(ctypes.Structure):
    _fields_ = [("ptr", ctypes.c_void_p), ("len", ctypes.c_size_t)]


class Data(ctypes.Union):
    _fields_ = [("i", ctypes.c_int64), ("u", ctypes.c_uint64), ("f", ctypes.c_double), ("s", Slice)]


class Value(ctypes.Structure):
    _fields_ = [("kind", ctypes.c_uint32), ("data", Data)]


LIBRARY.weft_values_data.restype = ctypes.c_void_p
LIBRARY.weft_values_len.restype = ctypes.c_size_t


class Refused(Exception):
    pass


def must(status):
    if status:
        raise Refused(status)


def lend(items, kept):
    """A slice of bytes or of values, which lives as long as `kept`."""
    is_list = isinstance(items, list)
    kept.append((Value * len(items))(*[to_value(item, kept) for item in items]) if is_list else ctypes.create_string_buffer(items))
    return Slice(ctypes.addressof(kept[-1]), len(items))


def to_value(item, kept):
    if item is None:
        return Value(NIL)
    if isinstance(item, int):
        return Value(INT, Data(i=item)) if item < 2**63 else Value(UINT, Data(u=item))
    if isinstance(item, float):
        return Value(FLOAT, Data(f=item))
    return Value({str: TEXT, bytes: BYTES, list: LIST}[type(item)], Data(s=lend(item.encode() if isinstance(item, str) else item, kept)))


def from_values(address, count):
    def convert(kind, data):
        if kind in (TEXT, BYTES):
            return (bytes.decode if kind == TEXT else bytes)(ctypes.string_at(data.s.ptr, data.s.len))
        return from_values(data.s.ptr, data.s.len) if kind == LIST else {INT: data.i, UINT: data.u, FLOAT: data.f}[kind]

    return [convert(value.kind, value.data) for value in (Value * count).from_address(address)]


class Layout:
    values = ctypes.c_void_p()
    must(LIBRARY.weft_values_new(ctypes.byref(values)))
    buffer = ctypes.create_string_buffer(1 << 16)

    def __init__(self, spec, dialect):
        self.handle, kept = ctypes.c_void_p(), []
        must(LIBRARY.weft_layout_new(lend(spec.encode(), kept), dialect, ctypes.byref(self.handle)))

    def __del__(self):
        LIBRARY.weft_layout_free(self.handle)

    def size(self):
        size = ctypes.c_size_t()
        must(LIBRARY.weft_layout_size(self.handle, ctypes.byref(size)))
        return size.value

    def pack(self, items):
        kept, size = [], ctypes.c_size_t()
        args, count, capacity = ctypes.c_void_p(lend(items, kept).ptr), ctypes.c_size_t(len(items)), ctypes.c_size_t(len(self.buffer))
        must(LIBRARY.weft_layout_pack_into(self.handle, args, count, self.buffer, capacity, ctypes.byref(size)))
        return self.buffer[: size.value]

    def unpack(self, data):
        kept, used = [], ctypes.c_size_t()
        must(LIBRARY.weft_layout_unpack(self.handle, lend(data, kept), self.values, ctypes.byref(used)))
        return from_values(LIBRARY.weft_values_data(self.values), LIBRARY.weft_values_len(self.values)), used.value


def comparable(item):
    if isinstance(item, (list, tuple)):
        return [comparable(each) for each in item]
    return ("float", struct.pack("d", item)) if isinstance(item, float) else item


def outcome(errors, call, *arguments):
    try:
        return comparable(call(*arguments))
    except errors:
        return "refused"


def some_integer(chance, bits, is_signed):
    """Most are in range, and many at or just past its ends."""
    least, greatest = (-(1 << bits - 1), (1 << bits - 1) - 1) if is_signed else (0, (1 << bits) - 1)
    inside = chance.randint(least, greatest) >> chance.choice([0, chance.randrange(bits)])
    return min(max(chance.choices([inside, least, greatest, least - 1, greatest + 1], [40, 4, 4, 1, 1])[0], -(2**63)), 2**64 - 1)


def some_float(chance):
    unusual = [0.0, -0.0, math.inf, -math.inf, math.nan, 65504.0, 65519.9, 65520.0, 2.0**-25, 3 * 2.0**-25, 1e-40, 3.4028235e38, 3.4028236e38]
    return chance.choice(unusual) if chance.random() < 0.15 else chance.uniform(-2, 2) * 2.0 ** chance.randint(-28, 13)


class Struct(unittest.TestCase):
    def value(self, chance, mark, letter):
        if chance.random() < 0.02 or letter == "?":
            return chance.choice([None, 0, 7, -1, 0.0, 2.0, b"", b"x", b"xy", [], [0]])
        if letter in "csp":
            return chance.randbytes(1 if letter == "c" else chance.choice([0, 1, 2, 5, 300]))
        if letter in "efd":
            return some_float(chance) if chance.random() < 0.9 else some_integer(chance, chance.choice([8, 17, 64]), True)
        return some_integer(chance, 8 * struct.calcsize(mark + letter), letter.islower())

    def test_random_formats(self):
        chance, agreed = random.Random(1), [0, 0, 0]
        for _ in range(6000):
            mark = chance.choice(["", "", "@", "=", "<", ">", "!"])
            counts = ["", "", "", "", "0", "1", "2", "03", "17", "270"]
            fields = [(chance.choice(counts), chance.choice("xcbB?hHiIlLqQefdsp" * 8 + "nNP" * 2 + "z< 4")) for _ in range(chance.randrange(6))]
            spec = mark + "".join(chance.choice(["", "", " ", "\t\v"]) + count + letter for count, letter in fields)
            size = outcome(struct.error, struct.calcsize, spec)
            self.assertEqual(outcome(Refused, lambda: Layout(spec, PYTHON).size()), size, spec)
            # Before Python 3.13, `0p` writes outside its field.
            if size == "refused" or ("0", "p") in fields or any(letter in "< 4" for _, letter in fields):
                agreed[0] += 1
                continue
            layout = Layout(spec, PYTHON)
            repeats = [(letter, 1 if letter in "sp" else int(count or 1)) for count, letter in fields if letter != "x"]
            items = [each for letter, count in repeats for each in ([self.value(chance, mark, letter) for _ in range(3)] * count)[:count]]
            items = items[: -1 if chance.random() < 0.02 else None] + [0] * (chance.random() < 0.02)
            packed = outcome((struct.error, OverflowError), struct.pack, spec, *items)
            self.assertEqual(outcome(Refused, layout.pack, items), packed, (spec, items))
            agreed[1 + (packed != "refused")] += 1
            data = chance.randbytes(max(0, size + chance.choice([0, 0, 0, 1, 30, -1])))
            expected = outcome(struct.error, lambda: (struct.unpack_from(spec, data), size))
            self.assertEqual(outcome(Refused, layout.unpack, data), expected, (spec, data))
        self.assertGreater(min(agreed), 400, agreed)

    def test_every_half_float(self):
        spec, data = "<16384e", struct.pack("<65536H", *range(65536))
        for start in range(0, len(data), 32768):
            halves = list(struct.unpack_from(spec, data, start))
            self.assertEqual(comparable(Layout(spec, PYTHON).unpack(data[start:])[0]), comparable(halves))
            ties = [(low + high) / 2 if abs(high) < 65505 else low for low, high in zip(halves, halves[1:] + [0.0])]
            for items in halves, ties:
                self.assertEqual(Layout(spec, PYTHON).pack(items), struct.pack(spec, *items))


class Construct(unittest.TestCase):
    """Each maker gives a piece of a spec, its construct, and a list of its values."""

    @classmethod
    def setUpClass(cls):
        folder = BUILD / "tools/construct"
        fetched = attempt(ROOT / "scripts/get-python-package", "construct", "2.10.70", folder)
        if fetched.returncode:
            raise unittest.SkipTest(f"pip cannot install construct: {fetched.stderr}")
        sys.path.insert(0, str(folder))
        global c
        import construct as c

    def number(self, chance, is_little):
        size, is_signed = chance.randint(1, 8), chance.random() < 0.5
        return chance.choice(
            3 * [(f"{'ui'[is_signed]}{8 * size}", c.BytesInteger(size, is_signed, is_little), lambda: some_integer(chance, 8 * size, is_signed))]
            + [(f"f{bits}", c.FormatField("><"[is_little], letter), lambda: some_float(chance)) for bits, letter in ((32, "f"), (64, "d"))]
            + [
                ("f16", c.FormatField("><"[is_little], "e"), lambda: some_float(chance)),
                ("uleb", c.VarInt, lambda: some_integer(chance, 64, False)),
                ("zigzag", c.ZigZag, lambda: min(some_integer(chance, 64, True), 2**63 - 1)),
            ]
        )

    def scalar(self, chance, is_little):
        spec, construct, value = self.number(chance, is_little)
        return spec, c.Sequence(construct), [value()]

    def bit_fields(self, chance, is_little):
        widths = [chance.randint(1, chance.choice([7, 20, 64])) for _ in range(chance.randint(1, 4))]
        fields = [(width, chance.random() < 0.5) for width in widths + [-sum(widths) % 8] if width]
        bits = c.Bitwise(c.Sequence(*[c.BitsInteger(*field) for field in fields[:: -1 if is_little else 1]]))
        if is_little:
            backwards = lambda items, _: list(items)[::-1]
            bits = c.ExprAdapter(c.ByteSwapped(bits), backwards, backwards)
        return " ".join(f"{'ui'[is_signed]}{width}" for width, is_signed in fields), bits, [some_integer(chance, *field) for field in fields]

    def prefix(self, chance, is_little):
        return chance.choice([("u8", c.Int8ub), ("u16", c.BytesInteger(2, swapped=is_little)), ("uleb", c.VarInt)])

    def array(self, chance, is_little):
        (item, construct, value), (prefix, length), count = self.number(chance, is_little), self.prefix(chance, is_little), chance.randrange(5)
        forms = [(count, c.Array(count, construct)), (prefix, c.PrefixedArray(length, construct))]
        written, construct = chance.choice(forms)
        return f"{item}[{written}]", c.Sequence(construct), [[value() for _ in range(count)]]

    def string(self, chance, is_little):
        prefix, length = self.prefix(chance, is_little)
        codec, name = chance.choice([("utf-8", "utf8"), ("utf-16le", "utf_16_le"), ("utf-32be", "utf_32_be")])
        text, data = "".join(chance.choices("aé日😀Ā", k=chance.randrange(5))), chance.randbytes(chance.choice([0, 3, 4, 200, 254, 255, 256]))
        nul = "00" * len("\0".encode(name))
        spec, construct, value = chance.choice(
            [
                (f"bytes[{prefix}]", c.Prefixed(length, c.GreedyBytes), data),
                ("bytes[u8-1]", c.Prefixed(c.Int8ub, c.GreedyBytes, includelength=True), data),
                ("bytes[4]", c.Bytes(4), data[: chance.choice([3, 4, 4, 4, 4, 5])]),
                (f"{{{codec}}} text[{prefix}]", c.PascalString(length, name), text),
                (f"{{{codec}}} text[until 0x{nul}]", c.CString(name), text),
            ]
        )
        return spec, c.Sequence(construct), [value]

    def filler(self, chance, is_little):
        nothing = lambda construct: c.ExprAdapter(construct, lambda *_: [], lambda *_: None)
        spec, construct = chance.choice([("0x89 'PN'", c.Const(b"\x89PN")), ("_:bytes[3]", c.Padding(3))])
        return spec, nothing(construct), []

    def test_random_specs(self):
        chance, agreed = random.Random(2), [0, 0, 0, 0]
        errors = (c.ConstructError, OverflowError, UnicodeError)
        makers = [self.scalar, self.scalar, self.bit_fields, self.array, self.string, self.filler]
        for _ in range(1500):
            orders = [chance.random() < 0.4 for _ in range(chance.randint(1, 5))]
            pieces = [chance.choice(makers)(chance, is_little) for is_little in orders]
            spec = " ".join("><"[is_little] + " " + piece[0] for is_little, piece in zip(orders, pieces))
            layout, oracle = Layout(spec, WIRE), c.Sequence(*[piece[1] for piece in pieces])
            items = [item for piece in pieces for item in piece[2]]
            packed = outcome(errors, oracle.build, [piece[2] for piece in pieces])
            self.assertEqual(outcome(Refused, layout.pack, items), packed, (spec, items))
            agreed[packed != "refused"] += 1
            if packed == "refused":
                continue

            def parse(data):
                stream = io.BytesIO(data)
                return [item for piece in oracle.parse_stream(stream) for item in piece], stream.tell()

            at = chance.randrange(len(packed) + 1)
            for data in packed + b"more", packed[:at], packed[:at] + chance.randbytes(1) + packed[at + 1 :]:
                expected, actual = outcome(errors, parse, data), outcome(Refused, layout.unpack, data)
                # construct's varints have no end to their range, and its half floats have one NaN.
                if expected != actual and data != packed + b"more" and expected != "refused" and is_beyond_construct(parse(data)[0], spec):
                    continue
                self.assertEqual(actual, expected, (spec, data))
                agreed[2 + (expected != "refused")] += 1
        self.assertGreater(min(agreed), 200, agreed)


def is_beyond_construct(item, spec):
    if isinstance(item, list):
        return any(is_beyond_construct(each, spec) for each in item)
    if isinstance(item, float):
        return math.isnan(item) and "f16" in spec
    return isinstance(item, int) and not -(2**63) <= item < (2**63 if "zigzag" in spec else 2**64)


if __name__ == "__main__":
    main()
