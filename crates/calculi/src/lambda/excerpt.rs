//! Parts of a term in the names of the source, for the panels of a trace.

use super::{Binder, Node, NodeId, Term};

/// How many nodes an excerpt shows.
const MAX_SHOWN: usize = 40;

/// Which variables are in scope at each node of a term.
pub struct Scopes(Vec<Option<(Binder, NodeId)>>);

impl Scopes {
    /// The variables in scope at `node`, in the order of their de Bruijn indices.
    pub fn binders(&self, node: NodeId) -> impl Iterator<Item = Binder> {
        let enclosing = |node: NodeId| self.0[node.index()];
        std::iter::successors(enclosing(node), move |&(_, lambda)| enclosing(lambda))
            .map(|(binder, _)| binder)
    }
}

impl Term {
    pub fn scopes(&self) -> Scopes {
        let mut scopes = vec![None; self.node_count()];
        let mut pending = vec![(self.root(), None)];
        while let Some((node, scope)) = pending.pop() {
            scopes[node.index()] = scope;
            match self[node] {
                Node::Var(_) => {}
                Node::Apply(function, argument) => {
                    pending.extend([(function, scope), (argument, scope)]);
                }
                Node::Lambda(binder, body) | Node::Fix(binder, body) => {
                    pending.push((body, Some((binder, node))));
                }
            }
        }
        Scopes(scopes)
    }

    /// The text of a subterm, in bounded time. Whatever is left out is marked `…`.
    pub fn excerpt(&self, node: NodeId) -> String {
        self.abridge(node, false, &mut { MAX_SHOWN })
    }

    fn abridge(&self, node: NodeId, parenthesised: bool, budget: &mut usize) -> String {
        let text = match (self[node], budget.checked_sub(1)) {
            (Node::Var(binder), _) => return self.name(binder).to_owned(),
            (_, None) => return "…".to_owned(),
            (Node::Lambda(binder, body), Some(rest)) => {
                *budget = rest;
                let body = self.abridge(body, false, budget);
                format!("\\{}.{body}", self.name(binder))
            }
            (Node::Fix(binder, body), Some(rest)) => {
                *budget = rest;
                let (name, body) = (self.name(binder), self.abridge(body, false, budget));
                format!("let {name} = {body} in {name}")
            }
            (Node::Apply(function, argument), Some(rest)) => {
                *budget = rest;
                let binds = !matches!(self[function], Node::Apply(..));
                let function = self.abridge(function, binds, budget);
                format!("{function} {}", self.abridge(argument, true, budget))
            }
        };
        match parenthesised {
            true => format!("({text})"),
            false => text,
        }
    }
}
