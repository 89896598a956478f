//! Types, and the quantifiers that Haskell leaves unwritten.

use lamella_source::deeper;
use rustc_hash::FxHashMap;

use super::error::ScopeError;
use super::lookup::nearest;
use super::resolved::{Constraint, Type, TypeBinder, TypeKind};
use super::{Renamed, Renamer, Sort};
use crate::extension::Extension;
use crate::name::{Global, Local, Symbol};
use crate::syntax::ast::{self, Identifier};
use crate::syntax::error::SyntaxError;

/// The free variables of a type, in the order of their first use.
#[derive(Default)]
pub struct Implicit {
    binders: Vec<TypeBinder>,
    by_name: FxHashMap<Symbol, Local>,
    rule: Rule,
}

/// Which variables a type binds by using them.
#[derive(Clone, Copy, Default, PartialEq)]
enum Rule {
    #[default]
    Free,
    /// Also those that are in scope only by assumption.
    Signature,
    /// Each `_`, and no others.
    Wildcards,
}

impl Renamer<'_> {
    /// The type of a signature, which quantifies over its free variables unless it has a `forall`.
    pub(super) fn signature_type(&mut self, ty: &ast::Type) -> Renamed<Type> {
        if quantified(ty).is_some() {
            return self.qualified(ty);
        }
        let (variables, (context, body)) = self.binding_by(Rule::Signature, |renamer| {
            let (context, body) = split_context(ty);
            Ok((renamer.context(context)?, renamer.ty(body)?))
        })?;
        Ok(forall(ty, variables, context, body))
    }

    /// Runs `body`, in which using a type variable that is not in scope binds it.
    pub(super) fn with_free_variables<R>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Renamed<R>,
    ) -> Renamed<(Vec<TypeBinder>, R)> {
        self.binding_by(Rule::Free, body)
    }

    /// Types that are given as arguments, after the variables that stand for their `_`s.
    pub(super) fn type_arguments(
        &mut self,
        types: &[&ast::Type],
    ) -> Renamed<(Vec<TypeBinder>, Vec<Type>)> {
        self.binding_by(Rule::Wildcards, |renamer| {
            renamer.each(types.iter().copied(), Self::ty)
        })
    }

    fn binding_by<R>(
        &mut self,
        rule: Rule,
        body: impl FnOnce(&mut Self) -> Renamed<R>,
    ) -> Renamed<(Vec<TypeBinder>, R)> {
        self.implicit = Some(Implicit {
            rule,
            ..Implicit::default()
        });
        let result = body(self)?;
        Ok((self.implicit.take().unwrap_or_default().binders, result))
    }

    pub(super) fn ty(&mut self, ty: &ast::Type) -> Renamed<Type> {
        deeper(|| {
            let kind = match ty.kind() {
                &ast::TypeKind::Variable(name) => {
                    let span = ty.span;
                    TypeKind::Variable(self.type_variable(Identifier { span, name })?)
                }
                &ast::TypeKind::Constructor(name) => {
                    TypeKind::Constructor(self.type_name(name, Sort::Type)?)
                }
                ast::TypeKind::Apply(head, arguments) => {
                    TypeKind::Apply(self.ty(head)?, self.each(arguments, Self::ty)?)
                }
                ast::TypeKind::Function(argument, result) => {
                    TypeKind::Function(self.ty(argument)?, self.ty(result)?)
                }
                ast::TypeKind::Star => TypeKind::Constructor(Global::star()),
                ast::TypeKind::Kinded(..) => return Err(ScopeError::MisplacedKind.at(ty.span)),
                ast::TypeKind::Qualified { .. } if self.extensions.has(Extension::RankNTypes) => {
                    return self.qualified(ty);
                }
                ast::TypeKind::Qualified { .. } => {
                    let what = "a `forall` or a context that is not at the front of a signature";
                    return Err(SyntaxError::Needs(what, Extension::RankNTypes).at(ty.span));
                }
            };
            Ok(Type::new(ty.span, kind))
        })
    }

    /// A type that binds the variables that it lists, and no others.
    fn qualified(&mut self, ty: &ast::Type) -> Renamed<Type> {
        self.scoped(|renamer| {
            let variables = renamer.bind_type_variables(quantified(ty).unwrap_or_default())?;
            let (context, body) = split_context(ty);
            Ok(forall(
                ty,
                variables,
                renamer.context(context)?,
                renamer.ty(body)?,
            ))
        })
    }

    pub(super) fn type_variable(
        &mut self,
        Identifier { span, name }: Identifier,
    ) -> Renamed<Local> {
        let rule = self.implicit.as_ref().map(|it| it.rule);
        let (outer, is_wildcard) = (self.type_variables.get(name).copied(), name.as_str() == "_");
        if let Some(local) = outer
            && !(rule == Some(Rule::Signature) && self.assumed.contains(&local))
        {
            return Ok(local);
        }
        let implicit = self.implicit.as_mut();
        let Some(implicit) = implicit.filter(|it| is_wildcard == (it.rule == Rule::Wildcards))
        else {
            if is_wildcard {
                return Err(ScopeError::TypeWildcard.at(span));
            }
            let hint = nearest(name, self.type_variables.names());
            let reference = Identifier { span, name }.into();
            return Err(ScopeError::Unbound("the type variable ", reference, hint).at(span));
        };
        if is_wildcard {
            implicit.by_name.clear();
        }
        Ok(*implicit.by_name.entry(name).or_insert_with(|| {
            let (name, kind) = (self.supply.fresh(name), None);
            implicit.binders.push(TypeBinder { span, name, kind });
            self.shadowing.extend(outer.map(|outer| (name, outer)));
            name
        }))
    }

    pub(super) fn bind_type_variables(
        &mut self,
        binders: &[ast::Binder],
    ) -> Renamed<Vec<TypeBinder>> {
        let mark = self.type_variables.mark();
        self.each(binders, |renamer, binder| {
            let Identifier { span, name } = binder.name;
            if renamer.type_variables.since(mark, name).is_some() {
                return Err(ScopeError::Repeated(name, "list of type variables").at(span));
            }
            let kind = binder.kind.as_ref().map(|it| renamer.ty(it)).transpose()?;
            let name = renamer.supply.fresh(name);
            renamer.type_variables.bind(name.name, name);
            Ok(TypeBinder { span, name, kind })
        })
    }

    /// Brings variables that were bound elsewhere into scope.
    pub(super) fn reveal(&mut self, binders: &[TypeBinder]) {
        for binder in binders {
            self.type_variables.bind(binder.name.name, binder.name);
        }
    }

    /// Under `ScopedTypeVariables`, brings the variables of a type's `forall` into scope.
    pub(super) fn reveal_quantified(&mut self, ty: &Type) {
        if self.extensions.has(Extension::ScopedTypeVariables)
            && let TypeKind::Forall { variables, .. } = ty.kind()
        {
            self.reveal(variables);
        }
    }

    pub(super) fn context(&mut self, context: &[ast::Type]) -> Renamed<Vec<Constraint>> {
        self.each(context, Self::constraint)
    }

    pub(super) fn constraint(&mut self, ty: &ast::Type) -> Renamed<Constraint> {
        let (head, arguments) = match ty.kind() {
            ast::TypeKind::Apply(head, arguments) => (head, &arguments[..]),
            _ => (ty, &[][..]),
        };
        let &ast::TypeKind::Constructor(class) = head.kind() else {
            return Err(ScopeError::NotConstraint.at(ty.span));
        };
        Ok(Constraint {
            span: ty.span,
            class: self.type_name(class, Sort::Class)?,
            arguments: self.each(arguments, Self::ty)?,
        })
    }
}

/// The variables of the `forall` at the front of a type, if it has one.
pub fn quantified(ty: &ast::Type) -> Option<&[ast::Binder]> {
    match ty.kind() {
        ast::TypeKind::Qualified { variables, .. } => variables.as_deref(),
        _ => None,
    }
}

/// The context at the front of a type, and the rest of it.
pub fn split_context(ty: &ast::Type) -> (&[ast::Type], &ast::Type) {
    match ty.kind() {
        ast::TypeKind::Qualified { context, body, .. } => (context, body),
        _ => (&[], ty),
    }
}

fn forall(
    written: &ast::Type,
    variables: Vec<TypeBinder>,
    context: Vec<Constraint>,
    body: Type,
) -> Type {
    if variables.is_empty() && context.is_empty() {
        return body;
    }
    let kind = TypeKind::Forall {
        variables,
        context,
        body,
    };
    Type::new(written.span, kind)
}
