//! Puts the twins in place, with conversions where a word or a raw value is needed.

use lamella_stg::{
    Alternative, Atom, Constant, Expr, ExprId, Form, Pattern, Primitive, Rep, Var, wrap,
};

use super::Unboxer;
use crate::edit::precede;

/// How many conversions are kept for use again.
const MAX_CONVERTED: usize = 8;

impl Unboxer<'_> {
    /// An atom in the given representation. Any conversion is put before `place`, which moves.
    fn convert(&mut self, atom: Atom, rep: Rep, place: &mut ExprId) -> Atom {
        let (primitive, var, from) = match (atom, self.fact(atom).twin, rep) {
            (_, Some(twin), Rep::Int) => return twin.into(),
            _ if self.program.rep(atom) != Rep::Word => return atom,
            (Atom::Literal(it), _, Rep::Int)
                if let Constant::Integer(value) = &self.program[it] =>
            {
                return Atom::Literal(self.program.literal(Constant::Int(wrap(value))));
            }
            (Atom::Var(var), None, Rep::Int) => (Primitive::IntegerToInt, var, var),
            (Atom::Var(var), Some(twin), _) => (Primitive::IntToInteger, var, twin),
            _ => return atom,
        };
        if let Some(&(_, known)) = self.converted.iter().find(|it| it.0 == from) {
            return known.into();
        }
        let (binder, operands) = (self.like(var, rep), [from.into()].into());
        self.converted.truncate(MAX_CONVERTED - 1);
        self.converted.insert(0, (from, binder));
        *place = precede(
            self.program,
            *place,
            Expr::Primitive {
                primitive,
                operands,
            },
            binder,
            None,
        );
        binder.into()
    }

    /// Converts the atoms of the node at `id`, by code before `place`.
    fn convert_atoms(&mut self, id: ExprId, mut place: ExprId) -> ExprId {
        let (mut expr, is_own) = (self.program[id].clone(), id == place);
        if let Expr::Primitive {
            primitive: Primitive::IntegerToInt,
            operands,
        } = &expr
        {
            let raw = self.convert(operands[0], Rep::Int, &mut place);
            self.program[if is_own { place } else { id }] = Expr::atom(raw);
            return place;
        }
        let raw: Vec<_> = self
            .call(id)
            .0
            .iter()
            .map(|&it| self.fact(it.into()).twin.is_some())
            .collect();
        let atoms = match &mut expr {
            Expr::Apply {
                function,
                arguments,
            } if arguments.is_empty() => std::slice::from_mut(function),
            Expr::Apply {
                arguments: atoms, ..
            }
            | Expr::Jump {
                arguments: atoms, ..
            }
            | Expr::Construct { fields: atoms, .. }
            | Expr::Primitive {
                operands: atoms, ..
            } => atoms,
            _ => return place,
        };
        for (at, atom) in atoms.iter_mut().enumerate() {
            let rep = if raw.get(at) == Some(&true) {
                Rep::Int
            } else {
                Rep::Word
            };
            *atom = self.convert(*atom, rep, &mut place);
        }
        self.program[if is_own { place } else { id }] = expr;
        place
    }

    fn twins(&self, parameters: &mut [Var]) {
        (parameters.iter_mut()).for_each(|it| *it = self.fact((*it).into()).twin.unwrap_or(*it));
    }

    pub(super) fn rewrite(&mut self, root: ExprId) {
        let mut pending = vec![(root, Vec::new())];
        while let Some((mut id, converted)) = pending.pop() {
            self.converted = converted;
            let mut expr = self.program[id].clone();
            let raw_form = self.raw_form(id);
            // A constructor's fields and a primitive's operands are converted before their parent.
            let (mut inline, mut rest) = (Vec::new(), Vec::new());
            for (at, child) in expr.children().enumerate() {
                let is_inline = match (&expr, &self.program[child]) {
                    (Expr::Case { .. }, Expr::Primitive { .. }) => at == 0,
                    _ => (expr.bindings().get(at))
                        .is_some_and(|it| self.program.form(it) == Form::Constructor),
                };
                match (is_inline, at < expr.bindings().len()) {
                    (true, _) => inline.push(child),
                    // A closure would have to capture them.
                    (_, true) => pending.push((child, Vec::new())),
                    _ => rest.push(child),
                }
            }
            match (&mut expr, raw_form) {
                (
                    Expr::Case {
                        scrutinee,
                        binder,
                        alternatives,
                        ..
                    },
                    Some((_, primitive, operands)),
                ) => {
                    let is_copy = matches!(
                        self.program[*scrutinee],
                        Expr::Primitive {
                            primitive: Primitive::WrapInt | Primitive::IntToInteger,
                            ..
                        }
                    );
                    let [x, y] = operands.map(|it| self.convert(it, Rep::Int, &mut id));
                    let operands = [x, y].into();
                    self.program[*scrutinee] = match is_copy {
                        true => Expr::atom(x),
                        false => Expr::Primitive {
                            primitive,
                            operands,
                        },
                    };
                    self.twins(std::slice::from_mut(binder));
                    *alternatives = self.raw_patterns(std::mem::take(alternatives));
                }
                (Expr::Let { bindings, .. }, _) => {
                    bindings
                        .iter_mut()
                        .for_each(|it| self.twins(&mut it.parameters));
                    id = inline
                        .into_iter()
                        .fold(id, |place, it| self.convert_atoms(it, place));
                }
                (Expr::Case { .. }, _) => {
                    id = inline
                        .into_iter()
                        .fold(id, |place, it| self.convert_atoms(it, place))
                }
                (Expr::Join { parameters, .. }, _) => self.twins(parameters),
                _ => {
                    self.convert_atoms(id, id);
                    continue;
                }
            }
            self.program[id] = expr;
            pending.extend(rest.into_iter().map(|it| (it, self.converted.clone())));
        }
    }

    /// The alternatives that a raw value can match.
    fn raw_patterns(&mut self, alternatives: Box<[Alternative]>) -> Box<[Alternative]> {
        let convert = |it: Alternative| {
            let Pattern::Literal(literal) = it.pattern else {
                return None;
            };
            let raw = Constant::Int(self.literal(Atom::Literal(literal))?);
            let pattern = Pattern::Literal(self.program.literal(raw));
            Some(Alternative { pattern, ..it })
        };
        alternatives.into_iter().filter_map(convert).collect()
    }
}
