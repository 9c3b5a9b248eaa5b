mod certified;
mod look_ahead;
mod repeatable;
mod steering;

use super::*;
use crate::budget::Budget;
use crate::problem::{Question, RewriteStrategy};
use crate::proof::{Outcome, State, Technique, Verdict};
use crate::testing::{self, *};
use proptest::prelude::{any, prop, prop_assert_eq, proptest};

#[test]
fn each_example_teaches_what_it_says() {
    use Verdict::{Maybe, No, Yes};
    for (text, by_configuration, overall) in [
        (DIV, [Yes; 4], Yes),
        (QUOT, [Yes; 4], Yes),
        (
            include_str!("../../../examples/needs-quasi.trs"),
            [Maybe, Maybe, Yes, Yes],
            Yes,
        ),
        (
            include_str!("../../../examples/needs-theorem-12.trs"),
            [Maybe, Yes, Maybe, Yes],
            Yes,
        ),
        (PREDECESSOR, [Maybe; 4], Yes),
        (TOYAMA, [Maybe; 4], No),
        (
            include_str!("../../../examples/no-loop.trs"),
            [Maybe; 4],
            No,
        ),
    ] {
        assert_eq!(
            configurations().map(|options| verdict(text, &paper(options))),
            by_configuration,
            "{text}"
        );
        assert_eq!(verdict(text, &Settings::default()), overall, "{text}");
    }
}

#[test]
fn one_failed_scc_does_not_stop_the_others() {
    let proof = testing::prove(
        system("a(s(x)) -> a(x)  b(x) -> b(x)  c(s(x)) -> c(x)"),
        &paper(LpoOptions::default()),
    )
    .proof;
    let outline = crate::export::Outline::new(&proof, true);
    assert_eq!(
        outline.rows.iter().map(|row| row.state).collect::<Vec<_>>(),
        [State::Failed, State::Proved, State::Failed, State::Proved]
    );
}

#[test]
fn the_failed_lpo_stays_beside_the_technique_that_succeeds() {
    let proof = testing::prove(system(PREDECESSOR), &Settings::default()).proof;
    let attempts = &proof.nodes[2].attempts;
    assert!(
        attempts[0].technique == Technique::LPO
            && matches!(attempts[0].outcome, Outcome::Failed(_))
    );
    assert_eq!(Vec::from_iter(proof.techniques()), ["negative polynomial"]);
}

#[test]
fn the_variable_condition_decides_only_full_termination() {
    for text in ["f(x) -> g(y)", "x -> f(x)"] {
        assert_eq!(verdict(text, &paper(LpoOptions::default())), Verdict::No);
        assert_eq!(
            testing::prove(innermost(text), &Settings::default()).verdict,
            Verdict::Maybe
        );
    }
}

#[test]
fn an_edit_reuses_the_sccs_that_it_does_not_touch() {
    let cache = Cache::default();
    let cached = |text: &str| {
        let proof = super::prove(
            system(text),
            &paper(LpoOptions::default()),
            Some(&cache),
            &Budget::unlimited(),
            None,
        )
        .proof;
        proof.attempts().filter(|attempt| attempt.cached).count()
    };
    assert_eq!(cached(DIV), 0);
    assert_eq!(
        cached(&DIV.replace("if(false,x,s(y)) -> 0", "if(false,x,y) -> 0")),
        3
    );
    // The ge rules are usable for div#, so that SCC is searched again.
    assert_eq!(cached(&DIV.replace("-> false", "-> no")), 2);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn cached_and_fresh_verdicts_agree(edits in prop::collection::vec((arbitrary_rule(), any::<prop::sample::Index>(), 0..3, 0..4usize), 1..12)) {
        let (cache, mut rules) = (Cache::default(), Vec::new());
        for (rule, place, kind, configuration) in edits {
            if kind < 2 && !rules.is_empty() {
                rules.remove(place.index(rules.len()));
            }
            rules.extend((kind > 0).then_some(rule));
            let (input, settings) = (|| Question::new(rules.clone(), RewriteStrategy::Full), paper(configurations()[configuration].clone()));
            let cached = super::prove(input(), &settings, Some(&cache), &Budget::unlimited(), None);
            prop_assert_eq!((cached.verdict, cached.rejection), (testing::prove(input(), &settings).verdict, None));
        }
    }
}

#[test]
fn a_dp_problem_without_its_pairs_is_finite_although_its_rules_loop() {
    let text = "(VAR x) (MINIMAL) (PAIRS F(s(x)) -> F(x)) (RULES a -> a)";
    let system = crate::input::parse(text, None, &Budget::unlimited()).unwrap();
    for strategy in [RewriteStrategy::Full, RewriteStrategy::Innermost] {
        let question = system.question_about([rule("a -> a")], strategy);
        assert_eq!(question.kind(), crate::problem::QuestionKind::Finiteness);
        assert_eq!(
            testing::prove(question, &Settings::default()).verdict,
            Verdict::Yes
        );
    }
}
