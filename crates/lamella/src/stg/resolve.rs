//! From the caller's tree, in which names are strings, to a checked program, in which every variable
//! is bound once. All of them hold tagged words.

use std::collections::{HashMap, HashSet};

use lamella_source::{Diagnostic, Span, deeper};
use lamella_stg::{self as stg, Constant, ExprId, Primitive, Rep, Var};

use super::{Atom, Binding, Expr, Form, Operand, Pattern, Shape};

type Resolved<T> = Result<T, Diagnostic>;

pub fn program(globals: &[Binding], main: &Expr) -> Resolved<stg::Program> {
    let mut resolver = Resolver::default();
    let vars = resolver.bind(names(globals))?;
    let mut bindings = resolver.closures(globals, &vars)?;
    bindings.push(stg::Binding {
        var: resolver.program.main,
        parameters: Box::default(),
        updatable: true,
        body: resolver.expr(main)?,
    });
    resolver.program.globals = bindings;
    stg::check(&resolver.program).map(|()| resolver.program)
}

fn names(bindings: &[Binding]) -> impl Iterator<Item = &String> + Clone {
    bindings.iter().map(|binding| &binding.name)
}

#[derive(Default)]
struct Resolver<'t> {
    program: stg::Program,
    /// The binders of each name, the innermost last.
    scope: HashMap<&'t str, Vec<Var>>,
}

impl<'t> Resolver<'t> {
    fn bind(&mut self, names: impl IntoIterator<Item = &'t String>) -> Resolved<Box<[Var]>> {
        let mut seen = HashSet::new();
        let bind = |name: &'t String| {
            if !seen.insert(name) && name != "_" {
                return Err(Diagnostic::new(format!("`{name}` is bound twice")));
            }
            let var = self.program.word(name, Span::NONE);
            self.scope.entry(name).or_default().push(var);
            Ok(var)
        };
        names.into_iter().map(bind).collect()
    }

    /// Runs `body` with `names` in scope.
    fn under<R>(
        &mut self,
        names: impl IntoIterator<Item = &'t String> + Clone,
        body: impl FnOnce(&mut Self, Box<[Var]>) -> Resolved<R>,
    ) -> Resolved<R> {
        let vars = self.bind(names.clone())?;
        let result = body(self, vars);
        for name in names {
            self.scope.entry(name).or_default().pop();
        }
        result
    }

    fn literal(&mut self, integer: i64) -> stg::Literal {
        self.program.literal(Constant::Integer(integer.into()))
    }

    fn constructor(&mut self, name: &str, fields: usize) -> stg::Constructor {
        let name = self.program.name(name);
        self.program
            .constructor(name, vec![Rep::Word; fields].into())
    }

    fn atom(&mut self, atom: &Atom) -> Resolved<stg::Atom> {
        match &atom.0 {
            &Operand::Integer(integer) => Ok(stg::Atom::Literal(self.literal(integer))),
            Operand::Variable(name) => match self.scope.get(&**name).and_then(|it| it.last()) {
                Some(&var) => Ok(var.into()),
                None => {
                    let visible = self.scope.iter().filter(|(_, vars)| !vars.is_empty());
                    Err(Diagnostic::unbound(
                        Span::NONE,
                        name,
                        visible.map(|it| *it.0),
                    ))
                }
            },
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Resolved<Box<[stg::Atom]>> {
        atoms.iter().map(|atom| self.atom(atom)).collect()
    }

    fn closures(&mut self, bindings: &'t [Binding], vars: &[Var]) -> Resolved<Vec<stg::Binding>> {
        let closure = |(binding, &var): (&'t Binding, _)| {
            self.under(&binding.parameters, |this, parameters| {
                Ok(stg::Binding {
                    var,
                    parameters,
                    updatable: binding.updatable,
                    body: this.expr(&binding.body)?,
                })
            })
        };
        bindings.iter().zip(vars).map(closure).collect()
    }

    fn alternative(&mut self, (pattern, body): &'t (Pattern, Expr)) -> Resolved<stg::Alternative> {
        let (pattern, body) = match &pattern.0 {
            &Shape::Integer(it) => (stg::Pattern::Literal(self.literal(it)), self.expr(body)?),
            Shape::Constructor(name, fields) => self.under(fields, |this, vars| {
                let constructor = this.constructor(name, vars.len());
                Ok((
                    stg::Pattern::Constructor(constructor, vars),
                    this.expr(body)?,
                ))
            })?,
        };
        Ok(stg::Alternative { pattern, body })
    }

    fn expr(&mut self, expr: &'t Expr) -> Resolved<ExprId> {
        let node = deeper(|| self.node(&expr.0))?;
        Ok(self.program.add(node, Span::NONE))
    }

    fn node(&mut self, form: &'t Form) -> Resolved<stg::Expr> {
        Ok(match form {
            Form::Apply(function, arguments) => {
                stg::Expr::apply(self.atom(function)?, self.atoms(arguments)?)
            }
            Form::Construct(name, fields) => stg::Expr::Construct {
                constructor: self.constructor(name, fields.len()),
                fields: self.atoms(fields)?,
            },
            Form::Primitive(name, operands) => {
                let known = Primitive::ALL.iter().map(|it| it.name());
                let unknown = || Diagnostic::unbound(Span::NONE, name, known);
                let primitive = Primitive::ALL.iter().find(|it| it.name() == name);
                stg::Expr::Primitive {
                    primitive: *primitive.ok_or_else(unknown)?,
                    operands: self.atoms(operands)?,
                }
            }
            Form::Let {
                recursive,
                bindings,
                body,
            } => {
                let (vars, body, inside) = self.under(names(bindings), |this, vars| {
                    let inside = recursive.then(|| this.closures(bindings, &vars));
                    Ok((vars, this.expr(body)?, inside))
                })?;
                let closures = inside.unwrap_or_else(|| self.closures(bindings, &vars))?;
                stg::Expr::Let {
                    recursive: *recursive,
                    bindings: closures.into(),
                    body,
                }
            }
            Form::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                let scrutinee = self.expr(scrutinee)?;
                self.under([binder], |this, vars| {
                    let each = alternatives.iter().map(|it| this.alternative(it));
                    Ok(stg::Expr::Case {
                        scrutinee,
                        binder: vars[0],
                        alternatives: each.collect::<Resolved<_>>()?,
                        default: default.as_ref().map(|it| this.expr(it)).transpose()?,
                    })
                })?
            }
        })
    }
}
