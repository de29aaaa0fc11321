"""weft.re against re, on seeded patterns and on every character. A seed and a count may be given as SEED and CASES."""

import os
import random
import re
import sys
import unicodedata
import unittest

from support import main, outcome

import weft.re

NARROW = "aabbAik1_ \n\r-"
WIDE = NARROW + "éÉ日😀ıİ\u212a\u0301²٣\u203f\x1c\x85\ud800"
CLASSES = [".", r"\w", r"\W", r"\d", r"\D", r"\s", r"\S", "[ab]", "[^a]", "[a-k]", r"[^\W\d]", r"[\s\S]", r"[^\n-]", r"[\x80-\xff]"]
ANCHORS = ["^", "$", r"\A", r"\Z", r"\b", r"\B"]
REPEATS = ["*", "+", "?", "{2}", "{,2}", "{1,3}", "{2,}"]


class Maker:
    """Makes a pattern, without the forms on which docs/python.md says that the two differ."""

    def __init__(self, rng, letters):
        self.rng, self.letters, self.opened, self.closed = rng, letters, 0, []

    def single(self):
        return re.escape(self.rng.choice(self.letters)) if self.rng.random() < 0.6 else self.rng.choice(CLASSES)

    def choice(self, depth, captures):
        branches = range(self.rng.choice([1, 1, 2, 3]))
        return "|".join("".join(self.piece(depth, captures) for _ in range(self.rng.randrange(4))) for _ in branches)

    def group(self, depth, captures, tail=""):
        head = self.rng.choice(["(", "(", "(?P<g>", "(?:", "(?i:", "(?-i:", "(?s:", "(?m:", "(?>"])
        if head not in ("(", "(?P<g>") or not captures:
            return f"{head if head[-1] == ':' or head == '(?>' else '(?:'}(?:{self.choice(depth - 1, captures)}){tail})"
        self.opened += 1
        number, body = self.opened, self.choice(depth - 1, captures)
        self.closed.append(number)
        return f"{head.replace('g', f'g{number}')}(?:{body}){tail})"

    def piece(self, depth, captures):
        rng, kind = self.rng, self.rng.randrange(12 if depth else 6)
        repeat = rng.choice(REPEATS) + rng.choice(["", "", "?"])
        if kind < 3:
            return self.single()
        if kind < 5:
            return self.single() + rng.choice([repeat, repeat, "*+", "++"])
        if kind == 5:
            return rng.choice(ANCHORS)
        if kind < 8:
            return self.group(depth, captures)
        if kind < 10:
            return self.group(depth, captures, self.single()) + repeat
        if kind == 10 or not self.closed:
            ahead = f"(?{rng.choice('=!')}{self.choice(depth - 1, False)})"
            return rng.choice([ahead, f"(?<{rng.choice('=!')}{self.single()})"])
        return rng.choice(["(?-i:\\{})", "(?({})a|b)"]).format(rng.choice(self.closed))


def described(match):
    return match and (match.span(), [match.span(group + 1) for group in range(match.re.groups)], match.groups(), match.groupdict(), match.pos, match.endpos)


def results(pattern, subject, bounds, count):
    template = r"<\g<0>|\1\n>" if pattern.groups else r"<\g<0>>"
    template = template if isinstance(subject, str) else template.encode()
    return {
        "attributes": (pattern.flags, pattern.groups, dict(pattern.groupindex)),
        **{name: described(getattr(pattern, name)(subject, *bounds)) for name in ("search", "match", "fullmatch")},
        "finditer": [described(match) for match in pattern.finditer(subject, *bounds)],
        "findall": pattern.findall(subject, *bounds),
        "split": pattern.split(subject, count),
        "subn": pattern.subn(template, subject, count),
        "sub": pattern.sub(lambda match: match[0] * 2, subject),
    }


class LikeRe(unittest.TestCase):
    maxDiff = None

    def test_random_patterns(self):
        rng = random.Random(int(os.environ.get("SEED", 1)))
        for _ in range(int(os.environ.get("CASES", 1500))):
            letters, is_text = rng.choice([(NARROW, True), (WIDE, True), (NARROW + "éÉ\x85", False)])
            source = Maker(rng, letters).choice(2, True)
            flags = sum(flag for flag in (re.I, re.M, re.S, re.A) if rng.random() < 0.25)
            source = source if is_text else source.encode("latin-1")
            ours, theirs = weft.re.compile(source, flags), re.compile(source, flags)
            for _ in range(4):
                subject = "".join(rng.choices(rng.choice([letters, NARROW, "ab"]), k=rng.randrange(10)))
                subject = subject if is_text else subject.encode("latin-1")
                arguments = subject, sorted(rng.choices(range(-1, 11), k=rng.randrange(3))), rng.choice([0, 0, 1, 2, -1])
                with self.subTest(source=source, flags=flags, arguments=arguments):
                    self.assertEqual(results(ours, *arguments), results(theirs, *arguments))

    def test_random_syntax(self):
        rng = random.Random(2)
        pieces = [*"ab()[]{}|*+?^$.\\-,12 #", "(?", "(?x)", "(?P<n>", "(?P=n)", r"\x4", r"\N{DASH}", r"\N{EM DASH}", r"\0", r"\h"]
        for _ in range(3000):
            source, subject = "".join(rng.choices(pieces, k=rng.randrange(7))), "".join(rng.choices("ab{}12,- —", k=8))
            if not re.search(r"\[.*(\[|--|\|\|)", source):
                self.assertEqual(outcome(weft.re.findall, source, subject), outcome(re.findall, source, subject), source)

    def test_places_in_a_long_text(self):
        rng = random.Random(3)
        texts = ["".join(rng.choices("ab é日😀", k=3000)) for _ in range(20)]
        ours, theirs = weft.re.compile(r"(\w)\w* "), re.compile(r"(\w)\w* ")
        for _ in range(3000):
            arguments = rng.choice(texts), *sorted(rng.choices(range(3001), k=2))
            self.assertEqual(described(ours.search(*arguments)), described(theirs.search(*arguments)))

    def test_classes_on_every_character_that_this_python_knows(self):
        text = "".join(each for each in map(chr, range(0x20000)) if unicodedata.category(each) != "Cn")
        for source in r"\w+", r"\W+", r"\d+", r"\D+", r"\s+", r"\S+", r"\b", r"(?i)[^\W\d]+", r"(?i)\W+", r"(?ai)[\Wk]+", r"[\ud000-\udbff]+", r"[^\0-\uffff]+":
            for subject in text, text[:128]:
                spans = [[match.span() for match in module.finditer(source, subject)] for module in (weft.re, re)]
                self.assertEqual(set(spans[0]) ^ set(spans[1]), set(), source)

    def test_case_on_every_letter_that_has_one(self):
        letters = "".join(each for each in map(chr, range(min(0x20000, sys.maxunicode))) if each.lower() != each or each.upper() != each)
        differing = [letter for letter in letters if weft.re.findall(letter, letters, re.I) != re.findall(letter, letters, re.I)]
        self.assertEqual(differing, [])


if __name__ == "__main__":
    main()
