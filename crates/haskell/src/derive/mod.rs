//! Writes the instances that `deriving` asks for, as the Report's chapter 11 specifies them. They
//! are checked like any others, and their contexts are inferred then. The methods of some depend on
//! types, and are left to the type checker: see [`Derivation`].

mod build;
mod functor;
mod order;
mod text;

use lamella_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use self::build::Builder;
pub use self::functor::{Occurrence, OccurrenceKind, functorial_methods};
use crate::extension::{Extension, Extensions};
use crate::name::Global;
use crate::node::Node;
use crate::rename::resolved::*;

/// Why an instance cannot be derived.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Obstacle {
    #[error(
        "only Eq, Ord, Enum, Bounded, Ix, Show, Read, Functor, Foldable and Traversable can be \
         derived, except by a newtype"
    )]
    Class,
    #[error("that needs the extension {0:?}")]
    Needs(Extension),
    #[error("the type must be a data type or a newtype of this module")]
    Foreign,
    #[error("the type must be a newtype")]
    NotNewtype,
    #[error("a constructor of the type is existential")]
    Existential,
    #[error("the type must have only constructors without fields")]
    NotEnumeration,
    #[error("the type must have one constructor, or only constructors without fields")]
    NotEnumerationOrProduct,
    #[error("the class is for types with more parameters")]
    TooFewParameters,
    #[error(
        "the wrapped type must end in the parameters that the class leaves open, and have them nowhere else"
    )]
    NotReducible,
    #[error("in a field, the type's last parameter is an argument of a type, but not the last")]
    NotLast,
    #[error("in a field, the type's last parameter is the argument of a function")]
    Contravariant,
    #[error("in a field, the type's last parameter is inside a function")]
    Function,
    #[error("the type of a field is too large")]
    Size,
}

impl Obstacle {
    pub fn at(self, span: Span, class: Global, ty: Global) -> Diagnostic {
        let (class, ty) = (class.name, ty.name);
        Diagnostic::at(span, format!("cannot derive `{class}` for `{ty}`")).help(self)
    }
}

type Derived = Result<Vec<Method>, Obstacle>;

/// How the compiler derives a class for any data type.
#[derive(Clone, Copy)]
enum Stock {
    Constructors(fn(&mut Builder) -> Derived),
    Fields(Extension),
}

fn stock(class: Global) -> Option<Stock> {
    Some(match (&*class.module.as_str(), &*class.name.as_str()) {
        ("Lamella.Classes", "Eq") => Stock::Constructors(order::equality),
        ("Lamella.Classes", "Ord") => Stock::Constructors(order::ordering),
        ("Lamella.Enum", "Enum") => Stock::Constructors(order::enumeration),
        ("Lamella.Enum", "Bounded") => Stock::Constructors(order::bounds),
        ("Lamella.Ix", "Ix") => Stock::Constructors(order::indices),
        ("Lamella.Show", "Show") => Stock::Constructors(text::show),
        ("Lamella.Read", "Read") => Stock::Constructors(text::read),
        ("Lamella.Base", "Functor") => Stock::Fields(Extension::DeriveFunctor),
        ("Lamella.Foldable", "Foldable") => Stock::Fields(Extension::DeriveFoldable),
        ("Lamella.Foldable", "Traversable") => Stock::Fields(Extension::DeriveTraversable),
        _ => return None,
    })
}

/// Adds the instances of `deriving` clauses to a module, and fills in all that are derived.
pub fn derive(module: &mut Module) -> Result<(), Diagnostic> {
    let mut types = FxHashMap::default();
    for declaration in module.types.iter().flatten() {
        if let Definition::Data(data) = &declaration.definition {
            types.insert(declaration.name, data);
            (module.instances).extend(data.deriving.iter().map(|it| request(declaration, it)));
        }
    }
    for instance in &mut module.instances {
        let Some(Derivation::Requested(strategy)) = instance.derivation else {
            continue;
        };
        let Constraint { span, class, .. } = instance.head;
        let type_name = instance.head.arguments.last().and_then(constructor);
        let type_name = type_name.unwrap_or(Global::star());
        let refuse = |obstacle: Obstacle| obstacle.at(span, class, type_name);
        let data = types
            .get(&type_name)
            .ok_or_else(|| refuse(Obstacle::Foreign))?;
        let derivation = choose(strategy, class, data, module.extensions).map_err(refuse)?;
        instance.derivation = Some(derivation);
        if let (Derivation::Constructors, Some(Stock::Constructors(write))) =
            (derivation, stock(class))
        {
            let hides = |it: &Constructor| !it.existentials.is_empty() || !it.context.is_empty();
            if instance.context.is_none() && data.constructors.iter().any(hides) {
                return Err(refuse(Obstacle::Existential));
            }
            let mut builder = Builder {
                span,
                class,
                type_name,
                constructors: &data.constructors,
                supply: &mut module.supply,
            };
            instance.methods = write(&mut builder).map_err(refuse)?;
        }
    }
    Ok(())
}

fn request(declaration: &TypeDeclaration, deriving: &Deriving) -> Instance {
    let mut head = deriving.class.clone();
    (head.arguments).push(applied(
        declaration.name,
        &declaration.parameters,
        head.span,
    ));
    Instance {
        variables: [&deriving.variables[..], &declaration.parameters].concat(),
        context: None,
        head,
        signatures: Vec::new(),
        methods: Vec::new(),
        derivation: Some(Derivation::Requested(deriving.strategy)),
    }
}

fn choose(
    strategy: Strategy,
    class: Global,
    data: &Data,
    extensions: Extensions,
) -> Result<Derivation, Obstacle> {
    let needing = |extension, derivation| match extensions.has(extension) {
        true => Ok(derivation),
        false => Err(Obstacle::Needs(extension)),
    };
    let unwrapped = needing(
        Extension::GeneralizedNewtypeDeriving,
        Derivation::Representation,
    );
    let may_unwrap = data.is_newtype && strategy != Strategy::Stock;
    let prefers_unwrapping = may_unwrap && unwrapped.is_ok();
    match stock(class) {
        _ if strategy == Strategy::Newtype && !data.is_newtype => Err(Obstacle::NotNewtype),
        _ if strategy == Strategy::Newtype => unwrapped,
        _ if strategy == Strategy::AnyClass => {
            needing(Extension::DeriveAnyClass, Derivation::Defaults)
        }
        Some(_) if prefers_unwrapping && class.name.as_str() == "Enum" => unwrapped,
        Some(Stock::Constructors(_)) => Ok(Derivation::Constructors),
        Some(Stock::Fields(it)) if prefers_unwrapping && it != Extension::DeriveTraversable => {
            needing(it, Derivation::Either).or(unwrapped)
        }
        Some(Stock::Fields(it)) => needing(it, Derivation::Fields),
        None if strategy == Strategy::Unnamed && extensions.has(Extension::DeriveAnyClass) => {
            Ok(Derivation::Defaults)
        }
        None if may_unwrap => unwrapped,
        None => Err(Obstacle::Class),
    }
}

/// The type constructor at the head of a type.
fn constructor(ty: &Type) -> Option<Global> {
    match ty.kind() {
        TypeKind::Constructor(name) => Some(*name),
        TypeKind::Apply(head, _) => constructor(head),
        _ => None,
    }
}

fn applied(name: Global, variables: &[TypeBinder], span: Span) -> Type {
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
