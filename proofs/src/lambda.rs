//! Lambda terms as Coq data, for the towers that run them.

use lamella_calculi::lambda::{Node, NodeId, Term, decode_bits};
use lamella_source::deeper;

use crate::Gallina;

/// A closed term whose fixed points are expanded, with de Bruijn indices, by the constructors for a
/// variable, an abstraction and an application.
pub fn term(term: &Term, constructors: [&'static str; 3]) -> Gallina {
    fn convert(term: &Term, indices: &[u32], names: [&'static str; 3], node: NodeId) -> Gallina {
        let part = |node| deeper(|| convert(term, indices, names, node));
        let [variable, abstraction, application] = names;
        match term[node] {
            Node::Var(_) => Gallina::apply(variable, [Gallina::nat(indices[node.index()].into())]),
            Node::Lambda(_, body) => Gallina::apply(abstraction, [part(body)]),
            Node::Apply(f, a) => Gallina::apply(application, [part(f), part(a)]),
            Node::Fix(..) => unreachable!("fixed points are expanded before a tower runs"),
        }
    }
    convert(term, &term.de_bruijn_indices(), constructors, term.root())
}

/// The term that a level has printed in `Format::Blc`, unless it is too large to hold.
pub fn printed(output: &[u8]) -> Option<Term> {
    Some(decode_bits(str::from_utf8(output).ok()?).ok()?.0)
}

/// `church n`, if the term is the Church numeral `\f x.f (… (f x))`.
pub fn as_numeral(term: &Term) -> Option<Gallina> {
    let Node::Lambda(successor, inner) = term[term.root()] else {
        return None;
    };
    let Node::Lambda(zero, mut body) = term[inner] else {
        return None;
    };
    let is = |node, binder| matches!(term[node], Node::Var(it) if it == binder);
    let mut count = 0u64;
    while let Node::Apply(function, argument) = term[body]
        && is(function, successor)
    {
        (count, body) = (count + 1, argument);
    }
    is(body, zero).then(|| Gallina::apply("church", [Gallina::n(count)]))
}
