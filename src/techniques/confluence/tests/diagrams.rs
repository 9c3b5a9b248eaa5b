//! The criteria that leave a termination problem.

use super::criteria::{NO_STEP, NOT_LEFT_LINEAR, OTHER_PAIRS, TOO_MANY, any_joins, applies};
use super::*;
use crate::problem::QuestionKind;
use crate::techniques::closing_system::{self, ClosingSystem};
use crate::techniques::confluence::joins::Pairs;
use crate::techniques::modulo::{self, JoinableModulo};
use crate::techniques::relative_joins::{self, RelativeJoins};
use crate::techniques::rule_labelling::{self, Labelling};
use crate::techniques::{MISFIT, Step};
use crate::testing::{left_by, rejects, rule, rules, verify};
use crate::trs::{Axioms, Symbol, tuples};

const LABELLING: Technique = Technique::RuleLabelling(rule_labelling::Search(4));
const CLOSING: Technique = Technique::ClosingSystem(closing_system::Search);
const MODULO: Technique = Technique::Modulo(modulo::Search);
const RELATIVE: Technique = Technique::RelativeJoins(relative_joins::Search);

/// Its one critical pair takes two steps from each side, and `w` does not terminate.
const LONG_JOIN: &str = "a -> b  a -> c  b -> d  d -> z1  c -> e  e -> z1  w -> s(w)";

#[test]
fn labels_must_decrease_along_each_join() {
    assert!(
        [STRONG, PARALLEL, DEVELOPMENT, KNUTH_BENDIX]
            .iter()
            .all(|&it| !applies(it, LONG_JOIN))
    );
    let (step, own) = found::<Labelling>(LABELLING, LONG_JOIN);
    assert!(step.leaves(&own).unwrap().is_empty());
    rejects(
        &step,
        &own,
        &[
            (
                &|it| it.labels.values_mut().for_each(|it| *it = 0),
                "a diagram is not decreasing",
            ),
            (
                &|it| it.labels[&rule("d -> z1")] = 99,
                "a diagram is not decreasing",
            ),
            (&|it| _ = it.labels.pop(), MISFIT),
            (&|it| it.joins.clear(), OTHER_PAIRS),
        ],
    );
}

#[test]
fn no_labels_make_a_system_confluent_that_is_not() {
    for (text, reason) in [
        (KLEENE, "a diagram is not decreasing"),
        (HUET, NOT_LEFT_LINEAR),
    ] {
        let own = problem(text);
        for labels in tuples(4, own.rules().len()) {
            let labels = own.rules().iter().cloned().zip(labels).collect();
            let joins = any_joins(Pairs::Unordered, own.trs());
            assert_eq!(verify(&Labelling { labels, joins }, &own), Err(reason));
        }
    }
}

#[test]
fn duplicating_rules_must_terminate_relative_to_the_others() {
    let (step, own) = found::<Labelling>(LABELLING, "f(x) -> p(x,x)  w -> s(w)");
    let left = left_by(&step, &own);
    assert!(left == Problem::System(system("f(x) -> p(x,x)  w ->= s(w)")));
    // Lévy's system has decreasing critical pairs, and is not confluent.
    let levy = "f(a,a) -> c  f(b,x) -> f(x,x)  f(x,b) -> f(x,x)  a -> b";
    assert!(!applies(LABELLING, levy) && !applies(CLOSING, levy));
}

#[test]
fn a_closing_system_holds_every_joining_rule() {
    let (step, own) = found::<ClosingSystem>(CLOSING, LONG_JOIN);
    assert!(left_by(&step, &own) == Problem::System(system("b -> d  d -> z1  c -> e  e -> z1")));
    rejects(
        &step,
        &own,
        &[
            (&|it| _ = it.rules.pop(), NO_STEP),
            (
                &|it| it.rules.push(rule("b -> c")),
                "a closing rule is no rule of the system",
            ),
            (&|it| it.joins.clear(), OTHER_PAIRS),
        ],
    );
    let claim = |text| {
        let own = problem(text);
        let joins = any_joins(Pairs::Unordered, own.trs());
        verify(
            &ClosingSystem {
                rules: rules(text),
                joins,
            },
            &own,
        )
    };
    assert_eq!(claim("f(a) -> d  a -> b  b -> c  f(c) -> d"), Err(TOO_MANY));
    assert_eq!(claim(HUET), Err(NOT_LEFT_LINEAR));
}

const AC: &str = "f(x,y) -> f(y,x)  f(f(x,y),z) -> f(x,f(y,z))";

#[test]
fn axioms_must_follow_from_the_rules_and_extensions_overlap() {
    let (step, own) = found::<JoinableModulo>(MODULO, &format!("{AC}  f(x,x) -> x"));
    let left = left_by(&step, &own);
    assert_eq!(
        (left.question().kind(), left.rules().len()),
        (QuestionKind::Equational, 1)
    );
    let (f, g) = (Symbol::new("f", 2), Symbol::new("g", 2));
    let underived = "the rules do not give an axiom of the theory";
    rejects(
        &step,
        &own,
        &[
            (&|it| _ = it.derivations.pop(), underived),
            (&|it| it.derivations[1].steps.clear(), underived),
            (&|it| it.theory.declare(g, Axioms::C), underived),
            (&|it| it.theory.0[&f] = Axioms::A, MISFIT),
        ],
    );
    assert_eq!(verify(&step, &problem("f(x,y) -> f(y,x)")), Err(underived));
    // None of these has a critical pair by plain unification.
    for more in [
        "f(a,b) -> d  f(a,c) -> e",
        "f(x,x) -> g(x)",
        "f(g(x),g(y)) -> x",
    ] {
        let text = format!("{AC}  {more}");
        assert!(!applies(MODULO, &text), "{more}");
        assert_eq!(
            verify(&step, &problem(&text)),
            Err("the sides of a critical pair do not meet")
        );
    }
}

#[test]
fn rules_that_are_set_apart_overlap_no_other_even_with_distinct_variables() {
    let (step, own) = found::<RelativeJoins>(RELATIVE, "f(x,x) -> a  f(b,b) -> a  c -> g(c)");
    let relative = system("f(x,x) -> a  f(b,b) -> a  c ->= g(c)");
    assert!(step.leaves(&own).unwrap() == [problem("c -> g(c)"), Problem::System(relative)]);
    let apart = |text: &'static str| move |it: &mut RelativeJoins| it.confluent.extend(rules(text));
    rejects(
        &step,
        &own,
        &[(&apart("f(x,x) -> a"), "the two sets of rules overlap")],
    );
    assert!(!applies(RELATIVE, HUET));
    assert_eq!(
        verify(&step, &problem(HUET)),
        Err("two rules may overlap only modulo the others")
    );
    assert_eq!(
        verify(&step, &problem("f(x,x) -> a  f(b,b) -> b  c -> g(c)")),
        Err(OTHER_PAIRS)
    );
}
