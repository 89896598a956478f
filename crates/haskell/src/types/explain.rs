//! The wording of mismatched types and unsolved constraints.
//!
//! A message says what was expected and what was found. Its help says why that was expected and,
//! where the mistake is a common one, how to mend it.

use lamella_source::{Diagnostic, Span};

use super::environment::Shape;
use super::error::{Count, Names};
use super::print::Printer;
use super::solve::Wanted;
use super::store::{Node, Type};
use super::unify::{Clash, Expected};
use super::{Checker, known};
use crate::name::{Global, Symbol};
use crate::rename::resolved::Expression;

/// The function of an application.
#[derive(Clone, Copy)]
pub struct Callee {
    pub name: Option<Symbol>,
    pub general: Type,
}

/// Why a place expects the type that it does.
#[derive(Clone, Copy)]
pub enum Reason {
    None,
    Argument(Callee, usize),
    Signature(Symbol, Type),
    Annotation(Type),
    /// The default of a method, with its type.
    Default(Symbol, Type),
    /// A method, the head of its instance, and its type there.
    Method(Symbol, Type, Type),
    Instance,
    /// The right-hand side of a variable without a signature.
    Definition(Symbol),
    PatternBinding,
    /// A field of a constructor in a pattern.
    Constructor(Symbol, Type),
    /// An existential variable of a constructor.
    Hidden(Symbol),
    Field(Symbol),
    Updated(Symbol),
    Condition,
    Guard,
    Branches,
    Elements,
    Scrutinee,
    Generator,
    /// The pattern before a `<-`.
    Drawn,
    /// The expression after the `<-` of a `do`.
    Action,
    Statement,
    Main,
}

/// What has the wrong type.
#[derive(Clone, Copy)]
pub enum Subject {
    Expression,
    Pattern,
    Block,
    Call {
        callee: Callee,
        given: usize,
        /// Whether it is an operator whose left operand is a call, as in `f x + 1`.
        follows_a_call: bool,
    },
}

/// Why a constraint is wanted.
#[derive(Clone, Copy)]
pub enum Cause {
    Use(Symbol),
    Expression,
    Number(Reason),
    /// A number as a pattern.
    Comparison,
    Sequence,
    Do,
    Failable,
    /// By the instance with this head.
    Superclass(Type),
    /// By a field of the constructor, for the derived instance with this head.
    Deriving(Type, Symbol),
}

#[derive(Clone, Copy)]
pub struct Origin {
    pub span: Span,
    pub cause: Cause,
    /// What was wanted at first, before any instance was applied.
    pub root: Type,
}

/// A message under construction.
struct Report<'c, 'a, 'i> {
    checker: &'c mut Checker<'a, 'i>,
    printer: Printer,
    help: Vec<String>,
}

impl<'a, 'i> Checker<'a, 'i> {
    fn report(&mut self, types: &[Type]) -> Report<'_, 'a, 'i> {
        Report {
            printer: Printer::new(&mut self.store, types),
            checker: self,
            help: Vec::new(),
        }
    }

    pub fn mismatch(
        &mut self,
        span: Span,
        subject: Subject,
        found: Type,
        expected: Expected,
        clash: Clash,
    ) -> Diagnostic {
        let mut report = self.report(&[expected.ty, found]);
        let (wanted, actual) = (report.show(expected.ty), report.show(found));
        let message = match subject {
            Subject::Pattern => format!("expected {wanted}, found a pattern of type {actual}"),
            Subject::Block => format!("expected {wanted}, found a `do` block"),
            _ => format!("expected {wanted}, found {actual}"),
        };
        report.because(expected.reason);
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
    pub fn better(&mut self, error: Diagnostic, whole: &Expression, to: Expected) -> Diagnostic {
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

    /// Reports a predicate that neither an instance nor a given provides.
    pub fn unsolved(&mut self, predicate: Type, origin: Origin) -> Diagnostic {
        let (class, subject) = self.store.class_and_subject(predicate);
        let is_root = self.store.equal(predicate, origin.root);
        let (head, constructor) = (self.store.head(subject), self.store.head_name(subject));
        let rivals = constructor.map_or(0, |name| {
            (self.environment.candidates(&mut self.store, class, name)).len()
        });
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
                report.advise_instance(class, name, subject, origin.cause);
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
    fn show(&mut self, ty: Type) -> String {
        format!("`{}`", self.printer.print(&mut self.checker.store, ty))
    }

    /// A type as it was declared. Its bound variables have nothing to do with the message's.
    fn declared(&mut self, ty: Type) -> String {
        match self.checker.store.unknowns(ty, 0).is_empty() {
            true => format!("`{}`", self.checker.store.show(ty)),
            false => self.show(ty),
        }
    }

    fn say(&mut self, line: impl ToString) {
        self.help.push(line.to_string());
    }

    fn finish(self, span: Span, message: String) -> Diagnostic {
        let diagnostic = Diagnostic::at(span, message);
        if self.help.is_empty() {
            return diagnostic;
        }
        diagnostic.help(self.help.join("\n"))
    }

    fn because(&mut self, reason: Reason) {
        let line = match reason {
            Reason::None | Reason::Instance | Reason::Hidden(_) => return,
            Reason::Argument(Callee { name, general }, position) => {
                let function = name.map_or("a function".to_owned(), |n| format!("`{n}`"));
                let (position, ty) = (position + 1, self.declared(general));
                format!("this is in argument {position} of {function}, which has type {ty}")
            }
            Reason::Signature(name, ty) => {
                format!(
                    "the signature gives `{name}` the type {}",
                    self.declared(ty)
                )
            }
            Reason::Annotation(ty) => format!("the annotation says {}", self.declared(ty)),
            Reason::Default(name, ty) => {
                format!("the class gives `{name}` the type {}", self.declared(ty))
            }
            Reason::Method(name, head, ty) => {
                let (head, ty) = (self.declared(head), self.declared(ty));
                format!("in the instance {head}, `{name}` has type {ty}")
            }
            Reason::Definition(name) => {
                format!("that follows from the other equations and recursive uses of `{name}`")
            }
            Reason::Constructor(name, ty) => format!("`{name}` has type {}", self.declared(ty)),
            Reason::Field(name) => format!("this is for the field `{name}`"),
            Reason::Updated(name) => format!("this is the record whose field `{name}` is updated"),
            Reason::PatternBinding => "the value must fit the pattern that it is bound to".into(),
            Reason::Condition => "this is the condition of an `if`".into(),
            Reason::Guard => "this is a guard".into(),
            Reason::Branches => "all branches must have the type of the first".into(),
            Reason::Elements => "all elements of a list must have the same type".into(),
            Reason::Scrutinee => {
                "the patterns of a `case` must fit the value that it examines".into()
            }
            Reason::Generator => "a comprehension draws from a list".into(),
            Reason::Drawn => "the pattern must fit what the right of `<-` yields".into(),
            Reason::Action => "the right of `<-` must be an action in the block's monad".into(),
            Reason::Statement => "all statements of a `do` must be actions in one monad".into(),
            Reason::Main => "`main` must be an `IO` action".into(),
        };
        self.say(line);
    }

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
            _ if matches!(to.reason, Reason::Action) && left == to.ty && !is(actual, "IO") => {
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

    fn is_string(&mut self, ty: Type) -> bool {
        let store = &mut self.checker.store;
        let char = store.constructor(known::char());
        let string = store.list(char);
        store.equal(string, ty)
    }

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
                "a derived context constrains only plain variables: write the instance by hand"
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
