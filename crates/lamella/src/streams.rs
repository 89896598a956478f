//! Standard input and output.
//!
//! Output is buffered, yet never late: it is flushed before a read that may wait, at the end, and
//! by a second thread soon after it is written, since the program may compute for long before it
//! writes again.

use std::io::{self, BufRead, BufReader, ErrorKind, IsTerminal, Stdin, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::Duration;

use lamella_source::Diagnostic;
use lamella_towers::{Stop, World};

use crate::failure::{Failure, Outcome};
use crate::interrupt;
use crate::system::Console;

const BUFFER: usize = 32 << 10;
const LATENCY: Duration = Duration::from_millis(15);

pub struct Streams {
    /// What the program reads before standard input.
    prefix: std::vec::IntoIter<u8>,
    /// Nothing once the input has ended, so that a terminal is not asked again.
    input: Option<BufReader<Stdin>>,
    output: Arc<Mutex<Output>>,
    flusher: Option<Thread>,
    last_byte: u8,
}

#[derive(Default)]
struct Output {
    buffer: Vec<u8>,
    /// What was being done when a stream failed, and how it failed.
    error: Option<(&'static str, io::Error)>,
}

impl Output {
    fn flush(&mut self) {
        if self.error.is_none() && !self.buffer.is_empty() {
            let mut stdout = io::stdout();
            let written = stdout.write_all(&self.buffer).and_then(|()| stdout.flush());
            self.error = written.err().map(|it| ("write standard output", it));
        }
        self.buffer.clear();
    }

    fn status(&self) -> Result<(), Stop> {
        self.error
            .as_ref()
            .map_or(Ok(()), |_| Err(Stop::Interrupted))
    }
}

fn lock(output: &Mutex<Output>) -> MutexGuard<'_, Output> {
    output.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether to write colours to a stream.
pub fn wants_colour(stream: impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn say(text: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

impl Streams {
    pub fn new() -> Streams {
        Streams {
            prefix: Vec::new().into_iter(),
            input: Some(BufReader::new(io::stdin())),
            output: Arc::default(),
            flusher: None,
            last_byte: b'\n',
        }
    }

    pub fn prepend(&mut self, input: Vec<u8>) {
        self.prefix = input.into_iter();
    }

    /// Reads on after the end of the input, which on a terminal is only a key that was pressed.
    pub fn reopen(&mut self) {
        self.input
            .get_or_insert_with(|| BufReader::new(io::stdin()));
    }

    pub fn print(&mut self, text: impl AsRef<[u8]>) -> Outcome {
        self.write(text.as_ref()).map_err(|_| Failure::Interrupted)
    }

    /// Flushes the output, and makes sure that a message after it starts a line.
    pub fn pause(&mut self) {
        self.flush();
        if self.last_byte != b'\n' && io::stdout().is_terminal() && io::stderr().is_terminal() {
            say("");
            self.last_byte = b'\n';
        }
    }

    /// Flushes the output, and reports a stream that failed. A closed pipe is no failure.
    pub fn finish(&mut self) -> Outcome {
        let mut output = lock(&self.output);
        output.flush();
        match &output.error {
            Some((action, error)) if error.kind() != ErrorKind::BrokenPipe => {
                let message = format!("cannot {action}: {error}");
                Err(Failure::Stuck(Diagnostic::new(message)))
            }
            _ => Ok(()),
        }
    }

    fn flush_soon(&mut self) {
        if self.flusher.is_none() {
            let output = self.output.clone();
            let flusher = thread::Builder::new().spawn(move || {
                loop {
                    thread::park();
                    thread::sleep(LATENCY);
                    lock(&output).flush();
                }
            });
            self.flusher = flusher.ok().map(|it| it.thread().clone());
        }
        match &self.flusher {
            Some(flusher) => flusher.unpark(),
            None => lock(&self.output).flush(),
        }
    }
}

impl Console for Streams {
    const IS_STANDARD: bool = true;

    fn buffered(&self) -> usize {
        self.prefix.len() + self.input.as_ref().map_or(0, |it| it.buffer().len())
    }

    fn flush(&mut self) {
        lock(&self.output).flush();
    }

    fn write_errors(&mut self, bytes: &[u8]) -> io::Result<()> {
        io::stderr().write_all(bytes)
    }
}

impl World for Streams {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        if let Some(byte) = self.prefix.next() {
            return Ok(Some(byte));
        }
        while let Some(input) = &mut self.input {
            if let Some(&byte) = input.buffer().first() {
                input.consume(1);
                return Ok(Some(byte));
            }
            let mut output = lock(&self.output);
            output.flush();
            output.status()?;
            interrupt::wait_for_input()?;
            match input.fill_buf() {
                Ok([]) => self.input = None,
                Err(error) if error.kind() != ErrorKind::Interrupted => {
                    output.error = Some(("read standard input", error));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.last_byte = bytes.last().copied().unwrap_or(self.last_byte);
        let mut output = lock(&self.output);
        let was_empty = output.buffer.is_empty();
        output.buffer.extend_from_slice(bytes);
        if output.buffer.len() >= BUFFER {
            output.flush();
        }
        output.status()?;
        drop(output);
        if was_empty {
            self.flush_soon();
        }
        Ok(())
    }
}
