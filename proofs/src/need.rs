//! Certificates of STG programs, and so of all that is lowered to STG by need.

use std::cell::RefCell;
use std::collections::BTreeMap;

use lamella_calculi::lambda::{Format, Origins};
use lamella_source::{Span, deeper};
use lamella_stg::{
    Alternative, Atom, Constant, Constructor, Expr, ExprId, Form, Pattern, Primitive, Program, Rep,
    Var, VarInfo,
};
use lamella_towers::Limits;
use lamella_towers::need::{Answer, Node, tower};

use crate::{Certificate, Gallina, Head, Refusal, finish, lambda};

const MODULES: [&str; 4] = ["Library.Text", "Need.Syntax", "Need.Results", "Need.Tie"];

/// Whether `Need/Standard.v` gives the primitive a meaning. It does if `Need/Syntax.v` names it.
fn is_modelled(primitive: Primitive) -> bool {
    let (_, rest) = (include_str!("../theories/Need/Syntax.v"))
        .split_once("Inductive primitive :=")
        .expect("the theory lists its primitives");
    let name = format!("{primitive:?}");
    let mut names = rest.split_whitespace().take_while(|it| !it.ends_with('.'));
    matches!(primitive, Primitive::Raise | Primitive::Catch) || names.any(|it| it == name)
}

/// The program as Coq's model runs it: stuck at each primitive outside the model. The span of such
/// a place starts at the primitive's index, and no other place has a span.
pub fn within_model(source: &Program) -> Program {
    let mut program = source.clone();
    program.forget_spans();
    let zero = Atom::Literal(program.literal(Constant::Integer(0.into())));
    let modelled: Vec<_> = Primitive::ALL.iter().map(|&it| is_modelled(it)).collect();
    for id in source.globals.iter().flat_map(|it| source.walk(it.body)) {
        let Expr::Primitive {
            primitive,
            ref operands,
        } = source[id]
        else {
            continue;
        };
        let stuck = |program: &mut Program| {
            let divide = Expr::Primitive {
                primitive: Primitive::Divide,
                operands: Box::new([zero, zero]),
            };
            program.add(divide, Span::new(primitive as usize, 0))
        };
        if !modelled[primitive as usize] {
            program[id] = Expr::Let {
                recursive: false,
                bindings: Box::default(),
                body: stuck(&mut program),
            };
        } else if primitive == Primitive::DoubleBits {
            // The model has no bits for not-a-number, which alone differs from itself.
            let is_number = Expr::Primitive {
                primitive: Primitive::EqualDouble,
                operands: Box::new([operands[0]; 2]),
            };
            let binder = program.word("number", Span::NONE);
            let binder = program.var(VarInfo {
                rep: Rep::Int,
                ..program[binder]
            });
            let pattern = Pattern::Literal(program.literal(Constant::Int(0)));
            let body = stuck(&mut program);
            program[id] = Expr::Case {
                scrutinee: program.add(is_number, Span::NONE),
                binder,
                alternatives: Box::new([Alternative { pattern, body }]),
                default: Some(program.add(source[id].clone(), Span::NONE)),
            };
        }
    }
    program
}

fn number(index: usize) -> Gallina {
    Gallina::positive(index + 1)
}

fn constructor(program: &Program, constructor: Constructor) -> Gallina {
    let name = program[constructor].name;
    Gallina::apply(
        "Constructor",
        [constructor.index(), name.index()].map(number),
    )
}

fn literal(constant: &Constant) -> Gallina {
    match *constant {
        Constant::Integer(ref integer) => Gallina::apply("Integer", [Gallina::z(integer)]),
        Constant::Int(int) => Gallina::apply("Int", [Gallina::z(int)]),
        Constant::Double(bits) => Gallina::apply("Double", [double(bits)]),
    }
}

/// An IEEE double as a `spec_float`.
fn double(bits: u64) -> Gallina {
    let sign = Gallina::bool(bits >> 63 == 1);
    let (significand, exponent) = match (bits >> 52 & 0x7FF, bits & ((1 << 52) - 1)) {
        (0, 0) => return Gallina::apply("SpecFloat.S754_zero", [sign]),
        (0x7FF, 0) => return Gallina::apply("SpecFloat.S754_infinity", [sign]),
        (0x7FF, _) => return Gallina::name("SpecFloat.S754_nan"),
        (0, fraction) => (fraction, -1074),
        (biased, fraction) => (fraction | 1 << 52, biased as i64 - 1075),
    };
    let parts = [sign, Gallina::positive(significand), Gallina::z(exponent)];
    Gallina::apply("SpecFloat.S754_finite", parts)
}

