//! Lowers a lambda term to STG. The strategy decides only how an argument is bound: by `case`, by
//! a thunk that is not updated, or by one that is.

use lamella_source::{Span, deeper};
use lamella_stg::{Atom, Binding, Expr, ExprId, Program, Var};
use rustc_hash::FxHashMap;

use super::{Binder, Node, NodeId, Term};
use crate::Strategy;

/// What the lists that a filter reads and writes are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Io {
    Bits,
    Bytes,
}

/// How to read the closures of [`lower_weak`] back as terms.
pub struct Origins {
    /// The term, with its fixed points expanded.
    pub term: Term,
    /// The node that each binding's closure stands for.
    pub nodes: FxHashMap<Var, NodeId>,
    /// The variable for each binder.
    pub vars: Vec<Var>,
}

/// A program whose `main`, applied to the term's free variables in order, is the term.
pub fn lower(term: &Term, strategy: Strategy) -> Program {
    lower_into(Program::default(), None, term, strategy, false).0
}

/// Like [`lower`], but each closure is one node of the term and captures all its free variables.
pub fn lower_weak(term: &Term, strategy: Strategy) -> (Program, Origins) {
    lower_into(Program::default(), None, term, strategy, true)
}

/// A program that applies a closed term to its input, and writes the list that results. It gets
/// stuck only if that is not a list of the right kind.
pub fn lower_filter(term: &Term, strategy: Strategy, io: Io) -> Program {
    let mut program = lamella_stg::parse(include_str!("filter.stg")).expect("the driver is valid");
    program.forget_spans();
    let mut take = |name| {
        let mut globals = program.globals.iter();
        let index = globals.position(|global| program.var_name(global.var) == name);
        (program.globals).remove(index.expect("the driver defines it"))
    };
    let (hole, var) = (take("term").var, take("main").var);
    let driver = take(match io {
        Io::Bits => "bits",
        Io::Bytes => "bytes",
    });
    program.globals.push(Binding { var, ..driver });
    lower_into(program, Some(hole), term, strategy, false).0
}

fn lower_into(
    program: Program,
    var: Option<Var>,
    term: &Term,
    strategy: Strategy,
    exact: bool,
) -> (Program, Origins) {
    let mut term = term.clone();
    if exact || strategy == Strategy::Value {
        term.expand_fixpoints(strategy);
    }
    let var = var.unwrap_or(program.main);
    let mut lowering = Lowering {
        origins: Origins {
            vars: vec![var; term.binder_count()],
            nodes: FxHashMap::default(),
            term,
        },
        program,
        strategy,
        exact,
    };
    let free = lowering.origins.term.free.clone();
    let binding = Binding {
        var,
        updatable: free.is_empty(),
        parameters: free.iter().map(|&it| lowering.declare(it)).collect(),
        body: lowering.expr(lowering.origins.term.root()),
    };
    lowering.program.globals.push(binding);
    (lowering.program, lowering.origins)
}

struct Lowering {
    program: Program,
    origins: Origins,
    strategy: Strategy,
    /// Whether to keep every lambda as a function of one parameter.
    exact: bool,
}

/// Something to do before the rest of an expression.
enum Step {
    Allocate { recursive: bool, binding: Binding },
    Evaluate(ExprId, Var),
}

impl Lowering {
    fn declare(&mut self, binder: Binder) -> Var {
        let term = &self.origins.term;
        let var = (self.program).word(term.name(binder), term.binder_span(binder));
        self.origins.vars[binder.index()] = var;
        var
    }

    fn closure(&mut self, var: Var, mut node: NodeId) -> Binding {
        if self.exact {
            self.origins.nodes.insert(var, node);
        }
        let mut parameters = Vec::new();
        while let Node::Lambda(binder, body) = self.origins.term[node]
            && (parameters.is_empty() || !self.exact)
        {
            parameters.push(self.declare(binder));
            node = body;
        }
        Binding {
            var,
            updatable: parameters.is_empty() && self.strategy == Strategy::Need,
            parameters: parameters.into(),
            body: self.expr(node),
        }
    }

    /// Gives a variable that stands for `node`. A new one is named after `binder`.
    fn name(&mut self, node: NodeId, binder: Option<Binder>, steps: &mut Vec<Step>) -> Var {
        let span = self.origins.term.span(node);
        let (var, body, recursive) = match (self.origins.term[node], binder) {
            (Node::Var(known), _) => return self.origins.vars[known.index()],
            (Node::Fix(itself, body), _) => (self.declare(itself), body, true),
            (_, Some(binder)) => (self.declare(binder), node, false),
            (Node::Lambda(..), None) => (self.program.word("f", span), node, false),
            (Node::Apply(..), None) => (self.program.word("t", span), node, false),
        };
        if self.strategy == Strategy::Value && matches!(self.origins.term[body], Node::Apply(..)) {
            steps.push(Step::Evaluate(self.expr(body), var));
        } else {
            let binding = self.closure(var, body);
            steps.push(Step::Allocate { recursive, binding });
        }
        var
    }

    fn expr(&mut self, node: NodeId) -> ExprId {
        deeper(|| self.spine(node, self.origins.term.span(node)))
    }

    /// Follows the function side of applications. A lambda that meets an argument binds it in
    /// place, so a chain of definitions becomes a chain of `let`s and not of nested closures.
    fn spine(&mut self, mut node: NodeId, span: Span) -> ExprId {
        let (mut steps, mut pending) = (Vec::new(), Vec::new());
        loop {
            match self.origins.term[node] {
                Node::Apply(function, argument) => {
                    pending.push(argument);
                    node = function;
                }
                Node::Lambda(binder, body) if !self.exact => {
                    let Some(argument) = pending.pop() else { break };
                    let var = self.name(argument, Some(binder), &mut steps);
                    self.origins.vars[binder.index()] = var;
                    // Two copies of a lambda, as in most fixed-point combinators, are one function
                    // applied to itself.
                    if self.origins.term.alpha_equal(node, argument) {
                        let arguments = std::iter::once(var).chain(self.names(pending, &mut steps));
                        return self.call(steps, var, arguments.collect(), span);
                    }
                    node = body;
                }
                _ => break,
            }
        }
        let function = self.name(node, None, &mut steps);
        let arguments = self.names(pending, &mut steps);
        self.call(steps, function, arguments, span)
    }

    /// Names a stack of arguments, from the top.
    fn names(&mut self, pending: Vec<NodeId>, steps: &mut Vec<Step>) -> Vec<Var> {
        let nodes = pending.into_iter().rev();
        nodes.map(|node| self.name(node, None, steps)).collect()
    }

    fn call(&mut self, steps: Vec<Step>, function: Var, arguments: Vec<Var>, span: Span) -> ExprId {
        let arguments: Box<[Atom]> = arguments.into_iter().map(Atom::Var).collect();
        let call = self.program.add(Expr::apply(function, arguments), span);
        (steps.into_iter()).rfold(call, |body, step| match step {
            Step::Allocate { recursive, binding } => self.program.add_let(recursive, binding, body),
            Step::Evaluate(value, var) => self.program.add(Expr::sequence(value, var, body), span),
        })
    }
}
