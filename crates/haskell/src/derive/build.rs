//! Makes the syntax of one derived instance. All of it has the span of the class in `deriving`.

use lamella_source::Span;

use crate::name::{Global, Local, Name, Supply, Symbol};
use crate::node::Node;
use crate::rename::resolved::*;

pub struct Builder<'a> {
    pub span: Span,
    pub class: Global,
    pub type_name: Global,
    pub constructors: &'a [Constructor],
    pub supply: &'a mut Supply,
}

/// `name` of the module `Lamella.{module}`.
fn library(module: &str, name: &str) -> Global {
    let (module, name) = (Symbol::new(&format!("Lamella.{module}")), Symbol::new(name));
    Global { module, name }
}

impl Builder<'_> {
    pub fn node<T>(&self, kind: T) -> Node<T> {
        Node::new(self.span, kind)
    }

    pub fn fresh(&mut self, name: &str) -> Local {
        self.supply.fresh(Symbol::new(name))
    }

    pub fn variable(&self, local: Local) -> Expression {
        self.node(ExpressionKind::Variable(Name::Local(local)))
    }

    pub fn binder(&self, local: Local) -> Pattern {
        self.node(PatternKind::Variable(Name::Local(local)))
    }

    pub fn number(&self, value: usize) -> Expression {
        self.node(ExpressionKind::Literal(Literal::Integer(value.into())))
    }

    pub fn string(&self, text: &str) -> Expression {
        self.node(ExpressionKind::Literal(Literal::String(
            text.chars().map(u32::from).collect(),
        )))
    }

    pub fn apply(&self, function: Expression, arguments: impl Into<Vec<Expression>>) -> Expression {
        match arguments.into() {
            arguments if arguments.is_empty() => function,
            arguments => self.node(ExpressionKind::Apply(function, arguments)),
        }
    }

    /// A function or a constructor of a library module, applied.
    pub fn call(
        &self,
        module: &str,
        name: &str,
        arguments: impl Into<Vec<Expression>>,
    ) -> Expression {
        let function = match name.starts_with(char::is_uppercase) {
            true => ExpressionKind::Constructor(library(module, name)),
            false => ExpressionKind::Variable(Name::Global(library(module, name))),
        };
        self.apply(self.node(function), arguments)
    }

    pub fn construct(&self, it: &Constructor, fields: impl Into<Vec<Expression>>) -> Expression {
        self.apply(self.node(ExpressionKind::Constructor(it.name)), fields)
    }

    /// A pattern for a constructor, and the variables of its fields.
    pub fn open(&mut self, it: &Constructor) -> (Pattern, Vec<Expression>) {
        self.open_named(it.name, it.fields.len())
    }

    pub fn open_named(&mut self, name: Global, size: usize) -> (Pattern, Vec<Expression>) {
        let locals: Vec<_> = (0..size).map(|_| self.fresh("field")).collect();
        let fields = locals.iter().map(|&local| self.binder(local)).collect();
        let variables = locals
            .into_iter()
            .map(|local| self.variable(local))
            .collect();
        (self.node(PatternKind::Constructor(name, fields)), variables)
    }

    pub fn library_pattern(&self, module: &str, name: &str) -> Pattern {
        self.node(PatternKind::Constructor(library(module, name), Vec::new()))
    }

    pub fn clause(&self, patterns: impl Into<Vec<Pattern>>, result: Expression) -> Clause {
        let (bindings, guards) = (Vec::new(), Vec::new());
        let branches = vec![Branch { guards, result }];
        Clause {
            span: self.span,
            patterns: patterns.into(),
            body: Body { bindings, branches },
        }
    }

    pub fn lambda(&self, pattern: Pattern, body: Expression) -> Expression {
        self.node(ExpressionKind::Lambda(vec![self.clause([pattern], body)]))
    }

    pub fn method(&self, name: &str, clauses: impl Into<Vec<Clause>>) -> Method {
        Method {
            span: self.span,
            name: Global {
                name: Symbol::new(name),
                ..self.class
            },
            clauses: clauses.into(),
        }
    }

    /// `name = value`
    pub fn define(&self, name: &str, value: Expression) -> Method {
        self.method(name, [self.clause([], value)])
    }

    /// A clause for a type with no constructors, whose last argument can only be undefined.
    pub fn absurd(&mut self, arity: usize) -> Clause {
        let mut patterns = vec![self.node(PatternKind::Wildcard); arity - 1];
        patterns.push(self.node(PatternKind::Bang(self.node(PatternKind::Wildcard))));
        let message = self.string("a value of a type with no constructors");
        self.clause(patterns, self.call("Types", "matchFailure", [message]))
    }

    /// The function from a value to the number of its constructor.
    pub fn to_index(&self) -> Expression {
        let clause = |(index, it): (usize, &Constructor)| {
            let fields = vec![self.node(PatternKind::Wildcard); it.fields.len()];
            self.clause(
                [self.node(PatternKind::Constructor(it.name, fields))],
                self.number(index),
            )
        };
        self.node(ExpressionKind::Lambda(
            self.constructors.iter().enumerate().map(clause).collect(),
        ))
    }

    /// Its inverse, for an enumeration.
    pub fn of_index(&mut self) -> Expression {
        let clause = |(index, it): (usize, &Constructor)| {
            let pattern = self.node(PatternKind::Literal(Literal::Integer(index.into())));
            self.clause([pattern], self.construct(it, []))
        };
        let mut clauses: Vec<_> = self.constructors.iter().enumerate().map(clause).collect();
        let other = self.fresh("index");
        let facts = [self.type_text(), self.last_index(), self.variable(other)];
        clauses.push(self.clause([self.binder(other)], self.call("Show", "badToEnum", facts)));
        self.node(ExpressionKind::Lambda(clauses))
    }

    pub fn type_text(&self) -> Expression {
        self.string(&self.type_name.name.as_str())
    }

    pub fn last_index(&self) -> Expression {
        self.number(self.constructors.len() - 1)
    }

    pub fn is_enumeration(&self) -> bool {
        !self.constructors.is_empty() && self.constructors.iter().all(|it| it.fields.is_empty())
    }
}
