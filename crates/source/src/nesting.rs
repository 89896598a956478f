//! Recursion over input of any depth.
//!
//! Every function that recurses over a program wraps its body in [`deeper`], and every parser
//! counts its depth with [`Nesting`]. Trees live in arenas, so dropping one does not recurse.

use crate::{Diagnostic, Span};

/// How deep a program may nest.
pub const MAX_NESTING: usize = 4_000_000;

/// Runs `body`, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<R>(body: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 16 << 20, body)
}

/// A parser's current depth.
#[derive(Default)]
pub struct Nesting(usize);

impl Nesting {
    /// Goes one level down, or refuses the construct at `span`.
    pub fn enter(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.0 += 1;
        if self.0 > MAX_NESTING {
            let message = format!("the program is nested more than {MAX_NESTING} levels deep");
            return Err(Diagnostic::at(span, message));
        }
        Ok(())
    }

    /// Comes back up `levels` levels.
    pub fn leave(&mut self, levels: usize) {
        self.0 -= levels;
    }
}
