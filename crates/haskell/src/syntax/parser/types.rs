//! Types and contexts (Report, section 4.1).

use lamella_source::Span;

use super::{Parsed, Parser, built_in, tuple, unqualified};
use crate::extension::Extension;
use crate::name::{Global, Symbol};
use crate::syntax::ast::{Binder, Identifier, Reference, Type, TypeKind};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.token.span;
            let variables = parser.quantifier()?;
            let (mut constraints, mut body) = (None, parser.function_type()?);
            while parser.eat(Kind::DoubleArrow) {
                constraints
                    .get_or_insert_with(Vec::new)
                    .extend(context(body));
                body = if parser.at_text("forall") {
                    parser.ty()
                } else {
                    parser.function_type()
                }?;
            }
            if variables.is_none() && constraints.is_none() {
                return Ok(body);
            }
            let kind = TypeKind::Qualified {
                variables,
                context: constraints.unwrap_or_default(),
                body,
            };
            Ok(Type::new(parser.since(start), kind))
        })
    }

    /// `forall a b.`, if it comes next.
    pub(super) fn quantifier(&mut self) -> Parsed<Option<Vec<Binder>>> {
        let unicode = self.extensions.has(Extension::UnicodeSyntax);
        if !(self.eat_text("forall") || unicode && self.eat_text("∀")) {
            return Ok(None);
        }
        self.require(Extension::ExplicitForAll, "`forall`", self.previous)?;
        let mut variables = Vec::new();
        while !self.eat_text(".") {
            let refusal = self.expected("a type variable or `.`");
            let ty = self
                .at_atomic_type()
                .then(|| self.atomic_type())
                .transpose()?;
            variables.push(ty.as_ref().and_then(binder).ok_or(refusal)?);
        }
        Ok(Some(variables))
    }

    /// The parameters that the kind in `data T :: kind` stands for.
    pub(super) fn unnamed_parameters(&mut self) -> Parsed<Vec<Binder>> {
        self.require(Extension::KindSignatures, "a kind signature", self.previous)?;
        let (mut kind, mut parameters) = (self.kind()?, Vec::new());
        while let TypeKind::Function(from, to) = kind.into_kind() {
            let (span, name) = (
                from.span,
                Symbol::new(&format!("_{}", parameters.len() + 1)),
            );
            let name = Identifier { span, name };
            parameters.push(Binder {
                name,
                kind: Some(from),
            });
            kind = to;
        }
        Ok(parameters)
    }

    /// `*` or `Type`, or an arrow between kinds.
    fn kind(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.token.span;
            let from = if parser.eat_text("*") {
                Type::new(start, TypeKind::Star)
            } else if parser.at(Kind::Constructor)
                && parser.token.reference().name == crate::symbol!("Type")
            {
                parser.advance();
                Type::new(start, TypeKind::Star)
            } else {
                let open = parser.take(Kind::OpenParenthesis, "a kind, such as `*` or `* -> *`")?;
                let inner = parser.kind()?;
                parser.close(open)?;
                inner
            };
            if !parser.eat(Kind::Arrow) {
                return Ok(from);
            }
            let kind = TypeKind::Function(from, parser.kind()?);
            Ok(Type::new(parser.since(start), kind))
        })
    }

    fn function_type(&mut self) -> Parsed<Type> {
        let start = self.token.span;
        let argument = self.applied_type()?;
        if self.at_text("~") {
            return self.unsupported("an equality of types", "GADTs");
        }
        if self.at(Kind::ConstructorOperator) {
            return self.unsupported("an operator in a type", "TypeOperators");
        }
        if !self.eat(Kind::Arrow) {
            return Ok(argument);
        }
        let kind = TypeKind::Function(argument, self.ty()?);
        Ok(Type::new(self.since(start), kind))
    }

    pub(super) fn applied_type(&mut self) -> Parsed<Type> {
        let start = self.token.span;
        let (head, mut arguments) = (self.atomic_type()?, Vec::new());
        while self.at_atomic_type() {
            arguments.push(self.atomic_type()?);
        }
        Ok(apply(self.since(start), head, arguments))
    }

    pub(super) fn at_atomic_type(&self) -> bool {
        use Kind::*;
        matches!(
            self.peek(),
            Variable | Underscore | Constructor | OpenParenthesis | OpenBracket
        )
    }

    pub(super) fn atomic_type(&mut self) -> Parsed<Type> {
        if !self.at_atomic_type() {
            return Err(self.expected("a type"));
        }
        let token = self.advance();
        let mut arguments = Vec::new();
        let head = match token.kind {
            Kind::Variable | Kind::Underscore => {
                let name = unqualified(token.reference())?.name;
                return Ok(Type::new(token.span, TypeKind::Variable(name)));
            }
            Kind::Constructor => return Ok(constructor(token.reference())),
            Kind::OpenBracket => {
                if !self.at(Kind::CloseBracket) {
                    arguments.push(self.ty()?);
                }
                Some(Global::list())
            }
            _ if self.eat(Kind::Arrow) => Some(Global::function()),
            _ if self.at(Kind::CloseParenthesis) => Some(Global::tuple(0)),
            _ if self.at(Kind::Comma) => {
                let gaps = self.separated(Kind::Comma, |_| Ok(()))?;
                Some(tuple(token.span, gaps.len())?)
            }
            _ => {
                arguments = self.separated(Kind::Comma, Self::ty)?;
                let size = Some(arguments.len()).filter(|&size| size > 1);
                size.map(|size| tuple(token.span, size)).transpose()?
            }
        };
        if let [only] = &mut arguments[..]
            && let Some(Binder { name, kind: None }) = binder(only)
            && self.eat(Kind::Colons)
        {
            self.require(Extension::KindSignatures, "a kind signature", self.previous)?;
            let kind = TypeKind::Kinded(name, self.kind()?);
            *only = Type::new(self.since(name.span), kind);
        }
        self.close(token)?;
        let span = self.since(token.span);
        Ok(match head {
            Some(head) => apply(span, constructor(built_in(span, head)), arguments),
            None => arguments.remove(0),
        })
    }
}

/// What was read as a type, as the binder that it may be.
pub fn binder(ty: &Type) -> Option<Binder> {
    let span = ty.span;
    let (name, kind) = match ty.kind() {
        &TypeKind::Variable(name) if name.as_str() != "_" => (Identifier { span, name }, None),
        TypeKind::Kinded(name, kind) => (*name, Some(kind.clone())),
        _ => return None,
    };
    Some(Binder { name, kind })
}

fn constructor(name: Reference) -> Type {
    Type::new(name.span, TypeKind::Constructor(name))
}

pub fn apply(span: Span, head: Type, arguments: Vec<Type>) -> Type {
    if arguments.is_empty() {
        return head;
    }
    let head_span = head.span;
    let kind = match head.into_kind() {
        TypeKind::Apply(head, mut earlier) => {
            earlier.extend(arguments);
            TypeKind::Apply(head, earlier)
        }
        head => TypeKind::Apply(Type::new(head_span, head), arguments),
    };
    Type::new(span, kind)
}

/// The constraints of what was read as a type, before its `=>` was seen.
pub fn context(ty: Type) -> Vec<Type> {
    let is_tuple = |ty: &Type| match ty.kind() {
        TypeKind::Constructor(it) => Global::special(it.name)
            .and_then(Global::tuple_size)
            .is_some(),
        _ => false,
    };
    match ty.kind() {
        TypeKind::Apply(head, constraints) if is_tuple(head) => constraints.clone(),
        _ if is_tuple(&ty) => Vec::new(),
        _ => vec![ty],
    }
}
