"""Characters and classes as re means them, in PCRE's syntax."""

from functools import cache

# Of code points, with both ends included.
Ranges = list[tuple[int, int]]

LAST_ASCII, LAST_BYTE, LAST_CODE = 0x7F, 0xFF, 0x10FFFF
# UTF-8 has no surrogates, so in patterns and subjects they are moved to a plane that is not assigned.
FIRST_SURROGATE, LAST_SURROGATE, SURROGATE_SHIFT = 0xD800, 0xDFFF, 0xD0000
# To re these are one letter, where Unicode's folding keeps the dotted and dotless apart.
LETTERS_I = [ord(letter) for letter in "Ii\u0130\u0131"]

ASCII_DIGIT = [(0x30, 0x39)]
ASCII_WORD = [(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)]
ASCII_SPACE = [(0x09, 0x0D), (0x20, 0x20)]
SPACE = [(0x09, 0x0D), (0x1C, 0x20), (0x85, 0x85), (0xA0, 0xA0), (0x1680, 0x1680), (0x2000, 0x200A)]
SPACE += [(0x2028, 0x2029), (0x202F, 0x202F), (0x205F, 0x205F), (0x3000, 0x3000)]
# PCRE's own \w has marks and all connectors too.
WORD = r"\p{L}\p{N}_"
CONNECTORS = r"\x{203f}\x{2040}\x{2054}\x{fe33}\x{fe34}\x{fe4d}-\x{fe4f}\x{ff3f}"
NOT_WORD = r"\p{M}\p{S}\p{Z}\p{C}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}" + CONNECTORS


@cache
def surrogate_moves() -> dict[int, int]:
    return {code: code + SURROGATE_SHIFT for code in range(FIRST_SURROGATE, LAST_SURROGATE + 1)}


def without_surrogates(text: str) -> str:
    return str.translate(text, surrogate_moves())


def spell(code: int) -> str:
    if code <= LAST_ASCII and chr(code).isalnum():
        return chr(code)
    return f"\\x{{{code + SURROGATE_SHIFT if FIRST_SURROGATE <= code <= LAST_SURROGATE else code:x}}}"


def within(ranges: Ranges, first: int, last: int, shift: int = 0) -> Ranges:
    return [(max(low, first) + shift, min(high, last) + shift) for low, high in ranges if low <= last and high >= first]


def complement(ranges: Ranges, last: int) -> Ranges:
    """All up to `last` that is in none of the ranges, which ascend."""
    gaps = zip([0, *(high + 1 for _, high in ranges)], [*(low - 1 for low, _ in ranges), LAST_CODE])
    return within([(low, high) for low, high in gaps if low <= high], 0, last)


def with_ascii_cases(ranges: Ranges) -> Ranges:
    return ranges + within(ranges, ord("A"), ord("Z"), 0x20) + within(ranges, ord("a"), ord("z"), -0x20)


def has_letter_i(ranges: Ranges) -> bool:
    return any(low <= code <= high for low, high in ranges for code in LETTERS_I)


def spell_ranges(ranges: Ranges) -> str:
    """The inside of a bracket."""
    first_moved, last_moved = FIRST_SURROGATE + SURROGATE_SHIFT, LAST_SURROGATE + SURROGATE_SHIFT
    pieces: Ranges = []
    for low, high in ranges:
        if high < FIRST_SURROGATE or (first_moved <= low and high <= last_moved):
            pieces.append((low, high))
            continue
        for first, last in (0, FIRST_SURROGATE - 1), (LAST_SURROGATE + 1, first_moved - 1), (last_moved + 1, LAST_CODE):
            pieces += within([(low, high)], first, last)
        pieces += within([(low, high)], FIRST_SURROGATE, LAST_SURROGATE)
    return "".join(spell(low) if low == high else f"{spell(low)}-{spell(high)}" for low, high in pieces)
