//! Lowers expressions. An argument that is not an atom is named first, by a step of the block that
//! the expression ends.

use lamella_source::{Span, deeper};
use lamella_stg::{
    self as stg, Alternative, Atom, Constant, Expr, ExprId, IBig, Primitive, Rep, Var,
};
use rustc_hash::FxHashMap;

use super::{Linker, library_global};
use crate::core::{self, Constructor, Expression, ExpressionId, Literal};
use crate::name::{Global, Name};

/// Lowers one top-level binding.
pub(super) struct Lowering<'l, 'a> {
    linker: &'l mut Linker<'a>,
    pub module: &'a core::Module,
    /// What each local stands for; and each global of a pattern, while that is being matched.
    pub names: FxHashMap<Name, Atom>,
    /// The lazy patterns inside others, each with its value once the outer match has passed it.
    pub postponed: FxHashMap<crate::core::PatternId, Option<Atom>>,
    /// The jumps to each label that is still open.
    pub jumps: FxHashMap<Var, Vec<ExprId>>,
}

/// Something to do before the rest of an expression.
pub(super) enum Step {
    Allocate(stg::Binding),
    AllocateGroup(Vec<stg::Binding>),
    Evaluate(ExprId, Var),
}

pub(super) type Block = Vec<Step>;

/// The name of a constructor in STG's syntax.
fn constructor_name(global: Global) -> String {
    let name = global.name.as_str();
    let escape = |c: char| match c.is_alphanumeric() || c == '_' || c == '\'' {
        true => c.to_string(),
        false => format!("'{:x}", u32::from(c)),
    };
    match global.is_built_in().then(|| global.tuple_size()) {
        Some(Some(0)) => "Unit".to_owned(),
        Some(Some(size)) => format!("Tuple{size}"),
        Some(None) if global == Global::cons() => "Cons".to_owned(),
        Some(None) => "Nil".to_owned(),
        None if name.starts_with(char::is_uppercase) => name.chars().map(escape).collect(),
        None => format!("C{}", name.chars().map(escape).collect::<String>()),
    }
}

/// UTF-8, with room for the surrogates that a Haskell string may hold.
fn encode(text: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &code in text {
        match char::from_u32(code) {
            Some(it) => bytes.extend(it.encode_utf8(&mut [0; 4]).bytes()),
            None => bytes.extend(
                [0xE0 | code >> 12, 0x80 | code >> 6 & 63, 0x80 | code & 63].map(|it| it as u8),
            ),
        }
    }
    bytes
}

impl<'l, 'a> Lowering<'l, 'a> {
    pub fn new(linker: &'l mut Linker<'a>, module: &'a core::Module) -> Self {
        Lowering {
            linker,
            module,
            names: FxHashMap::default(),
            postponed: FxHashMap::default(),
            jumps: FxHashMap::default(),
        }
    }

