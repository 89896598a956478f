//! What the tests of every tower do with written programs: find them, run them and record them.

use std::fs;
use std::path::{Path, PathBuf};

use lamella_towers::{
    Level, Limits, Observer, Recorder, Report, Rule, State, Stop, Verdict, World, check,
};

const LIMITS: Limits = Limits {
    fuel: u64::MAX,
    memory: 4 << 30,
};

/// A program of the repository, with what the files beside it hold.
pub struct Case {
    pub name: String,
    pub text: String,
    pub flags: String,
    pub stdin: Vec<u8>,
    pub stdout: Vec<u8>,
}

/// The programs in `tests/cases` and `examples` that have this extension and should succeed.
pub fn cases(extension: &str) -> Vec<Case> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut paths: Vec<PathBuf> = vec![root.join("tests/cases"), root.join("examples")];
    let mut cases = Vec::new();
    while let Some(path) = paths.pop() {
        let beside = |extension| fs::read(path.with_extension(extension)).unwrap_or_default();
        let text = |extension| String::from_utf8_lossy(&beside(extension)).into_owned();
        if let Ok(entries) = fs::read_dir(&path) {
            paths.extend(entries.map(|entry| entry.expect("a folder can be listed").path()));
        } else if path.extension().is_some_and(|it| it == extension) && text("status").is_empty() {
            cases.push(Case {
                name: path.file_stem().unwrap_or_default().display().to_string(),
                text: text(extension),
                flags: text("flags"),
                stdin: beside("stdin"),
                stdout: beside("stdout"),
            });
        }
    }
    assert!(!cases.is_empty(), "there is no .{extension} program");
    cases.sort_by(|a, b| a.name.cmp(&b.name));
    cases
}

/// Checks a tower with no limit on fuel, and panics unless its levels agree.
pub fn agree(tower: &[Level], input: &[u8]) -> Report {
    let report = check(tower, input, LIMITS);
    assert_eq!(report.verdict, Verdict::Agree);
    report
}

/// A run as text, for a snapshot: each rule with its state on a line, then output and ending.
pub fn transcript(level: &Level, input: &[u8]) -> String {
    let mut scribe = Scribe(Recorder::new(input, LIMITS), String::new());
    let ending = (level.run)(&mut scribe);
    let Scribe(recorder, mut text) = scribe;
    text += &String::from_utf8_lossy(&recorder.output);
    if let Err(Stop::Stuck(stuck)) = ending {
        text += &format!("{}: {}\n", stuck.reason, stuck.message);
    }
    text
}

struct Scribe<'a>(Recorder<'a>, String);

impl Scribe<'_> {
    fn line(&mut self, rule: &str, state: &dyn State) -> Result<(), Stop> {
        let panels = state.panels().into_iter();
        let panels: Vec<_> = panels.map(|panel| panel.lines.join(", ")).collect();
        self.1 += format!("{rule:<8} {}", panels.join(" | ")).trim_end();
        self.1 += "\n";
        Ok(())
    }
}

impl World for Scribe<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.0.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.0.write(bytes)
    }
}

impl Observer for Scribe<'_> {
    fn start(&mut self, state: &dyn State) -> Result<(), Stop> {
        self.line("start", state)
    }

    fn step(&mut self, rule: &'static Rule, state: &dyn State) -> Result<(), Stop> {
        self.line(rule.name, state)
    }
}
