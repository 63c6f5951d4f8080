//! Stopping a search from outside, as a notebook's Ctrl-C must.
//!
//! Long loops pass a [`checkpoint`]. On a thread whose work is cancelled, that unwinds, as a panic would
//! but without a message, and rayon carries the unwinding to the caller. So no search returns an error
//! for it, and a program that never cancels pays one load for each checkpoint.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Whether any work of this process was ever cancelled.
static IS_IN_USE: AtomicBool = AtomicBool::new(false);

thread_local! {
    static WATCHED: RefCell<Cancel> = RefCell::default();
}

/// The means to cancel the work of some threads. Its clones are the same means.
///
/// ```
/// use logic_core::cancel::{Cancel, checkpoint};
///
/// let cancel = Cancel::default();
/// let watched = cancel.clone();
/// let endless = std::thread::spawn(move || {
///     watched.watch();
///     loop {
///         checkpoint();
///     }
/// });
/// cancel.request();
/// assert!(endless.join().is_err());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// That of this thread, for a thread that it starts.
    pub fn current() -> Self {
        WATCHED.with_borrow(Self::clone)
    }

    /// Makes this thread one of those.
    pub fn watch(&self) {
        WATCHED.set(self.clone());
    }

    /// Makes each of them unwind at its next checkpoint.
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
        IS_IN_USE.store(true, Ordering::Relaxed);
    }
}

/// Unwinds if the work of this thread has been cancelled.
#[inline]
pub fn checkpoint() {
    if IS_IN_USE.load(Ordering::Relaxed) {
        unwind_if_requested();
    }
}

#[cold]
fn unwind_if_requested() {
    if WATCHED.with_borrow(|cancel| cancel.0.load(Ordering::Relaxed)) {
        std::panic::resume_unwind(Box::new("cancelled"));
    }
}
