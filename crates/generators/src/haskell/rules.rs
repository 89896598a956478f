//! Reads `rules.txt`, which explains its own notation, and `Preamble.hs`.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::types::{Type, word};

pub struct Rule {
    pub section: &'static str,
    pub text: &'static str,
    pub result: Type,
    pub pieces: Vec<Piece>,
}

pub enum Piece {
    Text(&'static str),
    Name(&'static str),
    Type(Type),
    Digest(Type),
    /// The variables that it brings into scope, and its type.
    Hole(Vec<(&'static str, Type)>, Type),
}

pub static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let (mut rules, mut section) = (Vec::new(), "");
    let lines = include_str!("rules.txt").replace("\n  ", " ").leak();
    for text in lines.lines().filter(|it| !it.starts_with("--")) {
        if let Some(name) = text.strip_prefix("== ") {
            section = name;
        } else if let Some((result, body)) = text.split_once(" ::= ") {
            rules.push(Rule {
                section,
                text,
                result: Type::parse(result),
                pieces: pieces(body),
            });
        } else {
            assert!(text.is_empty(), "`{text}` is not a rule");
        }
    }
    rules
});

fn pieces(mut rest: &'static str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some(at) = rest.find(['#', '%', '?', '$']) {
        pieces.push(Piece::Text(&rest[..at]));
        let (mark, after) = rest[at..].split_at(1);
        let (inside, after) = match mark {
            "$" => word(after),
            _ => after[1..].split_once('}').expect("a brace is not closed"),
        };
        pieces.push(match mark {
            "$" if inside.is_empty() => Piece::Text(mark),
            "$" => Piece::Name(inside),
            "%" => Piece::Type(Type::parse(inside)),
            "?" => Piece::Digest(Type::parse(inside)),
            _ => {
                let (binders, goal) = inside.split_once(" => ").unwrap_or(("", inside));
                let binders = binders.split("; ").filter_map(|it| it.split_once(": "));
                let binders = binders.map(|(name, of)| (name, Type::parse(of)));
                Piece::Hole(binders.collect(), Type::parse(goal))
            }
        });
        rest = after;
    }
    pieces.push(Piece::Text(rest));
    pieces
}

/// The paragraphs of the preamble that `body` needs, and that those need, in their order.
pub fn preamble(body: &str) -> String {
    fn names(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')
    }
    let paragraphs = include_str!("Preamble.hs").split("\n\n").skip(1);
    let paragraphs: Vec<_> = paragraphs.filter_map(|it| it.split_once('\n')).collect();
    let mut mentioned: HashSet<_> = names(body).collect();
    let mut needed = Vec::new();
    for (heading, text) in paragraphs.into_iter().rev() {
        if heading.split(' ').any(|it| mentioned.contains(it)) {
            let code = text.lines().rev().filter(|it| !it.starts_with("--"));
            mentioned.extend(code.clone().flat_map(names));
            needed.extend(code);
        }
    }
    needed.reverse();
    needed.join("\n")
}
