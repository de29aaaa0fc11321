"""The ways to use weft's source: inside a CMake project, as a crate, and through make.

Each reuses what Cargo has already built, or it would take minutes.
"""

import os
import shutil
import unittest
import zipfile
from pathlib import Path

import outside
from support import CARGO, CMAKE, ROOT, main, run, scratch

THIS_BUILD = [f"-D{name}={os.environ[name]}" for name in ("WEFT_CARGO_PROFILE", "WEFT_CARGO_TARGET_DIR")]
# A copy of the source is compiled anew, so it goes unoptimised, beside the Rust tests' dependencies.
QUICKLY = {"CARGO_TARGET_DIR": ROOT / "target", "CARGO_PROFILE_DEV_OPT_LEVEL": 0, "CARGO_INCREMENTAL": 0}


def built_things(folder, names):
    marks = "CACHEDIR.TAG", "CMakeCache.txt"
    return [name for name in names if name in (".git", "build") or any(Path(folder, name, mark).exists() for mark in marks)]


class InsideAProject(unittest.TestCase):
    def test_add_subdirectory_builds_and_installs_nothing_more(self):
        build = outside.check_cmake_project(self, f"-DWEFT_FOLDER={ROOT}", *THIS_BUILD)
        self.assertEqual({path.name for path in (build / "weft").iterdir() if path.is_dir()}, {"CMakeFiles", "lib"})
        prefix = scratch()
        run(CMAKE, "--install", build, "--prefix", prefix)
        self.assertEqual(list(prefix.iterdir()), [])

    def test_fetch_content_from_a_git_url(self):
        repository = shutil.copytree(ROOT, scratch() / "weft", ignore=built_things)
        git = "git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        run(*git, "init", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "commit", "--no-gpg-sign", "--message=A copy")
        options = "-DWEFT_CARGO_PROFILE=dev", f"-DWEFT_CARGO_TARGET_DIR={ROOT}/target"
        outside.check_cmake_project(self, f"-DWEFT_URL={repository.as_uri()}", *options, **QUICKLY)

    def test_cargo_package(self):
        run(CARGO, "package", "--locked", "--allow-dirty", "--no-verify", cwd=ROOT, **QUICKLY)
        unpacked = scratch()
        run("tar", "-xzf", ROOT / f"target/package/weft-{outside.VERSION}.crate", "--strip-components=1", "-C", unpacked)
        for name in "LICENSE", "include/weft.h":
            self.assertTrue((unpacked / name).is_file(), name)
        run(CARGO, "check", "--locked", cwd=unpacked, **QUICKLY)


class Make(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.build = scratch()

    def make(self, *arguments):
        options = " ".join(f"'{option}'" for option in THIS_BUILD)
        path = f"{os.environ['PATH']}:{Path(CMAKE).parent}"
        return run("make", f"BUILD={self.build}", f"CMAKE_OPTIONS={options}", *arguments, cwd=ROOT, PATH=path)

    def test_install_takes_prefix_and_destdir(self):
        staged = scratch()
        self.make("install", "PREFIX=/opt/my weft", f"DESTDIR={staged}")
        self.assertTrue((staged / "opt/my weft/include/weft.h").is_file())
        self.assertEqual([path.readlink() for path in staged.rglob("libweft.so")], [Path("libweft.so.1")])

    def test_demo_passes_values_as_text_and_prints_only_the_list(self):
        archive = scratch() / "it's $(error a) \"$HOME\" `b` #c;.zip"
        names = "-n.txt", "$(error d) 'e' \"f\"", "a.c", "a.cc"
        with zipfile.ZipFile(archive, "w") as writer:
            for name in names:
                writer.writestr(name, "data")
        for pattern, name in zip(("-n", r"""[$(error d)]+ 'e' "f"$""", r"\.c$|\.h$"), names):
            (line,) = self.make("demo", f"FILE={archive}", f"MATCH={pattern}", "CODEC=cp437").splitlines()
            self.assertTrue(line.endswith(" " + name), line)


if __name__ == "__main__":
    main()
