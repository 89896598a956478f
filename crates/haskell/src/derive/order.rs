//! `Eq`, `Ord`, `Enum`, `Bounded` and `Ix`: the classes that follow the order of constructors.

use super::build::Builder;
use super::{Derived, Obstacle};
use crate::rename::resolved::*;

/// `\a b -> function (index a) (index b)`
fn by_index(b: &mut Builder, function: &str, swapped: bool) -> Clause {
    let pair = [b.fresh("a"), b.fresh("b")];
    let mut indices = pair.map(|it| b.apply(b.to_index(), [b.variable(it)]));
    if swapped {
        indices.reverse();
    }
    b.clause(
        pair.map(|it| b.binder(it)),
        b.call("Classes", function, indices),
    )
}

/// A binary method: `combine` joins its results on the fields of equal constructors, and
/// `on_indices` decides all else.
fn fieldwise(
    b: &mut Builder,
    name: &str,
    on_indices: &str,
    combine: fn(&mut Builder, Expression, Expression) -> Expression,
) -> Method {
    let mut clauses = Vec::new();
    for it in b.constructors.iter().filter(|it| !it.fields.is_empty()) {
        let ((left, xs), (right, ys)) = (b.open(it), b.open(it));
        let results: Vec<_> = xs
            .into_iter()
            .zip(ys)
            .map(|(x, y)| b.call("Classes", name, [x, y]))
            .collect();
        let result = results
            .into_iter()
            .rev()
            .reduce(|rest, first| combine(b, first, rest));
        clauses.extend(result.map(|result| b.clause([left, right], result)));
    }
    match b.constructors.len() {
        0 => clauses.push(b.absurd(2)),
        1 if !clauses.is_empty() => {}
        _ => clauses.push(by_index(b, on_indices, false)),
    }
    b.method(name, clauses)
}

pub fn equality(b: &mut Builder) -> Derived {
    Ok(vec![fieldwise(b, "==", "eqInt", |b, first, rest| {
        b.call("Classes", "&&", [first, rest])
    })])
}

pub fn ordering(b: &mut Builder) -> Derived {
    let mut methods = vec![fieldwise(b, "compare", "compareInt", |b, first, rest| {
        let other = b.fresh("order");
        let clauses = vec![
            b.clause([b.library_pattern("Types", "EQ")], rest),
            b.clause([b.binder(other)], b.variable(other)),
        ];
        b.node(ExpressionKind::Case(first, clauses))
    })];
    if b.is_enumeration() {
        for (name, function, swapped) in [
            ("<", "ltInt", false),
            ("<=", "leInt", false),
            (">", "ltInt", true),
            (">=", "leInt", true),
        ] {
            let clause = by_index(b, function, swapped);
            methods.push(b.method(name, [clause]));
        }
    }
    Ok(methods)
}

pub fn enumeration(b: &mut Builder) -> Derived {
    if !b.is_enumeration() {
        return Err(Obstacle::NotEnumeration);
    }
    let definitions = [
        ("toEnum", b.of_index()),
        ("fromEnum", b.to_index()),
        (
            "succ",
            b.call("Enum", "derivedSucc", [b.type_text(), b.last_index()]),
        ),
        ("pred", b.call("Enum", "derivedPred", [b.type_text()])),
        (
            "enumFrom",
            b.call("Enum", "derivedEnumFrom", [b.last_index()]),
        ),
        (
            "enumFromThen",
            b.call("Enum", "derivedEnumFromThen", [b.last_index()]),
        ),
    ];
    Ok(definitions
        .map(|(name, value)| b.define(name, value))
        .into())
}

pub fn bounds(b: &mut Builder) -> Derived {
    let (first, last) = match b.constructors {
        [only] => (only, only),
        [first, .., last] if b.is_enumeration() => (first, last),
        _ => return Err(Obstacle::NotEnumerationOrProduct),
    };
    let bound = |(name, it): (&str, &Constructor)| {
        b.define(
            name,
            b.construct(it, vec![b.call("Enum", name, []); it.fields.len()]),
        )
    };
    Ok([("minBound", first), ("maxBound", last)].map(bound).into())
}

/// An enumeration is indexed by number, and one constructor as the tuple of its fields.
pub fn indices(b: &mut Builder) -> Derived {
    if b.is_enumeration() {
        let range = [b.to_index(), b.of_index()];
        return Ok(vec![
            b.define("range", b.call("Ix", "enumRange", range)),
            b.define("unsafeIndex", b.call("Ix", "enumIndex", [b.to_index()])),
            b.define("inRange", b.call("Ix", "enumInRange", [b.to_index()])),
        ]);
    }
    let [only] = b.constructors else {
        return Err(Obstacle::NotEnumerationOrProduct);
    };
    let as_tuple = |b: &mut Builder| {
        let (pattern, fields) = b.open(only);
        let tuple = fields
            .into_iter()
            .rev()
            .reduce(|rest, it| b.node(ExpressionKind::Tuple(vec![it, rest])));
        (pattern, tuple.expect("the constructor has a field"))
    };
    let bounds = |b: &mut Builder| {
        let ((low, from), (high, to)) = (as_tuple(b), as_tuple(b));
        (
            b.node(PatternKind::Tuple(vec![low, high])),
            b.node(ExpressionKind::Tuple(vec![from, to])),
        )
    };
    let mut methods = Vec::new();
    for name in ["unsafeIndex", "inRange"] {
        let ((range, tuples), (index, tuple)) = (bounds(b), as_tuple(b));
        methods.push(b.method(
            name,
            [b.clause([range, index], b.call("Ix", name, [tuples, tuple]))],
        ));
    }
    let ((range, tuples), locals) = (
        bounds(b),
        only.fields
            .iter()
            .map(|_| b.fresh("index"))
            .collect::<Vec<_>>(),
    );
    let nested = locals
        .iter()
        .rev()
        .map(|&it| b.binder(it))
        .reduce(|rest, it| b.node(PatternKind::Tuple(vec![it, rest])));
    let fields: Vec<_> = locals.iter().map(|&it| b.variable(it)).collect();
    let each = Statement::Bind(
        nested.expect("the constructor has a field"),
        b.call("Ix", "range", [tuples]),
    );
    let all = b.node(ExpressionKind::Comprehension(
        b.construct(only, fields),
        vec![each],
    ));
    methods.push(b.method("range", [b.clause([range], all)]));
    Ok(methods)
}
