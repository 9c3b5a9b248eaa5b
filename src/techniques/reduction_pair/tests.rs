use super::*;
use crate::budget::{Budget, Stop};
use crate::orders::{Encoding, LpoOptions};
use crate::problem::Problem;
use crate::proof::Technique;
use crate::sat::Optimisations;
use crate::testing::*;
use crate::trs::{Filter, Relation};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_encoding_agrees_with_brute_force(problem in arbitrary_problem()) {
        for options in configurations() {
            let expected = brute_force::exists(&problem, &options, |order, usable| {
                problem.pairs.iter().chain(usable).all(|rule| order.orient(rule) >= Relation::Weak)
                    && problem.pairs.iter().any(|pair| order.orient(pair) == Relation::Strict)
            });
            for (encoding, bits) in [Encoding::Lazy, Encoding::Binary].into_iter().flat_map(|e| (0..8).map(move |bits| (e, bits))) {
                let optimisations = Optimisations { simplify: bits & 1 > 0, context: bits & 2 > 0, share: bits & 4 > 0 };
                // Without sharing, formulas are exponential in the depth of the terms.
                if !optimisations.share && problem.pairs.iter().chain(problem.trs().rules()).any(|rule| rule.size() > 8) {
                    continue;
                }
                let options = LpoOptions { encoding, optimisations, ..options.clone() };
                prop_assert_eq!(find_with::<Reduction>(Technique::LPO, &Problem::Scc(problem.clone()), &options).is_some(), expected, "{:?}", options);
            }
        }
    }

    /// `find` fails if the concrete order disagrees with the model that it came from.
    #[test]
    fn every_model_is_an_order_that_removes_a_pair(problem in arbitrary_problem()) {
        for template in TEMPLATES {
            let problem = Problem::Scc(problem.clone());
            if let Some(reduction) = find::<Reduction>(Technique::by(template), &problem) {
                prop_assert_eq!((verify(&reduction, &problem), reduction.removed.is_empty()), (Ok(()), false), "{:?}", template);
            }
        }
    }
}

fn with_pins(text: &str, pins: &[&str], options: &LpoOptions) -> Option<Reduction> {
    let problem = scc(text);
    find_with(
        Technique::LPO,
        &problem,
        &pinned(problem.dp().unwrap(), pins, options),
    )
}

#[test]
fn example_6_removes_all_three_pairs_at_once() {
    let pins = [
        "pi(minus) = 1",
        "pi(s) = [1]",
        "pi(minus#) = [1]",
        "pi(quot#) = [1]",
        "quot# > minus#",
    ];
    let found = with_pins(QUOT, &pins, &configurations()[0]).unwrap();
    assert_eq!(found.removed.len(), 3);
    assert_eq!(found.usable.as_slice(), &rules(QUOT)[..2]);
}

#[test]
fn a_small_proof_leaves_out_rules_that_no_kept_argument_needs() {
    for encoding in [Encoding::Lazy, Encoding::Binary] {
        let options = LpoOptions {
            encoding,
            ..LpoOptions::default()
        };
        let found = with_pins(DIV, &[], &options).unwrap();
        assert_eq!(found.usable.as_slice(), &rules(DIV)[..2]);
    }
}

#[test]
fn example_15_ties_usable_rules_to_the_filtering() {
    // With ge dropping its arguments and below true, its rules cannot decrease.
    let usable = |pin, options| {
        let pins = [pin, "pi(ge) = []", "true > ge", "pi(div#) = [1]"];
        with_pins(DIV, &pins, options).map(|found| Vec::from_iter(found.usable))
    };
    let [classic, filtered, ..] = configurations();
    assert_eq!(
        usable("pi(if#) = [2]", &filtered),
        Some(rules(DIV)[..2].to_vec())
    );
    assert_eq!(usable("pi(if#) = [1,2]", &filtered), None);
    assert_eq!(usable("pi(if#) = [2]", &classic), None);
}

#[test]
fn a_changed_order_or_usable_rule_is_rejected() {
    let problem = scc(QUOT);
    let filtering_all = |filter: Filter| {
        move |step: &mut Reduction| {
            let Order::Path(order) = &mut step.order else {
                unreachable!()
            };
            order
                .filtering
                .0
                .values_mut()
                .for_each(|each| *each = filter.clone());
            order.levels.clear();
        }
    };
    rejects(
        &find(Technique::LPO, &problem).unwrap(),
        &problem,
        &[
            (
                &filtering_all(Filter::Keep(Vec::new())),
                "a pair or usable rule does not decrease",
            ),
            (
                &filtering_all(Filter::Collapse(2)),
                "the order is not a reduction pair",
            ),
            (&|step| drop(step.usable.pop()), "a usable rule is missing"),
            (
                &|step| step.usable.extend(rules("s(x) -> x")),
                "a usable rule is no rule",
            ),
        ],
    );
}

