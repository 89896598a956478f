//! Patterns, which the parser has read as expressions.

use lamella_source::{Diagnostic, Span, deeper};

use super::error::{Infix, ScopeError};
use super::expression::{library, overloaded};
use super::fixity::{Chain, Operations, takes_operand};
use super::locals::Mark;
use super::resolved::{self, Literal, Pattern, PatternKind};
use super::{Entity, Renamed, Renamer, Sort};
use crate::extension::Extension;
use crate::name::{Associativity, Fixity, Global, Symbol};
use crate::syntax::ast::{
    Expression, ExpressionKind, Fields, Identifier, Link, Operator, PatternSynonym, Reference,
};
use crate::syntax::error::SyntaxError;

/// What binds a pattern's variables. No name may be bound twice after the mark.
#[derive(Clone, Copy)]
pub enum Binder {
    TopLevel,
    Declaration(Mark),
    Pattern(Mark),
}

/// What a pattern starts with, once it is known to take the arguments that it has.
pub enum Head {
    Constructor(Global),
    /// The matcher of a pattern synonym.
    Matcher(resolved::Expression),
}

impl Head {
    fn applied(self, mut arguments: Vec<Pattern>) -> PatternKind {
        let matcher = match self {
            Head::Constructor(name) => return PatternKind::Constructor(name, arguments),
            Head::Matcher(matcher) => matcher,
        };
        let span = matcher.span;
        let node = |kind| Pattern::new(span, kind);
        let found = match arguments.len() {
            1 => arguments.remove(0),
            size => node(PatternKind::Constructor(Global::tuple(size), arguments)),
        };
        let list =
            PatternKind::Constructor(Global::cons(), vec![found, node(PatternKind::Wildcard)]);
        PatternKind::View(matcher, node(list))
    }
}

impl Operations for PatternKind {
    type Operator = Head;

    fn binary(head: Head, left: Pattern, right: Pattern) -> PatternKind {
        head.applied(vec![left, right])
    }

    fn negate(operand: Pattern) -> Renamed<PatternKind> {
        let span = operand.span;
        Ok(PatternKind::Literal(match operand.into_kind() {
            PatternKind::Literal(Literal::Integer(value)) => Literal::Integer(-value),
            PatternKind::Literal(Literal::Fractional { mantissa, exponent }) => {
                let mantissa = -mantissa;
                Literal::Fractional { mantissa, exponent }
            }
            _ => return Err(ScopeError::NegatedPattern.at(span)),
        }))
    }
}

