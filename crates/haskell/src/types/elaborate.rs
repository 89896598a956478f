//! The small pieces of Core that elaboration builds, and the names that it makes up.

use std::rc::Rc;

use lamella_source::Span;

use super::environment::{Instance, Layout, Role, Value};
use super::{Checker, Result, known};
use crate::core::{
    self, Binding, Branch, Clause, Expression, ExpressionId, Group, Literal, Pattern, PatternId,
};
use crate::name::{Global, Local, Name, Symbol};
use crate::symbol;

fn beside(global: Global, name: String) -> Global {
    let (module, name) = (global.module, Symbol::new(&name));
    Global { module, name }
}

pub fn default_method(method: Global) -> Global {
    beside(method, format!("$dm{}", method.name))
}

pub fn superclass_selector(class: Global, index: usize) -> Global {
    beside(class, format!("$p{index}{}", class.name))
}

/// The fields of a dictionary are its superclasses and then its methods.
pub fn dictionary_constructor(class: Global, size: usize) -> Rc<core::Constructor> {
    let name = format!("{}{}", lamella_stg::DICTIONARY, class.name);
    record_constructor(beside(class, name), size)
}

/// The only constructor of a type, with lazy fields.
pub fn record_constructor(name: Global, size: usize) -> Rc<core::Constructor> {
    Rc::new(core::Constructor {
        name,
        strict: vec![false; size],
        family: 1,
    })
}

/// Both take the dictionaries of the instance's context as arguments.
impl Instance {
    pub fn dictionary(&self) -> Global {
        beside(self.key, format!("$f{}", self.key.name))
    }

    pub fn method(&self, method: Symbol) -> Global {
        beside(self.key, format!("$c{method}${}", self.key.name))
    }
}

/// `pattern -> result`
pub fn clause(pattern: PatternId, result: ExpressionId) -> Clause {
    let guards = Vec::new();
    Clause {
        patterns: vec![pattern],
        bindings: Vec::new(),
        branches: vec![Branch { guards, result }],
    }
}

/// A data constructor.
pub struct Constructor {
    pub name: Global,
    pub value: Rc<Value>,
}

impl Constructor {
    pub fn layout(&self) -> &Layout {
        match &self.value.role {
            Role::Constructor(layout) => layout,
            _ => unreachable!("the renamer lets only a constructor stand here"),
        }
    }

    fn to_core(&self) -> Rc<core::Constructor> {
        let layout = self.layout();
        Rc::new(core::Constructor {
            name: self.name,
            strict: [&vec![false; layout.stored][..], &layout.strict].concat(),
            family: layout.family,
        })
    }
}

impl Checker<'_, '_> {
    /// A global of this module.
    pub fn own(&self, name: &str) -> Global {
        let (module, name) = (self.environment.module, Symbol::new(name));
        Global { module, name }
    }

    pub fn emit(&mut self, span: Span, name: Global, value: ExpressionId) {
        let name = Name::Global(name);
        (self.core.bindings).push(Binding::Variable { span, name, value });
    }

    pub fn dictionary_parameter(&mut self, class: Global) -> Local {
        (self.core.supply).fresh(Symbol::new(&format!("d{}", class.name)))
    }

    pub fn variable(&mut self, span: Span, name: Name) -> ExpressionId {
        self.core.expression(span, Expression::Variable(name))
    }

    /// A new variable, as a pattern and as an expression.
    pub fn fresh(&mut self, span: Span, name: Symbol) -> (PatternId, ExpressionId) {
        let name = Name::Local(self.core.supply.fresh(name));
        let pattern = self.core.pattern(span, Pattern::Variable(name));
        (pattern, self.variable(span, name))
    }

    pub fn apply(&mut self, span: Span, f: ExpressionId, to: Vec<ExpressionId>) -> ExpressionId {
        if to.is_empty() {
            return f;
        }
        self.core.expression(span, Expression::Apply(f, to))
    }

    pub fn lambda(&mut self, span: Span, of: Vec<Local>, body: ExpressionId) -> ExpressionId {
        if of.is_empty() {
            return body;
        }
        self.core.expression(span, Expression::Lambda(of, body))
    }

    pub fn let_in(&mut self, span: Span, groups: Vec<Group>, body: ExpressionId) -> ExpressionId {
        if groups.is_empty() {
            return body;
        }
        self.core.expression(span, Expression::Let(groups, body))
    }

