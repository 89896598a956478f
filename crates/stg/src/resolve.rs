//! Binds the names of a freshly parsed program, and infers what `case` binders hold.

use lamella_source::{Diagnostic, Span, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Program;
use crate::syntax::*;

/// What the parser knows about names, and the syntax has no place for.
#[derive(Default)]
pub(crate) struct Unresolved {
    pub uses: Vec<(Name, Span)>,
    /// The free variables that a binding lists. They must be in scope, and are otherwise ignored.
    pub free_lists: FxHashMap<Var, Vec<Var>>,
    /// `case` binders that only the default branch sees.
    pub default_binders: FxHashSet<Var>,
    /// `case` binders that no branch sees.
    pub anonymous: FxHashSet<Var>,
}

type Resolved<T> = Result<T, Diagnostic>;

pub(crate) fn resolve(mut program: Program, unresolved: Unresolved) -> Resolved<Program> {
    let globals = std::mem::take(&mut program.globals);
    let mut resolver = Resolver {
        program,
        unresolved,
        scope: FxHashMap::default(),
    };
    resolver.bind(&variables(&globals))?;
    globals.iter().try_for_each(|each| resolver.binding(each))?;
    let main = resolver.program.name("main");
    resolver.program.main = resolver.lookup(main, Span::NONE)?;
    resolver.program.globals = globals;
    Ok(resolver.program)
}

fn variables(bindings: &[Binding]) -> Vec<Var> {
    bindings.iter().map(|binding| binding.var).collect()
}

struct Resolver {
    program: Program,
    unresolved: Unresolved,
    /// The binders of each name, the innermost last.
    scope: FxHashMap<Name, Vec<Var>>,
}

impl Resolver {
    fn bind(&mut self, vars: &[Var]) -> Resolved<()> {
        let mut seen = FxHashSet::default();
        for &var in vars {
            let VarInfo { name, span, .. } = self.program[var];
            let text = &self.program[name];
            if !seen.insert(name) && text != "_" {
                return Err(Diagnostic::at(span, format!("`{text}` is bound twice")));
            }
            self.scope.entry(name).or_default().push(var);
        }
        Ok(())
    }

    fn unbind(&mut self, vars: &[Var]) {
        for &var in vars {
            self.scope.entry(self.program[var].name).or_default().pop();
        }
    }

    fn under(&mut self, vars: &[Var], body: ExprId) -> Resolved<Option<Rep>> {
        self.bind(vars)?;
        let rep = self.expr(body)?;
        self.unbind(vars);
        Ok(rep)
    }

    fn lookup(&self, name: Name, span: Span) -> Resolved<Var> {
        let found = self.scope.get(&name).and_then(|vars| vars.last());
        found.copied().ok_or_else(|| {
            let visible = self.scope.iter().filter(|(_, vars)| !vars.is_empty());
            let visible = visible.map(|(&name, _)| &self.program[name]);
            Diagnostic::unbound(span, &self.program[name], visible)
        })
    }

    fn variable(&self, occurrence: Var) -> Resolved<Var> {
        let (name, span) = self.unresolved.uses[occurrence.index()];
        self.lookup(name, span)
    }

    fn atoms(&self, atoms: &mut [Atom]) -> Resolved<()> {
        for atom in atoms {
            if let Atom::Var(var) = atom {
                *var = self.variable(*var)?;
            }
        }
        Ok(())
    }

    fn constructor(&mut self, named: &mut Constructor, fields: impl Iterator<Item = Atom>) {
        let fields = fields.map(|field| self.program.rep(field)).collect();
        *named = self.program.constructor(Name(named.0), fields);
    }

    fn binding(&mut self, binding: &Binding) -> Resolved<()> {
        let listed = self.unresolved.free_lists.remove(&binding.var);
        for occurrence in listed.unwrap_or_default() {
            self.variable(occurrence)?;
        }
        self.under(&binding.parameters, binding.body).map(drop)
    }

    /// Resolves an expression, and gives the representation of its value if it shows one.
    fn expr(&mut self, id: ExprId) -> Resolved<Option<Rep>> {
        let mut expr = self.program.take(id);
        let rep = deeper(|| self.node(&mut expr));
        self.program[id] = expr;
        rep
    }

    fn node(&mut self, expr: &mut Expr) -> Resolved<Option<Rep>> {
        match expr {
            Expr::Apply {
                function,
                arguments,
            } => {
                self.atoms(std::slice::from_mut(function))?;
                self.atoms(arguments)?;
                Ok(Some(self.program.rep(*function)))
            }
            Expr::Construct {
                constructor,
                fields,
            } => {
                self.atoms(fields)?;
                self.constructor(constructor, fields.iter().copied());
                Ok(Some(Rep::Word))
            }
            Expr::Primitive {
                primitive,
                operands,
            } => self.atoms(operands).map(|()| Some(primitive.result())),
            Expr::Let {
                recursive,
                bindings,
                body,
            } => {
                let vars = variables(bindings);
                let visible = if *recursive { &vars[..] } else { &[] };
                self.bind(visible)?;
                bindings.iter().try_for_each(|each| self.binding(each))?;
                self.unbind(visible);
                self.under(&vars, *body)
            }
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                self.program[*binder].rep = self.expr(*scrutinee)?.unwrap_or(Rep::Word);
                self.branches(*binder, alternatives, *default)
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                let rep = self.under(parameters, *target)?;
                Ok(self.under(&[*label], *body)?.or(rep))
            }
            Expr::Jump { label, arguments } => {
                *label = self.variable(*label)?;
                self.atoms(arguments).map(|()| None)
            }
        }
    }

    fn branches(
        &mut self,
        binder: Var,
        alternatives: &mut [Alternative],
        default: Option<ExprId>,
    ) -> Resolved<Option<Rep>> {
        let named = !self.unresolved.anonymous.contains(&binder);
        let in_default = if named { &[binder][..] } else { &[] };
        let only_default = self.unresolved.default_binders.contains(&binder);
        let in_alternatives = if only_default { &[] } else { in_default };
        let mut rep = None;
        self.bind(in_alternatives)?;
        for Alternative { pattern, body } in alternatives {
            if let Pattern::Constructor(constructor, fields) = pattern {
                self.constructor(constructor, fields.iter().map(|&field| field.into()));
            }
            rep = rep.or(self.under(pattern.variables(), *body)?);
        }
        self.unbind(in_alternatives);
        if let Some(body) = default {
            rep = rep.or(self.under(in_default, body)?);
        }
        Ok(rep)
    }
}
