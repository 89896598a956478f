//! Prints the value on top of the engine's stack, evaluating it as far as is needed.
//!
//! Each part is printed as soon as it is known and then dropped, and costs one unit of fuel, so an
//! endless result streams in constant memory and a limit ends it.

use std::io::Write;

use lamella_calculi::lambda::{self, Format, Origins, Printer, Shape, Term};
use lamella_engine::{Engine, Error, Value, View};
use lamella_source::Span;
use lamella_stg::{Constant, Fault, Program};

use crate::failure::Outcome;

/// Evaluates the top of the stack, if there is one, while the caller holds `bytes`.
fn next(engine: &mut Engine, bytes: usize) -> Result<Option<View>, Error> {
    if engine.top().is_some() {
        engine.evaluate()?;
        engine.charge(bytes)?;
    }
    Ok(engine.top().map(Value::view))
}

pub fn integer(engine: &mut Engine, out: &mut impl Write) -> Outcome {
    let Some(View::Integer(value)) = next(engine, 0)? else {
        let fault = Fault::NotAnInteger("another value as the program's result".to_owned());
        return Err(Error::Stuck(Box::new(fault), Span::NONE).into());
    };
    Ok(writeln!(out, "{value}")?)
}

/// What is still to be printed of a constructor.
enum Rest {
    /// The next value on the engine's stack.
    Field,
    Raw(Constant),
    Parentheses(usize),
}

/// `Cons (Int# 1#) Nil`
pub fn data(engine: &mut Engine, program: &Program, out: &mut impl Write) -> Outcome {
    let mut rest = Vec::new();
    datum(engine, program, &mut rest, false, out)?;
    while let Some(item) = rest.pop() {
        match item {
            Rest::Field => {
                out.write_all(b" ")?;
                datum(engine, program, &mut rest, true, out)?;
            }
            Rest::Raw(constant) => write!(out, " {constant}")?,
            Rest::Parentheses(count) => (0..count).try_for_each(|_| out.write_all(b")"))?,
        }
    }
    Ok(writeln!(out)?)
}

fn datum(
    engine: &mut Engine,
    program: &Program,
    rest: &mut Vec<Rest>,
    is_field: bool,
    out: &mut impl Write,
) -> Outcome {
    match next(engine, size_of_val(&**rest))? {
        Some(View::Integer(value)) => write!(out, "{}", Constant::Integer(value))?,
        Some(View::Constructor(constructor)) => {
            let fields = program[constructor].fields.len();
            if is_field && fields > 0 {
                out.write_all(b"(")?;
                match rest.last_mut() {
                    Some(Rest::Parentheses(count)) => *count += 1,
                    _ => rest.push(Rest::Parentheses(1)),
                }
            }
            out.write_all(program.constructor_name(constructor).as_bytes())?;
            let raw = |index| engine.top()?.raw_field(index);
            rest.extend(
                (0..fields)
                    .rev()
                    .map(|it| raw(it).map_or(Rest::Field, Rest::Raw)),
            );
        }
        Some(View::Cell) => out.write_all(b"<cell>")?,
        _ => out.write_all(b"<function>")?,
    }
    engine.unpack();
    Ok(())
}

/// Free variables are the symbols with the lowest numbers.
fn apply_to_free_variables(engine: &mut Engine, term: &Term) -> Result<(), Error> {
    (0..term.free.len()).try_for_each(|id| engine.apply_to_symbol(id))
}

/// Normalisation by evaluation: a function is applied to a new symbol, to see its body.
pub fn normal_form(
    engine: &mut Engine,
    program: &Program,
    term: &Term,
    mut printer: Printer<impl Write>,
) -> Outcome {
    apply_to_free_variables(engine, term)?;
    while let Some(view) = next(engine, printer.memory())? {
        match view {
            View::Function(parameter) => {
                let id = term.free.len() + printer.depth();
                printer.lambda(program.var_name(parameter))?;
                engine.apply_to_symbol(id)?;
            }
            View::Symbol { id, arguments } => {
                (0..arguments).try_for_each(|_| printer.apply())?;
                match term.free.get(id) {
                    Some(&free) => printer.free(term.name(free))?,
                    None => printer.bound(id - term.free.len())?,
                }
                engine.unpack();
            }
            _ => unreachable!("a lambda term evaluates to a function or a symbol"),
        }
    }
    Ok(())
}

pub fn weak_normal_form(
    engine: &mut Engine,
    origins: &Origins,
    format: Format,
    out: impl Write,
) -> Outcome {
    apply_to_free_variables(engine, &origins.term)?;
    engine.evaluate()?;
    let mut printer = Printer::new(format, &origins.term, out);
    let result = engine.top().expect("the value is on the stack");
    Ok(lambda::read_back(
        origins,
        result,
        |it| shape(it, origins),
        &mut printer,
    )?)
}

fn shape<'e>(value: Value<'e>, origins: &Origins) -> Shape<Value<'e>> {
    match (value.closure(), value.view()) {
        (Some((var, captured)), _) => Shape::Closure(var, captured),
        (_, View::Symbol { id, .. }) => Shape::Free(origins.term.free[id], value.parts()),
        _ => unreachable!("every function of this lowering takes one argument"),
    }
}
