//! `lamella repl`: reads entries and commands until the input ends. No failure of one ends it.

mod haskell;
mod lambda;
mod lines;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::{Args, FromArgMatches};
use lamella_haskell::prompt::Prompt;
use lamella_source::{Diagnostic, Source, SourceMap, nearest};

use self::haskell::Haskell;
use self::lambda::Lambda;
use self::lines::{Line, Lines, Vocabulary};
use super::{Session, run, trace};
use crate::arguments::{self, Language, Settings, Trace};
use crate::failure::{Failure, Outcome};
use crate::interrupt;
use crate::job::{Input, Job};
use crate::streams::{Streams, say, wants_colour};

/// The name, arguments and purpose of each command. A prefix means the first that it fits.
const COMMANDS: [(&str, &str, &str); 14] = [
    ("type", "EXPR", "show its type"),
    ("info", "NAME…", "show a definition, with its instances"),
    ("kind", "TYPE", "show its kind"),
    (
        "browse",
        "[MODULE]",
        "list what a module exports, or what has been defined",
    ),
    (
        "load",
        "[FILE]",
        "start afresh in the scope of a .hs, .lhs or .lam file",
    ),
    ("reload", "", "load the same file again"),
    (
        "module",
        "[+|-] MODULE…",
        "import modules, or take them out of scope",
    ),
    ("main", "[ARG…]", "run `main` with arguments"),
    (
        "trace",
        "[OPTION…] EXPR",
        "show each step; the options are those of `lamella trace`",
    ),
    (
        "set",
        "OPTION…",
        "such as -XLambdaCase, --print nat, --fuel 1000, or +s for times",
    ),
    ("unset", "", "go back to the options of the command line"),
    ("!", "COMMAND", "run a command in the shell"),
    ("help", "", "show this"),
    ("quit", "", "leave, as Ctrl-D does"),
];

const ENTRIES: &str = "\
Enter an expression to see its value, which is then `it`, or a definition, which hides any earlier
one. Haskell also takes `x <- action`, imports and any declaration. Put several lines between
:{ and :}. Tab completes, and Ctrl-C stops an evaluation. A command may be cut short, as in :t.\n\n";

/// What messages call an entry.
const NAME: &str = Prompt::SOURCE_NAME;

/// How many steps `:trace` shows unless it is told.
const TRACED_STEPS: u64 = 100;

/// What an entry runs with.
struct Context<'a> {
    settings: &'a Settings,
    streams: &'a mut Streams,
    /// Present if the entry is to be traced.
    trace: Option<&'a Trace>,
    /// What `getArgs` gives.
    arguments: Vec<String>,
}

impl Context<'_> {
    /// Hands a whole program to `lamella trace`, or else to `lamella run`.
    fn session(self, job: Job, sources: &SourceMap) -> Outcome {
        let session = Session {
            settings: self.settings,
            sources,
            job,
            streams: self.streams,
            started: Instant::now(),
        };
        match self.trace {
            Some(options) => trace::trace(options, session),
            None => run::run(&parse("run", [])?, session),
        }
    }
}

/// A language at the prompt, with all that has been defined in it.
trait Dialect {
    /// The language's name, and what its prompt starts with.
    fn names(&self) -> (&'static str, &'static str);
    /// The text that its latest error points into.
    fn sources(&self) -> &SourceMap;
    fn vocabulary(&self) -> Vocabulary;
    /// Gives a summary of what it has loaded.
    fn load(&mut self, file: Source) -> Outcome<String>;
    /// Whether some lines that were pasted make one entry.
    fn is_one_entry(&self, text: &str) -> bool;
    fn enter(&mut self, text: &str, context: Context) -> Outcome;
    fn type_of(&mut self, text: &str) -> Outcome<String>;
    fn info(&mut self, name: &str) -> Outcome<String>;
    fn browse(&mut self, module: Option<&str>) -> Outcome<Vec<String>>;
    /// For the commands that only Haskell has.
    fn haskell(&mut self) -> Outcome<&mut Haskell>;
}

struct Repl {
    options: arguments::Repl,
    /// The words of each `:set` that still applies.
    changes: Vec<String>,
    shows_time: bool,
    /// What `:reload` loads, in which only the program and its language count.
    origin: (Option<PathBuf>, Settings),
    /// The Haskell extensions that `:set` has switched, which outlast a `:load`.
    extensions: Vec<String>,
    dialect: Box<dyn Dialect>,
    streams: Streams,
    is_interactive: bool,
}

