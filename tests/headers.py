"""Each header compiles alone, and twice, in the languages that it promises, and takes only our names."""

import re
import shutil
import unittest

from support import CC, CXX, ROOT, STRICT, attempt, main, run, scratch

FUSSY = [*STRICT, "-Wshadow", "-Wconversion", "-Wcast-qual", "-Wundef"]
# Macros and templates are checked only where they are used.
USES = {
    "c11": 'int f(long n) { return weft_printf("%d %s %f", n, "a", 0.5f); }\n',
    "c++17": "struct S { int a; }; weft_member m = WEFT_MEMBER(S, a);\n",
}


class Headers(unittest.TestCase):
    compilers = {"c": CC, "c++": CXX}

    def check(self, language, standard, headers, *flags):
        flags = [*FUSSY, *flags, *["-Wold-style-cast"] * (language == "c++"), f"-I{ROOT}/include", "-fsyntax-only"]
        for header in headers:
            with self.subTest(header):
                source = f"#include <{header}>\n" * 2 + "#include <weft.h>\n" + USES.get(standard, "")
                run(self.compilers[language], "-x", language, f"-std={standard}", *flags, "-", input=source)

    def test_c89(self):
        source = "#include <weft_libc.h>\n" * 2
        run(self.compilers["c"], "-x", "c", "-std=c89", *FUSSY, f"-I{ROOT}/include", "-fsyntax-only", "-", input=source)

    def test_c99(self):
        self.check("c", "c99", ["weft.h", "weft_sugar.h", "weft_libc.h"])

    def test_c11(self):
        self.check("c", "c11", ["weft.h", "weft_sugar.h"])

    def test_cpp17(self):
        self.check("c++", "c++17", ["weft.h", "weft_sugar.h", "weft_libc.h", "weft.hpp"])

    def test_cpp20(self):
        self.check("c++", "c++20", ["weft.hpp"])


@unittest.skipUnless(shutil.which("clang++"), "clang is not installed")
class HeadersUnderClang(Headers):
    compilers = {"c": "clang", "c++": "clang++"}

    def test_without_gnu_extensions(self):
        # What MSVC sees: its keywords, the macros of <windows.h>, and no __GNUC__ in our own headers.
        macros = "#define min(a, b) a\n#define max(a, b) a\n#define small char\n#define near\n#define far\n#define interface struct\n"
        for language, standard, header in ("c", "c11", "weft.h"), ("c++", "c++17", "weft.hpp"):
            source = f"{system_includes(ROOT / 'include', header)}#undef __GNUC__\n{macros}#include <{header}>\n{USES[standard]}"
            flags = "-fms-extensions", "-Wgnu", "-Wvla", "-Wlanguage-extension-token", *STRICT, f"-I{ROOT}/include", "-fsyntax-only"
            run(self.compilers[language], "-x", language, f"-std={standard}", *flags, "-", input=source)


def own_text(include, header):
    files = [include / "weft.h", include / "weft_sugar.h"]
    if header == "weft.hpp":
        files += sorted(include.glob("**/*.hpp"))
    return re.sub(r"//.*", "", "".join(file.read_text("utf-8") for file in files))


def system_includes(include, header):
    names = dict.fromkeys(re.findall(r"#include (<.*>)", own_text(include, header)))
    return "".join(f"#if __has_include({name})\n#include {name}\n#endif\n" for name in names)


def stray_names(include, header):
    """The words in our headers that a program can declare without them, and cannot with them."""
    command = (CXX, "-x", "c++", "-std=c++17") if header == "weft.hpp" else (CC, "-x", "c", "-std=c11")
    words = sorted(set(re.findall(r"\b(?!weft\b|weft_|WEFT_|_)[A-Za-z]\w*", own_text(include, header))))
    claims = "".join(f'#line 1 "{word}"\n#ifdef {word}\n#error\n#else\nenum {word} {{ {word} }};\n#endif\n' for word in words)

    def refused(prelude):
        complaints = attempt(*command, f"-I{include}", "-fsyntax-only", "-w", "-", input=prelude + claims).stderr
        return set(re.findall(r"^(\w+):\d+:\d+: error", complaints, re.MULTILINE))

    return refused(f"#include <{header}>\n") - refused(system_includes(include, header))


class Names(unittest.TestCase):
    def test_every_name_has_our_prefix(self):
        for header in "weft.h", "weft.hpp":
            self.assertEqual(stray_names(ROOT / "include", header), set())

    def test_each_kind_of_stray_name_is_found(self):
        include = shutil.copytree(ROOT / "include", scratch() / "include")
        with open(include / "weft_sugar.h", "a") as header:
            header.write("#define STRAY1 3\n#define STRAY2\nenum { stray3 };\nstruct stray4;\ntypedef int stray5;\nvoid stray6(void);\n")
        self.assertEqual({name.lower() for name in stray_names(include, "weft.h")}, {f"stray{n}" for n in range(1, 7)})


if __name__ == "__main__":
    main()
