//! Runs every program in `tests/cases` and `examples`, in every way that applies to it.
//!
//! Beside `NAME.ext` stand `NAME.stdout` and, if they are needed, `NAME.flags`, `NAME.stdin` and
//! `NAME.status`. A folder called `modules` holds what the Haskell programs beside it import.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};
use support::{lamella, repository};

const ENGINE: [&str; 6] = [
    "",
    "--no-optimise",
    "--compile-after 0",
    "--gc-stress",
    "--gc-stress --compile-after 0",
    "--gc-stress --compile-after 0 --no-optimise",
];

const NEED: &[&str] = &["natural", "accumulator", "environment", "dcps", "stg"];

#[derive(Clone)]
struct Case {
    path: PathBuf,
    flags: String,
    status: i32,
}

fn beside(path: &Path, extension: &str) -> Vec<u8> {
    fs::read(path.with_extension(extension)).unwrap_or_default()
}

impl Case {
    fn new(path: PathBuf) -> Case {
        let text = |extension| String::from_utf8(beside(&path, extension)).unwrap();
        let (flags, status) = (text("flags"), text("status"));
        let status = status.trim().parse().unwrap_or(0);
        Case {
            path,
            flags,
            status,
        }
    }

    /// The levels that print what the engine does. A tower stops at a weak normal form.
    fn levels(&self) -> &'static [&'static str] {
        let has = |flag| self.flags.contains(flag);
        match self.path.extension().unwrap().to_str().unwrap() {
            _ if self.status == 3 || has("--level") => &[],
            "stg" => NEED,
            // `check` runs the levels above it too.
            "hs" | "lhs" => &["stg"],
            "pcf" if !has("--strategy") => &["denotation", "krivine"],
            "ia" => &["big-step", "krivine"],
            // The untagged machine says nothing about a program that goes wrong.
            "catch" if self.status == 1 => &["continuation", "bytecode", "stack", "stored-program"],
            "catch" => &[
                "continuation",
                "bytecode",
                "stack",
                "stored-program",
                "untagged",
            ],
            "lam" | "blc" | "blc8" if !has("--strategy") && (has("--io") || has("nat")) => NEED,
            _ => &[],
        }
    }

    fn is_haskell(&self) -> bool {
        (self.path.extension()).is_some_and(|it| it == "hs" || it == "lhs")
    }

    fn run(&self, command: &str) -> support::Run {
        let words = format!("{command} {}", self.flags);
        let mut words: Vec<_> = words.split_whitespace().collect();
        let modules = self.path.with_file_name("modules");
        if self.is_haskell() {
            words.extend(["-i", modules.to_str().unwrap()]);
        }
        words.push(self.path.to_str().unwrap());
        lamella(&words, &beside(&self.path, "stdin"))
    }

    fn trial(&self, command: String) -> Trial {
        let name = self.path.strip_prefix(repository()).unwrap().display();
        let case = self.clone();
        Trial::test(format!("{name} {command}"), move || {
            let run = case.run(&command);
            if command == "check" {
                assert!(
                    run.status == 0 && run.text().ends_with("\nagree\n"),
                    "{run}"
                );
            } else {
                assert_eq!(run.status, case.status, "{run}");
                assert!(run.stdout == beside(&case.path, "stdout"), "{run}");
                // A Haskell program may choose its status, and say nothing.
                let quiet = run.status == 0 || case.is_haskell() && run.stderr.is_empty();
                assert_eq!(run.stderr.is_empty(), quiet, "{run}");
            }
            Ok(())
        })
    }

    fn trials(&self) -> Vec<Trial> {
        let engine = ENGINE.iter().map(|mode| format!("run {mode}"));
        let levels = self
            .levels()
            .iter()
            .map(|level| format!("run --level {level}"));
        let check = (self.status < 2 && !self.levels().is_empty()).then(|| "check".to_owned());
        engine
            .chain(levels)
            .chain(check)
            .map(|it| self.trial(it))
            .collect()
    }
}

fn main() {
    let mut paths = vec![
        repository().join("tests/cases"),
        repository().join("examples"),
    ];
    let mut trials = Vec::new();
    while let Some(path) = paths.pop() {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        if path.ends_with("modules") {
            continue;
        } else if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if !["stdout", "stdin", "flags", "status", "rs"].contains(&&*extension) {
            trials.extend(Case::new(path).trials());
        }
    }
    assert!(!trials.is_empty());
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
