use super::check::Verify;
use super::history::Link;
use super::*;
use crate::budget::{Budget, MILLISECOND};
use crate::orders::Pin;
use crate::problem::{Goal, Problem, Question, RewriteStrategy};
use crate::prover::Settings;
use crate::testing::{arbitrary_term, prove, rule, rules, seeded, term};
use crate::trs::{Bank, OrderedSet, Set, Term, Trs, Var, tuples};
use proptest::prelude::*;
use std::cell::Cell;

const GROUPS: &str = "m(e,x) -> x  m(i(x),x) -> e  m(m(x,y),z) -> m(x,m(y,z))";
const COMMUTATIVE: &str = "p(x,y) -> p(y,x)  p(p(x,y),z) -> p(x,p(y,z))";

fn within(milliseconds: u64, equations: &[Rule], pins: &[Pin]) -> Completion {
    let wanted = Wanted {
        pins,
        is_certified: true,
    };
    let budget = Budget::unlimited().turn(milliseconds * MILLISECOND);
    complete(equations, wanted, &budget, &|_| {})
}

#[track_caller]
fn completed(text: &str) -> Completion {
    let completion = within(3_000, &rules(text), &[]);
    assert_eq!(completion.verdict(), Verdict::Yes);
    completion
}

fn variants<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Set<Rule> {
    rules
        .into_iter()
        .map(|it| it.numbered(Bank::Subject))
        .collect()
}

fn open(completion: &Completion) -> &Open {
    match &completion.ending {
        Ending::Open(open) => open,
        Ending::Convergent(_) => panic!("it was completed"),
    }
}

fn is_interreduced(completion: &Completion) -> bool {
    let all = Trs::new(completion.rules().cloned());
    completion.rules().all(|rule| {
        let others = Trs::new(completion.rules().filter(|it| *it != rule).cloned());
        others.is_normal(&rule.lhs) && all.is_normal(&rule.rhs)
    })
}

#[test]
fn the_group_axioms_become_the_ten_rules() {
    let ten = "m(e,x) -> x  m(x,e) -> x  m(i(x),x) -> e  m(x,i(x)) -> e  m(m(x,y),z) -> m(x,m(y,z))
        m(i(x),m(x,y)) -> y  m(x,m(i(x),y)) -> y  i(e) -> e  i(i(x)) -> x  i(m(x,y)) -> m(i(y),i(x))";
    let found = within(20, &rules(GROUPS), &[]);
    assert_eq!(variants(found.rules()), variants(&rules(ten)));
    assert_eq!(found.verdict(), Verdict::Yes);
}

#[test]
fn central_groupoids_have_three_rules() {
    let three = "m(m(x,y),m(y,z)) -> y  m(x,m(m(x,y),z)) -> m(x,y)  m(m(x,m(y,z)),z) -> m(y,z)";
    let found = completed("m(m(x,y),m(y,z)) -> y");
    assert_eq!(variants(found.rules()), variants(&rules(three)));
}

#[test]
fn a_finite_group_has_one_normal_form_for_each_element() {
    let icosahedral = "a(a(x)) -> x  b(b(b(x))) -> x  a(b(a(b(a(b(a(b(a(b(x)))))))))) -> x";
    let trs = Trs::new(completed(icosahedral).rules().cloned());
    let mut words = vec![term("x")];
    let mut done = 0;
    while let Some(word) = words.get(done).cloned().filter(|_| done < 100) {
        let longer = trs
            .signature()
            .iter()
            .map(|&f| Term::app(f, [word.clone()]));
        words.extend(longer.filter(|it| trs.is_normal(it)));
        done += 1;
    }
    assert_eq!(words.len(), 60);
}

#[test]
fn commuting_endomorphisms_need_dependency_pairs() {
    let found = completed(&format!(
        "{GROUPS}  f(m(x,y)) -> m(f(x),f(y))  g(m(x,y)) -> m(g(x),g(y))  m(f(x),g(y)) -> m(g(y),f(x))"
    ));
    let Ending::Convergent(proof) = &found.ending else {
        unreachable!()
    };
    assert!(proof.nodes.iter().any(|node| node.problem.dp().is_some()));
    assert_eq!(found.rules.len(), 20);
}

#[test]
fn convergent_rules_stay_as_they_are_written() {
    let quot =
        "m(x,0) -> x  m(s(x),s(y)) -> m(x,y)  q(0,s(y)) -> 0  q(s(x),s(y)) -> s(q(m(x,y),s(y)))";
    assert_eq!(
        Vec::from_iter(completed(quot).rules().cloned()),
        rules(quot)
    );
}

