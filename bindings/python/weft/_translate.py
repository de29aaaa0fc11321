"""Turns a pattern into one in weft's PCRE dialect that means the same.

re's own parser reads it, so the syntax and its errors are those of the running Python.
"""

import re
from re import _constants as ops  # type: ignore[attr-defined]
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from . import _characters as characters
from ._characters import Ranges
from ._weft import Pattern, new_pattern

# As plain numbers, which are much quicker to test.
IGNORECASE, MULTILINE, DOTALL, ASCII, UNICODE, LOCALE = map(int, (re.I, re.M, re.S, re.A, re.U, re.L))
GREED = {ops.MAX_REPEAT: "", ops.MIN_REPEAT: "?", ops.POSSESSIVE_REPEAT: "+"}
SINGLE_ITEMS = {ops.LITERAL, ops.NOT_LITERAL, ops.IN, ops.ANY, ops.SUBPATTERN, ops.BRANCH}
# Each category in ASCII, and in Unicode, where a text is the inside of a bracket.
CATEGORIES: dict[Any, tuple[Ranges, Ranges | str]] = {
    ops.CATEGORY_DIGIT: (characters.ASCII_DIGIT, r"\p{Nd}"),
    ops.CATEGORY_NOT_DIGIT: (characters.ASCII_DIGIT, r"\P{Nd}"),
    ops.CATEGORY_WORD: (characters.ASCII_WORD, characters.WORD),
    ops.CATEGORY_NOT_WORD: (characters.ASCII_WORD, characters.NOT_WORD),
    ops.CATEGORY_SPACE: (characters.ASCII_SPACE, characters.SPACE),
    ops.CATEGORY_NOT_SPACE: (characters.ASCII_SPACE, characters.SPACE),
}
NEGATED_CATEGORIES = {ops.CATEGORY_NOT_DIGIT, ops.CATEGORY_NOT_WORD, ops.CATEGORY_NOT_SPACE}
# Until Python 3.14, \B is not found in an empty string.
UNLESS_EMPTY = "" if re.match(r"\B", "") else r"(?!\A\z)"


def unknown(what: Any) -> re.error:
    return re.error(f"weft does not know this Python's {what}")


def may_be_empty(items: Any) -> bool:
    return bool(items.getwidth()[0] == 0)