pub fn nodes(program: &Program, nodes: &[Node]) -> Gallina {
    Gallina::list(nodes.iter().map(|node| match node {
        Node::Constructor(it) => Gallina::apply("NConstructor", [constructor(program, *it)]),
        Node::Constant(constant) => Gallina::apply("NLiteral", [literal(constant)]),
        Node::Cell => Gallina::name("NCell"),
        Node::Function => Gallina::name("NFunction"),
    }))
}

pub fn bytes(bytes: &[u8]) -> Gallina {
    Gallina::list(bytes.iter().map(Gallina::z))
}

/// A checked program in the language of `Need/Syntax.v`, where a join point is a function.
pub fn program(program: &Program) -> Gallina {
    let mut translation = Translation {
        program,
        addresses: vec![None; program.var_count()],
        used: vec![false; program.var_count()],
        modelled: Primitive::ALL.iter().map(|&it| is_modelled(it)).collect(),
    };
    for (index, global) in program.globals.iter().enumerate() {
        translation.addresses[global.var.index()] = Some(index);
        let atoms = program.walk(global.body).flat_map(|id| program[id].atoms());
        (atoms.filter_map(Atom::var)).for_each(|var| translation.used[var.index()] = true);
    }
    let globals = (program.globals.iter())
        .map(|it| translation.clause(flag(program.form(it)), &it.parameters, it.body));
    let main = translation.addresses[program.main.index()];
    let main = number(main.expect("the program has been checked"));
    Gallina::apply("Program", [Gallina::list(globals), main])
}

struct Translation<'p> {
    program: &'p Program,
    /// By variable, its place among the top-level bindings.
    addresses: Vec<Option<usize>>,
    used: Vec<bool>,
    modelled: Vec<bool>,
}

fn flag(form: Form) -> Gallina {
    Gallina::name(match form {
        Form::Thunk => "Updatable",
        Form::Function | Form::Constructor | Form::ByName => "NonUpdatable",
    })
}

impl Translation<'_> {
    fn atom(&self, atom: Atom) -> Gallina {
        let value = match atom {
            Atom::Literal(it) => Gallina::apply("Literal", [literal(&self.program[it])]),
            Atom::Var(var) => match self.addresses[var.index()] {
                Some(address) => Gallina::apply("Pointer", [number(address)]),
                None => return Gallina::apply("Var", [number(var.index())]),
            },
        };
        Gallina::apply("Val", [value])
    }

    fn atoms(&self, atoms: &[Atom]) -> Gallina {
        Gallina::list(atoms.iter().map(|&atom| self.atom(atom)))
    }

    fn clause(&self, label: Gallina, variables: &[Var], body: ExprId) -> Gallina {
        let variables = Gallina::list(variables.iter().map(|var| number(var.index())));
        Gallina::tuple([label, variables, self.expr(body)])
    }

    fn binding(&self, var: Var, form: Form, parameters: &[Var], body: ExprId) -> Gallina {
        let label = Gallina::tuple([number(var.index()), flag(form)]);
        self.clause(label, parameters, body)
    }

    fn pattern(&self, pattern: &Pattern) -> Gallina {
        match *pattern {
            Pattern::Literal(it) => Gallina::apply("PLiteral", [literal(&self.program[it])]),
            Pattern::Constructor(it, _) => {
                Gallina::apply("PConstructor", [constructor(self.program, it)])
            }
        }
    }

    fn primitive(&self, primitive: Primitive, operands: &[Atom]) -> Gallina {
        let name = match primitive {
            Primitive::Raise => return Gallina::apply("ERaise", [self.atom(operands[0])]),
            Primitive::Catch => {
                return Gallina::apply("ECatch", operands.iter().map(|&it| self.atom(it)));
            }
            _ if self.modelled[primitive as usize] => format!("{primitive:?}"),
            _ => "Unmodelled".to_owned(),
        };
        let name = Gallina::new(Head::Name(name.into()), Vec::new());
        Gallina::apply("EPrimitive", [name, self.atoms(operands)])
    }

    fn expr(&self, id: ExprId) -> Gallina {
        deeper(|| self.node(&self.program[id]))
    }

    fn node(&self, expr: &Expr) -> Gallina {
        let program = self.program;
        let apply = |head, atoms| Gallina::apply("EApply", [self.atom(head), self.atoms(atoms)]);
        match expr {
            Expr::Apply {
                function,
                arguments,
            } => apply(*function, arguments),
            Expr::Jump { label, arguments } => apply((*label).into(), arguments),
            Expr::Primitive {
                primitive,
                operands,
            } => self.primitive(*primitive, operands),
            Expr::Construct {
                constructor: it,
                fields,
            } => Gallina::apply(
                "EConstruct",
                [constructor(program, *it), self.atoms(fields)],
            ),
            Expr::Let { bindings, body, .. } => {
                let bindings = (bindings.iter())
                    .map(|it| self.binding(it.var, program.form(it), &it.parameters, it.body));
                Gallina::apply("ELetrec", [Gallina::list(bindings), self.expr(*body)])
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                let binding = self.binding(*label, Form::Function, parameters, *target);
                Gallina::apply("ELetrec", [Gallina::list([binding]), self.expr(*body)])
            }
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                let binder = self.used[binder.index()].then(|| number(binder.index()));
                let alternatives = (alternatives.iter()).map(|it| {
                    self.clause(self.pattern(&it.pattern), it.pattern.variables(), it.body)
                });
                let default = default.map(|it| self.clause(Gallina::name("PDefault"), &[], it));
                let branches = Gallina::list(alternatives.chain(default));
                Gallina::apply(
                    "ECase",
                    [self.expr(*scrutinee), Gallina::option(binder), branches],
                )
            }
        }
    }
}

