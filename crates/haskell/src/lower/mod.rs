//! From Core to STG, and the linker, which lowers or loads only what a program reaches.

mod archive;
mod binding;
mod expression;
mod matching;

use lamella_source::Span;
use lamella_stg::{Binding, Expr, Program, Var};
use rustc_hash::FxHashMap;

pub use self::archive::Archive;
use self::archive::Member;
use self::expression::Lowering;
use crate::core;
use crate::name::{Global, Name, Symbol};

/// How a place in the source is written in a run-time error.
pub type Locate<'a> = &'a dyn Fn(Span) -> String;

/// A top-level binding that has been mentioned, and is still to be put in the program.
enum Wanted {
    /// By its module's index, and its own.
    Core(usize, usize),
    Archived(Member, Var),
}

struct Linker<'a> {
    program: Program,
    modules: &'a [core::Module],
    /// Where each global of the modules is bound.
    sources: FxHashMap<Global, (usize, usize)>,
    archive: Option<&'a Archive<'a>>,
    globals: FxHashMap<Global, Var>,
    members: FxHashMap<Member, Var>,
    wanted: Vec<Wanted>,
    locate: Locate<'a>,
}

fn library_global(module: &str, name: &str) -> Global {
    let (module, name) = (Symbol::new(module), Symbol::new(name));
    Global { module, name }
}

impl<'a> Linker<'a> {
    fn new(program: Program, modules: &'a [core::Module], locate: Locate<'a>) -> Linker<'a> {
        let mut sources = FxHashMap::default();
        for (which, module) in modules.iter().enumerate() {
            for (index, binding) in module.bindings.iter().enumerate() {
                for name in binding::names(module, binding) {
                    if let Name::Global(global) = name {
                        sources.insert(global, (which, index));
                    }
                }
            }
        }
        Linker {
            program,
            modules,
            sources,
            archive: None,
            globals: FxHashMap::default(),
            members: FxHashMap::default(),
            wanted: Vec::new(),
            locate,
        }
    }

    fn global(&mut self, global: Global) -> Var {
        if let Some(&var) = self.globals.get(&global) {
            return var;
        }
        let Some(&(which, index)) = self.sources.get(&global) else {
            let member = self.archive.and_then(|archive| archive.find(global));
            let var = self.member(member.unwrap_or_else(|| panic!("{global:?} is not defined")));
            self.globals.insert(global, var);
            return var;
        };
        let (module, mut result) = (&self.modules[which], self.program.main);
        let binding = &module.bindings[index];
        for name in binding::names(module, binding) {
            if let Name::Global(each) = name {
                let var = self
                    .program
                    .word(&each.name.as_str(), binding::span(module, binding));
                self.globals.insert(each, var);
                result = if each == global { var } else { result };
            }
        }
        self.wanted.push(Wanted::Core(which, index));
        result
    }

    fn member(&mut self, member: Member) -> Var {
        *self.members.entry(member).or_insert_with(|| {
            let var = self.program.word("", Span::NONE);
            self.wanted.push(Wanted::Archived(member, var));
            var
        })
    }

    fn drain(&mut self) {
        while let Some(wanted) = self.wanted.pop() {
            let bindings = match wanted {
                Wanted::Core(which, index) => {
                    let module = &self.modules[which];
                    Lowering::new(self, module).top_level(&module.bindings[index])
                }
                Wanted::Archived(member, var) => vec![archive::load(self, member, var)],
            };
            self.program.globals.extend(bindings);
        }
    }
}

/// Lowers the libraries whole, together with the STG that their foreign imports name, and gives
/// the bytes of an [`Archive`].
pub fn archive(
    mut primitives: Program,
    modules: &[core::Module],
    locate: Locate,
) -> Result<Vec<u8>, String> {
    let main = primitives.main;
    primitives.globals.retain(|global| global.var != main);
    let vars = primitives.globals.iter().map(|global| global.var);
    let named: FxHashMap<_, _> = vars
        .map(|it| (Symbol::new(primitives.var_name(it)), it))
        .collect();
    let mut linker = Linker::new(primitives, modules, locate);
    for (global, name) in modules.iter().flat_map(|module| &module.foreigns) {
        let var = named
            .get(name)
            .ok_or_else(|| format!("the primitives have no `{name}`"))?;
        linker.globals.insert(*global, *var);
    }
    let mut all: Vec<_> = linker.sources.keys().copied().collect();
    all.sort();
    all.into_iter().for_each(|global| _ = linker.global(global));
    linker.drain();
    Ok(archive::write(&linker.program, &linker.globals))
}

/// What a program does with a global of one of its modules.
#[derive(Clone, Copy)]
pub enum Start {
    Perform(Global),
    Evaluate(Global),
}

pub fn link(modules: &[core::Module], start: Start, archive: &Archive, locate: Locate) -> Program {
    let mut linker = Linker::new(Program::default(), modules, locate);
    linker.archive = Some(archive);
    let start = match start {
        Start::Evaluate(value) => Expr::atom(linker.global(value)),
        Start::Perform(action) => {
            let run = linker.global(library_global("Lamella.Main", "runMainIO"));
            let action = linker.global(action);
            let world = (linker.program).literal(lamella_stg::Constant::Integer(0.into()));
            Expr::apply(run, [action.into(), lamella_stg::Atom::Literal(world)])
        }
    };
    linker.drain();
    let mut program = linker.program;
    let body = program.add(start, Span::NONE);
    program.globals.push(Binding {
        var: program.main,
        parameters: Box::default(),
        updatable: true,
        body,
    });
    program.separate_namesakes();
    program
}
