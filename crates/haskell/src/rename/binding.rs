//! Lists of value declarations, and their division into groups (Report, section 4.5.1).
//!
//! No sets of free variables are made. Each variable knows the list and the binding that define
//! it, so a use adds one edge to that list's graph, from whichever binding of the list is being
//! renamed. This takes linear time however deeply lists nest.

use lamella_source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Hint, ScopeError};
use super::locals::Mark;
use super::lookup::nearest;
use super::pattern::{Binder, variables};
use super::resolved::*;
use super::types::quantified;
use super::{Renamed, Renamer};
use crate::graph;
use crate::name::{Fixity, Name, Symbol};
use crate::syntax::ast::{self, Identifier};

/// Where a declaration binds a variable.
#[derive(Clone, Copy)]
pub struct Site {
    /// Indexes the renamer's `analyses`.
    list: usize,
    binding: usize,
    has_signature: bool,
}

/// For each binding of a list that has been reached, the variables of that list which it uses.
#[derive(Default)]
pub struct Analysis(Vec<Vec<Site>>);

impl Renamer<'_> {
    pub(super) fn record_use(&mut self, site: Site) {
        let analysis = self.analyses.get_mut(site.list);
        if let Some(uses) = analysis.and_then(|analysis| analysis.0.last_mut()) {
            uses.push(site);
        }
    }

    pub(super) fn top_level_bindings(&mut self) -> Renamed<Bindings> {
        let bindings = self.declarations(&self.module.declarations, Binder::TopLevel);
        self.top_level.clear();
        bindings
    }

    /// Renames a `let` or a `where`, and leaves its variables in scope.
    pub(super) fn local_bindings(&mut self, written: &ast::Declarations) -> Renamed<Bindings> {
        let mark = self.variables.mark();
        let bindings = deeper(|| self.declarations(written, Binder::Declaration(mark)))?;
        // What follows is outside the list, whose place in `analyses` another may take.
        for (name, _) in self.bound(written) {
            if let Some(variable) = self.variables.since(mark, name.name) {
                variable.site = None;
            }
        }
        Ok(bindings)
    }

    fn declarations(&mut self, written: &ast::Declarations, binder: Binder) -> Renamed<Bindings> {
        // Each variable's binding, and its name.
        let mut defined: FxHashMap<Symbol, (usize, Name)> = FxHashMap::default();
        let signed: FxHashSet<Symbol> = written.signatures.iter().map(|it| it.0.name).collect();
        for (Identifier { span, name }, binding) in self.bound(written) {
            let site = Site {
                list: self.analyses.len(),
                binding,
                has_signature: signed.contains(&name),
            };
            let resolved = match binder {
                Binder::Declaration(mark) if self.variables.since(mark, name).is_some() => {
                    return Err(ScopeError::Duplicate(name, Some(Hint::Equations)).at(span));
                }
                Binder::Declaration(_) => self.bind_local(name, Some(site)),
                _ => {
                    self.top_level.insert(name, site);
                    Name::Global(self.own(name))
                }
            };
            defined.insert(name, (binding, resolved));
        }
        if let Binder::Declaration(mark) = binder {
            self.local_fixities(written, mark)?;
        }

        let mut members: Vec<Member> = written.bindings.iter().map(|_| Member::default()).collect();
        let mut seen = FxHashSet::default();
        for &(Identifier { span, name }, ref ty) in &written.signatures {
            let Some(&(binding, resolved)) = defined.get(&name) else {
                let unsigned = defined.keys().copied().filter(|it| !signed.contains(it));
                return Err(ScopeError::LoneSignature(name, nearest(name, unsigned)).at(span));
            };
            if !seen.insert(name) {
                return Err(ScopeError::Second("signature", name).at(span));
            }
            members[binding].is_scoped = quantified(ty).is_some();
            let (name, ty) = (resolved, self.signature_type(ty)?);
            members[binding]
                .signatures
                .push(Signature { span, name, ty });
        }

        self.analyses.push(Analysis::default());
        let list = self.analyses.len() - 1;
        for (binding, member) in written.bindings.iter().zip(&mut members) {
            self.analyses[list].0.push(Vec::new());
            member.binding = Some(self.scoped(|renamer| renamer.binding(binding, binder, member))?);
        }
        Ok(groups(members, self.analyses.pop().unwrap_or_default()))
    }

    fn local_fixities(&mut self, written: &ast::Declarations, mark: Mark) -> Renamed<()> {
        let mut fixed = FxHashSet::default();
        for &(Identifier { span, name }, fixity) in &written.fixities {
            let Some(variable) = self.variables.since(mark, name) else {
                return Err(ScopeError::LoneFixity(name).at(span));
            };
            if !fixed.insert(name) {
                return Err(ScopeError::Second("fixity declaration", name).at(span));
            }
            variable.fixity = fixity;
        }
        Ok(())
    }

    fn binding(
        &mut self,
        written: &ast::Binding,
        binder: Binder,
        member: &Member,
    ) -> Renamed<Binding> {
        Ok(match *written {
            ast::Binding::Function(identifier, ref clauses) => {
                let name = self.bind(identifier, binder)?;
                if let Some(signature) = member.signatures.first().filter(|_| member.is_scoped) {
                    self.reveal_quantified(&signature.ty);
                }
                let fixity = match self.variables.get(identifier.name) {
                    Some(variable) => variable.fixity,
                    None => self.scope.own_fixity(identifier.name),
                };
                Binding::Function {
                    span: identifier.span,
                    name,
                    clauses: self.equations(identifier.name, fixity, clauses)?,
                }
            }
            ast::Binding::Pattern(_, ref pattern, _)
                if let (Binder::TopLevel, ast::ExpressionKind::Bang(_)) =
                    (binder, pattern.kind()) =>
            {
                return Err(ScopeError::TopLevelBang.at(pattern.span));
            }
            ast::Binding::Pattern(span, ref pattern, ref body) => Binding::Pattern {
                span,
                pattern: self.pattern(pattern, binder)?,
                body: self.body(body)?,
            },
        })
    }

    /// The clauses of a function with this name and fixity.
    pub(super) fn equations(
        &mut self,
        name: Symbol,
        fixity: Fixity,
        clauses: &[ast::Clause],
    ) -> Renamed<Vec<Clause>> {
        self.each(clauses, |renamer, clause| {
            if clause.is_infix {
                renamer.check_operands(name, fixity, &clause.patterns)?;
            }
            renamer.clause(clause)
        })
    }

    pub(super) fn clause(&mut self, clause: &ast::Clause) -> Renamed<Clause> {
        self.scoped(|renamer| {
            let binder = Binder::Pattern(renamer.variables.mark());
            Ok(Clause {
                span: clause.span,
                patterns: renamer
                    .each(&clause.patterns, |it, pattern| it.pattern(pattern, binder))?,
                body: renamer.body(&clause.body)?,
            })
        })
    }

    /// The caller ends the scope of the `where` bindings.
    fn body(&mut self, body: &ast::Body) -> Renamed<Body> {
        let bindings = self.local_bindings(&body.declarations)?;
        let branches = self.each(&body.branches, |renamer, branch| {
            renamer.scoped(|renamer| {
                let guards = renamer.each(&branch.guards, Self::statement)?;
                let result = renamer.expression(&branch.result)?;
                Ok(Branch { guards, result })
            })
        })?;
        Ok(Body { bindings, branches })
    }

    /// Brings a variable into scope. That of a declaration is there already.
    pub(super) fn bind(&mut self, identifier: Identifier, binder: Binder) -> Renamed<Name> {
        let Identifier { span, name } = identifier;
        let (Binder::Declaration(mark) | Binder::Pattern(mark)) = binder else {
            return Ok(Name::Global(self.own(name)));
        };
        match (self.variables.since(mark, name), binder) {
            (Some(variable), Binder::Declaration(_)) => Ok(Name::Local(variable.local)),
            (Some(_), _) => Err(ScopeError::Repeated(name, "pattern").at(span)),
            (None, _) => Ok(self.bind_local(name, None)),
        }
    }

    fn bind_local(&mut self, name: Symbol, site: Option<Site>) -> Name {
        let (local, fixity) = (self.supply.fresh(name), Fixity::default());
        self.variables.bind(
            name,
            super::Variable {
                local,
                fixity,
                site,
            },
        );
        Name::Local(local)
    }

    /// The variables that some declarations bind, each with the position of its binding.
    fn bound(&self, written: &ast::Declarations) -> Vec<(Identifier, usize)> {
        let omitted = |name, fields: &ast::Fields| match self.constructor(name) {
            Ok(constructor) => self.omitted(constructor, fields),
            Err(_) => Vec::new(),
        };
        let each = written
            .bindings
            .iter()
            .zip(0..)
            .flat_map(|(binding, index)| {
                let names = match binding {
                    ast::Binding::Function(name, _) => vec![*name],
                    ast::Binding::Pattern(_, pattern, _) => variables(pattern, &omitted),
                };
                names.into_iter().map(move |name| (name, index))
            });
        each.collect()
    }
}

