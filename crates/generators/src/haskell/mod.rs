//! Well-typed Haskell programs, written from the type that is wanted by the rules in `rules.txt`.
//!
//! A program always ends, and what it prints does not depend on which of two errors pure code
//! raises. So any correct implementation prints the same.

mod rules;
mod types;

use std::fmt;

use proptest::strategy::Strategy;

use self::rules::{Piece, RULES, Rule};
use self::types::{ARROW, LIST, PAIR, Substitution, Type};
use crate::choices::{Choices, Choose, programs};

/// The line that a program prints when it catches an error from pure code.
pub const ERROR_LINE: &str = "error\n";

const MAX_CHOICES: usize = 2000;
const STATEMENT_SIZE: usize = 14;
const DEFINITION_SIZE: usize = 10;

/// The text of a program. `Debug` shows it as it is, so that a failing one can be pasted and run.
pub struct Text(pub String);

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{}", self.0)
    }
}

pub fn program() -> impl Strategy<Value = Text> {
    programs(MAX_CHOICES, |choices| Generator::new(choices).program()).prop_map(Text)
}

/// Writes a program from left to right. A `size` bounds how many rules a method may use, other than
/// leaves.
struct Generator {
    choices: Choices,
    text: String,
    instances: usize,
    scope: Vec<(String, Type)>,
    used: Vec<&'static str>,
}

/// One use of a rule.
struct Instance {
    rule: &'static Rule,
    known: Substitution,
    /// What ends each of its names.
    suffix: usize,
    /// The variable that `$r` means in a rule for references.
    reference: Option<String>,
}

impl Choose for Generator {
    fn choices(&mut self) -> &mut Choices {
        &mut self.choices
    }
}

fn simple(name: &'static str) -> Type {
    Type(name, Vec::new())
}

impl Generator {
    fn new(choices: Choices) -> Generator {
        Generator {
            choices,
            text: String::new(),
            instances: 0,
            scope: Vec::new(),
            used: Vec::new(),
        }
    }

    fn data_type(&mut self, depth: usize) -> Type {
        let (name, parts) = match self.below(if depth == 0 { 10 } else { 20 }) {
            0..=5 => ("Int", 0),
            6 => ("Integer", 0),
            7 | 8 => ("Double", 0),
            9 => ("Bool", 0),
            10..=14 => (LIST, 1),
            15 | 16 => (PAIR, 2),
            17 => ("Maybe", 1),
            18 => ("Record", 1),
            _ => ("Tree", 1),
        };
        Type(
            name,
            (0..parts).map(|_| self.data_type(depth - 1)).collect(),
        )
    }

    /// A type for the variable `letter`. It is often one that a variable in scope can give, so that
    /// variables get used.
    fn choose_type(&mut self, letter: &str) -> Type {
        let at_hand = self.scope.iter().filter_map(|it| it.1.results().last());
        let at_hand: Vec<_> = at_hand.filter(|it| it.suits(letter)).cloned().collect();
        if self.one_in(2)
            && let Some(found) = self.recent(at_hand)
        {
            return found;
        }
        match (letter, self.below(12)) {
            ("i" | "n" | "o", 0..=5) | ("i", 6..=8) => simple("Int"),
            ("n" | "o", 6..=9) => simple("Double"),
            ("i" | "n" | "o", _) => simple("Integer"),
            ("t" | "u", 8) => Type(ARROW, vec![self.data_type(0), self.data_type(1)]),
            ("t" | "u", 9) => Type("Stream", vec![self.data_type(0)]),
            ("t" | "u", 10) => Type("State", vec![self.data_type(0)]),
            ("t" | "u", 11) => Type("IO", vec![self.data_type(0)]),
            _ => self.data_type(1),
        }
    }

    /// Fills in the variables of `pattern`, and chooses those that are not yet known.
    fn instantiate(&mut self, pattern: &Type, known: &mut Substitution) -> Type {
        let mut head = simple(pattern.0);
        if pattern.is_variable() {
            let earlier = known.iter().find(|it| it.0 == pattern.0);
            head = (earlier.map(|it| it.1.clone())).unwrap_or_else(|| self.choose_type(pattern.0));
            known.push((pattern.0, head.clone()));
        }
        (head.1).extend(pattern.1.iter().map(|it| self.instantiate(it, known)));
        head
    }

