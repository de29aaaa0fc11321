"""What the package's tests share."""

import array
import os
import sys
import unittest


def disguises(data):
    """The same bytes in other objects, the last of them scattered."""
    doubled = bytes(byte for each in data for byte in (each, 0))
    return [bytearray(data), memoryview(data), array.array("B", data), type("Bytes", (bytes,), {})(data), memoryview(doubled)[::2]]


def outcome(function, *arguments, **keywords):
    """What a call returns, or the type of what it raises."""
    try:
        return function(*arguments, **keywords)
    except Exception as error:
        return type(error)


def main():
    """Runs the tests. A skip is reported to ctest, and is a failure under CI."""
    result = unittest.main(exit=False).result
    for test, reason in result.skipped:
        print(f"skipped: {test}: {reason}")
    if not result.wasSuccessful() or not result.testsRun:
        sys.exit(1)
    if result.skipped:
        sys.exit(1 if os.environ.get("CI") == "true" else 77)
