"""Walks the header, and calls every export with one bad argument at a time.

Each is first called with valid arguments alone, which shows that the bad one is what it refuses.
A parameter of a new kind fails here until VALID says what to pass.
"""

import re
import shutil
import sys
import unittest

from support import BUILD, CC, ROOT, WEFT, main, run, scratch

sys.path.insert(0, str(ROOT / "scripts"))
import header

HEADER = header.read()
EXPORTS = [function for function in HEADER.functions if function.name.startswith("weft_")]

# What to pass, by "function.parameter", by "type parameter" or by type. The names are walk.h's.
VALID = {
    "weft_pointer_retrieve_object.pointer": "at_object",
    "weft_pointer_skip_object.pointer": "at_object",
    "weft_stream_seek.stream": "seekable",
    "weft_string_ends_with.suffix": 'LITERAL("é")',
    "weft_uudecode.text": 'LITERAL("#0V%T")',
    **dict.fromkeys([f"weft_parse_{kind}.text" for kind in ("int", "uint", "float")], 'LITERAL("1")'),
    **dict.fromkeys([f"weft_slice_next_{item}.text" for item in ("line", "cluster", "char")], '&(weft_slice){"a", 1}'),
    **dict.fromkeys(["uint32_t base", "uint32_t form"], "0"),
    "weft_slice spec": 'LITERAL("B")',
    "weft_slice format": 'LITERAL("%d")',
    "weft_slice line_end": 'LITERAL("\\n")',
    "weft_slice": 'LITERAL("a")',
    "const char * path": '"/dev/null"',
    "const char * mode": '"r"',
    "const char *": '"utf-8"',
    "size_t capacity": "64",
    **dict.fromkeys(["size_t index", "size_t from", "size_t line_len", "ptrdiff_t"], "0"),
    **dict.fromkeys(["size_t", "int64_t", "uint64_t", "uint8_t", "uint32_t tag", "uint32_t code_point", "weft_status"], "1"),
    **dict.fromkeys(["uint32_t flags", "uint32_t which", "uint32_t dialect", "uint32_t order", "uint32_t whence"], "0"),
    "const weft_binary * other": "other_binary",
    "const weft_value *": "&one_value",
    "const weft_member *": "&one_member",
    "const ptrdiff_t *": "&(ptrdiff_t){0}",
    "const void *": '"a"',
    "const weft_stream_callbacks *": "&callbacks",
    "void * user": "&has_read",
    "FILE *": "file",
    "weft_regex_replacer": "replace_with_nothing",
    "weft_codec_replacer": "mend_with_nothing",
    "weft_destructor": "destroy_nothing",
    "weft_poll": "NULL",
    **{f"{const}{name} *": name.removeprefix("weft_") for name in HEADER.handles for const in ("", "const ")},
    **{f"{name} **": "(void *)&made" for name in HEADER.handles},
}
# What the header allows to be NULL, by the same keys.
OPTIONAL = {
    "size_t * len", "size_t * used", "size_t * replaced", "size_t * char_count", "weft_slice * rest",
    "const char * codec", "const char * from", "const char * to",
    "void * user", "void * object", "weft_destructor", "uint32_t * actual_tag", "uint64_t * position",
}
CALLBACKS = {item.name for item in HEADER.typedefs if item.parameters is not None}
OPTIONS = {"base", "form", "which", "dialect", "order", "whence"}
EXTREMES = {
    "size_t": ["SIZE_MAX", "SIZE_MAX / 2"],
    "ptrdiff_t": ["PTRDIFF_MIN", "PTRDIFF_MAX"],
    "int64_t": ["INT64_MIN", "INT64_MAX"],
    "uint64_t": ["UINT64_MAX", "INT64_MAX"],
}
# What a call that cannot fail returns for a NULL handle.
EMPTY = {"void": "{}", "weft_slice": "CHECK(is_empty_slice({}))", "const char *": "CHECK(!*{})", "const weft_value *": "CHECK({})"}


def keys(function, parameter):
    return f"{function.name}.{parameter.name}", f"{parameter.type} {parameter.name}", parameter.type


def valid(function, position, parameter):
    for key in keys(function, parameter):
        if key in VALID:
            return VALID[key]
    assert parameter.type.endswith("*"), f"what is a valid {parameter.name} for {function.name}?"
    return f"(void *)room[{position % 2}]"


