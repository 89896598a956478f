//! `.catch` programs. They are directed by simple types, so most give an integer; a few have one
//! part of the wrong type or a zero divisor. Recursion counts down, and products stay small.

use proptest::prelude::*;

/// Few, so that shadowing is common.
const NAMES: [&str; 5] = ["x", "y", "f", "k", "go-on"];

const LITERALS: [&str; 12] = [
    "1",
    "0",
    "2",
    "3",
    "7",
    "-1",
    "-5",
    "100",
    "4611686018427387904",
    "9223372036854775807",
    "-9223372036854775808",
    "340282366920938463463374607431768211457",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Integer,
    Continuation,
    /// A procedure from this type to an integer.
    Procedure(&'static Type),
}

const TYPES: [Type; 6] = [
    Type::Integer,
    Type::Procedure(&Type::Integer),
    Type::Continuation,
    Type::Integer,
    Type::Procedure(&Type::Continuation),
    Type::Procedure(&Type::Procedure(&Type::Integer)),
];

#[derive(Clone, Copy, Debug)]
enum Form {
    Arithmetic,
    If,
    Call,
    /// A procedure that calls itself on a smaller number.
    Recursion,
    Catch,
    Throw,
    /// An expression of another type than the one asked for.
    Mistake,
}

/// An expression of whatever type is asked of it, so that it shrinks freely. The numbers choose
/// among what is possible where it stands.
#[derive(Clone, Debug)]
enum Shape {
    Leaf(usize),
    Node(Form, usize, Box<[Shape; 3]>),
}

fn shape(depth: u32) -> BoxedStrategy<Shape> {
    let choice = || 0..2520usize;
    let leaf = choice().prop_map(Shape::Leaf);
    if depth == 0 {
        return leaf.boxed();
    }
    let form = prop_oneof![
        20 => Just(Form::Arithmetic),
        12 => Just(Form::If),
        24 => Just(Form::Call),
        10 => Just(Form::Recursion),
        14 => Just(Form::Catch),
        8 => Just(Form::Throw),
        1 => Just(Form::Mistake),
    ];
    let node = (form, choice(), proptest::array::uniform3(shape(depth - 1)))
        .prop_map(|(form, choice, parts)| Shape::Node(form, choice, Box::new(parts)));
    prop_oneof![1 => leaf, 3 * depth => node].boxed()
}

/// The names in scope, the innermost first. One with no type is not to be used.
#[derive(Clone, Default)]
struct Scope(Vec<(&'static str, Option<Type>)>);

impl Scope {
    fn with(&self, name: &'static str, kind: Option<Type>) -> Scope {
        let others = self.0.iter().filter(|&&(other, _)| other != name);
        Scope([(name, kind)].iter().chain(others).copied().collect())
    }

    fn pick(&self, wanted: Type, choice: usize) -> Option<&'static str> {
        let fits = self.0.iter().filter(|&&(_, kind)| kind == Some(wanted));
        let count = fits.clone().count().max(1);
        fits.map(|&(name, _)| name).nth(choice % count)
    }

    /// The type of `choice`, or an integer if there is no expression of that type here.
    fn inhabited(&self, choice: usize) -> Type {
        match TYPES[choice % TYPES.len()] {
            Type::Continuation if self.pick(Type::Continuation, 0).is_none() => Type::Integer,
            chosen => chosen,
        }
    }

    fn text(&self, shape: &Shape, wanted: Type) -> String {
        let (&Shape::Leaf(choice) | &Shape::Node(_, choice, _)) = shape;
        let variable = self.pick(wanted, choice / 4);
        match (shape, wanted, variable) {
            (Shape::Node(Form::Mistake, _, parts), ..)
                if choice % 4 == 0
                    && let Some(target) = self.pick(Type::Integer, choice / 4) =>
            {
                format!("(throw {target} {})", self.text(&parts[0], Type::Integer))
            }
            (Shape::Node(Form::Mistake, _, parts), ..) => {
                self.text(&parts[0], self.inhabited(choice / 4))
            }
            (Shape::Node(Form::If, _, parts), ..) => {
                // Anything may be tested.
                let tested = self.inhabited(if choice % 5 < 2 { choice } else { 0 });
                let [nonzero, zero] = [1, 2].map(|arm| self.text(&parts[arm], wanted));
                format!("(if {} {nonzero} {zero})", self.text(&parts[0], tested))
            }
            (Shape::Node(Form::Throw, _, parts), ..)
                if let Some(target) = self.pick(Type::Continuation, choice) =>
            {
                format!("(throw {target} {})", self.text(&parts[0], Type::Integer))
            }
            (Shape::Node(form, _, parts), Type::Integer, _) => self.integer(*form, choice, parts),
            (Shape::Leaf(_), _, Some(name)) if choice % 4 > 0 => name.to_owned(),
            (_, Type::Continuation, Some(name)) => name.to_owned(),
            (_, Type::Procedure(&from), _) => {
                let [itself, parameter] = [choice, choice / 5].map(|it| NAMES[it % NAMES.len()]);
                let inner = self.with(itself, None).with(parameter, Some(from));
                let body = inner.text(shape, Type::Integer);
                format!("(rec {itself} ({parameter}) {body})")
            }
            _ => LITERALS[choice / 4 % LITERALS.len()].to_owned(),
        }
    }

    fn integer(&self, form: Form, choice: usize, [first, second, third]: &[Shape; 3]) -> String {
        let integer = |shape| self.text(shape, Type::Integer);
        let name = NAMES[choice % NAMES.len()];
        match form {
            Form::Arithmetic => {
                let operator = ["+", "-", "*", "/", "%", "<", "=", "+", "-"][choice % 9];
                match (operator, integer(first), integer(second)) {
                    ("*", left, right) => format!("({left} * ({right} % 1009))"),
                    ("/" | "%", left, right) if choice % 8 < 7 => {
                        format!("({left} {operator} ((2 * {right}) - 3))")
                    }
                    (_, left, right) => format!("({left} {operator} {right})"),
                }
            }
            Form::Call => {
                let from = TYPES.iter().find(|&&it| it == self.inhabited(choice));
                let from = from.unwrap_or(&Type::Integer);
                let procedure = self.text(first, Type::Procedure(from));
                format!("({procedure} {})", self.text(second, *from))
            }
            Form::Recursion => {
                let inner = self.with("loop", None).with("n", Some(Type::Integer));
                let base = inner.text(first, Type::Integer);
                let step = match choice % 3 {
                    0 => "(loop (n - 1))".to_owned(),
                    1 => format!("({} + (loop (n - 1)))", inner.text(second, Type::Integer)),
                    _ => {
                        let caught = inner.with(name, Some(Type::Continuation));
                        let after = caught.text(second, Type::Integer);
                        format!("(catch {name} ((loop (n - 1)) - {after}))")
                    }
                };
                format!(
                    "((rec loop (n) (if n {step} {base})) ({} % 5))",
                    integer(third)
                )
            }
            _ => {
                let inner = self.with(name, Some(Type::Continuation));
                format!("(catch {name} {})", inner.text(first, Type::Integer))
            }
        }
    }
}

/// The text of a program that ends, unless a mistake in it applies a procedure to itself.
pub fn program() -> impl Strategy<Value = String> {
    shape(6).prop_map(|shape| Scope::default().text(&shape, Type::Integer))
}
