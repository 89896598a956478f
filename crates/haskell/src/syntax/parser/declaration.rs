//! Signatures, fixities and equations (Report, section 4.4).

use super::expression::{chain, is_call};
use super::layout::Block;
use super::{Parsed, Parser, unqualified};
use crate::name::{Associativity, Fixity};
use crate::syntax::ast::*;
use crate::syntax::error::{Advice, SyntaxError};
use crate::syntax::token::Kind;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Top,
    Nested,
}

/// What the left-hand side of an equation defines.
enum Subject {
    Function {
        name: Identifier,
        patterns: Vec<Expression>,
        is_infix: bool,
    },
    Pattern(Expression),
}

impl Parser<'_> {
    pub(super) fn declarations(&mut self) -> Parsed<Declarations> {
        let (mut declarations, mut follows_equation) = (Declarations::default(), false);
        self.block(Block::Declarations, |parser| {
            let adjacent = follows_equation;
            follows_equation = parser.declaration(&mut declarations, Place::Nested, adjacent)?;
            Ok(())
        })?;
        Ok(declarations)
    }

    pub(super) fn where_clause(&mut self) -> Parsed<Declarations> {
        if self.eat(Kind::Where) {
            return self.declarations();
        }
        Ok(Declarations::default())
    }

    /// Adds a declaration, and tells whether it was an equation. One that directly follows
    /// another for the same function joins it.
    pub(super) fn declaration(
        &mut self,
        into: &mut Declarations,
        place: Place,
        follows_equation: bool,
    ) -> Parsed<bool> {
        let start = self.token.span;
        if matches!(self.peek(), Kind::Infix | Kind::Infixl | Kind::Infixr) {
            self.fixity(into)?;
            return Ok(false);
        }
        if !self.at_expression() {
            return Err(self.expected("a signature or an equation"));
        }
        let mut left = self.infix_expression()?;
        if self.at(Kind::Colons) || self.at(Kind::Comma) && is_variable(&left) {
            let mut others = Vec::new();
            while self.eat(Kind::Comma) {
                others.push(unqualified(self.variable()?)?);
            }
            self.expect(Kind::Colons)?;
            let ty = self.ty()?;
            let is_binding = others.is_empty() && matches!(self.peek(), Kind::Equals | Kind::Bar);
            if !is_binding {
                let &ExpressionKind::Variable(first) = left.kind() else {
                    return Err(SyntaxError::SignatureSubject.at(left.span));
                };
                let names = std::iter::once(unqualified(first)?).chain(others);
                into.signatures.extend(names.map(|name| (name, ty.clone())));
                return Ok(false);
            }
            if self.is_on_continuation() {
                return Err(self.unexpected());
            }
            left = Expression::new(self.since(start), ExpressionKind::Annotated(left, ty));
        }
        if let Kind::NextItem | Kind::EndOfBlock = self.peek()
            && !matches!(self.token.kind, Kind::Equals | Kind::Bar | Kind::Colons)
        {
            let advice = (place == Place::Top).then_some(Advice::NakedExpression);
            return Err(SyntaxError::Incomplete(advice).at(left.span));
        }

        let subject = subject(left)?;
        let body = self.body(Kind::Equals)?;
        let span = self.since(start);
        match subject {
            Subject::Pattern(pattern) => into.bindings.push(Binding::Pattern(span, pattern, body)),
            Subject::Function {
                name,
                patterns,
                is_infix,
            } => {
                let clause = Clause {
                    span,
                    patterns,
                    is_infix,
                    body,
                };
                add_clause(&mut into.bindings, name, clause, follows_equation)?;
            }
        }
        Ok(true)
    }

    fn fixity(&mut self, into: &mut Declarations) -> Parsed<()> {
        let associativity = match self.advance().kind {
            Kind::Infixl => Associativity::Left,
            Kind::Infixr => Associativity::Right,
            _ => Associativity::None,
        };
        let precedence = match self.eat_literal() {
            None => 9,
            Some(Literal::Integer(number)) if let Ok(digit @ 0..=9) = u8::try_from(&number) => {
                digit
            }
            Some(_) => return Err(SyntaxError::Precedence.at(self.previous)),
        };
        let fixity = Fixity {
            associativity,
            precedence,
        };
        for operator in self.separated(Kind::Comma, Self::operator)? {
            into.fixities
                .push((unqualified(operator.reference)?, fixity));
        }
        Ok(())
    }

    /// A right-hand side, whose results follow `=` or `->`.
    pub(super) fn body(&mut self, mark: Kind) -> Parsed<Body> {
        let branches = if self.at(Kind::Bar) {
            self.guarded(mark)?
        } else {
            self.expect(mark)?;
            let (guards, result) = (Vec::new(), self.expression()?);
            vec![Branch { guards, result }]
        };
        let declarations = self.where_clause()?;
        Ok(Body {
            branches,
            declarations,
        })
    }

    pub(super) fn guarded(&mut self, mark: Kind) -> Parsed<Vec<Branch>> {
        let mut branches = Vec::new();
        while self.eat(Kind::Bar) {
            let guards = self.separated(Kind::Comma, Self::statement)?;
            self.expect(mark)?;
            let result = self.expression()?;
            branches.push(Branch { guards, result });
        }
        Ok(branches)
    }
}