def variations(function):
    """Yields the position of an argument, what to put there, and the check on the call."""
    has_status = function.type == "weft_status"
    survives = "SURVIVED({})" if has_status else "(void){}"
    if not function.name.endswith("_free"):
        yield None, None, "ACCEPTED({})" if has_status else survives
    for position, parameter in enumerate(function.parameters):
        before = function.parameters[position - 1].type if position else ""
        is_array_length = before.endswith("*") and before.split()[-2] not in HEADER.handles
        if parameter.type.endswith("*") or parameter.type in CALLBACKS:
            if not has_status:
                yield position, "NULL", EMPTY.get(function.type, "CHECK({} == 0)")
            else:
                yield position, "NULL", "ACCEPTED({})" if OPTIONAL & {*keys(function, parameter)} else 'REFUSED({}, "NULL")'
        elif parameter.type == "weft_slice" and not has_status:
            for bad in "weft_bytes(NULL, 1)", 'weft_bytes("", SIZE_MAX)':
                yield position, bad, "CHECK({} == 0)"
        elif parameter.type == "weft_slice":
            yield position, "weft_bytes(NULL, 1)", 'REFUSED({}, "NULL")'
            yield position, 'weft_bytes("", SIZE_MAX)', 'REFUSED({}, "length")'
            yield position, "weft_bytes(NULL, 0)", survives
        elif parameter.name == "flags":
            for unknown in "1u << 24", "1u << 31", "UINT32_MAX":
                yield position, unknown, 'REFUSED({}, "flag")'
        elif parameter.name in OPTIONS:
            yield position, "99", 'REFUSED({}, "99")'
        elif not is_array_length and not function.name.startswith("weft_record_"):
            for extreme in EXTREMES.get(parameter.type, []):
                yield position, extreme, survives


def statements(function):
    made = [each.type.split()[0] for each in function.parameters if each.type.removesuffix(" **") in HEADER.handles]
    for changed, replacement, check in variations(function):
        arguments = [replacement if at == changed else valid(function, at, each) for at, each in enumerate(function.parameters)]
        call = check.format(f"{function.name}({', '.join(arguments)})")
        if made and "(void *)&made" in arguments:
            call += f"; if (CHECK({'!made' if 'REFUSED' in check else 'made != room'})) {made[0]}_free(made)"
        yield f"set_up(); {call}; tear_down();"


class Walk(unittest.TestCase):
    def test_the_header_declares_exactly_what_is_exported(self):
        exported = run("nm", "-D", "--defined-only", "--format=just-symbols", BUILD / "lib/libweft.so").split()
        for_libc = set(re.findall(r"\bweft_libc_\w+", (ROOT / "include/weft_libc.h").read_text("utf-8")))
        self.assertEqual({function.name for function in HEADER.functions} | for_libc, set(exported))

    def test_every_export_is_in_a_c_test(self):
        sources = [*ROOT.glob("c-tests/**/*.[ch]"), ROOT / "include/weft_sugar.h"]
        code = "".join(re.sub(r"//.*", "", source.read_text("utf-8")) for source in sources)
        self.assertEqual({function.name for function in EXPORTS} - set(re.findall(r"\w+", code)), set())

    def test_every_export_refuses_bad_arguments(self):
        # libc's calls have its rules for bad arguments, and tests of their own.
        lines = [line for function in EXPORTS if "_libc_" not in function.name for line in statements(function)]
        self.assertGreater(len(lines), 500)
        work = scratch()
        (work / "walk.c").write_text("\n".join(['#include "walk.h"', "int main(void) {", *lines, "return finish_walk(); }"]), "utf-8")
        run(CC, "-Werror", f"-I{ROOT}/tests", f"-I{ROOT}/c-tests/support", "walk.c", *WEFT, "-o", "walk", cwd=work)
        watcher = ["valgrind", "-q", "--error-exitcode=1", "--leak-check=full"] if shutil.which("valgrind") else []
        run(*watcher, work / "walk")
        if not watcher:
            self.skipTest("the calls passed, but valgrind is not installed to watch them")


if __name__ == "__main__":
    main()
