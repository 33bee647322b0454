#![no_main]

use confx::Format::Nats;

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::read(data, &[Nats]));
