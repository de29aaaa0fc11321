"""Replacement templates, read by re's own parser."""

from functools import lru_cache
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from ._weft import Match, Pattern

Template = tuple[str | bytes | int, ...]


@lru_cache(maxsize=512, typed=True)
def parse_plain(pattern: Pattern[Any], template: str | bytes) -> Template:
    parts = _parser.parse_template(template, pattern)
    # Python 3.11 gives the groups apart, each with its place among the texts.
    if isinstance(parts, tuple):
        groups, parts = parts
        for place, group in groups:
            parts[place] = group
    return tuple(part for part in parts if isinstance(part, int) or part)


def parse_template(pattern: Pattern[Any], template: Any) -> Template:
    """The template's texts and group numbers, in order."""
    return parse_plain(pattern, str.__str__(template) if isinstance(pattern.pattern, str) else bytes(memoryview(template)))


def expand(match: Match[Any], template: Any) -> Any:
    empty = match.re.pattern[:0]
    return empty.join([match[part] or empty if isinstance(part, int) else part for part in parse_template(match.re, template)])
