//! What the host told the statements at a prompt, so that one can be performed again with the same
//! result and no effect.
//!
//! A statement's answers are kept by service, since lazy evaluation may interleave services
//! differently the next time. What is read from a file is kept by file, since a lazy read may be
//! made long after the statement that opened it. The other side is the library `Lamella.Prompt`.

use std::collections::HashMap;
use std::io;

use lamella_towers::{Stop, World};

use super::files::Files;
use super::{Farewell, NONE, SERVICES, STDERR, Service, System};

/// The operation by which a program says which statement is speaking, or 0 for none.
const SPEAKER: i64 = -1;
/// Standard input, as one more operation.
const INPUT: i64 = -2;

#[derive(Default)]
pub struct Journal {
    tapes: HashMap<Key, Tape>,
    /// The files that recorded statements have opened and not closed.
    files: Files,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// A statement's number, and an operation.
    Statement(i64, i64),
    File(i64),
}

#[derive(Default)]
struct Tape {
    answers: Vec<i64>,
    /// The descriptions of the answers that are errors, by position.
    texts: HashMap<usize, Vec<u32>>,
    /// How many this run has been given.
    position: usize,
}

/// The world of one entry.
pub struct Replay<'j, 's> {
    journal: &'j mut Journal,
    system: System<'s>,
    /// The number of the entry's own statement, or 0 if it is pure.
    present: i64,
    /// The same, if its answers are to be kept.
    recorded: Option<i64>,
    /// The earlier statement that is being performed again.
    repeating: Option<i64>,
    /// The files that the recorded statement has opened.
    opened: Vec<i64>,
}

impl<'j, 's> Replay<'j, 's> {
    pub fn new(
        journal: &'j mut Journal,
        mut system: System<'s>,
        number: u32,
        is_recorded: bool,
    ) -> Self {
        system.files = std::mem::take(&mut journal.files);
        journal.tapes.values_mut().for_each(|it| it.position = 0);
        Replay {
            journal,
            system,
            present: number.into(),
            recorded: is_recorded.then_some(number.into()),
            repeating: None,
            opened: Vec::new(),
        }
    }

    /// Writes out what the entry has left in its files, and closes those that nothing can use again.
    pub fn close(mut self, is_abandoned: bool) -> (Option<Farewell>, io::Result<()>) {
        let tapes = &mut self.journal.tapes;
        if is_abandoned {
            tapes.retain(|key, _| match *key {
                Key::Statement(number, _) => Some(number) != self.recorded,
                Key::File(descriptor) => !self.opened.contains(&descriptor),
            });
        }
        self.journal.files = std::mem::take(&mut self.system.files);
        let closed = (self.journal.files).close_except(|it| tapes.contains_key(&Key::File(it)));
        (self.system.close().0, closed)
    }

    /// The next answer on a tape, or else a new one, which is added to it.
    fn answer(
        &mut self,
        key: Option<Key>,
        ask: impl FnOnce(&mut System) -> Result<i64, Stop>,
    ) -> Result<i64, Stop> {
        let Some(key) = key else {
            return ask(&mut self.system);
        };
        let tape = self.journal.tapes.entry(key).or_default();
        if tape.position == tape.answers.len() {
            let answer = ask(&mut self.system)?;
            tape.answers.push(answer);
            if answer < NONE {
                (tape.texts).insert(tape.position, self.system.answer.as_slice().into());
            }
        } else if let Some(text) = tape.texts.get(&tape.position) {
            self.system.answer = text.clone().into_iter();
        }
        tape.position += 1;
        Ok(tape.answers[tape.position - 1])
    }

    fn own_tape(&self, operation: i64) -> Option<Key> {
        let number = self.repeating.or(self.recorded)?;
        Some(Key::Statement(number, operation))
    }
}

impl World for Replay<'_, '_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        let ask = |system: &mut System| Ok(system.read()?.map_or(NONE, i64::from));
        Ok(self.answer(self.own_tape(INPUT), ask)?.try_into().ok())
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        match self.repeating {
            Some(_) => Ok(()),
            None => self.system.write(bytes),
        }
    }

    fn system(&mut self, operation: i64, argument: i64) -> Result<i64, Stop> {
        use Service::*;
        if operation == SPEAKER {
            self.repeating = (argument != 0 && argument != self.present).then_some(argument);
            return Ok(0);
        }
        let ask = |system: &mut System| system.system(operation, argument);
        let service = usize::try_from(operation)
            .ok()
            .and_then(|it| SERVICES.get(it));
        let file = || self.journal.tapes.get(&Key::File(argument));
        match service {
            Some(FileWrite | FileFlush | FileClose) if self.repeating.is_some() => Ok(0),
            // An earlier entry may have read it lazily to its end, which closed it.
            Some(FileClose) if file().is_some() && self.system.files.get(argument).is_err() => {
                Ok(0)
            }
            Some(FileRead) if file().is_some() => {
                let read = |system: &mut System| match system.files.get(argument) {
                    Ok(_) => ask(system),
                    Err(_) => Ok(NONE),
                };
                self.answer(Some(Key::File(argument)), read)
            }
            Some(FileBuffered)
                if let Some(tape) = file().filter(|it| it.position < it.answers.len()) =>
            {
                Ok((tape.answers.len() - tape.position) as i64)
            }
            Some(
                PushText | PullText | SetOperand | ArgumentText | VariableText | ExitStatus
                | ReportFailure | FileWrite | FileFlush | FileClose | FileRead | FileBuffered,
            ) => ask(&mut self.system),
            Some(FileOpen) => {
                let descriptor = self.answer(self.own_tape(operation), ask)?;
                self.system.request.clear();
                if descriptor > STDERR && self.repeating.is_none() && self.recorded.is_some() {
                    self.journal
                        .tapes
                        .insert(Key::File(descriptor), Tape::default());
                    self.opened.push(descriptor);
                }
                Ok(descriptor)
            }
            _ => self.answer(self.own_tape(operation), ask),
        }
    }
}