impl Renamer<'_> {
    pub(super) fn pattern(&mut self, pattern: &Expression, binder: Binder) -> Renamed<Pattern> {
        deeper(|| {
            Ok(Pattern::new(
                pattern.span,
                self.pattern_kind(pattern, binder)?,
            ))
        })
    }

    fn pattern_kind(&mut self, written: &Expression, binder: Binder) -> Renamed<PatternKind> {
        let rename = |renamer: &mut Self, pattern: &Expression| renamer.pattern(pattern, binder);
        let refuse = |what| Err(ScopeError::NotPattern(what).at(written.span));
        Ok(match written.kind() {
            ExpressionKind::Wildcard => PatternKind::Wildcard,
            ExpressionKind::Variable(reference) => match reference.unqualified() {
                Some(name) => PatternKind::Variable(self.bind(name, binder)?),
                None => return refuse("a qualified variable"),
            },
            ExpressionKind::As(name, pattern) => {
                PatternKind::As(self.bind(*name, binder)?, rename(self, pattern)?)
            }
            ExpressionKind::Literal(text @ Literal::String(_))
                if self.extensions.has(Extension::OverloadedStrings) =>
            {
                string_pattern(written.span, text)
            }
            ExpressionKind::Literal(literal) => PatternKind::Literal(literal.clone()),
            ExpressionKind::Constructor(name) => self.head(*name, 0)?.0.applied(Vec::new()),
            ExpressionKind::Apply(head, arguments) => match *head.kind() {
                ExpressionKind::Constructor(name) => {
                    (self.head(name, arguments.len())?.0).applied(self.each(arguments, rename)?)
                }
                _ => return refuse("a call of a function"),
            },
            ExpressionKind::Record(head, fields) => match (head.kind(), binder, fields.wildcard) {
                (_, Binder::TopLevel, Some(span)) => {
                    return Err(ScopeError::MisplacedWildcard.at(span));
                }
                (&ExpressionKind::Constructor(name), ..) => {
                    let (constructor, fields) = self.record(name, fields, |_, _| true, rename)?;
                    PatternKind::Record(constructor, fields)
                }
                _ => return refuse("an update of a record"),
            },
            ExpressionKind::View(function, pattern) => {
                PatternKind::View(self.expression(function)?, rename(self, pattern)?)
            }
            ExpressionKind::Chain(links) => self.pattern_chain(links, binder)?.into_kind(),
            ExpressionKind::Parenthesised(pattern) => rename(self, pattern)?.into_kind(),
            ExpressionKind::Tuple(components) if components.iter().all(Option::is_some) => {
                PatternKind::Tuple(self.each(components.iter().flatten(), rename)?)
            }
            ExpressionKind::List(elements) => PatternKind::List(self.each(elements, rename)?),
            ExpressionKind::Lazy(pattern) => PatternKind::Lazy(rename(self, pattern)?),
            ExpressionKind::Bang(_) if !self.extensions.has(Extension::BangPatterns) => {
                let error = SyntaxError::Needs("a bang pattern", Extension::BangPatterns);
                return Err(error.at(written.span));
            }
            ExpressionKind::Bang(pattern) => PatternKind::Bang(rename(self, pattern)?),
            ExpressionKind::Annotated(pattern, ty) => {
                if !self.extensions.has(Extension::ScopedTypeVariables) {
                    let error =
                        SyntaxError::Needs("a type in a pattern", Extension::ScopedTypeVariables);
                    return Err(error.at(written.span));
                }
                let (binders, ty) = match binder {
                    Binder::Pattern(_) => self.with_free_variables(|renamer| renamer.ty(ty))?,
                    Binder::TopLevel | Binder::Declaration(_) => (Vec::new(), self.ty(ty)?),
                };
                self.reveal(&binders);
                PatternKind::Annotated(rename(self, pattern)?, binders, ty)
            }
            ExpressionKind::TypeArgument(_) => {
                return refuse("a type after an `@` with a space before it");
            }
            ExpressionKind::LeftSection(..)
            | ExpressionKind::RightSection(..)
            | ExpressionKind::Tuple(_) => return refuse("a section"),
            ExpressionKind::Lambda(_) | ExpressionKind::LambdaCase(_) => return refuse("a lambda"),
            ExpressionKind::Let(..) => return refuse("a `let`"),
            ExpressionKind::If(..) => return refuse("an `if`"),
            ExpressionKind::Case(..) => return refuse("a `case`"),
            ExpressionKind::Do(..) => return refuse("a `do`"),
            ExpressionKind::Sequence { .. } => return refuse("an arithmetic sequence"),
            ExpressionKind::Comprehension(..) => return refuse("a list comprehension"),
        })
    }

    fn head(&mut self, name: Reference, given: usize) -> Renamed<(Head, Fixity)> {
        let Entity {
            global,
            sort,
            fixity,
        } = self.constructor(name)?;
        let Sort::Synonym { arity, .. } = sort else {
            return Ok((Head::Constructor(global), fixity));
        };
        if arity != given {
            return Err(ScopeError::SynonymArity(name.name, arity, given).at(name.span));
        }
        let matcher = self.use_global(Global {
            name: PatternSynonym::matcher(global.name),
            ..global
        });
        let matcher =
            resolved::Expression::new(name.span, resolved::ExpressionKind::Variable(matcher));
        Ok((Head::Matcher(matcher), fixity))
    }

    fn pattern_chain(&mut self, links: &[Link], binder: Binder) -> Renamed<Pattern> {
        let (mut chain, mut minus) = (Chain::new(), None::<Span>);
        for (index, link) in links.iter().enumerate() {
            match link {
                Link::Minus(span) => minus = Some(*span),
                // In a pattern, a minus is part of its literal, whatever the operators around it.
                Link::Operand(operand) => {
                    chain.operand(match (minus.take(), self.pattern(operand, binder)?) {
                        (Some(span), it) => {
                            Pattern::new(span.to(it.span), PatternKind::negate(it)?)
                        }
                        (None, it) => it,
                    })
                }
                Link::Operator(operator) if operator.is_constructor => {
                    let Operator { reference, .. } = *operator;
                    let (constructor, fixity) = self.head(reference, 2)?;
                    chain.operator(
                        reference.span,
                        Infix::new(reference.name, fixity),
                        constructor,
                    )?;
                }
                Link::Operator(operator) => {
                    let is_literal =
                        |it: &Expression| matches!(it.kind(), ExpressionKind::Literal(_));
                    let has_literal =
                        matches!(&links[index + 1], Link::Operand(it) if is_literal(it));
                    return Err(misplaced(*operator, has_literal));
                }
            }
        }
        Ok(chain.finish()?.0)
    }

    /// Checks that in `p op q = …` the operators of the two patterns bind more tightly than `op`.
    pub(super) fn check_operands(
        &self,
        name: Symbol,
        fixity: Fixity,
        patterns: &[Expression],
    ) -> Renamed<()> {
        for (pattern, side) in patterns
            .iter()
            .zip([Associativity::Left, Associativity::Right])
        {
            let ExpressionKind::Chain(links) = pattern.kind() else {
                continue;
            };
            for link in links {
                if let Link::Operator(Operator {
                    reference,
                    is_constructor: true,
                    ..
                }) = *link
                    && let inner = self.constructor(reference)?.fixity
                    && !takes_operand(side, inner, fixity)
                {
                    let (inner, defined) =
                        (Infix::new(reference.name, inner), Infix::new(name, fixity));
                    return Err(ScopeError::LooseOperand(inner, defined).at(pattern.span));
                }
            }
        }
        Ok(())
    }
}

