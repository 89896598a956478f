//! From the types that are written to those of the store, inferring kinds and expanding synonyms.

use lamella_source::{Span, deeper};
use rustc_hash::FxHashSet;

use super::environment::Shape;
use super::error::{Count, Error};
use super::store::{Node, Type, Variable};
use super::unify::Clash;
use super::{Checker, Result};
use crate::extension::Extension;
use crate::name::{Global, Symbol};
use crate::rename::resolved::{self, Constraint, TypeBinder, TypeKind};

/// How many nodes the type of one use of a variable or a synonym may have.
const MAX_TYPE_SIZE: usize = 100_000;

impl Checker<'_, '_> {
    /// The type of a signature or an annotation.
    pub fn signature(&mut self, written: &resolved::Type) -> Result<Type> {
        let ty = self.convert(written, Type::STAR)?;
        self.default_kinds();
        self.refuse_ambiguity(written.span, ty)?;
        Ok(ty)
    }

    pub fn unknown_kind(&mut self) -> Type {
        let kind = self.store.unknown(Type::STAR, 0);
        self.unknown_kinds.push(kind);
        kind
    }

    /// What inference has left open of a kind is `*` (Report, section 4.6).
    pub fn default_kinds(&mut self) {
        for kind in self.unknown_kinds.drain(..) {
            if let Node::Unknown(_) = self.store.node(kind) {
                self.store.set(kind, Node::Link(Type::STAR));
            }
        }
    }

    /// Brings type variables into scope.
    pub fn bind_variables(&mut self, binders: &[TypeBinder]) -> Result<Vec<Type>> {
        let mut variables = Vec::new();
        for binder in binders {
            if let Some(outer) = self.aliases.get(&binder.name) {
                self.type_variables
                    .insert(binder.name, self.type_variables[outer]);
                continue;
            }
            let kind = match &binder.kind {
                Some(kind) => self.convert(kind, Type::STAR)?,
                None => self.unknown_kind(),
            };
            let (name, level) = (binder.name.name, self.level() + 1);
            let variable = Variable { name, kind, level };
            let variable = self.store.add(Node::Variable(variable));
            self.type_variables.insert(binder.name, variable);
            variables.push(variable);
        }
        Ok(variables)
    }

    pub fn convert(&mut self, written: &resolved::Type, kind: Type) -> Result<Type> {
        deeper(|| {
            let ty = match written.kind() {
                TypeKind::Function(from, to) => {
                    let from = self.convert(from, Type::STAR)?;
                    let to = self.convert(to, Type::STAR)?;
                    self.store.function(&[from], to)
                }
                TypeKind::Forall {
                    variables,
                    context,
                    body,
                } => {
                    let variables = self.bind_variables(variables)?;
                    let context = self.context(context)?;
                    let body = self.convert(body, Type::STAR)?;
                    self.store.forall(&variables, &context, body)
                }
                TypeKind::Apply(head, arguments) => {
                    return self.convert_applied(written.span, head, arguments, kind);
                }
                _ => return self.convert_applied(written.span, written, &[], kind),
            };
            self.expect_kind(written.span, ty, Type::STAR, kind)?;
            Ok(ty)
        })
    }

    fn convert_applied(
        &mut self,
        span: Span,
        head: &resolved::Type,
        arguments: &[resolved::Type],
        kind: Type,
    ) -> Result<Type> {
        let (ty, head_kind) = match *head.kind() {
            TypeKind::Constructor(name) => return self.convert_named(span, name, arguments, kind),
            TypeKind::Variable(name) => {
                let variable = self.type_variables[&name];
                let kind = self.kind_of(variable);
                (variable, kind.unwrap_or(Type::STAR))
            }
            _ => (self.convert(head, Type::STAR)?, Type::STAR),
        };
        let arguments = self.convert_arguments(span, ty, head_kind, arguments, kind)?;
        Ok(self.store.apply(ty, &arguments))
    }

    fn convert_named(
        &mut self,
        span: Span,
        name: Global,
        arguments: &[resolved::Type],
        kind: Type,
    ) -> Result<Type> {
        let declared = self.declared(name)?;
        let (head, parameters) = (self.store.constructor(name), &declared.parameters);
        let (needed, given) = (parameters.len(), arguments.len());
        if matches!(declared.shape, Shape::Synonym(_)) && given < needed {
            return Err(Error::PartialSynonym(name.name, Count(needed), Count(given)).at(span));
        }
        let arguments = self.convert_arguments(span, head, declared.kind, arguments, kind)?;
        let Shape::Synonym(meaning) = declared.shape else {
            return Ok(self.store.apply(head, &arguments));
        };
        let (own, rest) = arguments.split_at(needed);
        let (mut ty, before) = (meaning, self.store.size());
        let mut drops_an_argument = false;
        if needed > 0 {
            ty = self.store.substitute(meaning, parameters, own);
            let used = self.store.leaves(meaning);
            drops_an_argument = parameters.iter().any(|each| !used.contains(each));
        }
        if !drops_an_argument {
            let written = self.store.apply(head, own);
            ty = self.store.add(Node::Synonym(written, ty));
        }
        self.refuse_huge_type(span, name.name, before)?;
        Ok(self.store.apply(ty, rest))
    }

