//! The parameters of an order, and the values that it gives to terms.

use super::short;
use crate::orders::{
    Affine, Filter, MINUS_INFINITY, Matrices, Matrix, Order, PathKind, PathOrder, Polynomial,
    Polynomials, Relation, Semiring, Side,
};
use crate::proof::Reduction;
use crate::text::join;
use crate::trs::{OrderedSet, Rule, Symbol, Term};

impl Reduction {
    /// What the step needs of a pair or usable rule.
    pub fn demand(&self, rule: &Rule) -> Relation {
        Relation::of(
            true,
            self.removed.contains(rule) && self.order.orient(rule) == Relation::Strict,
        )
    }

    /// What the step needs of `pairs` and of the usable rules.
    pub fn goals<'a>(&'a self, pairs: &'a [Rule]) -> Vec<(&'a Rule, Relation)> {
        pairs
            .iter()
            .chain(&self.usable)
            .map(|rule| (rule, self.demand(rule)))
            .collect()
    }

    /// The parameters of the order, as far as the goals need them.
    pub fn parameters(&self, pairs: &[Rule]) -> Vec<String> {
        parameters(&self.order, &self.goals(pairs))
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

pub fn weight(polynomials: &Polynomials, term: &Term, side: Side) -> String {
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

pub fn argument(i: &usize) -> String {
    format!("x{}", i + 1)
}

fn head(f: Symbol) -> String {
    match f.arity() {
        0 => format!("[{f}]"),
        n => format!("[{f}]({})", join((0..n).map(|i| argument(&i)), ",")),
    }
}

/// In lowest terms, given that `unit` is a power of two.
pub fn reduced(n: i128, unit: i128) -> (i128, i128) {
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