    fn instance(&mut self, rule: &'static Rule, known: Substitution) -> Instance {
        self.instances += 1;
        self.used.push(rule.text);
        Instance {
            rule,
            known,
            suffix: self.instances,
            reference: None,
        }
    }

    /// A rule from one of the `sections` that gives `goal`.
    fn find(&mut self, sections: &[&str], goal: &Type, known: &Substitution) -> Option<Instance> {
        let rules = RULES.iter().filter(|it| sections.contains(&it.section));
        let fitting = rules.filter_map(|rule| {
            let mut known = known.clone();
            (rule.result.matches(goal, &mut known)).then_some((rule, known))
        });
        let mut fitting: Vec<_> = fitting.collect();
        let index = self.below(fitting.len());
        let (rule, known) = (index < fitting.len()).then(|| fitting.swap_remove(index))?;
        Some(self.instance(rule, known))
    }

    fn expand(&mut self, mut instance: Instance, size: usize) {
        let (pieces, known) = (&instance.rule.pieces, &mut instance.known);
        let holes = pieces.iter().filter(|it| matches!(it, Piece::Hole(..)));
        let (mut holes, mut size) = (holes.count(), size.saturating_sub(1));
        let name = |stem| match (stem, &instance.reference) {
            ("r", Some(reference)) => reference.clone(),
            _ => format!("{stem}{}", instance.suffix),
        };
        for piece in pieces {
            let text = match piece {
                Piece::Text(text) => text.to_string(),
                Piece::Name(stem) => name(*stem),
                Piece::Type(of) => self.instantiate(of, known).to_string(),
                Piece::Digest(of) => self.instantiate(of, known).digest(),
                Piece::Hole(binders, goal) => {
                    let (goal, outer) = (self.instantiate(goal, known), self.scope.len());
                    for (stem, of) in binders {
                        let of = self.instantiate(of, known);
                        self.scope.push((name(stem), of));
                    }
                    let share = (size + self.below(holes)) / holes;
                    (holes, size) = (holes - 1, size - share);
                    self.expression(&goal, share);
                    self.scope.truncate(outer);
                    continue;
                }
            };
            self.text += &text;
        }
    }

    /// Writes a variable, with the arguments that make it a `goal`, if there is one that serves.
    fn call(&mut self, goal: &Type, size: usize) -> bool {
        let fitting = self.scope.iter().filter_map(|(name, of)| {
            let gives = |it: &Type| it == goal || (it.0, goal.0) == ("Count", "Int");
            let count = of.results().position(gives)?;
            let arguments = of.results().take(count).map(|it| it.1[0].clone());
            (count == 0 || size > 0).then(|| (name.clone(), arguments.collect::<Vec<_>>()))
        });
        let Some((name, arguments)) = self.recent(fitting.collect()) else {
            return false;
        };
        self.text += &name;
        for argument in &arguments {
            self.text += " ";
            let risky = Type("Risky", vec![argument.clone()]);
            let is_risky = argument.is_data() && self.one_in(6);
            let of = if is_risky { &risky } else { argument };
            self.expression(of, (size - 1) / arguments.len());
        }
        true
    }

    /// Writes a definition and leaves it in scope.
    fn definition(&mut self, size: usize) {
        let rules: Vec<_> = RULES
            .iter()
            .filter(|it| it.section == "definitions")
            .collect();
        let rule = self.pick(&rules);
        let mut instance = self.instance(rule, Vec::new());
        let of = self.instantiate(&rule.result, &mut instance.known);
        let name = format!("f{}", instance.suffix);
        self.text += &format!("{name} :: {of}; ");
        self.expand(instance, size);
        self.scope.push((name, of));
    }

    /// Writes `let DEFINITION in let x = CALL in EXPRESSION`.
    fn local_definition(&mut self, goal: &Type, size: usize) {
        let outer = self.scope.len();
        self.text += "let { ";
        self.definition(size / 2);
        let (name, of) = self.scope[outer].clone();
        let (name, result) = (format!("{name}'"), of.results().last().unwrap_or(&of));
        self.text += &format!("; {name} :: {result}; {name} = ");
        self.call(result, 1 + size / 4);
        self.text += " } in ";
        self.scope.push((name, result.clone()));
        self.expression(goal, size / 3);
        self.scope.truncate(outer);
    }

