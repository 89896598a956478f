//! What becomes of a binding: it waits, is simplified when it is needed, and is put in the output
//! if that mentions it.

use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Var};

use super::facts::{Place, Stage};
use super::{Block, Context, End, GroupId, ROOT, Simplifier};

/// What floats out of a local thunk is allocated even if the thunk is never needed, so little may.
const MAX_FLOATED: usize = 4;

/// The bindings of one `let` of the output.
#[derive(Default)]
pub(super) struct Group {
    recursive: bool,
    members: Vec<Var>,
    /// Those that the output mentions, and that are not in it yet.
    needed: Vec<Var>,
}

impl Simplifier<'_> {
    pub(super) fn group(&mut self, id: GroupId) -> &mut Group {
        &mut self.groups[id.0 as usize]
    }

    pub(super) fn open(
        &mut self,
        recursive: bool,
        bindings: Vec<Binding>,
        place: Place,
    ) -> GroupId {
        let id = GroupId(self.groups.len() as u32);
        let members = bindings.iter().map(|binding| binding.var).collect();
        let needed = Vec::new();
        self.groups.push(Group {
            recursive,
            members,
            needed,
        });
        for binding in bindings {
            let form = self.program.form(&binding);
            self.facts.wait(binding, form, id, place);
        }
        id
    }

    /// Makes a group take in a binding that may be recursive with its members.
    pub(super) fn adopt(&mut self, group: GroupId, var: Var) {
        self.facts.bound_mut(var).group = group;
        let is_needed = self.facts[var].emitted;
        let group = self.group(group);
        group.recursive = true;
        group.members.push(var);
        group.needed.extend(is_needed.then_some(var));
    }

    /// Resolves an atom. If it is a thunk, that is simplified first, since it may be a value.
    pub(super) fn look_into(&mut self, atom: Atom) -> Atom {
        let atom = self.facts.resolve(atom);
        match (atom, self.facts.form(atom)) {
            (Atom::Var(var), Some(Form::Thunk | Form::ByName)) => {
                self.force(var);
                self.facts.resolve(atom)
            }
            _ => atom,
        }
    }

    /// Moves a use to the output. A local binding that nothing else uses is allocated in `block`
    /// instead, which may be never.
    pub(super) fn emit(&mut self, atom: Atom, block: Option<&mut Block>) -> Atom {
        if let (Atom::Var(var), Some(block)) = (self.facts.resolve(atom), block)
            && self.facts.may_move(var, block.place)
            && self.facts.bound_mut(var).group != ROOT
            && let Some(bound) = self.facts[var].bound.take()
        {
            block
                .groups
                .push(self.open(false, vec![bound.binding], bound.place));
        }
        let atom = self.look_into(atom);
        self.facts.release(atom);
        if let Atom::Var(var) = atom
            && !std::mem::replace(&mut self.facts[var].emitted, true)
            && let Some(bound) = self.facts.bound(var)
        {
            self.group(bound.group).needed.push(var);
        }
        if let Some(bound) = atom.var().and_then(|var| self.facts[var].bound.as_mut()) {
            bound.breaks_loop |= bound.stage == Stage::Working;
        }
        atom
    }

    /// Simplifies a closure where it stands, unless that has been begun.
    pub(super) fn force(&mut self, var: Var) {
        let bound = self.facts.bound_mut(var);
        if bound.stage != Stage::Waiting {
            return;
        }
        bound.stage = Stage::Working;
        let (body, form, mut place) = (bound.binding.body, bound.form, bound.place);
        place.lambdas += u32::from(form != Form::Thunk);
        let (groups, context) = (Vec::new(), Context::default());
        let mut block = Block {
            groups,
            context,
            place,
        };
        let scope = self.facts.enter(var);
        let end = self.run(body, &mut block);
        match self.floatable(var, &end, &block) {
            Some(floated) => self.expose(var, end, floated),
            None => {
                let body = self.finish(end, block);
                let bound = self.facts.bound_mut(var);
                (bound.binding.body, bound.stage) = (body, Stage::Done);
            }
        }
        self.facts.leave(scope);
    }

    /// If a thunk only allocates and then gives a value or another variable: what it allocates.
    fn floatable(&self, var: Var, end: &End, block: &Block) -> Option<Vec<Var>> {
        let thunk = self
            .facts
            .bound(var)
            .filter(|it| it.form != Form::Function)?;
        let gives_value = match *end {
            End::Atom(atom, _) if atom != var.into() => self.facts.is_value(atom),
            End::Construct(..) => true,
            _ => return None,
        };
        let live = |&group: &GroupId| {
            let members = self.groups[group.0 as usize].members.iter().copied();
            members.filter(move |&it| {
                let is_used = self.facts[it].emitted || self.facts[it].remaining > 0;
                is_used && self.facts.bound(it).is_some_and(|it| it.group == group)
            })
        };
        let limit = match gives_value {
            true if thunk.group == ROOT || thunk.breaks_loop => usize::MAX,
            true => MAX_FLOATED,
            false => 0,
        };
        let floated: Vec<_> = block
            .groups
            .iter()
            .flat_map(live)
            .take(limit.saturating_add(1))
            .collect();
        let is_sound = match (thunk.form, end) {
            // It makes its own thunks afresh at each use.
            (Form::ByName, _) => floated
                .iter()
                .all(|&it| self.facts.form(it.into()) != Some(Form::Thunk)),
            // It is what makes a by-name thunk be evaluated only once.
            (_, &End::Atom(atom, _)) => !self.may_repeat(atom),
            _ => true,
        };
        (is_sound && floated.len() <= limit).then_some(floated)
    }

    /// Whether evaluating an atom twice may do its work twice.
    pub(super) fn may_repeat(&self, atom: Atom) -> bool {
        match self.facts.form(atom) {
            Some(form) => form == Form::ByName,
            None => self.passes_by_name && !self.facts.is_value(atom),
        }
    }

    /// Moves what a thunk allocates to its group, and makes the thunk its value.
    fn expose(&mut self, var: Var, end: End, floated: Vec<Var>) {
        let group = self.facts.bound_mut(var).group;
        floated.into_iter().for_each(|it| self.adopt(group, it));
        self.changed = true;
        match end {
            End::Construct(expr, span) => {
                let body = self.add(expr, span);
                self.facts[var].evaluated = true;
                let bound = self.facts.bound_mut(var);
                (bound.binding.body, bound.binding.updatable) = (body, false);
                (bound.form, bound.stage) = (Form::Constructor, Stage::Waiting);
            }
            End::Atom(atom, span) if self.facts[var].emitted => {
                // Its own body has mentioned it, so it has to stay.
                self.facts.mention(atom);
                self.facts.alias(var, atom);
                let value = Expr::atom(self.emit(atom, None));
                let body = self.add(value, span);
                let bound = self.facts.bound_mut(var);
                (bound.binding.body, bound.stage) = (body, Stage::Done);
            }
            End::Atom(atom, _) => {
                self.facts.alias(var, atom);
                self.facts[var].bound = None;
            }
            End::Code(_) => unreachable!("only a value or a variable is exposed"),
        }
    }

    /// The bindings of a group that the output mentions.
    pub(super) fn needed(&mut self, group: GroupId) -> Vec<Binding> {
        let mut bindings = Vec::new();
        while let Some(var) = self.group(group).needed.pop() {
            if self.facts.bound_mut(var).form != Form::Constructor {
                self.force(var);
            }
            let bound = self.facts.bound_mut(var);
            let binding = bound.binding.clone();
            if bound.stage == Stage::Waiting {
                bound.stage = Stage::Done;
                let (scope, mut expr) = (self.facts.enter(var), self.program[binding.body].clone());
                self.emit_operands(&mut expr, None);
                self.program[binding.body] = expr;
                self.facts.leave(scope);
            }
            bindings.push(binding);
        }
        bindings
    }

    pub(super) fn close(&mut self, group: GroupId, body: ExprId) -> ExprId {
        let bindings = self.needed(group);
        let Group { recursive, .. } = std::mem::take(self.group(group));
        if bindings.is_empty() {
            return body;
        }
        let bindings = bindings.into();
        self.add(
            Expr::Let {
                recursive,
                bindings,
                body,
            },
            self.program.span(body),
        )
    }
}
