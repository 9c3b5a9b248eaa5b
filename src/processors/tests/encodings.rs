//! The formulas, against brute force and the paper's examples.

use super::*;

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
