#![no_main]

use confx::Format::Toml;

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::read(data, &[Toml]));
