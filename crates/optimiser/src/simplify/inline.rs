//! What becomes of a call, or of the evaluation of a variable.

use lamella_stg::{Atom, Binding, Expr, Form, Rep, Var};

use super::{Block, Group, Simplifier, Step};
use crate::copy::copy;

/// A function of up to this many nodes and atoms is copied to its calls.
const SMALL: usize = 12;
/// So is one of up to this many, if it is given a known function.
const SPECIALISED: usize = 40;
/// Copying stops at this depth, since an untyped term can unfold for ever.
const MAX_GENERATION: u32 = 8;
/// A partial application that lacks more arguments than this is left as it is.
const MAX_MISSING: usize = 12;

impl Simplifier<'_> {
    /// Applies a resolved atom, whose use is still counted, to the block's arguments.
    pub(super) fn call(&mut self, function: Atom, block: &mut Block) -> Step {
        if let Atom::Var(var) = function
            && let Some(binding) = self.unfolding(var, block)
        {
            self.changed = true;
            return self.reduce(binding, block);
        }
        let count = self.raw_arity(function).unwrap_or(block.arguments.len());
        let function = self.emit(function, block);
        Step::End(Expr::apply(function, self.emit_arguments(count, block)))
    }

    /// The arity of a function with raw parameters, which takes no more arguments than that.
    fn raw_arity(&self, function: Atom) -> Option<usize> {
        let parameters = &self.facts.waiting(function.var()?)?.binding.parameters;
        let is_raw = |&var: &Var| self.program[var].rep != Rep::Word;
        parameters.iter().any(is_raw).then_some(parameters.len())
    }

    /// Code to put in place of this use of `var`.
    fn unfolding(&mut self, var: Var, block: &mut Block) -> Option<Binding> {
        let (waiting, given) = (self.facts.waiting(var)?, block.arguments.len());
        let arity = waiting.binding.parameters.len();
        let moves = match waiting.form {
            Form::Function if given == 0 => return None,
            // Under a lambda, a thunk would be evaluated again and again.
            Form::Thunk | Form::Constructor => self.facts.may_move(var, block.place),
            Form::Function | Form::ByName => self.facts.is_last_use(var),
        };
        if moves {
            self.facts.release(var);
            return self.facts.claim(var).map(|waiting| waiting.binding);
        }
        if let Some(size) = self.size_if_worth_copying(var, block) {
            *self.growth -= size;
            block.place.generation += 1;
            return Some(self.duplicate(var));
        }
        (given < arity && arity - given <= MAX_MISSING && arity <= 2 * MAX_MISSING)
            .then(|| self.saturate(var, block))
    }

    fn size_if_worth_copying(&self, var: Var, block: &Block) -> Option<usize> {
        let waiting = self.facts.waiting(var)?;
        let arity = waiting.binding.parameters.len();
        if waiting.form != Form::Function
            || waiting.recursive
            || arity > SPECIALISED
            || block.place.generation >= MAX_GENERATION
        {
            return None;
        }
        let mut given = block
            .arguments
            .iter()
            .rev()
            .take(arity)
            .filter_map(|it| it.var());
        // Self-application is recursion, which `fixpoints` must get to see.
        if given.clone().any(|argument| argument == var) {
            return None;
        }
        let limit = match given.any(|it| self.facts.form(it) == Some(Form::Function)) {
            true => SPECIALISED,
            false => SMALL,
        };
        let limit = limit.min(*self.growth);
        let mut exprs = self
            .program
            .walk(waiting.binding.body)
            .map(|id| &self.program[id]);
        exprs.try_fold(0, |size, expr| {
            let own =
                1 + expr.atoms().take(limit).count() + expr.children().take(limit).count() / 2;
            Some(size + own).filter(|&size| size <= limit)
        })
    }

    fn duplicate(&mut self, var: Var) -> Binding {
        let original = self.facts.waiting(var).expect("it was found worth copying");
        let binding = copy(self.program, &original.binding);
        self.facts.extend(self.program);
        for id in self.program.walk(binding.body) {
            (self.program[id].atoms()).for_each(|atom| self.facts.mention(atom));
        }
        self.facts.release(var);
        binding
    }

    /// `\xs -> var xs`, so that a partial application becomes a function that makes a known call.
    fn saturate(&mut self, var: Var, block: &Block) -> Binding {
        let original = self.facts.waiting(var).expect("its arity is known");
        let parameters = original.binding.parameters.iter();
        let parameters: Box<[Var]> = parameters
            .map(|&it| self.program.var(self.program[it]))
            .collect();
        self.facts.extend(self.program);
        let arguments: Box<[Atom]> = parameters.iter().copied().map(Atom::Var).collect();
        arguments.iter().for_each(|&atom| self.facts.mention(atom));
        Binding {
            var,
            parameters,
            updatable: false,
            body: self.add(Expr::apply(var, arguments), block.span),
        }
    }

    /// Beta reduction. Arguments are atoms, so substituting them repeats no work.
    fn reduce(&mut self, binding: Binding, block: &mut Block) -> Step {
        let count = binding.parameters.len().min(block.arguments.len());
        let (bound, rest) = binding.parameters.split_at(count);
        let given = block.arguments.drain(block.arguments.len() - count..).rev();
        for (&parameter, argument) in bound.iter().zip(given) {
            self.facts.alias(parameter, self.facts.resolve(argument));
        }
        if rest.is_empty() {
            return Step::Enter(binding.body);
        }
        let var = self.program.var(self.program[binding.var]);
        self.facts.extend(self.program);
        let parameters = rest.into();
        let partial = Binding {
            var,
            parameters,
            ..binding
        };
        self.facts.wait(partial, Form::Function, false, block.place);
        self.facts.demand(var);
        block.lets.push(Group::Single(var));
        Step::End(Expr::atom(var))
    }
}
