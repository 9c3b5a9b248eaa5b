use super::definition::Pieces;
use super::*;
use crate::budget::Budget;
use crate::orders::polynomial::Polynomial;
use crate::orders::{Definition, Order, Template};
use crate::problem::{Problem, Question, RewriteStrategy};
use crate::proof::Technique;
use crate::techniques::reduction_pair::{Demand, OrderFormula};
use crate::testing::random::{Tally, any_rule};
use crate::testing::*;
use crate::trs::{Relation, Rule, Symbol, Term, Var};
use proptest::prelude::*;

fn symbols() -> [Symbol; 5] {
    [("f", 2), ("g", 1), ("h", 1), ("a", 0), ("b", 0)].map(|(name, arity)| Symbol::new(name, arity))
}

fn sum(constant: i128, operands: &[(usize, usize)]) -> Polynomial<(usize, usize)> {
    let operands = operands.iter().map(|&operand| (vec![operand], 1));
    Polynomial::new(operands.chain([(Vec::new(), constant)]))
}

fn interpretations(dimension: usize) -> impl Strategy<Value = Piecewise> {
    let function = move |f: Symbol| {
        let all: Vec<_> = (0..f.arity() * dimension)
            .map(|n| (n / dimension, n % dimension))
            .collect();
        let operands = prop::sample::subsequence(all.clone(), 0..=all.len().min(2));
        let sums = (-2..4i128, operands).prop_map(|(constant, operands)| sum(constant, &operands));
        let pieces = prop::collection::vec(prop::collection::vec(sums, 1..3), 1..3);
        prop::collection::vec(pieces, dimension)
    };
    symbols()
        .map(function)
        .prop_map(move |functions| Piecewise {
            dimension,
            functions: symbols().into_iter().zip(functions).collect(),
        })
}

fn number<X: Copy>(pieces: &Pieces<X>, unknown: impl Fn(X, usize) -> i128) -> i128 {
    let of_sum = |sum: &Polynomial<(X, usize)>| -> i128 {
        let product = |monomial: &Vec<(X, usize)>| {
            monomial
                .iter()
                .map(|&(x, k)| unknown(x, k))
                .product::<i128>()
        };
        sum.0
            .iter()
            .map(|(monomial, c)| c * product(monomial))
            .sum()
    };
    let minima = pieces
        .iter()
        .map(|sums| sums.iter().map(of_sum).min().unwrap());
    minima.max().unwrap()
}

fn evaluate(order: &Piecewise, term: &Term, var: &impl Fn(Var, usize) -> i128) -> Vec<i128> {
    let Some(f) = term.root() else {
        return (0..order.dimension)
            .map(|k| var(term.as_var().unwrap(), k))
            .collect();
    };
    let args: Vec<_> = term
        .args()
        .iter()
        .map(|arg| evaluate(order, arg, var))
        .collect();
    let component = |pieces| number(pieces, |i: usize, k| args[i][k]).max(0);
    order.functions[&f].iter().map(component).collect()
}

#[test]
fn symbolic_values_agree_with_brute_force() {
    let (tally, x) = (Tally::default(), Var::named("x"));
    let orders = prop_oneof![interpretations(1), interpretations(2)];
    proptest!(seeded(400), |(order in orders, rule in any_rule())| {
        prop_assert!(order.is_well_formed());
        let (relation, sides) = (order.orient(&rule), [&rule.lhs, &rule.rhs]);
        let symbolic = sides.map(|side| order.value(side));
        for point in brute_force::product((0..2 * order.dimension).map(|_| vec![0, 1, 3, 20])) {
            let var = |y: Var, k: usize| point[2 * k + usize::from(x == y)];
            let [left, right] = sides.map(|side| evaluate(&order, side, &var));
            for (value, expected) in symbolic.iter().zip([&left, &right]) {
                let at_point = value.iter().flatten().map(|pieces| number(pieces, var));
                prop_assert!(value.is_none() || at_point.eq(expected.iter().copied()));
            }
            let is_weak = left.iter().zip(&right).all(|(l, r)| l >= r);
            prop_assert!(relation <= Relation::of(is_weak, left[0] > right[0]), "at {point:?}");
        }
        tally.count(&format!("{relation:?}"), true);
        tally.count("strict on tuples", relation == Relation::Strict && order.dimension > 1);
    });
    tally.has_each_at_least(10);
}

