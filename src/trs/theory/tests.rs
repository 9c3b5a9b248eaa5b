use super::*;
use crate::budget::{Budget, MILLISECOND, Stop};
use crate::testing::{rule, seeded, term};
use crate::trs::{Bank, OrderedSet, Position};
use proptest::prelude::*;
use proptest::sample::select;

fn results(axioms: Axioms, by: &str, of: &str) -> Vec<String> {
    let theory = Theory([(Symbol::new("f", 2), axioms)].into_iter().collect());
    let found = theory.contracta(&rule(by), &term(of), 9, &Budget::unlimited());
    found.unwrap().iter().map(Term::to_string).collect()
}

#[test]
fn a_rule_finds_its_operands_as_far_as_the_axioms_allow() {
    let (by, apart) = ("f(a,b) -> c", "f(f(b,d),a)");
    assert_eq!(results(Axioms::AC, by, apart), ["f(c,d)"]);
    assert!(results(Axioms::A, by, apart).is_empty() && results(Axioms::C, by, apart).is_empty());
    assert_eq!(results(Axioms::A, by, "f(f(d,a),f(b,d))"), ["f(f(d,c),d)"]);
    assert_eq!(results(Axioms::C, by, "f(b,a)"), ["c"]);
    assert_eq!(
        results(Axioms::AC, "f(x,x) -> x", "f(f(a,b),f(b,a))")[0],
        "f(a,b)"
    );
}

fn sum(operands: impl IntoIterator<Item = String>) -> Term {
    let f = |s, t| Term::app(Symbol::new("f", 2), [s, t]);
    operands.into_iter().map(|it| term(&it)).reduce(f).unwrap()
}

/// The number of results, and whether the search came to its end within a millisecond of work.
fn briefly(by: &str, of: &Term) -> Result<(usize, bool), Stop> {
    let theory = Theory([(Symbol::new("f", 2), Axioms::AC)].into_iter().collect());
    let budget = Budget::unlimited().turn(MILLISECOND);
    let found = theory.contracta(&rule(by), of, 4, &budget)?;
    Ok((found.len(), budget.check().is_ok()))
}

#[test]
fn a_long_sum_is_matched_without_trying_its_subsets() {
    let ones = sum(std::iter::repeat_n("s(o)".into(), 40).chain(["o".into()]));
    let distinct = sum((0..40).map(|i| format!("c{i}")).chain(["o".into()]));
    for (by, of, results) in [
        ("f(x,o) -> x", &ones, 1),
        ("f(x,o) -> x", &distinct, 1),
        ("f(x,s(y)) -> s(f(x,y))", &ones, 4),
        ("f(x,s(y)) -> s(f(x,y))", &distinct, 0),
        ("f(x,x) -> x", &distinct, 0),
        ("f(x,s(x)) -> o", &distinct, 0),
        ("f(x,s(x)) -> o", &ones, 1),
    ] {
        assert_eq!(briefly(by, of), Ok((results, true)), "{by} on {of}");
    }
}

#[test]
fn a_search_that_is_cut_short_keeps_the_match_that_it_has() {
    let distinct = sum((0..40).map(|i| format!("c{i}")));
    assert_eq!(briefly("f(x,y) -> f(y,x)", &distinct), Ok((1, false)));
    let others = sum((0..40).map(|i| format!("d{i}")));
    let both = Term::app(Symbol::new("p", 2), [distinct, others]);
    assert_eq!(
        briefly("p(f(x,y),f(x,z)) -> x", &both),
        Err(Stop::OutOfWork)
    );
}

/// All terms that the equations lead to from `start`.
fn equal_terms(theory: &Theory, start: &Term) -> OrderedSet<Term> {
    let equations = theory.equations([0, 1, 2].map(|i| Var::numbered(Bank::Fresh, i)));
    let (mut all, mut done) = (OrderedSet::from_iter([start.clone()]), 0);
    while let Some(term) = all.get_index(done).cloned() {
        term.visit(&mut |at, _| {
            all.extend(equations.iter().filter_map(|it| it.rewrite(&term, at)))
        });
        done += 1;
    }
    all
}

