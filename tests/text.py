"""Case, normal forms and escapes, against Python's own.

Python's Unicode is older than weft's, so only the characters that it knows are compared. Its
`surrogateescape` treats a stray byte as weft does.
"""

import ctypes
import html
import random
import unicodedata
import unittest
import urllib.parse

from support import BUILD, main

LIBRARY = ctypes.CDLL(str(BUILD / "lib/libweft.so"))
KNOWN = [chr(code) for code in range(0x110000) if unicodedata.category(chr(code)) not in ("Cn", "Cs", "Co")]
FORMS = ["NFC", "NFD", "NFKC", "NFKD"]
STRAYS = ["\udcff", "\udcc3"]


class Slice(ctypes.Structure):
    _fields_ = [("ptr", ctypes.c_char_p), ("len", ctypes.c_size_t)]


def weft(name, text, *options):
    data = text.encode("utf-8", "surrogateescape")
    buffer, length = ctypes.create_string_buffer(12 * len(data)), ctypes.c_size_t()
    status = getattr(LIBRARY, f"weft_slice_{name}")(Slice(data, len(data)), *options, buffer, ctypes.c_size_t(len(buffer)), ctypes.byref(length))
    assert status == 0, (name, text, status)
    return buffer[: length.value].decode("utf-8", "surrogateescape")


def mixtures(pieces, count, longest):
    chance = random.Random(1)
    for _ in range(count):
        yield "".join(chance.choices(chance.sample(pieces, 5), k=chance.randrange(longest)))


class Text(unittest.TestCase):
    def assert_each_character(self, ours, theirs):
        """Where weft's answer holds a character that Python lacks, Unicode has added a partner."""
        for character, got in zip(KNOWN, ours, strict=True):
            if all(unicodedata.category(each) != "Cn" for each in got):
                self.assertEqual(got, theirs(character), ascii(character))

    def test_the_case_of_every_character(self):
        for name in "upper", "lower", "casefold":
            self.assert_each_character(["\0", *weft(name, "\0".join(KNOWN[1:])).split("\0")], getattr(str, name))
        titles = (weft("capitalize", each) if unicodedata.category(each) != "Lo" else each for each in KNOWN)
        self.assert_each_character(titles, str.title)

    def test_case_in_context(self):
        for text in mixtures([*"ΣΣΣΑσa.' \u0301\u00adʰ1ŉİıßﬁ𐐨日ⱥȺЖя", *STRAYS], 3000, 90):
            for name in "upper", "lower", "casefold":
                self.assertEqual(weft(name, text), getattr(text, name)(), ascii(text))

    def test_the_normal_forms_of_every_character(self):
        # The second has a letter with so many marks that weft takes its other way through all of it.
        changing = [each for each in KNOWN if unicodedata.normalize("NFKD", each) != each or unicodedata.combining(each)]
        for text in "".join(KNOWN), "a" + "\u0301" * 30 + unicodedata.normalize("NFD", "".join(changing)) + " ".join(changing):
            for number, form in enumerate(FORMS):
                self.assertTrue(weft("normalize", text, number) == unicodedata.normalize(form, text), form)

    def test_normal_forms_with_any_number_of_marks(self):
        pieces = [*"aeѐᾯé\u0301\u0323\u0302\u0308\u0327\u0345\u0344\u05b0\u0f73\u1112\u1161\u11ab하\u0b47\u0b3e\ufdfaｶﾞ", *STRAYS]
        for mixture in mixtures(pieces, 3000, 50):
            for text in mixture, "\u0316" * 20 + mixture:
                for number, form in enumerate(FORMS):
                    self.assertEqual(weft("normalize", text, number), unicodedata.normalize(form, text), ascii(text))

    def test_escapes(self):
        lenient = {"errors": "surrogateescape"}
        for text in mixtures([*map(chr, range(128)), *"%%%%%%%%%%aF09é日", "%e9", "%C3", "%A9", *STRAYS], 5000, 150):
            for flags, kept in (0, "!$&'()*+,/:;=?@"), (1024, "!$&'()*+,/:;=?@#[]"), (256, ""):
                self.assertEqual(weft("encode_uri", text, flags), urllib.parse.quote(text, kept, **lenient))
            decoded = urllib.parse.unquote_to_bytes(text.encode(**lenient)).decode(**lenient)
            self.assertEqual(weft("decode_uri", text, 0), decoded)
            self.assertEqual(weft("escape_html", text), html.escape(text).replace("&#x27;", "&#39;"))
            self.assertEqual(weft("unescape_html", html.escape(text)), text)


if __name__ == "__main__":
    main()
