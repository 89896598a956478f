//! The solver of class constraints.
//!
//! Inference only records what is wanted, with the scope of givens in which it arose, and leaves
//! a hole in the code. So a constraint can be solved at any later time. One that is stuck waits
//! at the level of its unknowns, and is not looked at again until that level closes.

use lamella_source::Span;
use rustc_hash::FxHashMap;

use super::dependencies::Agreements;
use super::environment::InstanceId;
use super::error::Error;
use super::explain::{Cause, Origin};
use super::store::{Level, Node, Store, Type};
use super::{Checker, Result, known};
use crate::extension::Extension;
use crate::name::{Global, Local};
use crate::rename::resolved::Defaults;

/// How many undecidable instances may lead to one constraint.
pub const MAX_DEPTH: usize = 200;

/// How many times a module may use undecidable instances.
const MAX_STEPS: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EvidenceId(usize);

/// Where a dictionary comes from.
#[derive(Clone)]
pub enum Evidence {
    Pending,
    Parameter(Local),
    /// The superclass at a position in a dictionary of a class.
    Superclass(Global, usize, EvidenceId),
    Instance(InstanceId, Vec<EvidenceId>),
}

#[derive(Clone, Copy)]
pub struct Wanted {
    pub predicate: Type,
    evidence: EvidenceId,
    scope: ScopeId,
    pub origin: Origin,
    /// The last of the solver's `steps` that led to it.
    step: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ScopeId(usize);

struct Scope {
    parent: Option<ScopeId>,
    /// Closed under superclasses.
    givens: Vec<(Type, EvidenceId)>,
}

pub struct Solver {
    /// For each open level, the constraints that wait for it to close.
    waiting: Vec<Vec<Wanted>>,
    scopes: Vec<Scope>,
    pub scope: ScopeId,
    evidence: Vec<Evidence>,
    /// The constraints to which an undecidable instance has been applied.
    steps: Vec<Wanted>,
    /// Whether any given so far has a type constructor at the head of its subject.
    has_flexible_givens: bool,
}

/// A set of predicates, filed by class and by the head of the subject.
#[derive(Default)]
pub struct Predicates(FxHashMap<(Global, Type), Vec<Type>>);

impl Predicates {
    /// Whether the predicate is new.
    pub fn insert(&mut self, store: &mut Store, predicate: Type) -> bool {
        let (class, subject) = store.class_and_subject(predicate);
        let alike = self.0.entry((class, store.head(subject))).or_default();
        let is_new = !alike.iter().any(|&other| store.equal(other, predicate));
        alike.extend(is_new.then_some(predicate));
        is_new
    }
}

/// A place in the nest of levels and scopes, to come back to.
#[derive(Clone, Copy)]
pub struct Depth(Level, ScopeId);

impl Solver {
    pub fn new() -> Solver {
        Solver {
            waiting: vec![Vec::new()],
            scopes: vec![Scope {
                parent: None,
                givens: Vec::new(),
            }],
            scope: ScopeId(0),
            evidence: Vec::new(),
            steps: Vec::new(),
            has_flexible_givens: false,
        }
    }

    pub fn evidence(&self, id: EvidenceId) -> &Evidence {
        &self.evidence[id.0]
    }

    fn add(&mut self, evidence: Evidence) -> EvidenceId {
        self.evidence.push(evidence);
        EvidenceId(self.evidence.len() - 1)
    }

    pub fn open_level(&mut self) {
        self.waiting.push(Vec::new());
    }

    pub fn open_scope(&mut self) -> ScopeId {
        let (parent, givens) = (Some(self.scope), Vec::new());
        self.scope = ScopeId(self.scopes.len());
        self.scopes.push(Scope { parent, givens });
        self.scope
    }

    pub fn copy_givens(&mut self, from: ScopeId, to: ScopeId) {
        self.scopes[to.0].givens = self.scopes[from.0].givens.clone();
    }

