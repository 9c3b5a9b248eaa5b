//! The derivation of ≻ or ≿ for one pair or rule, case by case.

use super::describe::{self, short};
use crate::orders::{Case, Comparer, Comparison, Order, PathOrder, Relation, Semiring, Side};
use crate::trs::{Rule, Set};

/// Subderivations are shown once, and still there can be very many.
const MAX_LINES: usize = 400;

pub struct Judgement {
    pub depth: usize,
    pub claim: String,
    pub reason: String,
}

/// A path order uses only the `needed` comparisons, which are those that the reader is shown.
pub fn derivation(order: &Order, needed: &[Comparison], rule: &Rule) -> Vec<Judgement> {
    let relation = order.orient(rule);
    let reason = match order {
        Order::Path(path) => return path_derivation(path, needed, rule),
        _ if relation == Relation::Unrelated => "the values cannot be compared",
        Order::Subterm(_) if relation == Relation::Strict => {
            "the right side is a proper subterm of the left"
        }
        Order::Subterm(_) => "both sides are the same",
        Order::Matrix(matrices)
            if matrices.semiring == Semiring::Arctic && relation == Relation::Strict =>
        {
            "each entry on the left is greater than its counterpart, unless both are -∞"
        }
        _ if relation == Relation::Strict => {
            "no coefficient is smaller on the left, and the (first) constant is greater"
        }
        _ => "no coefficient is smaller on the left",
    };
    vec![Judgement {
        depth: 0,
        claim: describe::oriented(order, rule, relation),
        reason: reason.into(),
    }]
}

fn path_derivation(order: &PathOrder, needed: &[Comparison], rule: &Rule) -> Vec<Judgement> {
    let mut comparer = Comparer::knowing(order, needed);
    let (mut lines, mut shown) = (Vec::new(), Set::default());
    let mut pending = vec![(0, rule.map(|side| order.view(side)))];
    while let Some((depth, rule)) = pending.pop() {
        if lines.len() == MAX_LINES {
            lines.push(Judgement {
                depth: 0,
                claim: "…".into(),
                reason: "and so on".into(),
            });
            break;
        }
        let relation = comparer.compare(&rule.lhs, &rule.rhs);
        let sign = if relation == Relation::Weak && order.weights().is_none() && !rule.lhs.is_var()
            || rule.lhs == rule.rhs
        {
            "~"
        } else {
            relation.sign()
        };
        let claim = format!("{} {sign} {}", short(&rule.lhs), short(&rule.rhs));
        let reason = match comparer.justify(&rule.lhs, &rule.rhs) {
            None => "no case applies".into(),
            Some((_, premises)) if !premises.is_empty() && !shown.insert(rule.clone()) => {
                "as above".into()
            }
            Some((case, premises)) => {
                pending.extend(
                    premises
                        .into_iter()
                        .rev()
                        .map(|premise| (depth + 1, premise)),
                );
                reason(order, &rule, case, relation)
            }
        };
        lines.push(Judgement {
            depth,
            claim,
            reason,
        });
    }
    lines
}

fn reason(order: &PathOrder, rule: &Rule, case: Case, relation: Relation) -> String {
    let roots = |f, g| {
        if f == g {
            "same root".into()
        } else {
            format!("{f} ≈ {g}")
        }
    };
    match case {
        Case::Identical => "identical".into(),
        Case::Subterm(i) => format!("case 2: argument {} is at least the right side", i + 1),
        Case::Precedence(f, g) => {
            format!("case 1(i): {f} > {g}, and above every argument on the right")
        }
        Case::Lexicographic(f, g) if relation == Relation::Weak => {
            format!("{}, and equivalent arguments", roots(f, g))
        }
        Case::Lexicographic(f, g) => format!(
            "case 1(ii): {}, arguments lexicographically greater, and above the rest",
            roots(f, g)
        ),
        Case::Multiset(f, g) => format!("{}, and the arguments decrease as multisets", roots(f, g)),
        Case::LeastConstant(c) => format!("{c} is the least term"),
        Case::Weight => {
            let weigh = |term, side| {
                order.weights().map_or(String::new(), |weights| {
                    describe::weight(weights, term, side)
                })
            };
            format!(
                "by weight: {} > {}",
                weigh(&rule.lhs, Side::Left),
                weigh(&rule.rhs, Side::Right)
            )
        }
    }
}
