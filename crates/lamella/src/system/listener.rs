//! Overhears a program whose host answers "none" to every request, as that of the towers does.

use lamella_source::Diagnostic;

use super::{Farewell, LONGEST_TEXT, SERVICES, STDERR, Service};
use crate::failure::{Failure, Outcome};

#[derive(Default)]
pub struct Listener {
    text: Vec<u8>,
    pub farewell: Option<Farewell>,
}

impl Farewell {
    /// How a command that has only watched the program ends.
    pub fn outcome(&self) -> Outcome {
        match self {
            Farewell::Exit(0) => Ok(()),
            &Farewell::Exit(status) => Err(Failure::Exit(status)),
            Farewell::Exception(message) => {
                let message = String::from_utf8_lossy(message);
                Err(Failure::Stuck(Diagnostic::new(message.trim_end())))
            }
        }
    }
}

impl Listener {
    /// Notes a request, and gives the byte that it writes to standard error, if it writes one.
    pub fn hear(&mut self, operation: i64, argument: i64) -> Option<u8> {
        match SERVICES.get(usize::try_from(operation).ok()?)? {
            Service::PushText if self.text.len() < LONGEST_TEXT => self.text.push(argument as u8),
            Service::FileOpen => self.text.clear(),
            Service::ExitStatus => self.farewell = Some(Farewell::exit(argument)),
            Service::ReportFailure => self.farewell = Farewell::report(&mut self.text, argument),
            Service::FileWrite if argument >> 8 == STDERR => return Some(argument as u8),
            _ => {}
        }
        None
    }
}
