//! Tests every technique, for each kind of rewriting, against a brute-force search for loops.

use crate::budget::MILLISECOND;
use crate::orders::Template;
use crate::problem::RewriteStrategy;
use crate::proof::Technique;
use crate::techniques::context_extension::Labels;
use crate::techniques::unravelling::Variant;
use crate::testing::random::*;
use crate::testing::*;
use proptest::prelude::*;

/// `first`, followed by enough techniques to finish most proofs.
fn led_by(first: Technique) -> Vec<Technique> {
    vec![first, SUBTERM, Technique::by(SUM)]
}

fn alone(techniques: &[Technique]) -> Vec<Vec<Technique>> {
    techniques.iter().map(|&it| vec![it]).collect()
}

fn orders(templates: &[Template]) -> Vec<Vec<Technique>> {
    templates
        .iter()
        .map(|&it| vec![Technique::by(it)])
        .collect()
}

fn for_every_kind() -> Vec<Vec<Technique>> {
    alone(&[
        SUBTERM,
        SIZE,
        REMOVAL,
        MATRIX_REMOVAL,
        ANY_LOOP,
        FORWARD_LOOP,
        RUNNING,
    ])
}

fn for_strings() -> Vec<Vec<Technique>> {
    let removing = [tiles(1), tiles(2), tiles(3), ARCTIC_REMOVAL, MATRIX_REMOVAL];
    let changing = [sparse(2), sparse(3), sparse(4), ROOT_LABELLING, REVERSAL];
    [
        alone(&removing),
        alone(&[BOUNDS, FORWARD_BOUNDS, WORD_LOOP]),
        changing
            .map(|first| vec![first, tiles(1), SUBTERM])
            .to_vec(),
    ]
    .concat()
}

#[test]
fn string_systems_agree() {
    let own = vec![led_by(HANDOVER), vec![automaton(3)]];
    hold_against_brute_force(250, string_systems(false), &[for_strings(), own].concat());
}

#[test]
fn relative_string_systems_agree() {
    let own = alone(&[SUBTERM, Technique::by(SUM), ANY_LOOP]);
    hold_against_brute_force(100, string_systems(true), &[for_strings(), own].concat());
}

#[test]
fn plain_systems_agree() {
    let lists = [
        [BOUNDS, ROOT_LABELLING, LABELLING, TRANSFORMATION, INNERMOST]
            .map(led_by)
            .to_vec(),
        vec![vec![CONSTANTS, sparse(2), tiles(1)], led_by(HANDOVER)],
        orders(&[FITTED, TUPLES]),
        alone(&[
            SIZE,
            automaton(3),
            FORWARD_LOOP,
            ANY_LOOP,
            RUNNING,
            SMALL_STARTS,
        ]),
    ];
    hold_against_brute_force(300, systems(RewriteStrategy::Full), &lists.concat());
}

#[test]
fn innermost_systems_agree() {
    let lists = [
        led_by(LABELLING),
        led_by(TRANSFORMATION),
        led_by(INCREASE),
        led_by(LEMMAS),
        vec![USABLE_RULES, Q_REDUCTION, increase(1, 1), LABELLING],
        vec![USABLE_RULES, Q_REDUCTION, Technique::by(FITTED)],
        vec![FORWARD_LOOP],
        vec![RUNNING],
        vec![LOOP],
    ];
    hold_against_brute_force(400, systems(RewriteStrategy::Innermost), &lists);
}

#[test]
fn saved_problems_agree() {
    let given = Technique::GivenPairs(crate::techniques::given_pairs::Search);
    let lists = [
        led_by(TRANSFORMATION),
        led_by(LABELLING),
        led_by(INCREASE),
        vec![INNERMOST, USABLE_RULES, Q_REDUCTION, TRANSFORMATION],
        vec![LOOP],
    ];
    hold_against_brute_force(
        400,
        saved_problems(),
        &lists.map(|list| [vec![given], list].concat()),
    );
}

#[test]
fn no_saved_problem_is_both_finite_and_infinite() {
    let given = Technique::GivenPairs(crate::techniques::given_pairs::Search);
    let lists = [led_by(given), vec![given, LOOP]];
    let tally = Tally::default();
    proptest!(seeded(300), |(case in unrelated_problems())| {
        // The brute-force search knows nothing of minimality, so only the two answers are compared.
        try_each(&lists, &case.0, false, MILLISECOND, &tally)?;
    });
    assert!(tally.of("proved").min(tally.of("loop search ")) >= 12);
}

#[test]
fn systems_with_foreign_rules_agree() {
    let lists = [vec![
        FOREIGN_RULES,
        INNERMOST,
        TRANSFORMATION,
        SUBTERM,
        Technique::by(SUM),
    ]];
    hold_against_brute_force(500, systems_with_choice(), &lists);
}

#[test]
fn relative_systems_agree() {
    let lists = [
        alone(&[
            SUBTERM,
            SIZE_CHANGE,
            SIZE,
            REMOVAL,
            BOUNDS,
            ANY_LOOP,
            FORWARD_LOOP,
        ]),
        orders(&[LPO, RPO, SUM, MAXIMUM, NATURAL_MATRIX]),
        vec![led_by(RELAXATION), vec![ROOT_LABELLING, REMOVAL]],
    ];
    hold_against_brute_force(300, relative_systems(), &lists.concat());
}

#[test]
fn equational_systems_agree() {
    let lists = [
        for_every_kind(),
        orders(&[LPO, RPO, SUM, NEGATIVE, ARCTIC_MATRIX, FITTED]),
    ];
    hold_against_brute_force(200, equational_systems(), &lists.concat());
}

#[test]
fn context_sensitive_systems_agree() {
    let lists = [
        for_every_kind(),
        orders(&[LPO, SUM, NEGATIVE, ARCTIC_MATRIX, FITTED]),
        vec![led_by(RELAXATION), led_by(THUNKS)],
    ];
    hold_against_brute_force(400, context_sensitive_systems(), &lists.concat());
}

#[test]
fn systems_with_a_lazy_test_agree() {
    let lists = [vec![BRANCHES, INNERMOST, LEMMAS, SUBTERM]];
    hold_against_brute_force(150, systems_with_a_lazy_test(), &lists);
}

#[test]
fn outermost_systems_agree() {
    let lists = [
        led_by(extension(Labels::Marks)),
        led_by(extension(Labels::Equalities)),
        vec![extension(Labels::Shapes), REMOVAL, SUBTERM],
        led_by(RELAXATION),
        vec![ANY_LOOP],
        vec![FORWARD_LOOP],
        vec![RUNNING],
    ];
    hold_against_brute_force(250, outermost_systems(), &lists);
}

#[test]
fn conditional_systems_agree() {
    let variants = [
        Variant::Plain,
        Variant::Pruned,
        Variant::Frozen,
        Variant::Shared,
    ];
    let lists = [
        variants.map(unravel).map(led_by).to_vec(),
        alone(&[ANY_LOOP, FORWARD_LOOP, RUNNING]),
    ];
    hold_against_brute_force(80, conditional_systems(), &lists.concat());
}
