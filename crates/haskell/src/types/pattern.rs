//! Patterns, checked against the type of what they match.
//!
//! A constructor with existential variables opens a level and a scope, which last until whoever
//! asked for the pattern returns to its own depth.

use dashu_int::IBig;
use lamella_source::{Span, deeper};

use super::bindings::Bound;
use super::elaborate::Constructor;
use super::error::{Count, Error};
use super::explain::{Cause, Reason, Subject};
use super::expression::class_of;
use super::store::{Node, Variable};
use super::unify::Expected;
use super::{Checker, Result, known};
use crate::core::{self, PatternId};
use crate::name::{Global, Name};
use crate::rename::resolved::{Literal, Pattern, PatternKind, TypeBinder};

/// The state of the walk over one pattern.
struct Walk<'b> {
    bound: &'b mut Vec<Bound>,
    /// Whether the match is delayed, so that it can bring no type into scope.
    is_lazy: bool,
}

impl Checker<'_, '_> {
    pub fn pattern(&mut self, pattern: &Pattern, expected: Expected) -> Result<PatternId> {
        let (bound, is_lazy) = (&mut Vec::new(), false);
        self.walk(pattern, expected, &mut Walk { bound, is_lazy })
    }

    /// A pattern that is matched on demand. Its variables are added to `bound`.
    pub fn lazy_pattern(
        &mut self,
        pattern: &Pattern,
        expected: Expected,
        bound: &mut Vec<Bound>,
    ) -> Result<PatternId> {
        let is_lazy = true;
        self.walk(pattern, expected, &mut Walk { bound, is_lazy })
    }

    fn walk(&mut self, pattern: &Pattern, ty: Expected, walk: &mut Walk) -> Result<PatternId> {
        deeper(|| self.walk_node(pattern, ty, walk))
    }

    fn walk_node(
        &mut self,
        whole: &Pattern,
        expected: Expected,
        walk: &mut Walk,
    ) -> Result<PatternId> {
        let (span, ty) = (whole.span, expected.ty);
        if let PatternKind::Variable(name) | PatternKind::As(name, _) = *whole.kind() {
            self.define(name, ty);
            walk.bound.push(Bound { span, name, ty });
        }
        let code = match whole.kind() {
            PatternKind::Wildcard => core::Pattern::Wildcard,
            PatternKind::Variable(name) => core::Pattern::Variable(*name),
            PatternKind::As(name, inner) => {
                core::Pattern::As(*name, self.walk(inner, expected, walk)?)
            }
            PatternKind::Bang(inner) => core::Pattern::Bang(self.walk(inner, expected, walk)?),
            PatternKind::Lazy(inner) => core::Pattern::Lazy {
                pattern: self.lazy_pattern(inner, expected, walk.bound)?,
                otherwise: self.failure(span, "Non-exhaustive patterns in lazy pattern"),
            },
            PatternKind::View(function, inner) => {
                let result = self.unknown();
                let view = self.store.function(&[ty], result);
                let function = self.check(function, view.because(Reason::None))?;
                core::Pattern::View(
                    function,
                    self.walk(inner, result.because(Reason::None), walk)?,
                )
            }
            PatternKind::Literal(literal) => return self.literal_pattern(span, literal, expected),
            PatternKind::List(elements) => {
                let element = self.element(span, Subject::Pattern, expected)?;
                let each = elements.iter().map(|each| self.walk(each, element, walk));
                core::Pattern::List(each.collect::<Result<_>>()?)
            }
            PatternKind::Tuple(fields) => {
                return self.positional(span, Global::tuple(fields.len()), fields, expected, walk);
            }
            PatternKind::Constructor(name, fields) => {
                return self.positional(span, *name, fields, expected, walk);
            }
            PatternKind::Record(name, labelled) => {
                let constructor = self.constructor(*name)?;
                let fields = super::records::arrange(&constructor, labelled)?;
                return self.deconstruct(span, &constructor, &fields, expected, walk);
            }
            PatternKind::Annotated(inner, binders, written) => {
                self.bind_unknowns(binders)?;
                let ty = self.signature(written)?;
                self.expect(span, Subject::Pattern, ty, expected)?;
                return self.walk(inner, ty.because(Reason::Annotation(ty)), walk);
            }
        };
        Ok(self.core.pattern(span, code))
    }