/// The order of some model in which `rule` decreases as `wanted`.
fn model(template: Template, rule: &Rule, wanted: Relation) -> Option<Order> {
    let problem = Problem::System(Question::new([rule.clone()], RewriteStrategy::Full));
    let (options, budget) = (Default::default(), Budget::unlimited());
    let mut parts =
        OrderFormula::new(&problem, template, Demand::ReductionPair, &options, &budget).unwrap();
    let goal = parts.decreases(rule, wanted == Relation::Strict);
    parts.solve(&[goal]).unwrap().then(|| parts.decode_all())
}

#[test]
fn the_encoding_agrees_with_brute_force() {
    let functions = |f: Symbol| {
        let choices = brute_force::product((0..=f.arity()).map(|_| vec![false, true]));
        let function = |chosen: Vec<bool>| {
            let operands =
                Vec::from_iter((0..f.arity()).filter(|&i| chosen[i + 1]).map(|i| (i, 0)));
            (f, vec![vec![vec![sum(chosen[0].into(), &operands)]]])
        };
        choices.into_iter().map(function).collect()
    };
    let order = |row: Vec<_>| Piecewise {
        dimension: 1,
        functions: row.into_iter().collect(),
    };
    let rows = brute_force::product(symbols().into_iter().map(functions));
    let (sums, tally) = (
        Vec::from_iter(rows.into_iter().map(order)),
        Tally::default(),
    );
    proptest!(seeded(400), |(rule in any_rule())| {
        for template in [FITTED, TUPLES, piecewise(&[Combination::Max], -2)] {
            for wanted in [Relation::Weak, Relation::Strict] {
                let order = model(template, &rule, wanted);
                prop_assert!(order.is_none_or(|it| it.is_well_formed() && it.orient(&rule) >= wanted), "{template:?}");
            }
        }
        // A left side may drop branches, so the encoding is complete only for small terms.
        if rule.size() <= 9 {
            let exists = sums.iter().any(|order| order.orient(&rule) == Relation::Strict);
            prop_assert_eq!(model(piecewise(&[Combination::Sum], 0), &rule, Relation::Strict).is_some(), exists);
            tally.count("some order", exists);
            tally.count("no order", !exists);
        }
    });
    tally.has_each_at_least(10);
}

#[test]
fn a_minimum_is_below_both_its_arguments() {
    let text = "min(x,0) -> 0  min(0,y) -> 0  min(s(x),s(y)) -> s(min(x,y))
        f(s(x),y) -> f(min(min(x,y),min(y,x)),y)  f(s(x),y) -> f(min(y,x),y)  f(s(x),y) -> f(min(x,y),y)";
    let weaker = [LPO, SUM, MAXIMUM, NEGATIVE].map(Technique::by);
    separates(&[Technique::by(FITTED)], &weaker, text);
}

#[test]
fn values_stop_at_zero_and_functions_must_be_monotone() {
    let with = |of_s: Polynomial<(usize, usize)>| {
        claim(|f, s| {
            let functions = [(f, sum(0, &[(0, 0)])), (s, of_s.clone())];
            let functions = functions.map(|(f, sum)| (f, vec![vec![vec![sum]]]));
            Order::Piecewise(Piecewise {
                dimension: 1,
                functions: functions.into_iter().collect(),
            })
        })
    };
    assert_eq!(
        with(sum(-1, &[(0, 0)])),
        Err("a pair or usable rule does not decrease")
    );
    let falling = Polynomial::new([(vec![(0, 0)], -1)]);
    for of_s in [falling, sum(0, &[(1, 0)]), sum(0, &[(0, 1)])] {
        assert_eq!(with(of_s), Err("the order is not a reduction pair"));
    }
}
