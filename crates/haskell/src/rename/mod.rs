//! From the syntax tree to the resolved tree: scope, fixity and dependency groups.
//!
//! Renaming needs only the [`Exports`] of the modules that are imported, and stops at the first
//! error. [`resolved`] says what it guarantees.

mod binding;
mod declaration;
mod error;
mod exports;
mod expression;
mod fixity;
mod locals;
mod lookup;
mod pattern;
mod record;
pub mod resolved;
mod scope;
mod types;

use lamella_source::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use self::binding::{Analysis, Site};
use self::error::ScopeError;
pub use self::exports::{Entity, Exports, Namespace, Sort};
use self::locals::{Locals, Variable};
use self::scope::Scope;
pub use self::scope::imported;
use self::types::Implicit;
use crate::extension::Extensions;
use crate::name::{Global, Local, Supply, Symbol};
use crate::symbol;
use crate::syntax::ast;

type Renamed<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The module that a program starts from.
    Main,
    Imported,
    /// What has been typed at a prompt.
    Entry,
    Library,
}

/// What the renamer needs to know about the rest of the program.
pub struct Surroundings<'a> {
    /// What the module's globals are to have as their `module`.
    pub identity: Symbol,
    pub role: Role,
    /// The identity and exports of the module that each import declaration names.
    pub imports: &'a [(Symbol, &'a Exports)],
    /// A library that exports a name, for a message about one that is not in scope.
    pub provider: &'a dyn Fn(Symbol, Namespace) -> Option<Symbol>,
}

struct Renamer<'a> {
    module: &'a ast::Module,
    surroundings: &'a Surroundings<'a>,
    extensions: Extensions,
    scope: Scope,
    supply: Supply,
    variables: Locals<Variable>,
    type_variables: Locals<Local>,
    /// Present inside a type whose free variables are bound by being used.
    implicit: Option<Implicit>,
    /// The variables of the class or instance around, if they scope only by assumption.
    assumed: Vec<Local>,
    shadowing: Vec<(Local, Local)>,
    /// The types and classes that have been mentioned since this was last taken.
    mentioned: Vec<Global>,
    /// One for each list of declarations around the current place, outermost first.
    analyses: Vec<Analysis>,
    top_level: FxHashMap<Symbol, Site>,
}

pub fn rename(
    module: &ast::Module,
    surroundings: &Surroundings,
) -> Renamed<(resolved::Module, Exports)> {
    let mut renamer = Renamer {
        module,
        surroundings,
        extensions: module.extensions,
        scope: Scope::new(module, surroundings)?,
        supply: Supply::default(),
        variables: Locals::default(),
        type_variables: Locals::default(),
        implicit: None,
        assumed: Vec::new(),
        shadowing: Vec::new(),
        mentioned: Vec::new(),
        analyses: Vec::new(),
        top_level: FxHashMap::default(),
    };
    let types = renamer.type_declarations()?;
    let foreigns = renamer.each(&module.foreigns, Renamer::foreign)?;
    let bindings = renamer.top_level_bindings()?;
    let instances = renamer.each(&module.instances, Renamer::instance)?;
    let defaults = renamer.defaults()?;
    let exports = renamer.exports()?;
    let main = (surroundings.role == Role::Main).then(|| renamer.main(&exports));

    let mut seen = FxHashSet::default();
    let imports = surroundings.imports.iter().map(|import| import.0);
    let resolved = resolved::Module {
        name: surroundings.identity,
        extensions: module.extensions,
        locates_errors: matches!(surroundings.role, Role::Main | Role::Imported),
        imports: imports.filter(|&import| seen.insert(import)).collect(),
        types,
        instances,
        defaults,
        foreigns,
        bindings,
        main: main.transpose()?.flatten(),
        shadowing: renamer.shadowing,
        supply: renamer.supply,
    };
    Ok((resolved, exports))
}

impl Renamer<'_> {
    fn each<T, R>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut rename: impl FnMut(&mut Self, T) -> Renamed<R>,
    ) -> Renamed<Vec<R>> {
        items.into_iter().map(|item| rename(self, item)).collect()
    }

    /// Runs `body`, and then forgets the variables and type variables that it bound.
    fn scoped<R>(&mut self, body: impl FnOnce(&mut Self) -> Renamed<R>) -> Renamed<R> {
        let marks = (self.variables.mark(), self.type_variables.mark());
        let result = body(self);
        self.variables.unwind(marks.0);
        self.type_variables.unwind(marks.1);
        result
    }

    /// The global that this module defines under a name.
    fn own(&self, name: Symbol) -> Global {
        let module = self.surroundings.identity;
        Global { module, name }
    }

    /// Its own comes before any that it imports. A module that is not called `Main` may lack one,
    /// and is then only good for checking.
    fn main(&self, exports: &Exports) -> Renamed<Option<(Span, Global)>> {
        let (name, header) = (symbol!("main"), self.module.name);
        let is_main = header.is_none_or(|header| header.name == symbol!("Main"));
        let header_span = header.map_or(Span::new(0, 0), |header| header.span);
        let span = self.scope.definition(name).unwrap_or(header_span);
        let reference = ast::Identifier { span, name }.into();
        let main = match self.scope.find(reference, Namespace::Value) {
            _ if self.scope.definition(name).is_some() => Some(self.own(name)),
            Err(_) if !is_main => None,
            imported => imported?.map(|it| it.global),
        };
        match main {
            None if is_main => {
                let near = lookup::nearest(name, self.scope.defined());
                Err(ScopeError::NoMain(near).at(span))
            }
            Some(main)
                if is_main
                    && self.module.exports.is_some()
                    && !exports.entities.iter().any(|it| it.global == main) =>
            {
                Err(ScopeError::HiddenMain.at(header_span))
            }
            main => Ok(main.map(|main| (span, main))),
        }
    }
}
