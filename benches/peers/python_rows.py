"""What the Python package is measured on. A side is an expression of `x`, which is each input in turn."""

import random
import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import construct as c

import weft
import weft.re
import weft.struct

Side = tuple[str, dict[str, Any]]


@dataclass
class Row:
    family: str
    against: str
    target: float
    member: str
    inputs: list[Any]
    ours: Side
    theirs: Side
    comparable: Callable[[Any], Any] = lambda result: result


def struct_rows(rng: random.Random) -> Iterator[Row]:
    def row(family: str, member: str, text: str, expression: str, inputs: list[Any]) -> Row:
        ours, theirs = ((expression, {**vars(module), "s": module.Struct(text), "f": text, "out": bytearray(64)}) for module in (weft.struct, struct))
        return Row(f"struct {family}", "struct", 1, member, inputs, ours, theirs)

    header = ">BBHHHBBHII"
    shapes = {"one integer": "<I", "a header": header, "mixed": "<4sH?dq12s", "three floats": "3f", "1000 integers": ">1000i", "4 KiB of bytes": "<I4096s"}
    for member, text in shapes.items():
        size = struct.calcsize(text)
        records = [bytes(rng.choices(range(120), k=size)) for _ in range(20 if size > 1000 else 2000)]
        values = [struct.unpack(text, record) for record in records]
        packed = "x[0]" if len(values[0]) == 1 else "*x"
        yield row("pack", member, text, f"s.pack({packed})", values)
        yield row("unpack", member, text, "s.unpack(x)", records)
        if text in ("<I", header):
            yield row("pack", f"{member}, by the function", text, f"pack(f, {packed})", values)
            yield row("pack", f"{member}, into a bytearray", text, f"s.pack_into(out, 4, {packed})", values)
            yield row("unpack", f"{member}, by the function at an offset", text, "unpack_from(f, x, 0)", records)
            yield row("unpack", f"{member}, by iter_unpack", text, "[*s.iter_unpack(x)]", [b"".join(records)])


def layout_rows(rng: random.Random) -> Iterator[Row]:
    def numbers(**bits: int) -> list[Any]:
        return [name / c.BitsInteger(width) for name, width in bits.items()]

    u8, u16, u32 = c.Int8ub, c.Int16ub, c.Int32ub
    dns_bits = c.BitStruct(*numbers(qr=1, opcode=4, aa=1, tc=1, rd=1, ra=1, z=3, rcode=4))
    shapes: list[tuple[str, str, Any, Callable[[], tuple[Any, ...]]]] = [
        (
            "UDP",
            "source:u16 target:u16 length:u16 checksum:u16 payload:bytes[length-8]",
            c.Struct("source" / u16, "target" / u16, "length" / u16, "checksum" / u16, "payload" / c.Bytes(c.this.length - 8)),
            lambda: (rng.getrandbits(16), 53, None, rng.getrandbits(16), rng.randbytes(rng.randrange(200))),
        ),
        (
            "MQTT",
            "type:u4 flags:u4 body:bytes[uleb]",
            c.Struct("bits" / c.BitStruct(*numbers(type=4, flags=4)), "body" / c.Prefixed(c.VarInt, c.GreedyBytes)),
            lambda: (rng.getrandbits(4), rng.getrandbits(4), rng.randbytes(rng.randrange(200))),
        ),
        (
            "a DNS header",
            "id:u16 qr:u1 opcode:u4 aa:u1 tc:u1 rd:u1 ra:u1 z:u3 rcode:u4 qd:u16 an:u16 ns:u16 ar:u16",
            c.Struct("id" / u16, "bits" / dns_bits, "qd" / u16, "an" / u16, "ns" / u16, "ar" / u16),
            lambda: tuple(map(rng.getrandbits, (16, 1, 4, 1, 1, 1, 1, 3, 4, 2, 2, 2, 2))),
        ),
        (
            "names and a list",
            "tag:u32 name:text[until 0x00] note:text[u8] samples:u16[u8]",
            c.Struct("tag" / u32, "name" / c.CString("utf8"), "note" / c.PascalString(u8, "utf8"), "samples" / c.PrefixedArray(u8, u16)),
            lambda: (rng.getrandbits(32), "näme" * rng.randrange(5), "note" * rng.randrange(9), rng.choices(range(9999), k=8)),
        ),
    ]

    def flat(message: Any) -> list[Any]:
        parts = [value for name, value in message.items() if name != "_io"] if isinstance(message, dict) else message
        return [leaf for part in parts for leaf in (flat(part) if isinstance(part, dict | list | tuple) else [part])]

    for member, spec, peer, make in shapes:
        layout = weft.Layout(spec)
        packets = [layout.pack(*make()) for _ in range(100)]
        pairs = [(layout.unpack(packet), peer.parse(packet)) for packet in packets]
        names = {"layout": layout, "peer": peer}
        yield Row("layout unpack", "construct", 20, member, packets, ("layout.unpack(x)", names), ("peer.parse(x)", names), flat)
        yield Row("layout pack", "construct", 20, member, pairs, ("layout.pack(*x[0])", names), ("peer.build(x[1])", names))


