//! Shares constant expressions between the calls of a function, by moving them to the top level.
//!
//! Sharing can turn a stream into a leak, so these thunks are *caches*: the engine forgets their
//! values at each major collection. That is sound only for code without effects. A thunk may also
//! use arrays, since one that is not an action can only fill an array of its own.

use lamella_source::{Span, deeper};
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Rep};

use crate::edit::{collapse, displace};
use crate::powers::{Power, own_power, powers};
use crate::usage::Census;

/// How deep in the tree a variable is bound. One that is or will be at the top level has none.
type Depth = u32;
const TOP: Depth = Depth::MAX;

struct Sharer<'p> {
    program: &'p mut Program,
    depths: Vec<Depth>,
    /// By variable.
    powers: Vec<Power>,
    /// By expression: its power, if it is closed.
    closed: Vec<Option<Power>>,
    moved: Vec<Binding>,
}

pub fn share_constants(program: &mut Program, root: ExprId) -> bool {
    crate::choices::distribute(program, root);
    let census = Census::new(program, root);
    let (mut globals, main) = crate::take_root(program, root);
    let mut it = Sharer {
        depths: vec![TOP; program.var_count()],
        powers: powers(program, &globals, &census),
        closed: vec![None; program.expr_count()],
        moved: Vec::new(),
        program,
    };
    for global in &globals {
        it.closure(global, 0);
        it.share_inside(global, false);
    }
    it.measure(main, 0);
    it.share(main, false, Rep::Word);
    let changed = !it.moved.is_empty();
    globals.append(&mut it.moved);
    crate::put_root(program, root, globals, main);
    changed
}

impl Sharer<'_> {
    fn closure(&mut self, binding: &Binding, depth: Depth) -> (Depth, Power) {
        (binding.parameters.iter()).for_each(|it| self.depths[it.index()] = depth);
        self.measure(binding.body, depth + 1)
    }

    /// Gives the least depth of a variable that an expression mentions, and its power.
    fn measure(&mut self, id: ExprId, depth: Depth) -> (Depth, Power) {
        let expr = self.program[id].clone();
        let both = |a: (Depth, Power), b: (Depth, Power)| (a.0.min(b.0), a.1.max(b.1));
        expr.binders()
            .for_each(|it| self.depths[it.index()] = depth);
        let mut found = (TOP, own_power(&expr));
        for binding in expr.bindings() {
            found = both(found, deeper(|| self.closure(binding, depth)));
            found.1 = found.1.max(self.powers[binding.var.index()]);
        }
        if found.0 >= depth && found.1 < Power::Acts {
            for binding in expr.bindings() {
                self.depths[binding.var.index()] = TOP;
                // Mentioning a closure is no call.
                self.powers[binding.var.index()] = Some(found.1)
                    .filter(|&it| it > Power::Calls)
                    .unwrap_or_default();
            }
        }
        let label = match expr {
            Expr::Jump { label, .. } => Some(label),
            _ => None,
        };
        for var in expr.atoms().filter_map(Atom::var).chain(label) {
            found = both(found, (self.depths[var.index()], self.powers[var.index()]));
        }
        for child in expr.children().skip(expr.bindings().len()) {
            found = both(found, deeper(|| self.measure(child, depth + 1)));
        }
        self.closed[id.index()] = (found.0 >= depth).then_some(found.1);
        found
    }

    fn share_inside(&mut self, binding: &Binding, repeats: bool) {
        match self.program.form(binding) {
            Form::Constructor => {}
            form => self.share(binding.body, repeats || form != Form::Thunk, Rep::Word),
        }
    }

    /// Moves out what is constant in code whose value has this representation.
    fn share(&mut self, id: ExprId, repeats: bool, rep: Rep) {
        let expr = self.program[id].clone();
        let is_data = matches!(&expr, Expr::Construct { fields, .. } if !fields.is_empty());
        let is_constant = match self.closed[id.index()] {
            Some(power) => is_data || power == Power::Calls,
            None => false,
        };
        if is_constant && repeats && rep == Rep::Word {
            let var = self.program.word("constant", Span::NONE);
            let binding = Binding {
                var,
                parameters: Box::default(),
                updatable: !is_data,
                body: displace(self.program, id),
            };
            self.program[id] = Expr::atom(var);
            return self.lift(binding);
        }
        deeper(|| match &expr {
            Expr::Let { bindings, body, .. } => {
                let is_closed = bindings.iter().all(|it| self.depths[it.var.index()] == TOP);
                for binding in bindings {
                    if !is_closed || !binding.parameters.is_empty() {
                        self.share_inside(binding, repeats);
                    }
                }
                self.share(*body, repeats, rep);
                if is_closed {
                    bindings.iter().for_each(|it| self.lift(it.clone()));
                    collapse(self.program, id, *body);
                }
            }
            Expr::Case {
                scrutinee, binder, ..
            } => {
                self.share(*scrutinee, repeats, self.program[*binder].rep);
                expr.branches().for_each(|it| self.share(it, repeats, rep));
            }
            _ => expr.children().for_each(|it| self.share(it, repeats, rep)),
        });
    }

    fn lift(&mut self, mut binding: Binding) {
        if self.program.form(&binding) == Form::Thunk {
            // A thunk that a cache evaluated last would become an indirection to the cache, which
            // once forgotten would need its own value. So a cache evaluates nothing last.
            let value = self.program.word("value", Span::NONE);
            let result = self.program.add(Expr::atom(value), Span::NONE);
            let body = Expr::sequence(binding.body, value, result);
            binding.body = self.program.add(body, self.program.span(binding.body));
            self.program.caches.push(binding.var);
        }
        self.moved.push(binding);
    }
}
