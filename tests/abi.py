"""The headers keep all that the baseline holds, and the check notices when they do not."""

import shutil
import sys
import unittest

from support import ROOT, attempt, main, run, scratch

ABI = sys.executable, ROOT / "scripts/abi"

# Text in weft.h, what it becomes, and the complaint.
BREAKS = [
    ("const char *weft_version(void);", "", "function weft_version was `const char * ()`, and is gone"),
    ("weft_set_limit(uint32_t which, size_t value)", "weft_set_limit(size_t value, uint32_t which)", "function weft_set_limit"),
    ("uint32_t weft_version_number", "uint64_t weft_version_number", "now `uint64_t ()`"),
    ("#define WEFT_ERR_BUSY -15", "#define WEFT_ERR_BUSY -16", "constant WEFT_ERR_BUSY was `-15`, and is now `-16`"),
    ("#define WEFT_NEED_MORE 2", "", "constant WEFT_NEED_MORE"),
    ("typedef int32_t weft_status", "typedef int64_t weft_status", "type weft_status"),
    ("const char *ptr;\n    size_t len;", "size_t len;\n    const char *ptr;", "now `const char * at 8`"),
    ("} weft_value;", "int more; } weft_value;", "struct weft_value was `size 24, alignment 8`"),
]
HARMLESS = [
    ("const char *weft_version(void);", "const char *weft_version(void); void weft_more(int count);"),
    ("#define WEFT_NEED_MORE 2", "#define WEFT_NEED_MORE 2\n#define WEFT_MORE 3"),
    ("weft_set_limit(uint32_t which,", "weft_set_limit(uint32_t limit,"),
    ("#define WEFT_VERSION_PATCH ", "#define WEFT_VERSION_PATCH 9 + "),
]


class Baseline(unittest.TestCase):
    def setUp(self):
        self.baseline = scratch() / "baseline"

    def edited(self, *edits):
        include = shutil.copytree(ROOT / "include", scratch() / "include")
        text = (include / "weft.h").read_text("utf-8")
        for old, new in edits:
            self.assertTrue(old in text, old)
            text = text.replace(old, new)
        (include / "weft.h").write_text(text, "utf-8")
        return include

    def test_the_headers_keep_the_baseline(self):
        self.assertRegex(run(*ABI, "check", ROOT / "tests/abi.txt"), r"^\d{3,} kept")

    def test_a_removal_or_a_change_fails_and_cannot_be_recorded(self):
        run(*ABI, "record", self.baseline)
        recorded = self.baseline.read_text()
        for old, new, complaint in BREAKS:
            for action in "check", "record":
                result = attempt(*ABI, action, self.baseline, self.edited((old, new)))
                self.assertEqual(result.returncode, 1)
                self.assertIn(complaint, result.stderr)
        self.assertEqual(self.baseline.read_text(), recorded)

    def test_additions_pass_and_are_kept_once_recorded(self):
        run(*ABI, "record", self.baseline)
        later = self.edited(*HARMLESS)
        self.assertIn(", 2 new", run(*ABI, "check", self.baseline, later))
        run(*ABI, "record", self.baseline, later)
        self.assertIn("function weft_more was", attempt(*ABI, "check", self.baseline).stderr)


if __name__ == "__main__":
    main()
