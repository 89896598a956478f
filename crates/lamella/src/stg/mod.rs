//! STG for a front end of your own: build [`Binding`]s, and [`link`] them into a [`Program`].
//!
//! STG is a small untyped functional language in which evaluation is explicit. A `let` allocates
//! a closure and evaluates nothing; a `case` evaluates. Arguments and fields are [`Atom`]s, so a
//! strict language names each with [`Expr::then`], and a lazy one with [`Binding::thunk`]. Calls in
//! tail position take no stack. A name is any string, and an inner one hides an outer.
//!
//! ```
//! use lamella::stg::{self, Binding, Expr, Pattern};
//!
//! // factorial n = case n of 0 -> 1; _ -> n * factorial (n - 1)
//! let step = Expr::primitive("-#", ["n".into(), 1.into()]).then(
//!     "m",
//!     Expr::apply("factorial", ["m".into()])
//!         .then("rest", Expr::primitive("*#", ["n".into(), "rest".into()])),
//! );
//! let body = Expr::atom("n").case("n", [(Pattern::integer(0), Expr::atom(1))], Some(step));
//! let main = Expr::apply("factorial", [25.into()]).then("x", Expr::construct("Is", ["x".into()]));
//! let program = stg::link([Binding::function("factorial", ["n"], body)], main)?;
//!
//! let mut output = Vec::new();
//! program.run().output(&mut output).native()?;
//! assert_eq!(output, b"Is 15511210043330985984000000#\n");
//! # Ok::<(), lamella::Error>(())
//! ```
//!
//! Raw machine numbers and join points are only in the text of [`Language::Stg`](crate::Language).

mod resolve;

use std::fmt;

use lamella_source::{SourceMap, deeper};

use crate::{Error, Program};

/// Makes a program of top-level bindings, which all see each other. A run evaluates `main` fully,
/// and writes its value on a line.
///
/// A name that is not in scope or is bound twice at once, an unknown primitive, and the wrong number
/// of operands are [`Error::Rejected`]. Types are tested as the program runs, so one that applies an
/// integer is [`Error::Stuck`] then.
pub fn link(globals: impl IntoIterator<Item = Binding>, main: Expr) -> Result<Program, Error> {
    match resolve::program(&Vec::from_iter(globals), &main) {
        Ok(stg) => Ok(Program::from_stg(stg)),
        Err(why) => Err(Error::new(why.into(), &SourceMap::default())),
    }
}

/// A variable, made from its name, or an integer. Arithmetic on integers is unbounded.
#[derive(Clone, Debug)]
pub struct Atom(Operand);

#[derive(Clone, Debug)]
enum Operand {
    Variable(String),
    Integer(i64),
}

impl From<&str> for Atom {
    fn from(name: &str) -> Atom {
        name.to_owned().into()
    }
}

impl From<String> for Atom {
    fn from(name: String) -> Atom {
        Atom(Operand::Variable(name))
    }
}

impl From<i64> for Atom {
    fn from(integer: i64) -> Atom {
        Atom(Operand::Integer(integer))
    }
}

/// An expression, which may be nested to any depth.
#[must_use]
pub struct Expr(Box<Form>);

#[derive(Clone, Debug)]
enum Form {
    Apply(Atom, Vec<Atom>),
    Construct(String, Vec<Atom>),
    Primitive(String, Vec<Atom>),
    Let {
        recursive: bool,
        bindings: Vec<Binding>,
        body: Expr,
    },
    Case {
        scrutinee: Expr,
        binder: String,
        alternatives: Vec<(Pattern, Expr)>,
        default: Option<Expr>,
    },
}

impl Expr {
    fn new(form: Form) -> Expr {
        Expr(Box::new(form))
    }

    /// Evaluates a variable, or is an integer.
    pub fn atom(atom: impl Into<Atom>) -> Expr {
        Expr::apply(atom, [])
    }

    /// Evaluates `function`, and applies it to too few arguments, just enough, or more.
    pub fn apply(function: impl Into<Atom>, arguments: impl IntoIterator<Item = Atom>) -> Expr {
        Expr::new(Form::Apply(function.into(), Vec::from_iter(arguments)))
    }

    /// A constructor with its fields, which are not evaluated. It needs no declaration.
    pub fn construct(name: impl Into<String>, fields: impl IntoIterator<Item = Atom>) -> Expr {
        Expr::new(Form::Construct(name.into(), Vec::from_iter(fields)))
    }

