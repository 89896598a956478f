//! The syntax of STG. Nodes refer to each other by index into a [`Program`](crate::Program).
//!
//! Every variable is bound once in a program, and every expression has one parent.

use std::fmt;

use dashu_int::IBig;
use lamella_source::Span;
use serde::{Deserialize, Serialize};

use crate::Primitive;

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// A dense index, for side tables.
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// The inverse of `index`, for code that stores the number.
            pub fn from_index(index: usize) -> Self {
                Self(index as u32)
            }
        }
    )*};
}

indices! {
    /// A variable, or the label of a join point.
    Var,
    ExprId,
    /// A name with the representations of its fields. `Pair a b` and `Pair a` are different.
    Constructor,
    /// A [`Constant`]. Equal constants are the same literal.
    Literal,
    /// A string. Equal strings are the same name.
    Name,
}

/// What the name of a class's dictionary constructor starts with. It tells the optimiser to
/// specialise on such an argument, and changes nothing else.
pub const DICTIONARY: &str = "Dictionary'";

/// How a variable is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Rep {
    /// A tagged word: a closure, a constructor, a cell or an unbounded integer.
    Word,
    /// A raw 64-bit integer.
    Int,
    /// A raw double.
    Double,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Constant {
    Integer(IBig),
    Int(i64),
    /// The bits of a finite double.
    Double(u64),
}

#[derive(Clone, Copy, Debug)]
pub struct VarInfo {
    /// The name in the source. Different variables may share it.
    pub name: Name,
    pub span: Span,
    pub rep: Rep,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorInfo {
    pub name: Name,
    pub fields: Box<[Rep]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Atom {
    Var(Var),
    Literal(Literal),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Expr {
    /// Evaluates `function` and applies it. With no arguments, this is how an atom is evaluated.
    Apply {
        function: Atom,
        arguments: Box<[Atom]>,
    },
    Construct {
        constructor: Constructor,
        fields: Box<[Atom]>,
    },
    Primitive {
        primitive: Primitive,
        operands: Box<[Atom]>,
    },
    /// Allocates closures. They see each other only if `recursive`.
    Let {
        recursive: bool,
        bindings: Box<[Binding]>,
        body: ExprId,
    },
    /// Evaluates `scrutinee`, names its value `binder`, and takes the first branch that matches.
    Case {
        scrutinee: ExprId,
        binder: Var,
        alternatives: Box<[Alternative]>,
        default: Option<ExprId>,
    },
    /// Names `target`, to which `body` may jump from its tail positions. Allocates nothing.
    Join {
        label: Var,
        parameters: Box<[Var]>,
        target: ExprId,
        body: ExprId,
    },
    Jump {
        label: Var,
        arguments: Box<[Atom]>,
    },
}

/// `var = \parameters -> body`, or `var = \ => body` if it is updatable.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Binding {
    pub var: Var,
    pub parameters: Box<[Var]>,
    pub updatable: bool,
    pub body: ExprId,
}

/// What a binding allocates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Function,
    /// The body is a constructor application, so there is nothing to delay.
    Constructor,
    /// Evaluated at most once.
    Thunk,
    /// Evaluated at each use.
    ByName,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Alternative {
    pub pattern: Pattern,
    pub body: ExprId,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Pattern {
    Constructor(Constructor, Box<[Var]>),
    Literal(Literal),
}

impl Constant {
    pub fn rep(&self) -> Rep {
        match self {
            Constant::Integer(_) => Rep::Word,
            Constant::Int(_) => Rep::Int,
            Constant::Double(_) => Rep::Double,
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Constant::Integer(value) => write!(out, "{value}#"),
            Constant::Int(value) => write!(out, "{value}##"),
            Constant::Double(bits) => write!(out, "{:?}##", f64::from_bits(*bits)),
        }
    }
}

impl fmt::Display for Rep {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Rep::Word => "word",
            Rep::Int => "int",
            Rep::Double => "double",
        })
    }
}

impl Atom {
    #[inline]
    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            Atom::Literal(_) => None,
        }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

impl Pattern {
    #[inline]
    pub fn variables(&self) -> &[Var] {
        match self {
            Pattern::Constructor(_, variables) => variables,
            Pattern::Literal(_) => &[],
        }
    }
}

impl Expr {
    /// The expression that evaluates an atom.
    pub fn atom(atom: impl Into<Atom>) -> Expr {
        Expr::apply(atom, [])
    }

    pub fn apply(function: impl Into<Atom>, arguments: impl Into<Box<[Atom]>>) -> Expr {
        let (function, arguments) = (function.into(), arguments.into());
        Expr::Apply {
            function,
            arguments,
        }
    }

    /// `case scrutinee of binder -> body`
    pub fn sequence(scrutinee: ExprId, binder: Var, body: ExprId) -> Expr {
        Expr::Case {
            scrutinee,
            binder,
            alternatives: Box::default(),
            default: Some(body),
        }
    }

    /// The atom that this expression evaluates, if it does nothing else.
    #[inline]
    pub fn as_atom(&self) -> Option<Atom> {
        match self {
            Expr::Apply {
                function,
                arguments,
            } if arguments.is_empty() => Some(*function),
            _ => None,
        }
    }

    /// The atoms of this node alone.
    #[inline]
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let (head, rest): (_, &[Atom]) = match self {
            Expr::Apply {
                function,
                arguments,
            } => (Some(*function), arguments),
            Expr::Construct { fields: atoms, .. }
            | Expr::Primitive {
                operands: atoms, ..
            }
            | Expr::Jump {
                arguments: atoms, ..
            } => (None, atoms),
            Expr::Let { .. } | Expr::Case { .. } | Expr::Join { .. } => (None, &[]),
        };
        head.into_iter().chain(rest.iter().copied())
    }

    /// The closures that this node allocates.
    #[inline]
    pub fn bindings(&self) -> &[Binding] {
        match self {
            Expr::Let { bindings, .. } => bindings,
            _ => &[],
        }
    }

    /// The variables and the label that this node binds, but not the parameters of its closures.
    #[inline]
    pub fn binders(&self) -> impl Iterator<Item = Var> {
        let (own, parameters, alternatives): (_, &[Var], &[Alternative]) = match self {
            Expr::Case {
                binder,
                alternatives,
                ..
            } => (Some(*binder), &[], alternatives),
            Expr::Join {
                label, parameters, ..
            } => (Some(*label), parameters, &[]),
            _ => (None, &[], &[]),
        };
        let fields = alternatives.iter().flat_map(|it| it.pattern.variables());
        let closures = self.bindings().iter().map(|it| it.var);
        (own.into_iter().chain(closures)).chain(parameters.iter().chain(fields).copied())
    }

    /// The branches of a `case`, the default last.
    #[inline]
    pub fn branches(&self) -> impl Iterator<Item = ExprId> {
        let (alternatives, default): (&[Alternative], _) = match self {
            Expr::Case {
                alternatives,
                default,
                ..
            } => (alternatives, *default),
            _ => (&[], None),
        };
        alternatives.iter().map(|each| each.body).chain(default)
    }

    /// The expressions directly inside this one, the bodies of closures included.
    #[inline]
    pub fn children(&self) -> impl Iterator<Item = ExprId> {
        let own = match *self {
            Expr::Let { body, .. } => [Some(body), None],
            Expr::Case { scrutinee, .. } => [Some(scrutinee), None],
            Expr::Join { target, body, .. } => [Some(target), Some(body)],
            _ => [None, None],
        };
        let closures = self.bindings().iter().map(|binding| binding.body);
        closures
            .chain(own.into_iter().flatten())
            .chain(self.branches())
    }
}
