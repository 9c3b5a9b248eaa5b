use super::*;
use crate::budget::MILLISECOND;
use crate::problem::Problem;
use crate::proof::Verdict;
use crate::techniques::Replay;
use crate::testing::kinds::*;
use crate::testing::*;
use crate::trs::Rule;

#[test]
fn loops_are_found_forward_backward_and_in_context() {
    for text in [
        TOYAMA,
        "f(x) -> c(g(x))  g(a) -> f(h)  h -> a",
        "f(a,x,y) -> f(x,x,g(y))",
    ] {
        assert_eq!(decide(&[LOOP], text), Verdict::No, "{text}");
    }
}

#[test]
fn a_loop_comes_in_its_plainest_form() {
    let terms = |text| {
        let Loop { round, .. } = find(LOOP, &scc(text)).unwrap();
        crate::text::join((0..=round.steps.len()).map(|i| round.term(i)), " ")
    };
    assert_eq!(
        terms(TOYAMA),
        "f(0,1,g(0,1)) f(g(0,1),g(0,1),g(0,1)) f(0,g(0,1),g(0,1)) f(0,1,g(0,1))"
    );
    assert_eq!(
        terms("f(g(x)) -> f(h(x))  h(x) -> g(x)"),
        "f(g(x)) f(h(x)) f(g(x))"
    );
}

#[test]
fn an_innermost_question_needs_an_innermost_loop() {
    let verdict = |text| verdict_by(&[LOOP], innermost(text), 5 * MILLISECOND);
    assert_eq!(verdict(TOYAMA), Verdict::Yes);
    assert_eq!(
        verdict("f(x) -> f(g(x))  g(g(x)) -> a  f(a) -> a"),
        Verdict::Maybe
    );
    assert_eq!(verdict("f(x) -> f(s(x))"), Verdict::No);
}

#[test]
fn a_loop_must_replay() {
    let found: Loop = find(LOOP, &scc(TOYAMA)).unwrap();
    let no_step = "a step of the loop is no rewrite step";
    let changes: [Tampering<Loop>; 4] = [
        (&|found| found.round.steps.clear(), no_step),
        (&|found| drop(found.round.steps.remove(0)), no_step),
        (
            &|Loop { round, .. }| {
                round.steps[0].rule = Rule::new(round.start.clone(), round.steps[0].result.clone())
            },
            no_step,
        ),
        (
            &|found| found.position = vec![0],
            "the loop does not start again",
        ),
    ];
    for (change, reason) in changes {
        let mut changed = found.clone();
        change(&mut changed);
        assert_eq!(changed.replay(&system(TOYAMA)), Err(reason));
    }
    assert_eq!(found.replay(&system(TOYAMA)), Ok(()));
    assert_eq!(
        found.replay(&innermost(TOYAMA)),
        Err("the loop does not stay innermost")
    );
}

/// The unifier of the two sides has 2⁴⁰ symbols.
#[test]
fn a_unifier_that_is_huge_as_a_tree_is_not_walked() {
    let list = |item: &dyn Fn(usize) -> String| crate::text::join((0..40).map(item), ",");
    let (later, doubled) = (
        list(&|i| format!("x{}", i + 1)),
        list(&|i| format!("g(x{i},x{i})")),
    );
    let vars = later.replace(',', " ");
    let text = format!("(VAR x0 {vars}) (RULES f({later},{doubled}) -> f({doubled},{later}))");
    assert_eq!(
        verdict_by(&[LOOP, TRANSFORMATION], system(&text), 5 * MILLISECOND),
        Verdict::Maybe
    );
}

/// Replays the loop from `start` that takes these moves, each at its position, and starts again at
/// `position`. The oracle must agree with the checker.
#[track_caller]
fn replayed(
    question: &Question,
    start: &str,
    moves: &[(usize, &[usize])],
    position: &[usize],
) -> crate::techniques::Checked {
    let (all, mut round) = (moves_of(question), Sequence::new(term(start)));
    for &(i, at) in moves {
        round
            .extend(at.to_vec(), &all.rules()[i], usize::MAX)
            .unwrap();
    }
    let found = Loop::new(round, position.to_vec());
    let unrolled = relation::unroll(
        &crate::techniques::Exhibit::witness(&found).unwrap(),
        question,
    );
    assert_eq!(
        found.replay(question).is_ok(),
        unrolled.is_ok(),
        "{unrolled:?}"
    );
    found.replay(question)
}

