//! Families of orders on terms, a folder each: the definition that checks use, the encoding that
//! searches use, the certificate and the description.

mod calculation;
mod encoder;
pub mod kbo;
pub mod matrix;
mod options;
pub mod path;
pub mod piecewise;
mod pin;
pub mod polynomial;
mod precedence;
mod ratio;
mod simpler;
mod template;
mod trial;
mod tuning;

pub use encoder::{Encoder, Subjects};
pub use options::{Encoding, LpoOptions, PrecedenceKind, UsableRules};
pub use pin::{
    Function, Given, LinearFunction, Names, OrderName, Pin, Pins, Slip, SlipKind, escaped,
    unescaped,
};
pub use template::Template;
pub use tuning::{Parameter, Tuner};

use crate::cpf::Cpf;
use crate::document::{
    Assessment, Block, Description, Expr, Judgement, Objection, Phrase, Sign, Standing, phrase,
};
use crate::problem::Problem;
use crate::trs::{OrderedSet, Relation, Rule, Side, Symbol, Term};

/// A concrete order, by its textbook definition.
pub trait Definition {
    fn orient(&self, rule: &Rule) -> Relation;

    /// Whether argument `i` of `f` can influence a comparison, so that rules called there are usable.
    fn regards(&self, f: Symbol, i: usize) -> bool;

    /// Whether the parameters really give a reduction pair.
    fn is_well_formed(&self) -> bool;

    /// Whether the strict order is closed under the contexts in which `problem` takes steps.
    fn is_monotone(&self, problem: &Problem) -> bool;

    /// Whether the order extends to one in which every countable set of values has an upper bound that
    /// grows with the set. Usable rules in relative problems need that, as `techniques/reduction_pair` proves.
    fn has_suprema(&self) -> bool {
        false
    }
}

/// A pair or rule, with the relation that a proof step requires between its sides.
pub type Goal<'a> = (&'a Rule, Relation);

/// How a concrete order is shown to the user.
pub trait Presentation {
    /// The heading of its parameters.
    fn title(&self) -> &'static str {
        "Interpretation"
    }

    /// What a proof by it is a proof by: "a polynomial interpretation".
    fn name(&self) -> &'static str;

    /// For an interpretation, a sentence that says what its values are and how they are compared.
    fn domain(&self) -> Option<Phrase> {
        None
    }

    /// Sentences for a reader who does not know our notation for the parameters in `blocks`, or for the
    /// derivations of `rules`.
    fn legend(&self, _blocks: &[Block], _rules: &[&Rule]) -> Vec<Phrase> {
        Vec::new()
    }

    /// For an interpretation, the sign between two values.
    fn sign(&self, _: Relation) -> Option<Sign> {
        None
    }

    /// Whether the image of `term` is its value, and not a bound on that.
    fn is_exact(&self, _: &Term) -> bool {
        true
    }

    /// The parameters for `symbols`, as far as the goals need them.
    fn blocks(&self, symbols: &OrderedSet<Symbol>, goals: &[Goal]) -> Vec<Block>;

    /// The filtered term, or the term's value under the interpretation.
    fn image(&self, term: &Term, side: Side) -> Expr;

    /// Why each of `rules` decreases, using only the parameters that `goals` need.
    fn derivations(&self, goals: &[Goal], rules: &[Rule]) -> Vec<Vec<Judgement>>;

    /// The reason why `orient` does not give the `wanted` relation for `rule`. Interpretations are compared
    /// by a sufficient criterion, so a rule is said to fail only if there is a counterexample.
    fn why_not(&self, rule: &Rule, wanted: Relation) -> Standing;

    /// The images of both sides of `rule`, with `relation` between them.
    fn inequality(&self, rule: &Rule, relation: Relation) -> Phrase {
        phrase![
            self.image(&rule.lhs, Side::Left),
            relation,
            self.image(&rule.rhs, Side::Right)
        ]
    }
}

/// A concrete order, in a certificate.
pub trait Certificate {
    fn write(&self, cpf: &mut Cpf);
}

pub trait Family: Definition + Presentation + Certificate {}

impl<T: Definition + Presentation + Certificate> Family for T {}

#[derive(Clone, Debug, PartialEq)]
pub enum Order {
    Path(path::PathOrder),
    Polynomial(polynomial::Polynomials),
    Matrix(matrix::Matrices),
    Kbo(kbo::Kbo),
    Piecewise(piecewise::Piecewise),
}

