//! Lowers a `.catch` program to STG, which gets stuck exactly when the program does.
//!
//! A procedure is a function. Every call and every `catch` gives an integer, so a result needs a
//! check only where it is a variable or a procedure, and a call in tail position stays there.
//!
//! A `catch` whose continuation is only thrown to, from the same closure, costs nothing: a throw
//! goes where the body's own value would. Any other continuation is a cell. A throw sets the cell
//! and raises the value, and a handler passes that on unless its own cell is set. No continuation
//! outlives its `catch`, so the handler is always there.

use lamella_source::{Span, deeper};
use lamella_stg::{self as stg, Alternative, Atom, Binding, Constant, Expr, ExprId, IBig};
use lamella_stg::{Literal, Pattern, Primitive, Var};

use super::jumps::Jumps;
use super::{Binder, Node, NodeId, Program};

/// A program whose `main` evaluates to the result.
pub fn lower(source: &Program) -> stg::Program {
    let program = stg::Program::default();
    let mut lowering = Lowering {
        source,
        jumps: Jumps::of(source),
        vars: vec![program.main; source.binder_count()],
        exits: vec![None; source.binder_count()],
        program,
    };
    let main = Binding {
        var: lowering.program.main,
        parameters: Box::default(),
        updatable: true,
        body: lowering.result(source.root(), None),
    };
    lowering.program.globals.push(main);
    lowering.program
}

/// Where a value goes: to a join point, or else out of the closure.
type Exit = Option<Var>;

/// Something to do before the rest of an expression.
enum Step {
    Allocate(Binding),
    Evaluate(ExprId, Var),
    /// Runs an expression that reaches the rest by a jump to this label, with this parameter.
    Join(ExprId, Var, Var),
}

struct Lowering<'p> {
    source: &'p Program,
    program: stg::Program,
    jumps: Jumps<'p>,
    vars: Vec<Var>,
    /// For each continuation that is a jump, where it goes.
    exits: Vec<Exit>,
}

