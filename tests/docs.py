"""Runs the code blocks of the README and docs/, and checks the names and links there.

A `c` or `cpp` block is a whole program; `python`, `lua` and `tcl` blocks are scripts. Each must
succeed, and print what the `text` block right after it says, if there is one.
"""

import re
import shutil
import sys
import unittest

from support import BUILD, CC, CXX, ROOT, STRICT, WEFT, attempt, main, run, scratch

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```\n", re.MULTILINE | re.DOTALL)
COMPILERS = {"c": (CC, "-std=c11", "-D_POSIX_C_SOURCE=200809L"), "cpp": (CXX, "-std=c++17")}
# Each interpreter, and the folder where its module is built.
INTERPRETERS = {"python": (sys.executable, "bindings/python/weft"), "lua": ("lua5.4", "bindings/lua"), "tcl": ("tclsh8.6", "bindings/tcl")}
NOT_RUN = {"", "text", "sh", "cmake"}
PATHS = {
    "LD_LIBRARY_PATH": BUILD / "lib",
    "PYTHONPATH": BUILD / "bindings/python",
    "LUA_CPATH": f"{BUILD}/bindings/lua/?.so",
    "TCLLIBPATH": f"{{{BUILD}/bindings/tcl}}",
    "LC_ALL": "C.UTF-8",
}


def examples(text):
    """Yields the line, the language, the code and the expected output (or None) of each block."""
    blocks = list(FENCE.finditer(text))
    for block, after in zip(blocks, [*blocks[1:], None]):
        if block[2] not in NOT_RUN:
            is_output = after and after[2] == "text" and not text[block.end() : after.start()].strip()
            yield text.count("\n", 0, block.start()) + 1, block[2], body(block), body(after) if is_output else None


def body(block):
    return "".join(line.removeprefix(block[1]) for line in block[3].splitlines(keepends=True))


class Docs(unittest.TestCase):
    def check(self, language, code, expected):
        work = scratch()
        source = work / f"example.{language}"
        source.write_text(code, "utf-8")
        if language in COMPILERS:
            command = [work / "example"]
            run(*COMPILERS[language], *STRICT, source, *WEFT, "-lm", "-pthread", "-o", *command)
        else:
            self.assertIn(language, INTERPRETERS, "no way to run this language")
            interpreter, module = INTERPRETERS[language]
            if not shutil.which(interpreter) or not any((BUILD / module).glob("*.so")):
                self.skipTest(f"{interpreter} or its headers are not installed")
            command = [interpreter, source]
        result = attempt(*command, cwd=work, **PATHS)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        if expected is not None:
            self.assertEqual(result.stdout.splitlines(), expected.splitlines())

    def test_every_example_runs(self):
        found = [(page.name, *example) for page in PAGES for example in examples(page.read_text("utf-8"))]
        self.assertTrue(found)
        for page, line, *example in found:
            with self.subTest(f"{page}:{line}"):
                self.check(*example)

    def test_each_operation_names_a_call_that_is_declared(self):
        headers = "".join((ROOT / "include" / name).read_text("utf-8") for name in ("weft.h", "weft_sugar.h"))
        declared = set(re.findall(r"\w+", re.sub("//.*", "", headers)))
        page = (ROOT / "docs/operations.md").read_text("utf-8")
        self.assertEqual(set(re.findall(r"\b(?:weft|WEFT)_\w*", page)) - declared, set())
        rows = [line for line in page.splitlines() if line.startswith("|")][2:]
        self.assertGreater(len(rows), 80)
        self.assertEqual([row for row in rows if "weft_" not in row], [])

    def test_links_lead_to_a_file_and_a_heading(self):
        for page in PAGES:
            prose = re.sub(r"(`+).*?\1", "", FENCE.sub("", page.read_text("utf-8")))
            for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose):
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings])

    def test_wrong_output_is_noticed(self):
        ((_, *example),) = examples("```python\nprint(1)\n```\n\n```text\n2\n```\n")
        with self.assertRaisesRegex(AssertionError, "Lists differ"):
            self.check(*example)


if __name__ == "__main__":
    main()
