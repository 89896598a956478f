//! The caller's reader and writers, as a program's console.
//!
//! They are called from under native code, through which a panic cannot unwind. So the first error
//! or panic is kept, ends the run, and reaches the caller once the engine has gone.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::thread;

use lamella_towers::{Stop, World};

use crate::system::Console;

const BUFFER: usize = 8 << 10;

pub struct Channels<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    output: Box<dyn Write + 'a>,
    errors: Box<dyn Write + 'a>,
    unwritten: Vec<u8>,
    failure: Option<thread::Result<io::Error>>,
}

impl<'a> Channels<'a> {
    pub fn new(
        input: impl Read + 'a,
        output: Box<dyn Write + 'a>,
        errors: Box<dyn Write + 'a>,
    ) -> Channels<'a> {
        Channels {
            input: BufReader::new(Box::new(input)),
            output,
            errors,
            unwritten: Vec::new(),
            failure: None,
        }
    }

    /// Writes what is left, and passes on any error or panic.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush();
        match self.failure {
            None => Ok(()),
            Some(Ok(error)) => Err(error),
            Some(Err(payload)) => panic::resume_unwind(payload),
        }
    }

    fn guarded<T>(&mut self, body: impl FnOnce(&mut Self) -> io::Result<T>) -> Result<T, Stop> {
        if self.failure.is_none() {
            // Nothing that has panicked is used again.
            self.failure = Some(match panic::catch_unwind(AssertUnwindSafe(|| body(self))) {
                Ok(Ok(result)) => return Ok(result),
                Ok(Err(error)) => Ok(error),
                Err(payload) => Err(payload),
            });
        }
        Err(Stop::Interrupted)
    }

    fn write_out(&mut self) -> io::Result<()> {
        if self.unwritten.is_empty() {
            return Ok(());
        }
        self.output.write_all(&self.unwritten)?;
        self.unwritten.clear();
        self.output.flush()
    }
}

impl World for Channels<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        if self.input.buffer().is_empty() {
            self.guarded(|this| {
                this.write_out()?;
                loop {
                    match this.input.fill_buf() {
                        Err(error) if error.kind() == ErrorKind::Interrupted => {}
                        filled => return filled.map(drop),
                    }
                }
            })?;
        }
        let byte = self.input.buffer().first().copied();
        self.input.consume(byte.is_some().into());
        Ok(byte)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.unwritten.extend_from_slice(bytes);
        if self.unwritten.len() >= BUFFER || self.failure.is_some() {
            self.guarded(Channels::write_out)?;
        }
        Ok(())
    }
}

impl Console for Channels<'_> {
    const IS_STANDARD: bool = false;

    fn buffered(&self) -> usize {
        self.input.buffer().len()
    }

    fn flush(&mut self) {
        // The failure is kept.
        let _ = self.guarded(Channels::write_out);
    }

    fn write_errors(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.guarded(|this| {
            this.errors
                .write_all(bytes)
                .and_then(|()| this.errors.flush())
        })
        .map_err(|_| ErrorKind::Other.into())
    }
}
