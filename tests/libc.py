"""weft_libc.h redirects every call whatever the compiler does, and programs behave as under glibc."""

import itertools
import re
import shutil
import unittest

from support import BUILD, CC, CXX, ROOT, STRICT, WEFT, attempt, main, run, scratch

HERE = ROOT / "tests/libc"
INCLUDE = f"-I{ROOT}/include"
HEADER = "-include", "weft_libc.h"
REDIRECTED = r"\w*(snprintf|asprintf|regcomp|regexec|regerror|regfree|iconv)\w*"
OURS = {f"weft_libc_{name}" for name in ("regcomp", "regexec", "regerror", "regfree", "iconv_open", "iconv", "iconv_close")}
FORTIFIED = "-O2", "-D_FORTIFY_SOURCE=2"


def needed(*command):
    """Those of the calls in traps.c that its object file leaves to the linker."""
    output = scratch() / "traps.o"
    run(*command, *STRICT, INCLUDE, "-c", HERE / "traps.c", "-o", output)
    names = run("nm", "--undefined-only", "--format=just-symbols", output).split()
    return {name for name in names if re.fullmatch(REDIRECTED, name)}


class Traps(unittest.TestCase):
    c, cpp = [CC], [CXX, "-x", "c++"]

    def check(self, *command):
        names = needed(*command)
        self.assertEqual({name for name in names if not name.startswith("weft_libc_")}, set(), command)
        self.assertLessEqual(OURS | {"weft_libc_vsnprintf"}, {name.removesuffix("_chk") for name in names})

    def test_without_the_header_the_check_sees_the_c_library(self):
        self.assertLessEqual({"__snprintf_chk", "regcomp", "iconv"}, needed(*self.c, *FORTIFIED))
        self.assertIn("snprintf", needed(*self.c, *HEADER, "-DWEFT_LIBC_NO_REDIRECT"))

    def test_the_programs_gnu_source_still_counts(self):
        self.check(*self.c, "-std=c99", *HEADER)

    def test_cstdio_does_not_undo_it(self):
        self.check(*self.cpp, *HEADER)

    def test_fortify_does_not_pass_it_by(self):
        for compiler in self.c, self.cpp:
            self.check(*compiler, *FORTIFIED, *HEADER)

    def test_it_may_follow_the_systems_headers(self):
        for compiler, flags in itertools.product([self.c, self.cpp], [[], FORTIFIED]):
            self.check(*compiler, *flags, "-DLATE")

    def test_formats_are_still_checked(self):
        for flags, call in itertools.product([[], FORTIFIED], ["snprintf(*text, 9,", "asprintf(text,", "weft_libc_snprintf(*text, 9,"]):
            source = f'#include <stdio.h>\nint f(char **text) {{ return {call} "%s", 1); }}\n'
            result = attempt(*self.c, *flags, *STRICT, INCLUDE, *HEADER, "-D_GNU_SOURCE", "-fsyntax-only", "-xc", "-", input=source)
            self.assertRegex(result.stderr, r"-W(error=)?format")


@unittest.skipUnless(shutil.which("clang++"), "clang is not installed")
class TrapsUnderClang(Traps):
    # Its table of the addresses taken would name a symbol that no code refers to.
    c, cpp = ["clang", "-fno-addrsig"], ["clang++", "-fno-addrsig", "-x", "c++"]


class BothWays(unittest.TestCase):
    def build(self, *arguments):
        """The program as it is, and with the header and nothing else."""
        plain, redirected = scratch() / "plain", scratch() / "redirected"
        run(CC, *arguments, "-lm", "-o", plain)
        run(CC, *HEADER, *arguments, *WEFT, "-lm", "-o", redirected)
        names = re.findall(r"\S+", run("nm", "--undefined-only", "--format=just-symbols", redirected))
        names = {name for name in names if re.match(REDIRECTED, name)}
        self.assertTrue(names and all(name.startswith("weft_libc_") for name in names), names)
        return plain, redirected

    def compare(self, programs, *arguments):
        expected, actual = (run(program, *arguments).split("\n") for program in programs)
        self.assertGreater(len(expected), 10000)
        self.assertEqual([pair for pair in itertools.zip_longest(expected, actual) if pair[0] != pair[1]][:5], [])

    def test_seeded_random_calls(self):
        self.compare(self.build(*STRICT, *FORTIFIED, "-flto", HERE / "calls.c"), 100000, "pri")

    def test_lua(self):
        crate = BUILD / "peers/lua-src"
        run(ROOT / "scripts/get-crate", "lua-src", "551.1.1", crate)
        [source] = crate.glob("lua-5.4.*")
        self.compare(self.build("-w", f"-I{source}", HERE / "lua_main.c", *source.glob("*.c")), HERE / "formats.lua")


if __name__ == "__main__":
    main()