#[test]
fn a_side_may_break_the_variable_condition() {
    for (equations, result) in [
        ("x -> f(x,x)  a -> g(y)", "f(x,x) -> x  g(y) -> a"),
        ("f(x) -> f(a)  f(b) -> b", "f(x) -> b"),
    ] {
        assert_eq!(
            variants(completed(equations).rules()),
            variants(&rules(result))
        );
    }
}

#[test]
fn pins_fix_the_order() {
    let equations = rules("f(x) -> g(x)");
    let symbols = Vec::from_iter(equations[0].symbols());
    for (pin, result) in [("f > g", "f(x) -> g(x)"), ("g > f", "g(x) -> f(x)")] {
        let found = within(100, &equations, &Pin::parse(pin, &symbols).unwrap());
        assert_eq!(Vec::from_iter(found.rules().cloned()), rules(result));
    }
}

#[test]
fn a_failure_says_why_and_keeps_what_was_found() {
    let found = within(30, &rules(COMMUTATIVE), &[]);
    let first = found.history.statement(open(&found).unoriented[0]);
    assert_eq!(*first, rule(COMMUTATIVE));
    assert!(loops_both_ways(first) && !loops_both_ways(&rule("m(f(x),g(y)) -> m(g(y),f(x))")));
    let braids = rules("a(b(a(x))) -> b(a(b(x)))");
    let found = within(10, &braids, &[]);
    assert!(open(&found).out_of_time && open(&found).latest.len() == 4);
    assert_eq!(found.verify(&braids, &Budget::unlimited()), Ok(()));
}

#[test]
fn progress_is_reported_and_a_cancelled_search_keeps_its_rules() {
    let (budget, reports) = (Budget::unlimited(), Cell::new(0));
    let cancel = |progress: Progress| {
        assert_eq!(progress.runs, 1);
        reports.set(reports.get() + 1);
        budget.cancel();
    };
    let braids = rules("a(b(a(x))) -> b(a(b(x)))");
    let found = complete(&braids, Wanted::default(), &budget, &cancel);
    assert!(reports.get() == 1 && open(&found).out_of_time && found.rules.len() > 1);
}

/// `rules` as the result for `equations`, each derived by one step with the equation of its number.
fn claimed(equations: &[Rule], rules: &[Rule]) -> Completion {
    let lemma = |(statement, rule): (usize, &Rule)| Lemma {
        statement: rule.clone(),
        inference: Inference::Orient(statement),
        conversion: Conversion {
            start: rule.lhs.clone(),
            links: vec![Link {
                statement,
                is_forward: true,
                position: Vec::new(),
                result: rule.rhs.clone(),
            }],
        },
    };
    let question =
        Question::new(rules.to_vec(), RewriteStrategy::Full).with_goal(Goal::Convergence);
    Completion {
        history: History {
            equations: equations.to_vec(),
            lemmas: rules.iter().enumerate().map(lemma).collect(),
        },
        rules: Vec::from_iter((equations.len()..).take(rules.len())),
        ending: Ending::Convergent(prove(question, &Settings::default()).proof),
    }
}

#[test]
fn the_checker_rejects_each_way_of_cheating() {
    let budget = Budget::unlimited();
    let judged = |equations: &str, result: &str| {
        claimed(&rules(equations), &rules(result)).verify(&rules(equations), &budget)
    };
    let not_convergent = Err("the rules are not proved convergent");
    assert_eq!(judged("a -> b  c -> d", "a -> b  c -> d"), Ok(()));
    assert_eq!(
        judged("a -> b  c -> d", "a -> b"),
        Err("the rules do not join an equation")
    );
    assert_eq!(
        judged("a -> b  c -> d", "a -> b  c -> b"),
        Err("a conversion has a wrong step")
    );
    assert_eq!(
        judged("f(a) -> b", "f(x) -> b"),
        Err("a conversion has a wrong step")
    );
    let mut circular = claimed(&rules("a -> b"), &rules("a -> c"));
    circular.history.lemmas[0].conversion.links[0].statement = 1;
    assert_eq!(
        circular.verify(&rules("a -> b"), &budget),
        Err("a conversion uses a later lemma")
    );
    assert_eq!(judged("a -> f(a)", "a -> f(a)"), not_convergent);
    assert_eq!(judged("a -> b  a -> c", "a -> b  a -> c"), not_convergent);

    let equations = rules("a -> f(a)");
    let honest = completed("a -> f(a)");
    let other = Err("the proof is about something else");
    let mut looping = claimed(&equations, &equations);
    looping.ending = honest.ending.clone();
    assert_eq!(looping.verify(&equations, &budget), other);
    let mut only_terminating = honest.clone();
    if let Ending::Convergent(proof) = &mut only_terminating.ending {
        proof.nodes[0].problem = Problem::System(proof.input().with_goal(Goal::Termination));
    }
    assert_eq!(only_terminating.verify(&equations, &budget), other);
    assert_eq!(
        honest.verify(&rules("a -> b"), &budget),
        Err("these are other equations")
    );
    let mut misstated = honest;
    misstated.history.lemmas[0].statement = rule("f(x) -> a");
    assert_eq!(
        misstated.verify(&equations, &budget),
        Err("a conversion is about other terms")
    );
}

