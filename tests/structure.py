"""Holds the Rust source to the rules of docs/architecture.md."""

import graphlib
import re
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"
USE = re.compile(r"^\s*(pub(?:\(\w+\))? )?use ([^;]+);", re.MULTILINE)


def read_modules():
    """The code of each module, by its path, without comments, strings and tests."""
    modules = {}
    for file in SOURCE.rglob("*.rs"):
        path = tuple(part for part in file.relative_to(SOURCE).with_suffix("").parts if part not in ("mod", "lib"))
        code = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", file.read_text("utf-8"))[0]
        if "tests" not in path:
            modules[path] = re.sub(r"""//.*|'\\?"'|"(?:\\.|[^"\\\n])*\"""", "", code)
    return modules


def spell_out(tree):
    """The paths in a `use`, such as `a::{b, c::{d, e}}`."""
    while braces := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        items = [braces[1] + item.strip() for item in braces[2].split(",") if item.strip()]
        tree = tree[: braces.start()] + ",".join(items) + tree[braces.end() :]
    return [tuple(part for part in item.split(" as ")[0].strip().split("::") if part != "self") for item in tree.split(",")]


def imports(modules):
    """The modules whose items each one uses. A re-export uses nothing, and is followed to its source."""
    uses = {name: [(bool(public), path) for public, tree in USE.findall(code) for path in spell_out(tree)] for name, code in modules.items()}

    def resolve(at, path, seen=()):
        for index, part in enumerate(path):
            if part in ("crate", "super"):
                at = at[:-1] if part == "super" else ()
            elif (*at, part) in modules:
                at = (*at, part)
            else:
                for _, source in uses[at]:
                    if source[-1:] == (part,) and (at, part) not in seen:
                        return resolve(at, source + path[index + 1 :], (*seen, (at, part)))
                return at if index else None
        return None

    graph = {}
    for name, code in modules.items():
        inline = [tuple(path.split("::")) for path in re.findall(r"\b\w+(?:::\w+)+", USE.sub("", code))]
        paths = inline + [path for is_public, path in uses[name] if not is_public]
        graph[name] = {resolve(name, path) for path in paths} - {name, None}
    return graph


def a_circle(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return ["::".join(name) for name in error.args[1]]
    return None


MODULES = read_modules()


def holding(pattern, *, outside=()):
    return sorted("::".join(name) for name, code in MODULES.items() if re.search(pattern, code) and not {*name} & {*outside})


class Structure(unittest.TestCase):
    def test_no_files_import_each_other(self):
        self.assertIsNone(a_circle(imports(MODULES)))

    def test_a_circle_through_a_re_export_is_noticed(self):
        modules = {(): "", ("a",): "pub use b::B;", ("a", "b"): "use crate::{c};\nc::f()", ("c",): "use crate::a::{self, B};"}
        self.assertEqual(set(a_circle(imports(modules))), {"a::b", "c"})

    def test_imports_point_up_the_list_in_lib_rs(self):
        groups = [re.findall(r"^mod (\w+);", group, re.MULTILINE) for group in MODULES[()].split("\n\n")]
        rank = {name: index for index, group in enumerate(groups) for name in group}
        edges = [(name, other) for name, others in imports(MODULES).items() for other in others if name and other]
        self.assertGreater(len(edges), 500)
        self.assertEqual([(name, other) for name, other in edges if rank[other[0]] > rank[name[0]]], [])

    def test_only_simd_and_a_kernels_mod_line_know_the_processor(self):
        self.assertEqual(holding(r"target_arch(?!.*\n(pub )?mod )", outside=["simd"]), [])

    def test_only_os_knows_the_system(self):
        self.assertEqual(holding(r"target_(os|env|vendor|family)|cfg(_attr)?!?\((not\()?(unix|windows)", outside=["os"]), [])

    def test_kernels_are_in_fast_folders(self):
        self.assertEqual(holding(r"vectorize!|target_feature|std::arch", outside=["simd", "fast"]), [])

    def test_unsafe_code_is_where_it_is_allowed(self):
        self.assertEqual(holding(r"\bunsafe\b", outside=["simd", "os", "ffi", "fast"]), [])

    def test_no_lock_can_be_held_across_a_fork(self):
        self.assertEqual(holding(r"\b(Once|OnceLock|LazyLock|RwLock)\b|\.lock\(\)", outside=["hook"]), [])

    def test_fields_have_names(self):
        self.assertEqual(holding(r"\bself\.[1-9]"), [])


if __name__ == "__main__":
    unittest.main()
