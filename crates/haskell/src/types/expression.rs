//! Expressions. Each is checked against the type that its place expects, which may be an unknown;
//! only the head of an application has its type inferred.

use lamella_source::{Span, deeper};

use super::bindings::{RecursiveUse, scoped};
use super::elaborate::Constructor;
use super::environment::Role;
use super::error::Error;
use super::explain::{Callee, Cause, Reason, Subject};
use super::store::{Node, Type};
use super::unify::Expected;
use super::{Checker, Result, known};
use crate::core::{self, ExpressionId};
use crate::name::{Global, Name, Symbol};
use crate::rename::resolved::{self, Expression, ExpressionKind, Literal};
use crate::symbol;

/// The function of an application, with its dictionaries.
enum Head {
    Code(ExpressionId),
    Constructor(Constructor, Vec<ExpressionId>),
}

enum Argument<'m> {
    Value(&'m Expression, Expected),
    Dictionary(ExpressionId),
}

impl Checker<'_, '_> {
    pub fn check(&mut self, expression: &Expression, expected: Expected) -> Result<ExpressionId> {
        deeper(|| {
            self.polymorphic(expression.span, expected, &[], |checker, expected| {
                checker.check_monomorphic(expression, expected)
            })
        })
    }

    pub fn infer(&mut self, expression: &Expression) -> Result<(ExpressionId, Type)> {
        let ty = self.unknown();
        Ok((self.check(expression, ty.because(Reason::None))?, ty))
    }

    pub fn condition(&mut self, test: &Expression, reason: Reason) -> Result<ExpressionId> {
        let bool = self.store.constructor(known::bool());
        self.check(test, bool.because(reason))
    }

    /// If nothing is expected yet of a set of alternatives, the first sets the type of the rest.
    pub fn agreeing(&mut self, expected: Expected, reason: Reason) -> Expected {
        match self.store.is_unknown(expected.ty) {
            true => expected.ty.because(reason),
            false => expected,
        }
    }

    fn check_monomorphic(
        &mut self,
        whole: &Expression,
        expected: Expected,
    ) -> Result<ExpressionId> {
        let span = whole.span;
        let code = match whole.kind() {
            ExpressionKind::Variable(_)
            | ExpressionKind::Constructor(_)
            | ExpressionKind::Apply(..)
            | ExpressionKind::Instantiate(..)
            | ExpressionKind::Annotated(..) => return self.application(whole, expected),
            ExpressionKind::Literal(literal) => return self.literal(span, literal, expected),
            ExpressionKind::RightSection { operator, operand } => {
                return self.right_section(span, operator, operand, expected);
            }
            ExpressionKind::Negate(operand) => {
                let operand = self.check(operand, expected)?;
                let cause = Cause::Number(expected.reason);
                let num = self.want_class(span, cause, known::num(), expected.ty);
                return Ok(self.negation(span, operand, num));
            }
            ExpressionKind::Lambda(clauses) => {
                return self.equations(span, None, clauses, expected);
            }
            ExpressionKind::Case(scrutinee, clauses) => {
                return self.case(span, scrutinee, clauses, expected);
            }
            ExpressionKind::Do(statements, last) => {
                return self.do_block(span, statements, last, expected);
            }
            ExpressionKind::Construct(name, fields) => {
                return self.construction(span, *name, fields, expected);
            }
            ExpressionKind::Update(record, fields) => {
                return self.update(span, record, fields, expected);
            }
            ExpressionKind::Tuple(components) => return self.tuple(span, components, expected),
            ExpressionKind::Sequence { from, then, to } => {
                return self.sequence(span, from, then.as_ref(), to.as_ref(), expected);
            }
            ExpressionKind::Let(bindings, body) => {
                let groups = self.bindings(bindings)?;
                let body = self.check(body, expected)?;
                return Ok(self.let_in(span, groups, body));
            }
            ExpressionKind::If(test, yes, no) => {
                let test = self.condition(test, Reason::Condition)?;
                let second = self.agreeing(expected, Reason::Branches);
                core::Expression::If(test, self.check(yes, expected)?, self.check(no, second)?)
            }
            ExpressionKind::List(elements) => {
                let element = self.element(span, Subject::Expression, expected);
                let element = element.map_err(|error| self.reword(error, whole, expected))?;
                let element = self.agreeing(element, Reason::Elements);
                let each = elements.iter().map(|each| self.check(each, element));
                core::Expression::List(each.collect::<Result<_>>()?)
            }
            ExpressionKind::Comprehension(result, qualifiers) => {
                let element = self.element(span, Subject::Expression, expected);
                let element = element.map_err(|error| self.reword(error, whole, expected))?;
                let outside = self.depth();
                let qualifiers = self.qualifiers(qualifiers, true)?;
                let result = self.check(result, element)?;
                self.return_to(outside)?;
                core::Expression::Comprehension(result, qualifiers)
            }
        };
        Ok(self.core.expression(span, code))
    }

