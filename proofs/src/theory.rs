//! The embedded theories, and which of them a Coq file needs.

use std::path::Path;
use std::{fs, io};

#[derive(Hash)]
pub struct Theory {
    /// The logical name below `Lamella`, such as `Value.Heap`.
    pub name: &'static str,
    pub text: &'static str,
}

static THEORIES: &[Theory] = include!(concat!(env!("OUT_DIR"), "/theories.rs"));

impl Theory {
    pub fn path(&self) -> String {
        format!("theories/{}.v", self.name.replace('.', "/"))
    }

    pub fn write(&self, folder: &Path) -> io::Result<()> {
        let path = folder.join(self.path());
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, self.text)
    }
}

/// The theories that `text` names on its lines `From Lamella Require …`, which may run on.
pub fn required(text: &str) -> impl Iterator<Item = &'static Theory> {
    let sentences = text.split("From Lamella Require").skip(1);
    let words = sentences.flat_map(|rest| {
        let mut ended = false;
        let within = move |word: &&str| !std::mem::replace(&mut ended, word.ends_with('.'));
        rest.split_whitespace().take_while(within)
    });
    words.filter_map(|word| (THEORIES.iter()).find(|it| it.name == word.trim_end_matches('.')))
}

/// All that `text` needs, each theory after those that it needs.
pub fn needed(text: &str) -> Vec<&'static Theory> {
    fn visit(text: &str, order: &mut Vec<&'static Theory>) {
        for theory in required(text) {
            if order.iter().all(|done| done.name != theory.name) {
                visit(theory.text, order);
                order.push(theory);
            }
        }
    }
    let mut order = Vec::new();
    visit(text, &mut order);
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_theory_comes_after_those_it_needs() {
        let text = "From Lamella Require Import\n  Library.Execution. Check Value.Heap.";
        let names: Vec<_> = needed(text).iter().map(|theory| theory.name).collect();
        assert_eq!(names, ["Library.Sequences", "Library.Execution"]);
    }
}
