//! Random questions of every kind, and the property that holds techniques against `relation`.
//!
//! `PROPTEST_CASES=5000 cargo test --lib brute_force` tries more of them, and `PROPTEST_RNG_SEED` others.

use super::kinds::{in_setting, theory, word};
use super::{prove_by, relation, seeded, term, verify};
use crate::budget::{Budget, MILLISECOND, Work};
use crate::problem::{Goal, Question, RewriteStrategy, Setting, dependency_pairs};
use crate::proof::{self, Technique, Verdict};
use crate::text::join;
use crate::trs::{Axioms, Condition, OrderedMap, ReplacementMap, Rule, Symbol, Term, Trs, Var};
use proptest::prelude::*;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// A question that prints itself when a property fails.
#[derive(Clone)]
pub struct Case(pub Arc<Question>);

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self(it) = self;
        let setting = (it.kind(), it.theory(), it.replacement_map());
        write!(f, "{} {setting:?}", join(it.trs.rules(), "  "))
    }
}

/// Counts outcomes, so that a property cannot hold because nothing was decided.
#[derive(Default)]
pub struct Tally(RefCell<OrderedMap<String, usize>>);

impl Tally {
    pub fn count(&self, outcome: &str, has_occurred: bool) {
        *self.0.borrow_mut().entry(outcome.into()).or_default() += usize::from(has_occurred);
    }

    pub fn of(&self, outcome: &str) -> usize {
        self.0.borrow()[outcome]
    }

    #[track_caller]
    pub fn has_each_at_least(&self, times: usize) {
        let counts = self.0.borrow();
        println!("{counts:?}");
        assert!(!counts.is_empty() && counts.values().all(|&n| n >= times));
    }

    /// After `try_each`: every technique has answered, and enough cases could have shown up a wrong YES.
    #[track_caller]
    pub fn has_proofs_and_loops(&self) {
        self.has_each_at_least(1);
        assert!(self.of("proved").min(self.of("loops")) >= 12);
    }
}

fn symbols() -> [Symbol; 3] {
    [("f", 2), ("g", 1), ("h", 1)].map(|(name, arity)| Symbol::new(name, arity))
}

/// Over f/2, g/1, h/1, a, b, x and y.
pub fn terms(depth: u32) -> BoxedStrategy<Term> {
    let leaf = prop::sample::select(["x", "x", "y", "a", "b"].map(term).to_vec());
    let ([f, g, h], Some(depth)) = (symbols(), depth.checked_sub(1)) else {
        return leaf.boxed();
    };
    let below = terms(depth);
    prop_oneof![
        3 => leaf,
        2 => below.clone().prop_map(move |arg| Term::app(g, [arg])),
        1 => below.clone().prop_map(move |arg| Term::app(h, [arg])),
        2 => [below.clone(), below].prop_map(move |args| Term::app(f, args)),
    ]
    .boxed()
}

/// Puts a bound variable, or else a constant, in place of each that is not bound.
fn within(side: &Term, bound: &[Var]) -> Term {
    let spare = bound.last().map_or_else(|| term("a"), |&x| Term::Var(x));
    side.map_vars(&mut |x| (!bound.contains(&x)).then(|| spare.clone()))
}

pub fn any_rule() -> impl Strategy<Value = Rule> + Clone {
    let lhs = terms(2).prop_filter("a variable", |lhs| !lhs.is_var());
    let rule = |(lhs, rhs): (Term, Term)| {
        let rhs = within(&rhs, &Vec::from_iter(lhs.vars()));
        Rule::new(lhs, rhs)
    };
    (lhs, prop_oneof![terms(2), terms(3)]).prop_map(rule)
}

fn any_rules(most: usize) -> impl Strategy<Value = Vec<Rule>> {
    prop::collection::vec(any_rule(), 1..=most)
}

/// A rule that holds its own left side loops at once, and tests little where every step is allowed.
fn subtle_rules(most: usize) -> impl Strategy<Value = Vec<Rule>> {
    let is_subtle = |rule: &Rule| {
        let is_instance = |part| crate::trs::matching(&rule.lhs, part).is_some();
        !rule.rhs.subterms().any(is_instance)
    };
    let rules = prop::collection::vec(any_rule().prop_filter("loops at once", is_subtle), 1..most);
    (rules, any::<prop::sample::Index>(), any_rule(), 0..4).prop_map(
        move |(mut rules, index, other, way)| {
            // Random rules seldom call each other. The last one mostly leads back to the first, or nearly so.
            let Rule { lhs, rhs, .. } = rules[0].clone();
            let part = index
                .get(&Vec::from_iter(rhs.subterms()))
                .to_owned()
                .clone();
            let back =
                |rhs: &Term| Rule::new(part.clone(), within(rhs, &Vec::from_iter(part.vars())));
            let last = match way {
                0 => other,
                1 => back(&lhs),
                2 => back(&mirrored(&lhs)),
                _ => back(lhs.args().first().unwrap_or(&other.rhs)),
            };
            rules.extend(Some(last).filter(|last| !last.lhs.is_var() && is_subtle(last)));
            rules
        },
    )
}

