//! Damaged copies of the test programs are either compiled to well-formed STG or refused with a
//! message that has a place. Neither may panic or hang.
//!
//! `LAMELLA_SEED` picks the damage, and `LAMELLA_MUTANTS` is the number of copies of each program.

mod support;

use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use lamella_source::{Source, SourceMap};

/// Far more than any of these programs needs, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(60);

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// A linear congruential generator, with Knuth's constants.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

/// Words, operators, runs of space and single marks, which together make up the text.
fn tokens(mut text: &str) -> Vec<&str> {
    let class = |c: char| match c {
        _ if c.is_alphanumeric() || c == '_' => Some(0),
        _ if c.is_whitespace() => Some(1),
        _ if "()[]{},;`'\"".contains(c) => None,
        _ => Some(2),
    };
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = text.find(|c| class(c).is_none() || class(c) != class(first));
        let (token, rest) = text.split_at(run.unwrap_or(text.len()).max(first.len_utf8()));
        tokens.push(token);
        text = rest;
    }
    tokens
}

fn mutate(text: &str, random: &mut Random) -> String {
    let mut parts = match random.below(3) {
        0 => text.split_inclusive('\n').collect(),
        _ => tokens(text),
    };
    if parts.is_empty() {
        return String::new();
    }
    let (this, other) = (random.below(parts.len()), random.below(parts.len()));
    match random.below(6) {
        0 => _ = parts.remove(this),
        1 => {
            let moved = parts.remove(this);
            parts.insert(other, moved);
        }
        2 => parts.insert(this, parts[other]),
        3 => return text[..text.floor_char_boundary(random.below(text.len()))].to_owned(),
        // One name for another usually gets past the parser, and so tries the later phases.
        _ => {
            let sort = |part: &str| {
                part.chars()
                    .next()
                    .map(|c| (c.is_uppercase(), c.is_lowercase()))
            };
            let mut later = parts[other..].iter().chain(&parts);
            parts[this] = later.find(|it| sort(it) == sort(parts[this])).unwrap();
        }
    }
    parts.concat()
}

/// Whether the program is accepted.
fn compile(path: &Path, text: &str) -> bool {
    let source = Source::decode(path.to_str().unwrap(), text.as_bytes());
    let mut sources = SourceMap::default();
    let result = support::compile(source, path.parent().unwrap(), &mut sources);
    match &result {
        Ok(program) => lamella_stg::check(program).unwrap(),
        Err(error) => assert!(sources.render(error, false).contains("-->"), "{error:?}"),
    }
    result.is_ok()
}

#[test]
fn damaged_programs_are_compiled_or_refused() {
    let mut random = Random(setting("LAMELLA_SEED", 1));
    let (mut accepted, mut refused) = (0, 0);
    for path in ["tests/cases/haskell", "tests/rejected"]
        .into_iter()
        .flat_map(support::programs)
    {
        let original = std::fs::read_to_string(&path).unwrap();
        for _ in 0..setting("LAMELLA_MUTANTS", 10) {
            let mut mutant = mutate(&original, &mut random);
            while random.below(4) == 0 {
                mutant = mutate(&mutant, &mut random);
            }
            let (sender, receiver) = channel();
            let job = (path.clone(), mutant.clone());
            std::thread::spawn(move || sender.send(compile(&job.0, &job.1)));
            match receiver.recv_timeout(PATIENCE) {
                Ok(true) => accepted += 1,
                Ok(false) => refused += 1,
                Err(RecvTimeoutError::Timeout) => panic!("a hang on {path:?} as\n{mutant}"),
                Err(RecvTimeoutError::Disconnected) => panic!("a panic on {path:?} as\n{mutant}"),
            }
        }
    }
    println!("{accepted} accepted, {refused} refused");
    assert!(
        accepted * 20 > refused && refused > accepted,
        "the damage is too heavy or too light"
    );
}
