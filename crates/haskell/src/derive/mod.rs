//! Writes the instances that `deriving` asks for, as the Report's chapter 11 specifies them. They
//! are checked like any others, and their contexts are inferred then.

mod build;
mod order;
mod text;

use lamella_source::Diagnostic;

use self::build::Builder;
use crate::name::Global;
use crate::node::Node;
use crate::rename::resolved::*;

/// Gives the methods of an instance, or what the type must be to have one.
type Deriver = fn(&mut Builder) -> Result<Vec<Method>, &'static str>;

/// Each class, with its module.
const CLASSES: [(&str, &str, Deriver); 7] = [
    ("Eq", "Lamella.Classes", order::equality),
    ("Ord", "Lamella.Classes", order::ordering),
    ("Enum", "Lamella.Enum", order::enumeration),
    ("Bounded", "Lamella.Enum", order::bounds),
    ("Ix", "Lamella.Ix", order::indices),
    ("Show", "Lamella.Show", text::show),
    ("Read", "Lamella.Read", text::read),
];

/// Adds the derived instances to a module.
pub fn derive(module: &mut Module) -> Result<(), Diagnostic> {
    for declaration in module.types.iter().flatten() {
        let Definition::Data(data) = &declaration.definition else {
            continue;
        };
        for &(span, class) in &data.deriving {
            let mut builder = Builder {
                span,
                class,
                type_name: declaration.name,
                constructors: &data.constructors,
                supply: &mut module.supply,
            };
            let methods = methods(&mut builder).map_err(|reason| {
                let (class, name) = (class.name, declaration.name.name);
                Diagnostic::at(span, format!("cannot derive `{class}` for `{name}`")).help(reason)
            })?;
            let fresh = |it: &TypeBinder| TypeBinder {
                name: module.supply.fresh(it.name.name),
                ..it.clone()
            };
            let variables: Vec<_> = declaration.parameters.iter().map(fresh).collect();
            let arguments = vec![applied(declaration.name, &variables, span)];
            module.instances.push(Instance {
                signatures: Vec::new(),
                variables,
                context: None,
                head: Constraint {
                    span,
                    class,
                    arguments,
                },
                methods,
            });
        }
    }
    Ok(())
}

fn methods(builder: &mut Builder) -> Result<Vec<Method>, &'static str> {
    let Global { module, name } = builder.class;
    let mut classes = CLASSES.iter();
    let found = classes.find(|it| (it.0, it.1) == (name.as_str(), module.as_str()));
    let (.., deriver) =
        found.ok_or("only Eq, Ord, Enum, Bounded, Ix, Show and Read can be derived")?;
    if builder
        .constructors
        .iter()
        .any(|it| !it.existentials.is_empty() || !it.context.is_empty())
    {
        return Err("a constructor of the type is existential");
    }
    deriver(builder)
}

fn applied(name: Global, variables: &[TypeBinder], span: lamella_source::Span) -> Type {
    let head = Node::new(span, TypeKind::Constructor(name));
    let argument = |it: &TypeBinder| Node::new(span, TypeKind::Variable(it.name));
    match variables {
        [] => head,
        _ => Node::new(
            span,
            TypeKind::Apply(head, variables.iter().map(argument).collect()),
        ),
    }
}
