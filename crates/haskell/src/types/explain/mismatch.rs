//! Two types that should have been equal.

use lamella_source::{Diagnostic, Span};

use super::{Callee, Reason, Report, Subject};
use crate::name::{Global, Symbol};
use crate::rename::resolved::Expression;
use crate::types::error::Count;
use crate::types::store::{Node, Type};
use crate::types::unify::{Clash, Expected};
use crate::types::{Checker, known};

impl Checker<'_, '_> {
    pub fn mismatch(
        &mut self,
        span: Span,
        subject: Subject,
        found: Type,
        expected: Expected,
        clash: Clash,
    ) -> Diagnostic {
        let is_open = self.store.is_unknown(expected.ty);
        let mut report = self.report(&[expected.ty, found]);
        let (wanted, actual) = (report.show(expected.ty), report.show(found));
        let message = match subject {
            Subject::Pattern => format!("expected {wanted}, found a pattern of type {actual}"),
            Subject::Block => format!("expected {wanted}, found a `do` block"),
            _ => format!("expected {wanted}, found {actual}"),
        };
        if !is_open {
            report.because(expected.reason);
        }
        match clash {
            Clash::Different(left, right) => {
                let inner = (report.show(left), report.show(right));
                if inner.0 != wanted && inner.1 != actual {
                    report.say(format!("{} is not {}", inner.1, inner.0));
                }
                report.rigid(left);
                report.rigid(right);
                report.namesakes(left, right);
                report.restricted(subject);
                report.advise(subject, found, expected, left, right);
            }
            Clash::Infinite(unknown, solution) => {
                let (unknown, solution) = (report.show(unknown), report.show(solution));
                report.say(format!(
                    "{unknown} would have to be {solution}, an infinite type"
                ));
                report.too_few_arguments(subject, found, expected.ty);
            }
            Clash::Escape(variable) => {
                report.rigid(variable);
                let variable = report.show(variable);
                report.say(format!("a type from outside cannot depend on {variable}"));
            }
            Clash::Polymorphic(ty) => {
                let ty = report.show(ty);
                report.say(format!(
                    "a type variable cannot stand for the polymorphic {ty}"
                ));
            }
        }
        report.finish(span, message)
    }

    /// Words an error at the outside of `whole` again, with all that is known of its type.
    pub fn reword(&mut self, error: Diagnostic, whole: &Expression, to: Expected) -> Diagnostic {
        let Ok((_, found)) = self.infer(whole) else {
            return error;
        };
        let outcome = self.expect(whole.span, Subject::Expression, found, to);
        outcome.err().unwrap_or(error)
    }

    pub fn too_many_arguments(
        &mut self,
        span: Span,
        callee: Callee,
        ty: Type,
        given: usize,
    ) -> Diagnostic {
        let takes = self.store.parameters(ty).0.len();
        let name = callee.name.map_or("this".to_owned(), |n| format!("`{n}`"));
        let (ty, given) = (self.store.show(callee.general), Count(given));
        let message = match takes {
            0 => format!("{name} is not a function, but is given {given}"),
            _ => format!("{name} takes {}, but is given {given:#}", Count(takes)),
        };
        let advice = match takes {
            0 => "is an operator or a comma missing?",
            _ => "are parentheses missing around an argument?",
        };
        Diagnostic::at(span, message).help(format!("it has type `{ty}`\n{advice}"))
    }

    pub fn too_many_patterns(
        &mut self,
        span: Span,
        name: Option<Symbol>,
        given: usize,
        expected: Expected,
    ) -> Diagnostic {
        let (takes, given) = (self.store.parameters(expected.ty).0.len(), Count(given));
        let mut report = self.report(&[expected.ty]);
        let ty = report.show(expected.ty);
        let message = match name {
            Some(name) => {
                let takes = Count(takes);
                format!("`{name}` is defined with {given}, but its type {ty} has {takes:#}")
            }
            None => format!("expected {ty}, found a function of {given}"),
        };
        if name.is_none() || !matches!(expected.reason, Reason::Signature(..)) {
            report.because(expected.reason);
        }
        report.finish(span, message)
    }
}