pub fn repl(options: &arguments::Repl) -> ExitCode {
    let mut lines = Lines::new();
    let mut repl = Repl {
        options: options.clone(),
        changes: Vec::new(),
        shows_time: false,
        origin: (options.file.clone(), options.settings.clone()),
        extensions: Vec::new(),
        dialect: Box::new(Haskell::new(&options.settings)),
        streams: Streams::new(),
        is_interactive: lines.is_interactive(),
    };
    if let Err(error) = interrupt::arm() {
        say(format!("warning: Ctrl-C will end the prompt: {error}"));
    }
    let loaded = repl.reload();
    repl.report(loaded);
    if repl.is_interactive {
        let (version, language) = (env!("CARGO_PKG_VERSION"), repl.dialect.names().0);
        say(format!(
            "Lamella {version}, {language}. :help lists the commands."
        ));
    }
    // Once the output has failed, there is nobody to answer.
    while repl.streams.print("").is_ok() {
        let entry = match lines.entry(&*repl.dialect, &mut repl.streams) {
            Line::Text(entry) => entry,
            Line::Cancelled => continue,
            Line::End => break,
        };
        match repl.obey(&entry) {
            Err(Failure::Exit(_)) => break,
            outcome => repl.report(outcome),
        }
    }
    let outcome = repl.streams.finish();
    let status = ExitCode::from(u8::from(outcome.is_err()));
    repl.report(outcome);
    status
}

fn needs(argument: &str, command: &str) -> Failure {
    let message = format!("`:{command}` needs {argument}");
    Failure::usage(message, "`:help` lists the commands")
}

/// Reads options as the command line would.
fn parse<T: Args + FromArgMatches>(
    command: &'static str,
    words: impl IntoIterator<Item = OsString>,
) -> Outcome<T> {
    let parser = clap::Command::new(command).no_binary_name(true);
    let parser = T::augment_args(parser.args_override_self(true).disable_help_flag(true));
    let parsed = parser.try_get_matches_from(words);
    parsed
        .and_then(|it| T::from_arg_matches(&it))
        .map_err(|error| {
            let text = error.to_string();
            let message = text.split("\n\n").next().unwrap_or_default();
            let help = format!("`lamella {command} --help` lists the options");
            Failure::usage(message.trim().trim_start_matches("error: "), help)
        })
}

