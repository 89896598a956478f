//! A module in which every name is resolved, operators are applications, and declarations stand
//! in dependency order.
//!
//! The renamer has checked that each name is in scope and of the right sort (a class where a
//! class must stand, a field in a record, a method of the class in an instance), that nothing is
//! defined twice, that each signature has its binding, and that the clauses of a function have
//! equally many patterns. It leaves to the type checker all that needs the definition of a type:
//! kinds, the arities of constructors and synonyms, which fields go together, the form of
//! instance heads and contexts, and cycles of synonyms or superclasses.

use lamella_source::{Span, deeper};

use crate::extension::Extensions;
use crate::name::{Fixity, Global, Local, Name, Supply, Symbol};
use crate::node::Node;
pub use crate::syntax::ast::{Literal, Strategy};

#[derive(Debug)]
pub struct Module {
    /// The `module` of each global that is defined here.
    pub name: Symbol,
    pub extensions: Extensions,
    /// Whether `error` and `undefined` say where they were called.
    pub locates_errors: bool,
    /// The modules that it imports directly, the Prelude included, each once.
    pub imports: Vec<Symbol>,
    /// Types and classes, in mutually recursive groups, each after those that it mentions.
    pub types: Vec<Vec<TypeDeclaration>>,
    pub instances: Vec<Instance>,
    pub defaults: Option<Defaults>,
    pub foreigns: Vec<Foreign>,
    /// These bind globals; all other bindings bind locals.
    pub bindings: Bindings,
    /// The entry point, in a program's main module. It may have been imported, and a module that
    /// is not called `Main` may have none.
    pub main: Option<(Span, Global)>,
    /// Each variable of a signature in a method that is a new one in Haskell 2010, with the variable
    /// of the class or instance that it is in GHC2021. Empty if the module has said which it means.
    pub shadowing: Vec<(Local, Local)>,
    /// Goes on from the locals that the tree uses.
    pub supply: Supply,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    /// The span of the name.
    pub span: Span,
    pub name: Global,
    pub parameters: Vec<TypeBinder>,
    pub definition: Definition,
}

#[derive(Clone, Debug)]
pub enum Definition {
    Synonym(Type),
    Data(Data),
    Class(Class),
}

#[derive(Clone, Debug)]
pub struct Data {
    /// A newtype has one constructor, with one field that is not strict.
    pub is_newtype: bool,
    pub context: Vec<Constraint>,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Deriving>,
}

/// One class of a `deriving` clause.
#[derive(Clone, Debug)]
pub struct Deriving {
    pub strategy: Strategy,
    /// Those that are not parameters of the type.
    pub variables: Vec<TypeBinder>,
    /// Lacks its last argument.
    pub class: Constraint,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub span: Span,
    pub name: Global,
    /// The variables of a `forall` before the constructor.
    pub existentials: Vec<TypeBinder>,
    pub context: Vec<Constraint>,
    pub fields: Vec<Field>,
    pub notation: Notation,
}

/// How a constructor was declared, which derived `Show` and `Read` follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Prefix,
    Infix(Fixity),
    Record,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// Present in record notation. Several constructors of one type may share a label.
    pub label: Option<(Span, Global)>,
    pub is_strict: bool,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub superclasses: Vec<Constraint>,
    /// Each says that the parameters at the first positions determine those at the second.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// One for each method, with a global name. Its type quantifies over all of its variables
    /// but the parameters of the class.
    pub methods: Vec<Signature>,
    pub defaults: Vec<Method>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    /// All the type variables of the head and the context.
    pub variables: Vec<TypeBinder>,
    /// Absent if a `deriving` clause asks for the instance. The context is then inferred, and the
    /// type in the head has all its parameters, though the class may take it with fewer.
    pub context: Option<Vec<Constraint>>,
    pub head: Constraint,
    /// Of some of the methods that it defines.
    pub signatures: Vec<Signature>,
    pub methods: Vec<Method>,
    pub derivation: Option<Derivation>,
}

/// Where the methods of a derived instance come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivation {
    /// `derive` has yet to choose one of the others.
    Requested(Strategy),
    /// They have been written from the constructors alone.
    Constructors,
    /// They follow the types of the fields, so they are written once synonyms can be expanded.
    Fields,
    /// They are those of the type that the newtype wraps.
    Representation,
    /// `Representation` if the type allows it, and otherwise `Fields`.
    Either,
    /// They are the defaults of the class.
    Defaults,
}

/// The definition of a method, in an instance or as a default.
#[derive(Clone, Debug)]
pub struct Method {
    /// The span of the name in the first clause.
    pub span: Span,
    pub name: Global,
    pub clauses: Vec<Clause>,
}

/// A `default` declaration.
#[derive(Clone, Debug)]
pub struct Defaults {
    pub span: Span,
    pub types: Vec<Type>,
}

/// `foreign import prim "entity" name :: ty`, which only the libraries may write.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub span: Span,
    pub name: Global,
    pub entity: Symbol,
    pub ty: Type,
}

pub type Type = Node<TypeKind>;

#[derive(Clone, Debug)]
pub enum TypeKind {
    Variable(Local),
    /// A data type, a synonym, or one of the built-in globals.
    Constructor(Global),
    /// The head is not an application, and there is at least one argument. List and tuple types
    /// are applications of the built-in globals.
    Apply(Type, Vec<Type>),
    Function(Type, Type),
    /// Implicit quantification is made explicit, so every variable has a binder. A signature
    /// with neither variables of its own nor a context has no `Forall`.
    Forall {
        variables: Vec<TypeBinder>,
        context: Vec<Constraint>,
        body: Type,
    },
}

