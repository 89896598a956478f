//! The host's side of `system#`: arguments, environment, files, standard error and exit status.
//!
//! A request is a [`Service`] and one integer. Text goes in a byte at a time before the request,
//! and comes out a character at a time after it. An answer of -1 means "none"; a lower one is an
//! error, whose description is then the text. The other side is the library module `Lamella.Host`.

mod absent;
mod files;
mod journal;
mod listener;
mod terminal;

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind, IsTerminal};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::time::Duration;

use lamella_source::Diagnostic;
use lamella_towers::{Stop, World};
use rustix::termios::LocalModes;
use rustix::time::{ClockId, clock_gettime};

pub use self::absent::Absent;
pub use self::files::Access;
use self::files::Files;
pub use self::journal::{Journal, Replay};
pub use self::listener::Listener;
use self::terminal::Terminal;
pub use self::terminal::wait;
use crate::failure::{Failure, Outcome};
use crate::streams::Streams;

const NONE: i64 = -1;
const STDIN: i64 = 0;
const STDOUT: i64 = 1;
const STDERR: i64 = 2;

/// How much is written to a file or to standard error at once.
const BUFFER: usize = 32 << 10;

/// A longer path or message is cut short, since the limit on memory does not see it.
const LONGEST_TEXT: usize = 16 << 20;

macro_rules! services {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// Numbered from 0. The argument of those that start with `File` is a descriptor.
        #[derive(Clone, Copy)]
        enum Service {
            $($(#[$doc])* $name,)*
        }

        const SERVICES: &[Service] = &[$(Service::$name),*];
    };
}

services! {
    /// Adds a byte to the text of the next request.
    PushText,
    /// The next character of the answer's text.
    PullText,
    /// Sets the second argument of the next request.
    SetOperand,
    /// A word of the command line, the program's name being word 0.
    ArgumentText,
    /// A variable of the environment, by position, as `NAME=value`.
    VariableText,
    ExitStatus,
    /// Reports the text as an uncaught exception, or drops it if the argument is 0.
    ReportFailure,
    /// Opens the text as a path, in the mode that the argument numbers, and gives a descriptor.
    FileOpen,
    FileClose,
    /// The next byte.
    FileRead,
    /// The argument is 256 times the descriptor, plus a byte.
    FileWrite,
    FileFlush,
    /// How many bytes can be read without asking the operating system.
    FileBuffered,
    /// Moves to the position that the operand gives.
    FileSeek,
    FilePosition,
    FileSize,
    /// Sets the size to the operand.
    FileResize,
    FileIsTerminal,
    /// Whether input comes within the operand's milliseconds; a negative number is no limit.
    FileWait,
    /// Turns echoing off (0) or on (1), or leaves it (-1), and says whether it is on.
    TerminalEcho,
    /// Likewise, whether the terminal holds input back until a line ends.
    TerminalLines,
    /// The processor time that the process has used, in nanoseconds.
    ProcessorTime,
}

/// What a program has for standard input, output and error.
pub trait Console: World {
    /// Whether these are the process's own streams, which may be a terminal.
    const IS_STANDARD: bool;

    /// How many bytes can be read without waiting.
    fn buffered(&self) -> usize;

    /// A failure shows at the next write, or at the end.
    fn flush(&mut self);

    fn write_errors(&mut self, bytes: &[u8]) -> io::Result<()>;
}

/// How a program said that it was ending.
pub enum Farewell {
    Exit(u8),
    /// The message of an exception that nothing caught.
    Exception(Vec<u8>),
}

impl Farewell {
    fn exit(status: i64) -> Farewell {
        Farewell::Exit(status.try_into().unwrap_or(u8::MAX))
    }

    /// Uses up the text of a [`Service::ReportFailure`].
    fn report(text: &mut Vec<u8>, argument: i64) -> Option<Farewell> {
        let message = std::mem::take(text);
        (argument != 0).then_some(Farewell::Exception(message))
    }
}

/// A console, with everything else that a running program may use.
pub struct System<'s, C = Streams> {
    streams: &'s mut C,
    /// Each as `NAME=value`, if they are not the process's.
    variables: Option<Vec<OsString>>,
    access: Access,
    /// The program's name, and then its arguments.
    words: Vec<OsString>,
    request: Vec<u8>,
    answer: std::vec::IntoIter<u32>,
    operand: i64,
    files: Files,
    /// What has yet to be written to standard error.
    errors: Vec<u8>,
    terminal: Terminal,
    farewell: Option<Farewell>,
}

