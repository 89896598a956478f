//! Drops the bindings that nothing reaches, and splits each local group into the smallest that are
//! really recursive. Afterwards a `let` that is not recursive has one binding, and the root's
//! bindings stand after those that they use, as far as cycles allow.

use lamella_stg::{Atom, Binding, Expr, ExprId, Program};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

struct Group {
    id: ExprId,
    /// The members that have been reached, and whose bodies have not been walked.
    reached: Vec<u32>,
    /// Which member uses which.
    uses: Vec<(u32, u32)>,
    /// The member whose body the walk is in.
    inside: Option<u32>,
}

#[derive(Clone, Copy)]
struct Member {
    group: u32,
    index: u32,
    is_reached: bool,
}

enum Visit {
    Expr(ExprId),
    /// The next member of the innermost open group.
    Members,
}

pub fn split(program: &mut Program, root: ExprId) -> bool {
    let mut members: Vec<Option<Member>> = vec![None; program.var_count()];
    let mut open: Vec<Group> = Vec::new();
    let mut pending = vec![Visit::Expr(root)];
    while let Some(visit) = pending.pop() {
        match visit {
            Visit::Expr(id) => {
                let expr = &program[id];
                for var in expr.atoms().filter_map(Atom::var) {
                    if let Some(member) = &mut members[var.index()] {
                        let group = &mut open[member.group as usize];
                        group
                            .uses
                            .extend(group.inside.map(|user| (user, member.index)));
                        if !std::mem::replace(&mut member.is_reached, true) {
                            group.reached.push(member.index);
                        }
                    }
                }
                let Expr::Let { bindings, body, .. } = expr else {
                    expr.children().for_each(|it| pending.push(Visit::Expr(it)));
                    continue;
                };
                for (binding, index) in bindings.iter().zip(0..) {
                    let (group, is_reached) = (open.len() as u32, false);
                    members[binding.var.index()] = Some(Member {
                        group,
                        index,
                        is_reached,
                    });
                }
                let (reached, uses, inside) = Default::default();
                open.push(Group {
                    id,
                    reached,
                    uses,
                    inside,
                });
                pending.extend([Visit::Members, Visit::Expr(*body)]);
            }
            Visit::Members => {
                let group = open.last_mut().expect("the visit was made with its group");
                group.inside = group.reached.pop();
                if let Some(index) = group.inside {
                    let body = program[group.id].bindings()[index as usize].body;
                    pending.extend([Visit::Members, Visit::Expr(body)]);
                } else if let Some(group) = open.pop() {
                    let is_live =
                        |it: &Binding| members[it.var.index()].is_some_and(|it| it.is_reached);
                    rebuild(program, &group, is_live, group.id == root);
                }
            }
        }
    }
    false
}

fn rebuild(
    program: &mut Program,
    group: &Group,
    is_live: impl Fn(&Binding) -> bool,
    is_root: bool,
) {
    let id = group.id;
    if let Expr::Let {
        recursive,
        bindings,
        ..
    } = &mut program[id]
        && matches!(&**bindings, [only] if is_live(only) && !is_root)
    {
        *recursive = !group.uses.is_empty();
        return;
    }
    let (bindings, body) = crate::take_root(program, id);
    let mut uses = DiGraph::<(), ()>::new();
    bindings.iter().for_each(|_| _ = uses.add_node(()));
    uses.extend_with_edges(&group.uses);
    let mut bindings: Vec<_> = bindings
        .into_iter()
        .map(|it| Some(it).filter(&is_live))
        .collect();
    // Each component comes after those that it uses.
    let components = kosaraju_scc(&uses).into_iter().map(|members| {
        let recursive = members.len() > 1 || uses.contains_edge(members[0], members[0]);
        let members = members.iter().filter_map(|it| bindings[it.index()].take());
        (recursive, members.collect::<Vec<_>>())
    });
    if is_root {
        return crate::put_root(program, id, components.flat_map(|it| it.1).collect(), body);
    }
    let components: Vec<_> = components.filter(|it| !it.1.is_empty()).collect();
    let outermost = components
        .into_iter()
        .rfold(body, |body, (recursive, bindings)| {
            let bindings = bindings.into();
            program.add(
                Expr::Let {
                    recursive,
                    bindings,
                    body,
                },
                program.span(id),
            )
        });
    crate::edit::collapse(program, id, outermost);
}