    /// The arguments of `head`, whose application to them must have the kind `expected`.
    fn convert_arguments(
        &mut self,
        span: Span,
        head: Type,
        mut kind: Type,
        written: &[resolved::Type],
        expected: Type,
    ) -> Result<Vec<Type>> {
        let mut arguments = Vec::new();
        for argument in written {
            if self.store.is_unknown(kind) {
                let (from, to) = (self.unknown_kind(), self.unknown_kind());
                let function = self.store.function(&[from], to);
                let unknown = self.store.resolve(kind);
                self.store.set(unknown, Node::Link(function));
            }
            let Some((from, to)) = self.store.as_function(kind) else {
                let (takes, given) = (Count(arguments.len()), Count(written.len()));
                return Err(Error::TypeArity(self.store.show(head), takes, given).at(span));
            };
            let ty = self.convert(argument, from)?;
            if self.store.is_polymorphic(ty) {
                return Err(Error::PolymorphicArgument.at(argument.span));
            }
            arguments.push(ty);
            kind = to;
        }
        if self.store.resolve(kind) != self.store.resolve(expected) {
            let ty = self.store.apply(head, &arguments);
            self.expect_kind(span, ty, kind, expected)?;
        }
        Ok(arguments)
    }

    fn expect_kind(&mut self, span: Span, ty: Type, found: Type, expected: Type) -> Result<()> {
        let Err(clash) = self.unify(expected, found) else {
            return Ok(());
        };
        let ty = self.store.show(ty);
        if let Clash::Infinite(..) = clash {
            return Err(Error::InfiniteKind(ty).at(span));
        }
        self.default_kinds();
        let [has, wanted] = [found, expected].map(|kind| self.store.parameters(kind).0.len());
        let [found, expected] = [found, expected].map(|kind| self.store.show(kind));
        let error = if has > wanted {
            Error::MissingTypeArguments(ty, Count(has - wanted), expected, found)
        } else {
            Error::Kind(ty, expected, found)
        };
        Err(error.at(span))
    }

    pub fn predicate(&mut self, constraint: &Constraint) -> Result<Type> {
        let Constraint { span, class, .. } = *constraint;
        let takes = self.declared(class)?.parameters.len();
        let given = constraint.arguments.len();
        if takes != given {
            return Err(Error::ClassArity(class.name, Count(takes), Count(given)).at(span));
        }
        self.convert_named(span, class, &constraint.arguments, Type::STAR)
    }

    /// In Haskell 2010, each predicate of a context is on variables, which may have arguments.
    pub fn context(&mut self, constraints: &[Constraint]) -> Result<Vec<Type>> {
        self.flexible_context(
            constraints,
            self.extensions.has(Extension::FlexibleContexts),
        )
    }

    pub fn flexible_context(
        &mut self,
        constraints: &[Constraint],
        is_flexible: bool,
    ) -> Result<Vec<Type>> {
        let mut context = Vec::new();
        for constraint in constraints {
            let predicate = self.predicate(constraint)?;
            let arguments = self.store.arguments(predicate);
            if !is_flexible
                && arguments
                    .iter()
                    .any(|&ty| self.store.head_name(ty).is_some())
            {
                let predicate = self.store.show(predicate);
                return Err(Error::FlexibleContext(predicate).at(constraint.span));
            }
            context.push(predicate);
        }
        Ok(context)
    }

    /// Refuses a type whose context constrains a variable that no use could determine.
    pub fn refuse_ambiguity(&mut self, span: Span, ty: Type) -> Result<()> {
        let scheme = self.store.scheme(ty);
        if scheme.context.is_empty() {
            return Ok(());
        }
        let mut loose = FxHashSet::from_iter(scheme.variables);
        for determined in self.store.leaves(scheme.body) {
            loose.remove(&determined);
        }
        self.remove_determined(&scheme.context, &mut loose)?;
        for predicate in scheme.context {
            let leaves = self.store.leaves(predicate);
            if let Some(&variable) = leaves.iter().find(|leaf| loose.contains(leaf)) {
                let name = self.store.variable(variable).name;
                return Err(Error::AmbiguousType(name, self.store.show(predicate)).at(span));
            }
        }
        Ok(())
    }

    /// Refuses a type that has grown the store too far beyond the size `before`. A few lines can
    /// have a type of doubly exponential size.
    pub fn refuse_huge_type(&self, span: Span, name: Symbol, before: usize) -> Result<()> {
        if self.store.size() - before > MAX_TYPE_SIZE {
            return Err(Error::HugeType(name, MAX_TYPE_SIZE).at(span));
        }
        Ok(())
    }
}
