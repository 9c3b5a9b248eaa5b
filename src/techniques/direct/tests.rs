use super::*;
use crate::budget::Budget;
use crate::document::Objection;
use crate::orders::kbo::{Kbo, KboShape};
use crate::orders::{Definition, LpoOptions, PrecedenceKind, Template};
use crate::problem::{Problem, Question, RewriteStrategy};
use crate::proof::{Technique, Verdict};
use crate::prover::{Conclusion, Settings};
use crate::techniques::Failure;
use crate::testing::*;
use crate::trs::{Filter, Relation, Rule, Symbol};
use proptest::prelude::*;

const ADD: &str = "add(0,y) -> y  add(s(x),y) -> s(add(x,y))";

fn direct(text: &str, pins: &[&str]) -> Conclusion {
    let lpo = pinned(&dp_problem(&system(text)), pins, &LpoOptions::default());
    prove(
        system(text),
        &Settings {
            lpo,
            direct: true,
            threads: Some(1),
            ..Settings::default()
        },
    )
}

fn objection(conclusion: &Conclusion) -> &Objection {
    assert_eq!(conclusion.verdict, Verdict::Maybe);
    conclusion
        .proof
        .attempts()
        .find_map(|attempt| attempt.objection.as_deref())
        .unwrap()
}

fn why_not(conclusion: &Conclusion) -> Vec<String> {
    let outline = crate::export::Outline::new(&conclusion.proof, false);
    let reasons = objection(conclusion)
        .assessments
        .iter()
        .filter_map(|each| each.standing.reason());
    reasons.map(|why| outline.say(&why)).collect()
}

#[test]
fn the_solver_completes_a_partial_interpretation_or_names_the_rule_that_it_breaks() {
    assert_eq!(
        direct(ADD, &["[add](x,y) = 2*x + y + 1"]).verdict,
        Verdict::Yes
    );
    assert_eq!(
        objection(&direct(ADD, &["[add](x,y) = x + y + 1"])).conflict,
        rules(ADD)[1..]
    );
}

#[test]
fn a_complete_interpretation_is_evaluated_with_numbers_that_break_a_rule() {
    let with = |add| direct(ADD, &[add, "[s](x) = 2x + 1", "[0] = 1000000"]);
    assert_eq!(with("[add](x,y) = (x+1)(y+1) + 3x").verdict, Verdict::Yes);
    assert_eq!(
        why_not(&with("[add](x,y) = 3x + y")),
        ["for x = 0, y = 2 the left side is 5 and the right side 5"]
    );
    assert_eq!(
        direct(
            ADD,
            &["[add](x,y) = 2x + y", "[s](x) = x + 500", "[0] = 1000000"]
        )
        .verdict,
        Verdict::Yes
    );
}

fn failures(conclusion: &Conclusion) -> Vec<Failure> {
    let failure = |attempt: &crate::proof::Attempt| match attempt.outcome {
        crate::proof::Outcome::Failed(failure) if attempt.is_prominent() => Some(failure),
        _ => None,
    };
    conclusion.proof.attempts().filter_map(failure).collect()
}

#[test]
fn a_high_degree_is_evaluated_exactly_and_named_non_linear() {
    let conclusion = direct("f(g(g(x))) -> g(g(x))", &["[f](x) = x + 1", "[g](x) = x^3"]);
    assert_eq!(conclusion.verdict, Verdict::Yes);
    let step = conclusion
        .proof
        .attempts()
        .find(|it| it.has_result())
        .unwrap();
    assert_eq!(step.technique.label(), "direct non-linear polynomial");
}

#[test]
fn an_interpretation_fails_only_where_numbers_break_it() {
    let square = |constant| direct("f(x) -> g(x)", &[constant, "[g](x) = 2x"]);
    assert_eq!(failures(&square("[f](x) = x^2 + 2")), [Failure::Undecided]);
    assert_eq!(failures(&square("[f](x) = x^2 + 1")), [Failure::Broken]);
    let tower = format!("{}x{}", "g(".repeat(9), ")".repeat(9));
    for g in [
        "[g](x) = x^3",
        "[g](x) = 1000000000x",
        "[g](x) = [1000000000 0; 0 1]x",
    ] {
        let f = if g.contains(';') {
            "[f](x) = [1 0; 0 1]x + [1; 0]"
        } else {
            "[f](x) = x + 1"
        };
        let conclusion = direct(&format!("f({tower}) -> {tower}"), &[f, g]);
        assert_eq!(failures(&conclusion), [Failure::Undecided], "{g}");
        assert_eq!(
            why_not(&conclusion),
            ["the values are too large to be worked out"]
        );
    }
}

#[test]
fn only_a_search_without_bounds_says_that_no_order_exists() {
    const NONE: Failure = Failure::NoneExists("order");
    // In the order LPO, RPO, KBO, linear and non-linear polynomial.
    let bounded = [
        NONE,
        NONE,
        Failure::NotFound,
        Failure::NotFound,
        Failure::NotFound,
    ];
    assert_eq!(failures(&direct("f(f(x)) -> f(g(f(x)))", &[])), bounded);
    assert_eq!(
        failures(&direct("f(f(x)) -> f(g(f(x),x))", &[]))[..3],
        [NONE; 3]
    );
}

