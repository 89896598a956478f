//! A whole STG program: the arenas that its syntax indexes, and the means to add to them.

use std::hash::Hash;
use std::ops::{Index, IndexMut};

use lamella_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::*;

/// Top-level bindings, which all see each other, and the one among them that a run evaluates.
#[derive(Clone)]
pub struct Program {
    pub globals: Vec<Binding>,
    pub main: Var,
    /// Top-level thunks without effects, whose values a machine may forget and compute again.
    pub caches: Vec<Var>,
    /// Two constructors of one field. A machine may at any time turn a value of the first into the
    /// second applied to 0.
    pub memo: Option<[Constructor; 2]>,
    /// Whether no call can go wrong, so that a machine need not note where each is.
    pub is_well_typed: bool,
    exprs: Vec<Expr>,
    spans: Vec<Span>,
    vars: Vec<VarInfo>,
    names: Interned<Box<str>>,
    constants: Interned<Constant>,
    constructors: Interned<ConstructorInfo>,
}

#[derive(Clone)]
struct Interned<T> {
    items: Vec<T>,
    indices: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Interned<T> {
    fn new() -> Self {
        let (items, indices) = Default::default();
        Interned { items, indices }
    }

    fn intern(&mut self, item: T) -> u32 {
        *self.indices.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

impl Default for Program {
    /// A program with a variable `main` that is still to be bound.
    fn default() -> Program {
        let mut program = Program {
            globals: Vec::new(),
            main: Var(0),
            caches: Vec::new(),
            memo: None,
            is_well_typed: false,
            exprs: Vec::new(),
            spans: Vec::new(),
            vars: Vec::new(),
            names: Interned::new(),
            constants: Interned::new(),
            constructors: Interned::new(),
        };
        program.main = program.word("main", Span::NONE);
        program
    }
}

impl Program {
    #[inline]
    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push(expr);
        self.spans.push(span);
        ExprId(self.exprs.len() as u32 - 1)
    }

    /// Gives an expression's place to another.
    pub fn replace(&mut self, id: ExprId, expr: Expr, span: Span) {
        (self[id], self.spans[id.index()]) = (expr, span);
    }

    /// Moves an expression out. Its place must be filled again, or never be used.
    #[inline]
    pub fn take(&mut self, id: ExprId) -> Expr {
        let placeholder = Expr::atom(self.main);
        std::mem::replace(&mut self[id], placeholder)
    }

    /// `body` under a `let` of one binding, with the span of `body`.
    pub fn add_let(&mut self, recursive: bool, binding: Binding, body: ExprId) -> ExprId {
        let expr = Expr::Let {
            recursive,
            bindings: Box::new([binding]),
            body,
        };
        self.add(expr, self.span(body))
    }

    pub fn var(&mut self, info: VarInfo) -> Var {
        self.vars.push(info);
        Var(self.vars.len() as u32 - 1)
    }

    /// A new variable that holds a tagged word.
    pub fn word(&mut self, name: &str, span: Span) -> Var {
        let (name, rep) = (self.name(name), Rep::Word);
        self.var(VarInfo { name, span, rep })
    }

    pub fn name(&mut self, text: &str) -> Name {
        let known = self.names.indices.get(text).copied();
        Name(known.unwrap_or_else(|| self.names.intern(text.into())))
    }

    pub fn literal(&mut self, constant: Constant) -> Literal {
        Literal(self.constants.intern(constant))
    }

    pub fn constructor(&mut self, name: Name, fields: Box<[Rep]>) -> Constructor {
        Constructor(self.constructors.intern(ConstructorInfo { name, fields }))
    }

    /// Gives a new name to each constructor that shares one with an earlier constructor. In a
    /// typed program they belong to different types, so a `case` need not tell them apart.
    pub fn separate_namesakes(&mut self) {
        let mut seen = FxHashSet::default();
        for ConstructorInfo { mut name, fields } in
            std::mem::replace(&mut self.constructors, Interned::new()).items
        {
            while !seen.insert(name) {
                name = self.name(&format!("{}'", &self[name]));
            }
            self.constructor(name, fields);
        }
    }

    #[inline]
    pub fn span(&self, expr: ExprId) -> Span {
        self.spans[expr.index()]
    }

    /// Marks all the code so far as generated, so that no message points into its text.
    pub fn forget_spans(&mut self) {
        self.spans.fill(Span::NONE);
        self.vars.iter_mut().for_each(|var| var.span = Span::NONE);
    }

    pub fn var_name(&self, var: Var) -> &str {
        &self[self[var].name]
    }

    pub fn constructor_name(&self, constructor: Constructor) -> &str {
        &self[self[constructor].name]
    }

    #[inline]
    pub fn rep(&self, atom: Atom) -> Rep {
        match atom {
            Atom::Var(var) => self[var].rep,
            Atom::Literal(literal) => self[literal].rep(),
        }
    }

    #[inline]
    pub fn form(&self, binding: &Binding) -> Form {
        match self[binding.body] {
            _ if !binding.parameters.is_empty() => Form::Function,
            Expr::Construct { .. } => Form::Constructor,
            _ if binding.updatable => Form::Thunk,
            _ => Form::ByName,
        }
    }

    /// The size of a side table indexed by [`Var`].
    pub fn var_count(&self) -> usize {
        self.vars.len()
    }

    /// The size of a side table indexed by [`ExprId`].
    pub fn expr_count(&self) -> usize {
        self.exprs.len()
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.vars.len() as u32).map(Var)
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> + use<> {
        (0..self.constants.items.len() as u32).map(Literal)
    }

    pub fn constructors(&self) -> impl Iterator<Item = Constructor> + use<> {
        (0..self.constructors.items.len() as u32).map(Constructor)
    }

    /// `root` and every expression inside it, each before its children.
    #[inline]
    pub fn walk(&self, root: ExprId) -> impl Iterator<Item = ExprId> {
        // The next is kept apart, so that a leaf needs no vector.
        let (mut next, mut pending) = (Some(root), Vec::new());
        std::iter::from_fn(move || {
            let id = next.take().or_else(|| pending.pop())?;
            let mut visit = |child| pending.extend(next.replace(child));
            // These are the `children`, whose chain of iterators is several times slower.
            match &self[id] {
                Expr::Let { bindings, body, .. } => {
                    bindings.iter().for_each(|it| visit(it.body));
                    visit(*body);
                }
                Expr::Case {
                    scrutinee,
                    alternatives,
                    default,
                    ..
                } => {
                    visit(*scrutinee);
                    alternatives.iter().for_each(|it| visit(it.body));
                    default.iter().for_each(|&it| visit(it));
                }
                Expr::Join { target, body, .. } => [*target, *body].into_iter().for_each(visit),
                _ => {}
            }
            Some(id)
        })
    }
}

macro_rules! tables {
    ($($index:ty => $output:ty, $($field:ident).+;)*) => {$(
        impl Index<$index> for Program {
            type Output = $output;

            #[inline]
            fn index(&self, index: $index) -> &$output {
                &self.$($field).+[index.index()]
            }
        }
    )*};
}

tables! {
    ExprId => Expr, exprs;
    Var => VarInfo, vars;
    Name => str, names.items;
    Literal => Constant, constants.items;
    Constructor => ConstructorInfo, constructors.items;
}

impl IndexMut<ExprId> for Program {
    #[inline]
    fn index_mut(&mut self, index: ExprId) -> &mut Expr {
        &mut self.exprs[index.index()]
    }
}

impl IndexMut<Var> for Program {
    #[inline]
    fn index_mut(&mut self, index: Var) -> &mut VarInfo {
        &mut self.vars[index.index()]
    }
}
