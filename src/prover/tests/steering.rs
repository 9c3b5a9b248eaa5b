//! Proofs that a user builds, and pins that a user sets.

use super::*;
use crate::budget::MILLISECOND;
use crate::orders::Pins;
use crate::problem::Problem;
use crate::proof::{NodeId, Proof, ROOT};
use crate::techniques::{Discovery, Environment};
use crate::trs::Rule;
use std::sync::Arc;

fn by_hand(input: &Arc<Question>, requests: &[Request]) -> Conclusion {
    let script = Script {
        is_manual: true,
        requests: requests.to_vec(),
    };
    testing::prove(
        input.clone(),
        &Settings {
            script,
            threads: Some(1),
            ..Settings::default()
        },
    )
}

/// The problems on which no step stands yet.
fn open(proof: &Proof) -> Vec<NodeId> {
    (0..proof.nodes.len())
        .filter(|&id| {
            !proof.nodes[id]
                .attempts
                .iter()
                .any(|attempt| attempt.has_result())
        })
        .collect()
}

/// Applies each technique to the last open problem.
fn script(input: &Arc<Question>, techniques: &[Technique]) -> Vec<Request> {
    techniques
        .iter()
        .fold(Vec::new(), |mut requests, &technique| {
            let proof = by_hand(input, &requests).proof;
            requests.push(Request::new(
                technique,
                &proof,
                *open(&proof).last().unwrap(),
            ));
            requests
        })
}

#[test]
fn in_manual_mode_nothing_happens_but_what_is_asked() {
    let input = system(QUOT);
    assert_eq!(by_hand(&input, &[]).proof.attempts().count(), 0);
    let requests = script(&input, &[PAIRS, SUBTERM, Technique::LPO]);
    let verdicts = [2, 3].map(|n| by_hand(&input, &requests[..n]).verdict);
    assert_eq!(verdicts, [Verdict::Maybe, Verdict::Yes]);
    let proof = by_hand(&input, &requests).proof;
    assert!(
        proof
            .attempts()
            .all(|attempt| attempt.request.is_some() || attempt.technique == GRAPH)
    );
}

#[test]
fn steps_outlast_an_edit_where_they_still_apply() {
    let requests = script(&system(QUOT), &[PAIRS, Technique::LPO, Technique::LPO]);
    let unplaced = |text: &str| {
        let conclusion = by_hand(&system(text), &requests);
        (
            conclusion.verdict,
            Script {
                is_manual: true,
                requests: requests.clone(),
            }
            .unplaced(&conclusion.proof),
        )
    };
    assert_eq!(
        unplaced(&QUOT.replace("-> minus(x,y)", "-> minus(x,s(y))")),
        (Verdict::Yes, 0)
    );
    assert_eq!(
        unplaced(&QUOT.replace("-> minus(x,y)", "-> x")),
        (Verdict::Yes, 1)
    );
    assert_eq!(
        unplaced(&QUOT.replace("-> minus(x,y)", "-> minus(s(x),s(y))")),
        (Verdict::Maybe, 0)
    );
}

#[test]
fn a_request_goes_before_the_search_which_then_goes_on() {
    let input = system(PREDECESSOR);
    let proof = testing::prove(input.clone(), &Settings::default()).proof;
    let requests = vec![Request::new(Technique::by(NATURAL_MATRIX), &proof, 2)];
    let steered = testing::prove(
        input,
        &Settings {
            script: Script {
                is_manual: false,
                requests,
            },
            ..Settings::default()
        },
    );
    assert_eq!(
        (steered.verdict, Vec::from_iter(steered.proof.techniques())),
        (Verdict::Yes, vec!["natural matrix"])
    );
}

#[test]
fn the_menu_says_why_a_technique_does_not_apply() {
    let proof = by_hand(&system(TOYAMA), &script(&system(TOYAMA), &[PAIRS])).proof;
    let refusal = |node, name: &str| {
        offers(&proof, node, Pins(&[]))
            .into_iter()
            .find(|offer| offer.technique.name() == name)
            .unwrap()
            .refusal
    };
    assert_eq!(refusal(2, "LPO"), None);
    assert_eq!(refusal(ROOT, "LPO"), Some("the step needs a DP problem"));
    assert_eq!(
        refusal(ROOT, "string reversal"),
        Some("not every symbol is unary")
    );
    assert_eq!(
        refusal(2, "switch to innermost"),
        Some("the rules were not shown to be locally confluent")
    );
}

#[test]
fn a_chosen_pair_becomes_what_was_previewed() {
    let input = system(PREDECESSOR);
    let mut requests = script(&input, &[PAIRS]);
    let proof = by_hand(&input, &requests).proof;
    let offer = pair_offers(&proof, 2, &proof.nodes[2].problem.pairs()[0]).remove(0);
    assert_eq!(crate::text::join(&offer.by, ""), "f#(s(x)) -> f#(x)");
    requests.push(offer.request);
    assert_eq!(
        by_hand(&input, &requests).proof.nodes[3].problem.pairs(),
        offer.by
    );
}

#[test]
fn only_the_chosen_techniques_are_tried() {
    let with = |words: &[&'static str], text| {
        let conclusion = testing::prove(
            system(text),
            &Settings {
                techniques: Some(words.to_vec()),
                ..Settings::default()
            },
        );
        (
            conclusion.verdict,
            Vec::from_iter(conclusion.proof.techniques()),
        )
    };
    assert_eq!(
        with(&["kbo"], "f(s(x)) -> f(x)"),
        (Verdict::Yes, vec!["KBO"])
    );
    assert_eq!(with(&["subterm", "lpo"], PREDECESSOR).0, Verdict::Maybe);
    assert_eq!(with(&["loop"], TOYAMA).0, Verdict::No);
}

