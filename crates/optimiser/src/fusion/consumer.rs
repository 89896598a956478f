//! Recognises a function that takes a list apart, a cell at each call.

use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Pattern, Program, Var};

use super::Index;

/// A larger function is not copied.
const MAX_SIZE: usize = 400;

/// A function that starts with a `case` of one parameter, and uses that for nothing else.
pub struct Consumer {
    pub binding: Binding,
    /// The position of the parameter.
    pub position: usize,
    pub case: ExprId,
    /// The fields that the function only hands on to itself, at most once on any path.
    pub tails: Vec<Var>,
}

impl Consumer {
    pub fn new(program: &Program, index: &Index, binding: &Binding) -> Option<Consumer> {
        let mut case = binding.body;
        let (list, binder, alternatives) = loop {
            let Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } = &program[case]
            else {
                return None;
            };
            let scrutinee = program[*scrutinee].as_atom()?.var()?;
            // Strict arguments, and records that are taken apart, may come first.
            case = match (&**alternatives, default) {
                ([], Some(body)) => *body,
                ([only], None) => only.body,
                _ => break (scrutinee, *binder, alternatives),
            };
        };
        let position = binding.parameters.iter().position(|&it| it == list)?;
        let is_small = program.walk(binding.body).nth(MAX_SIZE).is_none();
        if index.uses(list) != 1 || index.uses(binder) != 0 || !is_small {
            return None;
        }
        let mut consumer = Consumer {
            binding: binding.clone(),
            position,
            case,
            tails: Vec::new(),
        };
        for alternative in alternatives {
            let Pattern::Constructor(_, fields) = &alternative.pattern else {
                return None;
            };
            let is_tail = |&&field: &&Var| {
                let calls = program.walk(alternative.body);
                let calls = calls.filter(|&id| consumer.passes_on(&program[id], field.into()));
                let mut holders = vec![(field, 0)];
                index.uses(field) > 0
                    && calls.count() == index.uses(field) as usize
                    && most_uses(program, alternative.body, &mut holders) == Some(1)
            };
            let tail = fields.iter().rfind(is_tail);
            consumer.tails.extend(tail);
        }
        (!consumer.tails.is_empty()).then_some(consumer)
    }

    /// Whether this is a call of the consumer on `list`.
    pub fn passes_on(&self, expr: &Expr, list: Atom) -> bool {
        matches!(expr, Expr::Apply { function, arguments }
            if *function == self.binding.var.into()
                && arguments.len() >= self.binding.parameters.len()
                && arguments[self.position] == list)
    }
}

/// How often one run of an expression can use the first of `holders`, if that is 0 or 1. The rest
/// are functions and labels, with their arities, that use it at most once for each call.
fn most_uses(program: &Program, id: ExprId, holders: &mut Vec<(Var, usize)>) -> Option<usize> {
    let holds = |holders: &[(Var, usize)], atom: Atom| {
        let holder = holders.iter().find(|it| atom == it.0.into());
        holder.map(|it| it.1)
    };
    let expr = &program[id];
    let mut count = 0;
    for (at, atom) in expr.atoms().enumerate() {
        let given = match expr {
            Expr::Apply { arguments, .. } if at == 0 => arguments.len(),
            _ => 0,
        };
        match holds(holders, atom) {
            Some(arity) if given < arity => return None,
            holder => count += usize::from(holder.is_some()),
        }
    }
    count += match expr {
        Expr::Let { bindings, body, .. } => {
            let mentions = |it: &Binding, holders: &[(Var, usize)]| {
                program.walk(it.body).any(|id| {
                    let mut atoms = program[id].atoms();
                    atoms.any(|atom| holds(holders, atom).is_some())
                })
            };
            let is_function = |it: &&Binding| !it.parameters.is_empty();
            while let Some(next) = (bindings.iter().filter(is_function))
                .find(|it| holds(holders, it.var.into()).is_none() && mentions(it, holders))
            {
                holders.push((next.var, next.parameters.len()));
            }
            let mut total = most_uses(program, *body, holders)?;
            for binding in bindings {
                match (
                    program.form(binding),
                    most_uses(program, binding.body, holders)?,
                ) {
                    (Form::Function, _) => {}
                    (Form::ByName, 1..) => return None,
                    (_, own) => total += own,
                }
            }
            total
        }
        Expr::Case { scrutinee, .. } => {
            let first = most_uses(program, *scrutinee, holders)?;
            let mut branches = expr.branches().map(|it| most_uses(program, it, holders));
            first + branches.try_fold(0, |most, own| Some(own?.max(most)))?
        }
        Expr::Join {
            label,
            target,
            body,
            ..
        } => {
            if most_uses(program, *target, holders)? > 0 {
                holders.push((*label, 0));
            }
            most_uses(program, *body, holders)?
        }
        Expr::Jump { label, .. } => usize::from(holds(holders, (*label).into()).is_some()),
        _ => 0,
    };
    (count <= 1).then_some(count)
}