    pub fn program(&mut self) -> &mut stg::Program {
        &mut self.linker.program
    }

    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        let is_generated = self.module.instance_heads.contains(&span);
        (self.program()).add(expr, if is_generated { Span::NONE } else { span })
    }

    pub fn var(&mut self, name: &str, span: Span) -> Var {
        self.program().word(name, span)
    }

    pub fn global(&mut self, global: Global) -> Var {
        self.linker.global(global)
    }

    pub fn integer(&mut self, value: impl Into<IBig>) -> stg::Literal {
        self.program().literal(Constant::Integer(value.into()))
    }

    pub fn named_constructor(&mut self, name: &str, fields: Box<[Rep]>) -> stg::Constructor {
        let name = self.program().name(name);
        self.program().constructor(name, fields)
    }

    pub fn constructor(&mut self, name: Global, arity: usize) -> stg::Constructor {
        self.named_constructor(&constructor_name(name), vec![Rep::Word; arity].into())
    }

    pub fn construct(&mut self, name: Global, fields: &[Atom]) -> Expr {
        Expr::Construct {
            constructor: self.constructor(name, fields.len()),
            fields: fields.into(),
        }
    }

    pub fn case(
        &mut self,
        scrutinee: ExprId,
        alternatives: impl IntoIterator<Item = (stg::Pattern, ExprId)>,
        default: Option<ExprId>,
        span: Span,
    ) -> ExprId {
        let alternatives = alternatives.into_iter();
        let case = Expr::Case {
            scrutinee,
            binder: self.var("_", span),
            alternatives: alternatives
                .map(|(pattern, body)| Alternative { pattern, body })
                .collect(),
            default,
        };
        self.add(case, span)
    }

    pub fn conditional(
        &mut self,
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
        span: Span,
    ) -> ExprId {
        let branches = [("True", then), ("False", otherwise)].map(|(name, body)| {
            let constructor = self.named_constructor(name, Box::default());
            (stg::Pattern::Constructor(constructor, Box::default()), body)
        });
        self.case(test, branches, None, span)
    }

    /// `end`, after the steps of `block`.
    pub fn close(&mut self, block: Block, end: ExprId) -> ExprId {
        block.into_iter().rfold(end, |body, step| {
            let expr = match step {
                Step::Allocate(binding) => return self.program().add_let(false, binding, body),
                Step::AllocateGroup(bindings) => Expr::Let {
                    recursive: true,
                    bindings: bindings.into(),
                    body,
                },
                Step::Evaluate(value, var) => Expr::sequence(value, var, body),
            };
            let span = self.program().span(body);
            self.add(expr, span)
        })
    }

    /// Code that evaluates an expression.
    pub fn expression(&mut self, id: ExpressionId) -> ExprId {
        let mut block = Block::new();
        let end = self.tail(id, &mut block);
        self.close(block, end)
    }

    /// The end of such code, whose first steps go to `block`.
    fn tail(&mut self, id: ExpressionId, block: &mut Block) -> ExprId {
        deeper(|| self.node(id, block))
    }

    fn node(&mut self, id: ExpressionId, block: &mut Block) -> ExprId {
        let (module, span) = (self.module, self.module.span(id));
        let expr = match &module[id] {
            Expression::Variable(_)
            | Expression::Literal(Literal::Integer(_))
            | Expression::Lambda(..) => Expr::atom(self.atom(id, block)),
            Expression::Literal(Literal::Double(value)) => return self.double(*value, span),
            Expression::Literal(Literal::String(text)) => self.string(text),
            Expression::Place { before, after } => {
                let text = format!("{before}{}{after}", (self.linker.locate)(span));
                self.string(&text.chars().map(u32::from).collect::<Vec<_>>())
            }
            Expression::Constructor(_) | Expression::Apply(..) => self.application(id, block),
            Expression::Let(groups, body) => {
                self.groups(groups, block);
                return self.tail(*body, block);
            }
            Expression::If(test, then, otherwise) => {
                let [test, then, otherwise] =
                    [test, then, otherwise].map(|&it| self.expression(it));
                return self.conditional(test, then, otherwise, span);
            }
            Expression::Match {
                scrutinees,
                clauses,
                otherwise,
            } => return self.clauses(scrutinees, clauses, *otherwise, span, block),
            Expression::List(items) => {
                let mut list = self.construct(Global::list(), &[]);
                for &item in items.iter().rev() {
                    let fields = [
                        self.atom(item, block),
                        self.delay("list", list, span, block),
                    ];
                    list = self.construct(Global::cons(), &fields);
                }
                list
            }
            Expression::Comprehension(item, statements) => {
                return self.comprehension(*item, statements, None, span);
            }
        };
        self.add(expr, span)
    }

    fn double(&mut self, value: f64, span: Span) -> ExprId {
        let constructor = self.named_constructor("D#", [Rep::Double].into());
        let (field, first) = self.raw_double(value, span);
        let fields = [field].into();
        let boxed = self.add(
            Expr::Construct {
                constructor,
                fields,
            },
            span,
        );
        self.close(first.into_iter().collect(), boxed)
    }

    pub fn raw(&mut self, rep: Rep, span: Span) -> Var {
        let var = self.var("raw", span);
        self.program()[var].rep = rep;
        var
    }

    /// STG has literals only for finite doubles, so another takes a step.
    pub fn raw_double(&mut self, value: f64, span: Span) -> (Atom, Option<Step>) {
        let mut atom = |constant| Atom::Literal(self.program().literal(constant));
        if value.is_finite() {
            return (atom(Constant::Double(value.to_bits())), None);
        }
        let conversion = Expr::Primitive {
            primitive: Primitive::BitsDouble,
            operands: [atom(Constant::Int(value.to_bits() as i64))].into(),
        };
        let var = self.raw(Rep::Double, span);
        (
            var.into(),
            Some(Step::Evaluate(self.add(conversion, span), var)),
        )
    }

    pub fn string(&mut self, text: &[u32]) -> Expr {
        if text.is_empty() {
            return self.construct(Global::list(), &[]);
        }
        let bytes = encode(text);
        let packed = [
            dashu_int::UBig::from_le_bytes(&bytes).into(),
            IBig::from(bytes.len()),
        ];
        let packed = packed.map(|it| Atom::Literal(self.integer(it)));
        Expr::apply(
            self.global(library_global("Lamella.Types", "unpackString")),
            packed,
        )
    }

    /// The function at the head of nested applications, and all the arguments.
    fn spine(&self, mut id: ExpressionId) -> (ExpressionId, Vec<ExpressionId>) {
        let mut arguments = Vec::new();
        while let Expression::Apply(function, own) = &self.module[id] {
            arguments.extend(own.iter().rev());
            id = *function;
        }
        arguments.reverse();
        (id, arguments)
    }

    fn application(&mut self, id: ExpressionId, block: &mut Block) -> Expr {
        let ((head, arguments), span) = (self.spine(id), self.module.span(id));
        let mut atoms: Vec<_> = arguments.iter().map(|&it| self.atom(it, block)).collect();
        let Expression::Constructor(constructor) = &self.module[head] else {
            return Expr::apply(self.atom(head, block), atoms);
        };
        if atoms.len() >= constructor.strict.len() {
            return self.saturated(constructor, atoms, span, block);
        }
        let missing = atoms.len()..constructor.strict.len();
        let parameters: Box<[Var]> = missing.map(|_| self.var("field", span)).collect();
        atoms.extend(parameters.iter().map(|&it| Atom::Var(it)));
        let mut inner = Block::new();
        let built = self.saturated(constructor, atoms, span, &mut inner);
        let (var, built) = (
            self.var(&constructor.name.name.as_str(), span),
            self.add(built, span),
        );
        block.push(Step::Allocate(stg::Binding {
            var,
            parameters,
            updatable: false,
            body: self.close(inner, built),
        }));
        Expr::atom(var)
    }

    fn saturated(
        &mut self,
        it: &Constructor,
        mut fields: Vec<Atom>,
        span: Span,
        block: &mut Block,
    ) -> Expr {
        for (field, _) in fields
            .iter_mut()
            .zip(&it.strict)
            .filter(|(_, strict)| **strict)
        {
            *field = self.evaluate(*field, span, block);
        }
        self.construct(it.name, &fields)
    }

    /// The value of an atom, after a step that forces it.
    pub fn evaluate(&mut self, atom: Atom, span: Span, block: &mut Block) -> Atom {
        let Atom::Var(var) = atom else {
            return atom;
        };
        let info = self.program()[var];
        let value = self.program().var(info);
        block.push(Step::Evaluate(self.add(Expr::atom(atom), span), value));
        value.into()
    }

    /// Names an expression of STG.
    pub fn delay(&mut self, name: &str, expr: Expr, span: Span, block: &mut Block) -> Atom {
        let (var, body) = (self.var(name, Span::NONE), self.add(expr, span));
        block.push(Step::Allocate(self.thunk(var, body)));
        var.into()
    }

    pub fn thunk(&mut self, var: Var, body: ExprId) -> stg::Binding {
        stg::Binding {
            var,
            parameters: Box::default(),
            updatable: !matches!(self.program()[body], Expr::Construct { .. }),
            body,
        }
    }

    /// What an expression is, if it is an atom as it stands.
    pub fn as_atom(&mut self, id: ExpressionId) -> Option<Atom> {
        match &self.module[id] {
            Expression::Variable(name) if let Some(&atom) = self.names.get(name) => Some(atom),
            Expression::Variable(Name::Global(global)) => Some(self.global(*global).into()),
            Expression::Variable(local) => unreachable!("{local:?} is not in scope"),
            Expression::Literal(Literal::Integer(value)) => {
                Some(Atom::Literal(self.integer(value.clone())))
            }
            _ => None,
        }
    }

    /// Names an expression, and evaluates nothing: every step that it adds allocates.
    pub fn atom(&mut self, id: ExpressionId, block: &mut Block) -> Atom {
        self.as_atom(id).unwrap_or_else(|| {
            let var = match self.module[id] {
                Expression::Lambda(..) => self.var("f", self.module.span(id)),
                _ => self.var("t", Span::NONE),
            };
            self.bind(var, id, block);
            var.into()
        })
    }

    /// Whether lowering an expression only allocates, and ends in a constructor.
    fn is_data(&self, id: ExpressionId) -> bool {
        let (head, arguments) = self.spine(id);
        match &self.module[head] {
            Expression::Constructor(it) => {
                it.strict.len() == arguments.len() && !it.strict.contains(&true)
            }
            Expression::List(items) => items.len() <= 8,
            _ => false,
        }
    }

    /// Adds steps that allocate `var`, unevaluated.
    pub fn bind(&mut self, var: Var, mut id: ExpressionId, block: &mut Block) {
        let mut parameters = Vec::new();
        while let Expression::Lambda(locals, body) = &self.module[id] {
            for &local in locals {
                let parameter = self.var(&local.name.as_str(), self.module.span(id));
                self.names.insert(Name::Local(local), parameter.into());
                parameters.push(parameter);
            }
            id = *body;
        }
        let is_thunk = parameters.is_empty();
        let body = match is_thunk && self.is_data(id) {
            true => self.tail(id, block),
            false => self.expression(id),
        };
        let thunk = self.thunk(var, body);
        block.push(Step::Allocate(stg::Binding {
            parameters: parameters.into(),
            updatable: is_thunk && thunk.updatable,
            ..thunk
        }));
    }
}
