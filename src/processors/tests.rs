use super::*;
use crate::dp::DpProblem;
use crate::orders::{Filter, Relation, Semiring};
use crate::proof::Technique::ReductionPair;
use crate::proof::{
    self, Attempt, Branches, MatrixShape, Node, Outcome, PolynomialShape, Proof, Template, Verdict,
};
use crate::sat::Optimisations;
use crate::testing::*;
use crate::trs::{Rule, Symbol};
use proptest::prelude::*;
use std::sync::Arc;
use std::time::Duration;

const LINEAR: PolynomialShape = PolynomialShape {
    coefficient: 2,
    constants: (0, 3),
    bound: 12,
    products: false,
    halves: false,
    max: Branches::None,
};
const MAX: PolynomialShape = PolynomialShape {
    coefficient: 1,
    max: Branches::Duplicating,
    ..LINEAR
};

const fn matrix(semiring: Semiring, dimension: usize, low: i32) -> Template {
    Template::Matrix(MatrixShape {
        semiring,
        dimension,
        entries: (low, 1),
        bound: 5,
    })
}

const LPO: Template = Template::Lpo;
const SUBTERM: Template = Template::Subterm;
const RPO: Template = Template::Rpo;
const WPO: Template = Template::Wpo(MAX);
const SUM: Template = Template::Polynomial(LINEAR);
const MAXIMUM: Template = Template::Polynomial(MAX);
const NEGATIVE: Template = Template::Polynomial(PolynomialShape {
    constants: (-2, 2),
    ..LINEAR
});
const PRODUCT: Template = Template::Polynomial(PolynomialShape {
    products: true,
    coefficient: 1,
    ..LINEAR
});
const RATIONAL: Template = Template::Polynomial(PolynomialShape {
    halves: true,
    coefficient: 4,
    ..LINEAR
});
const NATURAL_MATRIX: Template = matrix(Semiring::Natural, 2, 0);
const BELOW_ZERO: Template = matrix(Semiring::Arctic, 1, -1);
const ARCTIC_MATRIX: Template = matrix(Semiring::Arctic, 2, 0);
const TEMPLATES: [Template; 12] = [
    LPO,
    SUBTERM,
    RPO,
    WPO,
    SUM,
    MAXIMUM,
    NEGATIVE,
    PRODUCT,
    RATIONAL,
    NATURAL_MATRIX,
    BELOW_ZERO,
    ARCTIC_MATRIX,
];

fn run(
    technique: Technique,
    problem: &Problem,
    input: &Rewriting,
    options: &LpoOptions,
    budget: &Budget,
) -> Found {
    apply(
        technique,
        problem,
        &Context {
            input,
            options,
            innermost: true,
            budget,
        },
        &mut Session::default(),
    )
    .0
}

fn step(technique: Technique, problem: &DpProblem, options: &LpoOptions) -> Option<Step> {
    run(
        technique,
        &Problem::Scc(problem.clone()),
        &problem.rewriting,
        options,
        &Budget::unlimited(),
    )
    .unwrap()
}

/// The checker's verdict on what these techniques alone achieve, each tried in turn on each problem.
fn by(techniques: &[Technique], input: Arc<Rewriting>, limit: Duration) -> Verdict {
    let (mut proof, mut id) = (Proof::new(Problem::System(input.clone())), 0);
    while let Some(problem) = proof
        .nodes
        .get(id)
        .filter(|_| id < 40)
        .map(|node| node.problem.clone())
    {
        let candidates = match problem {
            Problem::System(_) if id == 0 => [techniques, &[Technique::DependencyPairs]].concat(),
            Problem::System(_) => vec![Technique::DependencyPairs],
            Problem::Pairs(_) => vec![Technique::Graph],
            Problem::Scc(_) => techniques.to_vec(),
        };
        let fits = |technique: &Technique| {
            problem.dp().is_some() || !matches!(technique, ReductionPair(_))
        };
        let attempt = |technique| {
            Some((
                technique,
                run(
                    technique,
                    &problem,
                    &input,
                    &LpoOptions::default(),
                    &Budget::new(limit),
                )
                .ok()??,
            ))
        };
        if let Some((technique, step)) = candidates.into_iter().filter(fits).find_map(attempt) {
            let first = proof.nodes.len();
            proof.nodes.extend(
                step.subproblems(&problem)
                    .unwrap()
                    .into_iter()
                    .map(|problem| Node {
                        problem,
                        parent: Some(id),
                        attempts: Vec::new(),
                    }),
            );
            let outcome = Outcome::Applied(Arc::new(step), (first..proof.nodes.len()).collect());
            proof.nodes[id].attempts.push(Attempt {
                technique,
                outcome,
                statistics: None,
                time: Duration::ZERO,
                cached: false,
            });
        }
        id += 1;
    }
    proof::check(&proof, &Budget::unlimited()).unwrap()
}

