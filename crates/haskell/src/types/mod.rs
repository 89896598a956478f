//! Kinds, classes and type inference, which elaborates a resolved module to Core.
//!
//! Checking is bidirectional: an expected type flows into each expression, and may be polymorphic.
//! Equations between types are solved at once, by `unify`. Class constraints are only recorded;
//! `solve` takes them up when a level closes, and `evidence` fills the holes that they left in the
//! code. Generalisation goes by the levels of unknowns, so it never searches the environment.

mod bindings;
mod clauses;
mod declarations;
mod dependencies;
mod derived;
mod elaborate;
mod environment;
mod error;
mod evidence;
mod explain;
mod expression;
mod generalise;
mod heads;
mod inspect;
mod instances;
mod kinds;
mod known;
mod lookup;
mod pattern;
mod print;
mod records;
mod solve;
mod store;
mod unify;

use lamella_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use self::bindings::{Bound, RecursiveUse};
use self::environment::{Environment, Role};
use self::evidence::Holes;
use self::explain::{Reason, Subject};
pub use self::inspect::{Inspector, prefix};
use self::solve::Solver;
use self::store::{Store, Type};
use crate::core;
use crate::extension::Extensions;
use crate::name::{Global, Local, Name, Symbol};
use crate::rename::resolved::Module;

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// Checks a module whose derived instances have been added, and gives its code and its encoded
/// interface. `interfaces` gives those of the modules that were checked before it.
pub fn check<'i>(
    module: &Module,
    interfaces: &dyn Fn(Symbol) -> Option<&'i [u8]>,
) -> Result<(core::Module, Vec<u8>)> {
    let first = match check_with(module, &[], interfaces) {
        Err(error) if !module.shadowing.is_empty() => error,
        outcome => return outcome,
    };
    // It is not Haskell 2010, but it may be GHC2021. If not, the reading that got further is meant.
    let place = |error: &Diagnostic| error.span.start;
    check_with(module, &module.shadowing, interfaces)
        .map_err(|second| std::cmp::max_by_key(first, second, place))
}

fn check_with<'i>(
    module: &Module,
    aliases: &[(Local, Local)],
    interfaces: &dyn Fn(Symbol) -> Option<&'i [u8]>,
) -> Result<(core::Module, Vec<u8>)> {
    let environment = Environment::new(module.name, &module.imports, interfaces);
    let mut checker = Checker::new(module.extensions, environment);
    checker.locates_errors = module.locates_errors;
    checker.aliases.extend(aliases.iter().copied());
    checker.core.supply = module.supply.clone();
    checker.module(module)?;
    let interface = checker.environment.encode(&mut checker.store);
    Ok((checker.core, interface))
}

/// The state of the check of one module. Locals are unique, so nothing ever leaves scope.
struct Checker<'a, 'i> {
    extensions: Extensions,
    locates_errors: bool,
    store: Store,
    environment: Environment<'a, 'i>,
    locals: FxHashMap<Local, Type>,
    type_variables: FxHashMap<Local, Type>,
    /// The type variables that are not new, but stand for others.
    aliases: FxHashMap<Local, Local>,
    /// Those of the declarations or the signature being checked.
    unknown_kinds: Vec<Type>,
    /// The uses so far of each function whose type is being inferred.
    recursive_uses: FxHashMap<Name, Vec<RecursiveUse>>,
    /// For messages: where each rigid variable comes from.
    owners: FxHashMap<Type, Reason>,
    /// For messages: the variables to which the monomorphism restriction made a difference.
    restricted: Vec<Bound>,
    solver: Solver,
    holes: Holes,
    core: core::Module,
}

impl<'a, 'i> Checker<'a, 'i> {
    fn new(extensions: Extensions, environment: Environment<'a, 'i>) -> Self {
        Checker {
            extensions,
            locates_errors: false,
            store: Store::new(),
            environment,
            locals: FxHashMap::default(),
            type_variables: FxHashMap::default(),
            aliases: FxHashMap::default(),
            unknown_kinds: Vec::new(),
            recursive_uses: FxHashMap::default(),
            owners: FxHashMap::default(),
            restricted: Vec::new(),
            solver: Solver::new(),
            holes: Holes::default(),
            core: core::Module::default(),
        }
    }

    fn module(&mut self, module: &Module) -> Result<()> {
        for group in &module.types {
            self.declare(group)?;
        }
        let instances = self.declare_instances(&module.instances)?;
        let defaults = self.default_types(module.defaults.as_ref())?;
        for foreign in &module.foreigns {
            let ty = self.signature(&foreign.ty)?;
            self.define_global(foreign.name, ty, Role::Variable);
            self.core.foreigns.push((foreign.name, foreign.entity));
        }
        for group in self.bindings(&module.bindings)? {
            self.core.bindings.extend(group.bindings);
        }
        for declaration in module.types.iter().flatten() {
            self.default_methods(declaration)?;
        }
        for (instance, id) in module.instances.iter().zip(instances) {
            self.instance(instance, id)?;
        }
        if let Some((span, main)) = module.main {
            self.main(span, main)?;
        }
        self.solve_rest(&defaults)?;
        self.fill_holes()
    }

    fn main(&mut self, span: Span, main: Global) -> Result<()> {
        let result = self.unknown();
        let expected = self.store.named(known::io(), &[result]);
        let (code, found, _) = self.use_variable(span, Name::Global(main))?;
        let expected = expected.because(Reason::Main);
        self.expect(span, Subject::Expression, found, expected)?;
        let mut action = main;
        // An overloaded `main` must first be given its dictionaries.
        if !matches!(self.core[code], core::Expression::Variable(_)) {
            action = self.own("$main");
            self.emit(span, action, code);
        }
        self.core.main = Some(action);
        Ok(())
    }
}
