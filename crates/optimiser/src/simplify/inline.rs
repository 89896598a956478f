//! What becomes of a call, or of the evaluation of a variable.

use lamella_source::Span;
use lamella_stg::{Atom, Binding, DICTIONARY, Expr, ExprId, Form, Rep, Var};

use super::facts::Stage;
use super::{Block, End, ROOT, Simplifier, Step};
use crate::Promise;
use crate::copy::copy;

/// A function of up to this many nodes and atoms is copied to its calls.
const SMALL: usize = 16;
/// So is one of up to this many, if it is given a value or its result is taken apart.
const INFORMED: usize = 30;
/// Or this many, if it is given a known function.
const HIGHER_ORDER: usize = 64;
/// Or this many, if its loop may then be fused with an argument.
const FUSING: usize = 100;
/// A larger function is not specialised.
const MAX_SPECIALISED: usize = 5000;
/// Copying stops at this depth, since an untyped term can unfold for ever.
const MAX_GENERATION: u32 = 12;
/// A partial application of a wider function is left as it is.
const MAX_ARITY: usize = 12;

impl Simplifier<'_> {
    /// Applies an atom, whose use is still counted, to the block's arguments.
    pub(super) fn call(&mut self, function: Atom, span: Span, block: &mut Block) -> Step {
        let mut function = self.facts.resolve(function);
        while let Atom::Var(var) = function {
            if let Some(binding) = self.unfolding(var, block) {
                self.changed = true;
                return self.reduce(binding, span, block);
            }
            let next = self
                .specialised(var, block)
                .map_or_else(|| self.look_into(function), Atom::Var);
            if std::mem::replace(&mut function, next) == next {
                break;
            }
        }
        let (given, span_of_call) = (
            block.context.arguments.atoms.len(),
            block.context.arguments.span,
        );
        let parameters = function.var().and_then(|var| self.facts.bound(var));
        let parameters = parameters.map_or(&[][..], |it| &it.binding.parameters);
        if self.call_fails(function, given) {
            block.context.frames.clear();
        }
        let count = match function {
            _ if given == 0 => return Step::End(End::Atom(function, span)),
            // A function with raw parameters takes no further arguments.
            _ if parameters
                .iter()
                .any(|&it| self.program[it].rep != Rep::Word) =>
            {
                parameters.len()
            }
            Atom::Var(var) if given < parameters.len() && parameters.len() <= MAX_ARITY => {
                let binding = self.saturate(var, span_of_call);
                return self.reduce(binding, span, block);
            }
            _ => given,
        };
        let call = Expr::apply(
            self.emit(function, Some(block)),
            self.emit_arguments(count, block),
        );
        self.code(call, span_of_call)
    }

    /// Code to put in place of this use of `var`.
    fn unfolding(&mut self, var: Var, block: &mut Block) -> Option<Binding> {
        let (form, given) = (
            self.facts.bound(var)?.form,
            block.context.arguments.atoms.len(),
        );
        let moves = match form {
            _ if self.facts[var].fails_after.is_some() => return None,
            Form::Function if given == 0 => return None,
            // Under a lambda, a thunk would be evaluated again and again.
            Form::Thunk | Form::Constructor => self.facts.may_move(var, block.place),
            Form::Function | Form::ByName => self.facts.is_last_use(var),
        };
        if moves {
            self.facts.release(var.into());
            let bound = self.facts[var].bound.take()?;
            block.place.generation = bound.place.generation;
            return Some(bound.binding);
        }
        if form != Form::Function || block.place.generation >= MAX_GENERATION {
            return None;
        }
        let arity = self.facts.bound(var)?.binding.parameters.len();
        let arguments = block
            .context
            .arguments
            .atoms
            .iter()
            .rev()
            .take(arity.min(HIGHER_ORDER));
        let arguments: Vec<_> = arguments.map(|&it| self.facts.resolve(it)).collect();
        // Self-application is recursion, which `fixpoints` must get to see. And one shared copy is
        // better for a function of a dictionary, unless it only selects from that.
        if arguments.contains(&var.into())
            || (!self.is_selector(var) && arguments.iter().any(|&it| self.dictionary(it).is_some()))
        {
            return None;
        }
        let limit = if self.may_fuse(var, &arguments) {
            FUSING
        } else if arguments
            .iter()
            .any(|&it| self.facts.form(it) == Some(Form::Function))
        {
            HIGHER_ORDER
        } else if block
            .context
            .frames
            .last()
            .is_some_and(|it| it.branches_on_value())
            || arguments.iter().any(|&it| self.facts.is_value(it))
        {
            INFORMED
        } else {
            SMALL
        };
        self.force(var);
        let bound = self
            .facts
            .bound(var)
            .filter(|it| it.stage == Stage::Done && !it.breaks_loop)?;
        let size = self.size(
            bound.binding.body,
            limit + if self.is_selector(var) { SMALL } else { 0 },
        )?;
        block.place.generation += 1;
        self.duplicate(var, size)
    }

    /// Whether a function has a loop of its own, and is given a thunk that nothing else is. The loop
    /// is the first thing in it, or is started on that thunk.
    fn may_fuse(&self, var: Var, arguments: &[Atom]) -> bool {
        let is_source = |&atom: &Atom| {
            self.facts.form(atom) == Some(Form::Thunk)
                && atom.var().is_some_and(|it| self.facts.is_last_use(it))
        };
        let bound = (self.facts.bound(var))
            .filter(|it| it.stage != Stage::Working && self.promise == Promise::Pure);
        let Some(function) = bound.map(|it| &it.binding) else {
            return false;
        };
        let mut sources = function.parameters.iter().zip(arguments);
        sources.any(|(&parameter, argument)| {
            is_source(argument) && self.loops_over(function.body, parameter)
        })
    }

    fn loops_over(&self, body: ExprId, parameter: Var) -> bool {
        let mut loops = Vec::new();
        let mut exprs = self.program.walk(body).take(2 * FUSING);
        exprs.any(|id| match &self.program[id] {
            Expr::Let {
                recursive: true,
                bindings,
                ..
            } => {
                loops.extend(bindings.iter().map(|it| Atom::Var(it.var)));
                id == body
            }
            Expr::Apply {
                function,
                arguments,
            } => loops.contains(function) && arguments.contains(&parameter.into()),
            _ => false,
        })
    }

    /// The size of some code, if it is at most `limit` and there is room for a copy.
    pub(super) fn size(&self, body: ExprId, limit: usize) -> Option<usize> {
        let limit = limit.min(*self.growth);
        let mut exprs = self.program.walk(body).map(|id| &self.program[id]);
        exprs.try_fold(0, |size, expr| {
            let (atoms, children) = (
                expr.atoms().take(2 * limit),
                expr.children().take(2 * limit + 2),
            );
            let own = match (self.promise, expr) {
                (Promise::Nothing, _) => 1 + atoms.count() + children.count() / 3,
                // Haskell's arithmetic is many nodes and few instructions.
                (_, Expr::Primitive { .. }) => 1,
                (_, Expr::Case { .. } | Expr::Let { .. }) => children.count() - 1,
                (_, Expr::Apply { arguments, .. }) if arguments.is_empty() => 0,
                _ => 1 + atoms.count() / 2,
            };
            Some(size + own).filter(|&size| size <= limit)
        })
    }

    fn is_selector(&self, var: Var) -> bool {
        let bound = self
            .facts
            .bound(var)
            .filter(|it| it.stage != Stage::Working);
        bound.is_some_and(|it| {
            let body = &self.program[it.binding.body];
            matches!(body, Expr::Case { .. })
                && body
                    .children()
                    .all(|it| self.program[it].as_atom().is_some())
        })
    }

    /// A copy of a binding, with its uses counted.
    pub(super) fn copy(&mut self, original: &Binding) -> Binding {
        let binding = copy(self.program, original);
        self.facts.extend(self.program);
        for expr in self.program.walk(binding.body).map(|id| &self.program[id]) {
            expr.atoms().for_each(|atom| self.facts.mention(atom));
            if let Expr::Jump { label, .. } = expr {
                self.facts.mention((*label).into());
            }
        }
        binding
    }

    fn duplicate(&mut self, var: Var, size: usize) -> Option<Binding> {
        *self.growth -= size;
        self.facts.release(var.into());
        Some(self.copy(&self.facts.bound(var)?.binding.clone()))
    }

    /// The top-level dictionary that an atom is, if it is one.
    fn dictionary(&mut self, atom: Atom) -> Option<Var> {
        let var = self
            .facts
            .resolve(atom)
            .var()
            .filter(|_| self.promise == Promise::Pure)?;
        let bound = self.facts.bound(var)?;
        if bound.form == Form::Thunk && bound.stage == Stage::Waiting {
            // A dictionary is made by applying a function to dictionaries.
            let inner = |&id: &ExprId| self.program[id].bindings().first().map(|it| it.body);
            let body = std::iter::successors(Some(bound.binding.body), inner)
                .take(SMALL)
                .last()?;
            let last = self.program[body]
                .atoms()
                .last()
                .filter(|&it| it != var.into());
            if bound.group != ROOT && last.is_none_or(|it| self.dictionary_in_hand(it).is_none()) {
                return None;
            }
        }
        let atom = self.look_into(atom);
        self.dictionary_in_hand(atom)
    }

    fn dictionary_in_hand(&mut self, atom: Atom) -> Option<Var> {
        let mut var = self.facts.resolve(atom).var()?;
        if self.facts.bound(var)?.group == ROOT {
            var = self.look_into(atom).var()?;
        }
        let bound = self
            .facts
            .bound(var)
            .filter(|it| it.group == ROOT && it.form == Form::Constructor)?;
        matches!(self.program[bound.binding.body], Expr::Construct { constructor, .. }
            if self.program.constructor_name(constructor).starts_with(DICTIONARY))
        .then_some(var)
    }

    /// A copy of a function that has its dictionaries built in, and is shared by all the calls that
    /// pass them. Those are taken from the block's arguments.
    fn specialised(&mut self, function: Var, block: &mut Block) -> Option<Var> {
        let arity = self.facts.bound(function)?.binding.parameters.len();
        let given: Vec<_> = block
            .context
            .arguments
            .atoms
            .iter()
            .rev()
            .take(arity)
            .copied()
            .collect();
        let mut dictionaries: Vec<_> = given.into_iter().map(|it| self.dictionary(it)).collect();
        dictionaries.truncate(dictionaries.iter().rposition(Option::is_some)? + 1);
        let key = (function, dictionaries);
        if !self.specialisations.contains_key(&key) {
            let var = self.specialise(function, &key.1, block.place.generation + 1)?;
            self.specialisations.insert(key.clone(), var);
        }
        let atoms = &mut block.context.arguments.atoms;
        let given = atoms
            .split_off(atoms.len() - key.1.len())
            .into_iter()
            .zip(key.1.iter().rev());
        atoms.extend(given.filter(|it| it.1.is_none()).map(|it| it.0));
        self.changed = true;
        Some(self.specialisations[&key])
    }

    fn specialise(
        &mut self,
        function: Var,
        dictionaries: &[Option<Var>],
        generation: u32,
    ) -> Option<Var> {
        let original = self
            .facts
            .bound(function)
            .filter(|it| it.stage != Stage::Working)?;
        let size = self
            .size(original.binding.body, MAX_SPECIALISED)
            .filter(|_| generation < 2 * MAX_GENERATION)?;
        let (group, mut binding) = (original.group, self.copy(&original.binding.clone()));
        *self.growth -= size;
        let mut kept = Vec::new();
        for (index, &parameter) in binding.parameters.iter().enumerate() {
            match dictionaries.get(index).copied().flatten() {
                Some(dictionary) => {
                    self.facts.mention(dictionary.into());
                    self.facts.alias(parameter, dictionary.into());
                }
                None => kept.push(parameter),
            }
        }
        let var = self.fresh(function);
        (binding.var, binding.updatable, binding.parameters) = (var, kept.is_empty(), kept.into());
        let form = self.program.form(&binding);
        let fails = self.facts[function].fails_after.is_some();
        self.facts[var].fails_after = fails.then_some(binding.parameters.len() as u32);
        self.facts.wait_beside(binding, form, function, generation);
        self.adopt(group, var);
        // Later calls will find it, so no use of it is the last.
        self.facts[var].remaining = u32::MAX / 1024;
        Some(var)
    }

    /// `\xs -> var xs`, so that a partial application becomes a function that makes a known call.
    fn saturate(&mut self, var: Var, span: Span) -> Binding {
        let models = self.facts.bound_mut(var).binding.parameters.clone();
        let parameters: Box<[Var]> = models.iter().map(|&it| self.fresh(it)).collect();
        let arguments: Box<[Atom]> = parameters.iter().copied().map(Atom::Var).collect();
        arguments.iter().for_each(|&atom| self.facts.mention(atom));
        Binding {
            var,
            parameters,
            updatable: false,
            body: self.add(Expr::apply(var, arguments), span),
        }
    }

    /// Beta reduction. Arguments are atoms, so substituting them repeats no work.
    fn reduce(&mut self, binding: Binding, span: Span, block: &mut Block) -> Step {
        let atoms = &mut block.context.arguments.atoms;
        let (bound, rest) = binding
            .parameters
            .split_at(binding.parameters.len().min(atoms.len()));
        for (&parameter, argument) in bound
            .iter()
            .zip(atoms.drain(atoms.len() - bound.len()..).rev())
        {
            self.facts.alias(parameter, self.facts.resolve(argument));
        }
        if rest.is_empty() {
            return Step::Enter(binding.body);
        }
        let (var, parameters) = (self.fresh(binding.var), rest.into());
        block.groups.push(self.open(
            false,
            vec![Binding {
                var,
                parameters,
                ..binding
            }],
            block.place,
        ));
        self.facts.mention(var.into());
        Step::End(End::Atom(var.into(), span))
    }
}
