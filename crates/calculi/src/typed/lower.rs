//! Lowers PCF and Idealized Algol to STG.
//!
//! The strategy decides only how an argument, a definition or half of a pair is bound: by `case`,
//! by a thunk that is not updated, or by one that is. A command is a computation whose value is
//! ignored, and an Algol variable is a cell.

use lamella_source::{Span, deeper};
use lamella_stg::{Alternative, Atom, Binding, Constant, Expr, ExprId, Pattern};
use lamella_stg::{IBig, Primitive, Rep, Var};

use super::{Binder, Language, Node, NodeId, Program, Type};
use crate::Strategy;

/// A program whose `main` evaluates to the integer, or runs the command. Algol is by name,
/// whatever `strategy` is.
///
/// By value, the fixed point that `rec` passes to its function is not evaluated until it is used,
/// and a variable is passed on as it is.
pub fn lower(source: &Program, strategy: Strategy) -> lamella_stg::Program {
    let target = lamella_stg::Program::default();
    let var = target.main;
    let mut lowering = Lowering {
        source,
        strategy: match source.language {
            Language::Pcf => strategy,
            Language::Algol => Strategy::Name,
        },
        operands: vec![Operand::delayed(var); source.binder_count()],
        steps: Vec::new(),
        target,
    };
    let body = lowering.expr(source.root());
    lowering.target.globals.push(thunk(var, true, body));
    lowering.target
}

struct Lowering<'p> {
    source: &'p Program,
    target: lamella_stg::Program,
    strategy: Strategy,
    /// What each binder stands for.
    operands: Vec<Operand>,
    /// What must come before the expression that is being built.
    steps: Vec<Step>,
}

#[derive(Clone, Copy)]
struct Operand {
    atom: Atom,
    evaluated: bool,
}

impl Operand {
    fn delayed(atom: impl Into<Atom>) -> Operand {
        let (atom, evaluated) = (atom.into(), false);
        Operand { atom, evaluated }
    }

    fn value(atom: impl Into<Atom>) -> Operand {
        let (atom, evaluated) = (atom.into(), true);
        Operand { atom, evaluated }
    }
}

/// What is left of an expression after its steps.
enum Tail {
    Operand(Operand),
    Expr(ExprId),
}

enum Step {
    Allocate { recursive: bool, binding: Binding },
    Evaluate(ExprId, Var),
    Unpack(ExprId, [Var; 2]),
}

fn thunk(var: Var, updatable: bool, body: ExprId) -> Binding {
    Binding {
        var,
        parameters: Box::default(),
        updatable,
        body,
    }
}

