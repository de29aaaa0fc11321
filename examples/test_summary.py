"""Runs the summary example on one table saved in many ways."""

import csv
import io
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from pathlib import Path

SUMMARY = str(Path(sys.argv.pop(1)).resolve())
LINES = ["name,units,売上", "東京,1200,10.5", '"Smith, ""J""",3,-0.25', '"北京', '支店",,1e3', "東京, 34 ,1000000"]
TEXT = "\n".join(LINES) + "\n"
TABLE = """\
name        units          売上
東京        1,234  1,000,010.50
Smith, "J"      3         -0.25
北京 支店       0      1,000.00
Total       1,237  1,001,010.25
"""


def summary(data, *args, watcher=()):
    run = subprocess.run([*watcher, SUMMARY, *args], input=data, capture_output=True)
    return run.returncode, run.stdout.decode(), run.stderr.decode()


class Summary(unittest.TestCase):
    def test_a_file_reads_alike_however_it_is_saved(self):
        forms = [("", "utf-8"), ("", "utf-16le"), *(("\ufeff", codec) for codec in ["utf-8", "utf-16le", "utf-16be", "utf-32le"])]
        spaced = "\n".join([LINES[0], "", LINES[1], ",,", " ", *LINES[2:], "", ""])
        for bom, codec in forms:
            for text in TEXT, TEXT.rstrip(), TEXT.replace("\n", "\r\n"), TEXT.replace("\n", "\r"), spaced, "\r\n" + TEXT:
                with self.subTest(codec=codec, text=text):
                    self.assertEqual(summary((bom + text).encode(codec)), (0, TABLE, ""))

    def test_other_separators(self):
        for separator in ";\t":
            saved = io.StringIO()
            csv.writer(saved, delimiter=separator, quoting=csv.QUOTE_ALL).writerows(csv.reader(io.StringIO(TEXT)))
            self.assertEqual(summary(saved.getvalue().encode()), (0, TABLE, ""))

    def test_other_codecs_work_when_named_and_are_reported_when_not(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "sales.csv")
            for codec in "shift_jis", "euc-jp", "gb18030":
                path.write_text(TEXT, codec)
                self.assertEqual(summary(b"", "-c", codec, path), (0, TABLE, ""))
                status, table, message = summary(b"", path)
                self.assertEqual((status, table), (1, ""))
                self.assertRegex(message, "sales.csv: line 1: .*name its codec")

    def test_a_name_is_one_row_in_either_normal_form(self):
        self.assertEqual(summary("a,b\nZoé,1\nZoe\u0301,2\n".encode())[1], "a      b\nZoé    3\nTotal  3\n")

    def test_the_files_own_total_is_left_out(self):
        status, table, message = summary(f"{TEXT}TOTAL,1237,1001010.25".encode())
        self.assertEqual((status, table), (0, TABLE))
        self.assertIn("line 7: leaving out a total", message)

    def test_faults_are_reported_with_their_line(self):
        for last, words in [
            ("x,1,12o", "line 8: '12o' under '売上' is not a number"),
            ('"x\ny","1,5",2', "line 9: '1,5' under 'units' is not a number"),
            ("x,nan,1", "line 8: 'nan'"),
            ("x,1e999,1", "line 8: '1e999'"),
            ("x,1", "line 8: the row has 2 fields, and there are 3 headings"),
            ("x,1,2,3", "line 8: the row has 4 fields"),
            ('"x,1,2\ny,1,2', "line 8: a quote is never closed"),
        ]:
            status, table, message = summary(f"{TEXT}\n{last}\n".encode())
            self.assertEqual((status, table), (1, ""))
            self.assertIn(words, message)
        self.assertIn("headings", summary(b"")[2])

    def test_many_names(self):
        chance, totals, lines = random.Random(1), Counter(), ["name,count"]
        for _ in range(20000):
            name, count = f"n{chance.randrange(3000)}", chance.randrange(-500, 10**9)
            totals[name] += count
            lines.append(f"{name},{count}")
        expected = [[name, f"{total:,}"] for name, total in [*totals.items(), ("Total", sum(totals.values()))]]
        self.assertEqual([line.split() for line in summary("\n".join(lines).encode())[1].splitlines()[1:]], expected)

    def test_it_allocates_nothing_per_line(self):
        if not shutil.which("valgrind"):
            self.assertNotEqual(os.environ.get("CI"), "true", "CI needs valgrind")
            self.skipTest("valgrind is not installed")
        counts = set()
        for copies in 1000, 3000:
            data = "\n".join([LINES[0], *LINES[1:] * copies]).encode("utf-16")
            status, _, report = summary(data, watcher=["valgrind", "--error-exitcode=9"])
            self.assertEqual(status, 0, report)
            counts.add(re.search(r"([\d,]+) allocs", report)[1])
        self.assertEqual(len(counts), 1, counts)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    sys.exit(1 if not result.wasSuccessful() else 77 if result.skipped else 0)