class Translator:
    """Writes a pattern either for ASCII subjects, where words and case are simpler, or for all."""

    def __init__(self, tree: Any, *, is_text: bool, for_ascii: bool) -> None:
        self.is_text, self.for_ascii = is_text, for_ascii
        # Whether other subjects need another pattern.
        self.assumes_ascii = False
        # Whether the best match at a place can be empty while a longer one exists.
        self.may_prefer_empty = False
        # The groups in the order of their ends, with those of one loop together.
        self.closings: list[list[int]] = []
        self.source = "(?i)" * self.folds(tree.state.flags) + self.sequence(tree, tree.state.flags)

    def folds(self, flags: int) -> bool:
        """Whether weft is told to ignore case. It cannot do so for only the ASCII letters of a text."""
        return bool(flags & IGNORECASE) and not (self.is_text and flags & ASCII)

    def needs_unicode(self, flags: int) -> bool:
        if not flags & UNICODE:
            return False
        self.assumes_ascii = self.for_ascii
        return not self.for_ascii

    def sequence(self, items: Any, flags: int) -> str:
        if flags & LOCALE:
            raise re.error("weft.re has no LOCALE flag")
        return "".join(
            [
                self.anchor(value, items, index, flags) if op is ops.AT else self.item(op, value, flags)
                for index, (op, value) in enumerate(items.data)
            ]
        )

    def item(self, op: Any, value: Any, flags: int) -> str:
        match op:
            case ops.LITERAL:
                is_plain = not flags & IGNORECASE or (self.folds(flags) and value not in characters.LETTERS_I)
                return characters.spell(value) if is_plain else self.bracket([(op, value)], flags)
            case ops.IN:
                return self.bracket(value, flags)
            case ops.MAX_REPEAT | ops.MIN_REPEAT | ops.POSSESSIVE_REPEAT:
                return self.repeat(op, value, flags)
            case ops.SUBPATTERN:
                return self.group(value, flags)
            case ops.BRANCH:
                self.may_prefer_empty |= any(map(may_be_empty, value[1][:-1]))
                return f"(?:{'|'.join([self.sequence(branch, flags) for branch in value[1]])})"
            case ops.ANY:
                return "(?s:.)" if flags & DOTALL else "."
            case ops.NOT_LITERAL:
                return self.bracket([(ops.NEGATE, None), (ops.LITERAL, value)], flags)
            case ops.ASSERT | ops.ASSERT_NOT:
                return f"(?{'<' * (value[0] < 0)}{'=' if op is ops.ASSERT else '!'}{self.sequence(value[1], flags)})"
            case ops.ATOMIC_GROUP:
                return f"(?>{self.sequence(value, flags)})"
            case ops.GROUPREF:
                self.may_prefer_empty = True
                return f"(?ir:\\g{{{value}}})" if flags & IGNORECASE and not self.folds(flags) else f"\\g{{{value}}}"
            case ops.GROUPREF_EXISTS:
                self.may_prefer_empty = True
                group, yes, no = value
                return f"(?({group}){self.sequence(yes, flags)}|{self.sequence(no, flags) if no else ''})"
            case ops.FAILURE:
                return "(?!)"
        raise unknown(op)

    def group(self, value: Any, outer: int) -> str:
        number, added, removed, items = value
        flags = (outer & ~(ASCII | UNICODE) if added & (ASCII | UNICODE) else outer) & ~removed | added
        case = "" if self.folds(flags) == self.folds(outer) else "i" if self.folds(flags) else "-i"
        body = self.sequence(items, flags)
        if len(items) == 1 and items[0][0] is ops.BRANCH:
            body = body[len("(?:") : -len(")")]
        if number is None:
            return f"(?{case}:{body})"
        self.closings.append([number])
        return f"({body})"

    def repeat(self, op: Any, value: Any, flags: int) -> str:
        least, most, items = value
        self.may_prefer_empty |= op is ops.MIN_REPEAT
        earlier = len(self.closings)
        body = self.sequence(items, flags)
        if most > 1 and len(self.closings) > earlier:
            self.closings[earlier:] = [[number for loop in self.closings[earlier:] for number in loop]]
        if len(items) != 1 or items[0][0] not in SINGLE_ITEMS:
            body = f"(?:{body})"
        return f"{body}{{{least},{'' if most is ops.MAXREPEAT else most}}}{GREED[op]}"

    def bracket(self, members: Any, flags: int) -> str:
        if members == [(ops.CATEGORY, ops.CATEGORY_NOT_WORD)]:
            # A simpler class than the union of all the other characters.
            members = [(ops.NEGATE, None), (ops.CATEGORY, ops.CATEGORY_WORD)]
        ranges: Ranges = []
        negation = categories = ""
        for op, value in members:
            if op is ops.LITERAL or op is ops.RANGE:
                ranges.append(value if op is ops.RANGE else (value, value))
            elif op is ops.CATEGORY and value in CATEGORIES:
                categories += self.category(value, flags)
            elif op is ops.NEGATE:
                negation = "^"
            else:
                raise unknown(f"{op} {value}")
        if flags & IGNORECASE and not self.folds(flags):
            ranges = characters.with_ascii_cases(ranges)
        elif flags & IGNORECASE and characters.has_letter_i(ranges):
            ranges += [(code, code) for code in characters.LETTERS_I[: 4 if self.needs_unicode(flags) else 2]]
        if not negation and not categories and set(ranges) == {(code, code) for code in b"Ii"} and self.folds(flags):
            return "i"
        return f"[{negation}{characters.spell_ranges(ranges)}{categories}]"

    def category(self, name: Any, flags: int) -> str:
        ranges, in_unicode = CATEGORIES[name]
        last = characters.LAST_CODE if self.is_text else characters.LAST_BYTE
        if self.needs_unicode(flags):
            if isinstance(in_unicode, str):
                return in_unicode
            ranges = in_unicode
        elif flags & UNICODE:
            # Beyond ASCII there are letters that fold into it.
            last = characters.LAST_ASCII
            ranges = ranges if isinstance(in_unicode, str) else characters.within(in_unicode, 0, last)
        return characters.spell_ranges(characters.complement(ranges, last) if name in NEGATED_CATEGORIES else ranges)

    def anchor(self, place: Any, items: Any, index: int, flags: int) -> str:
        match place:
            case ops.AT_BEGINNING if flags & MULTILINE:
                # PCRE's is quicker, but is not found after a last newline.
                return r"(?<![^\n])" if may_be_empty(items[index + 1 :]) else "(?m:^)"
            case ops.AT_BEGINNING | ops.AT_BEGINNING_STRING:
                return r"\A"
            case ops.AT_END:
                return "(?m:$)" if flags & MULTILINE else r"\Z"
            case ops.AT_END_STRING:
                return r"\z"
            case ops.AT_BOUNDARY | ops.AT_NON_BOUNDARY:
                is_edge, word = place is ops.AT_BOUNDARY, f"[{characters.WORD}]"
                if self.needs_unicode(flags):
                    after_word, after_other = "!=" if is_edge else "=!"
                    test = f"(?:(?<={word})(?{after_word}{word})|(?<!{word})(?{after_other}{word}))"
                else:
                    test = r"(?a:\b)" if is_edge else r"(?a:\B)"
                return test if is_edge else test + UNLESS_EMPTY
        raise unknown(place)


def translate(pattern: Any, flags: int) -> Pattern[Any]:
    """Compiles a plain str or bytes."""
    tree, is_text = _parser.parse(pattern, flags), isinstance(pattern, str)
    simple = Translator(tree, is_text=is_text, for_ascii=True)
    general = Translator(tree, is_text=is_text, for_ascii=False) if simple.assumes_ascii else simple
    sources, closings = (simple.source, general.source), tuple(map(tuple, simple.closings))
    return new_pattern(pattern, tree.state.flags, tree.state.groupdict, *sources, closings, may_be_empty(tree), simple.may_prefer_empty)