fn decide(techniques: &[Technique], text: &str) -> Verdict {
    by(techniques, system(text), Duration::from_secs(100))
}

/// `stronger` proves the system and `weaker` does not.
#[track_caller]
fn separates(stronger: &[Technique], weaker: &[Technique], text: &str) {
    assert_eq!(
        (decide(stronger, text), decide(weaker, text)),
        (Verdict::Yes, Verdict::Maybe)
    );
}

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
                prop_assert_eq!(step(Technique::LPO, &problem, &options).is_some(), expected, "{:?}", options);
            }
        }
    }

    /// `step` fails if the concrete order disagrees with the model that it came from.
    #[test]
    fn every_model_is_an_order_that_removes_a_pair(problem in arbitrary_problem()) {
        for template in TEMPLATES {
            if let Some(Step::ReductionPair(reduction)) = step(ReductionPair(template), &problem, &LpoOptions::default()) {
                prop_assert!(reduction.order.is_well_formed() && !reduction.removed.is_empty(), "{:?}", template);
            }
        }
    }
}

#[test]
fn no_random_system_has_both_a_proof_and_a_loop() {
    let mut proving = vec![
        Technique::Innermost,
        Technique::SizeChange,
        Technique::RuleRemoval(SUM),
    ];
    proving.extend(
        TEMPLATES
            .map(ReductionPair)
            .into_iter()
            .chain([Technique::Transformation]),
    );
    let seen = std::cell::RefCell::new(Vec::new());
    proptest!(seeded(200), |(rules in prop::collection::vec(arbitrary_rule(), 1..4), innermost: bool)| {
        // The limits only keep the test short: whatever is found must not contradict itself.
        let verdict = |techniques: &[Technique], ms| by(techniques, Rewriting::of(rules.clone(), innermost), Duration::from_millis(ms));
        let verdicts = (verdict(&proving, 4), verdict(&[Technique::Loop, Technique::NonLoop], 3));
        prop_assert_ne!(verdicts, (Verdict::Yes, Verdict::No));
        seen.borrow_mut().extend([verdicts.0, verdicts.1]);
    });
    assert!(
        [Verdict::Yes, Verdict::No]
            .iter()
            .all(|verdict| seen.borrow().contains(verdict))
    );
}

fn pinned(problem: &DpProblem, pins: &[&str], options: &LpoOptions) -> LpoOptions {
    let vocabulary = Pin::vocabulary(problem.trs());
    LpoOptions {
        pins: pins
            .iter()
            .flat_map(|pin| Pin::parse(pin, &vocabulary).unwrap())
            .collect(),
        ..options.clone()
    }
}

#[test]
fn example_6_removes_all_three_pairs_at_once() {
    let problem = dp_problem(&system(QUOT));
    let pins = [
        "pi(minus) = 1",
        "pi(s) = [1]",
        "pi(minus#) = [1]",
        "pi(quot#) = [1]",
        "quot# > minus#",
    ];
    let found = step(
        Technique::LPO,
        &problem,
        &pinned(&problem, &pins, &configurations()[0]),
    )
    .unwrap();
    assert_eq!(found.reduction().unwrap().removed.len(), 3);
    assert_eq!(
        found.reduction().unwrap().usable.as_slice(),
        &rules(QUOT)[..2]
    );
}

