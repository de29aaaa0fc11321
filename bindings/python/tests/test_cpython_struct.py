"""Runs the interpreter's own test_struct on weft.struct."""

import importlib
import sys
import unittest
from unittest import mock

from support import main

import weft.struct

# These look inside CPython's module, or would test it in place of weft's.
INTERNALS = {
    "test__sizeof__": "adds up the C structs of CPython's Struct",
    "test__struct_reference_cycle_cleaned_up": "imports and unloads _struct",
    "test_struct_cleans_up_at_runtime_shutdown": "imports struct in another process",
}


def flatten(suite):
    return [test for item in suite for test in (flatten(item) if isinstance(item, unittest.TestSuite) else [item])]


class Missing(unittest.TestCase):
    def runTest(self):
        self.skipTest("this Python has no test package; Debian's is libpython3.N-testsuite")


def load_tests(loader, tests, pattern):
    try:
        importlib.import_module("test.support.script_helper")
        with mock.patch.dict(sys.modules, struct=weft.struct):
            module = importlib.import_module("test.test_struct")
    except ImportError:
        return unittest.TestSuite([Missing()])
    assert module.struct is weft.struct
    chosen = [test for test in flatten(loader.loadTestsFromModule(module)) if test.id().split(".")[-1] not in INTERNALS]
    assert len(chosen) > 30
    return unittest.TestSuite(chosen)


if __name__ == "__main__":
    main()
