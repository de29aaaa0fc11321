"""Reads a build folder that CMake configured for macOS, which cannot be built without Apple's SDK."""

import sys
import unittest
from pathlib import Path

BUILD = Path(sys.argv.pop(1))


class MacOS(unittest.TestCase):
    def check(self, path, *phrases):
        text = (BUILD / path).read_text("utf-8")
        for phrase in phrases:
            self.assertIn(phrase, text)
        for foreign in "libweft.so", "seal-archive lib", "-z,", "-ldl":
            self.assertNotIn(foreign, text)

    def test_cargo_links_a_versioned_dylib(self):
        self.check(
            "CMakeFiles/weft_cargo.dir/build.make",
            "--target=aarch64-apple-darwin",
            "-Wl,-install_name,@rpath/libweft.1.dylib",
            "-Wl,-compatibility_version,1",
            f"/libweft.dylib {BUILD}/lib/libweft.1.dylib",
        )
        self.assertEqual((BUILD / "lib/libweft.dylib").readlink(), Path("libweft.1.dylib"))

    def test_a_program_finds_it(self):
        self.check("examples/CMakeFiles/grep.dir/link.txt", "lib/libweft.1.dylib")

    def test_the_installed_tree_names_it(self):
        self.check("cmake_install.cmake", "lib/libweft.dylib", "lib/libweft.1.dylib", "lib/libweft.a")
        self.check("install/weft-config.cmake", "/lib/libweft.1.dylib", "@rpath/libweft.1.dylib")
        self.check("install/weft.pc", "Libs.private: -liconv")


if __name__ == "__main__":
    unittest.main()
