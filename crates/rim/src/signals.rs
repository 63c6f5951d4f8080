//! Signals wait while a temporary file exists, so that none is left behind.
//!
//! There is no handler: a signal ends the process as it always would, and one that the shell
//! ignores, as under `nohup`, stays ignored. A thread inherits what its parent holds back, so every
//! thread is started within [`deferred`], and only the main one ever takes a signal.

#[cfg(unix)]
use nix::sys::signal::{SigSet, SigmaskHow, Signal};

/// Runs `work` to its end. A Ctrl-C, hang-up or `kill` that comes meanwhile takes effect
/// afterwards.
#[cfg(unix)]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    let stops = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT];
    let before = SigSet::from_iter(stops).thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = work();
    // These calls fail only on a request that is not valid.
    let _ = before.and_then(|before| before.thread_set_mask());
    result
}

/// Makes a write past the limit of `ulimit -f` fail with an error, instead of ending the process.
#[cfg(unix)]
pub fn survive_file_size_limit() {
    let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
}

/// Does what it can without signals.
#[cfg(not(unix))]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Does what it can without signals.
#[cfg(not(unix))]
pub fn survive_file_size_limit() {}
