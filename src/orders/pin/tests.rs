use super::*;
use crate::testing::system;

fn pins(texts: &[&str]) -> Result<Vec<Pin>, String> {
    let vocabulary = Pin::vocabulary(&system("div(x,y) -> >(minus(x,s(0)),p(y))").trs);
    let all: Result<Vec<_>, _> = texts
        .iter()
        .map(|text| Pin::parse(text, &vocabulary))
        .collect();
    Ok(all?.concat())
}

fn read(text: &str) -> String {
    pins(&[text]).map_or_else(|fault| fault, |pins| crate::text::join(pins, "; "))
}

#[test]
fn pins_are_read_as_people_type_them() {
    for (text, expected) in [
        ("div>minus", "div > minus"),
        ("minus < div# ≈ >", "div# > minus; div# = >"),
        ("π(div)=[1, 2]", "pi(div) = [1,2]"),
        ("[div](x,y) = 2*x + y + 1", "[div](x1,x2) = 2*x1 + x2 + 1"),
        ("div(a, b)=2a+3 b", "[div](x1,x2) = 2*x1 + 3*x2"),
        (
            "[>](x,y) = (x+1)(y+1) + xy + x^2 + y²",
            "[>](x1,x2) = x1 + x1^2 + 2*x1*x2 + x2 + x2^2 + 1",
        ),
        ("[0] = 0", "[0] = 0"),
        ("[s] = x1 + 1", "[s](x1) = x1 + 1"),
        (
            "[s](x) = [1 1; 0 1]x + [0; 1]",
            "[s](x1) = [1 1; 0 1]*x1 + [0; 1]",
        ),
        (
            "[div](x,y) = y + [1, 0; 0, 0] * x",
            "[div](x1,x2) = [1 0; 0 0]*x1 + [1 0; 0 1]*x2 + [0; 0]",
        ),
        ("w(s) = 2", "w(s) = 2"),
        ("w0=1", "w0 = 1"),
        ("div > >, > > s;", "div > >; > > s"),
        (
            "pi(div) = [1,2]; [>](x,y) = x, w0 = 1",
            "pi(div) = [1,2]; [>](x1,x2) = x1; w0 = 1",
        ),
    ] {
        assert_eq!(read(text), expected);
        pins(&[text])
            .unwrap()
            .into_iter()
            .for_each(|pin| assert_eq!(pins(&[&pin.to_string()]), Ok(vec![pin])));
    }
}

#[test]
fn a_slip_in_a_pin_is_named() {
    for (text, expected) in [
        ("div > s, minus > q", "the system has no symbol `q`"),
        (
            "div > minsu",
            "the system has no symbol `minsu`; did you mean `minus`?",
        ),
        ("pi(div) = 3", "`div` has 2 arguments, so no argument 3"),
        ("[div](x) = x", "`div` has 2 arguments, not 1"),
        ("[div](x,x) = x", "two arguments are called `x`"),
        ("[s](x) = x + y", "`y` is none of the arguments x"),
        ("[s](x) = x2", "`x2` is none of the arguments x"),
        (
            "[s](x) = x +",
            "expected a number or an argument at the end",
        ),
        ("[s](x) = x 1", "expected `+` before `1`"),
        ("[s](x) = x/2", "coefficients are natural numbers"),
        ("[s](x) = x^9", "its degree is above the limit of 4"),
        ("[s](x) = 9^99", "a number in it is too large"),
        (
            "w(s) = -1",
            "a weight is a natural number, and `-1` is none",
        ),
    ] {
        assert_eq!(read(text), expected);
    }
    assert!(read("[s](x) = [1 1; 0]x").starts_with("matrices are square"));
}

#[test]
fn what_is_no_order_is_refused_with_the_reason() {
    let cases: [(&[&str], bool, &str); 13] = [
        (&["[s](x) = x - 1"], false, "not well founded"),
        (
            &["[div](x,y) = x + 1"],
            true,
            "does not grow with argument 2",
        ),
        (
            &["[div](x,y) = xy + y"],
            true,
            "does not grow with argument 1 where another is 0",
        ),
        (&["[s](x) = [0 1; 1 0]x"], true, "top left entry"),
        (&["pi(div) = [1]"], true, "not monotone"),
        (
            &["div > s >= minus > div"],
            true,
            "the cycle div > s ≥ minus ≥ div",
        ),
        (&["div# > s"], true, "no tuple symbols"),
        (&["w0 = 2", "w(0) = 1"], false, "not admissible"),
        (&["w(s) = 0", "w(p) = 0"], false, "only one unary symbol"),
        (&["w(s) = 0", "p > s"], false, "must be the greatest"),
        (
            &["[s](x) = x", "[s](x) = 2x"],
            false,
            "two different values",
        ),
        (&["[s](x) = x", "div > s"], true, "no one order"),
        (
            &["[s](x) = x + 1", "[0] = [0; 1]"],
            false,
            "vectors of height 2",
        ),
    ];
    for (texts, also_needs_monotone, reason) in cases {
        let pins = pins(texts).unwrap();
        assert!(
            Pins(&pins).admit(true).unwrap_err().contains(reason),
            "{texts:?}"
        );
        assert_eq!(
            Pins(&pins).admit(false).is_ok(),
            also_needs_monotone,
            "{texts:?}"
        );
    }
    assert_eq!(
        Pins(&pins(&["[s](x) = x^2", "[div](x,y) = xy + x + y"]).unwrap()).admit(true),
        Ok(())
    );
}