#[test]
fn example_9_has_exactly_the_models_of_the_paper() {
    let (goal, s, minus) = (
        rule("s(x) -> minus(x,y)"),
        Symbol::new("s", 1),
        Symbol::new("minus", 2),
    );
    let problem = Problem::Scc(DpProblem {
        pairs: [goal.clone()].into(),
        rewriting: Rewriting::of([], false),
    });
    for order in brute_force::orders(&[s, minus], PrecedenceKind::Strict) {
        let (pi, above) = (&order.filtering, order.level(s) > order.level(minus));
        let s_is_whole = pi.0[&s] == Filter::Keep(vec![0]);
        let expected = pi.0[&minus] == Filter::Collapse(0) && s_is_whole
            || !order.collapses(s)
                && !order.collapses(minus)
                && above
                && (!pi.keeps(minus, 0) || s_is_whole)
                && !pi.keeps(minus, 1);
        let mut pins: Vec<Pin> =
            pi.0.iter()
                .map(|(f, filter)| Pin::Filter(*f, filter.clone()))
                .collect();
        pins.push(if above {
            Pin::Greater(s, minus)
        } else {
            Pin::Greater(minus, s)
        });
        let options = LpoOptions {
            pins,
            encoding: Encoding::Binary,
            ..configurations()[0].clone()
        };
        let mut constraints = Constraints::new(
            &problem,
            Template::Lpo,
            Mode::Filtering,
            &options,
            &Budget::unlimited(),
        )
        .unwrap();
        let holds = constraints.decreases(&goal, true);
        assert_eq!(constraints.solve(&[holds]), Ok(expected), "{order:?}");
    }
}

#[test]
fn example_15_ties_usable_rules_to_the_filtering() {
    let problem = dp_problem(&system(DIV));
    // With ge dropping its arguments and below true, its rules cannot decrease.
    let usable = |pins: &[&str], options: &LpoOptions| {
        let pins = [pins, &["pi(ge) = []", "true > ge", "pi(div#) = [1]"]].concat();
        let found = step(Technique::LPO, &problem, &pinned(&problem, &pins, options))?;
        Some(
            found
                .reduction()?
                .usable
                .iter()
                .cloned()
                .collect::<Vec<Rule>>(),
        )
    };
    let [classic, filtered, ..] = configurations();
    assert_eq!(
        usable(&["pi(if#) = [2]"], &filtered),
        Some(rules(DIV)[..2].to_vec())
    );
    assert_eq!(usable(&["pi(if#) = [1,2]"], &filtered), None);
    assert_eq!(usable(&["pi(if#) = [2]"], &classic), None);
}

#[test]
fn only_needed_comparisons_are_shown() {
    let goal = rule("f(x) -> g(h(x))");
    let levels = ["h", "g", "f", "k"]
        .iter()
        .map(|name| Symbol::new(name, 1))
        .zip(0..)
        .collect();
    let order = crate::orders::PathOrder {
        kind: crate::orders::PathKind::Lexicographic,
        levels,
        filtering: Default::default(),
    };
    let needed = |goals: &[Rule]| {
        crate::text::join(
            order.needed_comparisons(
                &goals
                    .iter()
                    .map(|goal| (goal, Relation::Strict))
                    .collect::<Vec<_>>(),
            ),
            ", ",
        )
    };
    assert_eq!(needed(std::slice::from_ref(&goal)), "f > g, f > h");
    assert_eq!(
        needed(&[goal, rule("g(x) -> h(x)"), rule("h(k(x)) -> x")]),
        "f > g, g > h"
    );
}

#[test]
fn pins_are_read_as_people_type_them() {
    let vocabulary = Pin::vocabulary(&system("div(x,y) -> >(minus(x,y),y)").trs);
    let read = |text| Pin::parse(text, &vocabulary).map(|pins| crate::text::join(pins, "; "));
    assert_eq!(read("div>minus").unwrap(), "div > minus");
    assert_eq!(read("minus < div# ≈ >").unwrap(), "div# > minus; div# = >");
    assert_eq!(read("π(div)=[1, 2]").unwrap(), "pi(div) = [1,2]");
    assert_eq!(
        read("div > minsu").unwrap_err(),
        "the system has no symbol `minsu`; did you mean `minus`?"
    );
    assert_eq!(
        read("pi(div) = 3").unwrap_err(),
        "`div` has 2 arguments, so no argument 3"
    );
}

