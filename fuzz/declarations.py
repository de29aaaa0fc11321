"""Prints weft.h as Rust declarations."""

import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))
import header

TYPES = {
    "_Bool": "bool", "char": "c_char", "int": "c_int", "void": "c_void", "double": "f64",
    "size_t": "usize", "ptrdiff_t": "isize", "FILE": "libc::FILE",
}


def rust_type(c_type: str) -> str:
    if c_type.endswith("*"):
        target = c_type[:-1].strip()
        is_const = target.startswith("const ") and "*" not in target
        return f"*const {rust_type(target.removeprefix('const '))}" if is_const else f"*mut {rust_type(target)}"
    if integer := re.fullmatch(r"(u?)int(\d+)_t", c_type):
        return (integer[1] or "i") + integer[2]
    return TYPES.get(c_type, c_type)


def signature(function: header.Declaration) -> str:
    parameters = ", ".join(f"_: {type_of(parameter)}" for parameter in function.parameters or [])
    return f"({parameters})" + ("" if function.type == "void" else f" -> {rust_type(function.type)}")


def type_of(item: header.Declaration) -> str:
    return rust_type(item.type) if item.parameters is None else f'Option<unsafe extern "C" fn{signature(item)}>'


def main() -> None:
    declared = header.read()
    text = (header.INCLUDE / "weft.h").read_text("utf-8")
    for name, value in re.findall(r"#define (\w+) (-?\d+)\n", text):
        is_status = re.match(r"WEFT_(OK$|NONE$|NEED_MORE$|ERR_)", name)
        print(f"pub const {name}: {'weft_status' if is_status else 'u32'} = {value};")
    # A name that ends in an underscore is private.
    for item in (each for each in declared.typedefs if not each.name.endswith("_")):
        print(f"pub type {item.name} = {type_of(item)};")
    for name, members in declared.structs.items():
        fields = ", ".join(f"pub r#{member.name}: {type_of(member)}" for member in members)
        print(f"#[repr(C)] #[derive(Clone, Copy)] pub {'union' if f'union {name} ' in text else 'struct'} {name} {{ {fields} }}")
    for name in declared.handles:
        print(f"#[repr(C)] pub struct {name}([u8; 0]);")
        print(f'impl crate::Handle for {name} {{ const FREE: unsafe extern "C" fn(*mut Self) = {name}_free; }}')
    for function in (each for each in declared.functions if each.name.startswith("weft_")):
        print(f'unsafe extern "C" {{ pub fn {function.name}{signature(function)}; }}')


if __name__ == "__main__":
    main()