    /// A new constraint, which waits nowhere yet.
    pub fn wanted(&mut self, predicate: Type, scope: ScopeId, origin: Origin) -> Wanted {
        let evidence = self.add(Evidence::Pending);
        Wanted {
            predicate,
            evidence,
            scope,
            origin,
            step: None,
        }
    }

    /// The givens that a constraint may use, innermost first.
    pub fn givens(&self, wanted: &Wanted) -> impl Iterator<Item = (Type, EvidenceId)> {
        let scopes = std::iter::successors(Some(wanted.scope), |id| self.scopes[id.0].parent);
        scopes.flat_map(|id| self.scopes[id.0].givens.iter().copied())
    }

    /// The steps that led to a constraint, latest first.
    fn ancestors(&self, wanted: &Wanted) -> impl Iterator<Item = &Wanted> {
        let step = |wanted: &Wanted| wanted.step.map(|index| &self.steps[index]);
        std::iter::successors(step(wanted), move |&wanted| step(wanted))
    }
}

impl Wanted {
    pub fn evidence(&self) -> EvidenceId {
        self.evidence
    }
}

impl Checker<'_, '_> {
    pub fn level(&self) -> Level {
        self.solver.waiting.len() - 1
    }

    pub fn depth(&self) -> Depth {
        Depth(self.level(), self.solver.scope)
    }

    pub fn want(&mut self, span: Span, cause: Cause, root: Type) -> EvidenceId {
        let (level, scope) = (self.level(), self.solver.scope);
        let origin = Origin { span, cause, root };
        let wanted = self.solver.wanted(root, scope, origin);
        self.solver.waiting[level].push(wanted);
        wanted.evidence
    }

    pub fn want_class(&mut self, span: Span, cause: Cause, class: Global, ty: Type) -> EvidenceId {
        let predicate = self.store.named(class, &[ty]);
        self.want(span, cause, predicate)
    }

    /// Adds a context to a scope, and gives the variables that must hold its dictionaries.
    pub fn assume(&mut self, scope: ScopeId, context: &[Type]) -> Result<Vec<Local>> {
        let (mut parameters, mut givens) = (Vec::new(), Vec::new());
        let mut seen = Predicates::default();
        for &predicate in context {
            seen.insert(&mut self.store, predicate);
            let (class, _) = self.store.class_and_subject(predicate);
            let parameter = self.dictionary_parameter(class);
            parameters.push(parameter);
            givens.push((predicate, self.solver.add(Evidence::Parameter(parameter))));
        }
        // Breadth first, so that each superclass is reached by a shortest path.
        let mut next = 0;
        while let Some(&(predicate, evidence)) = givens.get(next) {
            next += 1;
            let (class, subject) = self.store.class_and_subject(predicate);
            self.solver.has_flexible_givens |= self.store.head_name(subject).is_some();
            for (index, superclass) in self.superclasses(predicate)?.into_iter().enumerate() {
                if seen.insert(&mut self.store, superclass) {
                    let evidence = Evidence::Superclass(class, index, evidence);
                    givens.push((superclass, self.solver.add(evidence)));
                }
            }
        }
        self.solver.scopes[scope.0].givens = givens;
        Ok(parameters)
    }

    /// Closes the levels and scopes that were opened since `depth`.
    pub fn return_to(&mut self, Depth(level, scope): Depth) -> Result<()> {
        while self.level() > level {
            let stuck = self.close_level()?;
            self.defer(stuck);
        }
        self.solver.scope = scope;
        Ok(())
    }

    /// Solves what it can of the constraints of the innermost level, and gives the rest.
    pub fn close_level(&mut self) -> Result<Vec<Wanted>> {
        let wanted = self.solver.waiting.pop().expect("a level is open");
        self.simplify(wanted)
    }

    /// Lets each constraint wait for the innermost open level that can still bear on it. If none
    /// can, only defaulting will.
    pub fn defer(&mut self, stuck: Vec<Wanted>) {
        for wanted in stuck {
            let unknowns = self.store.unknowns(wanted.predicate, 0);
            let levels = unknowns.iter().map(|&each| self.store.variable(each).level);
            let level = levels.filter(|&level| level <= self.level()).max();
            self.solver.waiting[level.unwrap_or(0)].push(wanted);
        }
    }