fn orients_strictly(template: Template, goals: &str) -> bool {
    let problem = Problem::System(system(goals));
    let mut constraints = Constraints::new(
        &problem,
        template,
        Mode::Filtering,
        &LpoOptions::default(),
        &Budget::unlimited(),
    )
    .unwrap();
    let all: Vec<_> = rules(goals)
        .iter()
        .map(|goal| constraints.decreases(goal, true))
        .collect();
    constraints.solve(&all).unwrap()
}

const SWAP: &str = "f(s(x),y) -> f(y,x)";

#[test]
fn the_subterm_criterion_ignores_usable_rules() {
    let text = "f(s(x),y) -> f(x,g(y))  g(s(x)) -> g(x)";
    assert_eq!(decide(&[ReductionPair(SUBTERM)], text), Verdict::Yes);
    assert_eq!(decide(&[ReductionPair(SUBTERM)], QUOT), Verdict::Maybe);
}

#[test]
fn swapped_arguments_need_size_change_a_multiset_or_a_sum() {
    for stronger in [
        Technique::SizeChange,
        ReductionPair(RPO),
        ReductionPair(SUM),
    ] {
        separates(
            &[stronger],
            &[ReductionPair(LPO), ReductionPair(SUBTERM)],
            SWAP,
        );
    }
    assert_eq!(
        decide(&[Technique::SizeChange], "f(s(x),y) -> f(y,s(x))"),
        Verdict::Maybe
    );
}

#[test]
fn a_status_compares_from_the_right() {
    let goals = "add(x,s(y)) -> add(s(x),y)  add(x,y) -> x";
    assert_eq!(
        [RPO, LPO].map(|template| orients_strictly(template, goals)),
        [true, false]
    );
}

#[test]
fn the_predecessor_needs_a_negative_constant_a_fraction_or_a_matrix() {
    for template in [
        NEGATIVE,
        RATIONAL,
        NATURAL_MATRIX,
        BELOW_ZERO,
        ARCTIC_MATRIX,
    ] {
        separates(
            &[ReductionPair(template)],
            &[ReductionPair(LPO), ReductionPair(SUM)],
            PREDECESSOR,
        );
    }
}

#[test]
fn duplication_needs_a_maximum() {
    let text =
        "f(s(x)) -> f(d(x))  d(x) -> c(x,x)  f(c(x,y)) -> f(k(x))  f(c(x,y)) -> f(k(y))  k(x) -> x";
    let up_to_one = ReductionPair(Template::Polynomial(PolynomialShape {
        coefficient: 1,
        ..LINEAR
    }));
    separates(&[ReductionPair(MAXIMUM)], &[up_to_one], text);
    separates(&[ReductionPair(WPO)], &[up_to_one], text);
}

#[test]
fn multiplication_needs_a_product() {
    let goals = "mul(s(x),y) -> add(mul(x,y),y)  add(x,y) -> x  add(x,y) -> y";
    assert_eq!(
        [PRODUCT, SUM].map(|template| orients_strictly(template, goals)),
        [true, false]
    );
}

#[test]
fn rule_removal_works_on_systems_and_on_pairs() {
    let removal = Technique::RuleRemoval(SUM);
    assert_eq!(
        decide(&[removal], "a(b(x)) -> b(a(x))  b(c(x)) -> x"),
        Verdict::Yes
    );
    let problem = dp_problem(&system("f(c(x)) -> f(g(x))  g(x) -> x"));
    let found = step(removal, &problem, &LpoOptions::default()).unwrap();
    assert!(
        found
            .reduction()
            .unwrap()
            .removed
            .contains(&problem.pairs[0]),
        "no right side has c"
    );
}

