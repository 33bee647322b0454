//! `bindgen WASM FOLDER`: wasm-bindgen at the lock file's version, so that none is installed.

use anyhow::{Context, Result};

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let (wasm, folder) =
        arguments.next().zip(arguments.next()).context("usage: bindgen WASM FOLDER")?;
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen
        .input_path(wasm)
        .out_name("bindings")
        .web(true)?
        .typescript(false)
        .remove_name_section(true)
        .generate(folder)
}
