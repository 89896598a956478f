//! `Show` and `Read`, from one description of how a constructor is written.

use super::Derived;
use super::build::Builder;
use crate::name::Symbol;
use crate::rename::resolved::*;
use crate::symbol;

const APPLICATION: usize = 10;

enum Piece {
    Token(Symbol),
    Space,
    /// The next field, at this precedence.
    Field(usize),
}

use Piece::{Field, Space, Token};

fn prefix(name: Symbol) -> Vec<Piece> {
    match name.is_operator() {
        true => vec![Token(symbol!("(")), Token(name), Token(symbol!(")"))],
        false => vec![Token(name)],
    }
}

/// The precedence of a constructor's application, and its text.
fn layout(constructor: &Constructor) -> (usize, Vec<Piece>) {
    let name = constructor.name.name;
    let mut pieces = prefix(name);
    match constructor.notation {
        _ if constructor.fields.is_empty() => return (APPLICATION + 1, pieces),
        Notation::Prefix => {
            (constructor.fields.iter())
                .for_each(|_| pieces.extend([Space, Field(APPLICATION + 1)]));
        }
        Notation::Infix(fixity) => {
            let precedence = usize::from(fixity.precedence);
            let quote = || (!name.is_operator()).then_some(Token(symbol!("`")));
            let operator = quote().into_iter().chain([Token(name)]).chain(quote());
            let left = [Field(precedence + 1), Space].into_iter();
            return (
                precedence,
                left.chain(operator)
                    .chain([Space, Field(precedence + 1)])
                    .collect(),
            );
        }
        Notation::Record => {
            for (index, (_, label)) in constructor
                .fields
                .iter()
                .filter_map(|it| it.label)
                .enumerate()
            {
                pieces.extend(if index == 0 {
                    [Space, Token(symbol!("{"))]
                } else {
                    [Token(symbol!(",")), Space]
                });
                pieces.extend(prefix(label.name));
                pieces.extend([Space, Token(symbol!("=")), Space, Field(0)]);
            }
            pieces.push(Token(symbol!("}")));
        }
    }
    (APPLICATION, pieces)
}

pub fn show(b: &mut Builder) -> Derived {
    let mut clauses = Vec::new();
    for constructor in b.constructors {
        let ((precedence, pieces), (pattern, mut fields)) =
            (layout(constructor), b.open(constructor));
        let (context, rest) = (b.fresh("precedence"), b.fresh("rest"));
        let (mut shown, mut text) = (b.variable(rest), String::new());
        let before = |text: &mut String, shown| match std::mem::take(text) {
            text if text.is_empty() => shown,
            text => b.call("Show", "showString", [b.string(&text), shown]),
        };
        for piece in pieces.into_iter().rev() {
            match piece {
                Token(token) => text.insert_str(0, &token.as_str()),
                Space => text.insert(0, ' '),
                Field(precedence) => {
                    let field = fields.pop().expect("the layout has each field once");
                    shown = b.call(
                        "Show",
                        "showsPrec",
                        [b.number(precedence), field, before(&mut text, shown)],
                    );
                }
            }
        }
        let mut shower = b.lambda(b.binder(rest), before(&mut text, shown));
        if precedence <= APPLICATION {
            let is_tighter = b.call(
                "Classes",
                "ltInt",
                [b.number(precedence), b.variable(context)],
            );
            shower = b.call("Show", "showParen", [is_tighter, shower]);
        }
        clauses.push(b.clause([b.binder(context), pattern], shower));
    }
    if clauses.is_empty() {
        clauses.push(b.absurd(2));
    }
    Ok(vec![b.method("showsPrec", clauses)])
}

pub fn read(b: &mut Builder) -> Derived {
    let choice = |constructor: &Constructor| {
        let (precedence, pieces) = layout(constructor);
        // A record is shown in parentheses where it is an argument, but needs none.
        let precedence = precedence + usize::from(constructor.notation == Notation::Record);
        let start = b.call("Read", "readPure", [b.construct(constructor, [])]);
        let parser = pieces.into_iter().fold(start, |parser, piece| match piece {
            Token(token) => b.call("Read", "readToken", [b.string(&token.as_str()), parser]),
            Space => parser,
            Field(precedence) => b.call("Read", "readField", [b.number(precedence), parser]),
        });
        b.node(ExpressionKind::Tuple(vec![b.number(precedence), parser]))
    };
    let choices = match b.constructors {
        [] => ExpressionKind::Constructor(crate::name::Global::list()),
        all => ExpressionKind::List(all.iter().map(choice).collect()),
    };
    Ok(vec![b.define(
        "readsPrec",
        b.call("Read", "readChoice", [b.node(choices)]),
    )])
}
