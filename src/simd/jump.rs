//! A function that only jumps to another, with every register as its caller left it.

/// `export_from_c!(name = target)` exports the C function `target` as `name`. Rust's libraries export
/// only what Rust defines, and Rust cannot define a variadic function.
macro_rules! export_from_c {
    ($($name:ident = $target:ident),+ $(,)?) => {$(
        #[cfg(any(target_arch = "x86_64", target_arch = "x86"))]
        export_from_c!($name, "jmp {}", $target);
        #[cfg(any(target_arch = "aarch64", target_arch = "arm", target_arch = "loongarch64"))]
        export_from_c!($name, "b {}", $target);
        #[cfg(any(target_arch = "riscv64", target_arch = "riscv32"))]
        export_from_c!($name, "tail {}", $target);
        #[cfg(target_arch = "s390x")]
        export_from_c!($name, "jg {}", $target);
    )+};
    ($name:ident, $jump:literal, $target:ident) => {
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name() {
            unsafe extern "C" {
                fn $target();
            }
            std::arch::naked_asm!($jump, sym $target)
        }
    };
}
pub(crate) use export_from_c;
