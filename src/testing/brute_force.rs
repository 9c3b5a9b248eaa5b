//! The paper's decision problem by enumeration, as the oracle for the encodings.

use crate::orders::path::{PathKind, PathOrder};
use crate::orders::{LpoOptions, Order, PrecedenceKind, UsableRules};
use crate::problem::DpProblem;
use crate::trs::{Filter, Filtering, OrderedSet, Rule, Symbol, Term};

pub fn product<T: Clone>(choices: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    choices.fold(vec![Vec::new()], |rows, options| {
        rows.iter()
            .flat_map(|row| {
                options
                    .iter()
                    .map(move |option| [&row[..], std::slice::from_ref(option)].concat())
            })
            .collect()
    })
}

fn filters(f: &Symbol) -> Vec<Filter> {
    let lists = (0..1 << f.arity())
        .map(|set: usize| Filter::Keep((0..f.arity()).filter(|i| set >> i & 1 == 1).collect()));
    lists.chain((0..f.arity()).map(Filter::Collapse)).collect()
}

/// Every LPO with every filtering. Total precedences suffice, because LPO grows with its precedence.
pub fn orders(symbols: &[Symbol], precedence: PrecedenceKind) -> impl Iterator<Item = PathOrder> {
    let mut levels = product(symbols.iter().map(|_| (0..symbols.len()).collect()));
    levels.retain(|row| {
        let used = if precedence == PrecedenceKind::Strict {
            symbols.len()
        } else {
            row.iter().max().map_or(0, |top| top + 1)
        };
        (0..used).all(|level| row.contains(&level))
    });
    product(symbols.iter().map(filters))
        .into_iter()
        .flat_map(move |filters| {
            let filtering = Filtering(symbols.iter().copied().zip(filters).collect());
            let order = move |row: Vec<usize>| PathOrder {
                kind: PathKind::Lexicographic,
                levels: symbols.iter().copied().zip(row).collect(),
                filtering: filtering.clone(),
            };
            levels.clone().into_iter().map(order)
        })
}

/// Definition 11, or with `None` the usable rules of Theorem 5.
fn usable(problem: &DpProblem, filtering: Option<&Filtering>) -> OrderedSet<Rule> {
    let mut rules = OrderedSet::default();
    let mut pending: Vec<&Term> = problem.pairs.iter().map(|pair| &pair.rhs).collect();
    while let Some(term) = pending.pop() {
        let Some(f) = term.root() else { continue };
        let new = problem
            .trs()
            .rules()
            .iter()
            .filter(|rule| rule.lhs.root() == Some(f) && rules.insert((*rule).clone()));
        pending.extend(new.map(|rule| &rule.rhs));
        pending.extend(
            term.args()
                .iter()
                .enumerate()
                .filter(|(i, _)| filtering.is_none_or(|pi| pi.keeps(f, *i)))
                .map(|(_, arg)| arg),
        );
    }
    rules
}

/// Whether some order passes `test`, which also gets the rules that the order makes usable.
pub fn exists(
    problem: &DpProblem,
    options: &LpoOptions,
    test: impl Fn(&Order, &OrderedSet<Rule>) -> bool,
) -> bool {
    let symbols: OrderedSet<Symbol> = problem
        .pairs
        .iter()
        .chain(problem.trs().rules())
        .flat_map(Rule::symbols)
        .collect();
    orders(&Vec::from_iter(symbols), options.precedence).any(|order| {
        let rules = usable(
            problem,
            (options.usable_rules == UsableRules::Filtered).then_some(&order.filtering),
        );
        test(&Order::Path(order), &rules)
    })
}
