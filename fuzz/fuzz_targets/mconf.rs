#![no_main]

use confx::Format::Mconf;

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::read(data, &[Mconf]));
