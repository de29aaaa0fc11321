"""Each header compiles alone, and twice, in the languages that it promises."""

import unittest

from support import CC, CXX, ROOT, STRICT, main, run

FUSSY = [*STRICT, "-Wshadow", "-Wconversion", "-Wcast-qual", "-Wundef"]


class Headers(unittest.TestCase):
    def check(self, compiler, language, standard, headers):
        for header in headers:
            with self.subTest(header):
                source = f"#include <{header}>\n" * 2
                run(compiler, "-x", language, f"-std={standard}", *FUSSY, f"-I{ROOT}/include", "-fsyntax-only", "-", input=source)

    def test_c99(self):
        self.check(CC, "c", "c99", ["weft.h", "weft_sugar.h"])

    def test_c11(self):
        self.check(CC, "c", "c11", ["weft.h", "weft_sugar.h"])

    def test_cpp17(self):
        self.check(CXX, "c++", "c++17", ["weft.h", "weft_sugar.h", "weft.hpp"])

    def test_cpp20(self):
        self.check(CXX, "c++", "c++20", ["weft.hpp"])


if __name__ == "__main__":
    main()