#[test]
fn a_multiset_may_have_any_number_of_elements() {
    for n in [7, 12] {
        let rest = crate::text::join((2..n).map(|i| format!("x{i}")), ",");
        let text = format!(
            "(VAR x y {}) (RULES f(s(x),y,{rest}) -> f(y,x,{rest}))",
            rest.replace(',', " ")
        );
        assert!(orients_directly(RPO, &text));
    }
}

#[test]
fn matrices_can_be_pinned() {
    let text = "a(a(x)) -> a(b(a(x)))";
    let a = "[a](x) = [1 1; 0 0]x + [0; 1]";
    assert_eq!(direct(text, &[a]).verdict, Verdict::Yes);
    assert_eq!(
        direct(text, &[a, "[b](x) = [1 0; 0 0]x"]).verdict,
        Verdict::Yes
    );
    assert_eq!(
        why_not(&direct(text, &[a, "[b](x) = x"])),
        ["for x = [0; 0] the left side is [1; 1] and the right side [1; 1]"]
    );
}

#[test]
fn weights_and_precedences_can_be_pinned() {
    let groups = include_str!("../../../examples/groups.trs");
    assert_eq!(
        direct(groups, &["w(i) = 0", "w0 = 1"]).verdict,
        Verdict::Yes
    );
    assert_eq!(
        objection(&direct(groups, &["w(i) = 1"])).conflict,
        rules("i(*(x,y)) -> *(i(y),i(x))")
    );
    let backwards = direct(ADD, &["s > add"]);
    assert!(objection(&backwards).blames_pins);
    assert_eq!(
        why_not(&backwards),
        ["add(s(x),y) is not above s(add(x,y)), which would need add > s"]
    );
}

#[test]
fn the_order_must_be_monotone_and_decrease_every_rule() {
    let problem = Problem::System(system(ADD));
    let step: DirectOrder = find(Technique::Direct(Search(LPO)), &problem).unwrap();
    let changing = |change: fn(&mut crate::orders::path::PathOrder)| {
        move |step: &mut DirectOrder| {
            let Order::Path(order) = &mut step.0.order else {
                unreachable!()
            };
            change(order);
        }
    };
    rejects(
        &step,
        &problem,
        &[
            (
                &changing(|order| order.filtering.0[0] = Filter::Keep(vec![1])),
                "the order is not monotone",
            ),
            (
                &changing(|order| order.filtering.0[0] = Filter::Keep(vec![1, 1])),
                "the order is not well founded",
            ),
            (
                &changing(|order| order.levels.clear()),
                "a rule does not decrease",
            ),
        ],
    );
}

fn symbols() -> [Symbol; 3] {
    [("f", 2), ("g", 1), ("a", 0)].map(|(name, arity)| Symbol::new(name, arity))
}

/// Whether the search agrees with trying each of `orders`, and its conflict is minimal among them.
fn agrees(
    template: Template,
    options: &LpoOptions,
    rules: Vec<Rule>,
    orders: &[&dyn Definition],
) -> Result<(), TestCaseError> {
    let exists = |rules: &[Rule]| {
        orders.iter().any(|order| {
            rules
                .iter()
                .all(|rule| order.orient(rule) == Relation::Strict)
        })
    };
    let problem = Problem::System(Question::new(rules.clone(), RewriteStrategy::Full));
    let found: Option<DirectOrder> =
        find_with(Technique::Direct(Search(template)), &problem, options);
    prop_assert_eq!(
        found.as_ref().map(|step| verify(step, &problem)),
        exists(&rules).then_some(Ok(()))
    );
    if found.is_none() {
        let conflict = objection::conflict(template, &problem, options, &Budget::unlimited())
            .unwrap()
            .unwrap()
            .conflict;
        prop_assert!(!exists(&conflict));
        for i in 0..conflict.len() {
            prop_assert!(exists(&[&conflict[..i], &conflict[i + 1..]].concat()));
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_direct_lpo_agrees_with_brute_force(rules in prop::collection::vec(arbitrary_rule(), 1..4)) {
        let problem = Problem::System(Question::new(rules.clone(), RewriteStrategy::Full));
        for precedence in [PrecedenceKind::Strict, PrecedenceKind::Quasi] {
            let unfiltered = |order: &crate::orders::path::PathOrder| order.is_monotone(&problem);
            let orders: Vec<_> = brute_force::orders(&symbols(), precedence).filter(unfiltered).collect();
            let orders: Vec<&dyn Definition> = orders.iter().map(|order| order as _).collect();
            agrees(LPO, &LpoOptions { precedence, ..LpoOptions::default() }, rules.clone(), &orders)?;
        }
    }

    #[test]
    fn the_direct_kbo_agrees_with_brute_force(rules in prop::collection::vec(arbitrary_rule(), 1..4)) {
        let levels = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        let all = (0..3u32.pow(4)).flat_map(|digits| levels.map(|levels| Kbo {
            variable_weight: digits / 27,
            weights: symbols().into_iter().zip([digits % 3, digits / 3 % 3, digits / 9 % 3]).collect(),
            levels: symbols().into_iter().zip(levels).collect(),
        }));
        let orders: Vec<Kbo> = all.filter(Definition::is_well_formed).collect();
        let orders: Vec<&dyn Definition> = orders.iter().map(|order| order as _).collect();
        agrees(Template::Kbo(KboShape { max_weight: 2 }), &LpoOptions::default(), rules, &orders)?;
    }
}
