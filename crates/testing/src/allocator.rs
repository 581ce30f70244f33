//! An allocator that counts, for the tests of cost and the soak.

use std::alloc::{GlobalAlloc, Layout, System};
use std::backtrace::{Backtrace, BacktraceStatus};
use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicIsize, Ordering};

static HELD: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { calls: 0, allocated: 0, held: 0 }) };
    static TRACING: Cell<bool> = const { Cell::new(false) };
    static TRACES: RefCell<Vec<Backtrace>> = const { RefCell::new(Vec::new()) };
}

/// What one thread has asked of the allocator so far.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// Allocations and reallocations.
    pub calls: usize,
    /// The bytes that those asked for.
    pub allocated: usize,
    /// The bytes that it allocated, less those that it freed.
    pub held: isize,
}

/// The system's allocator, with counters. They count once it is the `#[global_allocator]`.
#[derive(Debug)]
pub struct CountingAllocator;

impl CountingAllocator {
    /// The bytes that all threads have allocated and not freed.
    pub fn held() -> isize {
        HELD.load(Ordering::Relaxed)
    }

    /// That of this thread.
    pub fn usage() -> Usage {
        USAGE.get()
    }

    /// What `work` returns, and how many more bytes this thread allocated in it than it freed.
    pub fn growth<T>(work: impl FnOnce() -> T) -> (T, isize) {
        let before = USAGE.get().held;
        (work(), USAGE.get().held - before)
    }

    /// Whether [`trace`](Self::trace) can run in this process.
    pub fn can_trace() -> bool {
        Backtrace::capture().status() == BacktraceStatus::Disabled
    }

    /// The call stack of each allocation that this thread makes in `work`.
    ///
    /// # Panics
    ///
    /// If the environment turns [`Backtrace::capture`] on. A debug build of wgpu calls that, and it
    /// allocates under the lock that any other backtrace needs.
    pub fn trace(work: impl FnOnce()) -> Vec<String> {
        assert!(Self::can_trace(), "set RUST_LIB_BACKTRACE=0");
        TRACING.set(true);
        work();
        TRACING.set(false);
        TRACES.take().iter().map(Backtrace::to_string).collect()
    }
}

/// `old` and `new` are the sizes of a block, and 0 where there is none.
fn count(old: usize, new: usize) {
    let (grown, allocates) = (new as isize - old as isize, new > 0);
    HELD.fetch_add(grown, Ordering::Relaxed);
    let Usage { calls, allocated, held } = USAGE.get();
    let calls = calls + usize::from(allocates);
    USAGE.set(Usage { calls, allocated: allocated + new, held: held + grown });
    // Tracing is off meanwhile, because a backtrace allocates too. A panic may be taking its own.
    if allocates && !std::thread::panicking() && TRACING.replace(false) {
        TRACES.with_borrow_mut(|traces| traces.push(Backtrace::force_capture()));
        TRACING.set(true);
    }
}

#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every call goes on to the system's allocator with the arguments that it came with.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