    /// A primitive, by its name in the text of STG. It does not evaluate its operands, so an integer
    /// or a cell must have been evaluated already.
    ///
    /// | On | Primitives |
    /// |---|---|
    /// | Two integers | `+#` `-#` `*#`; `/#` `%#`, which round down; `<#` `<=#` `==#` `/=#` `>=#` `>#`, which give 1 or 0 |
    /// | Mutable cells | `newCell# value`, `readCell# cell`, `writeCell# cell value` |
    /// | Exceptions | `raise# value`, `catch# thunk handler` |
    /// | The world | `readByte#`, which is -1 at the end; `writeByte# byte`; `writeDecimal# integer` |
    ///
    /// The manual's page on STG has the others.
    pub fn primitive(name: impl Into<String>, operands: impl IntoIterator<Item = Atom>) -> Expr {
        Expr::new(Form::Primitive(name.into(), Vec::from_iter(operands)))
    }

    /// Allocates closures that only `body` sees.
    pub fn let_in(bindings: impl IntoIterator<Item = Binding>, body: Expr) -> Expr {
        Expr::bind(false, Vec::from_iter(bindings), body)
    }

    /// Allocates closures that see themselves and each other too.
    pub fn letrec_in(bindings: impl IntoIterator<Item = Binding>, body: Expr) -> Expr {
        Expr::bind(true, Vec::from_iter(bindings), body)
    }

    fn bind(recursive: bool, bindings: Vec<Binding>, body: Expr) -> Expr {
        Expr::new(Form::Let {
            recursive,
            bindings,
            body,
        })
    }

    /// Evaluates this, calls its value `name`, and takes the first alternative that matches, or
    /// else the default. The patterns must be all integers or all constructors.
    pub fn case(
        self,
        name: impl Into<String>,
        alternatives: impl IntoIterator<Item = (Pattern, Expr)>,
        default: Option<Expr>,
    ) -> Expr {
        Expr::new(Form::Case {
            scrutinee: self,
            binder: name.into(),
            alternatives: Vec::from_iter(alternatives),
            default,
        })
    }

    /// Evaluates this, calls its value `name`, and goes on with `next`. Effects happen in that order.
    pub fn then(self, name: impl Into<String>, next: Expr) -> Expr {
        self.case(name, [], Some(next))
    }
}

impl Clone for Expr {
    fn clone(&self) -> Expr {
        deeper(|| Expr(self.0.clone()))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        deeper(|| self.0.fmt(out))
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        deeper(|| *self.0 = Form::Apply(0.into(), Vec::new()));
    }
}

/// A name for a closure.
#[derive(Clone, Debug)]
pub struct Binding {
    name: String,
    parameters: Vec<String>,
    updatable: bool,
    body: Expr,
}

impl Binding {
    /// A function. With no parameters, `body` is evaluated at each use, which is call by name.
    pub fn function(
        name: impl Into<String>,
        parameters: impl IntoIterator<Item = impl Into<String>>,
        body: Expr,
    ) -> Binding {
        Binding {
            name: name.into(),
            parameters: parameters.into_iter().map(Into::into).collect(),
            updatable: false,
            body,
        }
    }

    /// A value that is evaluated when it is first needed, and then kept.
    pub fn thunk(name: impl Into<String>, body: Expr) -> Binding {
        Binding {
            name: name.into(),
            parameters: Vec::new(),
            updatable: true,
            body,
        }
    }
}

/// What an alternative of a `case` matches.
#[derive(Clone, Debug)]
pub struct Pattern(Shape);

#[derive(Clone, Debug)]
enum Shape {
    Integer(i64),
    Constructor(String, Vec<String>),
}

impl Pattern {
    /// This integer.
    pub fn integer(integer: i64) -> Pattern {
        Pattern(Shape::Integer(integer))
    }

    /// A constructor, with a name for each of its fields.
    pub fn constructor(
        name: impl Into<String>,
        fields: impl IntoIterator<Item = impl Into<String>>,
    ) -> Pattern {
        let fields = fields.into_iter().map(Into::into).collect();
        Pattern(Shape::Constructor(name.into(), fields))
    }

    /// A constructor that has no fields.
    pub fn constant(name: impl Into<String>) -> Pattern {
        Pattern(Shape::Constructor(name.into(), Vec::new()))
    }
}