    /// Solves constraints by givens and instances, and gives those that are stuck on an unknown.
    pub fn simplify(&mut self, mut pending: Vec<Wanted>) -> Result<Vec<Wanted>> {
        loop {
            let (stuck, has_improved) = self.simplify_once(pending)?;
            if !has_improved {
                return Ok(stuck);
            }
            pending = stuck;
        }
    }

    /// Also tells whether a dependency has solved an unknown, on which others may be stuck.
    fn simplify_once(&mut self, mut pending: Vec<Wanted>) -> Result<(Vec<Wanted>, bool)> {
        pending.reverse();
        let (mut stuck, mut solved) = (Vec::new(), FxHashMap::default());
        let (mut agreements, mut has_improved) = (Agreements::default(), false);
        while let Some(mut wanted) = pending.pop() {
            let key = (self.identity(wanted.predicate), wanted.scope);
            if let Some(same) = solved.get(&key).copied().or_else(|| self.by_given(&wanted)) {
                self.solver.evidence[wanted.evidence.0] = self.solver.evidence(same).clone();
            } else if self.improve_by_givens(&wanted)? {
                has_improved = true;
                pending.push(wanted);
            } else if let Some((instance, context)) = self.by_instance(wanted.predicate) {
                solved.insert(key, wanted.evidence);
                if self.environment.instances[instance.0].is_undecidable {
                    self.count_step(&mut wanted)?;
                }
                let premise = |predicate| Wanted {
                    predicate,
                    evidence: self.solver.add(Evidence::Pending),
                    ..wanted
                };
                let premises: Vec<_> = context.into_iter().map(premise).collect();
                let arguments = premises.iter().map(Wanted::evidence).collect();
                self.solver.evidence[wanted.evidence.0] = Evidence::Instance(instance, arguments);
                pending.extend(premises.into_iter().rev());
            } else if self.improve_by_instances(&mut wanted)?
                || self.improve_by_others(&wanted, &mut agreements)?
            {
                has_improved = true;
                pending.push(wanted);
            } else if self.may_be_solved_later(wanted.predicate) {
                stuck.push(wanted);
            } else {
                return Err(self.unsolved(wanted.predicate, wanted.origin));
            }
        }
        Ok((stuck, has_improved))
    }

    /// Counts the use of an undecidable instance against the limits.
    pub fn count_step(&mut self, wanted: &mut Wanted) -> Result<()> {
        let steps = self.solver.steps.len();
        if steps == MAX_STEPS || self.solver.ancestors(wanted).count() == MAX_DEPTH {
            let (class, _) = self.store.class_and_subject(wanted.origin.root);
            return Err(
                Error::EndlessSearch(class.name, MAX_DEPTH, MAX_STEPS).at(wanted.origin.span)
            );
        }
        self.solver.steps.push(*wanted);
        wanted.step = Some(steps);
        Ok(())
    }

    fn may_be_solved_later(&mut self, predicate: Type) -> bool {
        let (_, subject) = self.store.class_and_subject(predicate);
        !self.store.unknowns(predicate, 0).is_empty()
            && (self.store.head_name(subject).is_none()
                || self.solver.has_flexible_givens
                || !self.rivals(predicate).is_empty())
    }

    /// A constraint that is needed for its own proof counts as given: its dictionary is recursive.
    fn by_given(&mut self, wanted: &Wanted) -> Option<EvidenceId> {
        let (_, subject) = self.store.class_and_subject(wanted.predicate);
        let may_be_given = match self.store.head_name(subject) {
            Some(_) => self.solver.has_flexible_givens,
            None => !self.store.is_unknown(subject),
        };
        let givens = may_be_given.then(|| self.solver.givens(wanted));
        let ancestors = self
            .solver
            .ancestors(wanted)
            .filter(|it| it.evidence != wanted.evidence);
        let mut all =
            (givens.into_iter().flatten()).chain(ancestors.map(|it| (it.predicate, it.evidence)));
        Some(all.find(|it| self.store.equal(it.0, wanted.predicate))?.1)
    }

