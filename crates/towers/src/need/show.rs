//! States for people to read. A pointer shows as the variable that it was allocated for and its
//! address, as `tail@7`, and the heap panel holds what the other panels lead to.

use lamella_source::deeper;
use lamella_stg::{Atom, Binding, Constant, Expr, ExprId, Pattern, Var};
use rustc_hash::FxHashSet;

use super::arguments::Arguments;
use super::closure::Environment;
use super::configuration::{Continuation, Frame};
use super::heap::{Closure, Heap, Object};
use super::term::Term;
use super::value::{Address, Normal, Value};
use crate::Panel;

/// A line is cut after about this many bytes.
const WIDTH: usize = 160;

/// What a state is evaluating, or has got.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Term(&'a Term),
    Open(ExprId, &'a Environment<'a>),
    /// With the arguments reversed.
    Call(&'a Value, &'a [Value]),
    Normal(&'a Normal),
    Thrown(&'a Value),
    Nothing,
}

#[derive(Clone, Copy)]
pub enum Detail {
    Full,
    /// No heap, and [`BRIEF_FRAMES`] of the stack.
    Brief,
}

const BRIEF_FRAMES: usize = 4;

/// Something to show on a line of its own.
pub enum Part<'a> {
    Expr(ExprId),
    /// Those of a `case`.
    Branches(ExprId),
    /// The code of the closure at an address.
    Closure(Address),
    Value(&'a Value),
}

pub fn part<'c>(heap: &Heap<'c, impl Closure<'c>>, part: Part) -> String {
    Show::new(heap).line(|show| match part {
        Part::Expr(expr) => show.gist(expr, &mut Vec::new(), false),
        Part::Branches(case) => show.branches(&Term::new(case), |it, body| {
            it.gist(body.expr, &mut Vec::new(), false)
        }),
        Part::Closure(address) => match &heap[address] {
            Object::Lambda(it) | Object::Thunk(it) => {
                if !it.parameters().is_empty() {
                    show.text("\\")?;
                    show.binders(it.parameters())?;
                    show.text("-> ")?;
                }
                show.gist(it.form().body, &mut Vec::new(), false)
            }
            _ => Some(()),
        },
        Part::Value(value) => show.value(value),
    })
}

pub fn panels<'c>(
    heap: &Heap<'c, impl Closure<'c>>,
    name: &'static str,
    subject: Subject,
    arguments: Option<&Arguments>,
    stack: Option<&[Frame]>,
    detail: Detail,
) -> Vec<Panel> {
    let mut show = Show::new(heap);
    let line = show.line(|it| it.subject(subject));
    let cut = line.ends_with('…').then(|| "…".to_owned());
    let mut panels = vec![Panel::new(name, Some(line).filter(|it| !it.is_empty()))];
    if let Subject::Open(_, environment) = subject {
        let mut free = std::mem::take(&mut show.variables);
        free.retain(|&var| heap.code.global(var).is_none() && show.bound.insert(var));
        let entry = |var: Var| show.line(|it| it.entry(var, &environment.value(var.into())));
        let entries = free.into_iter().map(entry);
        panels.push(Panel::new("environment", entries.chain(cut)));
    }
    if let Some(arguments) = arguments {
        let lines = arguments
            .iter()
            .map(|value| show.line(|it| it.value(value)));
        panels.push(Panel::new("arguments", lines));
    }
    if let Some((stack, arguments)) = stack.zip(arguments) {
        let mut end = arguments.fence.0;
        let lines = stack.iter().rev().map(|(continuation, fence)| {
            let saved = &arguments.items[fence.0..std::mem::replace(&mut end, fence.0)];
            show.line(|it| it.frame(continuation, saved))
        });
        let shown = match detail {
            Detail::Full => stack.len(),
            Detail::Brief => BRIEF_FRAMES,
        };
        let more = (stack.len() > shown).then(|| format!("… and {} more", stack.len() - shown));
        panels.push(Panel::new("stack", lines.take(shown).chain(more)));
    }
    if let Detail::Brief = detail {
        return panels;
    }
    let objects = (0..).map_while(|index| {
        let address = *show.addresses.get(index)?;
        Some(show.line(|it| it.object(address)))
    });
    panels.push(Panel::new("heap", objects));
    panels
}

struct Show<'a, 'c, C> {
    heap: &'a Heap<'c, C>,
    line: String,
    /// The variables that have been shown as atoms, and as binders.
    variables: Vec<Var>,
    bound: FxHashSet<Var>,
    /// Those that have been shown.
    addresses: Vec<Address>,
}

/// There is nothing once the line is full, which ends every traversal.
type Shown = Option<()>;

