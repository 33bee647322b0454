#![no_main]

use confx::Format::{Confl, Ucl};

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::read(data, &[Ucl, Confl]));
