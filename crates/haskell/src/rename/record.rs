//! The fields between a record's braces, with those that `..` stands for.

use rustc_hash::FxHashSet;

use super::error::ScopeError;
use super::resolved::Labelled;
use super::{Entity, Renamed, Renamer, Sort};
use crate::extension::Extension;
use crate::name::{Global, Symbol};
use crate::syntax::ast::{Expression, ExpressionKind, Fields, Identifier, Reference};

impl Renamer<'_> {
    /// The fields of a constructor that are in scope under any name.
    fn visible_fields(&self, constructor: Entity) -> Vec<Global> {
        let Sort::Constructor {
            parent,
            labels: Some(labels),
        } = constructor.sort
        else {
            return Vec::new();
        };
        let labels: FxHashSet<_> = labels.as_str().split(' ').map(Symbol::new).collect();
        let family = self.scope.children(Global {
            name: parent,
            ..constructor.global
        });
        let fields = family.iter().map(|it| it.global);
        fields.filter(|it| labels.contains(&it.name)).collect()
    }

    /// The fields that the `..` among `fields` stands for, if there is one.
    pub(super) fn omitted(&self, constructor: Entity, fields: &Fields) -> Vec<Global> {
        if fields.wildcard.is_none() {
            return Vec::new();
        }
        let listed: FxHashSet<_> = fields.listed.iter().map(|it| it.0.name).collect();
        let mut omitted = self.visible_fields(constructor);
        omitted.retain(|it| !listed.contains(&it.name));
        omitted
    }

    /// The constructor of a construction or a pattern, and its fields. Of those that `..` stands
    /// for, each that `is_wanted` gets the variable of its own name.
    pub(super) fn record<T>(
        &mut self,
        name: Reference,
        fields: &Fields,
        is_wanted: fn(&Self, Symbol) -> bool,
        rename: impl Fn(&mut Self, &Expression) -> Renamed<T>,
    ) -> Renamed<(Global, Vec<Labelled<T>>)> {
        let constructor = self.constructor(name)?;
        if let Sort::Synonym { .. } = constructor.sort {
            return Err(ScopeError::SynonymRecord(name.name).at(name.span));
        }
        let own = match self.extensions.has(Extension::DisambiguateRecordFields) {
            true => self.visible_fields(constructor),
            false => Vec::new(),
        };
        let mut labelled = self.labelled(fields, &own, &rename)?;
        for field in self.omitted(constructor, fields) {
            if let Some(span) = fields.wildcard.filter(|_| is_wanted(self, field.name)) {
                let variable = Identifier {
                    span,
                    name: field.name,
                };
                let variable = Expression::new(span, ExpressionKind::Variable(variable.into()));
                let value = rename(self, &variable)?;
                labelled.push(Labelled { span, field, value });
            }
        }
        Ok((constructor.global, labelled))
    }

    /// The fields that are listed. A label with no qualifier is first looked for in `preferred`.
    pub(super) fn labelled<T>(
        &mut self,
        fields: &Fields,
        preferred: &[Global],
        rename: impl Fn(&mut Self, &Expression) -> Renamed<T>,
    ) -> Renamed<Vec<Labelled<T>>> {
        let mut seen = FxHashSet::<Global>::default();
        self.each(&fields.listed, |renamer, &(label, ref value)| {
            let Reference {
                span,
                qualifier,
                name,
            } = label;
            let field = match preferred.iter().find(|it| it.name == name) {
                Some(&field) if qualifier.is_none() => field,
                _ => renamer.field(label)?,
            };
            if !seen.insert(field) {
                return Err(ScopeError::Repeated(name, "record").at(span));
            }
            let value = rename(renamer, value)?;
            Ok(Labelled { span, field, value })
        })
    }
}
