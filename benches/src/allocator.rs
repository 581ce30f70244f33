//! An allocator that counts, for the tests of cost and the soak.

use std::alloc::{GlobalAlloc, Layout, System};
use std::backtrace::{Backtrace, BacktraceStatus};
use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicIsize, Ordering};

static HELD: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    static HELD_HERE: Cell<isize> = const { Cell::new(0) };
    static TRACING: Cell<bool> = const { Cell::new(false) };
    static TRACES: RefCell<Vec<Backtrace>> = const { RefCell::new(Vec::new()) };
}

/// The system's allocator, with counters. They count once it is the `#[global_allocator]`.
#[derive(Debug)]
pub struct CountingAllocator;

impl CountingAllocator {
    /// The bytes that all threads have allocated and not freed.
    pub fn held() -> isize {
        HELD.load(Ordering::Relaxed)
    }

    /// What `work` returns, and how many more bytes this thread allocated in it than it freed.
    pub fn growth<T>(work: impl FnOnce() -> T) -> (T, isize) {
        let before = HELD_HERE.get();
        (work(), HELD_HERE.get() - before)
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

fn count(grown: isize, allocates: bool) {
    HELD.fetch_add(grown, Ordering::Relaxed);
    HELD_HERE.set(HELD_HERE.get() + grown);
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
        count(layout.size() as isize, true);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize), false);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize, true);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
