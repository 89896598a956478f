//! Expressions and statements.

use lamella_source::{Span, deeper};

use super::error::{Infix, ScopeError};
use super::fixity::{Chain, Operations, takes_operand};
use super::pattern::Binder;
use super::resolved::*;
use super::{Renamed, Renamer, Sort};
use crate::extension::Extension;
use crate::name::{Associativity, Fixity, Global, Name, Symbol};
use crate::symbol;
use crate::syntax::ast::{self, ExpressionKind as Written, Link, Operator, Reference};
use crate::syntax::error::SyntaxError;

impl Operations for ExpressionKind {
    type Operator = Expression;

    fn binary(operator: Expression, left: Expression, right: Expression) -> ExpressionKind {
        ExpressionKind::Apply(operator, vec![left, right])
    }

    fn negate(operand: Expression) -> Renamed<ExpressionKind> {
        Ok(ExpressionKind::Negate(operand))
    }
}

impl Renamer<'_> {
    pub(super) fn expression(&mut self, written: &ast::Expression) -> Renamed<Expression> {
        let span = written.span;
        deeper(|| {
            Ok(Expression::new(
                span,
                self.expression_kind(span, written.kind())?,
            ))
        })
    }

    fn expression_kind(&mut self, span: Span, written: &Written) -> Renamed<ExpressionKind> {
        use ExpressionKind::*;
        let refuse = |what| Err(ScopeError::NotExpression(what).at(span));
        Ok(match written {
            Written::Variable(name) => Variable(self.variable(*name)?.0),
            Written::Constructor(name) => self.builder(*name)?.0,
            Written::Literal(text @ ast::Literal::String(_))
                if self.extensions.has(Extension::OverloadedStrings) =>
            {
                overloaded(span, text)
            }
            Written::Literal(literal) => Literal(literal.clone()),
            Written::Apply(head, arguments) => {
                let mut chain = Chain::new();
                self.calls(head, arguments, &mut chain)?;
                chain.finish()?.0.into_kind()
            }
            Written::Parenthesised(inner)
                if let (head, arguments) = spine(inner)
                    && let Some((operator, index)) = as_index(head) =>
            {
                let (operator, _) = self.operator(operator)?;
                let operand = self.call(index, arguments)?;
                RightSection { operator, operand }
            }
            Written::Chain(links) => self.chain(links)?.0.into_kind(),
            Written::Parenthesised(inner) => self.expression(inner)?.into_kind(),
            Written::LeftSection(links, operator) => {
                let (operator, operand) = self.section(*operator, links, Associativity::Left)?;
                Apply(operator, vec![operand])
            }
            Written::RightSection(operator, links) => {
                let (operator, operand) = self.section(*operator, links, Associativity::Right)?;
                RightSection { operator, operand }
            }
            Written::Lambda(clauses) => Lambda(self.each(clauses, Self::clause)?),
            Written::LambdaCase(clauses) => {
                let (parameter, scrutinee) = self.parameter(span);
                let body = Case(scrutinee, self.each(clauses, Self::clause)?);
                lambda(span, vec![parameter], body)
            }
            Written::Let(declarations, body) => self.scoped(|renamer| {
                Ok(Let(
                    renamer.local_bindings(declarations)?,
                    renamer.expression(body)?,
                ))
            })?,
            Written::If(condition, consequent, alternative) => If(
                self.expression(condition)?,
                self.expression(consequent)?,
                self.expression(alternative)?,
            ),
            Written::Case(scrutinee, clauses) => Case(
                self.expression(scrutinee)?,
                self.each(clauses, Self::clause)?,
            ),
            Written::Do(statements, last) => self.scoped(|renamer| {
                Ok(Do(
                    renamer.each(statements, Self::statement)?,
                    renamer.expression(last)?,
                ))
            })?,
            Written::Comprehension(element, qualifiers) => self.scoped(|renamer| {
                let qualifiers = renamer.each(qualifiers, Self::statement)?;
                Ok(Comprehension(renamer.expression(element)?, qualifiers))
            })?,
            Written::Tuple(components) => self.tuple(span, components)?,
            Written::List(elements) => List(self.each(elements, Self::expression)?),
            Written::Sequence { from, then, to } => Sequence {
                from: self.expression(from)?,
                then: self.each(then, Self::expression)?.pop(),
                to: self.each(to, Self::expression)?.pop(),
            },
            Written::Record(head, fields) => match (head.kind(), fields.wildcard) {
                (&Written::Constructor(name), _) => {
                    let is_local = |it: &Self, name| it.variables.get(name).is_some();
                    let (constructor, fields) =
                        self.record(name, fields, is_local, Self::expression)?;
                    Construct(constructor, fields)
                }
                (_, Some(span)) => return Err(ScopeError::MisplacedWildcard.at(span)),
                _ if fields.listed.is_empty() => return Err(ScopeError::EmptyUpdate.at(span)),
                _ => Update(
                    self.expression(head)?,
                    self.labelled(fields, &[], Self::expression)?,
                ),
            },
            Written::Annotated(inner, written) => self.scoped(|renamer| {
                let ty = renamer.signature_type(written)?;
                if super::types::quantified(written).is_some() {
                    renamer.reveal_quantified(&ty);
                }
                Ok(Annotated(renamer.expression(inner)?, ty))
            })?,
            Written::Wildcard => return refuse("`_`"),
            Written::As(name, argument)
                if name.span.end + 1 < argument.span.start
                    && !self.extensions.has(Extension::TypeApplications) =>
            {
                let error =
                    SyntaxError::Needs("a type as an argument", Extension::TypeApplications);
                return Err(error.at(span));
            }
            Written::As(..) | Written::TypeArgument(_) => return refuse("`@`"),
            Written::View(..) => return refuse("`->`"),
            Written::Lazy(_) => return refuse("a `~` with no space after it"),
            Written::Bang(_) => return refuse("a `!` with no space after it"),
        })
    }

    /// A constructor, or the builder of a pattern synonym.
    fn builder(&mut self, name: Reference) -> Renamed<(ExpressionKind, Fixity)> {
        let entity = self.constructor(name)?;
        let kind = match entity.sort {
            Sort::Synonym {
                has_builder: false, ..
            } => {
                return Err(ScopeError::NoBuilder(name.name).at(name.span));
            }
            Sort::Synonym { .. } => ExpressionKind::Variable(self.use_global(entity.global)),
            _ => ExpressionKind::Constructor(entity.global),
        };
        Ok((kind, entity.fixity))
    }

    /// Adds an application to a chain. In `f x !g y` that is two, with an operator between them.
    fn calls<'e>(
        &mut self,
        mut head: &'e ast::Expression,
        mut arguments: &'e [ast::Expression],
        chain: &mut Chain<ExpressionKind>,
    ) -> Renamed<()> {
        while let Some((position, (operator, index))) = (arguments.iter().enumerate())
            .find_map(|(position, it)| Some((position, as_index(it)?)))
        {
            chain.operand(self.call(head, &arguments[..position])?);
            let (operator, infix) = self.operator(operator)?;
            chain.operator(operator.span, infix, operator)?;
            (head, arguments) = (index, &arguments[position + 1..]);
        }
        chain.operand(self.call(head, arguments)?);
        Ok(())
    }

    /// A function applied to any number of types and values.
    fn call(
        &mut self,
        head: &ast::Expression,
        arguments: &[ast::Expression],
    ) -> Renamed<Expression> {
        let mut call = self.expression(head)?;
        for run in arguments.chunk_by(|a, b| as_type(a).is_some() == as_type(b).is_some()) {
            let span = head.span.to(run[run.len() - 1].span);
            let types: Vec<_> = run.iter().filter_map(as_type).collect();
            let kind = if types.is_empty() {
                ExpressionKind::Apply(call, self.each(run, Self::expression)?)
            } else {
                let (wildcards, types) = self.type_arguments(&types)?;
                ExpressionKind::Instantiate(call, wildcards, types)
            };
            call = Expression::new(span, kind);
        }
        Ok(call)
    }

    /// Leaves the variables that the statement binds in scope.
    pub(super) fn statement(&mut self, written: &ast::Statement) -> Renamed<Statement> {
        Ok(match written {
            ast::Statement::Bind(pattern, action) => {
                let action = self.expression(action)?;
                let binder = Binder::Pattern(self.variables.mark());
                Statement::Bind(self.pattern(pattern, binder)?, action)
            }
            ast::Statement::Let(_, declarations) => {
                Statement::Let(self.local_bindings(declarations)?)
            }
            ast::Statement::Expression(inner) => Statement::Expression(self.expression(inner)?),
        })
    }

    fn operator(&mut self, operator: Operator) -> Renamed<(Expression, Infix)> {
        let Operator { reference, .. } = operator;
        let (kind, fixity) = if operator.is_constructor {
            self.builder(reference)?
        } else {
            let (variable, fixity) = self.variable(reference)?;
            (ExpressionKind::Variable(variable), fixity)
        };
        Ok((
            Expression::new(reference.span, kind),
            Infix::new(reference.name, fixity),
        ))
    }

    fn chain(&mut self, links: &[Link]) -> Renamed<(Expression, Option<Infix>)> {
        let mut chain = Chain::new();
        for link in links {
            match link {
                Link::Operand(operand) => {
                    let (head, arguments) = spine(operand);
                    self.calls(head, arguments, &mut chain)?;
                }
                Link::Minus(span) => chain.minus(*span)?,
                Link::Operator(operator) => {
                    let (operator, infix) = self.operator(*operator)?;
                    chain.operator(operator.span, infix, operator)?;
                }
            }
        }
        chain.finish()
    }

    /// The operator and operand of a section whose operand is on this side.
    fn section(
        &mut self,
        operator: Operator,
        links: &[Link],
        side: Associativity,
    ) -> Renamed<(Expression, Expression)> {
        let (operator, infix) = self.operator(operator)?;
        match self.chain(links)? {
            (operand, Some(root)) if !takes_operand(side, root.fixity, infix.fixity) => {
                Err(ScopeError::LooseOperand(root, infix).at(operand.span))
            }
            (operand, _) => Ok((operator, operand)),
        }
    }

    fn tuple(
        &mut self,
        span: Span,
        written: &[Option<ast::Expression>],
    ) -> Renamed<ExpressionKind> {
        if written.iter().all(Option::is_some) {
            return Ok(ExpressionKind::Tuple(
                self.each(written.iter().flatten(), Self::expression)?,
            ));
        }
        // `(a,)` is `(\x y -> (x, y)) a`, so that `a` is evaluated once.
        let (mut given, mut missing, mut components) = (Vec::new(), Vec::new(), Vec::new());
        for component in written {
            let (parameter, variable) = self.parameter(span);
            components.push(variable);
            match component {
                Some(_) => given.push(parameter),
                None => missing.push(parameter),
            }
        }
        given.extend(missing);
        let function =
            Expression::new(span, lambda(span, given, ExpressionKind::Tuple(components)));
        Ok(ExpressionKind::Apply(
            function,
            self.each(written.iter().flatten(), Self::expression)?,
        ))
    }

    /// A new variable, as a pattern and as an expression.
    fn parameter(&mut self, span: Span) -> (Pattern, Expression) {
        let name = Name::Local(self.supply.fresh(symbol!("argument")));
        let pattern = Pattern::new(span, PatternKind::Variable(name));
        (
            pattern,
            Expression::new(span, ExpressionKind::Variable(name)),
        )
    }
}

