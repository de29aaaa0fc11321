"""The installed tree and the binary packages, used as a stranger would use them."""

import os
import shlex
import shutil
import unittest
from pathlib import Path

import outside
from support import BUILD, CARGO, CC, CMAKE, ROOT, attempt, main, run, scratch

LIBDIR = os.environ["WEFT_LIBDIR"]


def files(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def defined_symbols(*options):
    rows = map(str.split, run("nm", "--defined-only", *options).splitlines())
    return {row[2] for row in rows if len(row) == 3}


def setUpModule():
    global TREE, LIB, PACKAGES
    staged = scratch()
    run(CMAKE, "--install", BUILD, "--prefix", "/opt/weft", DESTDIR=staged)
    TREE = (staged / "opt/weft").rename(staged / "moved")
    LIB = TREE / LIBDIR
    assert not files(staged / "opt")
    PACKAGES = scratch()
    run(Path(CMAKE).with_name("cpack"), "--config", BUILD / "CPackConfig.cmake", "-B", PACKAGES)


def pkg_config(*options):
    return shlex.split(run("pkg-config", *options, "weft", PKG_CONFIG_PATH=LIB / "pkgconfig"))


class MovedTree(unittest.TestCase):
    def test_pkg_config_links_the_shared_library(self):
        program = scratch() / "program"
        run(CC, outside.FOLDER / "main.c", *pkg_config("--cflags", "--libs"), "-o", program)
        self.assertEqual(run(program, LD_LIBRARY_PATH=LIB), outside.PRINTED)
        self.assertIn("[libweft.so.1]", run("readelf", "-d", program))
        self.assertEqual(pkg_config("--modversion"), [outside.VERSION])

    def test_pkg_config_links_a_wholly_static_program_without_warnings(self):
        program = scratch() / "program"
        flags = pkg_config("--static", "--cflags", "--libs")
        run(CC, "-static", "-Wl,--fatal-warnings", outside.FOLDER / "main.c", *flags, "-o", program)
        self.assertEqual(run(program), outside.PRINTED)
        self.assertNotIn("NEEDED", run("readelf", "-d", program))

    def test_both_libraries_define_only_weft_names(self):
        exported = defined_symbols("-D", LIB / "libweft.so")
        self.assertIn("weft_version", exported)
        self.assertEqual({name for name in exported if not name.startswith("weft_")}, set())
        self.assertEqual(defined_symbols("-g", LIB / "libweft.a"), exported)

    def test_the_static_library_links_beside_another_from_rust(self):
        work = scratch()
        other = work / "libother.a"
        run(Path(CARGO).with_name("rustc"), "--edition=2024", "--crate-type=staticlib", "-O", "-Clto",
            outside.FOLDER / "other.rs", "-o", other)
        (work / "both.c").write_text("""#include <weft.h>
            bool other_catches_its_panic(void);
            int main(void) { return weft_set_limit(99, 0) != WEFT_ERR_ARGUMENT || !other_catches_its_panic(); }""")
        for libraries in (other, LIB / "libweft.a"), (LIB / "libweft.a", other):
            run(CC, work / "both.c", f"-I{TREE}/include", *libraries, "-lm", "-o", work / "both")
            result = attempt(work / "both")
            self.assertEqual(result.returncode, 0)
            self.assertIn("the other library's own", result.stderr)

    def test_the_notices_cover_linked_crates_only(self):
        self.assertEqual((TREE / "share/doc/weft/LICENSE").read_text(), (ROOT / "LICENSE").read_text())
        notices = (TREE / "share/doc/weft/notices/crates.txt").read_text("utf-8")
        for words in "\nmemchr 2.", "\nicu_casemap 2.", "\nencoding_rs 0.", "WHATWG":
            self.assertTrue(words in notices, words)
        for words in "\ncbindgen ", "\nproptest ":
            self.assertFalse(words in notices, words)

    def test_a_later_major_version_is_not_satisfied(self):
        result = attempt(CMAKE, "-S", outside.FOLDER, "-B", scratch(), f"-DCMAKE_PREFIX_PATH={TREE}", "-DWEFT_WANTED=2")
        self.assertIn(f"version: {outside.VERSION}", result.stderr)
        self.assertNotEqual(result.returncode, 0)


class Packages(unittest.TestCase):
    def unpacked_tarball(self):
        folder = scratch() / "with a space"
        folder.mkdir()
        run("tar", "-xzf", *PACKAGES.glob("*.tar.gz"), "-C", folder, "--strip-components=1")
        return folder

    def test_find_package_on_the_tarball(self):
        tree = self.unpacked_tarball()
        self.assertEqual(files(tree), files(TREE))
        outside.check_cmake_project(self, f"-DCMAKE_PREFIX_PATH={tree}", "-DWEFT_WANTED=1.0")

    @unittest.skipUnless(os.environ["WEFT_CARGO_PROFILE"] == "release", "this is not a release build")
    def test_the_stripped_library_is_under_4_mb(self):
        library = self.unpacked_tarball() / LIBDIR / "libweft.so.1"
        self.assertNotIn(".symtab", run("readelf", "-S", library))
        self.assertLess(library.stat().st_size, 4_000_000)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "dpkg-dev is not installed")
    def test_the_deb_holds_the_same_tree(self):
        (deb,) = PACKAGES.glob("*.deb")
        root = scratch()
        run("dpkg-deb", "--raw-extract", deb, root)
        self.assertEqual(files(root / "usr"), files(TREE))
        self.assertEqual(run("dpkg-deb", "--field", deb, "Version").strip(), outside.VERSION)
        self.assertIn("libc6", run("dpkg-deb", "--field", deb, "Depends"))
        self.assertIn("ldconfig", (root / "DEBIAN/triggers").read_text())


if __name__ == "__main__":
    main()
