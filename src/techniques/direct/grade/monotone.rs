//! Orders that are closed under contexts, although no step of ours removes rules with them.

use crate::orders::Order;
use crate::orders::polynomial::Polynomial;
use crate::problem::Question;
use crate::trs::{Filter, Symbol};

/// Whether a well-formed `order` is closed under the contexts in which `question` takes steps.
///
/// - A maximum or minimum grows with an argument if each of its cases does, and none is cut off at 0.
/// - A WPO that compares all arguments is a simplification order (Yamada, Kusakari and Sakabe 2015). Being well
///   formed, its weights are weakly monotone and at least each argument.
pub fn by_cases(order: &Order, question: &Question) -> bool {
    let active = |f: Symbol| (0..f.arity()).filter(move |&i| question.is_active(f, i));
    match order {
        Order::Polynomial(order) => order.functions.iter().all(|(&f, cases)| {
            let grows = |case| active(f).all(|i| grows(case, i, order.unit));
            cases.iter().all(grows)
        }),
        Order::Piecewise(order) => {
            order.dimension == 1
                && order.functions.iter().all(|(&f, components)| {
                    let grows = |case| active(f).all(|i| grows(case, (i, 0), 1));
                    components.iter().flatten().flatten().all(grows)
                })
        }
        Order::Path(order) => {
            let keeps_all = |(f, filter): (&Symbol, &Filter)| matches!(filter, Filter::Keep(list) if list.len() == f.arity());
            order.filtering.0.iter().all(keeps_all)
        }
        Order::Matrix(_) | Order::Kbo(_) => false,
    }
}

fn grows<X: Ord + Copy>(case: &Polynomial<X>, x: X, unit: i128) -> bool {
    case.grows_with(x, unit) && case.coefficient(&[]) >= 0
}
