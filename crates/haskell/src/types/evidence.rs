//! The holes that inference leaves in the code, and how they are filled from solved constraints.
//!
//! Where the instance is known, a method is called directly and a number is a constant. A
//! dictionary that depends on no parameter is built once, at the top level.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::{Gcd, UnsignedAbs};
use lamella_source::{Span, deeper};
use rustc_hash::FxHashMap;

use super::elaborate::superclass_selector;
use super::error::Error;
use super::solve::{Evidence, EvidenceId};
use super::{Checker, Result, known};
use crate::core::{self, Expression, ExpressionId, Pattern, PatternId};
use crate::name::{Global, Local, Name};
use crate::rename::resolved::Literal;

/// The largest power of ten that a literal is expanded with, at a type other than `Double` and
/// `Float`.
const MAX_EXPONENT: u64 = 100_000;

/// How many dictionaries one hole may be built from.
const MAX_DICTIONARY_SIZE: usize = 100_000;

enum Hole {
    Dictionary(ExpressionId, EvidenceId),
    Method(ExpressionId, Global, EvidenceId),
    Number(ExpressionId, Literal, EvidenceId),
    /// An application of `negate`, which is folded if its operand turns out to be a constant.
    Negation(ExpressionId, ExpressionId, EvidenceId),
    Pattern {
        at: PatternId,
        literal: Literal,
        number: EvidenceId,
        negation: Option<EvidenceId>,
        equality: EvidenceId,
    },
}

#[derive(Default)]
pub struct Holes {
    holes: Vec<Hole>,
    /// The top-level dictionaries, by the instance's own and its arguments.
    shared: FxHashMap<(Global, Vec<Global>), Global>,
    /// The evidence that has turned out to be one of those.
    constants: FxHashMap<EvidenceId, Global>,
    /// The dictionaries that are being built, each with its variable if it is a part of itself.
    open: FxHashMap<EvidenceId, Option<Local>>,
    /// How many dictionaries the hole that is being filled has taken.
    size: usize,
}

impl Checker<'_, '_> {
    fn hole(&mut self, span: Span, hole: impl FnOnce(ExpressionId) -> Hole) -> ExpressionId {
        let at = self.core.expression(span, Expression::List(Vec::new()));
        self.holes.holes.push(hole(at));
        at
    }

    pub fn dictionary(&mut self, span: Span, evidence: EvidenceId) -> ExpressionId {
        self.hole(span, |at| Hole::Dictionary(at, evidence))
    }

    pub fn method(&mut self, span: Span, method: Global, evidence: EvidenceId) -> ExpressionId {
        self.hole(span, |at| Hole::Method(at, method, evidence))
    }

    pub fn number(&mut self, span: Span, literal: &Literal, evidence: EvidenceId) -> ExpressionId {
        self.hole(span, |at| Hole::Number(at, literal.clone(), evidence))
    }

    pub fn negation(&mut self, span: Span, operand: ExpressionId, num: EvidenceId) -> ExpressionId {
        self.hole(span, |at| Hole::Negation(at, operand, num))
    }

    /// `negation` is the evidence for `Num`, if the literal is negative.
    pub fn number_pattern(
        &mut self,
        span: Span,
        literal: &Literal,
        number: EvidenceId,
        negation: Option<EvidenceId>,
        equality: EvidenceId,
    ) -> PatternId {
        let at = (self.core).pattern(span, Pattern::Literal(core::Literal::Integer(IBig::ZERO)));
        self.holes.holes.push(Hole::Pattern {
            at,
            literal: literal.clone(),
            number,
            negation,
            equality,
        });
        at
    }

    pub fn fill_holes(&mut self) -> Result<()> {
        for hole in std::mem::take(&mut self.holes.holes) {
            let (at, code) = match hole {
                Hole::Dictionary(at, evidence) => {
                    (at, self.dictionary_code(self.core.span(at), evidence))
                }
                Hole::Method(at, method, evidence) => {
                    (at, self.method_code(self.core.span(at), method, evidence))
                }
                Hole::Number(at, literal, evidence) => {
                    let code = self.number_code(self.core.span(at), &literal, evidence)?;
                    (at, code)
                }
                Hole::Negation(at, operand, num) => {
                    (at, self.negation_code(self.core.span(at), operand, num))
                }
                Hole::Pattern {
                    at,
                    literal,
                    number,
                    negation,
                    equality,
                } => {
                    self.core[at] = self.pattern_code(at, &literal, number, negation, equality)?;
                    continue;
                }
            };
            if std::mem::take(&mut self.holes.size) > MAX_DICTIONARY_SIZE {
                return Err(Error::HugeDictionary(MAX_DICTIONARY_SIZE).at(self.core.span(at)));
            }
            self.core[at] = code;
        }
        Ok(())
    }