impl<'a, 'c, C: Closure<'c>> Show<'a, 'c, C> {
    fn new(heap: &'a Heap<'c, C>) -> Self {
        Show {
            heap,
            line: String::new(),
            variables: Vec::new(),
            bound: FxHashSet::default(),
            addresses: Vec::new(),
        }
    }

    fn line(&mut self, write: impl FnOnce(&mut Self) -> Shown) -> String {
        if write(self).is_none() {
            self.line.push('…');
        }
        std::mem::take(&mut self.line)
    }

    fn text(&mut self, text: &str) -> Shown {
        let fits = text.floor_char_boundary(WIDTH.saturating_sub(self.line.len()));
        self.line += &text[..fits];
        (fits == text.len()).then_some(())
    }

    fn name(&mut self, var: Var) -> Shown {
        self.text(self.heap.code.program.var_name(var))
    }

    fn address(&mut self, address: Address) -> Shown {
        if !self.addresses.contains(&address) {
            self.addresses.push(address);
        }
        self.text(self.heap.name(address))?;
        self.text(&format!("@{}", address.index()))
    }

    fn value(&mut self, value: &Value) -> Shown {
        match *value {
            Value::Pointer(address) | Value::Cell(address) => self.address(address),
            Value::Integer(ref integer) => self.text(&format!("{}#", integer.excerpt())),
            Value::Int(int) => self.text(&Constant::Int(int).to_string()),
            Value::Double(bits) => self.text(&Constant::Double(bits).to_string()),
        }
    }

    /// Each value, after a space.
    fn values<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Shown {
        (values.into_iter()).try_for_each(|value| self.text(" ").and_then(|()| self.value(value)))
    }

    fn entry(&mut self, var: Var, value: &Value) -> Shown {
        self.name(var)?;
        self.text(" = ")?;
        self.value(value)
    }

    fn environment(&mut self, variables: &[Var], values: &[Value]) -> Shown {
        for (index, (&var, value)) in variables.iter().zip(values).enumerate() {
            self.text(if index == 0 { "  [" } else { ", " })?;
            self.entry(var, value)?;
        }
        self.text(if values.is_empty() { "" } else { "]" })
    }

    fn subject(&mut self, subject: Subject) -> Shown {
        match subject {
            Subject::Term(term) => self.term(term),
            Subject::Open(expr, _) => self.term(&Term::new(expr)),
            Subject::Call(function, arguments) => {
                self.value(function)?;
                self.values(arguments.iter().rev())
            }
            Subject::Normal(Normal::Data(constructor, fields)) => {
                self.text(self.heap.code.program.constructor_name(*constructor))?;
                self.values(fields)
            }
            Subject::Normal(Normal::Literal(literal)) => self.value(literal),
            Subject::Normal(Normal::Partial(function, arguments)) => {
                self.address(*function)?;
                self.values(arguments)
            }
            Subject::Thrown(thrown) => {
                self.text("raise ")?;
                self.value(thrown)
            }
            Subject::Nothing => Some(()),
        }
    }

    fn frame(&mut self, continuation: &Continuation, saved: &[(Value, ExprId)]) -> Shown {
        match continuation {
            Continuation::Alternatives(..) => self.text("ALT"),
            Continuation::Update(thunk) => self.text("UPD ").and_then(|()| self.address(*thunk)),
            Continuation::Handler(_, handler) => {
                self.text("CATCH ").and_then(|()| self.value(handler))
            }
        }?;
        if !saved.is_empty() {
            self.text(" (then apply to")?;
            self.values(saved.iter().rev().map(|(value, _)| value))?;
            self.text(")")?;
        }
        let Continuation::Alternatives(case, values) = continuation else {
            return Some(());
        };
        self.branches(&Term::new(*case), Self::term)?;
        self.environment(self.heap.code.live(*case), values)
    }

    fn object(&mut self, address: Address) -> Shown {
        self.address(address)?;
        self.text(" = ")?;
        match &self.heap[address] {
            Object::Lambda(closure) | Object::Thunk(closure) => {
                let (form, (body, values)) = (closure.form(), closure.contents());
                self.lambda_form(form.updatable, closure.parameters(), &body)?;
                self.environment(&form.variables, values)
            }
            Object::Evaluated(value) => self.value(value),
            Object::Cell(cell) => {
                self.text("{")?;
                self.values((0..cell.length).map(|place| cell.get(place)))?;
                self.text(" }")
            }
            Object::Hole => self.text("<black hole>"),
            Object::Free => self.text("<collected>"),
        }
    }

    /// Each variable, before a space.
    fn binders(&mut self, variables: &[Var]) -> Shown {
        variables.iter().try_for_each(|&var| {
            self.bound.insert(var);
            self.name(var).and_then(|()| self.text(" "))
        })
    }

    fn lambda_form(&mut self, updatable: bool, parameters: &[Var], body: &Term) -> Shown {
        self.text(if parameters.is_empty() { "\\ " } else { "\\" })?;
        self.binders(parameters)?;
        self.text(if updatable { "=> " } else { "-> " })?;
        self.term(body)
    }

    /// Every node writes something before its children, so the line's width bounds the recursion.
    fn term(&mut self, term: &Term) -> Shown {
        let code = self.heap.code;
        let head = match &code.program[term.expr] {
            Expr::Let { bindings, .. } => return self.letrec(term, bindings),
            Expr::Case { .. } => {
                self.text("case ")?;
                self.term(&term.child(code, 0))?;
                self.text(" of")?;
                return self.branches(term, Self::term);
            }
            Expr::Construct { constructor, .. } => code.program.constructor_name(*constructor),
            Expr::Primitive { primitive, .. } => primitive.name(),
            Expr::Apply { .. } | Expr::Join { .. } | Expr::Jump { .. } => "",
        };
        self.text(head)?;
        for (index, atom) in term.atoms(code).enumerate() {
            self.text(if index == 0 && head.is_empty() {
                ""
            } else {
                " "
            })?;
            match atom {
                (_, Some(value)) => self.value(value)?,
                (Atom::Var(var), None) => {
                    self.variables.push(var);
                    self.name(var)?;
                }
                (literal, None) => self.value(code.value(literal, &[]))?,
            }
        }
        Some(())
    }

    /// An expression much as its source had it: each argument that has been `delayed` is back in
    /// its place, and branches and local functions are left out.
    fn gist(
        &mut self,
        mut expr: ExprId,
        delayed: &mut Vec<(Var, ExprId)>,
        is_nested: bool,
    ) -> Shown {
        let code = self.heap.code;
        while let Expr::Let {
            recursive,
            bindings,
            body,
        } = &code.program[expr]
        {
            let thunks = bindings
                .iter()
                .filter(|it| !recursive && it.parameters.is_empty());
            delayed.extend(thunks.map(|it| (it.var, it.body)));
            expr = *body;
        }
        let node = &code.program[expr];
        let head = match node {
            Expr::Construct { constructor, .. } => {
                Some(code.program.constructor_name(*constructor))
            }
            Expr::Primitive { primitive, .. } => Some(primitive.name()),
            Expr::Case { .. } => Some("case "),
            _ => None,
        };
        let is_word = node.atoms().count() + usize::from(head.is_some()) == 1;
        let is_nested = is_nested && (!is_word || node.children().next().is_some());
        self.text(if is_nested { "(" } else { "" })?;
        self.text(head.unwrap_or_default())?;
        if let Expr::Case { scrutinee, .. } = *node {
            self.gist(scrutinee, delayed, false)?;
            self.text(" of …")?;
        }
        for (index, atom) in node.atoms().enumerate() {
            self.text(if index == 0 && head.is_none() {
                ""
            } else {
                " "
            })?;
            let place = delayed.iter().rposition(|it| Some(it.0) == atom.var());
            match (place.map(|it| delayed.swap_remove(it).1), atom) {
                (Some(body), _) => deeper(|| self.gist(body, delayed, true))?,
                (None, Atom::Var(var)) => self.name(var)?,
                (None, literal) => self.value(code.value(literal, &[]))?,
            }
        }
        self.text(if is_nested { ")" } else { "" })
    }

    fn letrec(&mut self, term: &Term, bindings: &[Binding]) -> Shown {
        let code = self.heap.code;
        (self.bound).extend(bindings.iter().take(WIDTH).map(|binding| binding.var));
        self.text("letrec")?;
        for (index, (binding, body)) in bindings.iter().zip(term.children(code)).enumerate() {
            self.text(if index == 0 { " " } else { "; " })?;
            self.binders(&[binding.var])?;
            self.text("= ")?;
            self.lambda_form(code.form(binding).updatable, &binding.parameters, &body)?;
        }
        self.text(" in ")?;
        self.term(&term.child(code, bindings.len()))
    }

    fn branches(&mut self, case: &Term, show: fn(&mut Self, &Term) -> Shown) -> Shown {
        let code = self.heap.code;
        let Expr::Case {
            binder,
            alternatives,
            ..
        } = &code.program[case.expr]
        else {
            unreachable!("only a `case` has branches")
        };
        self.text(" ")?;
        self.binders(code.binder(*binder).as_slice())?;
        self.text("{")?;
        for (index, body) in case.children(code).skip(1).enumerate() {
            self.text(if index == 0 { " " } else { "; " })?;
            let pattern = alternatives.get(index).map(|each| &each.pattern);
            match pattern {
                Some(Pattern::Constructor(it, _)) => self.text(code.program.constructor_name(*it)),
                Some(Pattern::Literal(it)) => self.value(code.value(Atom::Literal(*it), &[])),
                None => self.text("default"),
            }?;
            self.text(" ")?;
            self.binders(pattern.map_or(&[], Pattern::variables))?;
            self.text("-> ")?;
            show(self, &body)?;
        }
        self.text(" }")
    }
}