/// A binding on its way into a group.
#[derive(Default)]
struct Member {
    signatures: Vec<Signature>,
    /// Whether its signature has a `forall`, whose variables may scope over it.
    is_scoped: bool,
    binding: Option<Binding>,
}

fn groups(mut members: Vec<Member>, Analysis(uses): Analysis) -> Bindings {
    let targets = |sites: &Vec<Site>| sites.iter().map(|site| site.binding).collect();
    let edges: Vec<Vec<usize>> = uses.iter().map(targets).collect();
    let group = |component: Vec<usize>| {
        let unsigned_within = |&member: &usize| {
            let sites = uses[member].iter().filter(|site| !site.has_signature);
            sites
                .flat_map(|site| component.binary_search(&site.binding))
                .collect()
        };
        let inner_edges: Vec<Vec<usize>> = component.iter().map(unsigned_within).collect();
        let mut signatures = Vec::new();
        let mut take = |index: usize| {
            let member = &mut members[component[index]];
            signatures.append(&mut member.signatures);
            member.binding.take()
        };
        let parts = graph::components(&inner_edges).into_iter();
        let parts = parts.map(|part| part.into_iter().filter_map(&mut take).collect());
        Group {
            is_recursive: component.len() > 1 || edges[component[0]].contains(&component[0]),
            parts: parts.collect(),
            signatures,
        }
    };
    graph::components(&edges).into_iter().map(group).collect()
}
