//! Steps and orders in words and formulas.

use super::Outline;
use crate::budget::Stop;
use crate::orders::{
    Affine, Filter, MINUS_INFINITY, Matrices, Matrix, Order, PathKind, PathOrder, Polynomial,
    Polynomials, Relation, Semiring, Side,
};
use crate::proof::{Attempt, Loop, Outcome, Pattern, Reduction, State, Step, Technique};
use crate::text::{clipped, count, join};
use crate::trs::{OrderedSet, Rule, Symbol, Term};
use std::fmt::Display;

/// Text for people cuts longer terms short. JSON and CPF never do.
const TERM_LIMIT: usize = 1_000;

pub fn short(value: impl Display) -> String {
    clipped(value, TERM_LIMIT)
}

pub fn state(state: State) -> &'static str {
    match state {
        State::Proved => "proved",
        State::Failed => "failed",
        State::OutOfTime => "out of time",
        State::Open => "open",
        State::Running => "running",
        State::Loops => "loops",
    }
}

/// What an attempt achieved, to follow the name of its technique.
pub fn outcome(attempt: &Attempt, outline: &Outline) -> String {
    let step = match &attempt.outcome {
        Outcome::Applied(step, _) => step,
        Outcome::Running => return "running".into(),
        Outcome::Abandoned => return "not finished".into(),
        Outcome::Stopped(Stop::OutOfTime) => return "out of time".into(),
        Outcome::Stopped(Stop::TooLarge) => return "too large".into(),
        Outcome::Failed => {
            return match attempt.technique {
                Technique::LPO => "no order exists",
                Technique::ReductionPair(_) | Technique::RuleRemoval(_) => {
                    "none with small parameters"
                }
                Technique::Loop | Technique::NonLoop => "found none",
                _ => "does not apply",
            }
            .into();
        }
    };
    match &**step {
        Step::DependencyPairs { pairs, .. } => count(pairs.len(), "pair"),
        Step::Graph(_, components) => count(components.iter().filter(|c| c.cyclic).count(), "SCC"),
        Step::ReductionPair(reduction) | Step::RuleRemoval(reduction) => {
            let rules = reduction
                .removed
                .iter()
                .filter(|rule| !outline.pairs.contains(*rule))
                .count();
            let parts = [
                outline.labels(&reduction.removed),
                if rules > 0 {
                    count(rules, "rule")
                } else {
                    String::new()
                },
            ];
            format!(
                "removes {}",
                join(parts.iter().filter(|part| !part.is_empty()), " and ")
            )
        }
        Step::SizeChange => "every cycle shrinks an argument".into(),
        Step::Innermost => "innermost chains suffice".into(),
        Step::Transformation(replacements) => count(replacements.len(), "replacement"),
        Step::Uncurrying(uncurrying) => format!("unfolds {}", uncurrying.apply),
        Step::Reversal(_) => "reads words backwards".into(),
        Step::Loop(found) if found.pattern.is_some() => "grows for ever".into(),
        Step::Loop(found) => format!("loops in {}", count(found.steps.len(), "step")),
    }
}

/// The reason why a step is sound, for steps whose details do not say it.
pub fn rationale(step: &Step) -> Option<&'static str> {
    Some(match step {
        Step::RuleRemoval(_) => {
            "The order is monotone, so whatever decreases strictly can go. In a DP problem, so can rules that are not usable, and whatever needs a symbol that no right side has."
        }
        Step::SizeChange => {
            "Along every infinite path of the graph, some argument becomes a proper subterm infinitely often."
        }
        Step::Innermost => {
            "The rules are locally confluent and do not overlap the left sides of the pairs."
        }
        Step::Uncurrying(_) => {
            "Each applied symbol becomes a symbol with more arguments. If the result terminates, so does the original."
        }
        Step::Reversal(_) => "A string rewrite system terminates exactly if its mirror image does.",
        _ => return None,
    })
}

