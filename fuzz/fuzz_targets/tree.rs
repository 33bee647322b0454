#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::tree(data));
