//! `Functor`, `Foldable` and `Traversable`, from where a type's last parameter occurs in its fields.

use lamella_source::{Span, deeper};

use super::build::Builder;
use crate::name::{Global, Local, Supply};
use crate::node::Node;
use crate::rename::resolved::*;

/// Where the parameter occurs in a type. `None` is nowhere.
pub type Occurrence = Option<Node<OccurrenceKind>>;

pub enum OccurrenceKind {
    Itself,
    /// In the last argument of a type that is an instance of the class.
    Inside(Occurrence),
    Tuple(Vec<Occurrence>),
    /// Only a functor has these.
    Function(Occurrence, Occurrence),
}

use OccurrenceKind::*;

#[derive(Clone, Copy, PartialEq)]
enum Walk {
    Map,
    FoldMap,
    Foldr,
    Traverse,
}

/// Writes one method.
struct Writer<'b, 'a> {
    b: &'b mut Builder<'a>,
    walk: Walk,
    /// The function that the method is given.
    visit: Local,
}

/// The methods of `class` for a type with these constructors.
pub fn functorial_methods(
    span: Span,
    class: Global,
    type_name: Global,
    constructors: &[(Global, Vec<Occurrence>)],
    supply: &mut Supply,
) -> Vec<Method> {
    let b = &mut Builder {
        span,
        class,
        type_name,
        constructors: &[],
        supply,
    };
    let walks: &[Walk] = match &*class.name.as_str() {
        "Functor" => &[Walk::Map],
        "Foldable" => &[Walk::FoldMap, Walk::Foldr],
        _ => &[Walk::Traverse],
    };
    let method = |&walk: &Walk| {
        let mut clauses = Vec::new();
        for (name, fields) in constructors {
            let visit = b.fresh("visit");
            let mut writer = Writer { b, walk, visit };
            let (mut patterns, rest) = writer.accumulator();
            let (pattern, result) = writer.product(*name, fields, rest);
            patterns.insert(0, b.binder(visit));
            patterns.push(pattern);
            clauses.push(b.clause(patterns, result));
        }
        if clauses.is_empty() {
            clauses.push(b.absurd(2 + usize::from(walk == Walk::Foldr)));
        }
        b.method(walk.method().1, clauses)
    };
    walks.iter().map(method).collect()
}

impl Walk {
    fn method(self) -> (&'static str, &'static str) {
        match self {
            Walk::Map => ("Base", "fmap"),
            Walk::FoldMap => ("Foldable", "foldMap"),
            Walk::Foldr => ("Foldable", "foldr"),
            Walk::Traverse => ("Foldable", "traverse"),
        }
    }
}

impl Writer<'_, '_> {
    /// The one more parameter that `foldr` and its step have, and its variable.
    fn accumulator(&mut self) -> (Vec<Pattern>, Option<Expression>) {
        let rest = (self.walk == Walk::Foldr).then(|| self.b.fresh("rest"));
        let patterns = rest.iter().map(|&it| self.b.binder(it)).collect();
        (patterns, rest.map(|it| self.b.variable(it)))
    }

    fn lambda(&self, patterns: Vec<Pattern>, body: Expression) -> Expression {
        self.b
            .node(ExpressionKind::Lambda(vec![self.b.clause(patterns, body)]))
    }

    /// Walks over `value`. Only `foldr` has a `rest`, and only `fmap` visits what lacks the parameter.
    fn value(
        &mut self,
        occurrence: &Occurrence,
        value: Expression,
        rest: Option<Expression>,
    ) -> Expression {
        let Some(occurrence) = occurrence else {
            return value;
        };
        deeper(|| match occurrence.kind() {
            Itself => {
                let arguments: Vec<_> = [value].into_iter().chain(rest).collect();
                self.b.apply(self.b.variable(self.visit), arguments)
            }
            Inside(inner) => {
                let (element, (mut patterns, later)) =
                    (self.b.fresh("element"), self.accumulator());
                patterns.insert(0, self.b.binder(element));
                let body = self.value(inner, self.b.variable(element), later);
                let arguments = [self.lambda(patterns, body)]
                    .into_iter()
                    .chain(rest)
                    .chain([value]);
                let (module, name) = self.walk.method();
                self.b.call(module, name, arguments.collect::<Vec<_>>())
            }
            Tuple(components) => {
                let (pattern, result) =
                    self.product(Global::tuple(components.len()), components, rest);
                self.b.node(ExpressionKind::Case(
                    value,
                    vec![self.b.clause([pattern], result)],
                ))
            }
            Function(from, to) => {
                let parameter = self.b.fresh("argument");
                let argument = self.value(from, self.b.variable(parameter), None);
                let result = self.value(to, self.b.apply(value, [argument]), None);
                self.b.lambda(self.b.binder(parameter), result)
            }
        })
    }

    /// The pattern of a constructor, and the walk over its fields.
    fn product(
        &mut self,
        name: Global,
        fields: &[Occurrence],
        rest: Option<Expression>,
    ) -> (Pattern, Expression) {
        let (pattern, values) = self.b.open_named(name, fields.len());
        let constructor = self.b.node(ExpressionKind::Constructor(name));
        let fields = fields.iter().zip(values);
        let result = match (self.walk, rest) {
            (_, Some(rest)) => fields
                .filter(|it| it.0.is_some())
                .rfold(rest, |rest, (occurrence, value)| {
                    self.value(occurrence, value, Some(rest))
                }),
            (Walk::Map, _) => {
                let fields: Vec<_> = fields.map(|it| self.value(it.0, it.1, None)).collect();
                self.b.apply(constructor, fields)
            }
            (Walk::Traverse, _) => self.traversal(constructor, fields),
            _ => {
                let parts: Vec<_> = (fields.filter(|it| it.0.is_some()))
                    .map(|it| self.value(it.0, it.1, None))
                    .collect();
                let join = |rest, first| self.b.call("Monoid", "mappend", [first, rest]);
                let joined = parts.into_iter().rev().reduce(join);
                joined.unwrap_or_else(|| self.b.call("Monoid", "mempty", []))
            }
        };
        (pattern, result)
    }

    /// `liftA2 (\a b c -> C a kept b c) first second <*> third`
    fn traversal<'o>(
        &mut self,
        constructor: Expression,
        fields: impl Iterator<Item = (&'o Occurrence, Expression)>,
    ) -> Expression {
        let (mut results, mut actions, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (occurrence, mut value) in fields {
            if occurrence.is_some() {
                let result = self.b.fresh("result");
                results.push(self.b.binder(result));
                actions.push(self.value(occurrence, value, None));
                value = self.b.variable(result);
            }
            arguments.push(value);
        }
        let rebuilt = self.b.apply(constructor, arguments);
        let lift = match actions.len() {
            0 => return self.b.call("Base", "pure", [rebuilt]),
            1 => "fmap",
            _ => "liftA2",
        };
        let later = actions.split_off(actions.len().min(2));
        actions.insert(0, self.lambda(results, rebuilt));
        let start = self.b.call("Base", lift, actions);
        (later.into_iter()).fold(start, |all, next| self.b.call("Base", "<*>", [all, next]))
    }
}
