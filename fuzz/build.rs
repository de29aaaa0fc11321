//! Declares the C interface from `weft.h`, so that the targets call what a C program calls.

use std::process::{Command, Stdio};
use std::{env, fs};

fn main() {
    for input in ["declarations.py", "../scripts/header.py", "../include"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let mut python = Command::new("python3");
    let output = python.args(["-B", "declarations.py"]).stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success());
    fs::write(env::var("OUT_DIR").unwrap() + "/weft.rs", output.stdout).unwrap();
}