/// On one thread, since the report covers the SCCs of whichever branch ends first.
fn report(text: &str, pins: &[&str]) -> (Verdict, PinReport) {
    let lpo = pinned(&dp_problem(&system(text)), pins, &LpoOptions::default());
    let conclusion = testing::prove(
        system(text),
        &Settings {
            lpo,
            threads: Some(1),
            ..Settings::default()
        },
    );
    (conclusion.verdict, conclusion.pins.unwrap())
}

#[test]
fn the_verdict_does_not_hide_that_pins_failed() {
    let differentiation = include_str!("../../../examples/differentiation.trs");
    assert!(matches!(
        report(differentiation, &["D > *"]),
        (Verdict::Yes, PinReport::Held)
    ));
    assert!(matches!(
        report(differentiation, &["+ > * > D"]),
        (Verdict::Yes, PinReport::Irrelevant(_))
    ));
    assert!(
        matches!(report(QUOT, &["pi(s) = []"]), (Verdict::Yes, PinReport::Failed(_, nodes)) if nodes.len() == 2)
    );
    assert!(matches!(
        report(QUOT, &["[s](x) = x + 1"]),
        (Verdict::Yes, PinReport::Held)
    ));
    assert!(
        matches!(report(QUOT, &["[minus](x,y) = y"]), (Verdict::Yes, PinReport::Failed(_, nodes)) if nodes.len() == 1)
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    /// `testing::prove` fails if the checker rejects a result.
    #[test]
    fn no_sequence_of_manual_steps_contradicts_the_checker_or_the_loop_search(
        rules in prop::collection::vec(arbitrary_rule(), 1..4),
        is_innermost: bool,
        choices in prop::collection::vec(any::<[prop::sample::Index; 3]>(), 1..7),
    ) {
        let input = Question::new(rules, RewriteStrategy::innermost_if(is_innermost));
        let (mut requests, mut verdicts) = (Vec::new(), vec![verdict_by(&[LOOP, PATTERN], input.clone(), crate::budget::MILLISECOND)]);
        for (turn, [place, kind, which]) in choices.into_iter().enumerate() {
            let proof = by_hand(&input, &requests).proof;
            let Some(&node) = Some(open(&proof)).filter(|open| !open.is_empty()).as_ref().map(|open| place.get(open)) else { break };
            let pairs: &[Rule] = proof.nodes[node].problem.pairs();
            let mut possible: Vec<Request> = pairs.iter().flat_map(|pair| pair_offers(&proof, node, pair)).map(|offer| offer.request).collect();
            if possible.is_empty() || kind.index(2) == 0 {
                // What the menu refuses is asked for too. Most runs start with the pairs, so as to get anywhere.
                let all = offers(&proof, node, Pins(&[])).into_iter().map(|offer| offer.technique);
                let wanted = all.filter(|&technique| turn > 0 || kind.index(4) == 0 || technique == PAIRS);
                possible = wanted.map(|technique| Request::new(technique, &proof, node)).collect();
            }
            let mut request = which.get(&possible).clone();
            request.work = 2 * crate::budget::MILLISECOND;
            requests.push(request);
            verdicts.push(by_hand(&input, &requests).verdict);
        }
        prop_assert_eq!(verdicts.contains(&Verdict::Yes) && verdicts.contains(&Verdict::No), false);
    }
}

#[test]
fn every_number_of_a_technique_can_be_set_to_either_end_of_its_range() {
    let strings = system("a(a(x)) -> a(b(a(x)))  b(b(x)) -> a(x)");
    let counting = testing::innermost(
        "f(x,y) -> g(lt(x,y),x,y)  g(t,x,y) -> f(s(x),y)  lt(0,s(y)) -> t  lt(s(x),s(y)) -> lt(x,y)",
    );
    let problems = [
        Problem::System(strings.clone()),
        testing::first_scc(&counting),
    ];
    let proof = by_hand(&strings, &[]).proof;
    let mut searches = 0;
    for preset in offers(&proof, ROOT, Pins(&[]))
        .iter()
        .map(|it| it.technique)
    {
        for (index, number) in preset.numbers().into_iter().enumerate() {
            assert_eq!(preset.with_number(index, number.value), preset);
            for end in [*number.range.start(), *number.range.end()] {
                let tuned = preset.with_number(index, end);
                assert_eq!(
                    (tuned.name(), tuned.numbers()[index].value),
                    (preset.name(), end)
                );
                for problem in &problems {
                    searches += usize::from(finds_only_valid_steps(tuned, problem));
                }
            }
        }
    }
    assert!(searches > 20, "{searches}");
}

/// Returns whether a brief search found a step.
fn finds_only_valid_steps(technique: Technique, problem: &Problem) -> bool {
    let mut environment = Environment {
        input: problem.question(),
        options: &Default::default(),
        budget: &Budget::unlimited().turn(5 * MILLISECOND),
        session: &mut Default::default(),
        choice: None,
        notes: Default::default(),
    };
    let Ok(Discovery::Step(step)) = technique.attempt(problem, &mut environment) else {
        return false;
    };
    assert_eq!(testing::verify(&*step, problem), Ok(()), "{technique:?}");
    true
}
