//! Every row on random systems, against a search for forks that shares no code with the techniques.

use crate::budget::{Budget, MILLISECOND};
use crate::problem::{Goal, Problem, Question, RewriteStrategy};
use crate::proof::Verdict;
use crate::prover::{self, Settings};
use crate::testing::{arbitrary_rule, rules, seeded, term};
use crate::trs::{OrderedSet, Rule, Symbol, Term};
use proptest::prelude::*;

const MAX_REDUCTS: usize = 40;

/// Some reducts of `start`, and whether they are all.
fn reducts(start: &Term, rules: &[Rule]) -> (OrderedSet<Term>, bool) {
    let (mut all, mut done) = (OrderedSet::from_iter([start.clone()]), 0);
    while let Some(term) = all.get_index(done).filter(|it| it.size() < 40).cloned()
        && all.len() < MAX_REDUCTS
    {
        term.visit(&mut |at, _| all.extend(rules.iter().filter_map(|it| it.rewrite(&term, at))));
        done += 1;
    }
    let is_complete = done == all.len();
    (all, is_complete)
}

/// A small term with two different normal forms.
fn ambiguous_term(rules: &[Rule]) -> Option<Term> {
    let (f, g) = (Symbol::new("f", 2), Symbol::new("g", 1));
    let mut terms = OrderedSet::from_iter(["a", "b", "x"].map(term));
    terms.extend(rules.iter().map(|rule| rule.lhs.clone()));
    for (i, s) in terms.clone().iter().enumerate() {
        terms.insert(Term::app(g, [s.clone()]));
        for t in terms[..=i].iter().cloned().collect::<Vec<_>>() {
            terms.extend([[s.clone(), t.clone()], [t, s.clone()]].map(|it| Term::app(f, it)));
        }
        for rule in rules {
            terms.insert(rule.lhs.map_vars(&mut |_| Some(s.clone())));
        }
    }
    let is_normal = |term: &&Term| {
        term.subterms()
            .all(|part| rules.iter().all(|it| it.rewrite(part, &[]).is_none()))
    };
    let is_ambiguous = |start: &Term| reducts(start, rules).0.iter().filter(is_normal).count() > 1;
    terms.into_iter().find(is_ambiguous)
}

/// Half of the rules come from a list, since few random systems are confluent for a deep reason.
fn arbitrary_rules() -> impl Strategy<Value = Vec<Rule>> {
    let usual = rules(
        "f(x,y) -> f(y,x)  f(x,y) -> f(y,x)  f(f(x,y),z) -> f(x,f(y,z))  f(a,x) -> x  f(g(x),y) -> g(f(x,y))
         a -> b  b -> a  b -> g(b)  g(g(x)) -> x  g(x) -> f(x,x)  f(x,x) -> a  f(x,g(x)) -> b  g(x) -> x",
    );
    let rule = prop_oneof![arbitrary_rule(), prop::sample::select(usual)];
    prop::collection::vec(rule, 2..5)
}

fn cases() -> u32 {
    std::env::var("FUZZ_CASES").map_or(60, |it| it.parse().unwrap())
}

proptest! {
    #![proptest_config(seeded(cases()))]

    #[test]
    fn no_criterion_holds_for_a_term_with_two_normal_forms_and_no_fork_joins(rules in arbitrary_rules()) {
        let question = Question::new(rules.clone(), RewriteStrategy::Full).with_goal(Goal::Confluence);
        let (ambiguous, mut verdicts) = (ambiguous_term(&rules), Vec::new());
        let root = crate::proof::Proof::new(Problem::System(question.clone()));
        let offers = prover::offers(&root, 0, crate::orders::Pins(&[])).into_iter();
        let words: OrderedSet<_> = offers.filter_map(|it| Some(it.technique.descriptor().keyword?.0)).collect();
        for word in words {
            // The requests go first, and without them two normal forms would end most runs at once.
            let mut settings = Settings {
                threads: Some(1),
                techniques: Some(vec![word, "lpo", "polynomial", "orthogonality", "closedness"]),
                work_limit: Some(4 * MILLISECOND),
                ..Settings::default()
            };
            let offers = prover::offers(&root, 0, crate::orders::Pins(&[])).into_iter();
            let own = offers.filter(|it| it.technique.descriptor().keyword.is_some_and(|it| it.0 == word));
            settings.script.requests.extend(own.map(|it| prover::Request::new(it.technique, &root, 0)));
            let conclusion = prover::prove(question.clone(), &settings, None, &Budget::unlimited(), None);
            prop_assert_eq!(conclusion.rejection, None, "{}", word);
            prop_assert!(conclusion.verdict != Verdict::Yes || ambiguous.is_none(), "{word}: {ambiguous:?}");
            if let Some(fork) = conclusion.proof.disproof().and_then(|it| it.fork()) {
                let [left, right] = fork.ends().map(|end| reducts(end, &rules).0);
                prop_assert!(left.is_disjoint(&right), "{word}");
                for side in fork.sides {
                    for (i, step) in side.steps.iter().enumerate() {
                        prop_assert!(rules.contains(&step.rule));
                        prop_assert_eq!(step.rule.rewrite(side.term(i), &step.position), Some(step.result.clone()));
                    }
                }
            }
            verdicts.push(conclusion.verdict);
        }
        prop_assert!(!verdicts.contains(&Verdict::Yes) || !verdicts.contains(&Verdict::No));
    }
}
