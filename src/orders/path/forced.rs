//! A short argument that no LPO with a strict precedence orients some rules: a rule that none orients, or
//! rules that force a cycle on the precedence.
//!
//! Each claim is established by evaluating the LPO's definition under every total precedence on the symbols
//! of one rule. That covers partial precedences too, because the LPO only grows when its precedence does.

use super::{PathKind, PathOrder};
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::document::{Phrase, Sign, phrase};
use crate::orders::Definition;
use crate::trs::{OrderedMap, OrderedSet, Relation, Rule, Symbol, Term};

/// A rule with more symbols has too many precedences to try, and one with more nodes no short argument.
const MAX_SYMBOLS: usize = 7;
const MAX_SIZE: usize = 60;
/// The most links in a cycle that still makes a short argument.
const MAX_LINKS: usize = 5;

/// The first symbol is above the second.
type Link = (Symbol, Symbol);

/// What one rule asks of a precedence.
#[derive(Clone, Debug, PartialEq)]
pub struct Forced {
    pub rule: Rule,
    /// What holds in every precedence that orients the rule. The last is the one that the argument uses.
    /// There is none if no precedence orients the rule.
    pub links: Vec<Link>,
    /// Comparisons that the rule needs, each for the one before. All fail without the last link.
    pub needs: Vec<Rule>,
}

impl Forced {
    /// `subject` names the rule at the start of a sentence.
    pub fn in_words(&self, subject: Phrase) -> Phrase {
        let Self { rule, links, needs } = self;
        let last = needs.last().unwrap_or(rule);
        let Rule { lhs: s, rhs: t, .. } = last;
        if !links.is_empty() {
            let links = links.iter().map(|&(f, g)| phrase![f, Sign::Greater, g]);
            let otherwise = phrase![", as otherwise ", s, " is not above ", t, "."];
            return phrase![
                subject,
                " forces ",
                Phrase::join(links, ", and then "),
                otherwise
            ];
        }
        let chain = needs.iter().chain(needs.is_empty().then_some(rule));
        let chain = chain.map(|it| phrase![&it.lhs, Relation::Strict, &it.rhs]);
        let but = match last.extra_var() {
            Some(x) => phrase!["But ", x, " does not occur in ", s, "."],
            None if s.is_var() => "But a variable is above no term.".into(),
            None if t.contains(s) => "But no term is above one that contains it.".into(),
            None => "But that fails under every precedence of its symbols.".into(),
        };
        phrase![
            subject,
            " needs ",
            Phrase::join(chain, ", and for that "),
            ". ",
            but
        ]
    }

    /// The sentence that closes an argument about several rules.
    pub fn conclusion(argument: &[Self]) -> Option<&'static str> {
        match argument.len() {
            0 | 1 => None,
            2 => Some("No precedence has both."),
            _ => Some("No precedence has such a cycle."),
        }
    }
}

/// One rule that no precedence orients, or rules whose last links form a cycle. `None` says nothing.
pub fn refutation<'a>(
    rules: impl IntoIterator<Item = &'a Rule>,
    budget: &Budget,
) -> Result<Option<Vec<Forced>>, Stop> {
    let mut forced: OrderedMap<Link, &Rule> = OrderedMap::default();
    for rule in rules
        .into_iter()
        .filter(|rule| rule.lhs.size().saturating_add(rule.rhs.size()) <= MAX_SIZE)
    {
        let symbols = symbols(rule);
        if symbols.len() > MAX_SYMBOLS {
            continue;
        }
        let mut orders = precedences(&symbols);
        budget.spend(orders.len() * rule.lhs.size() * rule.rhs.size(), NODE_VISIT)?;
        orders.retain(|order| order.orient(rule) == Relation::Strict);
        if orders.is_empty() {
            return Ok(Some(vec![explained(rule, None)]));
        }
        let links = symbols
            .iter()
            .flat_map(|&f| symbols.iter().map(move |&g| (f, g)));
        for link in links.filter(|&link| orders.iter().all(|order| has(order, link))) {
            forced.entry(link).or_insert(rule);
        }
    }
    let cycle = (2..=MAX_LINKS).find_map(|length| {
        forced
            .keys()
            .find_map(|&link| path(&forced, vec![link], length))
    });
    Ok(cycle.map(|links| {
        links
            .into_iter()
            .map(|link| explained(forced[&link], Some(link)))
            .collect()
    }))
}

fn symbols(rule: &Rule) -> OrderedSet<Symbol> {
    rule.terms().flat_map(Term::symbols).collect()
}

fn has(order: &PathOrder, (f, g): Link) -> bool {
    order.level(f) > order.level(g)
}

