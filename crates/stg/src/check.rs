//! The checker: the static rules on which the engine's memory safety rests.
//!
//! STG is untyped, so applying an integer is a run-time error. What is checked here is what cannot
//! be seen at run time: scope, join points, and that raw values never pass for tagged words.

use std::mem::discriminant;

use lamella_source::{Diagnostic, Span, deeper};

use crate::Program;
use crate::syntax::*;

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("`{0}` is bound twice")]
    BoundTwice(String),
    #[error("`{0}` is not in scope")]
    OutOfScope(String),
    #[error("an expression stands in two places")]
    Shared,
    #[error("`{0}` has parameters, so it cannot be updatable: write `->` for `=>`")]
    UpdatableFunction(String),
    #[error("`{0}` is a join point, which only `jump#` can use")]
    LabelAsValue(String),
    #[error("`{0}` is not a join point that this position can jump to")]
    BadJump(String),
    #[error("`{0}` has raw parameters, so it can only be called, and with all its arguments")]
    RawFunctionEscapes(String),
    #[error("`{name}` takes {expected} argument{}, but has {found}", if *expected == 1 { "" } else { "s" })]
    Count {
        name: String,
        expected: usize,
        found: usize,
    },
    #[error("expected a value of representation `{expected}`, found one of `{found}`")]
    Rep { expected: Rep, found: Rep },
    #[error("a double cannot be a pattern")]
    DoublePattern,
    #[error("the patterns of a `case` must be all constructors or all literals")]
    MixedPatterns,
}

/// What a variable is at the current point.
#[derive(Clone, Copy)]
enum State<'p> {
    Unseen,
    Value,
    RawFunction(&'p [Var]),
    /// The parameters of a join point, and the tail context from which it may be reached.
    Label(&'p [Var], ExprId),
    Expired,
}

/// Where an expression's value goes.
#[derive(Clone, Copy)]
struct Context {
    /// The closure body or scrutinee of which this is a tail position.
    root: ExprId,
    rep: Rep,
}

type Checked = Result<(), Diagnostic>;

/// Accepts a program if and only if it may be run.
pub fn check(program: &Program) -> Checked {
    let mut checker = Checker {
        program,
        states: vec![State::Unseen; program.var_count()],
        visited: vec![false; program.expr_count()],
    };
    checker.declare(&program.globals)?;
    let main = program.main;
    checker.atom(main.into(), Rep::Word, program[main].span)?;
    (program.globals.iter()).try_for_each(|binding| checker.binding(binding))
}

struct Checker<'p> {
    program: &'p Program,
    states: Vec<State<'p>>,
    visited: Vec<bool>,
}

fn same_rep(expected: Rep, found: Rep, span: Span) -> Checked {
    if expected != found {
        return Err(Diagnostic::at(span, Fault::Rep { expected, found }));
    }
    Ok(())
}

impl<'p> Checker<'p> {
    fn refuse(&self, fault: fn(String) -> Fault, var: Var, span: Span) -> Checked {
        let name = self.program.var_name(var).to_owned();
        Err(Diagnostic::at(span, fault(name)))
    }

    fn bind(&mut self, var: Var, state: State<'p>) -> Checked {
        match std::mem::replace(&mut self.states[var.index()], state) {
            State::Unseen => Ok(()),
            _ => self.refuse(Fault::BoundTwice, var, self.program[var].span),
        }
    }

    fn expire(&mut self, vars: impl IntoIterator<Item = Var>) {
        for var in vars {
            self.states[var.index()] = State::Expired;
        }
    }

    fn under(&mut self, vars: &[Var], body: ExprId, context: Context) -> Checked {
        (vars.iter()).try_for_each(|&var| self.bind(var, State::Value))?;
        self.expr(body, context)?;
        self.expire(vars.iter().copied());
        Ok(())
    }