#[test]
fn each_kind_has_its_loops_found() {
    for question in [
        relative("g(s(x)) -> g(x)", "a -> s(a)"),
        modulo(crate::trs::Axioms::C, "f(a,b) -> f(b,a)"),
        modulo(crate::trs::Axioms::AC, "f(a,b) -> f(a,c)  f(c,d) -> f(b,d)"),
        freezing(&["s(frozen)"], "g(s(x)) -> g(x)  a -> s(a)"),
        outermost("g(x) -> h(g(s(x)))  s(x) -> x"),
        conditional("g(x) -> a | g(s(x)) -> b"),
        conditional("g(x) -> g(y) | h(x) -> s(y); h(x) -> s(x)"),
    ] {
        let verdict = verdict_by(
            &[FORWARD_LOOP, ANY_LOOP],
            question.clone(),
            20 * MILLISECOND,
        );
        assert_eq!(verdict, Verdict::No, "{:?}", question.trs.rules());
    }
    assert_eq!(settle(&[WORD_LOOP], &strings("ab -> bbaa")), Verdict::No);
}

#[test]
fn a_loop_of_weak_steps_or_equations_is_none() {
    let idle = Err("the loop has no strict step");
    assert_eq!(
        replayed(&relative("b -> c", "a -> a"), "a", &[(1, &[])], &[]),
        idle
    );
    let swapping = modulo(crate::trs::Axioms::C, "b -> c");
    assert_eq!(replayed(&swapping, "f(x,y)", &[(1, &[])], &[]), idle);
}

#[test]
fn neither_a_step_nor_the_next_round_may_be_frozen() {
    let frozen = Err("the loop enters a frozen argument");
    let of = |pattern| freezing(&[pattern], "g(b) -> h(g(a))  a -> b");
    let replay = |pattern| replayed(&of(pattern), "g(a)", &[(1, &[0]), (0, &[])], &[0]);
    assert_eq!(
        ["g(x)", "g(frozen)", "h(frozen)"].map(replay),
        [Ok(()), frozen, frozen]
    );
}

#[test]
fn an_outermost_loop_must_stay_so_in_every_round() {
    let blocked = Err("the loop does not stay outermost");
    let tower = |f: &str, n: usize| format!("{}x{}", format!("{f}(").repeat(n), ")".repeat(n));
    for n in 1..8 {
        // Repeating the context, or the substitution, eventually creates a redex.
        let piling = outermost(&format!("a -> g(a)  {} -> b", tower("g", n)));
        assert_eq!(replayed(&piling, "a", &[(0, &[])], &[0]), blocked);
        let counting = outermost(&format!(
            "f(x,a) -> f(s(x),b)  b -> a  f({},b) -> c",
            tower("s", n)
        ));
        assert_eq!(
            replayed(&counting, "f(x,a)", &[(0, &[]), (1, &[1])], &[]),
            blocked
        );
    }
    let shifting = |next: &str| {
        let question = outermost(&format!(
            "k(x,y,z,a) -> k({next},b)  b -> a  k(x,x,y,b) -> c"
        ));
        replayed(&question, "k(x,y,z,a)", &[(0, &[]), (1, &[3])], &[])
    };
    assert_eq!(["y,z,z", "x,y,s(z)"].map(shifting), [blocked, Ok(())]);
}

