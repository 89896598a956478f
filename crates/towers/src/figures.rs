//! Each rule as its paper writes it.
//!
//! A tower's `figures.txt` has a section `[level]` for each level. A rule starts with its name, and
//! goes on in indented lines. The same lines stand in comments where the level applies the rule.

use crate::{Level, Rule, Tower};

/// Gives each level its section of `figures`.
pub(crate) fn with_figures<'p>(mut tower: Tower<'p>, figures: &'static str) -> Tower<'p> {
    for level in &mut tower {
        let heading = format!("[{}]\n", level.name);
        let section = figures
            .split("\n\n")
            .find_map(|it| it.strip_prefix(&heading));
        level.figures = section.unwrap_or_default();
    }
    tower
}

impl Level<'_> {
    /// The lines of one of this level's rules: the rule itself, and then its conditions.
    pub fn figure(&self, rule: &Rule) -> Vec<&'static str> {
        let starts = |line: &'static str| line.strip_prefix(rule.name)?.strip_prefix(' ');
        let mut lines = self.figures.lines();
        let first = lines.find_map(starts);
        let rest = lines.take_while(|line| line.starts_with(' '));
        first.into_iter().chain(rest).map(str::trim).collect()
    }
}
