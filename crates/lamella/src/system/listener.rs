//! Overhears a program whose host answers "none" to every request, as that of the towers does.

use super::{Farewell, LONGEST_TEXT, SERVICES, STDERR, Service};

#[derive(Default)]
pub struct Listener {
    text: Vec<u8>,
    pub farewell: Option<Farewell>,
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