/// The first word, and the rest.
fn split(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// Words, of which one in double quotes may have spaces.
fn words(text: &str) -> Vec<String> {
    let pieces = text.split('"').enumerate();
    let words = pieces.flat_map(|(index, piece)| match index % 2 {
        0 => piece.split_whitespace().collect(),
        _ => vec![piece],
    });
    words.map(str::to_owned).collect()
}

impl Repl {
    fn report(&mut self, outcome: Outcome) {
        self.streams.pause();
        let diagnostic = outcome.err().map(|failure| failure.report().1);
        match (interrupt::take(), diagnostic) {
            (true, Some(_)) => say("Interrupted."),
            (_, Some(Some(mut why))) => {
                let place = self.dialect.sources().locate(why.span);
                if place.is_some_and(|it| it.0.name == NAME) {
                    why.message = why.message.replace("of the file", "of the entry").into();
                }
                say(self
                    .dialect
                    .sources()
                    .render(&why, wants_colour(io::stderr())));
            }
            _ => {}
        }
    }

    fn print(&mut self, lines: impl IntoIterator<Item = String>) -> Outcome {
        (lines.into_iter()).try_for_each(|line| self.streams.print(line + "\n"))
    }

    /// Fails with [`Failure::Exit`] only to leave the prompt.
    fn obey(&mut self, entry: &str) -> Outcome {
        let Some(line) = entry.trim().strip_prefix(':') else {
            return self.enter(entry, None, Vec::new());
        };
        let (word, rest) = match (line.strip_prefix('!'), split(line)) {
            (Some(rest), _) => ("!", rest),
            (_, ("?" | "", rest)) => ("help", rest),
            (_, ("m+" | "m-", _)) => ("module", &line[1..]),
            (_, parts) => parts,
        };
        let Some(&(command, argument, _)) = COMMANDS.iter().find(|it| it.0.starts_with(word))
        else {
            let near = nearest(word, COMMANDS.iter().map(|it| it.0));
            let help = near.map_or("`:help` lists them".into(), |it| {
                format!("did you mean `:{it}`?")
            });
            return Err(Failure::usage(
                format!("there is no command `:{word}`"),
                help,
            ));
        };
        if rest.is_empty() && !argument.is_empty() && !argument.ends_with(']') {
            return Err(needs(argument, command));
        }
        let answers = match command {
            "type" => vec![format!("{rest} :: {}", self.dialect.type_of(rest)?)],
            "kind" => vec![format!(
                "{rest} :: {}",
                self.dialect.haskell()?.prompt.kind_of(rest)?
            )],
            "info" => {
                let names = rest.split_whitespace();
                names
                    .map(|it| self.dialect.info(it))
                    .collect::<Outcome<_>>()?
            }
            "browse" => self
                .dialect
                .browse(Some(rest).filter(|it| !it.is_empty()))?,
            "help" => {
                let row = |(name, argument, purpose)| {
                    format!("  :{:<22}{purpose}", format!("{name} {argument}"))
                };
                self.streams.print(ENTRIES)?;
                COMMANDS.map(row).into()
            }
            _ => return self.act(command, rest),
        };
        self.print(answers)
    }

    fn act(&mut self, command: &str, rest: &str) -> Outcome {
        match command {
            "load" => self.load(rest),
            "reload" => self.reload(),
            "module" => self.dialect.haskell()?.change_imports(rest),
            "main" => self.enter("main", None, words(rest)),
            "trace" => self.trace(rest),
            "set" => self.set(rest),
            "unset" => {
                (self.changes, self.shows_time) = (Vec::new(), false);
                self.options = self.changed("repl", [])?;
                Ok(())
            }
            "!" => match std::process::Command::new("sh").args(["-c", rest]).status() {
                Ok(_) => Ok(()),
                Err(error) => Err(Diagnostic::new(format!("cannot run `sh`: {error}")).into()),
            },
            _ => Err(Failure::Exit(0)),
        }
    }

    fn enter(&mut self, text: &str, trace: Option<&Trace>, arguments: Vec<String>) -> Outcome {
        let started = Instant::now();
        let context = Context {
            settings: trace.map_or(&self.options.settings, |it| &it.settings),
            streams: &mut self.streams,
            trace,
            arguments,
        };
        self.dialect.enter(text, context)?;
        if self.shows_time && !text.trim().is_empty() {
            self.streams.pause();
            say(format!("({:.3} s)", started.elapsed().as_secs_f64()));
        }
        Ok(())
    }

    /// The options of the command line and of `:set`, and then `more`.
    fn changed<T: Args + FromArgMatches>(
        &self,
        command: &'static str,
        more: impl IntoIterator<Item = String>,
    ) -> Outcome<T> {
        let changes = self.changes.iter().cloned().chain(more).map(OsString::from);
        parse(command, std::env::args_os().skip(2).chain(changes))
    }

    fn set(&mut self, text: &str) -> Outcome {
        let mut options = Vec::new();
        for word in words(text) {
            match word.strip_prefix("-X") {
                Some(extension) => {
                    self.dialect.haskell()?.prompt.set_extension(extension)?;
                    self.extensions.push(extension.to_owned());
                }
                None if word == "+s" => self.shows_time = true,
                None => options.push(word),
            }
        }
        if let Some(first) = options.first_mut().filter(|it| !it.starts_with(['-', '+'])) {
            first.insert_str(0, "--");
        }
        let changed: arguments::Repl = self.changed("repl", options.clone())?;
        let (new, old) = (&changed.settings, &self.options.settings);
        if (&changed.file, &new.text, new.lang) != (&self.options.file, &old.text, old.lang) {
            let help = "it takes options, -XExtension and +s; `:load` changes the program";
            return Err(Failure::usage(format!("`:set` cannot set `{text}`"), help));
        }
        self.options = changed;
        self.changes.extend(options);
        Ok(())
    }

    fn trace(&mut self, mut text: &str) -> Outcome {
        let known = Trace::augment_args(clap::Command::new("trace"));
        let mut options = Vec::new();
        while let (word, rest) = split(text)
            && let Some(name) = word.strip_prefix("--")
        {
            options.push(word.to_owned());
            text = rest;
            let mut all = known.get_arguments();
            if all.any(|it| it.get_long() == Some(name) && it.get_action().takes_values()) {
                options.push(split(rest).0.to_owned());
                text = split(rest).1;
            }
        }
        let mut trace: Trace = self.changed("trace", options)?;
        if text.is_empty() {
            return Err(needs("EXPR", "trace"));
        }
        trace.steps = trace.steps.or(Some(TRACED_STEPS));
        self.enter(text, Some(&trace), Vec::new())
    }

    fn load(&mut self, name: &str) -> Outcome {
        let mut settings = Settings::default();
        let file = (!name.is_empty()).then(|| {
            let path = PathBuf::from(name.trim_matches('"'));
            let module = PathBuf::from(format!("{}.hs", name.replace('.', "/")));
            if !path.is_file() && module.is_file() {
                module
            } else {
                path
            }
        });
        if file.is_none() && self.dialect.haskell().is_err() {
            settings.lang = Some(Language::Lam);
        }
        self.origin = (file, settings);
        self.reload()
    }

    /// What has been defined is kept if the file cannot be read, and is lost if it is rejected.
    fn reload(&mut self) -> Outcome {
        let (file, settings) = &self.origin;
        let is_given = file.is_some() || settings.text.is_some();
        let input = is_given.then(|| Input::read(file.as_deref(), settings));
        let input = input.transpose()?;
        self.dialect = match input.as_ref().map(|it| it.language).or(settings.lang) {
            None | Some(Language::Hs | Language::Lhs) => {
                let mut haskell = Haskell::new(&self.options.settings);
                (self.extensions.iter()).try_for_each(|it| haskell.prompt.set_extension(it))?;
                Box::new(haskell)
            }
            Some(Language::Lam) => Box::new(Lambda::default()),
            Some(_) => {
                let message = "the prompt is for Haskell and for lambda terms";
                return Err(Failure::usage(message, "load a .hs, .lhs or .lam file"));
            }
        };
        if let Some(input) = input {
            let name = input.source.name.clone();
            let summary = self.dialect.load(input.source)?;
            if self.is_interactive {
                say(format!("Loaded {name}: {summary}."));
            }
        }
        Ok(())
    }
}

/// `1 module`, `2 modules`
fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}
