//! The allocator, which is fast on large input and must not slow a small one.
//!
//! mimalloc asks the system for huge pages. They save a tenth of a second on 10 MB, but zeroing the
//! first ones takes longer than all the work on a few kilobytes.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// From this many bytes of input, huge pages save more than they cost.
const LARGE: u64 = 256 * 1024;

/// Call this before the first allocation.
pub fn start_small() {
    use_huge_pages(false);
}

/// Prepares for this many bytes of input.
pub fn expect(bytes: u64) {
    if bytes >= LARGE {
        use_huge_pages(true);
    }
}

#[cfg(target_os = "linux")]
fn use_huge_pages(wanted: bool) {
    let _ = rustix::thread::disable_transparent_huge_pages(!wanted);
}

#[cfg(not(target_os = "linux"))]
fn use_huge_pages(_: bool) {}
