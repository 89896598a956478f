//! Construction and update with field labels (Report, section 3.15).

use lamella_source::Span;

use super::elaborate::{Constructor, clause};
use super::environment::{Role, Shape};
use super::error::{Error, Names};
use super::explain::{Reason, Subject};
use super::unify::Expected;
use super::{Checker, Result};
use crate::core::{self, ExpressionId};
use crate::name::Global;
use crate::rename::resolved::{Expression, Labelled};
use crate::symbol;

impl Constructor {
    fn position(&self, field: Global) -> Option<usize> {
        let position = self.layout().labels.iter().position(|&l| l == field.name);
        position.filter(|_| field.module == self.name.module)
    }
}

/// What is given for each field of a constructor, in the order of its declaration.
pub fn arrange<'m, T>(of: &Constructor, given: &'m [Labelled<T>]) -> Result<Vec<Option<&'m T>>> {
    let mut fields = vec![None; of.layout().strict.len()];
    for Labelled { span, field, value } in given {
        let Some(position) = of.position(*field) else {
            let error = match &of.layout().labels[..] {
                [] => Error::NoFields(of.name.name),
                labels => Error::NoSuchField(of.name.name, field.name, Names(labels.to_vec())),
            };
            return Err(error.at(*span));
        };
        fields[position] = Some(value);
    }
    Ok(fields)
}

impl Checker<'_, '_> {
    pub fn construction(
        &mut self,
        span: Span,
        name: Global,
        given: &[Labelled<Expression>],
        expected: Expected,
    ) -> Result<ExpressionId> {
        let constructor = self.constructor(name)?;
        let (layout, fields) = (constructor.layout(), arrange(&constructor, given)?);
        let (mut arguments, ty) = self.use_constructor(span, &constructor);
        let (types, result) = self.store.parameters(ty);
        self.expect(span, Subject::Expression, result, expected)?;
        for (position, (field, ty)) in fields.into_iter().zip(types).enumerate() {
            let label = layout.labels.get(position).copied();
            arguments.push(match (field, label) {
                (Some(value), Some(label)) => {
                    self.check(value, ty.because(Reason::Field(label)))?
                }
                (_, Some(label)) if layout.strict[position] => {
                    return Err(Error::MissingStrictField(name.name, label).at(span));
                }
                _ if layout.strict[position] => {
                    return Err(Error::MissingStrictFields(name.name).at(span));
                }
                _ => {
                    let label = label.map_or(String::new(), |label| format!(" {label}"));
                    let message = format!("Missing field in record construction{label}");
                    self.failure(span, &message)
                }
            });
        }
        Ok(self.construct(span, &constructor, arguments))
    }

    /// `r { f = e }` is `let v = e in case r of C x _ -> C x v`, with a clause for each
    /// constructor that has the fields. So it may change the type of the record.
    pub fn update(
        &mut self,
        span: Span,
        record: &Expression,
        given: &[Labelled<Expression>],
        expected: Expected,
    ) -> Result<ExpressionId> {
        let constructors = self.constructors_with(span, given)?;
        let before = self.unknown();
        let mut new_types = Vec::new();
        for constructor in &constructors {
            let scheme = self.instantiate(constructor.value.ty);
            let layout = constructor.layout();
            if scheme.variables.len() > layout.universals || layout.stored > 0 {
                return Err(Error::ExistentialUpdate(constructor.name.name).at(span));
            }
            let (old, input) = self.store.parameters(scheme.body);
            let (_, ty) = self.use_constructor(span, constructor);
            let (new, output) = self.store.parameters(ty);
            self.expect(span, Subject::Expression, output, expected)?;
            self.expect(
                span,
                Subject::Expression,
                input,
                before.because(Reason::None),
            )?;
            for (position, value) in arrange(constructor, given)?.into_iter().enumerate() {
                if value.is_none() {
                    let kept = new[position].because(Reason::Field(layout.labels[position]));
                    self.expect(span, Subject::Expression, old[position], kept)?;
                }
            }
            let positions = given.iter().filter_map(|g| constructor.position(g.field));
            new_types = positions.map(|position| new[position]).collect();
        }
        let record = self.check(record, before.because(Reason::Updated(given[0].field.name)))?;
        let (mut values, mut groups) = (Vec::new(), Vec::new());
        for (Labelled { span, field, value }, ty) in given.iter().zip(new_types) {
            let code = self.check(value, ty.because(Reason::Field(field.name)))?;
            let (value, group) = self.name_value(field.name, code);
            let (span, field) = (*span, *field);
            values.push(Labelled { span, field, value });
            groups.push(group);
        }

        let mut clauses = Vec::new();
        for constructor in &constructors {
            let fields = arrange(constructor, &values)?.into_iter().map(|new| {
                let (pattern, old) = self.fresh(span, symbol!("field"));
                (pattern, new.map_or(old, |&name| self.variable(span, name)))
            });
            let (patterns, arguments) = fields.unzip();
            let pattern = self.constructor_pattern(span, constructor, patterns);
            let result = self.construct(span, constructor, arguments);
            clauses.push(clause(pattern, result));
        }
        let code = core::Expression::Match {
            scrutinees: vec![record],
            clauses,
            otherwise: self.failure(span, "Non-exhaustive patterns in record update"),
        };
        let code = self.core.expression(span, code);
        Ok(self.let_in(span, groups, code))
    }

    /// The constructors that have all of the fields. There is at least one.
    fn constructors_with<T>(&mut self, span: Span, of: &[Labelled<T>]) -> Result<Vec<Constructor>> {
        let Global { module, .. } = of[0].field;
        let Role::Field { data: name, .. } = self.value(of[0].field)?.role else {
            unreachable!("the renamer lets only a field stand here")
        };
        let data = self.declared(Global { module, name })?;
        let Shape::Data { constructors, .. } = &data.shape else {
            unreachable!("only a data type has fields")
        };
        let mut found = Vec::new();
        for &name in constructors {
            let constructor = self.constructor(Global { module, name })?;
            if of.iter().all(|g| constructor.position(g.field).is_some()) {
                found.push(constructor);
            }
        }
        if found.is_empty() {
            let fields = of.iter().map(|each| each.field.name).collect();
            return Err(Error::NoCommonConstructor(Names(fields)).at(span));
        }
        Ok(found)
    }
}
