//! Makes a local loop share a call that is the same at each turn.
//!
//! ```text
//! letrec go = … f x …   ⇒   case newCell# (Forgotten 0) of memo -> letrec go = …
//!                               case readCell# memo of Known v -> v; Forgotten _ -> f x, and note it …
//! ```
//!
//! A thunk outside the loop could turn a stream into a leak. The engine instead turns each `Known`
//! into `Forgotten` at a major collection.

use lamella_source::{Span, deeper};
use lamella_stg::{
    Alternative, Atom, Constant, Constructor, Expr, ExprId, Pattern, Primitive, Program, Rep, Var,
};

use crate::edit::{displace, function, precede};
use crate::powers::{Power, powers};
use crate::usage::Census;

struct Search<'p> {
    program: &'p Program,
    powers: Vec<Power>,
    /// By variable: the arity of a top-level function.
    arities: Vec<usize>,
    /// By local variable: how many loops are around its binder.
    depths: Vec<Option<usize>>,
    /// The `letrec`s whose functions are around the walk.
    loops: Vec<ExprId>,
    /// Each call, and the outermost loop that it does not depend on.
    found: Vec<(ExprId, ExprId)>,
}

pub fn share(program: &mut Program, root: ExprId) -> bool {
    let (census, globals) = (Census::new(program, root), program[root].bindings());
    let mut search = Search {
        program,
        powers: powers(program, globals, &census),
        arities: vec![0; program.var_count()],
        depths: vec![None; program.var_count()],
        loops: Vec::new(),
        found: Vec::new(),
    };
    for global in globals {
        search.arities[global.var.index()] = global.parameters.len();
    }
    globals
        .iter()
        .for_each(|it| search.closure(&it.parameters, it.body));
    let found = search.found;
    for &(call, home) in &found {
        let memo = remember(program, call);
        let (nothing, zero) = (
            program.word("nothing", Span::NONE),
            program.literal(Constant::Integer(0.into())),
        );
        precede(
            program,
            home,
            primitive(Primitive::NewCell, [nothing.into()]),
            memo,
            None,
        );
        let [_, forgotten] = constructors(program);
        let rest = displace(program, home);
        let first = bind(program, nothing, forgotten, Atom::Literal(zero), rest);
        crate::edit::collapse(program, home, first);
    }
    !found.is_empty()
}

fn constructors(program: &mut Program) -> [Constructor; 2] {
    let both = ["Memo'Known", "Memo'Forgotten"].map(|name| {
        let name = program.name(name);
        program.constructor(name, [Rep::Word].into())
    });
    *program.memo.insert(both)
}

fn primitive<const N: usize>(primitive: Primitive, operands: [Atom; N]) -> Expr {
    let operands = operands.into();
    Expr::Primitive {
        primitive,
        operands,
    }
}

/// `let var = constructor field in body`
fn bind(
    program: &mut Program,
    var: Var,
    constructor: Constructor,
    field: Atom,
    body: ExprId,
) -> ExprId {
    let fields = [field].into();
    let value = program.add(
        Expr::Construct {
            constructor,
            fields,
        },
        Span::NONE,
    );
    program.add_let(false, function(var, [], value), body)
}

/// Makes a call go through a cell, and gives the variable for that.
fn remember(program: &mut Program, call: ExprId) -> Var {
    let (span, [known, forgotten]) = (program.span(call), constructors(program));
    let [memo, binder, old, unused, new, note, done] =
        ["memo", "note", "value", "unused", "value", "note", "done"]
            .map(|it| program.word(it, span));
    let (hit, miss) = (
        program.add(Expr::atom(old), span),
        program.add(Expr::atom(new), span),
    );
    precede(
        program,
        miss,
        primitive(Primitive::WriteCell, [memo.into(), note.into()]),
        done,
        None,
    );
    let miss = bind(program, note, known, new.into(), miss);
    let miss = Expr::sequence(displace(program, call), new, miss);
    let branch = |constructor, field, body| Alternative {
        pattern: Pattern::Constructor(constructor, [field].into()),
        body,
    };
    program[call] = Expr::Case {
        scrutinee: program.add(primitive(Primitive::ReadCell, [memo.into()]), span),
        binder,
        alternatives: [
            branch(known, old, hit),
            branch(forgotten, unused, program.add(miss, span)),
        ]
        .into(),
        default: None,
    };
    memo
}

impl Search<'_> {
    fn closure(&mut self, parameters: &[Var], body: ExprId) {
        (parameters.iter()).for_each(|it| self.depths[it.index()] = Some(self.loops.len()));
        deeper(|| self.node(body));
    }

    fn node(&mut self, id: ExprId) {
        let program = self.program;
        let expr = &program[id];
        expr.binders()
            .for_each(|it| self.depths[it.index()] = Some(self.loops.len()));
        for binding in expr.bindings() {
            let repeats = matches!(
                expr,
                Expr::Let {
                    recursive: true,
                    ..
                }
            ) && !binding.parameters.is_empty();
            self.loops.extend(repeats.then_some(id));
            if binding.parameters.is_empty() && self.powers[binding.var.index()] < Power::Acts {
                self.consider(binding.body);
            }
            self.closure(&binding.parameters, binding.body);
            self.loops.truncate(self.loops.len() - usize::from(repeats));
        }
        if let Expr::Case {
            scrutinee,
            alternatives,
            ..
        } = expr
            && !alternatives
                .first()
                .is_some_and(|it| crate::is_result(program, &it.pattern))
        {
            self.consider(*scrutinee);
        }
        expr.children()
            .skip(expr.bindings().len())
            .for_each(|it| self.closure(&[], it));
    }

    /// Looks at code that is no action.
    fn consider(&mut self, id: ExprId) {
        if let Expr::Apply {
            function: Atom::Var(function),
            arguments,
        } = &self.program[id]
            && !arguments.is_empty()
            && self.arities[function.index()] == arguments.len()
            && self.powers[function.index()] < Power::Acts
            && let Some(depth) = arguments
                .iter()
                .filter_map(|it| self.depths[it.var()?.index()])
                .max()
        {
            self.found
                .extend(self.loops.get(depth).map(|&home| (id, home)));
        }
    }
}