    /// What is expected of the elements of a list.
    pub fn element(&mut self, span: Span, subject: Subject, list: Expected) -> Result<Expected> {
        let element = self.unknown();
        let found = self.store.list(element);
        self.expect(span, subject, found, list)?;
        Ok(element.because(list.reason))
    }

    /// The code and type of a character or a string.
    pub fn text(&mut self, literal: &Literal) -> Option<(core::Literal, Type)> {
        let char = self.store.constructor(known::char());
        match literal {
            Literal::Char(point) => Some((core::Literal::Integer((*point).into()), char)),
            Literal::String(points) => {
                let (written, meaning) = (known::string(), self.store.list(char));
                let string = Node::Synonym(self.store.constructor(written), meaning);
                let code = core::Literal::String(points.clone());
                Some((code, self.store.add(string)))
            }
            Literal::Integer(_) | Literal::Fractional { .. } => None,
        }
    }

    fn literal(&mut self, span: Span, literal: &Literal, ty: Expected) -> Result<ExpressionId> {
        if let Some((code, found)) = self.text(literal) {
            self.expect(span, Subject::Expression, found, ty)?;
            return Ok(self.core.expression(span, core::Expression::Literal(code)));
        }
        let evidence = self.want_class(span, Cause::Number(ty.reason), class_of(literal), ty.ty);
        Ok(self.number(span, literal, evidence))
    }

    fn tuple(&mut self, span: Span, parts: &[Expression], ty: Expected) -> Result<ExpressionId> {
        let name = Global::tuple(parts.len());
        let types: Vec<_> = parts.iter().map(|_| self.unknown()).collect();
        let found = self.store.named(name, &types);
        let fields = (parts.iter().zip(types))
            .map(|(part, component)| Argument::Value(part, component.because(ty.reason)));
        let fields = self.arguments(span, Subject::Expression, fields.collect(), found, ty)?;
        let constructor = self.constructor(name)?;
        Ok(self.construct(span, &constructor, fields))
    }

    fn sequence(
        &mut self,
        span: Span,
        from: &Expression,
        then: Option<&Expression>,
        to: Option<&Expression>,
        expected: Expected,
    ) -> Result<ExpressionId> {
        let element = self.element(span, Subject::Expression, expected)?;
        let element = self.agreeing(element, Reason::Elements);
        let bounds = [Some(from), then, to].into_iter().flatten();
        let bounds = (bounds.map(|bound| self.check(bound, element))).collect::<Result<_>>()?;
        let method = match (then, to) {
            (None, None) => known::enum_from(),
            (Some(_), None) => known::enum_from_then(),
            (None, Some(_)) => known::enum_from_to(),
            (Some(_), Some(_)) => known::enum_from_then_to(),
        };
        let evidence = self.want_class(span, Cause::Sequence, known::enumeration(), element.ty);
        let method = self.method(span, method, evidence);
        Ok(self.apply(span, method, bounds))
    }

    /// `(op e)` is `let operand = e in \x -> op x operand`.
    fn right_section(
        &mut self,
        span: Span,
        operator: &Expression,
        operand: &Expression,
        expected: Expected,
    ) -> Result<ExpressionId> {
        let (head, ty, callee) = self.head(operator)?;
        let too_many = |checker: &mut Self| checker.too_many_arguments(span, callee, ty, 2);
        let (left, rest) = self.split_function(ty).ok_or_else(|| too_many(self))?;
        let (right, result) = self.split_function(rest).ok_or_else(|| too_many(self))?;
        let operand = self.check(operand, right.because(Reason::Argument(callee, 1)))?;
        let found = self.store.function(&[left], result);
        self.expect(span, Subject::Expression, found, expected)?;

        let (operand, group) = self.name_value(symbol!("operand"), operand);
        let parameter = self.core.supply.fresh(symbol!("x"));
        let arguments = [Name::Local(parameter), operand].map(|name| self.variable(span, name));
        let body = self.apply_head(span, head, arguments.to_vec());
        let function = self.lambda(span, vec![parameter], body);
        Ok(self.let_in(span, vec![group], function))
    }

