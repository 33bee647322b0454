//! Links the binary so that it starts sooner, where the system is known to allow that.

use std::env::var;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=startup.ld");
    let is_for_here = var("HOST") == var("TARGET");
    let is_gnu = var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu"));
    let is_static = var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|all| all.contains("crt-static"));
    if !(is_for_here && is_gnu && var("CARGO_FEATURE_CLI").is_ok()) {
        return;
    }
    // Packed relocations are a tenth the size to read in, and keep address randomisation.
    if glibc().is_some_and(|version| version >= (2, 36)) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
    // With its own copy of the unwinder, the binary need not load libgcc_s.
    let unwinder =
        output("cc", "-print-file-name=libgcc_eh.a").filter(|path| path.starts_with('/'));
    if let Some(path) = unwinder.filter(|_| !is_static) {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,{path},--no-whole-archive");
    }
    // The functions of a short run are paged in together if they stand together.
    let script = format!("-T{}/startup.ld", var("CARGO_MANIFEST_DIR").unwrap_or_default());
    if var("PROFILE").is_ok_and(|profile| profile == "release") && lld_reads(&script) == Some(true)
    {
        println!("cargo::rustc-link-arg-bins={script}");
    }
}

/// Whether the linker is LLD, and takes `script`. GNU ld needs minutes for it, and others refuse it.
fn lld_reads(script: &str) -> Option<bool> {
    let program = Path::new(&var("OUT_DIR").ok()?).join("trial.rs");
    std::fs::write(&program, "fn main() {}").ok()?;
    let flags = var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let trial = Command::new(var("RUSTC").ok()?)
        .args(flags.split('\x1f').filter(|flag| !flag.is_empty()))
        .args(var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")))
        .arg("-Clink-arg=-Wl,--no-warn-symbol-ordering") // which GNU ld does not know
        .arg(format!("-Clink-arg={script}"))
        .arg("-o")
        .args([program.with_extension(""), program])
        .output();
    Some(trial.ok()?.status.success())
}

fn glibc() -> Option<(u32, u32)> {
    let version = output("getconf", "GNU_LIBC_VERSION")?;
    let mut numbers = version.strip_prefix("glibc ")?.split('.').map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
}

fn output(program: &str, argument: &str) -> Option<String> {
    let output = Command::new(program).arg(argument).output().ok()?;
    Some(String::from_utf8(output.stdout).ok()?.trim().into())
}