fn decided(equations: &str, s: &str, t: &str) -> Equality {
    let terms = [term(s), term(t)];
    equal(
        &rules(equations),
        &terms,
        Wanted::default(),
        &Budget::unlimited(),
        &|_| {},
    )
}

#[test]
fn equality_is_decided_by_normal_forms_or_shown_by_a_conversion() {
    assert_eq!(
        decided(GROUPS, "i(m(i(x),y))", "m(i(y),x)").verdict(),
        Verdict::Yes
    );
    assert_eq!(
        decided(COMMUTATIVE, "p(x,p(y,z))", "p(p(z,x),y)").verdict(),
        Verdict::Yes
    );
    // No convergent system exists, but the first rules of any run are enough.
    let braids = "a(b(a(x))) -> b(a(b(x)))";
    assert_eq!(
        decided(braids, "a(b(b(a(b(x)))))", "b(a(b(b(a(x)))))").verdict(),
        Verdict::Yes
    );
    let Equality::Different(completion, mut paths) = decided(GROUPS, "m(x,i(i(y)))", "m(y,x)")
    else {
        panic!("groups need not be commutative");
    };
    assert_eq!(paths[0].end(), &term("m(x,y)"));
    let question = (rules(GROUPS), paths.each_ref().map(|it| it.start.clone()));
    paths[0].steps.clear();
    let unfinished = Equality::Different(completion, paths);
    assert_eq!(
        unfinished.verify(&question, &Budget::unlimited()),
        Err("a term is no normal form")
    );
}

/// Whether `equation` holds in the algebra on {0, 1} whose tables for f/2, g/1 and a are in `tables`.
fn holds(tables: &[usize], equation: &Rule) -> bool {
    fn value(term: &Term, tables: &[usize], var: &dyn Fn(Var) -> usize) -> usize {
        let arg = |i: usize| value(&term.args()[i], tables, var);
        match (term, term.args().len()) {
            (Term::Var(x), _) => var(*x),
            (_, 0) => tables[0],
            (_, 1) => tables[1 + arg(0)],
            _ => tables[3 + 2 * arg(0) + arg(1)],
        }
    }
    let vars: OrderedSet<Var> = equation.vars().collect();
    tuples(2, vars.len()).all(|values| {
        let var = |x| values[vars.get_index_of(&x).unwrap()];
        value(&equation.lhs, tables, &var) == value(&equation.rhs, tables, &var)
    })
}

#[test]
fn a_result_has_the_same_small_models_as_its_input() {
    let equation = (arbitrary_term(3), arbitrary_term(2)).prop_map(|(s, t)| Rule::new(s, t));
    let (derived, failed) = (Cell::new(0), Cell::new(0));
    proptest!(seeded(120), |(equations in prop::collection::vec(equation, 1..4))| {
        let found = within(6, &equations, &[]);
        let left = found.remaining();
        let result = Vec::from_iter(found.rules().chain(left.iter().map(|&i| found.history.statement(i))));
        prop_assume!(result.iter().all(|it| it.vars().collect::<Set<_>>().len() <= 8));
        for tables in tuples(2, 7) {
            let is_model = equations.iter().all(|it| holds(&tables, it));
            prop_assert_eq!(is_model, result.iter().all(|it| holds(&tables, it)));
        }
        match &found.ending {
            Ending::Convergent(_) => prop_assert!(is_interreduced(&found)),
            Ending::Open(open) => prop_assert_eq!(open.rejection, None),
        }
        let is_deduced = |it: &Lemma| matches!(it.inference, Inference::Deduce { .. });
        let count = if found.verdict() == Verdict::Yes { &derived } else { &failed };
        count.set(count.get() + usize::from(found.history.lemmas.iter().any(is_deduced)));
    });
    assert!(
        derived.get() >= 5 && failed.get() >= 1,
        "{derived:?} {failed:?}"
    );
}