/// `(== fromString text) -> True`
fn string_pattern(span: Span, text: &Literal) -> PatternKind {
    use resolved::{Expression, ExpressionKind};
    let equal =
        ExpressionKind::Variable(crate::name::Name::Global(library("Lamella.Classes", "==")));
    let test = ExpressionKind::RightSection {
        operator: Expression::new(span, equal),
        operand: Expression::new(span, overloaded(span, text)),
    };
    let yes = PatternKind::Constructor(library("Lamella.Types", "True"), Vec::new());
    PatternKind::View(Expression::new(span, test), Pattern::new(span, yes))
}

/// The error for an operator in a pattern that is not a constructor.
fn misplaced(operator: Operator, is_before_literal: bool) -> Diagnostic {
    let Operator { reference, .. } = operator;
    if is_before_literal && reference.name.as_str() == "+" {
        SyntaxError::Unsupported("an `n + k` pattern", "NPlusKPatterns").at(reference.span)
    } else {
        ScopeError::PatternOperator(reference).at(reference.span)
    }
}

/// The variables that a pattern binds, from left to right. `omitted` gives the fields that a
/// record's `..` stands for.
pub fn variables(
    pattern: &Expression,
    omitted: &dyn Fn(Reference, &Fields) -> Vec<Global>,
) -> Vec<Identifier> {
    let (mut found, mut stack) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = stack.pop() {
        match pattern.kind() {
            ExpressionKind::Variable(reference) => found.extend(reference.unqualified()),
            ExpressionKind::As(name, pattern) => {
                found.push(*name);
                stack.push(pattern);
            }
            ExpressionKind::Apply(_, patterns) | ExpressionKind::List(patterns) => {
                stack.extend(patterns.iter().rev());
            }
            ExpressionKind::Tuple(patterns) => stack.extend(patterns.iter().flatten().rev()),
            ExpressionKind::Record(head, fields) => {
                if let (&ExpressionKind::Constructor(name), Some(span)) =
                    (head.kind(), fields.wildcard)
                {
                    let names = omitted(name, fields).into_iter().map(|it| it.name);
                    found.extend(names.map(|name| Identifier { span, name }));
                }
                stack.extend(fields.listed.iter().map(|it| &it.1).rev());
            }
            ExpressionKind::Chain(links) => {
                stack.extend(links.iter().rev().filter_map(|link| match link {
                    Link::Operand(pattern) => Some(pattern),
                    Link::Operator(_) | Link::Minus(_) => None,
                }));
            }
            ExpressionKind::Parenthesised(pattern)
            | ExpressionKind::View(_, pattern)
            | ExpressionKind::Lazy(pattern)
            | ExpressionKind::Bang(pattern)
            | ExpressionKind::Annotated(pattern, _) => stack.push(pattern),
            _ => {}
        }
    }
    found
}
