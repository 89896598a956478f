//! Well-typed programs of PCF and Idealized Algol.
//!
//! A program is a function of a tape of choices. The first alternative is always the simplest, and
//! an exhausted tape takes it, so shrinking the tape shrinks the program and keeps its type. Most
//! recursions count down, and no integer is squared without bound.

use std::fmt;

use lamella_calculi::typed::Language;
use proptest::prelude::*;

/// Few, so that shadowing is common. Counters have names of their own, which nothing shadows.
const NAMES: [&str; 5] = ["x", "y", "f", "g", "x'"];

/// Those after the first few lie around the ends of a machine word.
const LITERALS: [&str; 12] = [
    "0",
    "1",
    "2",
    "3",
    "7",
    "10",
    "(0 - 1)",
    "(0 - 5)",
    "4611686018427387903",
    "9223372036854775807",
    "(0 - 9223372036854775808)",
    "18446744073709551616",
];

const DEPTH: usize = 5;

/// The text of a PCF program.
pub fn pcf() -> impl Strategy<Value = String> {
    programs(Language::Pcf)
}

/// The text of an Idealized Algol program.
pub fn algol() -> impl Strategy<Value = String> {
    programs(Language::Algol)
}

fn programs(language: Language) -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u16>(), 0..400).prop_map(move |tape| {
        let mut writer = Writer {
            language,
            tape: tape.into_iter(),
            scope: Vec::new(),
        };
        match language {
            Language::Pcf => writer.term(&Type::Int, DEPTH),
            Language::Algol => {
                let variables = ["a", "b"].map(|name| (name.to_owned(), Type::Var));
                let body = writer.under(variables, &Type::Comm, DEPTH);
                format!("newvar a in newvar b in {body}; print !a; print !b")
            }
        }
    })
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Var,
    Comm,
    Arrow(Box<Type>, Box<Type>),
    Product(Box<Type>, Box<Type>),
}

impl Type {
    fn arrow(from: &Type, to: &Type) -> Type {
        Type::Arrow(from.clone().into(), to.clone().into())
    }

    fn product(first: &Type, second: &Type) -> Type {
        Type::Product(first.clone().into(), second.clone().into())
    }

    /// Whether applying, projecting and reading something of this type can give `goal`.
    fn reaches(&self, goal: &Type) -> bool {
        self == goal
            || match self {
                Type::Var => *goal == Type::Int,
                Type::Arrow(_, result) => result.reaches(goal),
                Type::Product(first, second) => first.reaches(goal) || second.reaches(goal),
                Type::Int | Type::Comm => false,
            }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Int => write!(out, "int"),
            Type::Var => write!(out, "var"),
            Type::Comm => write!(out, "comm"),
            Type::Arrow(from, to) => write!(out, "({from} -> {to})"),
            Type::Product(first, second) => write!(out, "({first} * {second})"),
        }
    }
}

/// Every term that it writes is an atom of the grammar.
struct Writer {
    language: Language,
    tape: std::vec::IntoIter<u16>,
    /// The atoms that may be used, the innermost last.
    scope: Vec<(String, Type)>,
}

