//! Ctrl-C at the prompt, where it ends an evaluation and not the process.
//!
//! A signal comes to a process, so this is the crate's one piece of process-wide state. Only
//! `lamella repl` arms it; until then there is no flag, and nothing is ever requested.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use lamella_towers::Stop;

use crate::system;

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();

pub fn arm() -> io::Result<()> {
    let flag = FLAG.get_or_init(Arc::default).clone();
    signal_hook::flag::register(signal_hook::consts::SIGINT, flag).map(drop)
}

pub fn flag() -> Option<&'static AtomicBool> {
    FLAG.get().map(Arc::as_ref)
}

#[inline]
pub fn is_requested() -> bool {
    flag().is_some_and(|it| it.load(Ordering::Relaxed))
}

/// Whether there was a request, which there now is not.
pub fn take() -> bool {
    flag().is_some_and(|it| it.swap(false, Ordering::Relaxed))
}

/// Comes before a read of standard input, which a signal would only restart.
pub fn wait_for_input() -> Result<(), Stop> {
    // The signal may go to another thread, and then does not cut the wait short.
    let patience = Some(Duration::from_millis(100));
    while flag().is_some() && !is_requested() {
        match system::wait(io::stdin(), patience) {
            Ok(false) => {}
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            // The read will report any other error.
            _ => break,
        }
    }
    match is_requested() {
        true => Err(Stop::Interrupted),
        false => Ok(()),
    }
}
