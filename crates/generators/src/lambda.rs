//! Lambda terms, with names chosen to collide.

use proptest::prelude::*;

/// Few, and alike, so that shadowing and capture are common.
const NAMES: [&str; 6] = ["x", "y", "x1", "x2", "f", "1"];

/// A term whose variables are choices among whatever is in scope, so that it shrinks freely.
#[derive(Clone, Debug)]
enum Shape {
    Var(usize),
    /// One of [`COMBINATORS`].
    Combinator(usize),
    Lambda(usize, Box<Shape>),
    Apply(Box<Shape>, Box<Shape>),
    Let(usize, Box<Shape>, Box<Shape>),
}

/// Terms that make runs long, or that the optimiser looks for.
const COMBINATORS: [&str; 12] = [
    r"\x.x",
    r"\x y.x",
    r"\x y.y",
    r"\x y f.f x y",
    r"\f x.f (f x)",
    r"\f x.f (f (f x))",
    r"\x y f.x f (y f)",
    r"\x.x x",
    r"\x f y.x (\x1 x2.x2 (x1 f)) (\f.y) (\x.x)",
    r"\f.(\x.x x) (\x.f (x x))",
    r"\f.(\x.f (\y.x x y)) (\x.f (\y.x x y))",
    r"(\x y.y (x x y)) (\x y.y (x x y))",
];

fn shape() -> impl Strategy<Value = Shape> {
    let name = || 0..NAMES.len();
    let leaf = prop_oneof![
        5 => (0..8usize).prop_map(Shape::Var),
        1 => (0..COMBINATORS.len()).prop_map(Shape::Combinator),
    ];
    leaf.prop_recursive(8, 60, 2, move |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            3 => (name(), inner.clone()).prop_map(|(x, body)| Shape::Lambda(x, body)),
            5 => (inner.clone(), inner.clone()).prop_map(|(f, a)| Shape::Apply(f, a)),
            1 => (name(), inner.clone(), inner).prop_map(|(x, a, body)| Shape::Let(x, a, body)),
        ]
    })
}

fn text(shape: &Shape, scope: &[&str]) -> String {
    let under = |name: usize| [&[NAMES[name]], scope].concat();
    match shape {
        Shape::Var(choice) if scope.is_empty() => format!("({})", COMBINATORS[*choice]),
        Shape::Var(choice) => scope[choice % scope.len()].to_owned(),
        Shape::Combinator(choice) => format!("({})", COMBINATORS[*choice]),
        Shape::Lambda(x, body) => format!(r"(\{}.{})", NAMES[*x], text(body, &under(*x))),
        Shape::Apply(f, a) => format!("({} {})", text(f, scope), text(a, scope)),
        // The definition is recursive where it uses an outer variable of the same name.
        Shape::Let(x, value, body) => {
            let (value, body) = (text(value, scope), text(body, &under(*x)));
            format!("(let {} = {value} in {body})", NAMES[*x])
        }
    }
}

/// The text of a closed term.
pub fn closed() -> impl Strategy<Value = String> {
    shape().prop_map(|shape| text(&shape, &[]))
}

/// The text of a term that may have free variables.
pub fn open() -> impl Strategy<Value = String> {
    shape().prop_map(|shape| text(&shape, &["x1", "y", "g"]))
}