#[test]
fn a_condition_must_hold_whatever_the_variables_of_the_loop_stand_for() {
    let unmet = Err("a condition was not shown to hold");
    for (text, start, expected) in [
        ("g(x) -> g(x) | x -> a", "g(a)", Ok(())),
        ("g(x) -> g(x) | x -> a", "g(x)", unmet),
        ("f(x,y) -> f(x,y) | x -> y", "f(y,x)", unmet),
        ("g(x) -> g(x) | f(x,a) -> f(y,y)", "g(y)", unmet),
        ("g(x) -> g(x) | x -><- a; b -> c; a -> c", "g(b)", Ok(())),
        ("g(x) -> g(x) | x -><- a; b -> c; a -> c", "g(y)", unmet),
        ("g(x) -> g(x) | x -> a; b -> a | c -> d", "g(b)", unmet),
    ] {
        assert_eq!(
            replayed(&conditional(text), start, &[(0, &[])], &[]),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_step_into_a_condition_needs_those_before_it_and_never_returns() {
    // The rules that lead into conditions are numbered after those of the system.
    let second = |first: &str| {
        replayed(
            &conditional(&format!("a -> b | {first} | a -> b")),
            "a",
            &[(2, &[])],
            &[],
        )
    };
    assert_eq!(
        ["c -> c", "c -> d"].map(second),
        [Ok(()), Err("a condition was not shown to hold")]
    );
    let question = conditional("a -> b | c -> d; g(c) -> g(a)");
    assert_eq!(
        replayed(&question, "g(a)", &[(2, &[0]), (1, &[])], &[]),
        Err("the loop leaves a condition again")
    );
}

#[test]
fn an_extra_variable_closes_no_innermost_loop() {
    let (text, mut round) = ("g(x) -> h(y)", Sequence::new(term("g(x)")));
    round.steps.push(RewriteStep {
        position: Vec::new(),
        rule: rule(text),
        result: term("h(g(x))"),
    });
    let found = Loop::new(round, vec![0]);
    assert_eq!(found.replay(&system(text)), Ok(()));
    assert_eq!(
        found.replay(&innermost(text)),
        Err("a step of the loop has a variable of its own")
    );
}

#[test]
fn a_loop_of_hundreds_of_steps_is_found_on_words() {
    let question = strings("cbaaaaaa -> aaaaaaacbcb");
    let found: Loop = find(WORD_LOOP, &Problem::System(question.clone())).unwrap();
    assert!(found.round.steps.len() > 100);
    assert_eq!(found.replay(&question), Ok(()));
}

#[test]
fn a_step_into_a_condition_names_the_rule_whose_condition_is_reached() {
    use crate::document::Move;
    let question = conditional("a -> b | c -> d | a -> b; a -> c | a -> b");
    let Loop { round, .. } = find(FORWARD_LOOP, &Problem::System(question.clone())).unwrap();
    let source = &question.trs.rules()[1];
    assert_eq!(Move::of(&round.steps[0], &question), Move::Descent(source));
}

const EUCLID: &str = "le(0,y) -> t  le(s(x),0) -> f  le(s(x),s(y)) -> le(x,y)
    minus(x,0) -> x  minus(s(x),s(y)) -> minus(x,y)  gcd(0,y) -> y";

fn headline(technique: crate::proof::Technique, question: Arc<Question>) -> Option<String> {
    let proof = prove_by(&[technique], question.clone(), 50 * MILLISECOND).0;
    let disproof = proof.disproof()?;
    assert_eq!(disproof.refutes(&question), Ok(()));
    assert_eq!(relation::unroll(&disproof.witness()?, &question), Ok(()));
    let printer = crate::document::Printer::new(crate::document::Notation::Terms);
    Some(printer.say(&disproof.witness()?.cause?))
}

#[test]
fn the_smallest_call_that_loops_is_named_in_every_kind() {
    let auxiliary = format!(
        "{EUCLID}  gcd(s(x),y) -> if(le(s(x),y),s(x),y)  if(t,x,y) -> gcd(x,minus(y,x))  if(f,x,y) -> gcd(minus(x,y),y)"
    );
    let lazy = format!(
        "{EUCLID}  gcd(s(x),y) -> if(le(s(x),y),gcd(s(x),minus(y,s(x))),gcd(minus(s(x),y),y))  if(t,x,y) -> x  if(f,x,y) -> y"
    );
    let guarded = conditional("gcd(s(x),y) -> gcd(minus(s(x),y),y) | le(s(x),y) -> f");
    let guarded = guarded.trs.rules().iter().cloned().chain(rules(EUCLID));
    for question in [
        system(&auxiliary),
        innermost(&auxiliary),
        relative(&auxiliary, "k -> k"),
        modulo(crate::trs::Axioms::C, &auxiliary),
        freezing(&["if(x,frozen,frozen)"], &lazy),
        in_setting(guarded, crate::problem::Setting::Full),
    ] {
        let said = headline(RUNNING, question.clone());
        assert_eq!(
            said.as_deref(),
            Some("gcd(s(0),0) calls itself."),
            "{:?}",
            question.kind()
        );
    }
    assert_eq!(
        headline(LOOP, system(&auxiliary)).unwrap(),
        "gcd(s(0),0) calls itself."
    );
}

#[test]
fn a_run_instantiates_what_a_rule_or_a_condition_needs() {
    for (question, expected) in [
        (
            conditional("g(x) -> g(x) | x -> s(s(a))"),
            "g(s(s(a))) calls itself.",
        ),
        (
            conditional("g(x) -> g(x) | h(x) -> b; h(s(x)) -> x"),
            "g(s(b)) calls itself.",
        ),
        (
            freezing(&["g(frozen)"], "g(x) -> x  f(c,x) -> g(f(x,x))"),
            "f(c,c) calls itself.",
        ),
        (
            outermost("s(x) -> g(x)  f(a,x) -> g(s(f(x,x)))"),
            "f(a,a) calls itself.",
        ),
        // Only the second rule for h leads back.
        (
            innermost("g(a) -> g(h(a))  h(x) -> b  h(x) -> x"),
            "g(a) calls itself.",
        ),
        (
            system("f(t,x) -> f(pos(x),s(x))  pos(s(x)) -> t"),
            "f(t,s(x)) calls f(t,s(s(x))), and so on.",
        ),
    ] {
        assert_eq!(headline(RUNNING, question).as_deref(), Some(expected));
    }
}

#[test]
fn a_part_of_the_input_does_not_hide_what_a_call_is_stuck_on() {
    let question = innermost("f(s(x),y) -> f(s(x),h(y))  h(a) -> a  s(h(b)) -> b");
    assert_eq!(
        verdict_by(&[RUNNING], question, 20 * MILLISECOND),
        Verdict::No
    );
}

#[test]
fn a_run_follows_a_recursion_through_a_condition() {
    let question = conditional(
        "f(x,y) -> s(z) | minus(x,y) -> z | f(z,y) -> x; minus(x,0) -> x; minus(s(x),s(y)) -> minus(x,y)",
    );
    assert!(
        headline(RUNNING, question)
            .unwrap()
            .starts_with("f(0,0) calls itself. A step marked")
    );
}

#[test]
fn a_weak_rule_may_copy_or_invent_a_strict_redex() {
    for (strict, weak) in [
        ("a -> b", "g(x) -> f(x,g(x))"),
        ("a -> b", "b -> x"),
        ("g(x) -> h(x)", "c -> x"),
        ("f(a,a) -> b", "c -> x"),
    ] {
        let verdict = verdict_by(
            &[FORWARD_LOOP, ANY_LOOP],
            relative(strict, weak),
            5 * MILLISECOND,
        );
        assert_eq!(verdict, Verdict::No, "{weak}");
    }
    assert_eq!(settle(&[], &relative("", "a -> x")), Verdict::Yes);
}

#[test]
fn a_copied_redex_may_go_two_ways() {
    let copies = crate::proof::Technique::Loop(Search::Copies);
    for question in [
        conditional("g(x) -> g(x) | x -> a | x -> b; c -> a; c -> b"),
        freezing(
            &["g(frozen)"],
            "g(x) -> x  k(a,b,x) -> g(k(x,x,x))  c -> a  c -> b",
        ),
    ] {
        let verdict = |it| verdict_by(&[it], question.clone(), 20 * MILLISECOND);
        assert_eq!(
            [copies, FORWARD_LOOP].map(verdict),
            [Verdict::No, Verdict::Maybe]
        );
    }
}

#[test]
fn a_short_loop_through_large_terms_is_found_among_erasing_rules() {
    let (zeros, vars) = (
        [",0"; 12].concat(),
        crate::text::join((0..14).map(|i| format!("x{i}")), ","),
    );
    let erasing = (0..14)
        .map(|i| format!("p({vars}) -> x{i}  a(p({vars})) -> a(x{i})  p({vars}) -> a(x{i})"));
    let text = format!(
        "(VAR {}) (RULES p(x0,s(x1){zeros}) -> j(x0,x1)  j(x0,l(x1)) -> p(x0,j(x0,x1){zeros})  j(x0,x1) -> x0  {})",
        vars.replace(',', " "),
        crate::text::join(erasing, "  ")
    );
    assert_eq!(
        verdict_by(&[SMALL_STARTS], system(&text), 2 * MILLISECOND),
        Verdict::No
    );
}
