#![no_main]

use confx::Format::{Json5, Jsonc};

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::read(data, &[Json5, Jsonc]));