pub fn size_change(pair: &Rule) -> String {
    let change = crate::orders::size_change::SizeChange::of(pair);
    let edge = |(i, relation, j): (usize, Relation, usize)| {
        format!(
            "{} {} {}",
            i + 1,
            if relation == Relation::Strict {
                "⊳"
            } else {
                "="
            },
            j + 1
        )
    };
    let edges = join(change.edges().map(edge), ", ");
    if edges.is_empty() {
        "no argument is kept".into()
    } else {
        format!("arguments {edges}")
    }
}

impl Reduction {
    /// What the step needs of a pair or usable rule.
    pub fn demand(&self, rule: &Rule) -> Relation {
        Relation::of(
            true,
            self.removed.contains(rule) && self.order.orient(rule) == Relation::Strict,
        )
    }

    /// The parameters of the order, as far as orienting `pairs` and the usable rules needs them.
    pub fn parameters(&self, pairs: &[Rule]) -> Vec<String> {
        let goals: Vec<(&Rule, Relation)> = pairs
            .iter()
            .chain(&self.usable)
            .map(|rule| (rule, self.demand(rule)))
            .collect();
        parameters(&self.order, &goals)
    }
}

/// Both sides of `rule` as the order sees them.
pub fn values(order: &Order, rule: &Rule) -> [String; 2] {
    [(&rule.lhs, Side::Left), (&rule.rhs, Side::Right)].map(|(term, side)| match order {
        Order::Path(path) => match path.weights() {
            Some(weights) => format!(
                "{} [{}]",
                short(path.filtering.apply(term)),
                weight(weights, term, side)
            ),
            None => short(path.filtering.apply(term)),
        },
        Order::Subterm(projection) => short(projection.apply(term)),
        Order::Polynomial(polynomials) => weight(polynomials, term, side),
        Order::Matrix(matrices) => matrices.value(term).map_or("?".into(), |value| {
            short(affine(matrices, &value, ToString::to_string))
        }),
    })
}

pub fn oriented(order: &Order, rule: &Rule, relation: Relation) -> String {
    let [left, right] = values(order, rule);
    format!("{left} {} {right}", relation.sign())
}

pub(super) fn weight(polynomials: &Polynomials, term: &Term, side: Side) -> String {
    polynomials
        .value(term, side)
        .map_or("?".into(), |branches| {
            short(maximum(&branches, polynomials.unit, ToString::to_string))
        })
}

/// The symbols that the order meets in these rules: none below an argument that it ignores.
fn visible(order: &Order, goals: &[(&Rule, Relation)]) -> OrderedSet<Symbol> {
    let mut symbols = OrderedSet::default();
    let mut pending: Vec<&Term> = goals
        .iter()
        .rev()
        .flat_map(|(rule, _)| [&rule.rhs, &rule.lhs])
        .collect();
    while let Some(term) = pending.pop() {
        let Some(f) = term.root() else { continue };
        symbols.insert(f);
        pending.extend(
            term.args()
                .iter()
                .enumerate()
                .rev()
                .filter(|(i, _)| order.regards(f, *i))
                .map(|(_, arg)| arg),
        );
    }
    symbols
}

pub fn parameters(order: &Order, goals: &[(&Rule, Relation)]) -> Vec<String> {
    let symbols = visible(order, goals);
    let filter = |name: &str, f: &Symbol, filter: &Filter| format!("{name}({f}) = {filter}");
    match order {
        Order::Subterm(projection) => projection
            .0
            .iter()
            .map(|(f, how)| filter("π", f, how))
            .collect(),
        Order::Polynomial(polynomials) => interpretation(polynomials, &symbols),
        Order::Matrix(matrices) => {
            let line = |f: &Symbol| {
                Some(format!(
                    "{} = {}",
                    head(*f),
                    affine(matrices, matrices.functions.get(f)?, argument)
                ))
            };
            symbols.iter().filter_map(line).collect()
        }
        Order::Path(path) => {
            let mut lines: Vec<String> = path
                .needed_comparisons(goals)
                .iter()
                .map(ToString::to_string)
                .collect();
            let name = |f: &Symbol| {
                if path.weights().is_some() && !path.collapses(*f) {
                    "status"
                } else {
                    "π"
                }
            };
            let filters = symbols
                .iter()
                .filter_map(|f| path.filtering.0.get_key_value(f));
            lines.extend(
                filters
                    .filter(|(f, how)| !how.is_identity(f.arity()))
                    .map(|(f, how)| filter(name(f), f, how)),
            );
            lines.extend(statuses(path, &symbols));
            lines
        }
    }
}

