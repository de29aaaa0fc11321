"""The standard library's re, with searches that take linear time, stop at Ctrl-C and let other threads run."""

import os
import re as standard
from collections.abc import Callable, Iterator
from functools import lru_cache
from re import ASCII, DOTALL, IGNORECASE, MULTILINE, NOFLAG, UNICODE, VERBOSE, A, I, M, RegexFlag, S, U, X, error, escape
from typing import Any

from ._templates import parse_plain
from ._translate import translate
from ._weft import Match, Pattern, after_fork

__all__ = ["Match", "Pattern", "RegexFlag", "error", "compile", "escape", "findall", "finditer", "fullmatch", "match", "purge", "search"]
__all__ += ["split", "sub", "subn", "A", "ASCII", "DOTALL", "I", "IGNORECASE", "M", "MULTILINE", "NOFLAG", "S", "U", "UNICODE", "VERBOSE", "X"]

# In a child, the thread that forked is the one that handles signals.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=after_fork)

# re.pyi has the exact types.
_Replacement = str | bytes | Callable[[Match[Any]], Any]


@lru_cache(maxsize=512, typed=True)
def _compile(pattern: Any, flags: int) -> Pattern[Any]:
    if isinstance(pattern, Pattern | standard.Pattern):
        if flags:
            raise ValueError("a compiled pattern takes no flags")
        return pattern if isinstance(pattern, Pattern) else _compile(pattern.pattern, pattern.flags)
    if not isinstance(pattern, str | bytes):
        raise TypeError(f"the pattern must be a str, bytes or a compiled pattern, not {type(pattern).__name__!r}")
    return translate(str.__str__(pattern) if isinstance(pattern, str) else bytes.__bytes__(pattern), int.__index__(flags))


def compile(pattern: Any, flags: int = 0) -> Pattern[Any]:
    """Compiles a str, bytes, or a pattern of either module."""
    return _compile(pattern, flags)


def purge() -> None:
    """Forgets the patterns and templates that were compiled."""
    _compile.cache_clear()
    parse_plain.cache_clear()


def search(pattern: Any, string: Any, flags: int = 0) -> Match[Any] | None:
    """Returns the first match, or None."""
    return _compile(pattern, flags).search(string)


def match(pattern: Any, string: Any, flags: int = 0) -> Match[Any] | None:
    """Returns a match at the start, or None."""
    return _compile(pattern, flags).match(string)


def fullmatch(pattern: Any, string: Any, flags: int = 0) -> Match[Any] | None:
    """Returns a match of all the string, or None."""
    return _compile(pattern, flags).fullmatch(string)


def finditer(pattern: Any, string: Any, flags: int = 0) -> Iterator[Match[Any]]:
    """Yields each match."""
    return _compile(pattern, flags).finditer(string)


def findall(pattern: Any, string: Any, flags: int = 0) -> list[Any]:
    """Lists each match's text, or its groups if there are any."""
    return _compile(pattern, flags).findall(string)


def split(pattern: Any, string: Any, maxsplit: int = 0, flags: int = 0) -> list[Any]:
    """Lists the pieces around matches, with the groups between."""
    return _compile(pattern, flags).split(string, maxsplit)


def sub(pattern: Any, repl: _Replacement, string: Any, count: int = 0, flags: int = 0) -> Any:
    """Replaces matches by a template, or by what a function returns."""
    return _compile(pattern, flags).sub(repl, string, count)


def subn(pattern: Any, repl: _Replacement, string: Any, count: int = 0, flags: int = 0) -> tuple[Any, int]:
    """As sub, with the number of matches."""
    return _compile(pattern, flags).subn(repl, string, count)
