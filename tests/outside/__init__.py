"""Builds the outside project in this folder, and checks what its programs print."""

import re
from pathlib import Path

from support import CMAKE, ROOT, run, scratch

FOLDER = Path(__file__).parent
VERSION = re.search(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)[1]
PRINTED = f"{VERSION} {VERSION} 3\n"


def check_cmake_project(test, *options, **environment):
    build = scratch()
    run(CMAKE, "-S", FOLDER, "-B", build, *options)
    run(CMAKE, "--build", build, **environment)
    for program, is_shared in (build / "with_shared", True), (build / "with_static", False):
        test.assertEqual(run(program), PRINTED)
        test.assertEqual("[libweft.so.1]" in run("readelf", "-d", program), is_shared)
    return build
