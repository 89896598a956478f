//! Which part of the source a step is about, and whether it is shown when library steps are hidden.
//!
//! Besides the steps of the source, that reader sees library code hand a value from one expression
//! of the source to another, as `map` hands each cell to `take`. Strings are left out of this, since
//! each would take a step for every character.

use lamella_source::Span;
use lamella_towers::State;
use lamella_towers::memory::{Event, Memory};
use rustc_hash::FxHashSet;

use crate::tables::Program;

#[derive(Clone, Copy)]
pub struct Focus {
    pub span: Span,
    pub is_own: bool,
}

/// The expressions that are known to work on strings. Types are gone, so this goes by where values
/// come from: a literal, `show`, or the input.
#[derive(Default)]
pub struct Texts {
    known: FxHashSet<Span>,
    /// Whether the last step read input.
    pub has_read: bool,
}

impl Texts {
    /// Sees every step in turn.
    pub fn focus(&mut self, state: &dyn State, memory: &dyn Memory, program: &Program) -> Focus {
        let starts = |span, with| (program.text(span).trim_start_matches('(')).starts_with(with);
        if std::mem::take(&mut self.has_read) {
            self.known.insert(memory.cause());
        }
        let here = state.focus();
        let (span, is_shown) = match memory.event() {
            Event::Other => (here, true),
            Event::Lookup => (here, false),
            Event::Raise => (memory.cause(), true),
            Event::Update {
                thunk,
                is_function: true,
                ..
            } => (thunk, here != Span::NONE),
            Event::Update {
                thunk, from, to, ..
            } => {
                let is_text =
                    self.known.contains(&from) || starts(from, "\"") || starts(from, "show ");
                self.known
                    .extend(Some(to).filter(|&it| is_text && it != Span::NONE));
                match thunk {
                    Span::NONE if from == to || is_text || ends_action(memory) => (here, false),
                    Span::NONE => (from, true),
                    _ => (thunk, true),
                }
            }
        };
        let is_own = is_shown && span != Span::NONE && !is_literal(program.text(span));
        Focus { span, is_own }
    }
}

/// Whether the thunk that has been updated is the performance of an IO action.
fn ends_action(memory: &dyn Memory) -> bool {
    let thunk = memory.overwritten().map(|it| memory.object(it));
    thunk.is_some_and(|it| (it.text)() == "Result")
}

fn is_literal(text: &str) -> bool {
    let inner = text.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    inner.is_some_and(|it| !it.contains('"'))
}
