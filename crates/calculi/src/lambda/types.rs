//! The principal simple type of a term, if it has one. As in ML, what `let` binds is polymorphic,
//! except within its own definition.

use lamella_source::{Diagnostic, deeper};
use rustc_hash::FxHashMap;

use super::{Node, NodeId, Term};

/// Types can grow exponentially, so there is a bound on the nodes that are made or visited.
const MAX_WORK: usize = 2_000_000;

#[derive(Clone, Copy)]
enum Shape {
    /// It belongs to this many enclosing `let`s.
    Variable(usize),
    Function(Type, Type),
    Link(Type),
}

/// Indexes `Inference::shapes`.
type Type = usize;

enum Obstacle {
    /// This application or recursion needs a type that contains itself.
    Cycle(NodeId),
    Size,
}

struct Inference<'t> {
    term: &'t Term,
    shapes: Vec<Shape>,
    /// By binder: its type, whose variables of a deeper level than this one are generic.
    binders: Vec<(Type, usize)>,
    level: usize,
    work: usize,
}

/// The type as text, such as `(a -> a) -> a -> a`. A free variable may have any one type.
pub fn simple_type(term: &Term) -> Result<String, Diagnostic> {
    let count = term.binder_count();
    let mut inference = Inference {
        term,
        shapes: vec![Shape::Variable(0); count],
        binders: (0..count).map(|ty| (ty, usize::MAX)).collect(),
        level: 0,
        work: 0,
    };
    let mut text = String::new();
    (inference.infer(term.root()))
        .and_then(|ty| inference.print(ty, &mut FxHashMap::default(), &mut text))
        .map_err(|obstacle| match obstacle {
            Obstacle::Cycle(node) => Diagnostic::at(term.span(node), "the term has no simple type")
                .help("this needs a type that contains itself; the term can still be evaluated"),
            Obstacle::Size => Diagnostic::new("the term's type is too large to work out"),
        })?;
    Ok(text)
}

impl Inference<'_> {
    fn add(&mut self, shape: Shape) -> Type {
        self.shapes.push(shape);
        self.shapes.len() - 1
    }

    fn view(&mut self, mut ty: Type) -> Result<(Type, Shape), Obstacle> {
        while self.work < MAX_WORK {
            self.work += 1;
            match self.shapes[ty] {
                Shape::Link(next) => ty = next,
                shape => return Ok((ty, shape)),
            }
        }
        Err(Obstacle::Size)
    }

    fn infer(&mut self, node: NodeId) -> Result<Type, Obstacle> {
        let term = self.term;
        deeper(|| match term[node] {
            Node::Var(binder) => {
                let (ty, level) = self.binders[binder.index()];
                self.instantiate(ty, level, &mut FxHashMap::default())
            }
            Node::Lambda(binder, body) | Node::Fix(binder, body) => {
                let bound = binder.index();
                self.shapes[bound] = Shape::Variable(self.level);
                let body = self.infer(body)?;
                match term[node] {
                    Node::Fix(..) => self.unify(bound, body, node).map(|()| body),
                    _ => Ok(self.add(Shape::Function(bound, body))),
                }
            }
            // Only a `let` is an application with the span of its function.
            Node::Apply(function, value)
                if let Node::Lambda(binder, body) = term[function]
                    && term.span(function) == term.span(node) =>
            {
                self.level += 1;
                let ty = self.infer(value)?;
                self.level -= 1;
                self.binders[binder.index()] = (ty, self.level);
                self.infer(body)
            }
            Node::Apply(function, argument) => {
                let (function, argument) = (self.infer(function)?, self.infer(argument)?);
                let result = self.add(Shape::Variable(self.level));
                let wanted = self.add(Shape::Function(argument, result));
                self.unify(function, wanted, node).map(|()| result)
            }
        })
    }

    fn instantiate(
        &mut self,
        ty: Type,
        outer: usize,
        copies: &mut FxHashMap<Type, Type>,
    ) -> Result<Type, Obstacle> {
        let (ty, shape) = self.view(ty)?;
        let copy = match shape {
            _ if let Some(&copy) = copies.get(&ty) => return Ok(copy),
            Shape::Variable(level) if level > outer => Shape::Variable(self.level),
            Shape::Function(from, to) if outer != usize::MAX => {
                let [from, to] =
                    [from, to].map(|it| deeper(|| self.instantiate(it, outer, copies)));
                Shape::Function(from?, to?)
            }
            _ => return Ok(ty),
        };
        Ok(*copies.entry(ty).or_insert(self.add(copy)))
    }

    fn unify(&mut self, one: Type, other: Type, node: NodeId) -> Result<(), Obstacle> {
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            match (self.view(one)?, self.view(other)?) {
                ((one, _), (other, _)) if one == other => {}
                ((_, Shape::Function(a, b)), (_, Shape::Function(c, d))) => {
                    pending.extend([(a, c), (b, d)]);
                }
                ((variable, Shape::Variable(level)), (ty, _))
                | ((ty, _), (variable, Shape::Variable(level))) => {
                    self.solve(variable, level, ty, node)?;
                }
                _ => unreachable!("`view` follows links"),
            }
        }
        Ok(())
    }

    fn solve(
        &mut self,
        variable: Type,
        level: usize,
        ty: Type,
        node: NodeId,
    ) -> Result<(), Obstacle> {
        let mut parts = vec![ty];
        while let Some(part) = parts.pop() {
            match self.view(part)? {
                (part, _) if part == variable => return Err(Obstacle::Cycle(node)),
                (_, Shape::Function(from, to)) => parts.extend([from, to]),
                (part, Shape::Variable(own)) => self.shapes[part] = Shape::Variable(own.min(level)),
                (_, Shape::Link(_)) => unreachable!("`view` follows links"),
            }
        }
        self.shapes[variable] = Shape::Link(ty);
        Ok(())
    }

    fn print(
        &mut self,
        ty: Type,
        names: &mut FxHashMap<Type, usize>,
        text: &mut String,
    ) -> Result<(), Obstacle> {
        let (ty, shape) = self.view(ty)?;
        if let Shape::Function(from, to) = shape {
            let is_nested = matches!(self.view(from)?.1, Shape::Function(..));
            *text += if is_nested { "(" } else { "" };
            deeper(|| self.print(from, names, text))?;
            *text += if is_nested { ") -> " } else { " -> " };
            return deeper(|| self.print(to, names, text));
        }
        let next = names.len();
        let number = *names.entry(ty).or_insert(next);
        text.push(char::from(b'a' + (number % 26) as u8));
        text.extend((number >= 26).then(|| (number / 26).to_string()));
        Ok(())
    }
}
