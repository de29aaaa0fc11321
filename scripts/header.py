"""Reads the declarations of weft.h and of the headers that it includes."""

import os
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent.parent / "include"
CC = os.environ.get("CC", "cc")


@dataclass
class Declaration:
    """A name and its type. For a function, or a pointer to one, the type is that of the result."""

    name: str
    type: str
    parameters: "list[Declaration] | None" = None

    def signature(self) -> str:
        if self.parameters is None:
            return self.type
        return f"{self.type} ({', '.join(parameter.signature() for parameter in self.parameters)})"


@dataclass
class Header:
    functions: list[Declaration] = field(default_factory=list)
    inline_functions: list[Declaration] = field(default_factory=list)
    typedefs: list[Declaration] = field(default_factory=list)
    handles: list[str] = field(default_factory=list)
    # The members of each struct and union.
    structs: dict[str, list[Declaration]] = field(default_factory=dict)
    constants: list[str] = field(default_factory=list)
    # The parameters of each macro that has some.
    macros: dict[str, list[str]] = field(default_factory=dict)


def declaration(text: str) -> Declaration:
    text = re.sub(r"\b(struct|union) ", "", text.strip())
    if call := re.fullmatch(r"([\w *]+?)(?:\(\*(\w*)\)|\b(\w+)) ?\((.*)\)", text):
        # The commas of a parameter that is itself a function lie in parentheses.
        pieces = re.findall(r"(?:\([^()]*\)|[^,])+", call[4])
        parameters = [declaration(piece) for piece in pieces if piece != "void"]
        return Declaration(call[2] or call[3] or "", call[1].strip(), parameters)
    if plain := re.fullmatch(r"(\w[\w *]*?[ *])(\w+)(\[\w*\])?", text):
        return Declaration(plain[2], plain[1].strip() + (plain[3] or ""))
    if re.fullmatch(r"\w[\w *]*", text):
        return Declaration("", text)
    raise ValueError(f"cannot read the declaration: {text}")


def own_lines(include: Path) -> list[str]:
    """The preprocessor's output, with its definitions and without the system's headers."""
    command = [CC, "-std=c11", "-E", "-dD", str(include / "weft.h")]
    lines, is_ours = [], False
    for line in subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines():
        if marker := re.match(r'# \d+ "(.*)"', line):
            is_ours = Path(marker[1]).name.startswith("weft")
        elif is_ours:
            lines.append(line)
    return lines


def read(include: Path = INCLUDE) -> Header:
    header = Header()
    lines = own_lines(include)
    for line in lines:
        if macro := re.match(r"#define (\w+)\((.*?)\)", line):
            header.macros[macro[1]] = macro[2].split(",")
        elif constant := re.match(r"#define (\w+) +\S", line):
            header.constants.append(constant[1])

    code = " ".join(" ".join(line for line in lines if not line.startswith("#")).replace("__extension__", "").split())
    aggregate = r"typedef (?:struct|union) \w+ \{(.*?);\s*\} (\w+);"
    for members, name in re.findall(aggregate, code):
        header.structs[name] = [declaration(member) for member in members.split(";")]
    code = re.sub(aggregate, "", code)
    # What is left in braces is the body of a function.
    while "{" in code:
        code = re.sub(r"\{[^{}]*\}", ";", code)

    for statement in filter(None, map(str.strip, code.split(";"))):
        if handle := re.fullmatch(r"typedef struct (\w+) \1", statement):
            header.handles.append(handle[1])
        elif statement.startswith("typedef "):
            header.typedefs.append(declaration(statement.removeprefix("typedef ")))
        elif statement.startswith("static inline "):
            header.inline_functions.append(declaration(statement.removeprefix("static inline ")))
        else:
            header.functions.append(declaration(statement))
    return header
