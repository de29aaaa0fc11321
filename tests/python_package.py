"""The wheel that pip builds, the package's types, and the lint of all Python in the tree.

The wheel reuses what Cargo has already built, or it would take minutes.
"""

import os
import sys
import unittest
import zipfile

import outside
from support import BUILD, CMAKE, ROOT, attempt, main, run, scratch

TOOLS = BUILD / "tools/python"
PACKAGE = ROOT / "bindings/python"
CHECKS = f"{ROOT}/pyproject.toml"
TYPED = """
from typing import NamedTuple, assert_type
import weft, weft.re, weft.struct

class Frame(NamedTuple):
    kind: int

assert_type(weft.Buffer().pointer().unpack(weft.Layout("kind:u8", Frame)), Frame | None)
assert_type(weft.re.compile(b"a").sub(b"b", bytearray()), bytes)
assert_type(weft.re.search("a", "a"), weft.re.Match[str] | None)
assert_type(weft.struct.Struct("i").pack(1), bytes)
weft.re.search("a", b"a")  # type: ignore[call-overload]
"""


def setUpModule():
    fetched = attempt(ROOT / "scripts/get-python-tools", TOOLS)
    if fetched.returncode:
        raise unittest.SkipTest(f"pip cannot install the tools: {fetched.stderr}")
    if not any((BUILD / "bindings/python/weft").glob("*.so")):
        raise unittest.SkipTest("Python's headers are not installed")


def python(*arguments, path, **options):
    return run(sys.executable, "-B", *arguments, PYTHONPATH=os.pathsep.join(map(str, path)), **options)


class Wheel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.work = scratch()
        settings = [f"--config-settings=cmake.define.{name}={os.environ[name]}" for name in ("WEFT_CARGO_PROFILE", "WEFT_CARGO_TARGET_DIR")]
        options = "--no-build-isolation", "--no-index", "--no-cache-dir", "--disable-pip-version-check", f"--wheel-dir={cls.work}"
        python("-m", "pip", "wheel", *options, *settings, ROOT, path=[TOOLS], CMAKE_EXECUTABLE=CMAKE)
        (cls.wheel,) = cls.work.glob("*.whl")
        cls.site = cls.work / "site"
        with zipfile.ZipFile(cls.wheel) as archive:
            archive.extractall(cls.site)

    def test_it_is_for_the_stable_abi_and_holds_the_package_and_its_licences(self):
        self.assertTrue(self.wheel.name.startswith(f"weft-{outside.VERSION}-cp311-abi3-"), self.wheel.name)
        info = f"weft-{outside.VERSION}.dist-info"
        self.assertEqual({path.name for path in self.site.iterdir()}, {"weft", info})
        sources = {path.name for path in (PACKAGE / "weft").glob("*.*")}
        self.assertEqual({path.name for path in (self.site / "weft").iterdir()}, sources | {"_weft.abi3.so"})
        self.assertLessEqual({"LICENSE", "crates.txt"}, {path.name for path in (self.site / info / "licenses").rglob("*")})

    def test_weft_is_linked_in_and_hidden(self):
        module = self.site / "weft/_weft.abi3.so"
        self.assertNotIn("libweft", run("readelf", "--dynamic", module))
        self.assertEqual(run("nm", "--dynamic", "--defined-only", module).split()[2::3], ["PyInit__weft"])

    def test_it_works(self):
        self.assertEqual(python("-c", "import weft; print(weft.__version__, weft.__path__[0])", path=[self.site]), f"{outside.VERSION} {self.site}/weft\n")
        for name in "struct", "buffer", "re":
            python(PACKAGE / f"tests/test_{name}.py", path=[self.site])

    def test_mypy_accepts_the_package_and_a_program_that_uses_it(self):
        (self.work / "program.py").write_text(TYPED)
        python("-m", "mypy", "--config-file", CHECKS, "program.py", "site/weft", path=[TOOLS], cwd=self.work)

    def test_the_stubs_match_the_modules(self):
        python("-m", "mypy.stubtest", "--mypy-config-file", CHECKS, "weft._weft", "weft.re", "weft.struct", path=[TOOLS, self.site], cwd=self.work)


class Lint(unittest.TestCase):
    def test_all_python(self):
        # Ruff finds the files that end in .py and .pyi, but must be told of scripts that do not.
        programs = [path for folder in ("scripts", ".ci") for path in (ROOT / folder).iterdir() if path.is_file() and not path.suffix]
        scripts = [path for path in programs if b"python" in path.read_bytes().partition(b"\n")[0]]
        self.assertIn(ROOT / "scripts/bench", scripts)
        run(TOOLS / "bin/ruff", "check", "--no-cache", f"--extend-exclude={BUILD},target", ".", *scripts, cwd=ROOT)


if __name__ == "__main__":
    main()