    fn reps(&self, vars: &'p [Var]) -> impl ExactSizeIterator<Item = Rep> + use<'p> {
        let program = self.program;
        vars.iter().map(|&var| program[var].rep)
    }

    fn declare(&mut self, bindings: &'p [Binding]) -> Checked {
        for binding in bindings {
            let VarInfo { rep, span, .. } = self.program[binding.var];
            same_rep(Rep::Word, rep, span)?;
            let state = match self.reps(&binding.parameters).all(|rep| rep == Rep::Word) {
                true => State::Value,
                false => State::RawFunction(&binding.parameters),
            };
            self.bind(binding.var, state)?;
        }
        Ok(())
    }

    fn binding(&mut self, binding: &Binding) -> Checked {
        if binding.updatable && !binding.parameters.is_empty() {
            let span = self.program[binding.var].span;
            return self.refuse(Fault::UpdatableFunction, binding.var, span);
        }
        let (root, rep) = (binding.body, Rep::Word);
        self.under(&binding.parameters, root, Context { root, rep })
    }

    fn atom(&self, atom: Atom, expected: Rep, span: Span) -> Checked {
        if let Atom::Var(var) = atom {
            match self.states[var.index()] {
                State::Value => {}
                State::RawFunction(_) => return self.refuse(Fault::RawFunctionEscapes, var, span),
                State::Label(..) => return self.refuse(Fault::LabelAsValue, var, span),
                State::Unseen | State::Expired => return self.refuse(Fault::OutOfScope, var, span),
            }
        }
        same_rep(expected, self.program.rep(atom), span)
    }

    fn arguments(
        &self,
        name: &str,
        atoms: &[Atom],
        reps: impl ExactSizeIterator<Item = Rep>,
        span: Span,
    ) -> Checked {
        if atoms.len() != reps.len() {
            let fault = Fault::Count {
                name: name.to_owned(),
                expected: reps.len(),
                found: atoms.len(),
            };
            return Err(Diagnostic::at(span, fault));
        }
        (atoms.iter().zip(reps)).try_for_each(|(&atom, rep)| self.atom(atom, rep, span))
    }

    fn expr(&mut self, id: ExprId, context: Context) -> Checked {
        let span = self.program.span(id);
        if std::mem::replace(&mut self.visited[id.index()], true) {
            return Err(Diagnostic::at(span, Fault::Shared));
        }
        deeper(|| self.node(&self.program[id], context, span))
    }

    fn node(&mut self, expr: &'p Expr, context: Context, span: Span) -> Checked {
        let program = self.program;
        match expr {
            Expr::Apply {
                function,
                arguments,
            } => self.application(*function, arguments, context, span),
            Expr::Construct {
                constructor,
                fields,
            } => {
                let reps = program[*constructor].fields.iter().copied();
                self.arguments(program.constructor_name(*constructor), fields, reps, span)?;
                same_rep(context.rep, Rep::Word, span)
            }
            Expr::Primitive {
                primitive,
                operands,
            } => {
                let reps = primitive.operands().iter().copied();
                self.arguments(primitive.name(), operands, reps, span)?;
                same_rep(context.rep, primitive.result(), span)
            }
            Expr::Let {
                recursive,
                bindings,
                body,
            } => {
                if *recursive {
                    self.declare(bindings)?;
                }
                bindings.iter().try_for_each(|each| self.binding(each))?;
                if !*recursive {
                    self.declare(bindings)?;
                }
                self.expr(*body, context)?;
                self.expire(bindings.iter().map(|binding| binding.var));
                Ok(())
            }
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                let (root, rep) = (*scrutinee, program[*binder].rep);
                self.expr(root, Context { root, rep })?;
                self.bind(*binder, State::Value)?;
                for Alternative { pattern, body } in alternatives {
                    if discriminant(pattern) != discriminant(&alternatives[0].pattern) {
                        return Err(Diagnostic::at(span, Fault::MixedPatterns));
                    }
                    self.pattern(pattern, rep, span)?;
                    self.under(pattern.variables(), *body, context)?;
                }
                default.map_or(Ok(()), |body| self.expr(body, context))?;
                self.expire([*binder]);
                Ok(())
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                self.under(parameters, *target, context)?;
                self.bind(*label, State::Label(parameters, context.root))?;
                self.expr(*body, context)?;
                self.expire([*label]);
                Ok(())
            }
            Expr::Jump { label, arguments } => match self.states[label.index()] {
                State::Label(parameters, root) if root == context.root => {
                    let name = program.var_name(*label);
                    self.arguments(name, arguments, self.reps(parameters), span)
                }
                _ => self.refuse(Fault::BadJump, *label, span),
            },
        }
    }

    fn application(
        &self,
        function: Atom,
        arguments: &[Atom],
        context: Context,
        span: Span,
    ) -> Checked {
        if arguments.is_empty() {
            return self.atom(function, context.rep, span);
        }
        same_rep(context.rep, Rep::Word, span)?;
        if let Atom::Var(var) = function
            && let State::RawFunction(parameters) = self.states[var.index()]
        {
            let name = self.program.var_name(var);
            return self.arguments(name, arguments, self.reps(parameters), span);
        }
        self.atom(function, Rep::Word, span)?;
        (arguments.iter()).try_for_each(|&atom| self.atom(atom, Rep::Word, span))
    }

    fn pattern(&self, pattern: &'p Pattern, scrutinee: Rep, span: Span) -> Checked {
        match pattern {
            Pattern::Literal(literal) => match self.program[*literal].rep() {
                Rep::Double => Err(Diagnostic::at(span, Fault::DoublePattern)),
                rep => same_rep(scrutinee, rep, span),
            },
            Pattern::Constructor(constructor, variables) => {
                let fields = &self.program[*constructor].fields;
                if fields.len() != variables.len() {
                    let fault = Fault::Count {
                        name: self.program.constructor_name(*constructor).to_owned(),
                        expected: fields.len(),
                        found: variables.len(),
                    };
                    return Err(Diagnostic::at(span, fault));
                }
                let mut pairs = fields.iter().zip(self.reps(variables));
                pairs.try_for_each(|(&field, rep)| same_rep(field, rep, span))?;
                same_rep(scrutinee, Rep::Word, span)
            }
        }
    }
}