fn mirrored(term: &Term) -> Term {
    let args = term.args().iter().rev().map(mirrored);
    term.root().map_or(term.clone(), |f| Term::app(f, args))
}

pub fn systems(strategy: RewriteStrategy) -> impl Strategy<Value = Case> {
    subtle_rules(4).prop_map(move |rules| Case(Question::new(rules, strategy)))
}

fn saved(rules: impl IntoIterator<Item = Rule>, strategy: RewriteStrategy) -> Case {
    let trs = Arc::new(Trs::new(rules));
    let setting = Setting::of(strategy, &trs);
    Case(Question::asking(Goal::Finiteness, trs, setting))
}

/// The DP problem of a system, as a file would give it. It is finite only if the system terminates.
pub fn saved_problems() -> impl Strategy<Value = Case> {
    let strategy = prop::sample::select(&[RewriteStrategy::Full, RewriteStrategy::Innermost][..]);
    let with_pairs = |(rules, strategy): (Vec<Rule>, _)| {
        let pairs = dependency_pairs(&Trs::new(rules.clone()), &Budget::unlimited()).unwrap();
        saved(pairs.into_keys().chain(rules), strategy)
    };
    (subtle_rules(4), strategy)
        .prop_map(with_pairs)
        .prop_filter("no pair", |case| case.0.trs.has_pairs())
}

/// Pairs and rules that need not come from one system, so the rules may loop although no minimal chain does.
pub fn unrelated_problems() -> impl Strategy<Value = Case> {
    let mixed = |(case, others): (Case, Vec<Rule>)| {
        let pairs = case.0.trs.rules().iter().filter(|rule| rule.is_pair());
        saved(pairs.cloned().chain(others), RewriteStrategy::Full)
    };
    (saved_problems(), any_rules(3)).prop_map(mixed)
}

/// Systems with a choice beside them, whose results the other rules may or may not be able to look into.
pub fn systems_with_choice() -> impl Strategy<Value = Case> {
    let result = prop::sample::select(&["c", "d", "e", "p(x,c)", "x", "y", "a", "b", "g(c)"][..]);
    let source = prop::sample::select(&["k", "k", "p(x,y)", "a"][..]);
    (subtle_rules(4), source, [result.clone(), result]).prop_map(|(rules, source, results)| {
        let (lhs, bound) = (term(source), Vec::from_iter(term(source).vars()));
        let choice = results.map(|rhs| Rule::new(lhs.clone(), within(&term(rhs), &bound)));
        Case(in_setting(rules.into_iter().chain(choice), Setting::Full))
    })
}

/// Right sides may be empty, and so may the left sides of weak rules.
pub fn string_systems(has_weak_rules: bool) -> impl Strategy<Value = Case> {
    let side = |least, most| {
        let letters = prop::sample::select(&["a", "a", "a", "b", "b", "b", "c"][..]);
        prop::collection::vec(letters, least..=most).prop_map(|letters| letters.concat())
    };
    let strict = (side(1, 3), side(0, 4)).prop_filter("loops at once", |(l, r)| !r.contains(l));
    let count = if has_weak_rules { 1..3 } else { 0..1 };
    let strict = prop::collection::vec(strict, 1..if has_weak_rules { 3 } else { 5 });
    let weak = prop::collection::vec((side(0, 3), side(0, 3)), count);
    (strict, weak).prop_map(|(strict, weak)| {
        let rule = |(lhs, rhs): &(String, String)| Rule::new(word(lhs), word(rhs));
        let weak = weak.iter().map(|sides| rule(sides).weak_if(true));
        Case(in_setting(
            strict.iter().map(rule).chain(weak),
            Setting::Full,
        ))
    })
}

pub fn relative_systems() -> impl Strategy<Value = Case> {
    (subtle_rules(3), any_rule(), any::<[bool; 2]>()).prop_map(|(rules, weak, are_weak)| {
        let flags = [false].into_iter().chain(are_weak);
        let rules = rules
            .into_iter()
            .zip(flags)
            .map(|(rule, is_weak)| rule.weak_if(is_weak));
        Case(in_setting(rules.chain([weak.weak_if(true)]), Setting::Full))
    })
}

pub fn equational_systems() -> impl Strategy<Value = Case> {
    let axioms = prop::sample::select(&[Axioms::A, Axioms::C, Axioms::AC][..]);
    (subtle_rules(3), axioms).prop_map(|(rules, axioms)| Case(in_setting(rules, theory(axioms))))
}

pub fn context_sensitive_systems() -> impl Strategy<Value = Case> {
    let active = |f: Symbol| prop::sample::subsequence(Vec::from_iter(0..f.arity()), 0..=f.arity());
    (
        prop_oneof![any_rules(3), subtle_rules(4)],
        symbols().map(active),
    )
        .prop_map(|(rules, active)| {
            let map = ReplacementMap(symbols().into_iter().zip(active).collect());
            Case(in_setting(rules, Setting::ContextSensitive(Arc::new(map))))
        })
}