    fn dictionary_code(&mut self, span: Span, evidence: EvidenceId) -> Expression {
        if let Some(&name) = self.holes.constants.get(&evidence) {
            return Expression::Variable(Name::Global(name));
        }
        if let Some(local) = self.holes.open.get_mut(&evidence) {
            let fresh = || self.core.supply.fresh(crate::symbol!("dictionary"));
            return Expression::Variable(Name::Local(*local.get_or_insert_with(fresh)));
        }
        self.holes.size += 1;
        deeper(|| match self.solver.evidence(evidence).clone() {
            // The hole will be refused.
            _ if self.holes.size > MAX_DICTIONARY_SIZE => Expression::List(Vec::new()),
            Evidence::Pending => unreachable!("every constraint has been solved"),
            Evidence::Parameter(local) => Expression::Variable(Name::Local(local)),
            Evidence::Superclass(class, index, of) => {
                self.given_dictionaries(span, superclass_selector(class, index), &[of])
            }
            Evidence::Instance(id, arguments) => {
                let function = self.environment.instances[id.0].dictionary();
                self.holes.open.insert(evidence, None);
                let code = self.given_dictionaries(span, function, &arguments);
                if let Some(Some(local)) = self.holes.open.remove(&evidence) {
                    return self.recursive_dictionary(span, Name::Local(local), code);
                }
                let code = self.share(function, code);
                if let Expression::Variable(Name::Global(name)) = code {
                    self.holes.constants.insert(evidence, name);
                }
                code
            }
        })
    }

    fn recursive_dictionary(&mut self, span: Span, name: Name, code: Expression) -> Expression {
        let value = self.core.expression(span, code);
        let group = core::Group {
            is_recursive: true,
            bindings: vec![core::Binding::Variable { span, name, value }],
        };
        let body = self.variable(span, name);
        let whole = self.let_in(span, vec![group], body);
        std::mem::replace(&mut self.core[whole], Expression::List(Vec::new()))
    }

    /// Moves an application of `function` to the top level, if all its arguments are there.
    fn share(&mut self, function: Global, code: Expression) -> Expression {
        let Expression::Apply(_, arguments) = &code else {
            return code;
        };
        let as_global = |&argument| match self.core[argument] {
            Expression::Variable(Name::Global(name)) => Some(name),
            _ => None,
        };
        let Some(arguments) = arguments.iter().map(as_global).collect() else {
            return code;
        };
        let key = (function, arguments);
        let name = self.holes.shared.get(&key).copied().unwrap_or_else(|| {
            let name = self.own(&format!("$d{}", self.holes.shared.len()));
            let value = self.core.expression(Span::NONE, code);
            self.emit(Span::NONE, name, value);
            self.holes.shared.insert(key, name);
            name
        });
        Expression::Variable(Name::Global(name))
    }

    fn given_dictionaries(
        &mut self,
        span: Span,
        function: Global,
        evidence: &[EvidenceId],
    ) -> Expression {
        let function = Expression::Variable(Name::Global(function));
        if evidence.is_empty() {
            return function;
        }
        let mut arguments = Vec::new();
        for &each in evidence {
            let code = self.dictionary_code(span, each);
            arguments.push(self.core.expression(span, code));
        }
        Expression::Apply(self.core.expression(span, function), arguments)
    }

    fn method_code(&mut self, span: Span, method: Global, evidence: EvidenceId) -> Expression {
        match self.solver.evidence(evidence).clone() {
            Evidence::Instance(id, arguments) => {
                let code = self.environment.instances[id.0].method(method.name);
                self.given_dictionaries(span, code, &arguments)
            }
            _ => self.given_dictionaries(span, method, &[evidence]),
        }
    }

    fn call_method(
        &mut self,
        span: Span,
        method: Global,
        evidence: EvidenceId,
        argument: ExpressionId,
    ) -> Expression {
        let method = self.method_code(span, method, evidence);
        Expression::Apply(self.core.expression(span, method), vec![argument])
    }

    /// The type constructor for which `evidence` is an instance.
    fn subject(&self, evidence: EvidenceId) -> Option<Global> {
        match self.solver.evidence(evidence) {
            Evidence::Instance(id, _) => Some(self.environment.instances[id.0].subject),
            _ => None,
        }
    }