    /// The types that a module's ambiguous numbers may have.
    pub fn default_types(&mut self, declaration: Option<&Defaults>) -> Result<Vec<Type>> {
        let Some(declaration) = declaration else {
            let standard = [known::integer(), known::double()];
            let mut types = standard.map(|name| self.store.constructor(name)).to_vec();
            if self.extensions.has(Extension::ExtendedDefaultRules) {
                types.splice(..0, [Type::UNIT, Type::LIST]);
            }
            if self.extensions.has(Extension::OverloadedStrings) {
                let char = self.store.constructor(known::char());
                types.push(self.store.list(char));
            }
            return Ok(types);
        };
        let mut types = Vec::new();
        for written in &declaration.types {
            let ty = self.signature(written)?;
            let mut classes = [known::num(), known::is_string()].into_iter();
            if !classes.any(|it| self.has_literals(it) && self.has_instance(it, ty)) {
                return Err(Error::DefaultNotNumeric(self.store.show(ty)).at(written.span));
            }
            types.push(ty);
        }
        Ok(types)
    }

    /// Whether it is a class of numbers, or that of strings where those are overloaded.
    fn has_literals(&self, class: Global) -> bool {
        known::is_numeric(class)
            || class == known::is_string() && self.extensions.has(Extension::OverloadedStrings)
    }

    pub fn has_instance(&mut self, class: Global, ty: Type) -> bool {
        let predicate = self.store.named(class, &[ty]);
        self.reduce(predicate).is_empty()
    }

    /// Solves all that is left at the end of a module, by defaulting (Report, section 4.3.4).
    pub fn solve_rest(&mut self, defaults: &[Type]) -> Result<()> {
        let waiting = std::mem::take(&mut self.solver.waiting[0]);
        let stuck = self.simplify(waiting)?;
        let mut constraints: FxHashMap<Type, Vec<Wanted>> = FxHashMap::default();
        let mut unknowns = Vec::new();
        for &wanted in &stuck {
            for unknown in self.store.unknowns(wanted.predicate, 0) {
                let on_it = constraints.entry(unknown).or_default();
                if on_it.is_empty() {
                    unknowns.push(unknown);
                }
                on_it.push(wanted);
            }
        }
        let is_extended = self.extensions.has(Extension::ExtendedDefaultRules);
        let mut has_chosen = false;
        for unknown in unknowns {
            let on_it = &constraints[&unknown];
            let (mut classes, mut is_plain) = (Vec::new(), true);
            for wanted in on_it {
                let (class, subject) = self.store.class_and_subject(wanted.predicate);
                if is_extended && !self.store.is_unknown(subject) {
                    continue;
                }
                is_plain &= self.store.is_unknown(subject)
                    && (known::is_standard(class) || self.has_literals(class));
                if !classes.contains(&class) {
                    classes.push(class);
                }
            }
            let may_default = classes.iter().any(|&class| match is_extended {
                true => self.has_literals(class) || known::is_interactive(class),
                false => is_plain && self.has_literals(class),
            });
            let mut candidates = defaults.iter().filter(|_| may_default);
            match candidates.find(|&&ty| classes.iter().all(|&c| self.has_instance(c, ty))) {
                Some(&ty) => self.store.set(unknown, Node::Link(ty)),
                // The choices so far may let its constraints be simplified, or solved.
                None if is_extended && has_chosen => {
                    self.solver.waiting[0] = stuck;
                    return self.solve_rest(defaults);
                }
                None => return Err(self.ambiguous(unknown, on_it, &classes)),
            }
            has_chosen = true;
        }
        match self.simplify(stuck)?.first() {
            Some(left) => Err(self.unsolved(left.predicate, left.origin)),
            None => Ok(()),
        }
    }
}
