//! A constraint that has no instance, or whose type nothing determines.

use lamella_source::Diagnostic;

use super::{Cause, Origin, Reason, Report};
use crate::name::Global;
use crate::types::environment::Shape;
use crate::types::error::Names;
use crate::types::solve::Wanted;
use crate::types::store::{Node, Type};
use crate::types::{Checker, known};

impl Checker<'_, '_> {
    /// Reports a predicate that neither an instance nor a given provides.
    pub fn unsolved(&mut self, predicate: Type, origin: Origin) -> Diagnostic {
        let (class, subject) = self.store.class_and_subject(predicate);
        let is_root = self.store.equal(predicate, origin.root);
        let (head, constructor) = (self.store.head(subject), self.store.head_name(subject));
        let rivals = self.rivals(predicate).len();
        let is_simple = self.store.arguments(predicate).len() == 1;
        let mut report = self.report(&[predicate, origin.root]);
        let (wanted, ty) = (report.show(predicate), report.show(subject));
        if let (Cause::Number(reason), Some(_), true) = (origin.cause, constructor, is_root) {
            report.because(reason);
            let found = match class == known::fractional() {
                true => "a fractional number",
                false => "a number",
            };
            return report.finish(origin.span, format!("expected {ty}, found {found}"));
        }
        let needer = report.needer(origin.cause);
        let root = report.show(origin.root);
        if !is_root {
            report.say(format!("it is needed for {root}"));
        }
        let message = match constructor {
            _ if rivals > 1 => format!("{needer} needs {wanted}, of which there are two instances"),
            Some(name) => {
                if is_simple {
                    report.advise_instance(class, name, subject, origin.cause);
                }
                format!("{needer} needs {wanted}, but there is no such instance")
            }
            None => {
                report.advise_context(head, &wanted, origin.cause);
                format!("{needer} needs {wanted}, but no context provides it")
            }
        };
        report.finish(origin.span, message)
    }

    /// Reports an unknown that nothing determines, and that has no default.
    pub fn ambiguous(&mut self, unknown: Type, on_it: &[Wanted], classes: &[Global]) -> Diagnostic {
        // A number where a container or an action is expected.
        for wanted in on_it {
            let (_, subject) = self.store.class_and_subject(wanted.predicate);
            if let (Cause::Number(reason), Node::Apply(..)) =
                (wanted.origin.cause, self.store.view(subject))
            {
                let mut report = self.report(&[subject]);
                let message = format!("expected {}, found a number", report.show(subject));
                report.because(reason);
                return report.finish(wanted.origin.span, message);
            }
        }
        let is_use = |wanted: &&Wanted| matches!(wanted.origin.cause, Cause::Use(_));
        let Wanted {
            predicate, origin, ..
        } = *on_it.iter().rfind(is_use).unwrap_or(&on_it[0]);
        let mut restricted = std::mem::take(&mut self.restricted);
        restricted.retain(|bound| self.store.leaves(bound.ty).contains(&unknown));

        let mut report = self.report(&[predicate]);
        let (needer, wanted) = (report.needer(origin.cause), report.show(predicate));
        let variable = report.show(unknown);
        let message = format!("{needer} needs {wanted}, but nothing says which type {variable} is");
        let has = |names| classes.iter().any(|&class| known::is_among(class, names));
        if has("Integral") && has("Fractional Floating RealFrac RealFloat") {
            report.say("it would have to be both integral and fractional, and no standard type is");
            report.say("convert with `fromIntegral`, or with `round` or `floor`");
            return report.finish(origin.span, message);
        }
        if classes.len() > 1 {
            let names = Names(classes.iter().map(|class| class.name).collect());
            report.say(format!("it must be an instance of {names}"));
        }
        if classes.iter().any(|&class| known::is_numeric(class))
            && let Some(class) = classes.iter().find(|&&class| !known::is_standard(class))
        {
            let class = class.name;
            report.say(format!(
                "it has no default, since `{class}` is not a standard class"
            ));
        }
        match restricted.first().map(|bound| bound.name.symbol()) {
            Some(name) => report.say(format!(
                "give `{name}` a signature: with neither that nor arguments, it is not overloaded"
            )),
            None => report.say("say which with an annotation, as in `(expression :: Type)`"),
        }
        report.finish(origin.span, message)
    }
}

