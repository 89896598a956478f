//! From an expression `e`, or `pattern <- e`, to a program. With the library `Lamella.Prompt`:
//!
//! ```text
//! entry = e                            in a module of its own, so that `e` sees the old `it`
//!
//! outcome = once number entry          if that is well typed; the pattern is `it` unless given
//! pattern = value outcome
//! action = do { pattern <- result outcome; finished }
//!
//! it = entry                           otherwise
//!
//! action = print it                    for a pure value, and for a result worth showing
//! ```
//!
//! The names `entry`, `outcome` and `action` are ones that no program can spell.

use lamella_source::{Diagnostic, Span};
use lamella_stg::Program;

use super::{Prompt, Result};
use crate::core;
use crate::lower::Start;
use crate::name::{Global, Name, Symbol};
use crate::symbol;
use crate::syntax::ast::{self, Expression, ExpressionKind};

/// A statement, ready to run.
pub struct Evaluation {
    pub program: Program,
    /// What the program calls it when it speaks to the host, or 0 if it is pure.
    pub number: u32,
    /// Whether later programs may perform it again, so that the host must keep its answers.
    pub is_recorded: bool,
}

/// How the run of an [`Evaluation`] ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Finished,
    /// It binds nothing, but what it did to references stands.
    Threw,
    /// It is as if it had never been entered.
    Abandoned,
}

/// What `Lamella.Prompt` is imported as.
pub fn support() -> Symbol {
    symbol!("the prompt")
}

pub fn entry() -> Symbol {
    symbol!("the entry")
}

fn outcome() -> Symbol {
    symbol!("the outcome")
}

fn action() -> Symbol {
    symbol!("the action")
}

/// Makes syntax, all of it at one place.
#[derive(Clone, Copy)]
struct Writer(Span);

impl Writer {
    fn node(self, kind: ExpressionKind) -> Expression {
        Expression::new(self.0, kind)
    }

    fn variable(self, name: Symbol) -> Expression {
        let span = self.0;
        self.node(ExpressionKind::Variable(
            ast::Identifier { span, name }.into(),
        ))
    }

    /// A call of a function of `Lamella.Prompt`.
    fn call(self, name: &str, arguments: Vec<Expression>) -> Expression {
        let function = self.node(ExpressionKind::Variable(ast::Reference {
            span: self.0,
            qualifier: Some(support()),
            name: Symbol::new(name),
        }));
        match arguments.is_empty() {
            true => function,
            false => self.node(ExpressionKind::Apply(function, arguments)),
        }
    }

    fn body(self, result: Expression) -> ast::Body {
        let guards = Vec::new();
        ast::Body {
            branches: vec![ast::Branch { guards, result }],
            declarations: ast::Declarations::default(),
        }
    }

    /// A binding that may be overloaded.
    fn define(self, name: Symbol, value: Expression) -> ast::Binding {
        let span = self.0;
        let clause = ast::Clause {
            span,
            patterns: Vec::new(),
            is_infix: false,
            body: self.body(value),
        };
        ast::Binding::Function(ast::Identifier { span, name }, vec![clause])
    }

    /// A binding that is not overloaded, and so is evaluated once.
    fn bind(self, pattern: Expression, value: Expression) -> ast::Binding {
        ast::Binding::Pattern(self.0, pattern, self.body(value))
    }

    fn perform(self, number: u32, pattern: Expression) -> ast::Module {
        let number = self.node(ExpressionKind::Literal(ast::Literal::Integer(
            number.into(),
        )));
        let once = self.call("once", vec![number, self.variable(entry())]);
        let of_outcome = |function| self.call(function, vec![self.variable(outcome())]);
        let matching = ast::Statement::Bind(pattern.clone(), of_outcome("result"));
        let matching = ExpressionKind::Do(vec![matching], self.call("finished", Vec::new()));
        // The top level has no strict bindings, and the action has done the evaluating.
        let lazy = match pattern.kind() {
            ExpressionKind::Bang(inner) => inner.clone(),
            _ => pattern,
        };
        supported(vec![
            self.bind(self.variable(outcome()), once),
            self.bind(lazy, of_outcome("value")),
            self.bind(self.variable(action()), self.node(matching)),
        ])
    }
}

fn module(bindings: Vec<ast::Binding>) -> ast::Module {
    let mut module = ast::Module::default();
    module.declarations.bindings = bindings;
    module
}

fn supported(bindings: Vec<ast::Binding>) -> ast::Module {
    let mut module = module(bindings);
    module.imports.push(ast::Import {
        is_qualified: true,
        ..ast::Import::everything(support())
    });
    module
}

/// Whether a program can mention this name. The prompt's own, and the compiler's, have none.
pub fn is_spellable(name: Symbol) -> bool {
    let text = name.as_str();
    let is_made_up = text.starts_with('$') && text.contains(char::is_alphabetic);
    !text.contains(' ') && !is_made_up
}

/// The modules of a statement.
struct Plan {
    /// The one that binds its variables.
    binder: usize,
    /// Those whose actions it runs, in order.
    actions: Vec<usize>,
    /// Its number, and the module that has its outcome.
    performs: Option<(u32, usize)>,
}

