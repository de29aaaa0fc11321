"""What the Python tests share. ctest describes the build in the environment."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ["WEFT_BUILD"])
CMAKE, CARGO, CC, CXX = (os.environ[name] for name in ("CMAKE", "CARGO", "CC", "CXX"))
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
# Flags that compile and link a program against the build's shared library.
WEFT = [f"-I{ROOT}/include", f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib", "-lweft"]


def attempt(*command, cwd=None, input="", **environment):
    inherited = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MAKELEVEL", "DESTDIR")}
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        input=input,
        env=inherited | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        encoding="utf-8",
        errors="backslashreplace",
    )


def run(*command, **options):
    """Returns what a command prints, and fails the test if the command fails."""
    result = attempt(*command, **options)
    if result.returncode:
        raise AssertionError(f"status {result.returncode} from {result.args}\n{result.stdout}{result.stderr}")
    return result.stdout


def scratch():
    """A folder that lasts until the tests of this file end."""
    folder = tempfile.TemporaryDirectory(prefix="weft-")
    unittest.addModuleCleanup(folder.cleanup)
    return Path(folder.name)


def main():
    """Runs the tests. A skip is reported to ctest, and is a failure under CI."""
    result = unittest.main(exit=False, verbosity=2).result
    if not result.wasSuccessful() or not result.testsRun:
        sys.exit(1)
    if result.skipped:
        sys.exit(1 if os.environ.get("CI") == "true" else 77)