    fn on_reference(&mut self, goal: &Type) -> Option<Instance> {
        let references = self.scope.iter().filter(|it| it.1.0 == "IORef");
        let (name, of) = self.recent(references.cloned().collect())?;
        let mut instance = self.find(&["references"], goal, &vec![("a", of.1[0].clone())])?;
        instance.reference = Some(name);
        Some(instance)
    }

    fn compound(&mut self, goal: &Type, size: usize) -> bool {
        let introductions = ["numbers", "lists", "structures", "actions"];
        let sections: &[&str] = match self.below(40) {
            0 => return false,
            1..=5 if self.call(goal, size) => return true,
            6..=8 if size > 3 => {
                self.local_definition(goal, size);
                return true;
            }
            9..=16 => &["eliminations"],
            17 => &["arrays"],
            _ => &introductions,
        };
        let on_reference = (goal.0 == "IO" && self.one_in(2)).then(|| self.on_reference(goal));
        let instance = (on_reference.flatten()).or_else(|| self.find(sections, goal, &Vec::new()));
        instance.map(|it| self.expand(it, size)).is_some()
    }

    fn expression(&mut self, goal: &Type, size: usize) {
        self.text += "(";
        let section = if goal.0 != "Risky" && self.one_in(256) {
            "errors"
        } else {
            "leaves"
        };
        let is_written = section == "leaves"
            && ((size > 0 && self.compound(goal, size)) || (!self.one_in(6) && self.call(goal, 0)));
        if !is_written {
            let leaf = self.find(&[section], goal, &Vec::new());
            let is_hidden = goal.1.is_empty() && self.one_in(3);
            self.text += if is_hidden { "hidden $ " } else { "" };
            self.expand(leaf.expect("every type has a leaf"), size);
        }
        self.text += ")";
    }

    /// Writes an action that prints a value of type `of`, which `write` writes.
    fn observe(&mut self, of: &Type, write: impl FnOnce(&mut Self)) {
        let (before, after) = match (of.0, of.1.first().map(Type::digest)) {
            ("IO", Some(digest)) => ("(".to_owned(), format!(") >>= print . {digest}")),
            ("State", Some(digest)) => (
                format!("print (digestPair {digest} id (runState ("),
                ") 1))".to_owned(),
            ),
            ("Stream", Some(digest)) => (
                format!("print (digestList {digest} (take 4 ("),
                ")))".to_owned(),
            ),
            _ => (format!("print ({} (", of.digest()), "))".to_owned()),
        };
        self.text += &format!("  attempt $ {before}");
        write(self);
        self.text += &format!("{after}\n");
    }

    fn program(&mut self) -> String {
        for _ in 0..self.below(3) {
            self.definition(DEFINITION_SIZE);
            self.text += "\n";
        }
        self.text += "main :: IO ()\nmain = do\n";
        // A function that is called twice is less likely to be inlined away.
        for (_, of) in self.scope.clone() {
            let result = of.results().last().unwrap_or(&of);
            for _ in 0..=self.below(2) {
                self.observe(result, |this| assert!(this.call(result, 4)));
            }
        }
        for _ in 0..=self.below(2) {
            let of = match self.below(6) {
                0..=3 => self.data_type(2),
                4 => Type("IO", vec![simple("Unit")]),
                _ => Type("IO", vec![self.data_type(1)]),
            };
            self.observe(&of, |this| this.expression(&of, STATEMENT_SIZE));
        }
        let preamble = rules::preamble(&self.text);
        format!("{{-# LANGUAGE BangPatterns #-}}\n{preamble}\n{}", self.text)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn programs_use_every_rule() {
        let every = programs(MAX_CHOICES, |choices| {
            let mut generator = Generator::new(choices);
            generator.program();
            generator.used.join("\n")
        });
        let idle: RefCell<HashSet<_>> = RefCell::new(RULES.iter().map(|it| it.text).collect());
        crate::for_all(every, |used| {
            used.lines().for_each(|it| _ = idle.borrow_mut().remove(it));
        });
        assert_eq!(idle.into_inner(), HashSet::new());
    }
}
