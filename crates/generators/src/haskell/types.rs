//! The types of generated Haskell, as the rules write them and as programs do.

use std::fmt;

/// A constructor or a variable, with its arguments. A variable's name is one small letter.
#[derive(Clone, Debug, PartialEq)]
pub struct Type(pub &'static str, pub Vec<Type>);

/// What each variable of a rule stands for. A monad lacks its argument.
pub type Substitution = Vec<(&'static str, Type)>;

pub const LIST: &str = "[]";
pub const PAIR: &str = "(,)";
pub const ARROW: &str = "->";

impl Type {
    pub fn parse(text: &'static str) -> Type {
        let mut rest = text;
        let parsed = arrow(&mut rest);
        assert!(rest.trim().is_empty(), "`{text}` is not a type");
        parsed
    }

    pub fn is_variable(&self) -> bool {
        self.0.starts_with(char::is_lowercase)
    }

    pub fn is_data(&self) -> bool {
        !matches!(
            self.0,
            ARROW | "IO" | "State" | "Stream" | "IORef" | "Count" | "Risky"
        )
    }

    /// Whether the variable called `letter` may stand for this.
    pub fn suits(&self, letter: &str) -> bool {
        match letter {
            "t" | "u" => !matches!(self.0, "IORef" | "Risky"),
            "a" | "b" | "c" => self.is_data(),
            "n" | "o" => matches!(self.0, "Int" | "Integer" | "Double"),
            "i" => matches!(self.0, "Int" | "Integer"),
            "m" => matches!(self.0, "IO" | "State" | "Maybe"),
            _ => panic!("the variable `{letter}` has no meaning"),
        }
    }

    /// Extends `known` so that this pattern becomes `goal`, if it can.
    pub fn matches(&self, goal: &Type, known: &mut Substitution) -> bool {
        if self.is_variable() {
            if !goal.suits(self.0) {
                return false;
            }
            let arguments = &goal.1[..goal.1.len() - self.1.len()];
            match known.iter().find(|it| it.0 == self.0) {
                Some((_, earlier)) if earlier != goal => return false,
                Some(_) => {}
                None => known.push((self.0, Type(goal.0, arguments.to_vec()))),
            }
        } else if self.0 != goal.0 {
            return false;
        }
        (self.1.iter().zip(&goal.1)).all(|(part, goal)| part.matches(goal, known))
    }

    /// The result after each number of arguments, from none upwards.
    pub fn results(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(self), |it| (it.0 == ARROW).then(|| &it.1[1]))
    }

    /// A Haskell function from this type of data to `Int`.
    pub fn digest(&self) -> String {
        let name = match self.0 {
            "Int" => "id",
            "Bool" | "Unit" => "fromEnum",
            "Maybe" => "maybe 5",
            LIST => "digestList",
            PAIR => "digestPair",
            other => &format!("digest{other}"),
        };
        let parts: String = self
            .1
            .iter()
            .map(|it| format!(" {}", it.digest()))
            .collect();
        format!("({name}{parts})")
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.0, &self.1[..]) {
            ("Count", _) => write!(f, "Int"),
            ("Unit", _) => write!(f, "()"),
            (LIST | "Stream", [element]) => write!(f, "[{element}]"),
            (PAIR, [first, second]) => write!(f, "({first}, {second})"),
            (ARROW, [from, to]) => write!(f, "({from} -> {to})"),
            (name, [argument]) => write!(f, "({name} {argument})"),
            (name, _) => write!(f, "{name}"),
        }
    }
}

fn eat(rest: &mut &'static str, token: &str) -> bool {
    let after = rest.trim_start().strip_prefix(token);
    after.inspect(|after| *rest = after).is_some()
}

fn arrow(rest: &mut &'static str) -> Type {
    let mut from = atom(rest).expect("a type is missing");
    from.1.extend(std::iter::from_fn(|| atom(rest)));
    match eat(rest, ARROW) {
        true => Type(ARROW, vec![from, arrow(rest)]),
        false => from,
    }
}

fn atom(rest: &mut &'static str) -> Option<Type> {
    if eat(rest, "[") {
        let element = arrow(rest);
        return eat(rest, "]").then(|| Type(LIST, vec![element]));
    }
    if eat(rest, "(") {
        let mut inside = arrow(rest);
        if eat(rest, ",") {
            inside = Type(PAIR, vec![inside, arrow(rest)]);
        }
        return eat(rest, ")").then_some(inside);
    }
    let (name, after) = word(rest.trim_start());
    *rest = after;
    (!name.is_empty()).then(|| Type(name, Vec::new()))
}

/// The letters that `text` starts with, and what follows them.
pub fn word(text: &str) -> (&str, &str) {
    text.split_at((text.find(|c: char| !c.is_alphabetic())).unwrap_or(text.len()))
}