impl std::ops::Deref for Order {
    type Target = dyn Family;

    fn deref(&self) -> &Self::Target {
        match self {
            Order::Path(order) => order,
            Order::Polynomial(order) => order,
            Order::Matrix(order) => order,
            Order::Kbo(order) => order,
            Order::Piecewise(order) => order,
        }
    }
}

impl Order {
    /// The parameters that the goals need: none for a symbol below an argument that is ignored.
    pub fn parameters(&self, goals: &[Goal]) -> Vec<Block> {
        let mut symbols = OrderedSet::default();
        let sides = goals
            .iter()
            .rev()
            .flat_map(|(rule, _)| [&rule.rhs, &rule.lhs]);
        let mut pending: Vec<&Term> = sides.collect();
        while let Some(term) = pending.pop() {
            let Some(f) = term.root() else { continue };
            symbols.insert(f);
            let args = term.args().iter().enumerate().rev();
            pending.extend(
                args.filter(|(i, _)| self.regards(f, *i))
                    .map(|(_, arg)| arg),
            );
        }
        self.blocks(&symbols, goals)
    }

    /// Whether `rule` decreases as much as is `wanted`, with the values that show it.
    pub fn assess(&self, rule: &Rule, wanted: Relation) -> Assessment {
        let relation = self.orient(rule);
        let standing = match relation >= wanted {
            true => Standing::Holds,
            false => self.why_not(rule, wanted),
        };
        let comparison = match (&standing, relation) {
            (Standing::Undecided(_), Relation::Unrelated) => phrase![
                self.image(&rule.lhs, Side::Left),
                " against ",
                self.image(&rule.rhs, Side::Right)
            ],
            _ => self.inequality(rule, relation),
        };
        Assessment {
            rule: rule.clone(),
            comparison,
            standing,
        }
    }

    /// An objection that so far has only this order, and each of `rules` under it.
    pub fn objection<'a>(
        &self,
        title: &'static str,
        rules: impl IntoIterator<Item = &'a Rule>,
        wanted: Relation,
    ) -> Objection {
        let goals = Vec::from_iter(rules.into_iter().map(|rule| (rule, self.orient(rule))));
        Objection {
            order: Description {
                title,
                parameters: self.parameters(&goals),
                rationale: None,
            },
            assessments: Vec::from_iter(goals.iter().map(|(rule, _)| self.assess(rule, wanted))),
            ..Objection::default()
        }
    }

    pub fn certify(&self, cpf: &mut Cpf) {
        cpf.old_wrapper(&["orderingConstraintProof", "redPair"], |cpf| {
            self.write(cpf)
        });
    }
}

/// The derivations for an interpretation: one comparison of the values of both sides for each rule.
fn by_values(
    order: &(impl Definition + Presentation),
    rules: &[Rule],
    why_strict: &'static str,
) -> Vec<Vec<Judgement>> {
    let judge = |rule: &Rule| {
        let relation = order.orient(rule);
        let reason = match relation {
            Relation::Unrelated => "the values cannot be compared",
            Relation::Weak => "no coefficient is smaller on the left",
            Relation::Strict => why_strict,
        };
        vec![Judgement::new(0, order.inequality(rule, relation), reason)]
    };
    rules.iter().map(judge).collect()
}

/// The sign between values that are numbers, or else vectors.
fn sign(relation: Relation, are_numbers: bool) -> Option<Sign> {
    Some(match relation {
        Relation::Strict if are_numbers => Sign::Greater,
        Relation::Weak if are_numbers => Sign::AtLeast,
        _ => Sign::Order(relation),
    })
}

const NATURAL_NUMBERS: &str = "The domain is the natural numbers 0, 1, 2, …";

/// The domain of vectors or tuples of natural numbers.
fn vectors(noun: &str, dimension: usize) -> Phrase {
    phrase![
        format!("The domain is the {noun} of {dimension} natural numbers. Here "),
        Expr::Name("≿"),
        " holds if no component is smaller on the left, and ",
        Expr::Name("≻"),
        " if the first is also greater."
    ]
}

/// The parameters of an interpretation: the function of each symbol that has one.
fn functions(symbols: &OrderedSet<Symbol>, of: impl Fn(&Symbol) -> Option<Expr>) -> Vec<Block> {
    let all = symbols.iter().filter_map(|f| Some((*f, of(f)?)));
    vec![Block::Interpretation(all.collect())]
}
