//! Lowers `let`, top-level bindings, and lazy patterns, which bind in the same way.

use lamella_source::Span;
use lamella_stg::{self as stg, Atom, Expr, Var};

use super::expression::{Block, Lowering, Step};
use crate::core::{Binding, ExpressionId, Group, Module, Pattern, PatternId};
use crate::name::{Global, Name};

/// The variables that a pattern binds, from left to right.
pub(super) fn pattern_names(module: &Module, pattern: PatternId) -> Vec<Name> {
    let (mut names, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(id) = pending.pop() {
        match &module[id] {
            Pattern::Wildcard | Pattern::Literal(_) | Pattern::Equals { .. } => {}
            Pattern::Variable(name) => names.push(*name),
            Pattern::As(name, inner) => {
                names.push(*name);
                pending.push(*inner);
            }
            Pattern::Constructor(_, inner) | Pattern::List(inner) => {
                pending.extend(inner.iter().rev())
            }
            Pattern::Lazy { pattern, .. } | Pattern::Bang(pattern) => pending.push(*pattern),
        }
    }
    names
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
                _ => self.var(name.symbol().as_str(), span),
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
        let declare = |name: &Name| self.var(name.symbol().as_str(), span);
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
        let (module, span) = (self.module, self.module.pattern_span(pattern));
        let names = pattern_names(module, pattern);
        let is_variable = |&it: &PatternId| matches!(module[it], Pattern::Variable(_));
        let (record, constructor) = match &module[pattern] {
            Pattern::Constructor(it, fields)
                if it.family == 1 && fields.iter().all(is_variable) =>
            {
                (value, it.name)
            }
            _ => {
                let tuple = Global::tuple(names.len());
                let body = self.single(
                    value,
                    pattern,
                    span,
                    |this| this.expression(otherwise),
                    |this| {
                        let fields: Vec<_> = names.iter().map(|name| this.names[name]).collect();
                        let record = this.construct(tuple, &fields);
                        this.add(record, span)
                    },
                );
                let var = self.var("matched", span);
                block.push(Step::Allocate(self.thunk(var, body)));
                (var.into(), tuple)
            }
        };
        let constructor = self.constructor(constructor, names.len());
        for (index, (&name, &var)) in names.iter().zip(vars).enumerate() {
            let fields: Box<[Var]> = names
                .iter()
                .map(|it| self.var(it.symbol().as_str(), span))
                .collect();
            let [record, field] =
                [record, fields[index].into()].map(|it| self.add(Expr::atom(it), span));
            let body = self.case(
                record,
                [(stg::Pattern::Constructor(constructor, fields), field)],
                None,
                span,
            );
            block.push(Step::Allocate(self.thunk(var, body)));
            self.names.insert(name, var.into());
        }
        record
    }
}
