//! The terminal on standard input, whose settings are put back when the program ends.

use std::io;
use std::os::fd::AsFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::termios::{
    LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr,
};

use super::NONE;

#[derive(Default)]
pub struct Terminal {
    /// The settings before the first change.
    original: Option<Termios>,
}

impl Terminal {
    /// Turns a mode off (0) or on (1) or leaves it, and says whether it is on.
    pub fn switch(&mut self, mode: LocalModes, wanted: i64) -> i64 {
        let Ok(mut settings) = tcgetattr(io::stdin()) else {
            return NONE;
        };
        if wanted >= 0 {
            self.original.get_or_insert_with(|| settings.clone());
            settings.local_modes.set(mode, wanted != 0);
            // Without lines, a read waits for one byte and no longer.
            settings.special_codes[SpecialCodeIndex::VMIN] = 1;
            settings.special_codes[SpecialCodeIndex::VTIME] = 0;
            if tcsetattr(io::stdin(), OptionalActions::Now, &settings).is_err() {
                return NONE;
            }
        }
        settings.local_modes.contains(mode).into()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some(settings) = &self.original {
            // A terminal that has gone needs no restoring.
            let _ = tcsetattr(io::stdin(), OptionalActions::Now, settings);
        }
    }
}

/// Whether there is input, or its end, within a time.
pub fn wait(source: impl AsFd, patience: Option<Duration>) -> io::Result<bool> {
    let timeout = patience.and_then(|it| Timespec::try_from(it).ok());
    let mut sources = [PollFd::new(&source, PollFlags::IN)];
    Ok(poll(&mut sources, timeout.as_ref())? > 0)
}
