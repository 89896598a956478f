//! Moves closed bindings to the top level, where they cost no allocation and no capture.
//!
//! A thunk moves only from code that runs at most once, so nothing becomes shared that was not.

use lamella_source::deeper;
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Var};

use crate::edit::collapse;

/// How many `let`s have their closures around a binder. The top level is outside them all, and
/// never makes a closure open.
type Level = u32;
const TOP: Level = Level::MAX;

pub fn closed_bindings(program: &mut Program, root: ExprId) -> bool {
    let (mut globals, main) = crate::take_root(program, root);
    let mut hoister = Hoister {
        levels: vec![TOP; program.var_count()],
        program,
        hoisted: Vec::new(),
    };
    globals
        .iter()
        .for_each(|global| _ = hoister.closure(global, 0, true));
    hoister.expr(main, 0, true);
    let changed = !hoister.hoisted.is_empty();
    globals.append(&mut hoister.hoisted);
    crate::put_root(program, root, globals, main);
    changed
}

struct Hoister<'p> {
    program: &'p mut Program,
    levels: Vec<Level>,
    hoisted: Vec<Binding>,
}

impl Hoister<'_> {
    fn bind(&mut self, vars: impl IntoIterator<Item = Var>, level: Level) {
        (vars.into_iter()).for_each(|var| self.levels[var.index()] = level);
    }

    fn closure(&mut self, binding: &Binding, level: Level, runs_once: bool) -> Level {
        self.bind(binding.parameters.iter().copied(), level);
        let runs_once = runs_once && self.program.form(binding) == Form::Thunk;
        self.expr(binding.body, level, runs_once)
    }

    /// Hoists what it can, and gives the lowest level of a variable that the rest mentions.
    fn expr(&mut self, id: ExprId, level: Level, runs_once: bool) -> Level {
        let expr = self.program.take(id);
        let (expr, lowest) = deeper(|| self.node(expr, level, runs_once));
        match expr {
            Ok(expr) => self.program[id] = expr,
            Err(body) => collapse(self.program, id, body),
        }
        lowest
    }

    /// Gives the node back, or the body of a `let` whose bindings have moved.
    fn node(&mut self, expr: Expr, level: Level, runs_once: bool) -> (Result<Expr, ExprId>, Level) {
        match &expr {
            Expr::Let { bindings, body, .. } => {
                let vars = || bindings.iter().map(|binding| binding.var);
                self.bind(vars(), level + 1);
                let inside = bindings
                    .iter()
                    .map(|it| self.closure(it, level + 1, runs_once));
                let inside = inside.min().unwrap_or(TOP);
                let may_move = |it: &Binding| runs_once || self.program.form(it) != Form::Thunk;
                if inside > level && bindings.iter().all(may_move) {
                    self.bind(vars(), TOP);
                    self.hoisted.extend_from_slice(bindings);
                    return (Err(*body), self.expr(*body, level, runs_once));
                }
                self.bind(vars(), level);
                let lowest = inside.min(self.expr(*body, level, runs_once));
                return (Ok(expr), lowest);
            }
            _ => self.bind(expr.binders(), level),
        }
        let vars = expr.atoms().filter_map(Atom::var);
        let own = vars
            .map(|var| self.levels[var.index()])
            .fold(TOP, Level::min);
        let children = expr.children().map(|it| self.expr(it, level, runs_once));
        let lowest = children.fold(own, Level::min);
        (Ok(expr), lowest)
    }
}