impl Writer {
    /// A number below `count`, which shrinks with the tape.
    fn choose(&mut self, count: usize) -> usize {
        (usize::from(self.tape.next().unwrap_or(0)) * count) >> u16::BITS
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.choose(items.len())].clone()
    }

    fn any_type(&mut self, depth: usize) -> Type {
        match (self.choose(if depth == 0 { 4 } else { 8 }), self.language) {
            (1 | 2, Language::Algol) => Type::Comm,
            (3, Language::Algol) => Type::Var,
            (0..4, _) => Type::Int,
            (4..7, _) => Type::arrow(&self.any_type(depth - 1), &self.any_type(depth - 1)),
            _ => Type::product(&self.any_type(depth - 1), &self.any_type(depth - 1)),
        }
    }

    fn under<const N: usize>(
        &mut self,
        atoms: [(String, Type); N],
        goal: &Type,
        depth: usize,
    ) -> String {
        self.scope.extend(atoms);
        let term = self.term(goal, depth);
        self.scope.truncate(self.scope.len() - N);
        term
    }

    /// A name of type `bound`, and a term in its scope.
    fn binding(&mut self, bound: &Type, goal: &Type, depth: usize) -> (&'static str, String) {
        let name = self.pick(&NAMES);
        let body = self.under([(name.to_owned(), bound.clone())], goal, depth);
        (name, body)
    }

    fn term(&mut self, goal: &Type, depth: usize) -> String {
        let Some(below) = depth.checked_sub(1) else {
            return self.leaf(goal);
        };
        match self.choose(100) {
            0 => self.leaf(goal),
            1..18 => (self.usage(goal, below)).unwrap_or_else(|| self.introduction(goal, below)),
            18..58 => self.introduction(goal, below),
            58..72 => {
                let defined = self.any_type(2);
                let value = self.term(&defined, below);
                let (name, body) = self.binding(&defined, goal, below);
                format!("(let {name} = {value} in {body})")
            }
            72..78 => {
                let parameter = self.any_type(1);
                let function = self.term(&Type::arrow(&parameter, goal), below);
                format!("({function} {})", self.term(&parameter, below))
            }
            78..82 => {
                let other = self.any_type(1);
                match self.choose(2) {
                    0 => format!("(fst {})", self.term(&Type::product(goal, &other), below)),
                    _ => format!("(snd {})", self.term(&Type::product(&other, goal), below)),
                }
            }
            82..91 => self.conditional(goal, below),
            91..98 => self.recursion(goal, below),
            98 => format!("({} : {goal})", self.term(goal, below)),
            _ => format!("(rec {})", self.term(&Type::arrow(goal, goal), below)),
        }
    }

    /// An atom in scope of just this type if there is one, and else the least term.
    fn leaf(&mut self, goal: &Type) -> String {
        let atoms =
            self.visible(|found| found == goal || (found, goal) == (&Type::Var, &Type::Int));
        let spare = usize::from(*goal != Type::Var);
        match (atoms.get(self.choose(atoms.len() + spare)), goal) {
            (Some((atom, found)), _) => self.elimination(atom.clone(), found, goal, 0),
            (None, Type::Int) => self.pick(&LITERALS).to_owned(),
            (None, Type::Comm) if self.choose(4) == 0 => "skip".to_owned(),
            (None, Type::Comm) => format!("(print {})", self.leaf(&Type::Int)),
            (None, _) => self.introduction(goal, 0),
        }
    }

    /// The atoms that nothing shadows and whose types pass `test`, the innermost first.
    fn visible(&self, test: impl Fn(&Type) -> bool) -> Vec<(String, Type)> {
        let scope = self.scope.iter().enumerate().rev();
        let shadowed = |at: usize, atom| self.scope[at + 1..].iter().any(|it| it.0 == atom);
        let atoms = scope.filter(|(at, (atom, found))| test(found) && !shadowed(*at, &**atom));
        atoms.map(|(_, entry)| entry.clone()).collect()
    }

    /// A term that starts with an atom in scope.
    fn usage(&mut self, goal: &Type, depth: usize) -> Option<String> {
        let atoms = self.visible(|found| found.reaches(goal));
        let (atom, found) = atoms.get(self.choose(atoms.len()))?;
        Some(self.elimination(atom.clone(), found, goal, depth))
    }

    fn elimination(&mut self, term: String, found: &Type, goal: &Type, depth: usize) -> String {
        let (term, found) = match found {
            _ if found == goal => return term,
            Type::Arrow(from, to) => (format!("({term} {})", self.term(from, depth)), to),
            Type::Product(first, second)
                if !second.reaches(goal) || (first.reaches(goal) && self.choose(2) == 0) =>
            {
                (format!("(fst {term})"), first)
            }
            Type::Product(_, second) => (format!("(snd {term})"), second),
            _ => return format!("(!{term})"),
        };
        self.elimination(term, found, goal, depth)
    }

    fn introduction(&mut self, goal: &Type, depth: usize) -> String {
        match goal {
            Type::Int => self.arithmetic(depth),
            Type::Var => self.leaf(goal),
            Type::Comm => self.command(depth),
            Type::Arrow(from, to) => {
                let (name, body) = self.binding(from, to, depth);
                format!(r"(\{name}. {body})")
            }
            Type::Product(a, b) => format!("({}, {})", self.term(a, depth), self.term(b, depth)),
        }
    }

    fn arithmetic(&mut self, depth: usize) -> String {
        let [a, b] = [(); 2].map(|()| self.term(&Type::Int, depth));
        match self.choose(24) {
            0..8 => format!("({a} {} {b})", self.pick(&["+", "-"])),
            8..11 => {
                let operator = self.pick(&["+", "-"]);
                format!("({a} {operator} {b} {operator} {})", self.leaf(&Type::Int))
            }
            11..14 => format!("({a} * {b} * {} % 1000003)", self.leaf(&Type::Int)),
            14..16 => format!("({a} * {} + {b})", self.pick(&LITERALS)),
            16..19 => {
                let operator = self.pick(&["<", "<=", ">", ">=", "==", "!="]);
                format!("({a} {operator} {b})")
            }
            19..21 => format!("({a} {} {b})", self.pick(&["&&", "||"])),
            21..23 => format!("({a} {} (2 * {b} + 1))", self.pick(&["/", "%"])),
            _ => format!("({a} {} {b})", self.pick(&["/", "%"])),
        }
    }

    fn command(&mut self, depth: usize) -> String {
        match self.choose(12) {
            0 | 1 => format!("(print {})", self.term(&Type::Int, depth)),
            2..5 => {
                let variable = self.term(&Type::Var, depth.min(2));
                format!("({variable} := {})", self.term(&Type::Int, depth))
            }
            5..9 => {
                let [first, second] = [(); 2].map(|()| self.term(&Type::Comm, depth));
                format!("({first}; {second})")
            }
            9 | 10 => {
                let (name, body) = self.binding(&Type::Var, &Type::Comm, depth);
                format!("(newvar {name} in {body}; print !{name})")
            }
            _ => {
                let (i, rounds) = (format!("i{}", self.scope.len()), self.choose(5));
                let body = self.under([(format!("(!{i})"), Type::Int)], &Type::Comm, depth);
                format!("(newvar {i} in while !{i} < {rounds} do ({body}; {i} := !{i} + 1))")
            }
        }
    }

    fn conditional(&mut self, goal: &Type, depth: usize) -> String {
        let test = self.term(&Type::Int, depth);
        let keyword = match self.choose(3) {
            0 => "ifz",
            1 => "if",
            _ => {
                return format!(
                    "(ifz {test} . {})",
                    self.term(&Type::product(goal, goal), depth)
                );
            }
        };
        let [first, second] = [(); 2].map(|()| self.term(goal, depth));
        format!("({keyword} {test} then {first} else {second})")
    }

    /// A recursion that counts down, by a function or through the halves of a pair.
    fn recursion(&mut self, goal: &Type, depth: usize) -> String {
        let [f, n] = ["r", "n"].map(|letter| format!("{letter}{}", self.scope.len()));
        let (rounds, form) = (self.choose(5), self.choose(3));
        let callee = if form == 2 { "snd " } else { "" };
        let base = self.term(goal, depth.min(1));
        let again = (format!("({callee}{f} ({n} - 1))"), goal.clone());
        let step = self.under([(n.clone(), Type::Int), again], goal, depth);
        let body = format!("ifz {n} then {base} else {step}");
        match form {
            0 => format!("(let rec {f} {n} = {body} in {f} {rounds})"),
            1 => format!(r"(let h = \{f} {n}. {body} in rec h {rounds})"),
            _ => format!(r"(let rec {f} = (\{n}. {body}, \{n}. fst {f} {n}) in fst {f} {rounds})"),
        }
    }
}
