//! Infers simple types: a name has one type for all its uses.
//!
//! The program gives equations in the order in which it is read. The error reported is the first
//! equation that those before it contradict, with the types as they stood before it.

use lamella_source::{Diagnostic, deeper};
use rustc_hash::FxHashMap;

use super::types::{Conflict, TypeWriter, Types};
use super::{Language, Node, NodeId, Operator, Program, Type, TypeId};

/// The types that the source gives to its nodes with `(e : type)`.
pub(super) type Annotations = FxHashMap<NodeId, Vec<TypeId>>;

/// Why a type is expected.
#[derive(Clone, Copy)]
enum Role {
    Program,
    Annotated,
    Applied,
    /// The argument of this application.
    Argument(NodeId),
    Recursive,
    Operand(Operator),
    Projected,
    Test,
    Branches,
    SecondBranch,
    Command,
    Variable,
    Stored,
    Printed,
}

#[derive(Clone, Copy)]
struct Equation {
    node: NodeId,
    found: TypeId,
    expected: TypeId,
    role: Role,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("{subject} has type `{found}`, but `{expected}` is expected")]
    Mismatch {
        subject: String,
        found: String,
        expected: String,
    },
    #[error("{subject} has type `{found}`, so it cannot take an argument")]
    NotAFunction { subject: String, found: String },
    #[error("{subject} would need an infinite type, to make `{found}` the same as `{expected}`")]
    Infinite {
        subject: String,
        found: String,
        expected: String,
    },
}

/// Gives every node of `program` its type.
pub(super) fn infer(program: &mut Program, annotations: &Annotations) -> Result<(), Diagnostic> {
    let mut inference = Inference {
        types: std::mem::take(&mut program.types),
        node_types: vec![TypeId::INT; program.nodes().len()],
        binder_types: vec![TypeId::VAR; program.binder_count()],
        equations: Vec::new(),
        annotations,
        program,
    };
    let whole = match program.language {
        Language::Pcf => TypeId::INT,
        Language::Algol => TypeId::COMM,
    };
    inference.check(program.root(), whole, Role::Program);
    let solved = inference.solve(inference.equations.len());
    let solved = solved.map_err(|conflict| inference.first_error(conflict))?;
    (program.node_types, program.types) = (inference.node_types, solved);
    Ok(())
}

struct Inference<'p> {
    program: &'p Program,
    annotations: &'p Annotations,
    types: Types,
    node_types: Vec<TypeId>,
    binder_types: Vec<TypeId>,
    equations: Vec<Equation>,
}

