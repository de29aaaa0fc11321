#!/usr/bin/env python3
"""gather.py FOLDER: gets patterns that real programs ship, and text to try them on.

For each set it writes NAME.patterns and NAME.lines in FOLDER. Packages are unpacked there, and
none is installed. A pattern's record is its flags' letters, a space, the pattern and a NUL.
"""

import json
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from pathlib import Path

Pattern = tuple[bytes, bytes]
LONGEST_LINE = 1000


def run(command: list[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"corpus: `{' '.join(command)}` failed:\n{done.stderr}")


def npm_package(folder: Path, name: str, version: str) -> Path:
    home = folder / f"{name}-{version}"
    if not (home / "package").exists():
        home.mkdir(parents=True, exist_ok=True)
        run(["npm", "pack", "--ignore-scripts", f"{name}@{version}"], home)
        run(["tar", "xzf", f"{name}-{version}.tgz"], home)
    return home / "package"


def debian_package(folder: Path, name: str) -> Path:
    home = folder / name
    if not (home / "usr").exists():
        home.mkdir(parents=True, exist_ok=True)
        run(["apt-get", "download", name], home)
        run(["dpkg-deb", "-x", max(home.glob("*.deb")).name, "."], home)
    return home / "usr/share"


def grammar_patterns(rule: object) -> Iterator[Pattern]:
    if isinstance(rule, list):
        for each in rule:
            yield from grammar_patterns(each)
    elif isinstance(rule, dict):
        for key, value in rule.items():
            if key in ("match", "begin") and isinstance(value, str):
                yield b"", value.encode()
            elif key in ("end", "while") and isinstance(value, str):
                # Here an editor puts in the text that a group of `begin` took.
                yield b"", re.sub(r"(\\\\)|\\\d+", lambda found: found[1] or "x", value).encode()
            else:
                yield from grammar_patterns(value)


def user_agent_patterns(text: bytes) -> Iterator[Pattern]:
    for pattern, flag in re.findall(rb"(?m)^ *- regex: '(.*)'(?:\n *regex_flag: '(i)')?", text):
        yield flag, pattern.replace(b"''", b"'")


def spam_patterns(text: bytes) -> Iterator[Pattern]:
    tags = dict(re.findall(rb"(?m)^\s*replace_tag\s+(\S+)\s+(.*\S)", text))
    rule = rb"(?m)^\s*(?:(?:body|rawbody|full|uri)\s+\S+|(?:mime)?header\s+\S+\s+\S+\s*[=!]~)[ \t]*m?(\W)(.*)"
    for opening, rest in re.findall(rule, text):
        closing = re.escape({b"{": b"}", b"(": b")", b"<": b">", b"[": b"]"}.get(opening, opening))
        # A comment starts at any # without a backslash.
        rest = re.sub(rb"(?<!\\)#.*", b"", rest)
        if found := re.fullmatch(rb"(.*)" + closing + rb"([imsx]*)\s*(?:\[if-unset:.*)?", rest):
            yield found[2], re.sub(rb"<(\w+)>", lambda tag: tags.get(tag[1], tag[0]), found[1])


def lines_of(files: Iterable[Path]) -> Iterator[bytes]:
    for file in sorted(files):
        yield from file.read_bytes().splitlines()


def save(stem: Path, patterns: Iterable[Pattern], lines: Iterable[bytes]) -> None:
    """Each is kept once. The lines are cut short and made UTF-8, as the peers need."""
    records = (b"%s %s\0" % pattern for pattern in dict.fromkeys(patterns))
    stem.with_suffix(".patterns").write_bytes(b"".join(records))
    texts = (line[:LONGEST_LINE].decode(errors="ignore").replace("\0", "") for line in dict.fromkeys(lines))
    stem.with_suffix(".lines").write_bytes("".join(f"{text}\0" for text in texts).encode())


def main() -> None:
    folder = Path(sys.argv[1])
    grammars = npm_package(folder, "tm-grammars", "1.32.22")
    uap = npm_package(folder, "uap-core", "0.18.0")
    crawlers = npm_package(folder, "crawler-user-agents", "1.60.0")
    browsers = npm_package(folder, "top-user-agents", "2.1.138")
    spam = debian_package(folder, "spamassassin")

    kinds = {".pm", ".sql", ".sh", ".go", ".php", ".py", ".js", ".ts", ".md", ".yml", ".toml"}
    sources = [file for home in (spam, crawlers, uap, browsers) for file in home.rglob("*") if file.suffix in kinds]
    sources += [*Path(sysconfig.get_path("stdlib")).glob("[a-f]*.py"), *Path("/usr/include").glob("[a-s]*.h")]
    rules = [json.loads(file.read_bytes()) for file in sorted(grammars.glob("grammars/*.json"))]
    save(folder / "tm-grammars", grammar_patterns(rules), (line + b"\n" for line in lines_of(sources)))

    agents = json.loads((browsers / "src/index.json").read_bytes())
    for crawler in json.loads((crawlers / "crawler-user-agents.json").read_bytes()):
        agents += crawler["instances"]
    save(folder / "uap-core", user_agent_patterns((uap / "regexes.yaml").read_bytes()), map(str.encode, agents))

    rule_files = sorted(spam.glob("spamassassin/*.cf"))
    mail = [*spam.glob("doc/spamassassin/examples/sample-*.txt"), spam / "spamassassin/regression_tests.cf"]
    prose = [*spam.glob("spamassassin/30_text_*.cf"), spam / "doc/spamassassin/copyright"]
    save(folder / "spamassassin", spam_patterns(b"\n".join(map(Path.read_bytes, rule_files))), lines_of(mail + prose))


if __name__ == "__main__":
    main()