impl<'s, C: Console> System<'s, C> {
    /// A system with all that the process has.
    pub fn new(streams: &'s mut C, words: Vec<OsString>) -> Self {
        System {
            streams,
            variables: None,
            access: Access::Everywhere,
            words,
            request: Vec::new(),
            answer: Vec::new().into_iter(),
            operand: 0,
            files: Files::default(),
            errors: Vec::new(),
            terminal: Terminal::default(),
            farewell: None,
        }
    }

    pub fn confine(&mut self, variables: Vec<OsString>, access: Access) {
        (self.variables, self.access) = (Some(variables), access);
    }

    /// Writes out and closes what the program has left open.
    pub fn close(&mut self) -> (Option<Farewell>, io::Result<()>) {
        // There is nowhere left to say that standard error has failed.
        let _ = self.flush_errors();
        (self.farewell.take(), self.files.close_all())
    }

    /// Ends the run as a process ends: reports an exception, and gives the status.
    pub fn finish(mut self) -> Outcome {
        let (farewell, closed) = self.close();
        let status = match farewell {
            None => 0,
            Some(Farewell::Exit(status)) => status,
            Some(Farewell::Exception(message)) => {
                let name = self.words.first().map_or(&[][..], |name| name.as_bytes());
                self.errors = [name, b": ", &message, b"\n"].concat();
                let _ = self.flush_errors();
                1
            }
        };
        closed.map_err(|error| Failure::Stuck(Diagnostic::new(error)))?;
        match status {
            0 => Ok(()),
            status => Err(Failure::Exit(status)),
        }
    }

    fn serve(&mut self, service: Service, argument: i64) -> io::Result<i64> {
        use Service::*;
        let index = usize::try_from(argument).unwrap_or(usize::MAX);
        let done = |()| 0;
        Ok(match (service, argument) {
            (PushText, _) => {
                if self.request.len() < LONGEST_TEXT {
                    self.request.push(argument as u8);
                }
                0
            }
            (PullText, _) => self.answer.next().map_or(NONE, i64::from),
            (SetOperand, _) => {
                self.operand = argument;
                0
            }
            (ArgumentText, _) => self.reply(self.words.get(index).cloned()),
            (VariableText, _) if let Some(all) = &self.variables => {
                self.reply(all.get(index).cloned())
            }
            (VariableText, _) => {
                let variable = std::env::vars_os().nth(index);
                self.reply(variable.map(|(name, value)| [name, value].join(OsStr::new("="))))
            }
            (ExitStatus, _) => {
                self.farewell = Some(Farewell::exit(argument));
                0
            }
            (ReportFailure, _) => {
                self.farewell = Farewell::report(&mut self.request, argument);
                0
            }
            (FileOpen, _) => {
                let path = OsString::from_vec(std::mem::take(&mut self.request));
                // The path may be `/dev/stdout`, or a pipe whose other end waits for our output.
                self.streams.flush();
                self.files
                    .open(&self.access.admit(path.into())?, argument)?
            }
            (FileClose | FileFlush, STDIN | STDOUT) => {
                self.streams.flush();
                0
            }
            (FileClose | FileFlush, STDERR) => self.flush_errors().map(done)?,
            (FileWrite, _) if argument >> 8 == STDERR => {
                self.errors.push(argument as u8);
                if self.errors.len() >= BUFFER {
                    self.flush_errors()?;
                }
                0
            }
            (FileWrite, _) => (self.files.get(argument >> 8)?.write(argument as u8)).map(done)?,
            (FileBuffered, STDIN) => self.streams.buffered() as i64,
            (FileWait, STDIN) if !C::IS_STANDARD => 1,
            (FileIsTerminal, STDIN..=STDERR) if !C::IS_STANDARD => 0,
            (TerminalEcho | TerminalLines | ProcessorTime, _) if !C::IS_STANDARD => NONE,
            (ProcessorTime, _) => {
                let time = clock_gettime(ClockId::ProcessCPUTime);
                time.tv_sec * 1_000_000_000 + time.tv_nsec
            }
            (FileIsTerminal, STDIN) => io::stdin().is_terminal().into(),
            (FileIsTerminal, STDOUT) => io::stdout().is_terminal().into(),
            (FileIsTerminal, STDERR) => io::stderr().is_terminal().into(),
            (FileWait, STDIN) => {
                self.streams.flush();
                (self.streams.buffered() > 0 || terminal::wait(io::stdin(), self.patience())?)
                    .into()
            }
            (TerminalEcho, _) => self.terminal.switch(LocalModes::ECHO, argument),
            (TerminalLines, _) => self.terminal.switch(LocalModes::ICANON, argument),
            (_, STDIN | STDOUT | STDERR) => NONE,
            (FileClose, _) => self.files.close(argument).map(done)?,
            (FileRead, _) => self.files.get(argument)?.read()?.map_or(NONE, i64::from),
            (FileFlush, _) => self.files.get(argument)?.flush().map(done)?,
            (FileBuffered, _) => self.files.get(argument)?.buffered() as i64,
            (FileSeek, _) => self.files.get(argument)?.seek(self.operand).map(done)?,
            (FilePosition, _) => self.files.get(argument)?.position()? as i64,
            (FileSize, _) => (self.files.get(argument)?.size()?).map_or(NONE, |size| size as i64),
            (FileResize, _) => self.files.get(argument)?.resize(self.operand).map(done)?,
            (FileIsTerminal, _) => self.files.get(argument)?.file().is_terminal().into(),
            (FileWait, _) => {
                let patience = self.patience();
                let file = self.files.get(argument)?;
                (file.buffered() > 0 || terminal::wait(file.file(), patience)?).into()
            }
        })
    }

