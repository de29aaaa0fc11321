"""The named tuple that a Layout's messages are."""

import keyword
from collections import namedtuple
from typing import Any

# Under its own name, mypy wants the fields written out.
make_class: Any = namedtuple


def describe(names: list[str], given: Any) -> tuple[type, dict[str, int]]:
    """The type for values of these names, some of which may be empty, and the index of each of its fields."""
    wanted = [f"{name}_" if keyword.iskeyword(name) and f"{name}_" not in names else name for name in names]
    if given is None:
        given = make_class("Message", wanted, rename=True, module="weft")
    elif not (isinstance(given, type) and issubclass(given, tuple) and hasattr(given, "_fields")):
        raise TypeError(f"the type must be a named tuple's class, not {given!r}")
    elif len(given._fields) != len(wanted) or any(name not in ("", field) for name, field in zip(wanted, given._fields)):
        raise ValueError(f"the layout has the fields {tuple(wanted)}, but {given.__name__} has {given._fields}")
    return given, {field: index for index, field in enumerate(given._fields)}