/// Where a type variable is bound. Under `ScopedTypeVariables` it may be used by the signatures
/// inside the binding, class or instance that the binder belongs to.
#[derive(Clone, Debug)]
pub struct TypeBinder {
    pub span: Span,
    pub name: Local,
    /// Made of `Function` and [`Global::star`].
    pub kind: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub span: Span,
    pub class: Global,
    pub arguments: Vec<Type>,
}

/// The declarations of a module, a `let` or a `where`. A group uses only itself and earlier ones.
pub type Bindings = Vec<Group>;

/// A strongly connected component of bindings.
#[derive(Clone, Debug)]
pub struct Group {
    pub is_recursive: bool,
    /// The signatures of the variables that the group binds, by function or by pattern.
    pub signatures: Vec<Signature>,
    /// The components that remain when uses of variables with signatures are ignored, in
    /// dependency order. These are the units of generalisation (Report, section 4.5.1).
    pub parts: Vec<Vec<Binding>>,
}

/// One `where` may hold another, with no [`Node`] between them.
impl Drop for Group {
    fn drop(&mut self) {
        deeper(|| self.parts.clear());
    }
}

#[derive(Clone, Debug)]
pub struct Signature {
    /// The span of the name.
    pub span: Span,
    pub name: Name,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub enum Binding {
    /// `f p q = e`, or `x = e`, which has one clause with no patterns.
    Function {
        /// The span of the name in the first clause.
        span: Span,
        name: Name,
        clauses: Vec<Clause>,
    },
    /// The pattern is not a plain variable. If it is a `Bang`, the binding is strict.
    Pattern {
        span: Span,
        pattern: Pattern,
        body: Body,
    },
}

/// An equation of a function, an alternative of a `case`, or a lambda.
#[derive(Clone, Debug)]
pub struct Clause {
    pub span: Span,
    pub patterns: Vec<Pattern>,
    pub body: Body,
}

/// A right-hand side.
#[derive(Clone, Debug)]
pub struct Body {
    /// The `where` bindings, which scope over all the branches.
    pub bindings: Bindings,
    /// At least one. An unguarded right-hand side is one branch with no guards.
    pub branches: Vec<Branch>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub guards: Vec<Statement>,
    pub result: Expression,
}

/// A statement of a `do`, a qualifier of a comprehension, or a guard.
#[derive(Clone, Debug)]
pub enum Statement {
    Bind(Pattern, Expression),
    Let(Bindings),
    Expression(Expression),
}

pub type Expression = Node<ExpressionKind>;

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// Fields and methods are global variables too.
    Variable(Name),
    /// `()`, `[]`, `(:)` and `(,)` included.
    Constructor(Global),
    Literal(Literal),
    /// There is at least one argument. `a + b` is `Apply(+, [a, b])`, and `(a +)` is `Apply(+, [a])`.
    Apply(Expression, Vec<Expression>),
    /// `function @type …`. The binders are the `_`s in the types.
    Instantiate(Expression, Vec<TypeBinder>, Vec<Type>),
    /// `(operator operand)`.
    RightSection {
        operator: Expression,
        operand: Expression,
    },
    Negate(Expression),
    /// At least one clause, each with the same number of patterns, which is not zero.
    Lambda(Vec<Clause>),
    Let(Bindings, Expression),
    If(Expression, Expression, Expression),
    /// Each clause has one pattern.
    Case(Expression, Vec<Clause>),
    /// The statements but the last, and the last.
    Do(Vec<Statement>, Expression),
    /// Two components or more.
    Tuple(Vec<Expression>),
    /// One element or more.
    List(Vec<Expression>),
    Sequence {
        from: Expression,
        then: Option<Expression>,
        to: Option<Expression>,
    },
    Comprehension(Expression, Vec<Statement>),
    /// `C { f = e }`.
    Construct(Global, Vec<Labelled<Expression>>),
    /// `r { f = e }`, with at least one field.
    Update(Expression, Vec<Labelled<Expression>>),
    /// `e :: t`.
    Annotated(Expression, Type),
}

/// `field = value` between braces. No field stands twice between one pair.
#[derive(Clone, Debug)]
pub struct Labelled<T> {
    /// The span of the field's name.
    pub span: Span,
    pub field: Global,
    pub value: T,
}

pub type Pattern = Node<PatternKind>;

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    /// A global in a pattern binding at the top level, and a local elsewhere.
    Variable(Name),
    As(Name, Pattern),
    /// A number here may be negative.
    Literal(Literal),
    /// Prefix or infix, `()`, `[]` and `:` included.
    Constructor(Global, Vec<Pattern>),
    Record(Global, Vec<Labelled<Pattern>>),
    /// Two components or more.
    Tuple(Vec<Pattern>),
    /// One element or more.
    List(Vec<Pattern>),
    /// `~p`.
    Lazy(Pattern),
    /// `!p`.
    Bang(Pattern),
    /// `function -> p`. The function sees the variables to its left.
    View(Expression, Pattern),
    /// `p :: t`. The binders are the variables of `t` that were not in scope: each stands for
    /// whatever type it meets, from here on.
    Annotated(Pattern, Vec<TypeBinder>, Type),
}
