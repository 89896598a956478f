//! Core: the untyped language that type checking elaborates to.
//!
//! Classes, records, newtypes and overloading are gone: dictionaries are ordinary data, passed as
//! ordinary arguments. Nested patterns, guards and comprehensions remain. Nodes refer to each
//! other by index into their [`Module`]; each has one parent, and each local is bound once.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use dashu_int::IBig;
use lamella_source::Span;
use rustc_hash::FxHashSet;

use crate::name::{Global, Local, Name, Supply, Symbol};

#[derive(Debug, Default)]
pub struct Module {
    /// These bind globals, may all refer to each other, and stand in no particular order. The
    /// name of one that the compiler made up starts with `$` and a letter.
    pub bindings: Vec<Binding>,
    /// The globals that are other names for those of the primitives' STG.
    pub foreigns: Vec<(Global, Symbol)>,
    /// In a program's main module, the global that is its action.
    pub main: Option<Global>,
    /// Goes on from the locals that the module uses.
    pub supply: Supply,
    /// The heads of its instances. Code there was written by the compiler.
    pub instance_heads: FxHashSet<Span>,
    expressions: Vec<(Span, Expression)>,
    patterns: Vec<(Span, Pattern)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExpressionId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternId(u32);

/// What must be known of a constructor to build or to match it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    pub name: Global,
    /// For each field, whether it is evaluated before the constructor is built.
    pub strict: Vec<bool>,
    /// How many constructors its type has.
    pub family: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// An `Integer`, an `Int` or a `Char`.
    Integer(IBig),
    /// A `Double` or a `Float`. It may be infinite. As a pattern, zero matches both zeros.
    Double(f64),
    /// A list of code points.
    String(Box<[u32]>),
}

#[derive(Clone, Debug)]
pub enum Expression {
    Variable(Name),
    /// It may be applied to too few arguments, or to none.
    Constructor(Rc<Constructor>),
    Literal(Literal),
    /// A string: this node's place in the source, as GHC writes it, between two texts.
    Place {
        before: &'static str,
        after: String,
    },
    /// At least one argument. The function may itself be an application.
    Apply(ExpressionId, Vec<ExpressionId>),
    /// At least one parameter. The body may itself be a lambda.
    Lambda(Vec<Local>, ExpressionId),
    Let(Vec<Group>, ExpressionId),
    If(ExpressionId, ExpressionId, ExpressionId),
    /// Tries the clauses in turn. Each has a pattern for each scrutinee, of which there may be
    /// none. A scrutinee is evaluated only when a pattern needs it.
    Match {
        scrutinees: Vec<ExpressionId>,
        clauses: Vec<Clause>,
        otherwise: ExpressionId,
    },
    List(Vec<ExpressionId>),
    Comprehension(ExpressionId, Vec<Statement>),
}

/// Bindings that see earlier groups, and each other if the group is recursive.
#[derive(Clone, Debug)]
pub struct Group {
    pub is_recursive: bool,
    pub bindings: Vec<Binding>,
}

#[derive(Clone, Debug)]
pub enum Binding {
    Variable {
        span: Span,
        name: Name,
        value: ExpressionId,
    },
    /// The pattern is matched when one of its variables is needed, or at once if `is_strict`.
    Pattern {
        pattern: PatternId,
        is_strict: bool,
        value: ExpressionId,
        otherwise: ExpressionId,
    },
}

/// If the guards of every branch fail, so does the clause.
#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Vec<PatternId>,
    pub bindings: Vec<Group>,
    pub branches: Vec<Branch>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub guards: Vec<Statement>,
    pub result: ExpressionId,
}

/// A guard, or a qualifier of a comprehension.
#[derive(Clone, Debug)]
pub enum Statement {
    Bind(PatternId, ExpressionId),
    Let(Vec<Group>),
    Test(ExpressionId),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Variable(Name),
    As(Name, PatternId),
    Literal(Literal),
    /// An overloaded literal, which matches `x` if `equal x value` is true.
    Equals {
        equal: ExpressionId,
        value: ExpressionId,
    },
    Constructor(Rc<Constructor>, Vec<PatternId>),
    List(Vec<PatternId>),
    Lazy {
        pattern: PatternId,
        otherwise: ExpressionId,
    },
    Bang(PatternId),
    /// Matches the result of a function, which may use the variables to its left.
    View(ExpressionId, PatternId),
}

impl Module {
    /// The globals that its code mentions.
    pub fn globals(&self) -> impl Iterator<Item = Global> {
        self.expressions.iter().filter_map(|(_, it)| match *it {
            Expression::Variable(Name::Global(global)) => Some(global),
            _ => None,
        })
    }
}

macro_rules! arena {
    ($id:ident, $node:ident, $nodes:ident, $add:ident, $span:ident) => {
        impl Module {
            pub fn $add(&mut self, span: Span, node: $node) -> $id {
                self.$nodes.push((span, node));
                $id(self.$nodes.len() as u32 - 1)
            }

            pub fn $span(&self, id: $id) -> Span {
                self.$nodes[id.0 as usize].0
            }
        }

        impl Index<$id> for Module {
            type Output = $node;

            fn index(&self, id: $id) -> &$node {
                &self.$nodes[id.0 as usize].1
            }
        }

        impl IndexMut<$id> for Module {
            fn index_mut(&mut self, id: $id) -> &mut $node {
                &mut self.$nodes[id.0 as usize].1
            }
        }
    };
}

arena!(ExpressionId, Expression, expressions, expression, span);
arena!(PatternId, Pattern, patterns, pattern, pattern_span);
