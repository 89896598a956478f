//! Lowers `let`, top-level bindings, and lazy patterns, which bind in the same way.

use lamella_source::Span;
use lamella_stg::{self as stg, Atom, Expr, Var};
use rustc_hash::FxHashMap;

use super::expression::{Block, Lowering, Step};
use crate::core::{Binding, ExpressionId, Group, Module, Pattern, PatternId};
use crate::name::{Global, Name};

/// A value, a pattern that it is matched with on demand, and the code for a failure.
pub(super) type Delayed = (Atom, PatternId, ExpressionId);

/// The parts of a pattern from left to right, without the insides of the lazy ones unless `is_deep`.
fn parts(module: &Module, pattern: PatternId, is_deep: bool) -> Vec<PatternId> {
    let (mut parts, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(id) = pending.pop() {
        parts.push(id);
        match &module[id] {
            Pattern::Wildcard
            | Pattern::Variable(_)
            | Pattern::Literal(_)
            | Pattern::Equals { .. } => {}
            Pattern::Constructor(_, inner) | Pattern::List(inner) => {
                pending.extend(inner.iter().rev())
            }
            Pattern::Lazy { pattern, .. } => pending.extend(is_deep.then_some(pattern)),
            Pattern::As(_, inner) | Pattern::Bang(inner) | Pattern::View(_, inner) => {
                pending.push(*inner)
            }
        }
    }
    parts
}

fn variable(module: &Module, pattern: PatternId) -> Option<Name> {
    match module[pattern] {
        Pattern::Variable(name) | Pattern::As(name, _) => Some(name),
        _ => None,
    }
}

/// The variables that a pattern binds, from left to right.
pub(super) fn pattern_names(module: &Module, pattern: PatternId) -> Vec<Name> {
    let parts = parts(module, pattern, true).into_iter();
    parts.filter_map(|it| variable(module, it)).collect()
}

/// The parts of a lazy pattern that its match gives a value: its variables, and the lazy patterns
/// in it, which are then matched from outside, so that nesting costs nothing. But a view may use
/// the variables of those.
fn slots(module: &Module, pattern: PatternId) -> Vec<PatternId> {
    let mut slots = parts(module, pattern, false);
    let has_view = slots
        .iter()
        .any(|&it| matches!(module[it], Pattern::View(..)));
    if has_view {
        slots = parts(module, pattern, true);
    }
    let is_postponed = |it| !has_view && matches!(module[it], Pattern::Lazy { .. });
    slots.retain(|&it| variable(module, it).is_some() || is_postponed(it));
    slots
}

pub(super) fn names(module: &Module, binding: &Binding) -> Vec<Name> {
    match *binding {
        Binding::Variable { name, .. } => vec![name],
        Binding::Pattern { pattern, .. } => pattern_names(module, pattern),
    }
}

pub(super) fn span(module: &Module, binding: &Binding) -> Span {
    match *binding {
        Binding::Variable { span, .. } => span,
        Binding::Pattern { pattern, .. } => module.pattern_span(pattern),
    }
}

/// The bindings of a block that only allocates.
fn flatten(block: Block) -> Vec<stg::Binding> {
    let bindings = |step| match step {
        Step::Allocate(binding) => vec![binding],
        Step::AllocateGroup(bindings) => bindings,
        Step::Evaluate(..) => unreachable!("defining a variable evaluates nothing"),
    };
    block.into_iter().flat_map(bindings).collect()
}

impl Lowering<'_, '_> {
    pub(super) fn top_level(mut self, binding: &Binding) -> Vec<stg::Binding> {
        let vars = self.declare(&names(self.module, binding), Span::NONE);
        let mut block = Block::new();
        self.define(binding, &vars, &mut block);
        flatten(block)
    }

    /// Gives each name a variable. A global has one already.
    fn declare(&mut self, names: &[Name], span: Span) -> Vec<Var> {
        let mut declare = |&name: &Name| {
            let var = match name {
                Name::Global(global) if !self.names.contains_key(&name) => self.global(global),
                _ => self.var(&name.symbol().as_str(), span),
            };
            self.names.insert(name, var.into());
            var
        };
        names.iter().map(&mut declare).collect()
    }

    pub(super) fn groups(&mut self, groups: &[Group], block: &mut Block) {
        let module = self.module;
        for group in groups {
            if let (false, [Binding::Variable { name, value, .. }]) =
                (group.is_recursive, &group.bindings[..])
                && let Some(atom) = self.as_atom(*value)
            {
                self.names.insert(*name, atom);
                continue;
            }
            let declare = |it| self.declare(&names(module, it), span(module, it));
            let vars: Vec<_> = group.bindings.iter().map(declare).collect();
            let (mut own, mut forced) = (Block::new(), Vec::new());
            for (binding, vars) in group.bindings.iter().zip(&vars) {
                forced.extend(self.define(binding, vars, &mut own));
            }
            match group.is_recursive {
                true => block.push(Step::AllocateGroup(flatten(own))),
                false => block.append(&mut own),
            }
            forced
                .into_iter()
                .for_each(|it| _ = self.evaluate(it, Span::NONE, block));
        }
    }

    /// Allocates the variables of a binding. Gives what to force, if the binding is strict.
    fn define(&mut self, binding: &Binding, vars: &[Var], block: &mut Block) -> Option<Atom> {
        match *binding {
            Binding::Variable { value, .. } => self.bind(vars[0], value, block),
            Binding::Pattern {
                pattern,
                is_strict,
                value,
                otherwise,
            } => {
                let mut bare = pattern;
                while let Pattern::Bang(inner) = self.module[bare] {
                    bare = inner;
                }
                let forced = if let Pattern::Variable(_) = self.module[bare] {
                    self.bind(vars[0], value, block);
                    vars[0].into()
                } else {
                    let value = self.atom(value, block);
                    self.select(value, pattern, otherwise, vars, block)
                };
                return is_strict.then_some(forced);
            }
        }
        None
    }

    /// Binds the variables of `~pattern`.
    pub(super) fn lazy(
        &mut self,
        value: Atom,
        pattern: PatternId,
        otherwise: ExpressionId,
        block: &mut Block,
    ) {
        let (names, span) = (
            pattern_names(self.module, pattern),
            self.module.pattern_span(pattern),
        );
        let declare = |name: &Name| self.var(&name.symbol().as_str(), span);
        let vars: Vec<_> = names.iter().map(declare).collect();
        self.select(value, pattern, otherwise, &vars, block);
    }

    /// Makes each of `vars`, the variables of a pattern, a selector thunk, which the collector can
    /// resolve. Gives the record that they select from: forcing that makes the match.
    fn select(
        &mut self,
        value: Atom,
        pattern: PatternId,
        otherwise: ExpressionId,
        vars: &[Var],
        block: &mut Block,
    ) -> Atom {
        let names = pattern_names(self.module, pattern);
        let vars: FxHashMap<_, _> = names.into_iter().zip(vars.iter().copied()).collect();
        let mut pending = Vec::new();
        let record = self.select_slots((value, pattern, otherwise), &vars, &mut pending, block);
        while let Some(inner) = pending.pop() {
            self.select_slots(inner, &vars, &mut pending, block);
        }
        record
    }

    /// Does so for the outermost level of a pattern, and adds the lazy ones in it to `pending`.
    fn select_slots(
        &mut self,
        (value, pattern, otherwise): Delayed,
        vars: &FxHashMap<Name, Var>,
        pending: &mut Vec<Delayed>,
        block: &mut Block,
    ) -> Atom {
        let (module, span) = (self.module, self.module.pattern_span(pattern));
        let slots = slots(module, pattern);
        let (record, constructor) = match &module[pattern] {
            Pattern::Constructor(it, fields)
                if it.family == 1
                    && *fields == slots
                    && fields
                        .iter()
                        .all(|&it| !matches!(module[it], Pattern::As(..))) =>
            {
                (value, it.name)
            }
            _ => {
                let tuple = Global::tuple(slots.len());
                let lazy = slots.iter().filter(|&&it| variable(module, it).is_none());
                self.postponed.extend(lazy.map(|&it| (it, None)));
                let body = self.single(
                    value,
                    pattern,
                    span,
                    |this| this.expression(otherwise),
                    |this| {
                        let field = |&slot| match variable(module, slot) {
                            Some(name) => this.names[&name],
                            None => this.postponed[&slot].expect("the match has passed it"),
                        };
                        let fields: Vec<_> = slots.iter().map(field).collect();
                        let record = this.construct(tuple, &fields);
                        this.add(record, span)
                    },
                );
                let var = self.var("matched", span);
                block.push(Step::Allocate(self.thunk(var, body)));
                (var.into(), tuple)
            }
        };
        let constructor = self.constructor(constructor, slots.len());
        let slot_variable = |this: &mut Self, slot| match variable(module, slot) {
            Some(name) => this.var(&name.symbol().as_str(), span),
            None => this.var("lazy", span),
        };
        for (index, &slot) in slots.iter().enumerate() {
            let fields: Box<[Var]> = slots.iter().map(|&it| slot_variable(self, it)).collect();
            let [record, field] =
                [record, fields[index].into()].map(|it| self.add(Expr::atom(it), span));
            let body = self.case(
                record,
                [(stg::Pattern::Constructor(constructor, fields), field)],
                None,
                span,
            );
            let name = variable(module, slot);
            let var = name.map_or_else(|| slot_variable(self, slot), |name| vars[&name]);
            block.push(Step::Allocate(self.thunk(var, body)));
            self.names.extend(name.map(|name| (name, var.into())));
            if let Pattern::Lazy { pattern, otherwise } = module[slot] {
                pending.push((var.into(), pattern, otherwise));
            }
        }
        record
    }
}
