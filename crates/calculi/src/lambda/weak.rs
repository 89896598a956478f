//! Reads the closures of a [`lower_weak`](super::lower_weak) program back as a term, evaluating
//! nothing. It serves any machine that can say what a closure holds.

use std::io::Write;

use lamella_stg::Var;
use rustc_hash::FxHashMap;

use super::{Binder, Node, NodeId, Origins, PrintError, Printer};

/// What a machine's handle `H` stands for. An updated thunk stands for its value.
pub enum Shape<H> {
    /// A closure of the binding of this variable, with what it has captured.
    Closure(Var, Vec<(Var, H)>),
    /// A free variable of the term, applied to arguments.
    Free(Binder, Vec<H>),
}

enum Task<H> {
    Handle(H),
    /// A node of the innermost open closure.
    Node(NodeId),
    Close,
}

/// A closure that is being printed.
struct Open<H> {
    captured: FxHashMap<Var, H>,
    /// The printer's level for each of the closure's own lambdas.
    levels: FxHashMap<Binder, usize>,
}

/// Prints the term that `root` stands for, as `inspect` describes it and the handles inside it.
pub fn read_back<H: Clone>(
    origins: &Origins,
    root: H,
    mut inspect: impl FnMut(H) -> Shape<H>,
    printer: &mut Printer<impl Write>,
) -> Result<(), PrintError> {
    let term = &origins.term;
    let mut tasks = vec![Task::Handle(root)];
    let mut open: Vec<Open<H>> = Vec::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Handle(handle) => match inspect(handle) {
                Shape::Closure(var, captured) => {
                    open.push(Open {
                        captured: captured.into_iter().collect(),
                        levels: FxHashMap::default(),
                    });
                    tasks.extend([Task::Close, Task::Node(origins.nodes[&var])]);
                }
                Shape::Free(binder, arguments) => {
                    arguments.iter().try_for_each(|_| printer.apply())?;
                    printer.free(term.name(binder))?;
                    tasks.extend(arguments.into_iter().rev().map(Task::Handle));
                }
            },
            Task::Node(node) => {
                let closure = open.last_mut().expect("a node belongs to a closure");
                match term[node] {
                    Node::Var(binder) => match closure.levels.get(&binder) {
                        Some(&level) => printer.bound(level)?,
                        None => {
                            let handle = &closure.captured[&origins.vars[binder.index()]];
                            tasks.push(Task::Handle(handle.clone()));
                        }
                    },
                    Node::Lambda(binder, body) => {
                        closure.levels.insert(binder, printer.depth());
                        printer.lambda(term.name(binder))?;
                        tasks.push(Task::Node(body));
                    }
                    Node::Apply(function, argument) => {
                        printer.apply()?;
                        tasks.extend([Task::Node(argument), Task::Node(function)]);
                    }
                    Node::Fix(..) => unreachable!("the lowering expands fixed points"),
                }
            }
            Task::Close => drop(open.pop()),
        }
    }
    Ok(())
}