impl Report<'_, '_, '_> {
    /// What needs a constraint, as the subject of a sentence.
    fn needer(&mut self, cause: Cause) -> String {
        match cause {
            Cause::Use(name) => format!("this use of `{name}`"),
            Cause::Expression => "this expression".into(),
            Cause::Number(_) => "this number".into(),
            Cause::Comparison => "matching this number".into(),
            Cause::Sequence => "this sequence".into(),
            Cause::Do => "this `do` block".into(),
            Cause::Failable => "this pattern can fail, so it".into(),
            Cause::Superclass(head) => format!("the instance {}", self.show(head)),
            Cause::Deriving(head, constructor) => {
                format!("to derive {}, a field of `{constructor}`", self.show(head))
            }
        }
    }

    fn advise_instance(&mut self, class: Global, name: Global, subject: Type, cause: Cause) {
        let is_own_data = name.module == self.checker.environment.module
            && (self.checker.declared(name)).is_ok_and(|d| matches!(d.shape, Shape::Data { .. }));
        let is_whole = known::is_among(name, "Int Integer");
        let (class_name, type_name) = (class.name, name.name);
        let advice = if name == Global::function() && matches!(cause, Cause::Deriving(..)) {
            "functions have no such instance: write this one by hand".into()
        } else if name == Global::function() {
            "this is a function: is an argument missing, or is there one too many?".into()
        } else if is_own_data && known::is_derivable(class) {
            format!("add `{class_name}` to a `deriving` clause of `{type_name}`")
        } else if is_whole && class == known::fractional() {
            "divide whole numbers with `div`, or convert them with `fromIntegral`".into()
        } else if is_whole && known::is_numeric(class) {
            "convert the whole number with `fromIntegral`".into()
        } else if known::is_among(name, "Double Float") && known::is_among(class, "Integral") {
            "`round`, `floor` and `truncate` give a whole number".into()
        } else if class == known::num() && self.is_string(subject) {
            "`++` joins strings, and `read` makes a number of one".into()
        } else if name == known::io() && known::is_derivable(class) {
            "this is an action: to get at its result, bind it with `<-` in an `IO` block".into()
        } else if class == known::monad_fail() {
            "bind a variable, and match it with `case` or `let`".into()
        } else if is_own_data && known::is_among(class, "Functor Applicative Semigroup") {
            format!("write an instance of `{class_name}` for `{type_name}`")
        } else {
            return;
        };
        self.say(advice);
    }

    fn advise_context(&mut self, variable: Type, wanted: &str, cause: Cause) {
        let advice = match (self.checker.owners.get(&variable).copied(), cause) {
            (_, Cause::Deriving(..)) => {
                "a derived context is on the type's parameters alone: write the instance by hand"
                    .into()
            }
            (Some(Reason::Signature(name, _)), _) => {
                format!("add {wanted} to the context of the signature of `{name}`")
            }
            (Some(Reason::Instance), _) => {
                format!("add {wanted} to the context of the instance")
            }
            (Some(Reason::Method(name, head, _)), _) => {
                let store = &mut self.checker.store;
                let (own, of_head) = (store.variable(variable).name, store.leaves(head));
                match of_head.iter().any(|&v| store.variable(v).name == own) {
                    true => format!("add {wanted} to the context of the instance"),
                    false => format!("the class gives `{name}` no such context"),
                }
            }
            (Some(Reason::Default(name, _)), _) => {
                format!("add {wanted} to the context of the class, or of the signature of `{name}`")
            }
            (Some(Reason::Annotation(_)), _) => {
                format!("add {wanted} to the context of the annotation")
            }
            (Some(Reason::Hidden(name)), _) => format!("add {wanted} to the context of `{name}`"),
            _ => return,
        };
        self.say(advice);
    }
}
