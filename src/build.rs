//! The build script.

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    // Most proofs take less time than starting the process. Relocating the explorer's Unicode
    // tables is a good part of that, and a binary at a fixed address needs no relocation.
    let is = |name: &str, value: &str| std::env::var(name).is_ok_and(|found| found == value);
    let is_static = std::env::var("CARGO_CFG_TARGET_FEATURE")
        .is_ok_and(|features| features.contains("crt-static"));
    if is("CARGO_CFG_TARGET_OS", "linux") && is("CARGO_CFG_TARGET_ENV", "gnu") && !is_static {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