def regex_rows(texts: Path) -> Iterator[Row]:
    def row(family: str, member: str, source: str | bytes, expression: str, inputs: list[Any]) -> Row:
        ours, theirs = ((expression, {"p": module.compile(source), "module": module}) for module in (weft.re, re))
        return Row(f"regex {family}", "re", 1, member, inputs, ours, theirs)

    english = (texts / "guide/english.txt").read_bytes().decode("ascii", "ignore")[:60_000]
    russian = (texts / "guide/russian.txt").read_text("utf-8")[:60_000]
    for language, text, word, names in ("ASCII", english, "directory", "Debian|Linux|GNU|Perl"), ("Russian", russian, "каталог", "Debian|Если|Файл|Пакет"):
        lines = text.splitlines()
        for member, source, expression in [
            ("words", r"\b\w+\b", "p.findall(x)"),
            ("a word in any case", f"(?i){word}", "p.findall(x)"),
            ("one of four names", names, "[m.span() for m in p.finditer(x)]"),
            ("file names with groups", r"([\w-]+)\.(\w+)", "p.findall(x)"),
            ("sub of white space", r"\s+", "p.sub(' ', x)"),
            ("split at punctuation", r"[.,;]\s*", "p.split(x)"),
        ]:
            yield row("on long texts", f"{member}, {language}", source, expression, [text])
        for member, source, expression in [
            ("search for a version", r"\d+\.\d+", "p.search(x) is None"),
            ("match with groups", r"(\w+) (\w+)", "(m := p.match(x)) and m.groups()"),
            ("sub with a template", r"(\w+)/(\w+)", r"p.sub(r'\2:\1', x)"),
            ("split into words", r"\W+", "p.split(x)"),
        ]:
            yield row("on lines", f"{member}, {language}", source, expression, lines)
    yield row("on long texts", "numbers, bytes", rb"\d+", "p.findall(x)", [english.encode()])
    yield row("on lines", "fullmatch of a word", r"[a-z]+", "p.fullmatch(x) is None", english.split()[:3000])
    yield row("on lines", "a lexer's step", r"(?P<word>\w+)|(?P<space>\s+)|(?P<sign>.)", "p.match(x).lastgroup", [english[at : at + 40] for at in range(3000)])
    for source in r"(\d{4})-(\d\d)-(\d\d)", r"(?i)\b[\w.+-]+@[a-z0-9-]+\.[a-z]{2,}\b":
        yield row("compile", source, source, "(module.purge(), module.compile(x).groups)", [source] * 10)


def all_rows(texts: Path) -> Iterator[Row]:
    yield from struct_rows(random.Random(1))
    yield from layout_rows(random.Random(2))
    yield from regex_rows(texts)