/// The symbol f passes on its frozen second argument if its first is a.
pub fn systems_with_a_lazy_test() -> impl Strategy<Value = Case> {
    let left_sides = [
        "g(x)",
        "g(a)",
        "g(b)",
        "h(x)",
        "h(a)",
        "h(h(x))",
        "h(f(x,y))",
    ]
    .map(term);
    let guarded = |(lhs, test, branch): (Term, Term, Term)| {
        let rhs = within(
            &Term::app(symbols()[0], [test, branch]),
            &Vec::from_iter(lhs.vars()),
        );
        Rule::new(lhs, rhs)
    };
    let rule = (
        prop::sample::select(left_sides.to_vec()),
        terms(1),
        terms(2),
    )
        .prop_map(guarded);
    prop::collection::vec(rule, 1..3).prop_map(|own| {
        let map = ReplacementMap([(symbols()[0], vec![0])].into_iter().collect());
        let rules = super::rules("f(a,x) -> x  f(b,x) -> a")
            .into_iter()
            .chain(own);
        Case(in_setting(rules, Setting::ContextSensitive(Arc::new(map))))
    })
}

pub fn outermost_systems() -> impl Strategy<Value = Case> {
    prop_oneof![any_rules(3), subtle_rules(4)]
        .prop_map(|rules| Case(in_setting(rules, Setting::Outermost)))
}

/// They are deterministic: a variable is bound before it is used.
pub fn conditional_systems() -> impl Strategy<Value = Case> {
    let condition = (terms(1), terms(1), prop::bool::weighted(0.25));
    let parts = (any_rule(), terms(2), prop::collection::vec(condition, 0..3));
    let rule = parts.prop_map(|(Rule { lhs, .. }, rhs, drafts)| {
        let (mut bound, mut conditions) = (Vec::from_iter(lhs.vars()), Vec::new());
        for (left, right, is_join) in drafts {
            let left = within(&left, &bound);
            let right = if is_join {
                within(&right, &bound)
            } else {
                right
            };
            bound.extend(right.vars());
            conditions.push(Condition {
                left,
                right,
                is_join,
            });
        }
        Rule::new(lhs, within(&rhs, &bound)).provided(conditions)
    });
    let has_conditions = |case: &Case| case.0.trs.has_conditions();
    prop::collection::vec(rule, 1..4)
        .prop_map(|rules| Case(in_setting(rules, Setting::Full)))
        .prop_filter("no condition", has_conditions)
}

/// Tries each list of techniques on a question that `loops` or may not. The checker must accept every
/// step that a search finds, a YES must not meet a loop, and a NO must unroll and not meet a YES.
/// The tally counts the answers that each technique has a part in.
pub fn try_each(
    lists: &[Vec<Technique>],
    question: &Arc<Question>,
    loops: bool,
    slice: Work,
    tally: &Tally,
) -> Result<(), TestCaseError> {
    let mut verdicts = Vec::new();
    for list in lists {
        let proof = prove_by(list, question.clone(), slice).0;
        for node in &proof.nodes {
            for attempt in &node.attempts {
                let checked = attempt
                    .applied()
                    .map(|(step, _)| verify(step, &node.problem));
                prop_assert_eq!(checked.unwrap_or(Ok(())), Ok(()), "{:?}", attempt.technique);
            }
        }
        let verdict = proof::check(&proof, || 1, &Budget::unlimited());
        prop_assert!(verdict.is_ok(), "{verdict:?} by {list:?}");
        prop_assert!(!loops || verdict != Ok(Verdict::Yes), "YES by {list:?}");
        let witness = proof.disproof().and_then(|disproof| disproof.witness());
        if let Some(witness) = witness.filter(|witness| witness.repeats) {
            prop_assert_eq!(relation::unroll(&witness, question), Ok(()));
        }
        for &technique in list {
            let is_used = proof
                .attempts()
                .any(|attempt| attempt.technique == technique);
            let name = format!(
                "{} {}",
                technique.label(),
                technique.parameters().unwrap_or_default()
            );
            tally.count(&name, is_used && verdict != Ok(Verdict::Maybe));
        }
        verdicts.extend(verdict);
    }
    prop_assert!(
        !verdicts.contains(&Verdict::Yes) || !verdicts.contains(&Verdict::No),
        "{verdicts:?}"
    );
    tally.count("proved", verdicts.contains(&Verdict::Yes));
    tally.count("loops", loops);
    Ok(())
}

/// Only a question that loops can show up a wrong YES, and those are rare. So all of them are tried, and
/// of the others only a few more than that.
#[track_caller]
pub fn hold_against_brute_force(
    cases: u32,
    questions: impl Strategy<Value = Case>,
    lists: &[Vec<Technique>],
) {
    let (tally, credit) = (Tally::default(), Cell::new(20));
    proptest!(seeded(cases), |(case in questions)| {
        let loops = relation::loops(&case.0);
        if loops || credit.get() > 0 {
            credit.set(credit.get() + if loops { 1 } else { -1 });
            try_each(lists, &case.0, loops, MILLISECOND, &tally)?;
        }
    });
    tally.has_proofs_and_loops();
}