    fn number_code(&mut self, span: Span, literal: &Literal, of: EvidenceId) -> Result<Expression> {
        if let Some(constant) = self.subject(of).and_then(|ty| constant(literal, ty)) {
            return Ok(Expression::Literal(constant));
        }
        let mut integer = |value: IBig| {
            let literal = Expression::Literal(core::Literal::Integer(value));
            self.core.expression(span, literal)
        };
        let (method, argument) = match literal {
            Literal::Integer(value) => (known::from_integer(), integer(value.clone())),
            Literal::Fractional { mantissa, exponent } => {
                let fraction = fraction(mantissa, *exponent);
                let fraction = fraction.ok_or_else(|| Error::HugeExponent(MAX_EXPONENT).at(span));
                let fields = fraction?.map(integer).to_vec();
                let ratio = Expression::Constructor(Rc::new(core::Constructor {
                    name: known::ratio(),
                    strict: vec![true; 2],
                    family: 1,
                }));
                let ratio = self.core.expression(span, ratio);
                (known::from_rational(), self.apply(span, ratio, fields))
            }
            Literal::Char(_) | Literal::String(_) => unreachable!("only numbers are overloaded"),
        };
        Ok(self.call_method(span, method, of, argument))
    }

    fn negation_code(&mut self, span: Span, operand: ExpressionId, num: EvidenceId) -> Expression {
        let negated = match (&self.core[operand], self.subject(num)) {
            (Expression::Literal(core::Literal::Integer(value)), Some(ty))
                if ty == known::int() || ty == known::integer() =>
            {
                constant(&Literal::Integer(-value), ty)
            }
            (Expression::Literal(core::Literal::Double(value)), Some(ty))
                if ty == known::double() || ty == known::float() =>
            {
                Some(core::Literal::Double(-value))
            }
            _ => None,
        };
        match negated {
            Some(constant) => Expression::Literal(constant),
            None => self.call_method(span, known::negate(), num, operand),
        }
    }

    fn pattern_code(
        &mut self,
        at: PatternId,
        literal: &Literal,
        number: EvidenceId,
        negation: Option<EvidenceId>,
        equality: EvidenceId,
    ) -> Result<Pattern> {
        if let Some(constant) = self.subject(number).and_then(|ty| constant(literal, ty)) {
            return Ok(Pattern::Literal(constant));
        }
        let span = self.core.pattern_span(at);
        let mut magnitude = literal.clone();
        if let Literal::Integer(digits)
        | Literal::Fractional {
            mantissa: digits, ..
        } = &mut magnitude
        {
            *digits = (&*digits).unsigned_abs().into();
        }
        let mut value = self.number_code(span, &magnitude, number)?;
        if let Some(num) = negation {
            let magnitude = self.core.expression(span, value);
            value = self.call_method(span, known::negate(), num, magnitude);
        }
        let equal = self.method_code(span, known::equal(), equality);
        let [equal, value] = [equal, value].map(|code| self.core.expression(span, code));
        Ok(Pattern::Equals { equal, value })
    }
}

/// The value of a number at one of the types that the machine has.
fn constant(literal: &Literal, ty: Global) -> Option<core::Literal> {
    let decimal = || match literal {
        Literal::Integer(value) => Some(value.to_string()),
        Literal::Fractional { mantissa, exponent } => Some(format!("{mantissa}e{exponent}")),
        Literal::Char(_) | Literal::String(_) => None,
    };
    Some(match literal {
        Literal::Integer(value) if ty == known::integer() => core::Literal::Integer(value.clone()),
        Literal::Integer(value) if ty == known::int() => {
            let low_bits = u64::try_from(value & IBig::from(u64::MAX)).ok()?;
            core::Literal::Integer((low_bits as i64).into())
        }
        _ if ty == known::double() => core::Literal::Double(decimal()?.parse().ok()?),
        _ if ty == known::float() => core::Literal::Double(decimal()?.parse::<f32>().ok()?.into()),
        _ => return None,
    })
}

/// `mantissa × 10^exponent` in lowest terms.
fn fraction(mantissa: &IBig, exponent: i64) -> Option<[IBig; 2]> {
    let magnitude = Some(exponent.unsigned_abs()).filter(|&e| e <= MAX_EXPONENT)?;
    let power = IBig::from(10).pow(magnitude as usize);
    if exponent >= 0 {
        return Some([mantissa * power, IBig::ONE]);
    }
    let common = IBig::from(mantissa.gcd(&power));
    Some([mantissa / &common, power / common])
}