/// The same text for terms that the theory makes equal, and only for those.
fn canonical(theory: &Theory, term: &Term) -> String {
    fn flattened(theory: &Theory, f: Symbol, term: &Term) -> Vec<String> {
        let operands = |arg: &Term| match arg.root() == Some(f) && theory.is_associative(f) {
            true => flattened(theory, f, arg),
            false => vec![canonical(theory, arg)],
        };
        term.args().iter().flat_map(operands).collect()
    }
    let Some(f) = term.root() else {
        return term.to_string();
    };
    let mut operands = flattened(theory, f, term);
    if theory.is_commutative(f) {
        operands.sort();
    }
    format!("{f}({})", operands.join(","))
}

/// A term of at most `most` symbols. Most of them are `f`.
fn small_term(leaves: &'static [&'static str], most: usize) -> BoxedStrategy<Term> {
    let leaf = select(leaves).prop_map(term);
    match most {
        0..3 => leaf.boxed(),
        _ => prop_oneof![1 => leaf, 3 => application(leaves, most)].boxed(),
    }
}

fn application(leaves: &'static [&'static str], most: usize) -> impl Strategy<Value = Term> {
    let roots = &[
        ("f", 2),
        ("f", 2),
        ("f", 2),
        ("f", 2),
        ("g", 2),
        ("p", 2),
        ("s", 1),
    ][..];
    (select(roots), 0..most / 2).prop_flat_map(move |((name, arity), half)| {
        let args = [2 * half + 1, most - 2 * half - 2].map(|most| small_term(leaves, most));
        args.prop_map(move |args| Term::app(Symbol::new(name, arity), args.into_iter().take(arity)))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 100_000, ..seeded(2_000) })]
    #[test]
    fn the_results_are_those_of_rewriting_every_equal_term(
        axioms in [select(&[Axioms::A, Axioms::C, Axioms::AC, Axioms::AC][..]), select(&[Axioms::A, Axioms::C, Axioms::AC][..])],
        lhs in application(&["x", "x", "y", "z", "a"], 7),
        rhs in small_term(&["x", "y", "z", "a"], 5),
        values in prop::collection::vec(small_term(&["a", "a", "b", "x"], 3), 8),
        shape in 0..4usize,
    ) {
        let theory = Theory(["f", "g"].map(|name| Symbol::new(name, 2)).into_iter().zip(axioms).collect());
        // An instance of the left side, perhaps with unequal values for one variable, or with a further operand.
        let (vars, mut occurrence) = (lhs.var_set(), 0);
        let mut start = lhs.map_vars(&mut |x| {
            occurrence += 1;
            Some(values[if shape == 0 { occurrence } else { vars.get_index_of(&x)? }].clone())
        });
        if let Some(f) = lhs.root().filter(|f| shape > 1 && f.arity() == 2) {
            let mut args = [start, values[7].clone()];
            args.rotate_left(shape - 2);
            start = Term::app(f, args);
        }
        prop_assume!(start.size() <= 11);
        let (rule, equals) = (Rule::new(lhs, rhs), equal_terms(&theory, &start));
        let mut expected = OrderedSet::default();
        for equal in &equals {
            let mut places: Vec<Position> = Vec::new();
            equal.visit(&mut |at, _| places.push(at.to_vec()));
            let is_in_nest = |at: &&Position| {
                let f = start.root().filter(|&f| theory.is_associative(f));
                at.is_empty() || f.is_some() && (0..=at.len()).all(|n| equal.at(&at[..n]).unwrap().root() == f)
            };
            let results = places.iter().filter(is_in_nest).filter_map(|at| rule.rewrite(equal, at));
            expected.extend(results.map(|it| canonical(&theory, &it)));
        }
        expected.sort();
        for given in [&start, equals.last().unwrap()] {
            let found = theory.contracta(&rule, given, usize::MAX, &Budget::unlimited()).unwrap();
            let mut found: Vec<String> = found.iter().map(|it| canonical(&theory, it)).collect();
            found.sort();
            prop_assert!(found.iter().eq(&expected), "{rule} on {given}: {found:?}, not {expected:?}");
        }
    }
}