impl Prompt<'_> {
    pub(super) fn global(&self, index: usize, name: Symbol) -> Global {
        let module = self.name(index);
        Global { module, name }
    }

    /// Adds a module in which [`entry`] is the expression.
    pub(super) fn add_entry(&mut self, expression: Expression) -> Result<usize> {
        let binding = Writer(expression.span).define(entry(), expression);
        self.add(module(vec![binding]), &[])
    }

    pub(super) fn statement(
        &mut self,
        pattern: Option<Expression>,
        expression: Expression,
        run: impl FnOnce(Evaluation) -> Ending,
    ) -> Result<()> {
        let count = self.checked.code.len();
        let plan = self.plan(pattern, expression)?;
        let performer = plan.performs.map(|it| it.1);
        let may_mutate = performer.is_some_and(|it| self.history.may_mutate(it));
        let statements = self.history.needed(plan.actions[0]);
        let evaluation = Evaluation {
            program: self.link(statements, &plan.actions),
            number: plan.performs.map_or(0, |it| it.0),
            is_recorded: may_mutate || performer == Some(plan.binder),
        };
        match run(evaluation) {
            Ending::Finished => self.expose(plan.binder),
            Ending::Threw if may_mutate => {}
            Ending::Threw | Ending::Abandoned => self.truncate(count),
        }
        Ok(())
    }

    fn plan(&mut self, pattern: Option<Expression>, expression: Expression) -> Result<Plan> {
        let (it, write) = (symbol!("it"), Writer(expression.span));
        let source = self.add_entry(expression)?;
        let (number, is_bare) = (self.made, pattern.is_none());
        let pattern = pattern.unwrap_or_else(|| write.variable(it));
        let print = || {
            let call = write.call("print", vec![write.variable(it)]);
            supported(vec![write.bind(write.variable(action()), call)])
        };
        let performer = match self.add(write.perform(number, pattern), &[source]) {
            Err(_) if is_bare => {
                let definition = write.define(it, write.variable(entry()));
                let binder = self.add(module(vec![definition]), &[source])?;
                return Ok(Plan {
                    binder,
                    actions: vec![self.add(print(), &[binder])?],
                    performs: None,
                });
            }
            performer => performer?,
        };
        let is_mutable = self.binds_mutable(performer, write.0)?;
        self.history.mark_statement(performer, is_mutable);
        let mut plan = Plan {
            binder: performer,
            actions: vec![performer],
            performs: Some((number, performer)),
        };
        let result = self.global(performer, it);
        if is_bare && self.inspect(|it| it.is_trivial(result))? {
            // So that no use of `it` needs the action.
            let (span, name) = (write.0, Global::tuple(0).name);
            let unit = ExpressionKind::Constructor(ast::Identifier { span, name }.into());
            plan.binder = self.add(module(vec![write.define(it, write.node(unit))]), &[])?;
        } else if is_bare {
            plan.actions.extend(self.add(print(), &[performer]).ok());
        }
        Ok(plan)
    }

    /// Refuses a reference that could be written at one type and read at another.
    fn binds_mutable(&self, performer: usize, span: Span) -> Result<bool> {
        let variables = self.definitions(performer).iter().map(|it| it.global);
        self.inspect(|inspector| {
            let mut any = false;
            for variable in variables.filter(|it| is_spellable(it.name)) {
                let is_mutable = inspector.may_be_mutable(variable)?;
                if is_mutable && inspector.is_polymorphic(variable)? {
                    let signature = inspector.signature(variable)?;
                    let message = format!("this action does not settle the type in `{signature}`");
                    let help = "say what it holds, as in `newIORef ([] :: [Int])`";
                    return Err(Diagnostic::at(span, message).help(help));
                }
                any |= is_mutable;
            }
            Ok(any)
        })
    }

    /// The program `session [outcome, …] [action, …]`.
    fn link(&mut self, statements: impl IntoIterator<Item = usize>, actions: &[usize]) -> Program {
        use core::Expression::{Apply, List, Variable};
        let (mut code, span) = (core::Module::default(), Span::NONE);
        let mut variable = |global| code.expression(span, Variable(Name::Global(global)));
        let (module, name) = (symbol!("Lamella.Prompt"), symbol!("session"));
        let session = variable(Global { module, name });
        let outcomes = statements.into_iter().map(|it| self.global(it, outcome()));
        let outcomes = List(outcomes.map(&mut variable).collect());
        let actions = actions.iter().map(|&it| self.global(it, action()));
        let actions = List(actions.map(&mut variable).collect());
        let arguments = [outcomes, actions].map(|list| code.expression(span, list));
        let value = code.expression(span, Apply(session, arguments.into()));
        let main = Global {
            module: support(),
            name,
        };
        let name = Name::Global(main);
        (code.bindings).push(core::Binding::Variable { span, name, value });
        self.checked.code.push(code);
        let program = self
            .host
            .link(&self.checked.code, Start::Perform(main), &self.sources);
        self.checked.code.pop();
        program
    }
}
