//! Splits each group of bindings into the smallest that are really recursive. Afterwards a `let`
//! that is not recursive has one binding.

use lamella_stg::{Atom, Binding, Expr, ExprId, Program};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

struct Group {
    id: ExprId,
    uses: DiGraph<(), ()>,
    /// The member whose body the walk is in.
    inside: Option<NodeIndex>,
}

enum Visit {
    Expr(ExprId),
    Enter(usize, Option<NodeIndex>),
}

pub fn split(program: &mut Program, root: ExprId) -> bool {
    let mut changed = false;
    for Group { id, uses, .. } in groups(program, root) {
        let Expr::Let { bindings, body, .. } = program.take(id) else {
            unreachable!("a group is a let");
        };
        let components = kosaraju_scc(&uses);
        changed |= components.len() > 1 || uses.edge_count() == 0;
        let mut bindings: Vec<Option<Binding>> = bindings.into_iter().map(Some).collect();
        // Each component comes after those that it uses, so the last goes innermost.
        let outermost = components.into_iter().rfold(body, |body, members| {
            let recursive = members.len() > 1 || uses.contains_edge(members[0], members[0]);
            let members = members.iter();
            let bindings = members
                .filter_map(|it| bindings[it.index()].take())
                .collect();
            let expr = Expr::Let {
                recursive,
                bindings,
                body,
            };
            program.add(expr, program.span(id))
        });
        program[id] = program.take(outermost);
    }
    changed
}

/// Every `let` that might be split, with which of its bindings use which.
fn groups(program: &Program, root: ExprId) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut membership: Vec<Option<(u32, NodeIndex)>> = vec![None; program.var_count()];
    let mut pending = vec![Visit::Expr(root)];
    while let Some(visit) = pending.pop() {
        let id = match visit {
            Visit::Expr(id) => id,
            Visit::Enter(group, member) => {
                groups[group].inside = member;
                continue;
            }
        };
        for var in program[id].atoms().filter_map(Atom::var) {
            if let Some((group, used)) = membership[var.index()]
                && let Group {
                    uses,
                    inside: Some(user),
                    ..
                } = &mut groups[group as usize]
            {
                uses.add_edge(*user, used, ());
            }
        }
        match &program[id] {
            Expr::Let {
                recursive,
                bindings,
                body,
            } if *recursive || bindings.len() > 1 => {
                let (group, mut uses) = (groups.len(), DiGraph::new());
                pending.extend([Visit::Expr(*body), Visit::Enter(group, None)]);
                for binding in bindings {
                    let member = uses.add_node(());
                    membership[binding.var.index()] = Some((group as u32, member));
                    pending.extend([Visit::Expr(binding.body), Visit::Enter(group, Some(member))]);
                }
                let inside = None;
                groups.push(Group { id, uses, inside });
            }
            expr => pending.extend(expr.children().map(Visit::Expr)),
        }
    }
    groups
}
