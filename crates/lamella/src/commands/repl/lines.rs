//! Where entries come from: a line editor on a terminal, and otherwise standard input as it is, with
//! no prompts. There a program's `getLine` takes the line after its own.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use lamella_towers::World;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::{COMMANDS, Dialect, split};
use crate::interrupt;
use crate::streams::{Streams, say};

const HISTORY_LENGTH: usize = 1000;

pub enum Line {
    Text(String),
    /// By Ctrl-C.
    Cancelled,
    End,
}

/// What can be completed.
#[derive(Default)]
pub struct Vocabulary {
    pub names: Vec<String>,
    pub modules: Vec<String>,
}

pub struct Lines {
    editor: Option<Editor<Vocabulary, FileHistory>>,
    history: Option<PathBuf>,
    /// What is left of several lines that were pasted at once.
    pasted: VecDeque<String>,
}

/// Where the history is kept, if there is such a place.
fn history_file() -> Option<PathBuf> {
    let folder = |name| {
        std::env::var_os(name)
            .map(PathBuf::from)
            .filter(|it| it.is_absolute())
    };
    let state = folder("XDG_STATE_HOME").or_else(|| Some(folder("HOME")?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("lamella")).ok()?;
    Some(state.join("lamella/history"))
}

/// Splits text before each line that is not indented.
fn paragraphs(text: &str) -> VecDeque<String> {
    let mut paragraphs = VecDeque::<String>::new();
    for line in text.lines() {
        match paragraphs.back_mut() {
            Some(last) if line.starts_with(char::is_whitespace) && last.trim() != ":{" => {
                *last += &format!("\n{line}");
            }
            _ => paragraphs.push_back(line.to_owned()),
        }
    }
    paragraphs
}

impl Lines {
    pub fn new() -> Lines {
        let editor = || {
            let config = Config::builder().completion_type(CompletionType::List);
            Editor::with_config(config.max_history_size(HISTORY_LENGTH)?.build())
        };
        let mut editor = io::stdin().is_terminal().then(editor).and_then(Result::ok);
        let history = editor.as_mut().and_then(|editor| {
            let file = history_file()?;
            // The first time there is none.
            let _ = editor.load_history(&file);
            Some(file)
        });
        Lines {
            editor,
            history,
            pasted: VecDeque::new(),
        }
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// A line, or all those between `:{` and `:}`.
    pub fn entry(&mut self, dialect: &dyn Dialect, streams: &mut Streams) -> Line {
        match self.line('>', dialect, streams) {
            Line::Text(line) if line.trim() == ":{" => {}
            other => return other,
        }
        let mut block = String::new();
        loop {
            match self.line('|', dialect, streams) {
                Line::Text(line) if line.trim() == ":}" => return Line::Text(block),
                Line::Text(line) => block += &(line + "\n"),
                Line::Cancelled => return Line::Cancelled,
                Line::End => {
                    say("error: the input ended before `:}`");
                    return Line::End;
                }
            }
        }
    }

    fn line(&mut self, mark: char, dialect: &dyn Dialect, streams: &mut Streams) -> Line {
        if let Some(line) = self.pasted.pop_front() {
            return Line::Text(line);
        }
        let Some(editor) = &mut self.editor else {
            return unedited(streams);
        };
        streams.reopen();
        editor.set_helper(Some(dialect.vocabulary()));
        let line = editor.readline(&format!("{}{mark} ", dialect.names().1));
        interrupt::take();
        let line = match line {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => return Line::Cancelled,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                say("error: the line is not UTF-8");
                return Line::Cancelled;
            }
            Err(_) => return Line::End,
        };
        // The prompt works without its history.
        if let (Ok(true), Some(file)) = (editor.add_history_entry(&line), &self.history) {
            let _ = editor.append_history(file);
        }
        if !line.contains('\n') || mark == '>' && dialect.is_one_entry(&line) {
            return Line::Text(line);
        }
        self.pasted = paragraphs(&line);
        self.line(mark, dialect, streams)
    }
}

fn unedited(streams: &mut Streams) -> Line {
    let mut line = Vec::new();
    loop {
        match streams.read() {
            Ok(Some(b'\n')) => break,
            Ok(Some(_)) if line.len() as u64 == lamella_source::MAX_SOURCE_BYTES => {
                say(format!(
                    "error: cannot read a line: {}",
                    lamella_source::ReadError::TooLarge
                ));
                return Line::End;
            }
            Ok(Some(byte)) => line.push(byte),
            Ok(None) if !line.is_empty() => break,
            Err(_) if interrupt::take() => return Line::Cancelled,
            Ok(None) | Err(_) => return Line::End,
        }
    }
    let line = line.strip_suffix(b"\r").unwrap_or(&line);
    Line::Text(lamella_source::Source::decode("", line).text)
}

impl Completer for Vocabulary {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..position];
        let is_part = |c: char| c.is_alphanumeric() && c != 'λ' || matches!(c, '_' | '\'' | '.');
        let mut start = before.trim_end_matches(is_part).len();
        // A dot that follows no module's name is a lambda's, or composition.
        while let Some((first, _)) = before[start..].split_once('.')
            && !first.starts_with(char::is_uppercase)
        {
            start += first.len() + 1;
        }
        let first = split(before.trim_start()).0;
        let is = |command: &str| first.len() > 1 && command.starts_with(first);
        let commands = COMMANDS.map(|it| it.0.to_owned());
        let words = match before[..start].trim_start() {
            ":" => &commands[..],
            _ if is(":load") || first.starts_with(":!") || before.matches('"').count() % 2 == 1 => {
                return FilenameCompleter::new().complete_path(line, position);
            }
            _ if first == "import" || is(":module") || is(":browse") => &self.modules,
            _ => &self.names,
        };
        let fitting = words.iter().filter(|it| it.starts_with(&before[start..]));
        let pair = |word: &String| Pair {
            display: word.clone(),
            replacement: word.clone(),
        };
        Ok((start, fitting.map(pair).collect()))
    }
}

impl rustyline::hint::Hinter for Vocabulary {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Vocabulary {}

impl rustyline::validate::Validator for Vocabulary {}

impl rustyline::Helper for Vocabulary {}