/// Certifies as much of a checked program's result as `answer` prints, and what the program writes
/// when it is given `input`.
pub fn certify(
    source: &Program,
    answer: Answer,
    input: &[u8],
    limits: Limits,
) -> Result<Certificate, Refusal> {
    if let Answer::Term(origins, _) = answer {
        return certify_term(source, origins, limits);
    }
    finish(&tower(source, answer)[4], input, limits)?;
    let (whole, result) = (matches!(answer, Answer::Value), RefCell::new(Vec::new()));
    let see = |node| {
        result.borrow_mut().push(node);
        whole
    };
    let modelled = within_model(source);
    let run = finish(&tower(&modelled, Answer::Nodes(&see))[4], input, limits);
    let run = run.map_err(|refusal| match refusal {
        Refusal::Stuck(stuck) if let Some(it) = Primitive::ALL.get(stuck.span.start as usize) => {
            Refusal::OutsideModel(format!("the primitive `{}`", it.name()))
        }
        other => other,
    })?;
    let (result, fuel) = (result.take(), Gallina::nat(run.steps));
    let extent = if whole { "Whole" } else { "Outermost" };
    Certificate::new(
        &MODULES,
        &[
            ("source", "program", program(source)),
            ("input", "list Z", Gallina::text(input)),
            ("result", "list node", nodes(source, &result)),
            ("printed", "list Z", Gallina::text(&run.output)),
        ],
        &format!(
            "By the natural semantics, given the bytes [input], [source] has the value [result],\n    \
             in prefix order, and writes the bytes [printed].{}",
            legend(source, &result)
        ),
        &format!("gives {extent} source input result printed"),
        &format!("apply (observe_sound {fuel:#}); compute_equal."),
    )
}

/// The source names of the constructors in a result, as lines that are safe in a Coq comment.
fn legend(program: &Program, result: &[Node]) -> String {
    let mut lines = BTreeMap::new();
    for node in result {
        if let Node::Constructor(it) = *node {
            lines.entry(it).or_insert_with(|| {
                let name = program.constructor_name(it).replace('"', "\"\"");
                format!("\n    [{}] is \"{name}\".", constructor(program, it))
            });
        }
    }
    lines.into_values().collect()
}

fn certify_term(
    lowered: &Program,
    origins: &Origins,
    limits: Limits,
) -> Result<Certificate, Refusal> {
    let term = |it| lambda::term(it, ["Index", "Abstraction", "Application"]);
    let run = finish(
        &tower(lowered, Answer::Term(origins, Format::Blc))[4],
        &[],
        limits,
    )?;
    let result = lambda::printed(&run.output).ok_or(Refusal::OutOfMemory(limits.memory))?;
    // Reading a node takes at most three levels, and the result has two bits or more for each.
    let depth = 3 * (lowered.expr_count() + run.output.len()) as u64;
    let (steps, depth) = (Gallina::nat(run.steps), Gallina::nat(depth));
    Certificate::new(
        &MODULES,
        &[
            ("source", "term", term(&origins.term)),
            (
                "result",
                "term",
                lambda::as_numeral(&result).unwrap_or_else(|| term(&result)),
            ),
            ("emitted", "program", program(lowered)),
        ],
        "The STG that Lamella emitted reads back as [source]. By the natural semantics it evaluates\n    \
         to a function, which reads back as [result].",
        "gives_term emitted source result",
        &format!("apply (execute_term_sound {steps:#} {depth:#}); compute_equal."),
    )
}
