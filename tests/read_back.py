"""Every character of every codec against glibc's iconv and Python, and every label that they have.

What neither reads as weft does must be in the table "What others read differently" of docs/codecs.md.
"""

import codecs
import ctypes
import encodings.aliases
import functools
import re
import unittest
from ctypes import byref, c_char_p, c_size_t, c_void_p

from support import BUILD, ROOT, main, run

weft, libc = ctypes.CDLL(str(BUILD / "lib/libweft.so")), ctypes.CDLL(None)
weft.weft_codec_name.restype, libc.iconv_open.restype, libc.iconv.restype = c_char_p, c_void_p, ctypes.c_ssize_t
ROOM = ctypes.create_string_buffer(8 << 20)
SKIP = 64

NAMES = []
while name := weft.weft_codec_name(c_size_t(len(NAMES))):
    NAMES.append(name.decode())
# The others' codecs that one of ours stands for, where that is not just the one of its name.
THEIRS = {
    "shift_jis": ["cp932", "shift_jis"], "big5": ["big5", "cp950"], "euc-kr": ["cp949"], "windows-874": ["cp874"],
    "x-mac-cyrillic": ["mac-cyrillic"], "x-user-defined": ["ascii"],
}
FIRST_PLANE = [chr(code) for code in range(0x10000) if code != 0x0A and not 0xD800 <= code < 0xE000]
OTHER_PLANES = "".join(map(chr, range(0x10000, 0x110000)))


class Slice(ctypes.Structure):
    _fields_ = [("ptr", c_char_p), ("len", c_size_t)]


def by_weft(function, data, codec, flags=0):
    size = c_size_t()
    status = function(Slice(data, len(data)), codec.encode(), flags, ROOM, c_size_t(len(ROOM)), byref(size))
    return None if status else ctypes.string_at(ROOM, size.value)


def encode(text, codec):
    return by_weft(weft.weft_slice_encode, text.encode(), codec, SKIP)


def decode(data, codec, flags=0):
    text = by_weft(weft.weft_slice_decode, data, codec, flags)
    return None if text is None else text.decode()


def lookup(label):
    name = c_char_p()
    return None if weft.weft_codec_lookup(label.encode(), byref(name)) else name.value.decode()


def by_python(data, codec):
    try:
        return data.decode(codec)
    except (UnicodeError, LookupError):
        return None


@functools.cache
def glibc_decoder(codec):
    return c_void_p(libc.iconv_open(b"utf-8", codec.encode()))


def by_glibc(data, codec):
    descriptor = glibc_decoder(codec)
    if descriptor.value == c_void_p(-1).value:
        return None
    out, left = c_void_p(ctypes.addressof(ROOM)), c_size_t(len(ROOM))
    result = libc.iconv(descriptor, byref(c_char_p(data)), byref(c_size_t(len(data))), byref(out), byref(left))
    libc.iconv(descriptor, None, None, byref(out), byref(left))
    return None if result < 0 else ctypes.string_at(ROOM, len(ROOM) - left.value).decode("utf-8", "replace")


def others_read(data, codec, text):
    return any(read(data, name) == text for read in (by_python, by_glibc) for name in THEIRS.get(codec, [codec]))


def written_otherwise(codec):
    """The characters whose codes neither reads back."""
    if codec.startswith("utf"):
        text = "".join(FIRST_PLANE) + OTHER_PLANES
        data = encode(text, codec)
        return [] if decode(data, codec) == text and others_read(data, codec, text) else ["all"]
    data = encode(OTHER_PLANES, codec)
    beyond = decode(data, codec)
    characters = FIRST_PLANE + ([] if others_read(data, codec, beyond) else list(beyond))
    codes = encode("\n".join(characters), codec).split(encode("\n", codec))
    return [one for one, code in zip(characters, codes, strict=True) if code and not others_read(code, codec, one)]


def read_otherwise(codec):
    """The codes of one or two bytes, and EUC-JP's of three, that neither reads as weft does."""
    codes = [bytes([byte]) for byte in range(256)]
    if codec == "iso-2022-jp":
        codes += [b"\x1b$B%c%c" % (row, cell) for row in range(0x21, 0x7F) for cell in range(0x21, 0x7F)]
    elif len(encode("中", codec)) == 2:
        leads = [lead for lead in codes if decode(lead, codec) is None]
        leads += [b"\x8f%c" % row for row in range(0xA1, 0xFF) if codec == "euc-jp"]
        codes += [b"%s%c" % (lead, trail) for lead in leads for trail in range(256)]
    texts = {code: text for code in codes if (text := decode(code, codec)) is not None}
    assert all(texts.values()), f"{codec} drops a code"
    return [code for code, text in texts.items() if not others_read(code, codec, text)]


def documented():
    section = (ROOT / "docs/codecs.md").read_text("utf-8").split("## What others read differently")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (`.*?) \| ([\d,]+) \| ([\d,]+) \|", section, re.M)
    return {name: tuple(int(count.replace(",", "")) for count in counts) for names, *counts in rows for name in re.findall("`(.*?)`", names)}


class ReadBack(unittest.TestCase):
    def test_every_character_of_every_codec(self):
        remaining = documented()
        for codec in NAMES:
            with self.subTest(codec):
                written, read = written_otherwise(codec), [] if codec.startswith("utf") else read_otherwise(codec)
                self.assertEqual((len(written), len(read)), remaining.get(codec, (0, 0)), f"{written[:20]} {read[:20]}")

    def test_pythons_labels(self):
        ours = {codecs.lookup(name).name for codec in NAMES for name in THEIRS.get(codec, [codec]) if by_python(b"\0" * 4, name)}
        ours |= {"gb2312", "euc_kr", "tis-620"}
        aliases = encodings.aliases.aliases.items()
        labels = [label for pair in aliases for label in pair if by_python(b"\0" * 4, pair[1]) and codecs.lookup(pair[1]).name in ours]
        self.assertGreater(len(labels), 400)
        for label in labels:
            self.assertEqual(lookup(label) or label, lookup(codecs.lookup(encodings.aliases.aliases.get(label, label)).name))

    def test_glibcs_labels(self):
        """Two of its names are for one codec if they read the same."""
        probes = [bytes([byte]) for byte in range(256)] + [b"%c%c" % (lead, trail) for lead in range(0x81, 0xFF, 3) for trail in (0x40, 0xA1, 0xC1)]
        probes += [b"a\0\0\0", b"\0\0\0a", b"+AOk-", b"\x1b$BF|", b"\x1b$A!!", b"\x1b(I1", b"\x1b$(O!!", b"\x1b$)C\x0e!!", b"\x81\x30\x81\x30", b"\xff\xfea\0"]
        by_reading = {}
        for label in run("iconv", "-l").split():
            by_reading.setdefault(tuple(by_glibc(probe, label) for probe in probes), []).append(label)
        known = [labels for labels in by_reading.values() if any(map(lookup, labels))]
        self.assertGreater(len(known), 60)
        self.assertEqual({label.strip("/") for labels in known for label in labels if not lookup(label)}, set())


if __name__ == "__main__":
    main()
