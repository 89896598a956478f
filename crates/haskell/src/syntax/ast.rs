//! A module as it is written.
//!
//! Names are unresolved, and operators stand in flat chains, since their fixities are not known
//! yet. A parser cannot tell a pattern from an expression until it has seen what follows, so one
//! type holds both, and the renamer refuses a form that is out of place.

use std::fmt;

use dashu_int::IBig;
use lamella_source::{Span, deeper};
use serde::{Deserialize, Serialize};

use crate::extension::Extensions;
use crate::name::{Fixity, Symbol};
use crate::node::Node;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Literal {
    Integer(IBig),
    /// `mantissa × 10^exponent`. The exponent may be far too large to compute with.
    Fractional {
        mantissa: IBig,
        exponent: i64,
    },
    /// A code point, which may be a surrogate.
    Char(u32),
    String(Box<[u32]>),
}

/// A name where it is defined, or one that cannot be qualified.
#[derive(Clone, Copy, Debug)]
pub struct Identifier {
    pub span: Span,
    pub name: Symbol,
}

/// A name where it is used. Special syntax has the names `()`, `[]`, `(,)`, `:` and `->`.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub span: Span,
    pub qualifier: Option<Symbol>,
    pub name: Symbol,
}

impl Reference {
    pub fn unqualified(self) -> Option<Identifier> {
        let Reference { span, name, .. } = self;
        self.qualifier
            .is_none()
            .then_some(Identifier { span, name })
    }
}

impl From<Identifier> for Reference {
    fn from(Identifier { span, name }: Identifier) -> Reference {
        let qualifier = None;
        Reference {
            span,
            qualifier,
            name,
        }
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.qualifier {
            Some(qualifier) => write!(f, "{qualifier}.{}", self.name),
            None => write!(f, "{}", self.name),
        }
    }
}

#[derive(Debug, Default)]
pub struct Module {
    /// Absent if there is no header.
    pub name: Option<Identifier>,
    pub extensions: Extensions,
    pub exports: Option<Vec<Export>>,
    pub imports: Vec<Import>,
    pub types: Vec<TypeDeclaration>,
    pub instances: Vec<Instance>,
    pub defaults: Vec<(Span, Vec<Type>)>,
    pub foreigns: Vec<Foreign>,
    /// Their matchers and builders are among the `declarations`.
    pub synonyms: Vec<PatternSynonym>,
    pub declarations: Declarations,
}

#[derive(Debug)]
pub enum Export {
    Item(Item),
    Module(Identifier),
}

/// An entry of an import or export list.
#[derive(Clone, Debug)]
pub enum Item {
    Variable(Reference),
    /// A type or a class.
    Type(Reference, Children),
}

#[derive(Clone, Debug)]
pub enum Children {
    /// `T`.
    None,
    /// `T(..)`.
    All,
    /// `T(A, b)`. One of the names may be `..`.
    Listed(Vec<Identifier>),
}

#[derive(Clone, Debug)]
pub struct Import {
    pub module: Identifier,
    pub is_qualified: bool,
    pub alias: Option<Symbol>,
    pub selection: Selection,
}