#[test]
fn a_cancelled_search_is_no_refutation() {
    let (problem, budget) = (scc(DIV), Budget::unlimited());
    budget.cancel();
    for technique in [GRAPH, Technique::LPO, SUBTERM, LOOP, PATTERN] {
        let found = run(
            technique,
            &problem,
            problem.question(),
            &LpoOptions::default(),
            &budget,
        );
        assert_eq!(found.err(), Some(Stop::OutOfTime.into()));
    }
}

#[test]
fn exported_formulas_are_satisfiable_exactly_when_the_step_exists() {
    for (text, expected) in [(QUOT, true), ("f(s(x),y) -> f(y,x)", false)] {
        let problem = Problem::Scc(dp_problem(&system(text)));
        let formula = Technique::LPO
            .dimacs(&problem, &LpoOptions::default(), &Budget::unlimited())
            .unwrap()
            .unwrap();
        let mut solver = varisat::Solver::new();
        solver.add_dimacs_cnf(formula.as_bytes()).unwrap();
        assert_eq!(solver.solve().unwrap(), expected);
        assert!(formula.contains(" pi(s) is a list\n"));
    }
}

/// Each of 60 functions calls the one before.
fn layers(more: &str) -> Arc<crate::problem::Question> {
    let layer = |i: usize| format!("g{i}(0) -> 0  g{i}(s(x)) -> s(g{i}(g{}(x)))  ", i - 1);
    system(&format!(
        "g0(x) -> x  {}{more}",
        (1..=60).map(layer).collect::<String>()
    ))
}

fn shares(proof: &crate::proof::Proof) -> Vec<(&Share, &Problem)> {
    let steps = proof.nodes.iter().flat_map(|node| {
        node.attempts
            .iter()
            .filter_map(|it| Some((it.applied()?.0, &node.problem)))
    });
    steps
        .filter_map(|(step, problem)| Some(((step as &dyn std::any::Any).downcast_ref()?, problem)))
        .collect()
}

#[test]
fn layers_share_one_order_that_is_printed_once() {
    let settings = paper(LpoOptions::default());
    let conclusion = prove(layers(""), &settings);
    assert_eq!(conclusion.verdict, crate::proof::Verdict::Yes);
    let shared = shares(&conclusion.proof).len();
    assert!(shared >= 40);
    let text =
        crate::export::render(&conclusion, &settings, crate::export::Format::Text, None).unwrap();
    assert_eq!(text.matches("are those of step").count(), shared - 1);
}

#[test]
fn an_scc_without_an_order_is_left_out_of_the_joint_one() {
    let conclusion = prove(layers("f(x) -> f(g60(x))"), &paper(LpoOptions::default()));
    assert_eq!(conclusion.verdict, crate::proof::Verdict::Maybe);
    assert!(shares(&conclusion.proof).len() >= 40);
}

#[test]
fn a_shared_order_holds_only_for_its_own_pairs_and_rules() {
    let conclusion = prove(layers(""), &paper(LpoOptions::default()));
    let (share, problem) = shares(&conclusion.proof)[0];
    let dp = problem.dp().unwrap();
    let looping = Rule::new(dp.pairs[0].lhs.clone(), dp.pairs[0].lhs.clone());
    let other = "the order was found for other pairs or rules";
    assert_eq!(
        verify(share, &Problem::Scc(dp.with_pairs([looping.clone()]))),
        Err(other)
    );
    assert_eq!(
        verify(
            share,
            &Problem::Scc(dp.with_question(layers("g0(x) -> s(x)")))
        ),
        Err(other)
    );
    let forget_rules = |share: &mut Share| {
        let Joint {
            pairs,
            problem,
            reduction,
            ..
        } = &*share.joint;
        let reduction = Reduction {
            usable: OrderedSet::default(),
            ..reduction.clone()
        };
        share.joint = Arc::new(Joint {
            pairs: pairs.clone(),
            problem: problem.clone(),
            reduction,
            is_checked: OnceLock::new(),
        });
    };
    let changes: [Tampering<Share>; 2] = [
        (
            &|share| _ = share.removed.insert(looping.clone()),
            "a pair that goes does not decrease strictly",
        ),
        (&forget_rules, "a usable rule is missing"),
    ];
    rejects(share, problem, &changes);
}
