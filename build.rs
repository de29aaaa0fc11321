//! Generates `weft.h` into `OUT_DIR`, compiles the C behind `weft_libc.h`, and sets the shared library's link options.

use cbindgen::{Builder, Config, ItemType};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libweft.so.1");
        // Threads that used weft may run its code as they exit, after the host's dlclose.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("weft.h"), header()?)?;
    compile_c(&out)
}

fn compile_c(out: &Path) -> Result<()> {
    println!("cargo::rerun-if-changed=include/weft/posix");
    println!("cargo::rerun-if-env-changed=WEFT_CHECK_ONLY");
    // Lets `cargo check` run for a system whose C headers are not at hand.
    if env::var_os("WEFT_CHECK_ONLY").is_some() {
        return Ok(());
    }
    let mut build = cc::Build::new();
    build.files(["src/ffi/libc/printf.c", "src/ffi/libc/regex.c"]);
    build.includes([out, Path::new("include")]).std("c11");
    if !build.try_get_compiler()?.is_like_msvc() {
        build.flag("-fvisibility=hidden");
    }
    Ok(build.try_compile("weft_c")?)
}

fn header() -> Result<String> {
    let root = Path::new("src/ffi/mod.rs");
    let rules = fs::read_to_string("src/ffi/rules.h")?;
    let version = env::var("CARGO_PKG_VERSION")?;
    let major = env::var("CARGO_PKG_VERSION_MAJOR")?;
    let minor = env::var("CARGO_PKG_VERSION_MINOR")?;
    let patch = env::var("CARGO_PKG_VERSION_PATCH")?;
    let mut sections = banner("Handles.") + &declarations(root, &[ItemType::OpaqueItems])?;
    for line in fs::read_to_string(root)?.lines() {
        if let Some(name) = line.strip_prefix("pub mod ") {
            sections += &section(name.trim_end_matches(';'))?;
        }
    }
    Ok(format!(
        r#"{rules}
#ifndef WEFT_H
#define WEFT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

// The version of this header. weft_version gives the running library's.
#define WEFT_VERSION "{version}"
#define WEFT_VERSION_MAJOR {major}
#define WEFT_VERSION_MINOR {minor}
#define WEFT_VERSION_PATCH {patch}
#define WEFT_VERSION_NUMBER (WEFT_VERSION_MAJOR * 1000000 + WEFT_VERSION_MINOR * 1000 + WEFT_VERSION_PATCH)

// As a count: no limit.
#define WEFT_ALL SIZE_MAX

#ifdef __cplusplus
extern "C" {{
#endif
{sections}
#ifdef __cplusplus
}}
#endif

#include "weft_sugar.h"

#endif
"#
    ))
}

/// A module's description, constants, types and functions, so that they are read together.
fn section(module: &str) -> Result<String> {
    let file = PathBuf::from(format!("src/ffi/{module}.rs"));
    let file = if file.exists() { file } else { format!("src/ffi/{module}/mod.rs").into() };
    let source = fs::read_to_string(&file)?;
    let description: Vec<&str> =
        source.lines().map_while(|line| line.strip_prefix("//!")).collect();
    let types = declarations(
        &file,
        &[ItemType::Constants, ItemType::Typedefs, ItemType::Structs, ItemType::Unions],
    )?;
    // Every type has a typedef by now, so a prototype needs no tag.
    let functions = declarations(&file, &[ItemType::Functions])?.replace("struct weft_", "weft_");
    Ok(banner(description.join("\n//").trim_start()) + format!("{types}\n{functions}").trim_start())
}

fn banner(text: &str) -> String {
    let rule = "-".repeat(97);
    format!("\n// {rule}\n// {text}\n// {rule}\n\n")
}

/// Runs cbindgen on sources alone: `cargo metadata` would fail offline and in read-only trees.
fn declarations(source: &Path, item_types: &[ItemType]) -> Result<String> {
    let mut config = Config::from_file("cbindgen.toml")?;
    config.export.item_types = item_types.to_vec();
    if source.ends_with("values.rs") {
        // No function of that section takes these, and cbindgen drops what none takes.
        config.export.include = vec!["weft_slice".into(), "weft_value".into()];
    }
    let mut text = Vec::new();
    Builder::new().with_config(config).with_src(source).generate()?.write(&mut text);
    Ok(String::from_utf8(text)?.trim().to_owned() + "\n")
}