    /// Names `value`, so that it can be used several times and is computed once.
    pub fn name_value(&mut self, name: Symbol, value: ExpressionId) -> (Name, Group) {
        let span = self.core.span(value);
        let name = Name::Local(self.core.supply.fresh(name));
        let group = Group {
            is_recursive: false,
            bindings: vec![Binding::Variable { span, name, value }],
        };
        (name, group)
    }

    /// `\parameter -> case parameter of clauses`
    pub fn matching_function(
        &mut self,
        span: Span,
        parameter: Symbol,
        clauses: Vec<Clause>,
        otherwise: ExpressionId,
    ) -> ExpressionId {
        let parameter = self.core.supply.fresh(parameter);
        let scrutinees = vec![self.variable(span, Name::Local(parameter))];
        let body = Expression::Match {
            scrutinees,
            clauses,
            otherwise,
        };
        let body = self.core.expression(span, body);
        self.lambda(span, vec![parameter], body)
    }

    /// Patterns for `size` fields that name only the one at `position`, and that name.
    pub fn one_field(
        &mut self,
        span: Span,
        size: usize,
        position: usize,
    ) -> (Vec<PatternId>, ExpressionId) {
        let (pattern, field) = self.fresh(span, symbol!("field"));
        let each = (0..size).map(|index| match index == position {
            true => pattern,
            false => self.core.pattern(span, Pattern::Wildcard),
        });
        (each.collect(), field)
    }

    /// The field at `position` of `record`, which `constructor` has built.
    pub fn select(
        &mut self,
        span: Span,
        constructor: &Rc<core::Constructor>,
        position: usize,
        record: ExpressionId,
    ) -> ExpressionId {
        let (fields, field) = self.one_field(span, constructor.strict.len(), position);
        let pattern = self
            .core
            .pattern(span, Pattern::Constructor(constructor.clone(), fields));
        let code = Expression::Match {
            scrutinees: vec![record],
            clauses: vec![clause(pattern, field)],
            // Never reached.
            otherwise: self.core.expression(span, Expression::List(Vec::new())),
        };
        self.core.expression(span, code)
    }

    /// Code that throws `message`, after the place of `span`.
    pub fn failure(&mut self, span: Span, message: &str) -> ExpressionId {
        let (before, after) = ("", format!(": {message}\n"));
        self.throw(span, Expression::Place { before, after })
    }

    /// For `error` or `undefined`, its variant that is given the place of the call.
    pub fn located(&mut self, span: Span, name: Name) -> Option<ExpressionId> {
        let (before, variant) = match name {
            _ if !self.locates_errors => return None,
            Name::Global(it) if it == known::error() => ("error, called at ", known::error_at()),
            Name::Global(it) if it == known::undefined() => {
                ("undefined, called at ", known::undefined_at())
            }
            _ => return None,
        };
        let after = format!(" in main:{}", self.environment.module);
        let (start, end) = (span.start, span.start);
        let place =
            (self.core).expression(Span { start, end }, Expression::Place { before, after });
        let variant = self.variable(span, Name::Global(variant));
        Some(self.apply(span, variant, vec![place]))
    }

    pub fn failure_without_place(&mut self, span: Span, message: &str) -> ExpressionId {
        let text = Literal::String(message.chars().map(u32::from).collect());
        self.throw(span, Expression::Literal(text))
    }

    fn throw(&mut self, span: Span, message: Expression) -> ExpressionId {
        let message = self.core.expression(span, message);
        let throw = self.variable(span, Name::Global(known::match_failure()));
        self.apply(span, throw, vec![message])
    }

    pub fn constructor(&mut self, name: Global) -> Result<Constructor> {
        let value = self.value(name)?;
        Ok(Constructor { name, value })
    }

    /// Applies a constructor to its dictionaries and any number of fields. A newtype leaves no
    /// trace.
    pub fn construct(
        &mut self,
        span: Span,
        constructor: &Constructor,
        mut arguments: Vec<ExpressionId>,
    ) -> ExpressionId {
        let function = if !constructor.layout().is_newtype {
            (self.core).expression(span, Expression::Constructor(constructor.to_core()))
        } else if arguments.is_empty() {
            let parameter = self.core.supply.fresh(symbol!("value"));
            let body = self.variable(span, Name::Local(parameter));
            self.lambda(span, vec![parameter], body)
        } else {
            arguments.remove(0)
        };
        self.apply(span, function, arguments)
    }

    pub fn constructor_pattern(
        &mut self,
        span: Span,
        constructor: &Constructor,
        fields: Vec<PatternId>,
    ) -> PatternId {
        if constructor.layout().is_newtype {
            return fields[0];
        }
        (self.core).pattern(span, Pattern::Constructor(constructor.to_core(), fields))
    }
}