impl Lowering<'_> {
    fn integer(&mut self, value: impl Into<IBig>) -> Operand {
        let literal = self.target.literal(Constant::Integer(value.into()));
        Operand::value(Atom::Literal(literal))
    }

    fn pair(&mut self) -> lamella_stg::Constructor {
        let name = self.target.name("Pair");
        self.target.constructor(name, [Rep::Word; 2].into())
    }

    /// A variable to hold `node`, named after `binder` if there is one.
    fn fresh(&mut self, node: NodeId, binder: Option<Binder>) -> Var {
        let source = self.source;
        match (binder, source[node]) {
            (Some(binder), _) | (None, Node::Var(binder, _)) => {
                (self.target).word(source.name(binder), source.binder_span(binder))
            }
            (None, Node::Lambda(..)) => self.target.word("f", source.span(node)),
            (None, _) => self.target.word("t", source.span(node)),
        }
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Atom], span: Span) -> ExprId {
        let operands = operands.into();
        let expr = Expr::Primitive {
            primitive,
            operands,
        };
        self.target.add(expr, span)
    }

    /// The expression that `build` gives, under the steps that it asks for.
    fn block(&mut self, build: impl FnOnce(&mut Self) -> ExprId) -> ExprId {
        let outer = self.steps.len();
        let last = deeper(|| build(self));
        let steps = self.steps.split_off(outer).into_iter();
        steps.rfold(last, |body, step| match step {
            Step::Allocate { recursive, binding } => self.target.add_let(recursive, binding, body),
            Step::Evaluate(value, var) => {
                (self.target).add(Expr::sequence(value, var, body), self.target.span(value))
            }
            Step::Unpack(pair, halves) => {
                let pattern = Pattern::Constructor(self.pair(), halves.into());
                self.case(pair, Alternative { pattern, body }, None)
            }
        })
    }

    fn case(&mut self, scrutinee: ExprId, only: Alternative, default: Option<ExprId>) -> ExprId {
        let span = self.target.span(scrutinee);
        let expr = Expr::Case {
            scrutinee,
            binder: self.target.word("t", span),
            alternatives: Box::new([only]),
            default,
        };
        self.target.add(expr, span)
    }

    fn expr(&mut self, node: NodeId) -> ExprId {
        self.block(|this| this.last(node))
    }

    /// Like [`tail`](Self::tail), but always gives an expression.
    fn last(&mut self, node: NodeId) -> ExprId {
        match self.tail(node) {
            Tail::Operand(it) => self.target.add(Expr::atom(it.atom), self.source.span(node)),
            Tail::Expr(expr) => expr,
        }
    }

    /// Evaluates `node` now.
    fn force(&mut self, node: NodeId, binder: Option<Binder>) -> Atom {
        let value = match self.tail(node) {
            Tail::Operand(it) if it.evaluated => return it.atom,
            Tail::Operand(it) => self.target.add(Expr::atom(it.atom), self.source.span(node)),
            Tail::Expr(expr) => expr,
        };
        self.evaluate(value, node, binder)
    }

    fn evaluate(&mut self, value: ExprId, node: NodeId, binder: Option<Binder>) -> Atom {
        let var = self.fresh(node, binder);
        self.steps.push(Step::Evaluate(value, var));
        var.into()
    }

    /// Binds `node` as the strategy says.
    fn bind(&mut self, node: NodeId, binder: Option<Binder>) -> Operand {
        let shared = self.strategy == Strategy::Need;
        match self.source[node] {
            Node::Var(known, _) => self.operands[known.index()],
            Node::Lambda(..) => self.allocate(node, binder),
            Node::Const(_) | Node::Skip => Operand::value(self.force(node, binder)),
            _ if self.strategy == Strategy::Value => Operand::value(self.force(node, binder)),
            Node::Rec(function) if shared == self.shares_fixed_point(node) => {
                self.fixed_point(node, function)
            }
            _ => self.allocate(node, binder),
        }
    }

    fn allocate(&mut self, node: NodeId, binder: Option<Binder>) -> Operand {
        let var = self.fresh(node, binder);
        let binding = self.closure(var, node, self.strategy == Strategy::Need);
        let recursive = false;
        self.steps.push(Step::Allocate { recursive, binding });
        self.stand_in(var, node)
    }

    /// The operand for a closure of `node`.
    fn stand_in(&self, var: Var, node: NodeId) -> Operand {
        match self.source[node] {
            Node::Lambda(..) => Operand::value(var),
            _ => Operand::delayed(var),
        }
    }

    fn closure(&mut self, var: Var, mut node: NodeId, shared: bool) -> Binding {
        let mut parameters = Vec::new();
        while let Node::Lambda(binder, body) = self.source[node] {
            let parameter = self.fresh(node, Some(binder));
            self.operands[binder.index()] = Operand::delayed(parameter);
            parameters.push(parameter);
            node = body;
        }
        Binding {
            var,
            updatable: shared && parameters.is_empty(),
            parameters: parameters.into(),
            body: self.expr(node),
        }
    }

    /// An integer that uses itself has no value to share. Left to unfold, it diverges as it does
    /// in the semantics.
    fn shares_fixed_point(&self, node: NodeId) -> bool {
        self.strategy == Strategy::Need && self.source[self.source.type_of(node)] != Type::Int
    }

    /// Allocates `node`, which is `rec function`, and evaluates nothing.
    fn fixed_point(&mut self, node: NodeId, function: NodeId) -> Operand {
        let (shared, span) = (self.shares_fixed_point(node), self.source.span(node));
        let (itself, binding) = if let Node::Lambda(binder, body) = self.source[function] {
            let var = self.fresh(node, Some(binder));
            let itself = self.stand_in(var, body);
            self.operands[binder.index()] = itself;
            (itself, self.closure(var, body, shared))
        } else {
            let var = self.fresh(node, None);
            let body = self.block(|this| {
                let function = this.callee(function);
                this.target.add(Expr::apply(function, [var.into()]), span)
            });
            (Operand::delayed(var), thunk(var, shared, body))
        };
        let recursive = true;
        self.steps.push(Step::Allocate { recursive, binding });
        itself
    }

    /// An atom to apply. A call evaluates its function, so this need not.
    fn callee(&mut self, node: NodeId) -> Atom {
        match self.tail(node) {
            Tail::Operand(operand) => operand.atom,
            Tail::Expr(expr) => self.evaluate(expr, node, None),
        }
    }

    fn unpack(&mut self, pair: NodeId) -> [Var; 2] {
        let scrutinee = self.last(pair);
        let halves = ["first", "second"].map(|name| self.target.word(name, self.source.span(pair)));
        self.steps.push(Step::Unpack(scrutinee, halves));
        halves
    }

    /// Asks for the steps with which the evaluation of `node` begins, and gives the rest.
    fn tail(&mut self, node: NodeId) -> Tail {
        deeper(|| self.translate(node, self.source.span(node)))
    }

    fn translate(&mut self, node: NodeId, span: Span) -> Tail {
        let source = self.source;
        match source[node] {
            Node::Var(..) | Node::Lambda(..) => Tail::Operand(self.bind(node, None)),
            Node::Apply(..) => self.application(node),
            Node::Rec(function) => Tail::Operand(self.fixed_point(node, function)),
            Node::Const(constant) => Tail::Operand(self.integer(source[constant].clone())),
            Node::Operate(operator, left, right) => {
                let operands = [left, right].map(|operand| self.force(operand, None));
                Tail::Expr(self.primitive(operator.primitive(), &operands, span))
            }
            Node::Pair(first, second) => {
                let expr = Expr::Construct {
                    constructor: self.pair(),
                    fields: Box::new([first, second].map(|half| self.bind(half, None).atom)),
                };
                Tail::Expr(self.target.add(expr, span))
            }
            Node::Fst(pair) => Tail::Operand(Operand::delayed(self.unpack(pair)[0])),
            Node::Snd(pair) => Tail::Operand(Operand::delayed(self.unpack(pair)[1])),
            Node::Ifz(test, pair) => {
                let branches = match source[pair] {
                    Node::Pair(zero, other) => [zero, other].map(|branch| self.expr(branch)),
                    _ => (self.unpack(pair)).map(|half| self.target.add(Expr::atom(half), span)),
                };
                Tail::Expr(self.conditional(test, branches))
            }
            Node::Skip => Tail::Operand(self.integer(0)),
            Node::Sequence(first, second) => {
                self.force(first, None);
                self.tail(second)
            }
            Node::NewVar(binder, body) => {
                let zero = self.integer(0).atom;
                let cell = self.primitive(Primitive::NewCell, &[zero], span);
                let cell = self.evaluate(cell, node, Some(binder));
                self.operands[binder.index()] = Operand::value(cell);
                self.tail(body)
            }
            Node::Deref(variable) => {
                let cell = self.force(variable, None);
                Tail::Expr(self.primitive(Primitive::ReadCell, &[cell], span))
            }
            Node::Assign(variable, value) => {
                let operands = [variable, value].map(|operand| self.force(operand, None));
                Tail::Expr(self.primitive(Primitive::WriteCell, &operands, span))
            }
            Node::Print(value) => {
                let (value, newline) = (self.force(value, None), self.integer(b'\n').atom);
                let digits = self.primitive(Primitive::WriteDecimal, &[value], span);
                self.evaluate(digits, node, None);
                Tail::Expr(self.primitive(Primitive::WriteByte, &[newline], span))
            }
        }
    }

    /// A lambda that meets an argument binds it in place, so definitions become a chain of `let`s.
    fn application(&mut self, whole: NodeId) -> Tail {
        let (mut node, mut pending) = (whole, Vec::new());
        loop {
            match self.source[node] {
                Node::Apply(function, argument) => {
                    pending.push(argument);
                    node = function;
                }
                Node::Lambda(binder, body) if let Some(argument) = pending.pop() => {
                    self.operands[binder.index()] = self.bind(argument, Some(binder));
                    node = body;
                }
                _ if pending.is_empty() => return self.tail(node),
                _ => break,
            }
        }
        let function = self.callee(node);
        let arguments = pending.into_iter().rev();
        let arguments: Box<[Atom]> = arguments.map(|it| self.bind(it, None).atom).collect();
        let call = Expr::apply(function, arguments);
        Tail::Expr(self.target.add(call, self.source.span(whole)))
    }

    /// The test and the branches, if `node` is a conditional whose pair is written out.
    fn as_choice(&self, node: NodeId) -> Option<(NodeId, [NodeId; 2])> {
        match self.source[node] {
            Node::Ifz(test, pair) if let Node::Pair(zero, other) = self.source[pair] => {
                Some((test, [zero, other]))
            }
            _ => None,
        }
    }

    /// Takes the first branch if `test` is zero. A test that is itself a conditional, as `&&` and
    /// `||` are, jumps to the branches and computes no truth value.
    fn conditional(&mut self, test: NodeId, branches: [ExprId; 2]) -> ExprId {
        let span = self.source.span(test);
        if self.as_choice(test).is_some() {
            let labels = ["zero", "nonzero"].map(|name| self.target.word(name, span));
            let decision = self.decide(test, labels);
            return (labels.into_iter().zip(branches)).fold(decision, |body, (label, target)| {
                let join = Expr::Join {
                    label,
                    parameters: Box::default(),
                    target,
                    body,
                };
                self.target.add(join, span)
            });
        }
        let scrutinee = self.last(test);
        let pattern = Pattern::Literal(self.target.literal(Constant::Integer(IBig::ZERO)));
        let [body, other] = branches;
        self.case(scrutinee, Alternative { pattern, body }, Some(other))
    }

    /// Jumps to the first label if `node` is zero, and else to the second.
    fn decide(&mut self, node: NodeId, labels: [Var; 2]) -> ExprId {
        let jump = |this: &mut Self, label| {
            let arguments = Box::default();
            (this.target).add(Expr::Jump { label, arguments }, this.source.span(node))
        };
        self.block(|this| {
            if let Node::Const(constant) = this.source[node] {
                return jump(this, labels[usize::from(!this.source[constant].is_zero())]);
            }
            let (test, branches) = match this.as_choice(node) {
                Some((test, branches)) => (test, branches.map(|it| this.decide(it, labels))),
                None => (node, labels.map(|label| jump(this, label))),
            };
            this.conditional(test, branches)
        })
    }
}
