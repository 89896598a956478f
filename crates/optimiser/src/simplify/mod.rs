//! The simplifier: beta reduction, inlining, and the removal of aliases and dead code.
//!
//! A `let`'s body is simplified before its bindings, which wait. A binding is then inlined at its
//! only use, copied to a call if it is a small function, simplified where it stands if something
//! still mentions it, or dropped. Each expression is simplified once, and a copy is made only of
//! code that still waits, so a round is linear in the program plus its growth.

mod facts;
mod inline;

use lamella_source::{Span, deeper};
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Var};

use self::facts::{Facts, Place};
use crate::usage::Census;

/// One round. `growth` is how many nodes copies may still add.
pub fn run(program: &mut Program, root: ExprId, growth: &mut usize) -> bool {
    let census = Census::new(program, root);
    let mut bindings = census.exprs.iter().flat_map(|&id| program[id].bindings());
    let passes_by_name =
        bindings.any(|it| program.form(it) == Form::ByName && census.of(it.var).escapes);
    let mut simplifier = Simplifier {
        facts: Facts::new(program, &census),
        program,
        passes_by_name,
        growth,
        spare: Vec::new(),
        changed: false,
    };
    let body = simplifier.block(root, Place::default());
    simplifier.program.globals[0].body = body;
    simplifier.changed
}

struct Simplifier<'p> {
    program: &'p mut Program,
    facts: Facts,
    /// Whether a variable of unknown origin may be a by-name thunk.
    passes_by_name: bool,
    growth: &'p mut usize,
    /// Places in the arena whose expressions have been taken.
    spare: Vec<ExprId>,
    changed: bool,
}

/// Straight-line code under construction: some `let`s and what ends them.
struct Block {
    /// The `let`s so far, the outermost first.
    lets: Vec<Group>,
    /// What the value is applied to, the first argument last. Each holds one of its variable's uses.
    arguments: Vec<Atom>,
    /// The application that the arguments come from.
    span: Span,
    place: Place,
}

enum Group {
    Single(Var),
    Recursive(Vec<Var>),
}

/// How a block goes on.
enum Step {
    Enter(ExprId),
    End(Expr),
}

fn is_call(expr: &Expr) -> bool {
    matches!(expr, Expr::Apply { arguments, .. } if !arguments.is_empty())
}