    fn patience(&self) -> Option<Duration> {
        u64::try_from(self.operand).ok().map(Duration::from_millis)
    }

    /// Answers with text. A byte that is not UTF-8 becomes a lone surrogate.
    fn reply(&mut self, text: Option<OsString>) -> i64 {
        let Some(text) = text else { return NONE };
        let codes = text.as_bytes().utf8_chunks().flat_map(|chunk| {
            let strays = chunk.invalid().iter().map(|&byte| 0xDC00 + u32::from(byte));
            chunk.valid().chars().map(u32::from).chain(strays)
        });
        self.answer = codes.collect::<Vec<_>>().into_iter();
        0
    }

    /// Standard output goes first, so that the two keep their order where they meet.
    fn flush_errors(&mut self) -> io::Result<()> {
        if self.errors.is_empty() {
            return Ok(());
        }
        self.streams.flush();
        self.streams.write_errors(&std::mem::take(&mut self.errors))
    }
}

/// The number of an error's kind in the library module `Lamella.IOError`.
fn error_type(error: &io::Error) -> i64 {
    use ErrorKind::*;
    use rustix::io::Errno;
    match error.kind() {
        AlreadyExists => 0,
        NotFound => 1,
        ResourceBusy | ExecutableFileBusy => 2,
        StorageFull | OutOfMemory => 3,
        _ if matches!(
            Errno::from_io_error(error),
            Some(Errno::MFILE | Errno::NFILE)
        ) =>
        {
            3
        }
        PermissionDenied | ReadOnlyFilesystem | FileTooLarge | QuotaExceeded => 6,
        BrokenPipe | ConnectionReset => 8,
        InvalidInput | InvalidFilename => 9,
        IsADirectory | NotADirectory => 10,
        Unsupported | NotSeekable => 11,
        _ => 12,
    }
}

impl<C: Console> World for System<'_, C> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.streams.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.streams.write(bytes)
    }

    fn system(&mut self, operation: i64, argument: i64) -> Result<i64, Stop> {
        let service = usize::try_from(operation).ok();
        let Some(&service) = service.and_then(|number| SERVICES.get(number)) else {
            return Ok(NONE);
        };
        Ok(self.serve(service, argument).unwrap_or_else(|error| {
            let text = error.to_string();
            let description = text.split(" (os error").next().map(OsString::from);
            self.reply(description);
            -2 - error_type(&error)
        }))
    }
}