    fn application(&mut self, whole: &Expression, expected: Expected) -> Result<ExpressionId> {
        // `f $ x` is `f x`: a call saved, a clearer message, and `x` may be polymorphic.
        let (mut function, mut operands) = (whole, Vec::new());
        loop {
            match function.kind() {
                ExpressionKind::Apply(inner, arguments) => {
                    operands.extend(arguments.iter().rev());
                    function = inner;
                }
                ExpressionKind::Variable(Name::Global(name))
                    if *name == known::dollar() && operands.len() >= 2 =>
                {
                    function = operands.pop().expect("there are two operands");
                }
                _ => break,
            }
        }
        operands.reverse();

        let (span, given) = (whole.span, operands.len());
        let (head, head_type, callee) = self.head(function)?;
        let (mut ty, mut arguments) = (head_type, Vec::new());
        for (position, &operand) in operands.iter().enumerate() {
            let Some((parameter, result)) = self.split_function(ty) else {
                return Err(self.too_many_arguments(span, callee, head_type, given));
            };
            let reason = Reason::Argument(callee, position);
            arguments.push(Argument::Value(operand, parameter.because(reason)));
            let dictionaries;
            (dictionaries, ty) = self.use_at(span, callee.name, result);
            arguments.extend(dictionaries.into_iter().map(Argument::Dictionary));
        }
        let follows_a_call = operands.first().is_some_and(|left| {
            let is_call = |f: &Expression| f.span.start == left.span.start;
            left.span.start < function.span.start
                && matches!(left.kind(), ExpressionKind::Apply(f, _) if is_call(f))
        });
        let subject = Subject::Call {
            callee,
            given,
            follows_a_call,
        };
        let arguments = self.arguments(span, subject, arguments, ty, expected)?;
        Ok(self.apply_head(span, head, arguments))
    }

    /// Checks the result before the arguments, so that what the place expects reaches them and an
    /// error is reported at the smallest expression.
    fn arguments(
        &mut self,
        span: Span,
        subject: Subject,
        mut arguments: Vec<Argument>,
        result: Type,
        expected: Expected,
    ) -> Result<Vec<ExpressionId>> {
        let mut open = Vec::new();
        for argument in &mut arguments {
            if let Argument::Value(_, parameter) = argument
                && self.store.is_unknown(parameter.ty)
            {
                open.push(parameter);
            }
        }
        let outcome = self.unify(expected.ty, result);
        // What determined the result is the reason for the parameters that the result determined.
        for parameter in open {
            if !self.store.is_unknown(parameter.ty) && !matches!(expected.reason, Reason::None) {
                parameter.reason = expected.reason;
            }
        }
        let codes = arguments.into_iter().map(|argument| match argument {
            Argument::Value(value, expected) => self.check(value, expected),
            Argument::Dictionary(code) => Ok(code),
        });
        // If the result is wrong, the arguments still make its type more definite.
        let codes = codes.collect();
        outcome.map_err(|clash| self.mismatch(span, subject, result, expected, clash))?;
        codes
    }

    fn apply_head(&mut self, span: Span, head: Head, arguments: Vec<ExpressionId>) -> ExpressionId {
        match head {
            Head::Code(function) => self.apply(span, function, arguments),
            Head::Constructor(constructor, dictionaries) => {
                self.construct(span, &constructor, [dictionaries, arguments].concat())
            }
        }
    }

    /// Instantiates the type of something that is used, and gives the dictionaries to pass to it.
    fn use_at(&mut self, span: Span, name: Option<Symbol>, ty: Type) -> (Vec<ExpressionId>, Type) {
        let scheme = self.instantiate(ty);
        let cause = name.map_or(Cause::Expression, Cause::Use);
        let dictionaries = scheme.context.iter().map(|&predicate| {
            let evidence = self.want(span, cause, predicate);
            self.dictionary(span, evidence)
        });
        (dictionaries.collect(), scheme.body)
    }

    /// The dictionaries that a constructor stores, and its type.
    pub fn use_constructor(&mut self, span: Span, used: &Constructor) -> (Vec<ExpressionId>, Type) {
        let (mut dictionaries, ty) = self.use_at(span, Some(used.name.name), used.value.ty);
        (dictionaries.split_off(used.layout().demanded), ty)
    }

