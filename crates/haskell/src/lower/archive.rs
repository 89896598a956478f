//! The libraries' STG, stored so that each top-level binding can be loaded alone.

use lamella_source::{Span, deeper};
use lamella_stg::{
    Binding, Constant, Constructor, Expr, ExprId, Literal, Program, Renaming, Rep, Var, VarInfo,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Linker;
use crate::name::Global;
use crate::table::{Strings, Table};

/// A top-level binding of an archive.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Member(u32);

#[derive(Deserialize)]
pub struct Archive<'a> {
    /// An encoded [`Member`] for each [`key`].
    #[serde(borrow)]
    index: Table<'a>,
    /// Each an encoded [`Fragment`].
    members: Strings<'a>,
}

/// One binding, whose indices refer to these tables.
#[derive(Default, Serialize, Deserialize)]
struct Fragment<'a> {
    name: &'a str,
    vars: Vec<Variable<'a>>,
    constants: Vec<Constant>,
    constructors: Vec<(&'a str, Box<[Rep]>)>,
    /// Each after its children.
    exprs: Vec<Expr>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Variable<'a> {
    Local(&'a str, Rep),
    Member(Member),
}

fn key(global: Global) -> String {
    [&global.module.as_str(), " ", &global.name.as_str()].concat()
}

impl<'a> Archive<'a> {
    /// Opens what [`archive`](super::archive) wrote.
    pub fn open(bytes: &'a [u8]) -> Archive<'a> {
        postcard::from_bytes(bytes).expect("this build wrote the archive")
    }

    pub(super) fn find(&self, global: Global) -> Option<Member> {
        let found = self.index.look_up(&key(global)).next()?;
        Some(postcard::from_bytes(found).expect("this build wrote the archive"))
    }
}

pub(super) fn write(program: &Program, named: &FxHashMap<Global, Var>) -> Vec<u8> {
    let vars = program.globals.iter().map(|global| global.var);
    let members: FxHashMap<_, _> = vars.zip((0..).map(Member)).collect();
    let encode = |global: &Binding| {
        let mut writer = Writer {
            program,
            members: &members,
            numbers: FxHashMap::default(),
            fragment: Fragment::default(),
        };
        let mut binding = global.clone();
        writer.closure(&mut binding);
        writer.fragment.name = program.var_name(global.var);
        postcard::to_allocvec(&(writer.fragment, binding)).expect("a vector has room")
    };
    let encoded: Vec<_> = program.globals.iter().map(encode).collect();
    let row = |(&global, var)| {
        let member = postcard::to_allocvec(&members[var]).expect("a vector has room");
        (key(global), member)
    };
    let archive = (
        Table::encode(named.iter().map(row)),
        Strings::encode(&encoded),
    );
    postcard::to_allocvec(&archive).expect("a vector has room")
}

struct Writer<'p> {
    program: &'p Program,
    members: &'p FxHashMap<Var, Member>,
    numbers: FxHashMap<Var, Var>,
    fragment: Fragment<'p>,
}

fn push<T>(table: &mut Vec<T>, item: T) -> usize {
    table.push(item);
    table.len() - 1
}

impl Renaming for Writer<'_> {
    fn binder(&mut self, var: &mut Var) {
        self.mention(var);
    }

    fn mention(&mut self, var: &mut Var) {
        let original = *var;
        *var = *self.numbers.entry(original).or_insert_with(|| {
            let local =
                Variable::Local(self.program.var_name(original), self.program[original].rep);
            let variable = self
                .members
                .get(&original)
                .map_or(local, |&it| Variable::Member(it));
            Var::from_index(push(&mut self.fragment.vars, variable))
        });
    }

    fn child(&mut self, id: &mut ExprId) {
        let mut expr = self.program[*id].clone();
        deeper(|| self.node(&mut expr));
        *id = ExprId::from_index(push(&mut self.fragment.exprs, expr));
    }

    fn constructor(&mut self, it: &mut Constructor) {
        let entry = (
            self.program.constructor_name(*it),
            self.program[*it].fields.clone(),
        );
        *it = Constructor::from_index(push(&mut self.fragment.constructors, entry));
    }

    fn literal(&mut self, it: &mut Literal) {
        let constant = self.program[*it].clone();
        *it = Literal::from_index(push(&mut self.fragment.constants, constant));
    }
}

/// Adds a member's code to the linker's program, as the binding of `var`.
pub(super) fn load(linker: &mut Linker, member: Member, var: Var) -> Binding {
    let bytes = linker
        .archive
        .expect("a member comes from the archive")
        .members
        .get(member.0 as usize);
    let (fragment, mut binding): (Fragment, Binding) =
        postcard::from_bytes(bytes).expect("this build wrote the archive");
    let mut variable = |variable| match variable {
        Variable::Member(member) => linker.member(member),
        Variable::Local(name, rep) => {
            let (name, span) = (linker.program.name(name), Span::NONE);
            linker.program.var(VarInfo { name, span, rep })
        }
    };
    let vars = fragment.vars.into_iter().map(&mut variable).collect();
    let program = &mut linker.program;
    program[var].name = program.name(fragment.name);
    let constructor = |(name, fields)| {
        let name = program.name(name);
        program.constructor(name, fields)
    };
    let mut loader = Loader {
        vars,
        constructors: fragment.constructors.into_iter().map(constructor).collect(),
        literals: fragment
            .constants
            .into_iter()
            .map(|it| program.literal(it))
            .collect(),
        first_expr: program.expr_count(),
    };
    for mut expr in fragment.exprs {
        loader.node(&mut expr);
        program.add(expr, Span::NONE);
    }
    loader.closure(&mut binding);
    Binding { var, ..binding }
}

struct Loader {
    vars: Vec<Var>,
    constructors: Vec<Constructor>,
    literals: Vec<Literal>,
    first_expr: usize,
}

impl Renaming for Loader {
    fn binder(&mut self, var: &mut Var) {
        self.mention(var);
    }

    fn mention(&mut self, var: &mut Var) {
        *var = self.vars[var.index()];
    }

    fn child(&mut self, id: &mut ExprId) {
        *id = ExprId::from_index(self.first_expr + id.index());
    }

    fn constructor(&mut self, it: &mut Constructor) {
        *it = self.constructors[it.index()];
    }

    fn literal(&mut self, it: &mut Literal) {
        *it = self.literals[it.index()];
    }
}
