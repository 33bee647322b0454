#![no_main]

use confx::Format::{Corn, CornNext};

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::read(data, &[Corn, CornNext]));
