//! Fuses a function that takes a list apart with the code that makes the list, so that none is made.
//!
//! ```text
//! let xs = \ => from 1 in sum 0 xs   ⇒   letrec h = \total n -> … h (total + n) (n + 1) in h 0 1
//! ```
//!
//! The consumer evaluates its list first, so it can move to the producer's results. At a cell it
//! takes its own branch, and where that would pass on the tail, the tail's code runs instead. A
//! call of a producer becomes a call of a fused copy. This is the fixed point promotion of Ohori and
//! Sasano, *Lightweight Fusion by Fixed Point Promotion*, with a test that no tail is used twice.
//! It needs no rules in the libraries, and works on a program's own functions and types too.

mod consumer;
mod producer;

use lamella_source::deeper;
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Var};
use rustc_hash::FxHashMap;

use self::consumer::Consumer;
use self::producer::Fusion;

/// The functions of the program, and a bound on the uses of each variable.
#[derive(Default)]
struct Index {
    functions: FxHashMap<Var, Binding>,
    uses: Vec<u32>,
}

impl Index {
    fn add(&mut self, program: &Program, code: ExprId) {
        for expr in program.walk(code).map(|id| &program[id]) {
            expr.atoms().for_each(|atom| self.mention(atom));
            let functions = expr
                .bindings()
                .iter()
                .filter(|it| !it.parameters.is_empty());
            (self.functions).extend(functions.map(|it| (it.var, it.clone())));
        }
    }

    fn mention(&mut self, atom: Atom) {
        if let Atom::Var(var) = atom {
            self.uses.resize(self.uses.len().max(var.index() + 1), 0);
            self.uses[var.index()] += 1;
        }
    }

    fn uses(&self, var: Var) -> u32 {
        self.uses.get(var.index()).copied().unwrap_or(0)
    }
}

/// Where the walk is: inside which function, and after which `case` that may have had an effect.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    function: ExprId,
    stretch: ExprId,
}

struct Walk<'p> {
    program: &'p mut Program,
    index: Index,
    growth: &'p mut usize,
    /// For a variable with one use: its code, its place, and whether the code is run there.
    sources: FxHashMap<Var, (ExprId, Place, bool)>,
    enclosing: Vec<Var>,
    /// The functions that were around a call when it was fused, so that counts in them are stale.
    changed: Vec<Var>,
    has_fused: bool,
}

/// Fuses each consumer with its producer. A longer pipeline takes a run for each stage.
pub fn fuse(program: &mut Program, root: ExprId, growth: &mut usize) -> bool {
    let mut index = Index::default();
    index.add(program, root);
    let mut walk = Walk {
        program,
        index,
        growth,
        sources: FxHashMap::default(),
        enclosing: Vec::new(),
        changed: Vec::new(),
        has_fused: false,
    };
    let (function, stretch) = (root, root);
    walk.expr(root, Place { function, stretch });
    walk.has_fused
}

impl Walk<'_> {
    fn expr(&mut self, id: ExprId, place: Place) {
        deeper(|| self.node(id, place));
    }

    fn note(&mut self, var: Var, code: ExprId, place: Place, is_run: bool) {
        if self.index.uses(var) == 1 {
            self.sources.insert(var, (code, place, is_run));
        }
    }

    fn node(&mut self, id: ExprId, place: Place) {
        match self.program[id].clone() {
            Expr::Apply {
                function: Atom::Var(function),
                arguments,
            } => _ = self.call(id, function, &arguments, place),
            Expr::Let {
                recursive,
                bindings,
                body,
            } => {
                for binding in &bindings {
                    let (stretch, form) = (binding.body, self.program.form(binding));
                    let is_once = matches!(form, Form::Thunk | Form::Constructor);
                    let function = if is_once { place.function } else { stretch };
                    self.enclosing.push(binding.var);
                    self.expr(binding.body, Place { function, stretch });
                    self.enclosing.pop();
                    if is_once && !recursive {
                        self.note(binding.var, binding.body, place, false);
                    }
                }
                self.expr(body, place);
            }
            ref case @ Expr::Case {
                scrutinee,
                binder,
                ref alternatives,
                ..
            } => {
                let is_plain = match &self.program[scrutinee] {
                    Expr::Primitive { primitive, .. } => primitive.is_pure(),
                    other => other.as_atom().is_some(),
                };
                self.expr(scrutinee, place);
                for branch in case.branches() {
                    let stretch = match is_plain && alternatives.is_empty() {
                        true => place.stretch,
                        false => branch,
                    };
                    if alternatives.is_empty() {
                        self.note(binder, scrutinee, Place { stretch, ..place }, true);
                    }
                    self.expr(branch, Place { stretch, ..place });
                }
            }
            Expr::Join { target, body, .. } => {
                let stretch = target;
                self.expr(target, Place { stretch, ..place });
                self.expr(body, place);
            }
            _ => {}
        }
    }

    fn call(
        &mut self,
        site: ExprId,
        function: Var,
        arguments: &[Atom],
        place: Place,
    ) -> Option<()> {
        let source = |atom: &Atom| {
            let var = atom.var().filter(|&it| self.index.uses(it) == 1)?;
            let &(code, bound, is_run) = self.sources.get(&var)?;
            (bound == place || (!is_run && bound.function == place.function)).then_some(code)
        };
        arguments.iter().find_map(source)?;
        let binding = self.index.functions.get(&function)?;
        if binding.parameters.len() != arguments.len()
            || self.enclosing.contains(&function)
            || self.changed.contains(&function)
        {
            return None;
        }
        let consumer = Consumer::new(self.program, &self.index, binding)?;
        let source = source(&arguments[consumer.position])?;
        let mut fusion = Fusion {
            program: self.program,
            index: &mut self.index,
            consumer: &consumer,
            enclosing: &self.enclosing,
            fused: FxHashMap::default(),
            homes: FxHashMap::default(),
        };
        *self.growth = self.growth.checked_sub(fusion.cost(source)?)?;
        fusion.replace(site, source);
        self.changed.extend(&self.enclosing);
        self.has_fused = true;
        Some(())
    }
}