impl Lowering<'_> {
    fn declare(&mut self, binder: Binder) -> Var {
        let (name, span) = (self.source.name(binder), self.source.binder_span(binder));
        self.vars[binder.index()] = self.program.word(name, span);
        self.vars[binder.index()]
    }

    fn integer(&mut self, value: impl Into<IBig>) -> Literal {
        self.program.literal(Constant::Integer(value.into()))
    }

    /// The value of `expr`, once `steps` have been taken. No variable is ever a thunk.
    fn evaluate(&mut self, expr: Expr, span: Span, steps: &mut Vec<Step>) -> Atom {
        if let Some(atom) = expr.as_atom() {
            return atom;
        }
        let var = self.program.word("t", span);
        steps.push(Step::Evaluate(self.program.add(expr, span), var));
        var.into()
    }

    /// `case tested of 0# -> zero; default -> other`
    fn if_zero(&mut self, tested: Expr, zero: ExprId, other: ExprId, span: Span) -> Expr {
        let pattern = Pattern::Literal(self.integer(0));
        Expr::Case {
            scrutinee: self.program.add(tested, span),
            binder: self.program.word("t", span),
            alternatives: Box::new([Alternative {
                pattern,
                body: zero,
            }]),
            default: Some(other),
        }
    }

    /// Sends the value of `node`, which must be an integer, to `exit`.
    fn result(&mut self, node: NodeId, exit: Exit) -> ExprId {
        self.block(node, exit, Some(self.source.span(node)))
    }

    /// Sends the value of `node` to `exit`. If there is a `demand`, it is the span of the error
    /// that anything but an integer causes.
    fn block(&mut self, node: NodeId, exit: Exit, demand: Option<Span>) -> ExprId {
        let (span, mut steps) = (self.source.span(node), Vec::new());
        let last = deeper(|| self.tail(node, exit, demand, &mut steps));
        let program = &mut self.program;
        (steps.into_iter()).rfold(last, |rest, step| match step {
            Step::Allocate(binding) => program.add_let(true, binding, rest),
            Step::Evaluate(value, var) => program.add(Expr::sequence(value, var, rest), span),
            Step::Join(body, label, parameter) => {
                let join = Expr::Join {
                    label,
                    parameters: Box::new([parameter]),
                    target: rest,
                    body,
                };
                program.add(join, span)
            }
        })
    }

    /// The end of a [`block`](Self::block), which comes after `steps`.
    fn tail(
        &mut self,
        node: NodeId,
        exit: Exit,
        demand: Option<Span>,
        steps: &mut Vec<Step>,
    ) -> ExprId {
        let mut span = self.source.span(node);
        let expr = match (&self.source[node], demand) {
            (&Node::If(test, nonzero, zero), _) => {
                let tested = self.truth(test, steps);
                let [nonzero, zero] = [nonzero, zero].map(|arm| self.block(arm, exit, demand));
                let choice = self.if_zero(tested, zero, nonzero, self.source.span(test));
                return self.program.add(choice, span);
            }
            (&Node::Catch(binder, body), _) if self.jumps.contains(binder) => {
                self.exits[binder.index()] = exit;
                return self.result(body, exit);
            }
            (&Node::Throw(target, value), _) => {
                let mut thrown = match self.source.variable(target) {
                    Some(binder) if self.jumps.contains(binder) => {
                        return self.block(value, self.exits[binder.index()], Some(span));
                    }
                    _ => self.atom(value, steps),
                };
                if !self.is_integer(value) {
                    let check = self.as_integer(thrown);
                    thrown = self.evaluate(check, span, steps);
                }
                let cell = self.atom(target, steps);
                let set = primitive(Primitive::WriteCell, [cell, Atom::Literal(self.integer(1))]);
                self.evaluate(set, span, steps);
                let raise = primitive(Primitive::Raise, [thrown]);
                return self.program.add(raise, span);
            }
            (Node::Variable(_) | Node::Rec(..), Some(demand)) => {
                let value = self.atom(node, steps);
                span = demand;
                self.as_integer(value)
            }
            _ => self.operation(node, steps),
        };
        let Some(label) = exit else {
            return self.program.add(expr, span);
        };
        let arguments = Box::new([self.evaluate(expr, span, steps)]);
        self.program.add(Expr::Jump { label, arguments }, span)
    }

    /// Whether the form of `node` shows that any value it has is an integer.
    fn is_integer(&self, node: NodeId) -> bool {
        !matches!(
            self.source[node],
            Node::Variable(_) | Node::Rec(..) | Node::If(..)
        )
    }

    /// `value + 0`, which is an error unless `value` is an integer.
    fn as_integer(&mut self, value: Atom) -> Expr {
        primitive(Primitive::Add, [value, Atom::Literal(self.integer(0))])
    }

    /// The value of `node`, once `steps` have been taken.
    fn atom(&mut self, node: NodeId, steps: &mut Vec<Step>) -> Atom {
        let expr = deeper(|| self.operation(node, steps));
        self.evaluate(expr, self.source.span(node), steps)
    }

    /// An integer that is 0 if and only if the value of `node` is, since `case` can test no other.
    fn truth(&mut self, node: NodeId, steps: &mut Vec<Step>) -> Expr {
        if self.is_integer(node) {
            return self.operation(node, steps);
        }
        let (value, span) = (self.atom(node, steps), self.source.span(node));
        let atoms = [Atom::Literal(self.integer(1)), value];
        let [one, itself] = atoms.map(|atom| self.program.add(Expr::atom(atom), span));
        self.if_zero(primitive(Primitive::IsInteger, [value]), one, itself, span)
    }

    /// One call, primitive or atom that gives the value of `node`, once `steps` have been taken.
    fn operation(&mut self, node: NodeId, steps: &mut Vec<Step>) -> Expr {
        let span = self.source.span(node);
        match self.source[node] {
            Node::Literal(ref value) => Expr::atom(Atom::Literal(self.integer(value.clone()))),
            Node::Variable(binder) => Expr::atom(self.vars[binder.index()]),
            Node::Arithmetic(operator, left, right) => {
                let operands = [left, right].map(|operand| self.atom(operand, steps));
                primitive(operator.primitive(), operands)
            }
            Node::Apply(procedure, argument) => {
                Expr::apply(self.atom(procedure, steps), [self.atom(argument, steps)])
            }
            Node::Rec(itself, parameter, body) => {
                let (var, parameter) = (self.declare(itself), self.declare(parameter));
                steps.push(closure(var, [parameter], self.result(body, None)));
                Expr::atom(var)
            }
            Node::Catch(binder, body) if !self.jumps.contains(binder) => {
                self.catch(binder, body, span, steps)
            }
            Node::If(..) | Node::Catch(..) | Node::Throw(..) => {
                let [label, value] = ["after", "t"].map(|name| self.program.word(name, span));
                steps.push(Step::Join(
                    self.block(node, Some(label), None),
                    label,
                    value,
                ));
                Expr::atom(value)
            }
        }
    }

    fn catch(&mut self, binder: Binder, body: NodeId, span: Span, steps: &mut Vec<Step>) -> Expr {
        let cell = self.declare(binder);
        let unset = primitive(Primitive::NewCell, [Atom::Literal(self.integer(0))]);
        steps.push(Step::Evaluate(self.program.add(unset, span), cell));
        let [action, handler, thrown] =
            ["body", "handler", "thrown"].map(|name| self.program.word(name, span));
        steps.push(closure(action, [], self.result(body, None)));
        let pass_on = primitive(Primitive::Raise, [thrown.into()]);
        let [pass_on, accept] = [pass_on, Expr::atom(thrown)].map(|it| self.program.add(it, span));
        let flag = primitive(Primitive::ReadCell, [cell.into()]);
        let choice = self.if_zero(flag, pass_on, accept, span);
        steps.push(closure(handler, [thrown], self.program.add(choice, span)));
        primitive(Primitive::Catch, [action.into(), handler.into()])
    }
}

fn primitive<const N: usize>(primitive: Primitive, operands: [Atom; N]) -> Expr {
    let operands = operands.into();
    Expr::Primitive {
        primitive,
        operands,
    }
}

fn closure(var: Var, parameters: impl Into<Box<[Var]>>, body: ExprId) -> Step {
    Step::Allocate(Binding {
        var,
        parameters: parameters.into(),
        updatable: false,
        body,
    })
}
