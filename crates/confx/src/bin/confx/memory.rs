//! The allocator.
//!
//! mimalloc and its huge pages are much the fastest on large input, but setting them up takes longer
//! than all the work on a few kilobytes. So a small run lives in a fixed arena, and never wakes it.

use mimalloc::MiMalloc;
use stalloc::{AllocChain, SyncStalloc};
use std::sync::Once;
use std::sync::atomic::{AtomicU64, Ordering};

const BLOCKS: usize = 4096;
const BLOCK: usize = 64;

#[global_allocator]
static ALLOCATOR: AllocChain<SyncStalloc<BLOCKS, BLOCK>, MiMalloc> =
    SyncStalloc::new().chain(&MiMalloc);

/// The work on this many bytes of input outgrows the arena.
const LARGE: u64 = 24 * 1024;

/// Prepares for this many more bytes of input.
pub fn expect(bytes: u64) {
    static SO_FAR: AtomicU64 = AtomicU64::new(0);
    if SO_FAR.fetch_add(bytes, Ordering::Relaxed).saturating_add(bytes) >= LARGE {
        leave_arena();
    }
}

/// Fills the arena for good, since searching its gaps would slow a long run.
pub fn leave_arena() {
    static LEFT: Once = Once::new();
    let fill = |_| std::mem::forget(std::hint::black_box(Box::new([0_u8; BLOCK])));
    LEFT.call_once(|| (0..BLOCKS).for_each(fill));
}
