#![no_main]

use confx::Format::{Moon, MoonLegacy};

libfuzzer_sys::fuzz_target!(|data: &[u8]| confx_fuzz::read(data, &[Moon, MoonLegacy]));