fn is_variable(expression: &Expression) -> bool {
    matches!(expression.kind(), ExpressionKind::Variable(_))
}

fn add_clause(
    bindings: &mut Vec<Binding>,
    name: Identifier,
    clause: Clause,
    follows_equation: bool,
) -> Parsed<()> {
    if let Some(Binding::Function(previous, clauses)) = bindings.last_mut()
        && follows_equation
        && previous.name == name.name
    {
        let (first, this) = (clauses[0].patterns.len(), clause.patterns.len());
        if first != this {
            return Err(SyntaxError::ClauseArity(name.name, this, first).at(clause.span));
        }
        if first > 0 {
            clauses.push(clause);
            return Ok(());
        }
    }
    bindings.push(Binding::Function(name, vec![clause]));
    Ok(())
}

/// The position of the operator that a chain would define.
fn defined_operator(links: &[Link]) -> Option<(usize, Operator)> {
    links.iter().enumerate().find_map(|link| match link {
        (index, &Link::Operator(operator)) if !operator.is_constructor => Some((index, operator)),
        _ => None,
    })
}

fn defines_function(mut left: &Expression) -> bool {
    let mut is_applied = false;
    loop {
        left = match left.kind() {
            ExpressionKind::Variable(_) => return true,
            ExpressionKind::Chain(links) => return defined_operator(links).is_some(),
            ExpressionKind::Parenthesised(inner) if is_applied => inner,
            ExpressionKind::Apply(head, _) => head,
            _ => return false,
        };
        is_applied = true;
    }
}

/// Takes apart `f p q`, `p + q` and `(p + q) r`.
fn subject(mut left: Expression) -> Parsed<Subject> {
    if !defines_function(&left) {
        if is_call(&left) {
            return Err(SyntaxError::BarePattern.at(left.span));
        }
        return Ok(Subject::Pattern(left));
    }
    // The patterns are met from the right.
    let mut patterns = Vec::new();
    let (name, is_infix) = loop {
        left = match left.into_kind() {
            ExpressionKind::Variable(name) => break (name, false),
            ExpressionKind::Chain(mut links)
                if let Some((index, operator)) = defined_operator(&links) =>
            {
                patterns.push(chain(links.split_off(index + 1)));
                links.pop();
                patterns.push(chain(links));
                break (operator.reference, true);
            }
            ExpressionKind::Parenthesised(inner) => inner,
            ExpressionKind::Apply(head, arguments) => {
                patterns.extend(arguments.into_iter().rev());
                head
            }
            _ => unreachable!("`defines_function` has been this way"),
        };
    };
    patterns.reverse();
    Ok(Subject::Function {
        name: unqualified(name)?,
        patterns,
        is_infix,
    })
}