impl Report<'_, '_, '_> {
    /// Says what a rigid variable stands for.
    fn rigid(&mut self, ty: Type) {
        let ty = self.checker.store.head(ty);
        let Some(&owner) = self.checker.owners.get(&ty) else {
            return;
        };
        let variable = self.show(ty);
        self.say(match owner {
            Reason::Hidden(name) => format!("{variable} is whatever type `{name}` was built with"),
            Reason::Signature(name, _) | Reason::Default(name, _) | Reason::Method(name, ..) => {
                format!("{variable} is whatever type the user of `{name}` chooses")
            }
            _ => format!("{variable} stands for every type"),
        });
    }

    /// Explains two rigid variables that have one name.
    fn namesakes(&mut self, left: Type, right: Type) {
        let store = &mut self.checker.store;
        if let (Node::Variable(left), Node::Variable(right)) = (store.view(left), store.view(right))
            && left.name == right.name
            && left.level != right.level
        {
            let name = left.name;
            self.say(format!(
                "each signature has its own `{name}`: leave out the inner signature, or use \
                 ScopedTypeVariables and start the outer one with `forall {name}.`"
            ));
        }
    }

    /// Says if the monomorphism restriction has kept a variable from being used at this type.
    fn restricted(&mut self, subject: Subject) {
        if let Subject::Call { callee, .. } = subject
            && let Some(name) = callee.name
            && (self.checker.restricted.iter()).any(|bound| bound.ty == callee.general)
        {
            self.say(format!(
                "with neither a signature nor arguments, `{name}` has one type in all its uses"
            ));
        }
    }

    fn too_few_arguments(&mut self, subject: Subject, found: Type, expected: Type) -> bool {
        let [has, wanted] = [found, expected].map(|ty| self.checker.store.parameters(ty).0.len());
        let Subject::Call { callee, given, .. } = subject else {
            return false;
        };
        let Some(name) = callee.name.filter(|_| has > wanted) else {
            return false;
        };
        let (takes, given) = (Count(given + has), Count(given));
        self.say(format!("`{name}` takes {takes}, but is given {given:#}"));
        true
    }

    /// Recognises common mistakes. `left` and `right` are the parts that differ.
    fn advise(&mut self, subject: Subject, found: Type, to: Expected, left: Type, right: Type) {
        if matches!(subject, Subject::Pattern) || self.too_few_arguments(subject, found, to.ty) {
            return;
        }
        let store = &mut self.checker.store;
        let [wanted, actual] = [left, right].map(|ty| store.head_name(ty));
        let is = |name: Option<Global>, names| name.is_some_and(|n| known::is_among(n, names));
        let mut wraps = |outer: Type, inner: Type| match store.view(outer) {
            Node::Apply(_, content) => store.is_unknown(content) || store.equal(content, inner),
            _ => false,
        };
        let (is_wrapped, is_bare) = (wraps(right, left), wraps(left, right));
        let is_list = |name| name == Some(Global::list());
        let numbers = "Int Integer Double Float";
        let advice: String = match subject {
            Subject::Block => "a block of several statements has a type such as `IO a`".into(),
            Subject::Call {
                callee: Callee {
                    name: Some(name), ..
                },
                follows_a_call: true,
                ..
            } if is(wanted, "IO") => {
                format!("`f x {name} y` means `(f x) {name} y`; is `f (x {name} y)` meant?")
            }
            _ if matches!(to.reason, Reason::Action)
                && left == to.ty
                && !is(actual, "IO Maybe Either") =>
            {
                "to name a plain value, write `let pattern = value`".into()
            }
            _ if is(actual, "IO") && (is_wrapped || !is(wanted, "IO")) => {
                "this is an action: to get at its result, bind it with `<-` in an `IO` block".into()
            }
            _ if is(wanted, "IO") && is_bare => "`return` makes an action of a value".into(),
            _ if is(actual, "Int Integer") && is(wanted, numbers) => {
                "`fromIntegral` converts a whole number".into()
            }
            _ if is(actual, "Double Float") && is(wanted, "Int Integer") => {
                "`round`, `floor` and `truncate` give a whole number".into()
            }
            _ if is(actual, "Double Float") && is(wanted, "Double Float") => {
                "`realToFrac` converts between them".into()
            }
            _ if is(wanted, "Maybe") && is_bare => "`Just` wraps a value".into(),
            _ if is(actual, "Maybe") && is_wrapped => {
                "this may be `Nothing`: take it apart with `case` or `maybe`".into()
            }
            _ if is_list(wanted) && is_bare => "a list of one element is written `[x]`".into(),
            _ if is(actual, numbers) && self.is_string(left) => {
                "`show` makes a string of it".into()
            }
            _ => return,
        };
        self.say(advice);
    }
}
