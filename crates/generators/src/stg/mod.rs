//! STG programs that use every construct and primitive, and that mostly end with a result.
//!
//! An operand that a primitive inspects is always a literal or the binder of a `case`, never a
//! thunk: the optimiser may turn a program that is stuck on a thunk into one that works.

mod definitions;
mod expressions;
mod primitives;
mod types;

use proptest::prelude::*;

pub use primitives::one_primitive;
use types::Type;

use crate::choices::{Choices, Choose, programs};

const MAX_CHOICES: usize = 1500;

/// The text of a program. It may read its input.
pub fn program() -> impl Strategy<Value = String> {
    programs(MAX_CHOICES, |choices| {
        let mut generator = Generator {
            choices,
            text: String::new(),
            names: 0,
            scope: Scope::default(),
        };
        generator.program();
        generator.text
    })
}

/// Writes a program from left to right. A `size` bounds how much a method may write.
struct Generator {
    choices: Choices,
    text: String,
    names: usize,
    scope: Scope,
}

#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    /// Functions that are only ever called with all their arguments: those with raw parameters,
    /// and recursive ones, whose head includes the count that bounds the recursion.
    calls: Vec<Call>,
    /// The join points that this position can reach.
    jumps: Vec<Call>,
    /// Whether a `catch#` is written around this position.
    guarded: bool,
}

#[derive(Clone)]
struct Variable {
    name: String,
    of: Type,
    evaluated: bool,
}

#[derive(Clone)]
struct Call {
    head: String,
    parameters: Vec<Type>,
    result: Type,
}

impl Choose for Generator {
    fn choices(&mut self) -> &mut Choices {
        &mut self.choices
    }
}

impl Generator {
    fn write(&mut self, text: impl AsRef<str>) {
        self.text += text.as_ref();
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn declare(&mut self, name: &str, of: &Type, evaluated: bool) {
        let (name, of) = (name.to_owned(), of.clone());
        (self.scope.variables).push(Variable {
            name,
            of,
            evaluated,
        });
    }

    /// Writes and declares a parameter of each type.
    fn parameters(&mut self, types: &[Type]) {
        for of in types {
            let name = self.name("x");
            self.write(format!("{name}{} ", of.annotation()));
            self.declare(&name, of, of.is_raw());
        }
    }

    /// Forgets afterwards what `inside` declares.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.scope.clone();
        inside(self);
        self.scope = outer;
    }

    /// Like [`scoped`](Self::scoped), for a closure or a scrutinee, which no jump can leave.
    fn enclosed(&mut self, inside: impl FnOnce(&mut Self)) {
        self.scoped(|this| {
            this.scope.jumps.clear();
            inside(this);
        });
    }

    fn variable(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let fitting = self.scope.variables.iter().filter(|each| wanted(each));
        self.recent(fitting.cloned().collect())
    }

    fn word_type(&mut self, depth: usize) -> Type {
        let part = |this: &mut Self| this.word_type(depth - 1).into();
        match self.below(if depth == 0 { 7 } else { 14 }) {
            0..=3 => Type::Integer,
            4 => Type::Flag,
            5 | 6 => Type::Shape,
            7 => Type::Stream,
            8 => Type::List(part(self)),
            9 => Type::Pair(part(self), part(self)),
            10 => Type::Cell(part(self)),
            _ => Type::function(&self.word_types(depth - 1), &part(self)),
        }
    }

    fn any_type(&mut self) -> Type {
        match self.below(8) {
            0..=5 => self.word_type(1),
            6 => Type::Int,
            _ => Type::Double,
        }
    }

    fn arity(&mut self) -> usize {
        let most = if self.one_in(8) { 15 } else { 3 };
        1 + self.below(most)
    }

    fn word_types(&mut self, depth: usize) -> Vec<Type> {
        (0..self.arity()).map(|_| self.word_type(depth)).collect()
    }

    fn any_types(&mut self) -> Vec<Type> {
        (0..self.arity()).map(|_| self.any_type()).collect()
    }

    fn program(&mut self) {
        for _ in 0..self.below(5) {
            self.definitions(12);
            self.write(";\n");
        }
        let mut result = self.word_type(2);
        if result.is_endless() && !self.one_in(20) {
            result = Type::List(Type::Integer.into());
        }
        self.write("main = \\ => ");
        self.expr(&result, 60);
        self.write("\n");
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::collections::HashSet;

    use lamella_stg::{Expr, Primitive};

    #[test]
    fn programs_are_accepted_and_use_every_primitive() {
        let used = RefCell::new(HashSet::new());
        crate::for_all(super::program(), |text| {
            let program = lamella_stg::parse(&text).unwrap();
            for id in program.globals.iter().flat_map(|it| program.walk(it.body)) {
                if let Expr::Primitive { primitive, .. } = program[id] {
                    used.borrow_mut().insert(primitive);
                }
            }
        });
        assert_eq!(used.into_inner().len(), Primitive::ALL.len());
    }
}