impl Inference<'_> {
    fn check(&mut self, node: NodeId, expected: TypeId, role: Role) {
        let mut goal = Equation {
            node,
            found: expected,
            expected,
            role,
        };
        for &annotation in self.annotations.get(&node).into_iter().flatten().rev() {
            self.conclude(goal, annotation);
            (goal.expected, goal.role) = (annotation, Role::Annotated);
        }
        self.node_types[node.index()] = expected;
        deeper(|| self.derive(goal));
    }

    fn conclude(&mut self, goal: Equation, found: TypeId) {
        if found != goal.expected {
            self.equations.push(Equation { found, ..goal });
        }
    }

    /// Two unknown types, and the type that `constructor` makes of them.
    fn compound(&mut self, constructor: fn(TypeId, TypeId) -> Type) -> [TypeId; 3] {
        let (left, right) = (self.types.unknown(), self.types.unknown());
        [left, right, self.types.add(constructor(left, right))]
    }

    fn derive(&mut self, goal: Equation) {
        let (program, expected, role) = (self.program, goal.expected, goal.role);
        let found = match program[goal.node] {
            Node::Var(binder, _) => self.binder_types[binder.index()],
            Node::Lambda(binder, body) => {
                let [parameter, result, arrow] = self.compound(Type::Arrow);
                self.binder_types[binder.index()] = parameter;
                self.conclude(goal, arrow);
                return self.check(body, result, role);
            }
            // A definition is read before its uses.
            Node::Apply(function, argument)
                if let Node::Lambda(binder, body) = program[function]
                    && !self.annotations.contains_key(&function) =>
            {
                let defined = self.types.unknown();
                self.binder_types[binder.index()] = defined;
                self.node_types[function.index()] = self.types.add(Type::Arrow(defined, expected));
                self.check(argument, defined, Role::Argument(goal.node));
                return self.check(body, expected, role);
            }
            Node::Apply(function, argument) => {
                let [parameter, result, arrow] = self.compound(Type::Arrow);
                self.check(function, arrow, Role::Applied);
                self.check(argument, parameter, Role::Argument(goal.node));
                result
            }
            Node::Rec(function) => {
                let arrow = self.types.add(Type::Arrow(expected, expected));
                return self.check(function, arrow, Role::Recursive);
            }
            Node::Const(_) => TypeId::INT,
            Node::Operate(operator, left, right) => {
                self.check(left, TypeId::INT, Role::Operand(operator));
                self.check(right, TypeId::INT, Role::Operand(operator));
                TypeId::INT
            }
            Node::Pair(first, second) => {
                let [left, right, product] = self.compound(Type::Product);
                self.conclude(goal, product);
                self.check(first, left, role);
                return self.check(second, right, role);
            }
            projection @ (Node::Fst(pair) | Node::Snd(pair)) => {
                let [left, right, product] = self.compound(Type::Product);
                self.check(pair, product, Role::Projected);
                match projection {
                    Node::Fst(_) => left,
                    _ => right,
                }
            }
            Node::Ifz(test, pair) => {
                self.check(test, TypeId::INT, Role::Test);
                return self.branches(pair, expected, role);
            }
            Node::Skip => TypeId::COMM,
            Node::Sequence(first, second) => {
                self.check(first, TypeId::COMM, Role::Command);
                self.check(second, TypeId::COMM, Role::Command);
                TypeId::COMM
            }
            Node::NewVar(binder, body) => {
                self.binder_types[binder.index()] = TypeId::VAR;
                self.check(body, TypeId::COMM, Role::Command);
                TypeId::COMM
            }
            Node::Deref(variable) => {
                self.check(variable, TypeId::VAR, Role::Variable);
                TypeId::INT
            }
            Node::Assign(variable, value) => {
                self.check(variable, TypeId::VAR, Role::Variable);
                self.check(value, TypeId::INT, Role::Stored);
                TypeId::COMM
            }
            Node::Print(value) => {
                self.check(value, TypeId::INT, Role::Printed);
                TypeId::COMM
            }
        };
        self.conclude(goal, found);
    }

    fn branches(&mut self, pair: NodeId, expected: TypeId, role: Role) {
        let product = self.types.add(Type::Product(expected, expected));
        match self.program[pair] {
            Node::Pair(zero, other) if !self.annotations.contains_key(&pair) => {
                let mut branches = [zero, other];
                branches.sort_by_key(|&branch| self.program.span(branch).start);
                self.node_types[pair.index()] = product;
                self.check(branches[0], expected, role);
                self.check(branches[1], expected, Role::SecondBranch);
            }
            _ => self.check(pair, product, Role::Branches),
        }
    }

    /// Solves the first `count` equations.
    fn solve(&self, count: usize) -> Result<Types, Conflict> {
        let equations = self.equations[..count].iter();
        (self.types).solve(equations.map(|equation| (equation.found, equation.expected)))
    }

    /// Bisects the equations, which together have `conflict`.
    fn first_error(&self, mut conflict: Conflict) -> Diagnostic {
        let (mut solvable, mut unsolvable) = (0, self.equations.len());
        let mut before = self.types.clone();
        while solvable + 1 < unsolvable {
            let middle = solvable.midpoint(unsolvable);
            match self.solve(middle) {
                Ok(types) => (solvable, before) = (middle, types),
                Err(earlier) => (unsolvable, conflict) = (middle, earlier),
            }
        }
        self.explain(self.equations[solvable], conflict, &before)
    }

    fn explain(&self, equation: Equation, conflict: Conflict, types: &Types) -> Diagnostic {
        let program = self.program;
        let unknowns = Vec::new();
        let mut writer = TypeWriter { types, unknowns };
        let subject = match program[equation.node] {
            Node::Var(binder, _) => format!("`{}`", program.name(binder)),
            _ => "this".to_owned(),
        };
        let (found, expected) = (writer.text(equation.found), writer.text(equation.expected));
        let shapes = (types.get(equation.found), types.get(equation.expected));
        let fault = match (conflict, equation.role, shapes) {
            (Conflict::Cycle, ..) => Fault::Infinite {
                subject,
                found,
                expected,
            },
            (_, Role::Applied, (Some(shape), Some(Type::Arrow(..))))
                if !matches!(shape, Type::Arrow(..)) =>
            {
                Fault::NotAFunction { subject, found }
            }
            _ => Fault::Mismatch {
                subject,
                found,
                expected,
            },
        };
        let help = match shapes {
            _ if conflict == Conflict::Cycle => {
                "a name has one finite type, so a function can neither take nor give itself".into()
            }
            (Some(Type::Var), Some(Type::Int)) => "`!` reads the integer in a variable".into(),
            _ => self.reason(equation.role, &mut writer),
        };
        Diagnostic::at(program.span(equation.node), fault).help(help)
    }

    fn reason(&self, role: Role, writer: &mut TypeWriter) -> String {
        let program = self.program;
        let fixed = match (role, program.language) {
            (Role::Argument(mut head), _) => {
                while let Node::Apply(function, _) = program[head] {
                    head = function;
                }
                let whole = writer.text(self.node_types[head.index()]);
                return match program[head] {
                    Node::Var(binder, _) => {
                        let name = program.name(binder);
                        format!("`{name}` has type `{whole}`, the same at all its uses")
                    }
                    _ => format!("the function has type `{whole}`"),
                };
            }
            (Role::Operand(operator), _) => {
                return format!("`{}` takes integers", operator.symbol());
            }
            (Role::Program, Language::Pcf) => "a PCF program is an integer",
            (Role::Program, Language::Algol) => {
                "an Algol program is a command; `print` makes one of an integer"
            }
            (Role::Annotated, _) => "the annotation asks for this",
            (Role::Applied, Language::Pcf) => "only a function takes an argument",
            (Role::Applied, Language::Algol) => {
                "only a function takes an argument, and two commands need a `;` between them"
            }
            (Role::Recursive, _) => "a recursive definition has the type at which it uses itself",
            (Role::Projected, _) => "`fst` and `snd` take a pair, and bind tighter than a call",
            (Role::Test, _) => "a condition is an integer",
            (Role::Branches, _) => "`ifz test .` takes a pair whose halves have one type",
            (Role::SecondBranch, _) => "both branches have the same type",
            (Role::Command, _) => "`;`, `while` and `newvar` take commands",
            (Role::Variable, _) => "`!` and `:=` take a variable, which `newvar` makes",
            (Role::Stored, _) => "a variable holds an integer",
            (Role::Printed, _) => "`print` takes an integer, and binds tighter than a call",
        };
        fixed.to_owned()
    }
}