fn statuses(path: &PathOrder, symbols: &OrderedSet<Symbol>) -> Vec<String> {
    let is_least = |f: &&Symbol| {
        path.level(**f) == 0 && path.filtering.0.get(*f) == Some(&Filter::Keep(Vec::new()))
    };
    let least = symbols
        .iter()
        .filter(is_least)
        .map(|f| format!("{f} is least"));
    match &path.kind {
        PathKind::Lexicographic => Vec::new(),
        PathKind::Recursive(multisets) => least
            .chain(
                symbols
                    .intersection(multisets)
                    .map(|f| format!("{f} is multiset")),
            )
            .collect(),
        PathKind::Weighted(weights) => least
            .chain(interpretation(
                weights,
                &symbols
                    .iter()
                    .copied()
                    .filter(|&f| !path.collapses(f))
                    .collect(),
            ))
            .collect(),
    }
}

fn interpretation(polynomials: &Polynomials, symbols: &OrderedSet<Symbol>) -> Vec<String> {
    let line = |f: &Symbol| {
        let branches = polynomials.functions.get(f)?;
        let function = maximum(branches, polynomials.unit, argument);
        let is_cut = branches.iter().any(|branch| branch.coefficient(&[]) < 0);
        Some(format!(
            "{} = {}",
            head(*f),
            if is_cut {
                format!("max(0, {function})")
            } else {
                function
            }
        ))
    };
    symbols.iter().filter_map(line).collect()
}

fn argument(i: &usize) -> String {
    format!("x{}", i + 1)
}

fn head(f: Symbol) -> String {
    match f.arity() {
        0 => format!("[{f}]"),
        n => format!("[{f}]({})", join((0..n).map(|i| argument(&i)), ",")),
    }
}

/// In lowest terms, given that `unit` is a power of two.
pub(super) fn reduced(n: i128, unit: i128) -> (i128, i128) {
    let shift = n.trailing_zeros().min(unit.trailing_zeros());
    (n >> shift, unit >> shift)
}

fn fraction(n: i128, unit: i128) -> String {
    match reduced(n, unit) {
        (n, 1) => n.to_string(),
        (n, d) => format!("{n}/{d}"),
    }
}

fn maximum<X: Ord + Copy>(
    branches: &[Polynomial<X>],
    unit: i128,
    name: impl Fn(&X) -> String,
) -> String {
    let sum = |polynomial: &Polynomial<X>| {
        let product = |(monomial, &c): (&Vec<X>, &i128)| {
            format!(
                "{}{}",
                if c == unit {
                    String::new()
                } else {
                    format!("{}·", fraction(c, unit))
                },
                join(monomial.iter().map(&name), "·")
            )
        };
        let mut products: Vec<String> = polynomial
            .0
            .iter()
            .filter(|(monomial, _)| !monomial.is_empty())
            .map(product)
            .collect();
        // Variables are ordered by when the process first saw them.
        products.sort_by_key(|product| {
            product
                .trim_start_matches(|c: char| c.is_ascii_digit() || c == '·' || c == '/')
                .to_owned()
        });
        match (products.join(" + "), polynomial.coefficient(&[])) {
            (products, constant) if products.is_empty() => fraction(constant, unit),
            (products, 0) => products,
            (products, constant) => format!(
                "{products} {} {}",
                if constant < 0 { '-' } else { '+' },
                fraction(constant.abs(), unit)
            ),
        }
    };
    match branches {
        [only] => sum(only),
        _ => format!("max({})", join(branches.iter().map(sum), ", ")),
    }
}

