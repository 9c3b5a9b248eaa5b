//! Relative, equational, conditional, context-sensitive and outermost rewriting on the screen.

use super::*;
use crate::input::Syntax;
use crate::tui::highlight::{Highlighter, NameKinds};
use ratatui::style::Modifier;

pub const RELATIVE: &str = include_str!("../../../examples/relative.trs");
pub const EQUATIONAL: &str = include_str!("../../../examples/equational.trs");
pub const CONDITIONAL: &str = include_str!("../../../examples/conditional.trs");
pub const CONTEXT_SENSITIVE: &str = include_str!("../../../examples/context-sensitive.trs");
pub const OUTERMOST: &str = include_str!("../../../examples/outermost.trs");

/// The predecessor example, in which no step is taken below `q`.
const FROZEN: &str = "(format CSTRS) (fun f 1 :replacement-map (1)) (fun s 1 :replacement-map (1))
    (fun p 1 :replacement-map (1)) (fun q 1 :replacement-map ())
    (rule (f (s x)) (f (p (s x)))) (rule (p (s x)) x) (rule (q (q x)) x)";

fn auto(text: &str) -> Explorer {
    Explorer::open(text, Strategy::Auto, (120, 40))
}

#[test]
fn the_header_names_the_question_of_each_example() {
    for (text, word) in [
        (RELATIVE, "relative"),
        (EQUATIONAL, "equational"),
        (CONDITIONAL, "conditional"),
        (CONTEXT_SENSITIVE, "context-sensitive"),
        (OUTERMOST, "outermost"),
    ] {
        let mut explorer = auto(text);
        explorer.shows(&format!(" YES  {word} "));
        explorer.app.state.ascii = true;
        for keys in ["g", "j<Enter>", "<Esc>j7<Enter>", "<Esc>1Go", "<Esc>3z"] {
            for size in [(9, 2), (80, 24), (120, 40)] {
                explorer.size = size;
                assert!(explorer.screen().is_ascii());
            }
            explorer.keys(keys);
        }
    }
    lpo(TOYAMA).shows("full termination");
}

#[test]
fn an_answer_without_a_certificate_says_so() {
    auto(CONTEXT_SENSITIVE)
        .shows(" no certificate ")
        .shows("There is no certificate");
    lpo(DIV).hides("certificate");
}

#[test]
fn the_listing_of_a_file_for_programs_has_what_the_rules_do_not_say() {
    lpo("(format ETRS) (fun f 2 :theory AC) (fun a 0) (rule (f x a) x)")
        .shows("Theory: f is associative and commutative.");
    lpo("(format TRS) (fun a 0) (fun b 0) (rule a b) (rule b b :cost 0)")
        .shows("b ->= b")
        .shows("weak rules (->=) do not count");
    lpo("(format CTRS oriented) (fun f 1) (fun a 0) (rule (f x) a (= x a))")
        .shows("f(x) -> a | x ->* a");
    let mut explorer = lpo(FROZEN);
    explorer.shows("Underlined arguments are frozen.");
    let mut terminal = ratatui::Terminal::new(TestBackend::new(120, 40)).unwrap();
    terminal.draw(|frame| explorer.app.draw(frame)).unwrap();
    let rules = explorer.app.state.viewports[crate::tui::place::Place::Rules].area;
    let cells = rules.positions().map(|at| &terminal.backend().buffer()[at]);
    let underlined = cells.filter(|cell| cell.modifier.contains(Modifier::UNDERLINED));
    assert_eq!(
        underlined
            .map(|cell| cell.symbol().trim())
            .collect::<String>(),
        "q"
    );
}

#[test]
fn fixed_usable_rules_have_no_chain_of_calls_and_no_flags() {
    lpo(FROZEN)
        .shows("whatever the filtering")
        .keys("<Enter>")
        .shows("usable because no filtering drops a rule")
        .keys("<Esc>7<Enter>")
        .shows("τ(")
        .hides("ω(");
}

#[test]
fn a_strategy_is_refused_where_the_rules_admit_none() {
    auto(RELATIVE)
        .keys("i")
        .shows("together with")
        .shows(" YES  relative");
    auto(OUTERMOST)
        .keys("i")
        .shows("The file itself asks for outermost termination");
    lpo(DIV)
        .keys("I")
        .shows(" outermost ")
        .keys("i")
        .shows(" YES  innermost")
        .save_outside(RELATIVE)
        .shows("stale: YES")
        .shows("together with")
        .keys("i")
        .hides("stale")
        .shows(" relative ");
}

#[test]
fn an_edit_of_the_replacement_map_alone_redoes_the_proof() {
    auto(CONTEXT_SENSITIVE)
        .save_outside(&CONTEXT_SENSITIVE.replace("(cons 1)", "(cons 1 2) (from)"))
        .shows("YES → NO");
}

#[test]
fn a_loop_tells_rules_from_equations_and_conditions() {
    let looping = |text| Explorer::by(text, &["loop"], (120, 40));
    looping("(RULES a -> b  b ->= a)").shows("->= ");
    looping("(THEORY (C f)) (RULES f(a,b) -> f(b,a))").shows("=  f(");
    looping("(CONDITIONTYPE ORIENTED) (VAR x) (RULES f(x) -> a | f(s(x)) == a)")
        .shows("|  f(s(x))")
        .shows("whose condition evaluates f(s(x))");
}

#[test]
fn the_new_syntax_is_highlighted() {
    let (highlighter, theme) = (Highlighter::new(), Theme::load("dark").unwrap());
    for (syntax, line, scope, expected) in [
        (
            Syntax::Trs,
            "a ->= b|c | d == e, f -><- g",
            "keyword.operator",
            "->= | == -><-",
        ),
        (
            Syntax::Trs,
            "(THEORY (AC f) (C g)) (STRATEGY CONTEXTSENSITIVE (A 1))",
            "keyword",
            "THEORY AC C STRATEGY CONTEXTSENSITIVE",
        ),
        (
            Syntax::Ari,
            "(fun f 2 :theory AC :replacement-map (1))",
            "keyword",
            "fun :theory AC :replacement-map",
        ),
    ] {
        let styles = highlighter.line(
            &mut highlighter.start(syntax, false),
            line,
            &NameKinds::default(),
            &theme,
        );
        let marked = styles
            .into_iter()
            .filter(|(_, style)| *style == theme.scope(scope));
        assert_eq!(
            crate::text::join(marked.map(|(span, _)| &line[span]), " "),
            expected
        );
    }
}
