"""weft.struct against struct on seeded cases, and where it goes further."""

import gc
import mmap
import random
import struct
import unittest
import weakref
from fractions import Fraction

from support import disguises, main, outcome

import weft.struct

ODDITIES = [None, "a", 1.5, -1, 2**64, -(2**63) - 1, b"", b"ab", bytearray(b"c"), True, [], Fraction(1, 3), 1e39, 70000.0]


def random_case(rng):
    """A format, and values that mostly suit it."""
    mark = rng.choice(["", "@", "=", "<", ">", "!"])
    text, values = mark, []
    for letter in rng.choices("xcbB?hHiIlLqQefdsp" + "nNP" * (mark in "@"), k=rng.randrange(6)):
        # Before Python 3.12, struct cannot unpack "0p".
        count = rng.choice([1, 1, 1, 2, 3, 40, 0 if letter != "p" else 300])
        text += rng.choice(["", "", " "]) + (str(count) if count != 1 else "") + letter
        size = struct.calcsize(mark + letter)
        if letter in "sp":
            values.append(rng.randbytes(rng.randrange(count + 3)))
        elif letter != "x":
            values += [struct.unpack(mark + letter, rng.randbytes(size))[0] for _ in range(count)]
    values = [0.5 if value != value else value for value in values]
    if values and rng.random() < 0.3:
        values[rng.randrange(len(values))] = rng.choice(ODDITIES)
    return text, values


class LikeStruct(unittest.TestCase):
    def test_random_formats(self):
        rng = random.Random(1)
        for _ in range(4000):
            text, values = random_case(rng)
            size, offset = struct.calcsize(text), rng.randrange(-8, 8)
            data = rng.randbytes(size + 4)

            def results(module):
                target = bytearray(data)
                packed_into = outcome(module.pack_into, text, target, offset, *values) or target
                unpacked = module.unpack(text, data[:size]), outcome(module.Struct(text).unpack_from, data, offset=offset)
                return module.calcsize(text), outcome(module.pack, text, *values), packed_into, repr(unpacked)

            ours, theirs = results(weft.struct), results(struct)
            # struct takes a bytearray for "s", but not for "c".
            if ours != theirs and not ("c" in text and any(isinstance(value, bytearray) for value in values)):
                self.assertEqual(ours, theirs, (text, values))

    def test_bad_formats(self):
        for text in "z", "3", "<n", "i<", "3 i", "é", b"\xff", "9" * 30 + "i", None, bytearray(b"i"), f"{2**62}s{2**62}s":
            self.assertIs(outcome(weft.struct.Struct, text), outcome(struct.Struct, text), text)


class Beyond(unittest.TestCase):
    def test_any_buffer_is_bytes(self):
        record = weft.struct.Struct(">H2s")
        for data in disguises(b"\1\2ab"):
            self.assertEqual((record.unpack(data), record.unpack_from(data), *record.iter_unpack(data)), ((258, b"ab"),) * 3)
        self.assertEqual(weft.struct.pack("2s" * 10, *disguises(b"ab") * 2), b"ab" * 10)

    def test_a_failed_pack_changes_nothing(self):
        target = bytearray(b"abcd")
        self.assertRaises(struct.error, weft.struct.pack_into, "BBH", target, 0, 1, 2, -1)
        self.assertEqual(target, b"abcd")

    def test_a_value_may_be_the_target(self):
        target = bytearray(b"abcd")
        weft.struct.pack_into("B3s", target, 0, 33, target)
        self.assertEqual(target, b"!abc")

    def test_a_huge_format_costs_nothing_until_it_is_used(self):
        self.assertEqual(weft.struct.Struct("<2000000000B").size, 2000000000)
        self.assertRaises(struct.error, weft.struct.unpack, "<2000000000B", b"")

    def test_a_record_may_be_past_the_limit_on_results(self):
        # The bad value is reached only past the limit's check, and saves writing a gigabyte.
        with mmap.mmap(-1, 2**30 + 1) as target:
            self.assertRaisesRegex(struct.error, "0 <= number <= 255", weft.struct.pack_into, f"{2**30}xB", target, 0, 256)

    def test_a_value_may_change_the_format_in_use(self):
        record = weft.struct.Struct(">HH")

        class Meddler:
            def __index__(self):
                record.__init__("100q")
                return min(weft.struct.calcsize(f"{count}x") for count in range(1, 2000))

        self.assertEqual(record.pack(Meddler(), 2), b"\0\1\0\2")
        self.assertEqual(weft.struct.pack(">HH", Meddler(), 2), b"\0\1\0\2")

    def test_a_struct_without_init(self):
        self.assertRaises(RuntimeError, weft.struct.Struct.__new__(weft.struct.Struct).pack)

    def test_an_iterator_holds_the_buffer_until_it_ends(self):
        data = bytearray(2)
        records = weft.struct.iter_unpack("B", data)
        self.assertRaises(BufferError, data.clear)
        self.assertEqual(list(records), [(0,), (0,)])
        data.clear()

    def test_cycles_are_collected(self):
        data = type("Data", (bytearray,), {})(2)
        data.record = type("Record", (weft.struct.Struct,), {})("B")
        data.record.records = data.record.iter_unpack(data)
        alive = weakref.ref(data.record)
        del data
        gc.collect()
        self.assertIsNone(alive())


if __name__ == "__main__":
    main()
