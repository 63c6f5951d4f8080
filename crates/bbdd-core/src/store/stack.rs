//! Stack for the operations, which recurse once through each level.

use std::cell::Cell;
use std::{panic, thread};

use logic_core::cancel::Cancel;
use tracing::{Dispatch, Span, dispatcher};

/// The most that a level takes without optimisation.
const BYTES_PER_LEVEL: usize = 1024;
/// The levels that fit into half of the 2 MiB that Rust gives a thread.
const SHALLOW: usize = 1024;

thread_local! {
    /// The levels that this thread has room for.
    static ROOM: Cell<usize> = const { Cell::new(SHALLOW) };
}

/// Runs `work` with enough stack for `levels` levels: on a thread of its own, if need be.
pub(crate) fn with_stack<T: Send>(levels: usize, work: impl FnOnce() -> T + Send) -> T {
    if levels <= ROOM.get() {
        return work();
    }
    let (subscriber, span) = (dispatcher::get_default(Dispatch::clone), Span::current());
    let cancel = Cancel::current();
    let work = || {
        cancel.watch();
        ROOM.set(levels);
        dispatcher::with_default(&subscriber, || span.in_scope(work))
    };
    let builder = thread::Builder::new().stack_size((levels + SHALLOW) * BYTES_PER_LEVEL);
    thread::scope(|scope| {
        let thread = builder.spawn_scoped(scope, work).expect("there is memory for a stack");
        thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}
