"""weft.re's interface against re's, and each difference that docs/python.md lists."""

import copy
import gc
import mmap
import pickle
import re
import sys
import unittest
import weakref

from support import disguises, main, outcome

import weft.re


class Text(str):
    pass


class LikeRe(unittest.TestCase):
    def check(self, *calls):
        for index, call in enumerate(calls):
            with self.subTest(index):
                self.assertEqual(repr(outcome(call, weft.re)), repr(outcome(call, re)))

    def test_functions(self):
        self.check(
            lambda m: (m.search("B", "abc", m.I).span(), m.match("b", "abc"), m.fullmatch("a|ab", "ab")[0], m.escape("a.b"), m.purge()),
            lambda m: (m.findall(r"(\w)=(\d)?", "a=1 b="), [each.end() for each in m.finditer("|a", "aa")]),
            lambda m: (m.split("(,)|;", "a,b;c;d", maxsplit=2), m.subn("x*", "-", "abxd"), m.sub("a", "b", "AA", count=1, flags=m.I)),
            lambda m: m.findall(m.compile("a"), "aa"),
            lambda m: m.findall(re.compile("a # b", re.X | re.I), "aA"),
            lambda m: m.compile(m.compile("a"), m.I),
            lambda m: m.compile(1),
            lambda m: m.compile("("),
            lambda m: m.compile(b"a", m.U),
            lambda m: m.findall(r"(?a:\w)\w(?a:(?u:\w))", "éééaéé"),
        )

    def test_arguments(self):
        self.check(
            lambda m: m.compile("a").search(endpos=3, string="aaaa", pos=True).span(),
            lambda m: (m.compile("").findall("éab", 2, 1), m.compile("").search("abc", 2, 1), list(m.compile("").finditer("abc", 2, 1))),
            lambda m: m.compile("a").search(),
            lambda m: m.compile("a").search("a", 0, 1, 2),
            lambda m: m.compile("a").search("a", string="a"),
            lambda m: m.compile("a").finditer("a", start=0),
            lambda m: m.compile("a").search("a", 1.0),
            lambda m: m.compile("a").search("a", 2**70),
            lambda m: m.search("a", b"a"),
            lambda m: m.finditer(b"a", "a"),
            lambda m: m.search("a", None),
            lambda m: (m.compile("é").search(Text("é" * 600), 300).span(), m.sub("x", Text(r"\n"), Text("axb"))),
            lambda m: m.match("(a)" * 100, "a" * 100).groups() == m.findall("(a)" * 100, "a" * 200)[1],
        )

    def test_matches(self):
        def on_match(call):
            return lambda m: call(m.search(r"(?P<key>é+)(-)?=(?P<value>\d)", "a éé=1"))

        calls = [
            lambda x: (x.group(), x[1], x["value"], x.group(1, 2, "key"), x.groups("?"), x.groupdict(default=0), x.string, x.re.pattern),
            lambda x: (x.start(), x.end("key"), x.span(2), x.lastindex, x.lastgroup, x.expand(r"\g<value>\2\t\1"), copy.deepcopy(x) is x),
            lambda x: x.group(4),
            lambda x: x[-1],
            lambda x: x.start("other"),
            lambda x: x.span(1, 2),
            lambda x: x.group([]),
            lambda x: x.expand(r"\9"),
        ]
        self.check(*map(on_match, calls))

    def test_the_last_group(self):
        sources = "a", "(a)(b)", "((a)(b))", "(a)|(b)", "(?:(b)|(a))+", "(?:(a)|(b))+", "(?=(ab))(a)", "(a)(x)?", "(a)()", "(?P<n>(a))b"
        for source in sources:
            self.check(lambda m: (m.match(source, "ab").lastindex, m.match(source, "ab").lastgroup))

    def test_replacements(self):
        templates = "", "é", r"\\", r"\1\g<n>\0\101\-", r"\1-" * 20, r"\q", r"\2", r"\g<x>", "\\", "\udc80", b"x", 1
        templates += lambda x: None, lambda x: 1, lambda x: 1 / 0
        for template in templates:
            self.check(*(lambda m: m.sub("(?P<n>a)|b", template, text) for text in ("abc", "\ud83da\ude00é" * 300)))

    def test_any_buffer_is_bytes(self):
        pattern = weft.re.compile(rb"(\d)")
        for data, template in zip(disguises(b"a1b"), disguises(rb"<\1>")):
            match = pattern.search(data)
            self.assertIs(match.string, data)
            self.assertEqual((match[1], match.expand(template), next(pattern.finditer(data))[0]), (b"1", b"<1>", b"1"))
            self.assertEqual((pattern.split(data), pattern.sub(template, data)), ([b"a", b"1", b"b"], b"a<1>b"))
        with mmap.mmap(-1, 100_000) as mapped:
            mapped[-1] = ord("7")
            self.assertEqual(pattern.findall(mapped), [b"7"])

    def test_a_bytearray_that_changes(self):
        data = bytearray(b"abc")
        matches = weft.re.finditer(b"bc", data)
        self.assertRaises(BufferError, data.clear)
        self.assertRaises(BufferError, weft.re.sub, b"b", lambda match: data.clear(), data)
        (match,) = matches
        del data[2:]
        self.assertEqual((match[0], list(matches)), (b"b", []))

    def test_patterns_are_values(self):
        pattern = weft.re.compile("a", re.I)
        weft.re.purge()
        self.assertEqual(len({pattern, pickle.loads(pickle.dumps(pattern)), eval(repr(pattern))}), 1)
        self.assertIs(copy.deepcopy(pattern), pattern)
        self.assertNotIn(pattern, [weft.re.compile("a"), weft.re.compile(b"a", re.I), "a"])
        self.assertIs(weakref.ref(pattern)(), pattern)
        self.assertGreater(sys.getsizeof(weft.re.compile("(a|bc)" * 500)), sys.getsizeof(pattern) + 5000)
        self.assertIs(weft.re.Match[str].__origin__, weft.re.Match)

    def test_cycles_are_collected(self):
        text = Text("a")
        text.found = weft.re.match("a", text), weft.re.finditer("a", text)
        alive = weakref.ref(text)
        del text
        gc.collect()
        self.assertIsNone(alive())


class Differences(unittest.TestCase):
    def check(self, call, ours, theirs):
        self.assertEqual((outcome(call, weft.re), outcome(call, re)), (ours, theirs))

    def test_a_repeated_group_that_can_be_empty(self):
        self.check(lambda m: m.match("(|a){0,2}b", "ab")[1], "a", "")

    def test_the_last_group_of_a_loop_that_ties(self):
        self.check(lambda m: m.match("(?:()b|(a)){2}", "ab").lastindex, 2, 1)

    def test_a_look_behind_may_vary(self):
        self.check(lambda m: m.search("(?<=a+)b", "aab").start(), 2, re.error)

    def test_what_is_refused(self):
        for source in b"(?L)a", "(" * 60 + ")" * 60, "a{70000}":
            self.check(lambda m: m.compile(source).pattern, re.error, source)

    def test_a_back_reference_folds_as_unicode_does(self):
        self.check(lambda m: bool(m.match(r"(?i)(σ)\1", "σς")), True, False)
        self.check(lambda m: bool(m.match(r"(?ai)(é)\1", "éÉ")), True, False)

    def test_surrogates_share_their_place(self):
        self.check(lambda m: m.findall("\ud800", "\U000dd800"), ["\U000dd800"], [])


if __name__ == "__main__":
    main()