    /// Brings variables into scope that stand for whatever types they meet.
    pub fn bind_unknowns(&mut self, new: &[TypeBinder]) -> Result<()> {
        for variable in self.bind_variables(new)? {
            let unknown = Variable {
                level: self.level(),
                ..self.store.variable(variable)
            };
            self.store.set(variable, Node::Unknown(unknown));
        }
        Ok(())
    }

    fn literal_pattern(
        &mut self,
        span: Span,
        literal: &Literal,
        ty: Expected,
    ) -> Result<PatternId> {
        if let Some((code, found)) = self.text(literal) {
            self.expect(span, Subject::Pattern, found, ty)?;
            return Ok(self.core.pattern(span, core::Pattern::Literal(code)));
        }
        let is_negative = matches!(
            literal,
            Literal::Integer(digits) | Literal::Fractional { mantissa: digits, .. }
                if *digits < IBig::ZERO
        );
        let cause = Cause::Number(ty.reason);
        let number = self.want_class(span, cause, class_of(literal), ty.ty);
        let negation = is_negative.then(|| self.want_class(span, cause, known::num(), ty.ty));
        let equality = self.want_class(span, Cause::Comparison, known::eq(), ty.ty);
        Ok(self.number_pattern(span, literal, number, negation, equality))
    }

    fn positional(
        &mut self,
        span: Span,
        name: Global,
        fields: &[Pattern],
        expected: Expected,
        walk: &mut Walk,
    ) -> Result<PatternId> {
        let constructor = self.constructor(name)?;
        let (has, given) = (constructor.layout().strict.len(), fields.len());
        if has != given {
            let ty = self.store.show(constructor.value.ty);
            return Err(Error::PatternArity(name.name, Count(has), Count(given), ty).at(span));
        }
        let fields: Vec<_> = fields.iter().map(Some).collect();
        self.deconstruct(span, &constructor, &fields, expected, walk)
    }

    fn deconstruct(
        &mut self,
        span: Span,
        constructor: &Constructor,
        fields: &[Option<&Pattern>],
        expected: Expected,
        walk: &mut Walk,
    ) -> Result<PatternId> {
        let (name, layout, level) = (constructor.name, constructor.layout(), self.level());
        let scheme = (self.store).open(constructor.value.ty, |position, variable| {
            match position < layout.universals {
                true => Node::Unknown(Variable { level, ..variable }),
                false => Node::Variable(Variable {
                    level: level + 1,
                    ..variable
                }),
            }
        });
        let (types, result) = self.store.parameters(scheme.body);
        self.expect(span, Subject::Pattern, result, expected)?;
        let (demanded, stored) = scheme.context.split_at(layout.demanded);
        for &predicate in demanded {
            self.want(span, Cause::Use(name.name), predicate);
        }

        let mut codes = Vec::new();
        let existentials = &scheme.variables[layout.universals..];
        if !existentials.is_empty() || !stored.is_empty() {
            if walk.is_lazy {
                return Err(Error::LazyExistential(name.name).at(span));
            }
            let owners = existentials.iter().map(|&v| (v, Reason::Hidden(name.name)));
            self.owners.extend(owners);
            self.solver.open_level();
            let scope = self.solver.open_scope();
            for parameter in self.assume(scope, stored)? {
                let pattern = core::Pattern::Variable(Name::Local(parameter));
                codes.push(self.core.pattern(span, pattern));
            }
        }
        let reason = match name.is_built_in() {
            true => expected.reason,
            false => Reason::Constructor(name.name, constructor.value.ty),
        };
        for (field, ty) in fields.iter().zip(types) {
            codes.push(match field {
                Some(field) => self.walk(field, ty.because(reason), walk)?,
                None => self.core.pattern(span, core::Pattern::Wildcard),
            });
        }
        Ok(self.constructor_pattern(span, constructor, codes))
    }
}
