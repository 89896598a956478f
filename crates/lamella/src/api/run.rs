//! One run of a program: what it is granted, and how it ends.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use lamella_towers::Stop;

use super::channels::Channels;
use super::step::{Step, Stepper};
use super::{Error, Program};
use crate::arguments::Settings;
use crate::commands::governor::{Governor, limits};
use crate::failure::{Failure, Outcome};
use crate::system::{Access, Farewell, System};

/// A run that is being prepared. [`native`](Run::native) or [`step`](Run::step) performs it.
///
/// ```
/// use lamella::{Error, Language, Program};
///
/// let text = r#"
/// import System.Environment
/// main = do
///   [name] <- getArgs
///   greeting <- getEnv "GREETING"
///   putStrLn (greeting ++ ", " ++ name)
///   readFile "notes.txt" >>= putStr
/// "#;
/// let mut output = Vec::new();
/// let outcome = Program::load(Language::Haskell, text)?
///     .run()
///     .argument("world")
///     .variable("GREETING", "Hello")
///     .output(&mut output)
///     .native();
///
/// assert_eq!(output, b"Hello, world\n");
/// assert!(matches!(outcome, Err(Error::Exception(why)) if why.contains("permission denied")));
/// # Ok::<(), Error>(())
/// ```
#[must_use = "a run does nothing until `native` or `step` is called"]
pub struct Run<'a> {
    program: &'a Program,
    input: Box<dyn Read + 'a>,
    output: Box<dyn Write + 'a>,
    errors: Box<dyn Write + 'a>,
    settings: Settings,
    words: Vec<OsString>,
    variables: Vec<(OsString, OsString)>,
    folder: Option<PathBuf>,
}

/// What a run that finished has used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The fuel. Native code counts it only if it has a limit.
    pub fuel: Option<u64>,
}

type Governed<'g, 's, 'a> = Governor<'g, System<'s, Channels<'a>>>;

impl<'a> Run<'a> {
    pub(super) fn new(program: &'a Program) -> Run<'a> {
        Run {
            program,
            input: Box::new(io::empty()),
            output: Box::new(io::sink()),
            errors: Box::new(io::sink()),
            settings: program.settings.clone(),
            words: vec![program.name.clone().into()],
            variables: Vec::new(),
            folder: None,
        }
    }

    /// Standard input, which is read as the program needs it, and a little ahead. By default it is
    /// empty.
    pub fn input(mut self, input: impl Read + 'a) -> Self {
        self.input = Box::new(input);
        self
    }

    /// Standard output, which also gets the result of a program that has one. It is buffered, and
    /// flushed before the input is read, when the program asks, and however the run ends. By default
    /// it is discarded.
    pub fn output(mut self, output: impl Write + 'a) -> Self {
        self.output = Box::new(output);
        self
    }

    /// Standard error, which by default is discarded.
    pub fn errors(mut self, errors: impl Write + 'a) -> Self {
        self.errors = Box::new(errors);
        self
    }

    /// Ends the run with [`Error::OutOfFuel`] after this much work. By default there is no limit.
    ///
    /// Every loop uses fuel, and each unit allows at most 1 KiB of output. With one version of
    /// Lamella, the same program and input always use the same amount.
    pub fn fuel(mut self, fuel: u64) -> Self {
        self.settings.fuel = Some(fuel);
        self
    }

    /// Ends the run with [`Error::OutOfMemory`] when its stack and heap need more than this. Live
    /// data can fill a little under half. The default is 4 GiB, or half the machine's memory if that
    /// is less.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.settings.max_memory = Some(bytes);
        self
    }

    /// Adds to what `getArgs` gives.
    pub fn argument(mut self, argument: impl Into<OsString>) -> Self {
        self.words.push(argument.into());
        self
    }

    /// Sets a variable of the program's environment, which is otherwise empty.
    pub fn variable(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        let name = name.into();
        self.variables.retain(|it| it.0 != name);
        self.variables.push((name, value.into()));
        self
    }

    /// Lets the program read, write and create files under a folder, where its relative paths
    /// start. For any other file it is denied permission, even by way of `..` or a symbolic link,
    /// provided that nothing else changes the folder's links meanwhile.
    pub fn files(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// Runs the program to its end as native code, on this thread.
    ///
    /// # Panics
    ///
    /// If the run's reader or one of its writers does.
    pub fn native(self) -> Result<Usage, Error> {
        let lowered = self.program.optimised();
        let options = self.settings.engine();
        self.perform(|governor| {
            let (outcome, statistics) = lowered.run(options, governor);
            match outcome {
                Err(Failure::Interrupted) => governor.outcome(Err(Stop::Interrupted))?,
                outcome => outcome?,
            }
            Ok(statistics.fuel_used)
        })
    }

    /// Runs the program on one of its [levels](Program::levels), and shows each transition to
    /// `observer`, which may break off the run with [`Error::Stopped`]. A transition costs one unit
    /// of fuel. A lambda term stops at its weak normal form, which is written as a term even under
    /// [`Format::Nat`](crate::Format::Nat).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use lamella::{Language, Program};
    ///
    /// let program = Program::load(Language::Lambda, r"(\x.x) (\y.y)")?;
    /// let mut rules = Vec::new();
    /// program.run().step("krivine", |step| {
    ///     println!("{}. {}: {:?}", step.number(), step.why(), step.state());
    ///     rules.push(step.rule());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(rules, ["Push", "Grab", "Access"]);
    /// # Ok::<(), lamella::Error>(())
    /// ```
    pub fn step(
        self,
        level: &str,
        mut observer: impl FnMut(&Step) -> ControlFlow<()>,
    ) -> Result<Usage, Error> {
        let program = self.program;
        self.perform(|governor| {
            let specification = program.specification(Some(level))?;
            let end = (specification.level(Some(level))?.run)(&mut Stepper {
                governor,
                sources: &program.sources,
                observer: &mut observer,
            });
            governor.outcome(end).map(|()| Some(governor.steps))
        })
    }

    fn perform(
        self,
        body: impl FnOnce(&mut Governed) -> Outcome<Option<u64>>,
    ) -> Result<Usage, Error> {
        let access = match self.folder {
            Some(folder) => Access::Under(folder.canonicalize()?),
            None => Access::Nowhere,
        };
        let assignment = |(name, value)| <[OsString; 2]>::from((name, value)).join(OsStr::new("="));
        let input = self.program.job.input.chain(self.input);
        let mut channels = Channels::new(input, self.output, self.errors);
        let mut system = System::new(&mut channels, self.words);
        system.confine(self.variables.into_iter().map(assignment).collect(), access);

        let limits = limits(&self.settings, u64::MAX);
        let outcome = body(&mut Governor::new(&mut system, limits));
        let (farewell, closed) = system.close();
        drop(system);
        channels.finish()?;
        let fuel = outcome.map_err(|failure| self.program.error(failure))?;
        closed?;
        match farewell {
            None | Some(Farewell::Exit(0)) => Ok(Usage { fuel }),
            Some(Farewell::Exit(status)) => Err(Error::Exit(status)),
            Some(Farewell::Exception(message)) => {
                Err(Error::Exception(String::from_utf8_lossy(&message).into()))
            }
        }
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (out.debug_struct("Run").field("program", self.program)).finish_non_exhaustive()
    }
}