    /// The code of a variable, the type of this use, and its general type.
    pub fn use_variable(&mut self, span: Span, name: Name) -> Result<(ExpressionId, Type, Type)> {
        let (general, method) = match name {
            Name::Local(local) => {
                let cycle = || Error::ViewCycle(local.name).at(span);
                (*self.locals.get(&local).ok_or_else(cycle)?, None)
            }
            Name::Global(global)
                if global.module == self.environment.module
                    && !self.environment.values.contains_key(&global) =>
            {
                return Err(Error::ViewCycle(global.name).at(span));
            }
            Name::Global(global) => {
                let value = self.value(global)?;
                if let Role::Field {
                    is_hidden: true, ..
                } = value.role
                {
                    return Err(Error::HiddenField(global.name).at(span));
                }
                (
                    value.ty,
                    matches!(value.role, Role::Method).then_some(global),
                )
            }
        };
        let before = self.store.size();
        let scheme = self.instantiate(general);
        self.refuse_huge_type(span, name.symbol(), before)?;
        let mut evidence = Vec::new();
        for predicate in scheme.context {
            evidence.push(self.want(span, Cause::Use(name.symbol()), predicate));
        }
        let function = match method {
            Some(method) => self.method(span, method, evidence.remove(0)),
            None => (self.located(span, name)).unwrap_or_else(|| self.variable(span, name)),
        };
        if let Some(uses) = self.recursive_uses.get_mut(&name) {
            let (at, scope) = (function, self.solver.scope);
            uses.push(RecursiveUse { at, scope });
        }
        let dictionaries = evidence.iter().map(|&e| self.dictionary(span, e)).collect();
        let code = self.apply(span, function, dictionaries);
        Ok((code, scheme.body, general))
    }

    /// An instance of `general` whose first variables are `types`.
    fn at_types(&mut self, general: Type, types: &[resolved::Type]) -> Result<Type> {
        let scheme = self.instantiate(general);
        for (position, written) in types.iter().enumerate() {
            let Some(&variable) = scheme.variables.get(position) else {
                return Err(
                    Error::TypeArgument(position + 1, self.store.show(general)).at(written.span)
                );
            };
            let ty = self.convert(written, self.store.variable(variable).kind)?;
            self.default_kinds();
            self.unify(ty, variable)
                .map_err(|_| Error::PolymorphicArgument.at(written.span))?;
        }
        Ok(scheme.body)
    }

    fn head(&mut self, function: &Expression) -> Result<(Head, Type, Callee)> {
        let span = function.span;
        let (head, ty, name, general) = match function.kind() {
            ExpressionKind::Variable(name) => {
                let (code, ty, general) = self.use_variable(span, *name)?;
                (Head::Code(code), ty, Some(name.symbol()), general)
            }
            ExpressionKind::Constructor(name) => {
                let constructor = self.constructor(*name)?;
                let general = constructor.value.ty;
                let (dictionaries, ty) = self.use_constructor(span, &constructor);
                let head = Head::Constructor(constructor, dictionaries);
                (head, ty, Some(name.name), general)
            }
            ExpressionKind::Annotated(inner, written) => {
                let general = self.signature(written)?;
                let expected = general.because(Reason::Annotation(general));
                let code = self.polymorphic(span, expected, scoped(written), |checker, ty| {
                    checker.check(inner, ty)
                })?;
                let (dictionaries, ty) = self.use_at(span, None, general);
                let code = self.apply(span, code, dictionaries);
                (Head::Code(code), ty, None, general)
            }
            ExpressionKind::Instantiate(inner, wildcards, types) => {
                let (head, ty, callee) = deeper(|| self.head(inner))?;
                self.bind_unknowns(wildcards)?;
                let specific = self.at_types(callee.general, types)?;
                self.expect(
                    span,
                    Subject::Expression,
                    ty,
                    specific.because(Reason::None),
                )?;
                (head, specific, callee.name, callee.general)
            }
            _ => {
                let (code, ty) = self.infer(function)?;
                (Head::Code(code), ty, None, ty)
            }
        };
        Ok((head, ty, Callee { name, general }))
    }
}

/// The class of the types that a number may have.
pub fn class_of(number: &Literal) -> Global {
    match number {
        Literal::Fractional { .. } => known::fractional(),
        _ => known::num(),
    }
}
