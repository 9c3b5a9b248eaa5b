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
fn errors_have_a_kind_and_a_place() {
    let error = prove("(RULES\n a ->= b)", &Options::default()).unwrap_err();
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