/// The LPO of each total precedence.
fn precedences(symbols: &OrderedSet<Symbol>) -> Vec<PathOrder> {
    let mut rankings = vec![Vec::new()];
    for (count, &f) in symbols.iter().enumerate() {
        let with_f = |ranking: Vec<Symbol>| {
            (0..=count).map(move |i| [&ranking[..i], &[f], &ranking[i..]].concat())
        };
        rankings = rankings.into_iter().flat_map(with_f).collect();
    }
    let order = |ranking: Vec<Symbol>| PathOrder {
        kind: PathKind::Lexicographic,
        levels: ranking.into_iter().zip(0..).collect(),
        filtering: Default::default(),
    };
    rankings.into_iter().map(order).collect()
}

/// Extends `links` to a cycle of `length` links.
fn path(forced: &OrderedMap<Link, &Rule>, links: Vec<Link>, length: usize) -> Option<Vec<Link>> {
    let (start, end) = (links.first()?.0, links.last()?.1);
    if links.len() == length {
        return (start == end).then_some(links);
    }
    let mut next = forced.keys().filter(|link| link.0 == end);
    next.find_map(|&link| path(forced, [&links[..], &[link]].concat(), length))
}

/// Descends into `rule` for as long as a comparison that it needs fails under every precedence without `link`.
fn explained(rule: &Rule, link: Option<Link>) -> Forced {
    let (all, mut links, mut needs) = (precedences(&symbols(rule)), Vec::new(), Vec::new());
    let is_forced = |link| {
        all.iter()
            .all(|order| has(order, link) || order.orient(rule) != Relation::Strict)
    };
    let fails = |given: &[Link], s: &Term, t: &Term, wanted| {
        let is_left = |order: &&PathOrder| {
            link.is_none_or(|it| !has(order, it)) && given.iter().all(|&it| has(order, it))
        };
        let comparison = Rule::new(s.clone(), t.clone());
        all.iter()
            .filter(is_left)
            .all(|order| order.orient(&comparison) < wanted)
    };
    let (mut s, mut t) = (&rule.lhs, &rule.rhs);
    while let Some((f, g)) = s
        .root()
        .zip(t.root())
        .filter(|_| t.vars().all(|x| s.vars().any(|y| x == y)))
    {
        // A term is above the arguments of every term that it is above.
        let below = |given: &[Link]| {
            t.args()
                .iter()
                .find(|arg| fails(given, s, arg, Relation::Strict))
        };
        let mut smaller = below(&links);
        if smaller.is_none() && f != g && link.is_some_and(|it| it != (f, g)) && is_forced((f, g)) {
            smaller = below(&[&links[..], &[(f, g)]].concat());
            links.extend(smaller.map(|_| (f, g)));
        }
        if let Some(arg) = smaller {
            needs.pop_if(|last: &mut Rule| last.lhs == *s);
            t = arg;
        } else if f == g
            && s.args()
                .iter()
                .all(|arg| fails(&links, arg, t, Relation::Weak))
            && let Some((left, right)) = s.args().iter().zip(t.args()).find(|(s, t)| s != t)
            && fails(&links, left, right, Relation::Strict)
        {
            (s, t) = (left, right);
        } else {
            break;
        }
        needs.push(Rule::new(s.clone(), t.clone()));
    }
    links.extend(link);
    Forced {
        rule: rule.clone(),
        links,
        needs,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{arbitrary_rule, rule, seeded};
    use proptest::prelude::*;

    fn refuted(rules: &[Rule]) -> Option<Vec<Forced>> {
        refutation(rules, &Budget::unlimited()).unwrap()
    }

    #[test]
    fn an_argument_is_a_cycle_or_one_rule() {
        let cycle = [
            "f(x) -> g(x)",
            "g(x) -> h(x)",
            "k(x) -> x",
            "h(s(x)) -> s(f(x))",
        ]
        .map(rule);
        let used = Vec::from_iter(refuted(&cycle).unwrap().into_iter().map(|it| it.rule));
        assert_eq!(used, [0, 1, 3].map(|i| cycle[i].clone()));
        assert_eq!(refuted(&cycle[..3]), None);
        let alone = refuted(&[rule("q(s(x),y) -> s(q(m(x,y),y))")]).unwrap();
        assert_eq!(
            (alone[0].links.len(), alone[0].needs.last()),
            (0, Some(&rule("s(x) -> m(x,y)")))
        );
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn no_precedence_orients_rules_that_are_refuted(rules in prop::collection::vec(arbitrary_rule(), 1..4)) {
            let all: OrderedSet<Symbol> = rules.iter().flat_map(symbols).collect();
            let Some(argument) = refuted(&rules).filter(|_| all.len() <= MAX_SYMBOLS) else {
                return Ok(());
            };
            for order in precedences(&all) {
                let holds = |rule: &Rule| order.orient(rule) == Relation::Strict;
                prop_assert!(!argument.iter().all(|it| holds(&it.rule)));
                for Forced { rule, links, .. } in &argument {
                    prop_assert!(!holds(rule) || !links.is_empty() && links.iter().all(|&it| has(&order, it)));
                }
            }
        }
    }
}
