//! The host as a certificate models it: one that answers "none" to every request.
//!
//! A program that fails, or that opens a file, would seem to finish there. So such a run is ended at
//! the first request that makes it differ from a run with no arguments and no terminal.

use lamella_source::Diagnostic;
use lamella_towers::{Stop, World};

use super::{LONGEST_TEXT, NONE, SERVICES, STDERR, STDIN, Service};
use crate::failure::Failure;

pub struct Absent<'i> {
    input: &'i [u8],
    text: Vec<u8>,
    /// Why the run was ended.
    pub failure: Option<Failure>,
}

impl<'i> Absent<'i> {
    pub fn new(input: &'i [u8]) -> Absent<'i> {
        let (text, failure) = (Vec::new(), None);
        Absent {
            input,
            text,
            failure,
        }
    }

    fn judge(&mut self, service: Service, argument: i64) -> Option<Failure> {
        use Service::*;
        let fails = |how| {
            let message = format!("the program has no result to certify: {how}");
            Failure::Stuck(Diagnostic::new(message))
        };
        let uses = |what: &str| lamella_proofs::Refusal::OutsideModel(what.to_owned()).into();
        match (service, argument) {
            (PushText, _) if self.text.len() < LONGEST_TEXT => self.text.push(argument as u8),
            (ReportFailure, 0) => self.text.clear(),
            (ReportFailure, _) => return Some(fails(String::from_utf8_lossy(&self.text).into())),
            (ExitStatus, 0) | (ArgumentText, 1..) => {}
            (ExitStatus, status) => return Some(fails(format!("it exits with status {status}"))),
            (ArgumentText, _) => return Some(uses("its own name")),
            (VariableText, _) => return Some(uses("the environment")),
            (FileWait | ProcessorTime, _) => return Some(uses("the clock")),
            (FileOpen, _) => return Some(uses("a file")),
            (PushText | PullText | SetOperand | TerminalEcho | TerminalLines, _) => {}
            (FileWrite, _) if argument >> 8 == STDERR => {}
            (_, STDIN..=STDERR) => {}
            _ => return Some(uses("a file")),
        }
        None
    }
}

impl World for Absent<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        Ok(self.input.split_off_first().copied())
    }

    fn write(&mut self, _: &[u8]) -> Result<(), Stop> {
        Ok(())
    }

    fn system(&mut self, operation: i64, argument: i64) -> Result<i64, Stop> {
        let service = usize::try_from(operation)
            .ok()
            .and_then(|it| SERVICES.get(it));
        self.failure = service.and_then(|&service| self.judge(service, argument));
        self.failure
            .as_ref()
            .map_or(Ok(NONE), |_| Err(Stop::Interrupted))
    }
}