pub fn library(module: &str, name: &str) -> Global {
    let (module, name) = (Symbol::new(module), Symbol::new(name));
    Global { module, name }
}

/// `fromString text`
pub fn overloaded(span: Span, text: &Literal) -> ExpressionKind {
    let convert = ExpressionKind::Variable(Name::Global(library("Data.String", "fromString")));
    let text = Expression::new(span, ExpressionKind::Literal(text.clone()));
    ExpressionKind::Apply(Expression::new(span, convert), vec![text])
}

/// The function and the arguments of what may be an application.
fn spine(expression: &ast::Expression) -> (&ast::Expression, &[ast::Expression]) {
    match expression.kind() {
        Written::Apply(head, arguments) => (head, arguments),
        _ => (expression, &[]),
    }
}

fn as_type(argument: &ast::Expression) -> Option<&ast::Type> {
    match argument.kind() {
        Written::TypeArgument(ty) => Some(ty),
        _ => None,
    }
}

/// `!i` as Haskell 2010 reads it: an operator and an operand.
fn as_index(argument: &ast::Expression) -> Option<(Operator, &ast::Expression)> {
    let Written::Bang(index) = argument.kind() else {
        return None;
    };
    let span = Span {
        end: argument.span.start + 1,
        ..argument.span
    };
    let reference = ast::Identifier {
        span,
        name: symbol!("!"),
    }
    .into();
    Some((
        Operator {
            reference,
            is_constructor: false,
        },
        index,
    ))
}

fn lambda(span: Span, patterns: Vec<Pattern>, result: ExpressionKind) -> ExpressionKind {
    let (guards, result) = (Vec::new(), Expression::new(span, result));
    let body = Body {
        bindings: Vec::new(),
        branches: vec![Branch { guards, result }],
    };
    ExpressionKind::Lambda(vec![Clause {
        span,
        patterns,
        body,
    }])
}
