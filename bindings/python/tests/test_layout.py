"""Layouts as named tuples. The library's own tests cover what each field means."""

import gc
import pickle
import unittest
import weakref
from typing import NamedTuple

from support import disguises, main

from weft import Layout

UDP = "source:u16 target:u16 length:u16 checksum:u16 payload:bytes[length-8]"
DATAGRAM = b"\x00\x35\xc0\x01\x00\x0b\x12\x34abc"


class Datagram(NamedTuple):
    source: int
    target: int
    length: int
    checksum: int
    payload: bytes


class Messages(unittest.TestCase):
    def test_both_ways(self):
        udp = Layout(UDP)
        message = udp.unpack(DATAGRAM)
        self.assertEqual(message._asdict(), {"source": 53, "target": 49153, "length": 11, "checksum": 0x1234, "payload": b"abc"})
        self.assertIs(type(message), udp.type)
        self.assertEqual(hash(message), hash(tuple(message)))
        self.assertEqual(udp.pack(*message), DATAGRAM)
        self.assertEqual((udp.spec, udp.size, Layout("u4 u12").size, repr(Layout("u8"))), (UDP, None, 2, "weft.Layout('u8')"))

    def test_a_length_is_worked_out(self):
        udp = Layout(UDP)
        self.assertEqual(udp.pack(53, 49153, None, 0x1234, b"abc"), DATAGRAM)
        self.assertEqual(udp.pack(53, payload=b"abc", checksum=0x1234, target=49153), DATAGRAM)
        self.assertEqual(udp.unpack(udp.pack(1, 2, None, 3, bytes(5000))).length, 5008)

    def test_every_kind_of_value(self):
        layout = Layout("'ok' a:i8 b:u64 _:u8 c:f32 {shift_jis} d:text[u8] e:uleb[u8] f:f16[2] g:zigzag")
        data = b"ok\xff" + b"\xff" * 8 + b"\0\x3f\xc0\0\0\x02\x93\xfa\x02\x01\xac\x02\x3c\0\xc0\0\x03"
        self.assertEqual(layout.unpack(data), (-1, 2**64 - 1, 1.5, "日", (1, 300), (1.0, -2.0), -2))
        self.assertEqual(layout.pack(-1, 2**64 - 1, 1.5, "日", iter([1, 300]), [1, -2.0], -2), data)

    def test_many_fields_and_none(self):
        self.assertEqual(Layout("u8 " * 100).pack(*range(100)), bytes(range(100)))
        self.assertEqual((Layout("").pack(), Layout("0x01").unpack(b"\1")), (b"", ()))

    def test_names_that_python_refuses(self):
        layout = Layout("class:u8 u8 _x:u8 count:u8 self:u8")
        self.assertEqual(layout.type._fields, ("class_", "_1", "_2", "count", "self"))
        self.assertEqual(layout.pack(self=5, class_=1, _1=2, _2=3, count=4), b"\1\2\3\4\5")

    def test_a_type_of_ones_own(self):
        message = Layout(UDP, Datagram).unpack(DATAGRAM)
        self.assertIs(type(pickle.loads(pickle.dumps(message))), Datagram)
        self.assertRaisesRegex(ValueError, "has the fields", Layout, UDP.replace("source", "sender"), Datagram)
        self.assertRaises(ValueError, Layout, "u8", Datagram)
        self.assertRaises(TypeError, Layout, UDP, dict)

    def test_a_type_may_hold_its_layout(self):
        own = type("Own", (Datagram,), {})
        own.layout = Layout(UDP, own)
        alive = weakref.ref(own)
        del own
        gc.collect()
        self.assertIsNone(alive())

    def test_messages_in_a_row(self):
        layout, data = Layout("name:text[until 0x00]"), b"a\0bc\0"
        self.assertEqual([layout.unpack_at(data), layout.unpack_at(data, 2), layout.unpack_at(data, offset=-2)], [(("a",), 2), (("bc",), 5), (("c",), 5)])
        for offset in 5, 6, -6:
            self.assertRaises(ValueError, layout.unpack_at, data, offset)

    def test_any_buffer_is_bytes(self):
        udp = Layout(UDP)
        for data, payload in zip(disguises(DATAGRAM), disguises(b"abc")):
            self.assertEqual(udp.pack(*udp.unpack(data)[:4], payload), DATAGRAM)


class Errors(unittest.TestCase):
    def test_a_bad_spec(self):
        self.assertRaisesRegex(ValueError, "u99", Layout, "a:u99")
        self.assertRaises(TypeError, Layout, b"a:u8")

    def test_all_bad_data_is_a_value_error(self):
        cases = [(UDP, DATAGRAM[:-1]), (UDP, DATAGRAM + b"!"), ("'a'", b"b"), ("text[1]", b"\xff"), ("uleb", b"\xff" * 11), ("bytes[u64]", b"\x7f" * 8)]
        for spec, data in cases:
            self.assertRaises(ValueError, Layout(spec).unpack, data)
        self.assertRaises(TypeError, Layout("u8").unpack, "a")

    def test_a_bad_value_names_its_field(self):
        layout = Layout("small:u4 count:u4 data:bytes[count] name:text[u8] list:u8[2]")
        good = {"small": 1, "data": b"a", "name": "b", "list": [1, 2]}
        cases = [("small", 16, OverflowError), ("small", 2**64, OverflowError), ("small", 1.0, TypeError), ("small", None, TypeError)]
        cases += [("count", 2, ValueError), ("data", "a", TypeError), ("name", b"b", TypeError), ("name", "\ud800", UnicodeError)]
        cases += [("list", 1, TypeError), ("list", [1, "2"], TypeError), ("list", [1], ValueError), ("other", 1, TypeError)]
        for name, value, error in cases:
            with self.subTest(name=name, value=value):
                with self.assertRaises(error) as raised:
                    layout.pack(**good | {name: value})
                self.assertIn(name, repr([str(raised.exception), getattr(raised.exception, "__notes__", "")]))
        self.assertRaisesRegex(TypeError, "multiple", layout.pack, 1, **good)
        self.assertRaisesRegex(TypeError, "takes 5", layout.pack, *range(6))


if __name__ == "__main__":
    main()
