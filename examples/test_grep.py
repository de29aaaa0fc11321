"""Runs the grep example on one text saved in many ways. Python's `re` gives the expected lines."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

GREP = str(Path(sys.argv.pop(1)).resolve())
LINES = ["Tokyo 東京", "", "100% of %s", "上海 and 不", "Москва", "the end 東京"]
TEXT = "\n".join(LINES)
PATTERNS = ["^Tokyo", "東京$", "^$", "%", r"^\w{6}$", "[上不]", "nowhere"]


def expected(pattern):
    found = [f"{n}:{line}\n" for n, line in enumerate(LINES, 1) if re.search(pattern, line)]
    return (0 if found else 1, "".join(found), "")


class Grep(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def grep(self, data, *args):
        (self.folder / "text").write_bytes(data)
        run = subprocess.run([GREP, *args], cwd=self.folder, input=data, capture_output=True)
        return run.returncode, run.stdout.decode(), run.stderr.decode()

    def test_a_file_reads_alike_however_it_is_saved(self):
        forms = [("", "utf-8")]
        forms += [("\ufeff", c) for c in ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"]]
        for bom, codec in forms:
            for end in ["\n", "\r\n", "\r"]:
                for pattern, source in zip(PATTERNS, ["text", "-"] * len(PATTERNS)):
                    with self.subTest(codec=codec, end=end, pattern=pattern):
                        data = (bom + TEXT.replace("\n", end)).encode(codec)
                        self.assertEqual(self.grep(data, "-n", pattern, source), expected(pattern))

    def test_other_codecs_work_when_named_and_are_reported_when_not(self):
        for codec in ["shift_jis", "euc-jp", "iso-2022-jp", "gbk", "utf-16le", "utf-16be"]:
            with self.subTest(codec=codec):
                data = TEXT.encode(codec)
                self.assertEqual(self.grep(data, "-n", "-c", codec, "東京$"), expected("東京$"))
                status, _, message = self.grep(data, "東京", "text")
                self.assertEqual(status, 2)
                self.assertRegex(message, "^grep: text: line 1: .*name its codec.*-c")

    def test_a_nul_inside_a_line_is_text(self):
        self.assertEqual(self.grep(b"a\0b\nc\n", "b"), (0, "a\0b\n", ""))

    def test_a_bad_file_does_not_stop_the_others(self):
        status, output, message = self.grep(TEXT.encode(), "-i", "москва", "missing", ".", "text")
        self.assertEqual((status, output), (2, "text:Москва\n"))
        self.assertRegex(message, "missing: .*No such file.*\n.*Is a directory")

    def test_bad_arguments(self):
        for args, words in [([], "usage"), (["a("], "offset"), (["-c", "klingon", "a"], "klingon")]:
            status, output, message = self.grep(b"a", *args)
            self.assertEqual((status, output), (2, ""))
            self.assertIn(words, message)

    def test_a_failed_write_is_reported(self):
        (self.folder / "output").touch()
        with open(self.folder / "output", "rb") as read_only:
            run = subprocess.run([GREP, "a"], input=b"a", stdout=read_only, stderr=subprocess.PIPE)
        self.assertEqual(run.returncode, 2)
        self.assertIn(b"standard output: cannot write", run.stderr)


unittest.main()
