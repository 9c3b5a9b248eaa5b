use super::*;
use crate::budget::{Budget, MILLISECOND, Work};
use crate::problem::RewriteStrategy;
use crate::techniques::UNFINISHED;
use crate::techniques::dependency_pairs::{ChainStrategy, DependencyPairs};
use crate::techniques::innermost::Switch;
use crate::techniques::size_change::SizeChange;
use crate::testing::*;
use proptest::prelude::*;

#[test]
fn a_step_must_be_followed_by_what_it_leaves() {
    let proof = prove_by(&[Technique::LPO], system(QUOT), Work::MAX).0;
    assert_eq!(check(&proof, || 1, &Budget::unlimited()), Ok(Verdict::Yes));
    let changes: [fn(&mut Proof); 3] = [
        |proof| proof.nodes[2].problem = scc(DIV),
        |proof| proof.nodes[1].problem = Problem::Pairs(dp_problem(&innermost(QUOT))),
        |proof| {
            let Outcome::Applied(_, children) = &mut proof.nodes[1].attempts[0].outcome else {
                unreachable!()
            };
            children.pop();
        },
    ];
    for change in changes {
        let mut changed = proof.clone();
        change(&mut changed);
        assert_eq!(
            check(&changed, || 1, &Budget::unlimited()),
            Err("a step is followed by the wrong problems")
        );
    }
}

#[test]
fn every_step_and_every_disproof_is_checked() {
    let mut proof = prove_by(&[], system("f(x) -> f(x)"), Work::MAX).0;
    assert_eq!(
        check(&proof, || 1, &Budget::unlimited()),
        Ok(Verdict::Maybe)
    );
    proof.nodes[2].attempts.push(Attempt::new(
        SIZE_CHANGE,
        Outcome::Applied(Arc::new(SizeChange), Vec::new()),
    ));
    assert_eq!(
        check(&proof, || 1, &Budget::unlimited()),
        Err("some cycle shrinks no argument")
    );

    let mut proof = prove_by(&[LOOP], system(TOYAMA), Work::MAX).0;
    proof.nodes[ROOT].problem = Problem::System(innermost(TOYAMA));
    assert_eq!(
        check(&proof, || 1, &Budget::unlimited()),
        Err("the loop does not stay innermost")
    );
}

#[test]
fn threads_that_share_a_large_proof_miss_no_step() {
    let rule = |i: usize| format!("f{i}(s(x)) -> f{i}(x)  ");
    let text = format!("{}g(x) -> g(x)", (0..600).map(rule).collect::<String>());
    let mut proof = prove(system(&text), &paper(Default::default())).proof;
    let open = proof
        .states()
        .iter()
        .rposition(|&state| state != State::Proved)
        .unwrap();
    proof.nodes[open].attempts.push(Attempt::new(
        SIZE_CHANGE,
        Outcome::Applied(Arc::new(SizeChange), Vec::new()),
    ));
    assert_eq!(
        check(&proof, || 3, &Budget::unlimited()),
        Err("some cycle shrinks no argument")
    );
}

#[test]
fn an_unfinished_check_gives_no_verdict() {
    let proof = prove_by(&[Technique::LPO], system(QUOT), Work::MAX).0;
    assert_eq!(
        check(&proof, || 1, &Budget::new(Duration::ZERO)),
        Err(UNFINISHED)
    );
}

#[test]
fn a_step_refuses_what_is_out_of_its_scope() {
    let pairs = DependencyPairs {
        pairs: Default::default(),
        chains: ChainStrategy::AsAsked,
    };
    let of = |text| Problem::System(system(text));
    assert_eq!(
        verify(&pairs, &of("f(x) -> g(y)")),
        Err("the variable condition fails")
    );
    assert_eq!(
        verify(&pairs, &scc(QUOT)),
        Err("the step needs a whole system")
    );
    assert_eq!(
        verify(&SizeChange, &of(QUOT)),
        Err("the step needs a DP problem")
    );
    let already_innermost = Problem::Scc(dp_problem(&innermost(QUOT)));
    assert_eq!(
        verify(&Switch, &already_innermost),
        Err("the step is not known to be valid for this question")
    );
}

#[test]
fn no_random_system_has_both_a_proof_and_a_loop() {
    let mut proving = vec![INNERMOST, SIZE_CHANGE, REMOVAL, SUBTERM];
    proving.extend(
        TEMPLATES
            .map(Technique::by)
            .into_iter()
            .chain([TRANSFORMATION]),
    );
    let seen = std::cell::RefCell::new(Vec::new());
    let strategy = prop::sample::select(&[RewriteStrategy::Full, RewriteStrategy::Innermost][..]);
    proptest!(seeded(200), |(rules in prop::collection::vec(arbitrary_rule(), 1..4), strategy in strategy)| {
        // The limits only keep the test short: whatever is found must not contradict itself.
        let verdict = |techniques: &[Technique]| verdict_by(techniques, Question::new(rules.clone(), strategy), MILLISECOND);
        let verdicts = (verdict(&proving), verdict(&[LOOP, PATTERN]));
        prop_assert_ne!(verdicts, (Verdict::Yes, Verdict::No));
        seen.borrow_mut().extend([verdicts.0, verdicts.1]);
    });
    assert!(
        [Verdict::Yes, Verdict::No]
            .iter()
            .all(|verdict| seen.borrow().contains(verdict))
    );
}