impl Import {
    /// `import M`, which stands nowhere in the source.
    pub fn everything(name: Symbol) -> Import {
        let span = Span::NONE;
        Import {
            module: Identifier { span, name },
            is_qualified: false,
            alias: None,
            selection: Selection::Hiding(Vec::new()),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Selection {
    Only(Vec<Item>),
    /// An import with no list hides nothing.
    Hiding(Vec<Item>),
}

#[derive(Debug)]
pub struct TypeDeclaration {
    pub context: Vec<Type>,
    pub name: Identifier,
    pub parameters: Vec<Binder>,
    pub definition: Definition,
}

#[derive(Debug)]
pub enum Definition {
    Synonym(Type),
    Data {
        is_newtype: bool,
        constructors: Vec<Constructor>,
        deriving: Vec<(Strategy, Type)>,
    },
    Class(Vec<Dependency>, Declarations),
}

/// How an instance is to be derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Unnamed,
    Stock,
    Newtype,
    AnyClass,
}

/// `a b -> c`, in the head of a class.
#[derive(Debug)]
pub struct Dependency {
    pub from: Vec<Identifier>,
    pub to: Vec<Identifier>,
}

#[derive(Debug)]
pub struct Constructor {
    pub existentials: Vec<Binder>,
    pub context: Vec<Type>,
    pub name: Identifier,
    pub fields: Vec<Field>,
    pub notation: Notation,
}

#[derive(Clone, Copy, Debug)]
pub enum Notation {
    Prefix,
    Infix,
    Record,
}

#[derive(Debug)]
pub struct Field {
    pub label: Option<Identifier>,
    pub is_strict: bool,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Instance {
    /// With its context, if it has one.
    pub head: Type,
    pub body: Declarations,
    /// Present in `deriving instance`, which has no body.
    pub strategy: Option<Strategy>,
}

/// A pattern synonym `P` is two functions. Its builder, if it has one, is called `P` too. Its
/// matcher gives a list of one tuple of the arguments, or the empty list.
#[derive(Clone, Copy, Debug)]
pub struct PatternSynonym {
    pub name: Identifier,
    pub arity: usize,
    pub has_builder: bool,
}

impl PatternSynonym {
    pub fn matcher(name: Symbol) -> Symbol {
        Symbol::new(&format!("$m{name}"))
    }
}

#[derive(Debug)]
pub struct Foreign {
    pub name: Identifier,
    pub entity: Symbol,
    pub ty: Type,
}

pub type Type = Node<TypeKind>;

#[derive(Clone, Debug)]
pub enum TypeKind {
    Variable(Symbol),
    Constructor(Reference),
    /// The head is not an application. List and tuple types are written so too.
    Apply(Type, Vec<Type>),
    Function(Type, Type),
    /// A `forall`, a context, or both.
    Qualified {
        variables: Option<Vec<Binder>>,
        context: Vec<Type>,
        body: Type,
    },
    /// `*`, which stands only in a kind.
    Star,
    /// `(a :: kind)`, which belongs only in the head of a declaration.
    Kinded(Identifier, Type),
}

/// A type variable where it is bound.
#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Identifier,
    pub kind: Option<Type>,
}

/// The value declarations of a module, a class, an instance, a `let` or a `where`.
#[derive(Debug, Default)]
pub struct Declarations {
    pub signatures: Vec<(Identifier, Type)>,
    pub fixities: Vec<(Identifier, Fixity)>,
    pub bindings: Vec<Binding>,
}

/// One `where` may hold another, with no [`Node`] between them.
impl Drop for Declarations {
    fn drop(&mut self) {
        deeper(|| self.bindings.clear());
    }
}

impl Clone for Declarations {
    fn clone(&self) -> Declarations {
        Declarations {
            signatures: self.signatures.clone(),
            fixities: self.fixities.clone(),
            bindings: deeper(|| self.bindings.clone()),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Binding {
    /// Adjacent equations for one name, each with the same number of patterns.
    Function(Identifier, Vec<Clause>),
    Pattern(Span, Expression, Body),
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub span: Span,
    pub patterns: Vec<Expression>,
    /// Whether the name of the function stands between the first two patterns.
    pub is_infix: bool,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub struct Body {
    pub branches: Vec<Branch>,
    pub declarations: Declarations,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub guards: Vec<Statement>,
    pub result: Expression,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Bind(Expression, Expression),
    Let(Span, Declarations),
    Expression(Expression),
}

#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub reference: Reference,
    pub is_constructor: bool,
}

/// Operands and binary operators alternate, and an operand may have a `Minus` before it.
#[derive(Clone, Debug)]
pub enum Link {
    Operand(Expression),
    Operator(Operator),
    Minus(Span),
}

pub type Expression = Node<ExpressionKind>;

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Variable(Reference),
    Constructor(Reference),
    Literal(Literal),
    Apply(Expression, Vec<Expression>),
    /// At least two links.
    Chain(Vec<Link>),
    Parenthesised(Expression),
    LeftSection(Vec<Link>, Operator),
    RightSection(Operator, Vec<Link>),
    Lambda(Vec<Clause>),
    Let(Declarations, Expression),
    If(Expression, Expression, Expression),
    Case(Expression, Vec<Clause>),
    LambdaCase(Vec<Clause>),
    Do(Vec<Statement>, Expression),
    /// A component is missing in a tuple section.
    Tuple(Vec<Option<Expression>>),
    List(Vec<Expression>),
    Sequence {
        from: Expression,
        then: Option<Expression>,
        to: Option<Expression>,
    },
    Comprehension(Expression, Vec<Statement>),
    /// A construction, an update or a pattern.
    Record(Expression, Fields),
    Annotated(Expression, Type),
    Wildcard,
    As(Identifier, Expression),
    Lazy(Expression),
    /// A bang pattern or, in an expression, the operator `!` and its right operand.
    Bang(Expression),
    /// `function -> pattern`.
    View(Expression, Expression),
    /// `@type`, among the arguments of an application.
    TypeArgument(Type),
}

/// What stands between the braces of a record.
#[derive(Clone, Debug, Default)]
pub struct Fields {
    pub listed: Vec<(Reference, Expression)>,
    /// The `..` at the end.
    pub wildcard: Option<Span>,
}