#[test]
fn uncurrying_reveals_the_recursion() {
    let text = "ap(ap(ack,0),y) -> ap(s,y)  ap(ap(ack,ap(s,x)),ap(s,y)) -> ap(ap(ack,x),ap(ap(ack,ap(s,x)),y))";
    separates(
        &[Technique::Uncurrying, ReductionPair(SUBTERM)],
        &[ReductionPair(SUBTERM)],
        text,
    );
}

#[test]
fn reversal_turns_growth_into_descent() {
    separates(
        &[Technique::Reversal, ReductionPair(SUBTERM)],
        &[ReductionPair(SUBTERM)],
        "a(b(x)) -> a(c(x))  c(x) -> x",
    );
}

#[test]
fn innermost_chains_allow_rewriting_and_narrowing_of_pairs() {
    separates(
        &[
            Technique::Innermost,
            ReductionPair(SUBTERM),
            Technique::Transformation,
        ],
        &[Technique::Innermost, ReductionPair(SUBTERM)],
        PREDECESSOR,
    );
    assert_eq!(
        step(
            Technique::Innermost,
            &dp_problem(&system(TOYAMA)),
            &LpoOptions::default()
        ),
        None
    );
}

#[test]
fn an_innermost_question_needs_an_innermost_loop() {
    let innermost = |text| {
        by(
            &[Technique::Loop],
            Rewriting::of(rules(text), true),
            Duration::from_millis(50),
        )
    };
    assert_eq!(innermost(TOYAMA), Verdict::Yes);
    assert_eq!(
        innermost("f(x) -> f(g(x))  g(g(x)) -> a  f(a) -> a"),
        Verdict::Maybe
    );
    assert_eq!(
        by(
            &[Technique::Loop],
            Rewriting::of(rules("f(x) -> f(s(x))"), true),
            Duration::MAX
        ),
        Verdict::No
    );
}

#[test]
fn loops_are_found_forward_backward_and_in_context() {
    for text in [
        TOYAMA,
        "f(x) -> c(g(x))  g(a) -> f(h)  h -> a",
        "f(a,x,y) -> f(x,x,g(y))",
    ] {
        assert_eq!(decide(&[Technique::Loop], text), Verdict::No, "{text}");
    }
}

#[test]
fn pattern_rules_disprove_what_has_no_loop() {
    for text in [
        "f(t,x) -> f(nat(x),s(x))  nat(0) -> t  nat(s(x)) -> nat(x)",
        "f(t,x) -> f(pos(x),dbl(x))  pos(s(x)) -> t  dbl(0) -> 0  dbl(s(x)) -> s(s(dbl(x)))",
        "f(0,y) -> f(s(y),s(y))  f(s(x),y) -> f(x,y)",
    ] {
        assert_eq!(decide(&[Technique::NonLoop], text), Verdict::No, "{text}");
    }
    assert_eq!(
        decide(
            &[Technique::NonLoop],
            "f(t,s(x)) -> f(nat(x),x)  nat(0) -> t  nat(s(x)) -> nat(x)"
        ),
        Verdict::Maybe
    );
}

#[test]
fn a_cancelled_search_is_no_refutation() {
    let (input, budget) = (system(DIV), Budget::unlimited());
    budget.cancel();
    for technique in [Technique::Graph, Technique::LPO, Technique::Loop] {
        assert_eq!(
            run(
                technique,
                &Problem::Scc(dp_problem(&input)),
                &input,
                &LpoOptions::default(),
                &budget
            ),
            Err(Stop::OutOfTime)
        );
    }
}

#[test]
fn exported_formulas_are_satisfiable_exactly_when_the_step_exists() {
    for (text, expected) in [(QUOT, true), ("f(s(x),y) -> f(y,x)", false)] {
        let problem = Problem::Scc(dp_problem(&system(text)));
        let formula = dimacs(
            &problem,
            Technique::LPO,
            &LpoOptions::default(),
            &Budget::unlimited(),
        )
        .unwrap()
        .unwrap();
        let mut solver = varisat::Solver::new();
        solver.add_dimacs_cnf(formula.as_bytes()).unwrap();
        assert_eq!(solver.solve().unwrap(), expected);
        assert!(formula.contains(" pi(s) is a list\n"));
    }
}
