//! Pattern synonyms, each of which becomes a matcher and perhaps a builder: ordinary functions, as
//! [`PatternSynonym`] describes them.

use lamella_source::Span;

use super::expression::clause;
use super::types::apply;
use super::{Parsed, Parser, built_in, tuple, unqualified};
use crate::extension::Extension;
use crate::name::Global;
use crate::syntax::ast::*;
use crate::syntax::error::SyntaxError;
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn eat_pattern_keyword(&mut self) -> bool {
        self.extensions.has(Extension::PatternSynonyms) && self.eat_text("pattern")
    }

    /// What follows `pattern` at the top level: a definition, or a signature.
    pub(super) fn pattern_synonym(
        &mut self,
        module: &mut Module,
        signatures: &mut Vec<(Identifier, Type)>,
    ) -> Parsed<()> {
        let (name, parameters) = split(self.infix_expression()?)?;
        if parameters.is_empty() && matches!(self.peek(), Kind::Colons | Kind::Comma) {
            let mut names = vec![name];
            while self.eat(Kind::Comma) {
                names.push(unqualified(self.entity()?)?);
            }
            self.expect(Kind::Colons)?;
            let ty = self.ty()?;
            signatures.extend(names.into_iter().map(|name| (name, ty.clone())));
            return Ok(());
        }
        let is_variable = |it: &&Expression| matches!(it.kind(), ExpressionKind::Variable(_));
        if let Some(other) = parameters.iter().find(|it| !is_variable(it)) {
            return Err(SyntaxError::SynonymHead.at(other.span));
        }
        let is_own_builder = !self.eat(Kind::LeftArrow);
        if is_own_builder {
            self.expect(Kind::Equals)?;
        }
        let (pattern, span) = (self.expression()?, name.span);
        let builder = match is_own_builder {
            true => vec![equation(span, parameters.clone(), pattern.clone())],
            false => self.builder(name)?,
        };
        module.synonyms.push(PatternSynonym {
            name,
            arity: parameters.len(),
            has_builder: !builder.is_empty(),
        });
        let bindings = &mut module.declarations.bindings;
        bindings.push(Binding::Function(
            matcher(name),
            matching(span, pattern, parameters)?,
        ));
        if !builder.is_empty() {
            bindings.push(Binding::Function(name, builder));
        }
        Ok(())
    }

    /// The equations after `where`, which the parser takes for bindings of patterns.
    fn builder(&mut self, synonym: Identifier) -> Parsed<Vec<Clause>> {
        let mut clauses: Vec<Clause> = Vec::new();
        for binding in self.where_clause()?.bindings.drain(..) {
            let (span, left, body) = match binding {
                Binding::Pattern(span, left, body) => (span, left, body),
                Binding::Function(name, _) => return Err(SyntaxError::SynonymHead.at(name.span)),
            };
            let (Identifier { name, .. }, patterns) = split(left)?;
            let expected = clauses
                .first()
                .map_or(patterns.len(), |it| it.patterns.len());
            if name != synonym.name {
                return Err(SyntaxError::SynonymHead.at(span));
            }
            if patterns.len() != expected {
                return Err(SyntaxError::ClauseArity(name, patterns.len(), expected).at(span));
            }
            clauses.push(Clause {
                span,
                patterns,
                is_infix: false,
                body,
            });
        }
        Ok(clauses)
    }
}

/// Takes apart `P a b` and `a :+ b`.
fn split(left: Expression) -> Parsed<(Identifier, Vec<Expression>)> {
    let refusal = SyntaxError::SynonymHead.at(left.span);
    let (name, arguments) = match left.into_kind() {
        ExpressionKind::Constructor(name) => (name, Vec::new()),
        ExpressionKind::Apply(head, arguments) => match *head.kind() {
            ExpressionKind::Constructor(name) => (name, arguments),
            _ => return Err(refusal),
        },
        ExpressionKind::Chain(links) => match <[Link; 3]>::try_from(links) {
            Ok(
                [
                    Link::Operand(left),
                    Link::Operator(it),
                    Link::Operand(right),
                ],
            ) if it.is_constructor => (it.reference, vec![left, right]),
            _ => return Err(refusal),
        },
        _ => return Err(refusal),
    };
    Ok((unqualified(name)?, arguments))
}

fn matcher(Identifier { span, name }: Identifier) -> Identifier {
    let name = PatternSynonym::matcher(name);
    Identifier { span, name }
}

fn equation(span: Span, patterns: Vec<Expression>, result: Expression) -> Clause {
    let guards = Vec::new();
    clause(span, patterns, vec![Branch { guards, result }])
}

/// `pattern -> [(parameters)]; _ -> []`
fn matching(
    span: Span,
    pattern: Expression,
    mut parameters: Vec<Expression>,
) -> Parsed<Vec<Clause>> {
    let node = |kind| Expression::new(span, kind);
    let constructor = |name| node(ExpressionKind::Constructor(built_in(span, name)));
    let found = match parameters.len() {
        0 => constructor(Global::tuple(0)),
        1 => parameters.remove(0),
        size => node(ExpressionKind::Apply(
            constructor(tuple(span, size)?),
            parameters,
        )),
    };
    Ok(vec![
        equation(span, vec![pattern], node(ExpressionKind::List(vec![found]))),
        equation(
            span,
            vec![node(ExpressionKind::Wildcard)],
            constructor(Global::list()),
        ),
    ])
}

/// Gives matchers and builders the types that the signatures of their synonyms imply.
pub fn add_signatures(module: &mut Module, signatures: Vec<(Identifier, Type)>) -> Parsed<()> {
    for (name, ty) in signatures {
        let Some(synonym) = module.synonyms.iter().find(|it| it.name.name == name.name) else {
            return Err(SyntaxError::LoneSynonymSignature(name.name).at(name.span));
        };
        let too_short = || SyntaxError::SynonymSignature(name.name, synonym.arity).at(ty.span);
        let matcher_type = match ty.kind().clone() {
            TypeKind::Qualified {
                variables,
                context,
                body,
            } => {
                let body = matcher_type(&body, synonym.arity).ok_or_else(too_short)?;
                Type::new(
                    ty.span,
                    TypeKind::Qualified {
                        variables,
                        context,
                        body,
                    },
                )
            }
            _ => matcher_type(&ty, synonym.arity).ok_or_else(too_short)?,
        };
        let all = &mut module.declarations.signatures;
        all.push((matcher(name), matcher_type));
        all.extend(synonym.has_builder.then_some((name, ty)));
    }
    Ok(())
}

/// From `a -> b -> t` to `t -> [(a, b)]`.
fn matcher_type(mut ty: &Type, arity: usize) -> Option<Type> {
    let (span, mut fields) = (ty.span, Vec::new());
    for _ in 0..arity {
        let TypeKind::Function(field, rest) = ty.kind() else {
            return None;
        };
        fields.push(field.clone());
        ty = rest;
    }
    let applied = |name, arguments| {
        apply(
            span,
            Type::new(span, TypeKind::Constructor(built_in(span, name))),
            arguments,
        )
    };
    if arity != 1 {
        fields = vec![applied(Global::tuple(arity), fields)];
    }
    Some(Type::new(
        span,
        TypeKind::Function(ty.clone(), applied(Global::list(), fields)),
    ))
}
