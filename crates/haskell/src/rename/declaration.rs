//! The declarations that stand only at the top level: types, classes, instances and the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Hint, ScopeError};
use super::lookup::nearest;
use super::resolved::*;
use super::types::{quantified, split_context};
use super::{Renamed, Renamer, Role};
use crate::extension::Extension;
use crate::graph;
use crate::name::{Global, Name};
use crate::syntax::ast::{self, Identifier};
use crate::syntax::error::SyntaxError;

impl Renamer<'_> {
    pub(super) fn type_declarations(&mut self) -> Renamed<Vec<Vec<TypeDeclaration>>> {
        let written = &self.module.types;
        let names = written.iter().map(|it| self.own(it.name.name));
        let indices: FxHashMap<Global, usize> = names.zip(0..).collect();
        let (mut declarations, mut edges) = (Vec::new(), Vec::new());
        for written in written {
            self.mentioned.clear();
            let mut declaration = self.scoped(|renamer| renamer.type_declaration(written))?;
            let mentioned = self.mentioned.iter();
            edges.push(
                mentioned
                    .filter_map(|it| indices.get(it).copied())
                    .collect(),
            );
            // Kinds do not depend on default methods, so what these mention does not count.
            if let (Definition::Class(class), ast::Definition::Class(_, body)) =
                (&mut declaration.definition, &written.definition)
            {
                class.defaults =
                    self.methods(declaration.name, &declaration.parameters, &[], body)?;
            }
            declarations.push(Some(declaration));
        }
        let group = |members: Vec<usize>| {
            members
                .iter()
                .flat_map(|&it| declarations[it].take())
                .collect()
        };
        Ok(graph::components(&edges).into_iter().map(group).collect())
    }

    fn type_declaration(&mut self, written: &ast::TypeDeclaration) -> Renamed<TypeDeclaration> {
        let parameters = self.bind_type_variables(&written.parameters)?;
        let context = self.context(&written.context)?;
        let definition = match &written.definition {
            ast::Definition::Synonym(ty) => Definition::Synonym(self.ty(ty)?),
            ast::Definition::Data {
                is_newtype,
                constructors,
                deriving,
            } => Definition::Data(Data {
                is_newtype: *is_newtype,
                context,
                constructors: self.each(constructors, |renamer, constructor| {
                    renamer.scoped(|renamer| renamer.constructor_declaration(constructor))
                })?,
                deriving: self.each(deriving, |renamer, &(strategy, ref class)| {
                    let (variables, class) =
                        renamer.with_free_variables(|it| it.constraint(class))?;
                    Ok(Deriving {
                        strategy,
                        variables,
                        class,
                    })
                })?,
            }),
            ast::Definition::Class(dependencies, body) => Definition::Class(Class {
                superclasses: context,
                dependencies: self.each(dependencies, |renamer, dependency| {
                    let from = renamer.positions(&dependency.from, &parameters)?;
                    Ok((from, renamer.positions(&dependency.to, &parameters)?))
                })?,
                methods: self.each(&body.signatures, |renamer, (method, ty)| {
                    Ok(Signature {
                        span: method.span,
                        name: Name::Global(renamer.own(method.name)),
                        ty: renamer.signature_type(ty)?,
                    })
                })?,
                defaults: Vec::new(),
            }),
        };
        Ok(TypeDeclaration {
            span: written.name.span,
            name: self.own(written.name.name),
            parameters,
            definition,
        })
    }

    /// Where each of `names` stands among the parameters of a class.
    fn positions(&mut self, names: &[Identifier], among: &[TypeBinder]) -> Renamed<Vec<usize>> {
        self.each(names, |renamer, &name| {
            let variable = renamer.type_variable(name)?;
            let position = among.iter().position(|it| it.name == variable);
            Ok(position.expect("only the parameters are in scope"))
        })
    }

    fn constructor_declaration(&mut self, written: &ast::Constructor) -> Renamed<Constructor> {
        let Identifier { span, name } = written.name;
        Ok(Constructor {
            span,
            name: self.own(name),
            existentials: self.bind_type_variables(&written.existentials)?,
            context: self.context(&written.context)?,
            fields: self.each(&written.fields, |renamer, field| {
                Ok(Field {
                    label: field.label.map(|it| (it.span, renamer.own(it.name))),
                    is_strict: field.is_strict,
                    ty: renamer.ty(&field.ty)?,
                })
            })?,
            notation: match written.notation {
                ast::Notation::Prefix => Notation::Prefix,
                ast::Notation::Infix => Notation::Infix(self.scope.own_fixity(name)),
                ast::Notation::Record => Notation::Record,
            },
        })
    }

    pub(super) fn instance(&mut self, written: &ast::Instance) -> Renamed<Instance> {
        let parts = |renamer: &mut Self| {
            let (context, head) = split_context(&written.head);
            let head = renamer.constraint(head)?;
            Ok((renamer.context(context)?, head))
        };
        let (variables, (context, head)) = match quantified(&written.head) {
            Some(variables) => {
                self.scoped(|it| Ok((it.bind_type_variables(variables)?, parts(it)?)))?
            }
            None => self.with_free_variables(parts)?,
        };
        if let Some((name, _)) = written.body.fixities.first() {
            return Err(ScopeError::InstanceFixity.at(name.span));
        }
        let signatures = self.instance_signatures(head.class, &variables, &written.body)?;
        Ok(Instance {
            methods: self.methods(head.class, &variables, &signatures, &written.body)?,
            signatures,
            variables,
            context: Some(context),
            head,
            derivation: written.strategy.map(Derivation::Requested),
        })
    }

    fn instance_signatures(
        &mut self,
        class: Global,
        variables: &[TypeBinder],
        body: &ast::Declarations,
    ) -> Renamed<Vec<Signature>> {
        let mut unsigned: FxHashSet<_> = (body.bindings.iter())
            .filter_map(|binding| match binding {
                ast::Binding::Function(name, _) => Some(name.name),
                ast::Binding::Pattern(..) => None,
            })
            .collect();
        self.each(
            &body.signatures,
            |renamer, &(Identifier { span, name }, ref ty)| {
                if !renamer.extensions.has(Extension::InstanceSigs) {
                    let what = "a signature in an instance";
                    return Err(SyntaxError::Needs(what, Extension::InstanceSigs).at(span));
                }
                if !unsigned.remove(&name) {
                    return Err(ScopeError::InstanceSignature(name).at(span));
                }
                let ty = renamer.scoped(|renamer| {
                    renamer.reveal(variables);
                    renamer.signature_type(ty)
                })?;
                let name = Name::Global(Global { name, ..class });
                Ok(Signature { span, name, ty })
            },
        )
    }

    /// The methods that the body of a class or an instance defines.
    fn methods(
        &mut self,
        class: Global,
        variables: &[TypeBinder],
        signatures: &[Signature],
        body: &ast::Declarations,
    ) -> Renamed<Vec<Method>> {
        let family = self.scope.children(class).iter();
        let family: FxHashMap<_, _> = family.map(|&it| (it.global.name, it)).collect();
        let mut defined = FxHashSet::default();
        self.each(&body.bindings, |renamer, binding| {
            let (&Identifier { span, name }, clauses) = match binding {
                ast::Binding::Function(name, clauses) => (name, clauses),
                ast::Binding::Pattern(_, pattern, _) => {
                    return Err(ScopeError::MethodPattern.at(pattern.span));
                }
            };
            let Some(method) = family.get(&name) else {
                let hint = nearest(name, family.keys().copied());
                return Err(ScopeError::NotMethod(name, class.name, hint).at(span));
            };
            if !defined.insert(name) {
                return Err(ScopeError::Duplicate(name, Some(Hint::Equations)).at(span));
            }
            let clauses = renamer.scoped(|renamer| {
                if renamer.extensions.has(Extension::ScopedTypeVariables) {
                    renamer.reveal(variables);
                }
                if renamer
                    .extensions
                    .is_assumed(Extension::ScopedTypeVariables)
                {
                    renamer.assumed = variables.iter().map(|it| it.name).collect();
                }
                let written = body.signatures.iter().zip(signatures);
                for ((_, ty), signature) in written.filter(|it| it.0.0.name == name) {
                    if quantified(ty).is_some() {
                        renamer.reveal_quantified(&signature.ty);
                    }
                }
                renamer.equations(name, method.fixity, clauses)
            })?;
            renamer.assumed.clear();
            let name = method.global;
            Ok(Method {
                span,
                name,
                clauses,
            })
        })
    }

    pub(super) fn defaults(&mut self) -> Renamed<Option<Defaults>> {
        match &self.module.defaults[..] {
            [] => Ok(None),
            [(span, types)] => {
                let (span, types) = (*span, self.each(types, Self::ty)?);
                Ok(Some(Defaults { span, types }))
            }
            [_, (span, _), ..] => Err(ScopeError::SecondDefault.at(*span)),
        }
    }

    pub(super) fn foreign(&mut self, written: &ast::Foreign) -> Renamed<Foreign> {
        let Identifier { span, name } = written.name;
        if self.surroundings.role != Role::Library {
            return Err(SyntaxError::Foreign.at(span));
        }
        Ok(Foreign {
            span,
            name: self.own(name),
            entity: written.entity,
            ty: self.signature_type(&written.ty)?,
        })
    }
}
