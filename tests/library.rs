//! The public interface.

use lpo_tui::{
    Canceller, ErrorKind, Format, Options, Rule, Strategy, Term, Verdict, prove, prove_rules,
};

#[test]
fn options_change_the_question() {
    let mut options = Options::default();
    let verdict = |options: &Options| {
        prove(include_str!("../examples/toyama.trs"), options)
            .unwrap()
            .verdict()
    };
    assert_eq!(verdict(&options), Verdict::No);
    options.innermost = true;
    assert_eq!(verdict(&options), Verdict::Yes);
    options.strategy = Strategy::Lpo;
    assert_eq!(verdict(&options), Verdict::Maybe);
}

#[test]
fn outermost_and_a_goal_are_options_too() {
    let system = "(GOAL COMPLEXITY) (VAR x) (RULES a -> f(a)  f(x) -> b)";
    let outcome = |options: &Options| {
        prove(system, options)
            .map(|answer| answer.verdict())
            .map_err(|error| error.kind())
    };
    let mut options = Options::default();
    assert_eq!(outcome(&options), Err(ErrorKind::Unsupported));
    options.ignore_goal = true;
    assert_eq!(outcome(&options), Ok(Verdict::No));
    options.outermost = true;
    assert_eq!(outcome(&options), Ok(Verdict::Yes));
    options.innermost = true;
    assert_eq!(outcome(&options), Err(ErrorKind::Unsupported));
}

#[test]
fn the_text_chooses_the_question() {
    let (system, mut options) = ("(RULES a -> b  b ->= a)", Options::default());
    assert_eq!(prove(system, &options).unwrap().verdict(), Verdict::No);
    options.innermost = true;
    assert_eq!(
        prove(system, &options).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let error = prove(
        "(STRATEGY INNERMOST) (RULES\n   a ->= b)",
        &Options::default(),
    )
    .unwrap_err();
    assert_eq!(
        (error.kind(), error.location()),
        (ErrorKind::Unsupported, Some((2, 4)))
    );
    assert_eq!(
        prove(vec![b' '; (128 << 20) + 1], &Options::default())
            .unwrap_err()
            .to_string(),
        "1:1: the input is larger than the limit of 128 MiB"
    );
}

#[test]
fn deep_terms_need_no_deep_stack_from_the_caller() {
    let system = format!(
        "(VAR x) (RULES f({}x{}) -> f(x))",
        "s(".repeat(15_000),
        ")".repeat(15_000)
    );
    let work = move || {
        prove(system, &Options::default())
            .unwrap()
            .render(Format::Cpf)
            .unwrap()
    };
    let certificate = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
    assert!(certificate.contains("<yes/>"));
}

fn tower(n: usize, base: Term) -> Term {
    (0..n).fold(base, |term, _| Term::app("s", [term]))
}

#[test]
fn built_rules_are_held_to_what_a_file_may_say() {
    let fault = |lhs: Term, rhs: Term| {
        let error = prove_rules(&[Rule::new(lhs, rhs)], &Options::default()).unwrap_err();
        assert_eq!((error.kind(), error.location()), (ErrorKind::Invalid, None));
        error.to_string()
    };
    let a = || Term::app("a", []);
    assert_eq!(
        fault(Term::app("a", [a()]), a()),
        "rule 1: `a` has two different numbers of arguments"
    );
    assert_eq!(
        fault(tower(1, Term::var("a")), a()),
        "rule 1: `a` is both a variable and a function symbol"
    );
    for name in ["", "a b", "a\u{1b}[2J"] {
        assert!(fault(Term::app(name, []), a()).ends_with("an invisible character"));
    }
    assert!(fault(tower(100_000, a()), a()).ends_with("limit of 20000"));
    let huge = (0..100).fold(a(), |term, _| Term::app("p", [term.clone(), term]));
    assert!(fault(huge, a()).ends_with("limit of 10000000 symbols"));
}

#[test]
fn deep_built_terms_are_compared_printed_and_proved_on_a_small_stack() {
    let work = || {
        let rule = || Rule::new(tower(1, Term::var("x")), tower(15_000, Term::var("x")));
        assert!(rule() == rule() && rule().to_string().len() > 45_000);
        let down = Rule::new(
            Term::app("f", [tower(15_000, Term::var("x"))]),
            Term::app("f", [Term::var("x")]),
        );
        prove_rules(&[down], &Options::default()).unwrap().verdict()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    assert_eq!(thread.spawn(work).unwrap().join().unwrap(), Verdict::Yes);
}

#[test]
fn only_a_loop_has_rules_and_they_are_the_inputs_own() {
    let rules = |text: &str| {
        let rules = prove(text, &Options::default()).unwrap().loop_rules()?;
        Some(Vec::from_iter(rules.iter().map(Rule::to_string)))
    };
    assert_eq!(rules("(RULES a -> b)"), None);
    assert_eq!(rules(include_str!("../examples/no-loop.trs")), None);
    assert_eq!(
        rules("(RULES a -> b | c ->* d, a ->* b\n a -> c | a ->* b)").unwrap(),
        ["a -> c"]
    );
    assert_eq!(
        rules("(VAR x) (THEORY (C f)) (RULES f(a,b) -> f(b,a)  g(x) -> x)").unwrap(),
        ["f(a,b) -> f(b,a)"]
    );
}

#[test]
fn a_cancelled_search_gives_maybe_and_certified_mode_gives_up_what_has_no_certificate() {
    let verdict = |text: &str, options: &Options| prove(text, options).unwrap().verdict();
    let (canceller, mut options) = (Canceller::new(), Options::default());
    options.canceller = Some(canceller.clone());
    assert_eq!(verdict("(RULES a -> b)", &options), Verdict::Yes);
    canceller.cancel();
    assert_eq!(verdict("(RULES a -> b)", &options), Verdict::Maybe);

    let (frozen, mut options) = (
        "(STRATEGY CONTEXTSENSITIVE (g)) (RULES a -> g(a))",
        Options::default(),
    );
    assert_eq!(verdict(frozen, &options), Verdict::Yes);
    (options.certified, options.timeout) = (true, std::time::Duration::from_millis(300));
    assert_eq!(verdict(frozen, &options), Verdict::Maybe);
}
