"""Checks zipls against Python's zipfile. Run as: test_zipls.py ZIPLS [MORE_ARCHIVES...]"""

import ensurepip
import io
import re
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

ZIPLS, *MORE_ARCHIVES = sys.argv[1:]


def archive(names, comment=b""):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.comment = comment
        for index, name in enumerate(names):
            packed.writestr(zipfile.ZipInfo(name, (2001 + index % 50, 2, 3, 4, 5, 6)), b"x" * (index % 100))
    return data.getvalue()


def listing(source):
    with zipfile.ZipFile(source) as packed:
        return [
            "{:10}  {}-{:02}-{:02} {:02}:{:02}  ".format(entry.file_size, *entry.date_time[:5])
            + re.sub("[\0-\x1f\x7f-\x9f]", lambda control: f"\\x{ord(control[0]):02x}", entry.orig_filename)
            for entry in packed.infolist()
        ]


class Zipls(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name, "test.zip")

    def lines(self, *arguments):
        done = subprocess.run([ZIPLS, *arguments], capture_output=True, encoding="utf-8")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout.split("\n")[:-1]

    def names(self, data, *options):
        self.path.write_bytes(data)
        return [line.split(maxsplit=3)[3] for line in self.lines(*options, self.path)]

    def agrees(self, data):
        self.path.write_bytes(data)
        self.assertEqual(self.lines(self.path), listing(self.path))

    def refuses(self, words, *arguments):
        done = subprocess.run([ZIPLS, *arguments], capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 1)
        self.assertIn(words, done.stderr)

    def test_archives_that_python_wrote(self):
        plain = archive(["a.txt", "dir/", "dir/naïve 日本.txt", "%s%n", "bell\a\n\x1b[2J\x85"], b"a comment")
        for data in plain, b"#!/bin/sh\n" * 9000 + plain, plain + bytes(500), archive([]), archive(["a"], b"c" * 65535):
            self.agrees(data)

    def test_real_archives(self):
        for path in [*Path(ensurepip.__file__).parent.glob("_bundled/*.whl"), *MORE_ARCHIVES]:
            with self.subTest(path):
                self.assertEqual(self.lines(path), listing(path))

    def test_zip64(self):
        self.agrees(b"prefix" + archive(map(str, range(66000))))
        with zipfile.ZipFile(self.path, "w") as packed:
            packed.writestr("huge", b"")
            packed.filelist[0].file_size = 5 << 30
        self.assertEqual(self.lines(self.path)[0].split()[0], str(5 << 30))

    def test_an_end_record_in_the_comment(self):
        self.assertEqual(self.names(archive(["real"], archive(["decoy"]))), ["real"])

    def test_data_after_the_archive(self):
        self.agrees(archive(["first", "second"]) + b"\r\n")
        with zipfile.ZipFile(self.path, "w") as packed:
            packed.writestr("inner.zip", archive(["decoy"]))
        self.path.write_bytes(self.path.read_bytes()[:-30])
        self.refuses("cut short", self.path)

    def test_names_in_legacy_codecs(self):
        data = archive(["@@@@", "é"]).replace(b"@@@@", "日本".encode("shift_jis"))
        self.agrees(data)
        self.assertEqual(self.names(data, "-c", "sjis"), ["日本", "é"])

    def test_filter(self):
        self.assertEqual(self.names(archive(["a.py", "a.pyc", "É.py"]), "-m", r"^\w\.py$"), ["a.py", "É.py"])

    def test_the_sample_is_a_valid_archive(self):
        self.assertEqual(self.lines("-s", self.path), listing(self.path))
        self.assertEqual(self.lines(), listing(self.path))
        with zipfile.ZipFile(self.path) as packed:
            self.assertEqual((packed.testzip(), packed.read("hello.txt")), (None, b"Hello!\n"))

    def test_bad_input(self):
        self.refuses("No such file", self.path)
        whole = archive(["first", "second"], b"note")
        for data in [b"plain text, and more than an end record of it", *(whole[:cut] for cut in range(len(whole)))]:
            self.path.write_bytes(data)
            self.refuses("not a ZIP archive, or cut short", self.path)
        self.path.write_bytes(whole[-60:])
        self.refuses("cut short", self.path)
        self.path.write_bytes(whole.replace(b"PK\1\2", b"PK??"))
        self.refuses("damaged", self.path)
        self.refuses("offset", "-m", "a(")
        self.refuses("klingon", "-c", "klingon")


unittest.main(argv=sys.argv[:1])