/// Matrices are written row by row, as in `[1 0; 0 1]`.
fn affine<X>(order: &Matrices, value: &Affine<X>, name: impl Fn(&X) -> String) -> String {
    let entry = |&n: &i128| {
        if n == MINUS_INFINITY {
            "-∞".into()
        } else {
            n.to_string()
        }
    };
    let matrix = |m: &Matrix| {
        format!(
            "[{}]",
            join(m.iter().map(|row| join(row.iter().map(entry), " ")), "; ")
        )
    };
    let with_constant = value.coefficients.is_empty() || !order.is_zero(&value.constant);
    if order.semiring == Semiring::Arctic && order.dimension == 1 {
        let shifted = |(x, m): &(X, Matrix)| match m[0][0] {
            0 => name(x),
            n => format!("{} {} {}", name(x), if n < 0 { '-' } else { '+' }, n.abs()),
        };
        let parts: Vec<String> = value
            .coefficients
            .iter()
            .map(shifted)
            .chain(with_constant.then(|| entry(&value.constant[0][0])))
            .collect();
        return if parts.len() == 1 {
            parts.concat()
        } else {
            format!("max({})", parts.join(", "))
        };
    }
    let (plus, times) = if order.semiring == Semiring::Arctic {
        (" ⊕ ", "⊗")
    } else {
        (" + ", "·")
    };
    let products = value
        .coefficients
        .iter()
        .map(|(x, m)| format!("{}{times}{}", matrix(m), name(x)));
    join(
        products.chain(with_constant.then(|| matrix(&value.constant))),
        plus,
    )
}

pub fn position(position: &[usize]) -> String {
    if position.is_empty() {
        "the root".into()
    } else {
        format!(
            "position {}",
            short(join(position.iter().map(|i| i + 1), "."))
        )
    }
}

/// Why the last term of a loop starts it again.
pub fn closing(found: &Loop) -> String {
    if let Some(pattern) = &found.pattern {
        let factor = if pattern.factor == 1 {
            String::new()
        } else {
            pattern.factor.to_string()
        };
        let (family, at, shift) = (
            short(family(&pattern.family)),
            position(&found.position),
            pattern.shift,
        );
        return format!(
            "These are the steps for n = 1 from the terms {family}. For every n, such steps reach at {at} an instance of the term for {factor}n + {shift}, so they never end."
        );
    }
    let sigma = found.substitution().unwrap_or_default();
    let bindings = short(join(
        sigma
            .iter()
            .map(|(x, term)| format!("{x} := {}", short(term))),
        ", ",
    ));
    let instance = if bindings.is_empty() {
        String::new()
    } else {
        format!(" with {bindings}")
    };
    format!(
        "At {}, the last term holds the first{instance}, so the steps repeat for ever.",
        position(&found.position)
    )
}

/// A pattern term, as in `f({s(□)}ⁿ[0])`: the context in braces is applied n times.
fn family(pattern: &Pattern) -> Term {
    let leaf = |text: String| Term::app(Symbol::new(&text, 0), []);
    let unknowns = pattern.instance(0).var_set();
    let named =
        |term: &Term| term.map_vars(&mut |x| unknowns.get_index_of(&x).map(|i| leaf(argument(&i))));
    pattern.base.map_vars(&mut |x| {
        let (layer, base) = (
            pattern.pumping.get(x),
            named(&pattern.closing.apply(&Term::Var(x))),
        );
        Some(layer.map_or(base.clone(), |layer| {
            leaf(format!(
                "{{{}}}ⁿ[{base}]",
                layer.map_vars(&mut |_| Some(leaf("□".into())))
            ))
        }))
    })
}

/// Why a rule loops by its form alone.
pub fn violation(rule: &Rule) -> Option<String> {
    match rule.extra_var() {
        _ if rule.lhs.is_var() => Some(format!(
            "The left side of {} is a variable, so it rewrites every term.",
            short(rule)
        )),
        Some(x) => Some(format!(
            "In {}, the variable {x} is missing on the left, so it can stand for any term.",
            short(rule)
        )),
        None => None,
    }
}
