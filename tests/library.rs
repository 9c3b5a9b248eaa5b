//! The public interface.

use lpo_tui::{ErrorKind, Format, Options, Strategy, Verdict, prove};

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