impl Simplifier<'_> {
    fn take(&mut self, id: ExprId) -> Expr {
        self.spare.push(id);
        self.program.take(id)
    }

    fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        match self.spare.pop() {
            Some(id) => {
                self.program.replace(id, expr, span);
                id
            }
            None => self.program.add(expr, span),
        }
    }

    fn block(&mut self, id: ExprId, place: Place) -> ExprId {
        self.applied(id, Vec::new(), Span::NONE, place)
    }

    fn applied(&mut self, id: ExprId, arguments: Vec<Atom>, span: Span, place: Place) -> ExprId {
        let block = Block {
            lets: Vec::new(),
            arguments,
            span,
            place,
        };
        deeper(|| self.fill(id, block))
    }

    fn fill(&mut self, mut id: ExprId, mut block: Block) -> ExprId {
        let (end, span) = loop {
            let span = self.program.span(id);
            let expr = self.take(id);
            if is_call(&expr) {
                block.span = span;
            }
            match self.step(expr, span, &mut block) {
                Step::Enter(next) => id = next,
                Step::End(end) if is_call(&end) => break (end, block.span),
                Step::End(end) => break (end, span),
            }
        };
        let mut body = self.add(end, span);
        if !block.arguments.is_empty() {
            let value = self.program.word("f", block.span);
            let arguments = self.emit_arguments(block.arguments.len(), &mut block);
            let call = self.add(Expr::apply(value, arguments), block.span);
            body = self.add(Expr::sequence(body, value, call), span);
        }
        (block.lets.into_iter()).rfold(body, |body, group| self.close(group, body))
    }

    fn step(&mut self, mut expr: Expr, span: Span, block: &mut Block) -> Step {
        match &mut expr {
            Expr::Apply {
                function,
                arguments,
            } => {
                let arguments = arguments.iter().rev();
                (block.arguments).extend(arguments.map(|&atom| self.facts.resolve(atom)));
                return self.call(self.facts.resolve(*function), block);
            }
            Expr::Let {
                recursive,
                bindings,
                body,
            } => {
                self.open(*recursive, std::mem::take(bindings), block);
                return Step::Enter(*body);
            }
            Expr::Construct { fields: atoms, .. }
            | Expr::Primitive {
                operands: atoms, ..
            }
            | Expr::Jump {
                arguments: atoms, ..
            } => (atoms.iter_mut()).for_each(|atom| *atom = self.emit(*atom, block)),
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                // What a scrutinee allocates first may as well be allocated before it.
                if let Expr::Let { body, .. } = &mut self.program[*scrutinee] {
                    let (outer, inner) = (*scrutinee, *body);
                    *scrutinee = inner;
                    let case = self.add(expr, span);
                    if let Expr::Let { body, .. } = &mut self.program[outer] {
                        *body = case;
                    }
                    return Step::Enter(outer);
                }
                if let ([], Some(body)) = (&**alternatives, *default)
                    && let Some(atom) = self.program[*scrutinee].as_atom()
                    && self.facts.is_value(self.facts.resolve(atom))
                {
                    self.facts.alias(*binder, self.facts.resolve(atom));
                    self.changed = true;
                    return Step::Enter(body);
                }
                *scrutinee = self.block(*scrutinee, block.place);
                self.facts.note_evaluated(*binder);
                if let ([], Some(body)) = (&**alternatives, &mut *default) {
                    let arguments = std::mem::take(&mut block.arguments);
                    *body = self.applied(*body, arguments, block.span, block.place);
                    return Step::End(expr);
                }
                let branches = alternatives
                    .iter_mut()
                    .map(|it| &mut it.body)
                    .chain(default);
                branches.for_each(|body| *body = self.block(*body, block.place));
            }
            Expr::Join { target, body, .. } => {
                *body = self.block(*body, block.place);
                *target = self.block(*target, block.place);
            }
        }
        Step::End(expr)
    }

    /// Uses an atom in the output. A binding that nothing else uses is allocated here instead, which
    /// may be never.
    fn emit(&mut self, atom: Atom, block: &mut Block) -> Atom {
        let atom = self.facts.resolve(atom);
        if let Atom::Var(var) = atom {
            if self.facts.may_move(var, block.place) {
                block.lets.push(Group::Single(var));
            }
            self.facts.emit(var);
        }
        atom
    }

    fn emit_arguments(&mut self, count: usize, block: &mut Block) -> Box<[Atom]> {
        let arguments = block.arguments.split_off(block.arguments.len() - count);
        arguments
            .into_iter()
            .rev()
            .map(|atom| self.emit(atom, block))
            .collect()
    }

    /// Makes the bindings of a `let` wait, except those that only rename.
    fn open(&mut self, recursive: bool, bindings: Box<[Binding]>, block: &mut Block) {
        let vars: Vec<_> = bindings.iter().map(|binding| binding.var).collect();
        for binding in bindings {
            let form = self.program.form(&binding);
            self.facts.wait(binding, form, recursive, block.place);
        }
        for &var in &vars {
            if let Some(other) = self.renamed(var) {
                self.facts.alias(var, other.into());
                self.changed = true;
            }
        }
        match recursive {
            true => block.lets.push(Group::Recursive(vars)),
            false => block.lets.extend(vars.into_iter().map(Group::Single)),
        }
    }

    /// The variable that a thunk only evaluates, if it can stand for the thunk.
    fn renamed(&self, var: Var) -> Option<Var> {
        let waiting = self.facts.waiting(var)?;
        let atom = self.program[waiting.binding.body].as_atom()?;
        let other = self
            .facts
            .resolve(atom)
            .var()
            .filter(|&other| other != var)?;
        // An updatable thunk is what makes a by-name one be evaluated only once.
        let may_repeat = match self.facts.form(other) {
            Some(form) => form == Form::ByName,
            None => self.passes_by_name && !self.facts.is_value(other.into()),
        };
        (waiting.form == Form::ByName || (waiting.form == Form::Thunk && !may_repeat))
            .then_some(other)
    }

    /// Puts those bindings of a `let` that the output needs around `body`.
    fn close(&mut self, group: Group, body: ExprId) -> ExprId {
        let (recursive, bindings): (_, Box<[_]>) = match group {
            Group::Single(var) => (false, self.closure(var).into_iter().collect()),
            Group::Recursive(vars) => {
                // The group is strongly connected, so one member needs the others.
                if !vars.iter().any(|&var| self.facts.is_emitted(var)) {
                    return body;
                }
                vars.iter().for_each(|&var| self.facts.demand(var));
                (
                    true,
                    vars.into_iter().filter_map(|it| self.closure(it)).collect(),
                )
            }
        };
        if bindings.is_empty() {
            return body;
        }
        let expr = Expr::Let {
            recursive,
            bindings,
            body,
        };
        self.add(expr, self.program.span(body))
    }

    fn closure(&mut self, var: Var) -> Option<Binding> {
        if !self.facts.is_emitted(var) {
            return None;
        }
        let waiting = self.facts.claim(var)?;
        // No `let` may sink into a constructor, which would turn it into a thunk.
        let place = match waiting.form {
            Form::Thunk => waiting.place,
            Form::Function | Form::ByName | Form::Constructor => waiting.place.under_lambda(),
        };
        let body = self.block(waiting.binding.body, place);
        Some(Binding {
            body,
            ..waiting.binding
        })
    }
}
