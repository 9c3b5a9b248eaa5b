//! Names that hold signs, such as `is-zero` and `#eq`, and operators that are words, such as `and`.

use super::fixities::Fixities;
use super::tokens::{Gap, Kind, Line, Token, is_called, is_marked, is_name_part};
use super::variables::{is_letter, is_usual_variable};
use crate::trs::{Binding, Set};

/// The names that stand alone somewhere, and so may be operands where they touch a hyphen.
#[derive(Default)]
struct Alone<'a> {
    leaves: Set<&'a str>,
    calls: Set<&'a str>,
}

/// Whether token `i` is a hyphen, a dot or a `#` that touches a name on each side.
fn is_link(line: &[Token], i: usize) -> bool {
    matches!(line.get(i.wrapping_sub(1)..i + 2), Some([left, link, right])
        if ["-", ".", "#"].contains(&link.text) && link.is_tight() && right.is_tight() && left.is_name() && right.is_name())
}

impl Alone<'_> {
    fn is_operand(&self, token: &Token, is_called: bool) -> bool {
        match is_called {
            true => self.calls.contains(token.text) || is_letter(token.text),
            false => {
                self.leaves.contains(token.text)
                    || token.is_number()
                    || is_letter(token.text)
                    || is_usual_variable(token.text)
                    || is_marked(token.text)
            }
        }
    }

    /// Whether token `i` belongs to the name before it.
    fn continues(&self, line: &[Token], i: usize, previous: &Token, fixities: &Fixities) -> bool {
        let (token, next) = (&line[i], line.get(i + 1));
        let is_inner_link = |j: usize| {
            let is_decimal =
                line[j].text == "." && line[j - 1].is_number() && line[j + 1].is_number();
            is_decimal
                || !(self.is_operand(&line[j - 1], false)
                    && self.is_operand(&line[j + 1], is_called(line, j + 1)))
        };
        match token.kind {
            _ if !token.is_tight() || fixities.is_declared(token.text) => false,
            Kind::Sign if is_link(line, i) => is_inner_link(i),
            Kind::Name if is_link(line, i - 1) => previous.is_name(),
            // A sign before the arguments of a name, as in `f#(x)` and `app*(x,y)`.
            Kind::Sign if previous.is_name() && is_called(line, i) => {
                next.is_some_and(|it| it.kind == Kind::Open(true)) && token.text != "^"
                    || ["#", "?"].contains(&token.text)
                    || !self.is_operand(previous, false) && token.text != "^"
            }
            _ => false,
        }
    }
}

/// Joins the tokens of each name that holds a sign. A hyphen is a minus only between two operands.
pub fn join<'a>(lines: &mut [Line<'a>], text: &'a str, fixities: &Fixities) {
    let mut alone = Alone::default();
    for line in &*lines {
        for (i, token) in line.iter().enumerate().filter(|(_, it)| it.is_name()) {
            let precedes_call = line
                .get(i + 1)
                .is_some_and(|it| it.kind == Kind::Sign && it.is_tight())
                && is_called(line, i + 1);
            match is_called(line, i) {
                _ if is_link(line, i + 1) || i > 0 && is_link(line, i - 1) || precedes_call => {
                    false
                }
                true => alone.calls.insert(token.text),
                false => alone.leaves.insert(token.text),
            };
        }
    }
    for line in lines {
        let mut joined: Line = Vec::with_capacity(line.len());
        for (i, token) in line.iter().enumerate() {
            match joined.as_mut_slice() {
                [.., previous] if alone.continues(line, i, previous, fixities) => {
                    *previous = previous.through(token, text, Kind::Name)
                }
                // A sign that starts a name, as in `#eq`, where an operator would have no left operand.
                [before @ .., sign]
                    if token.is_name()
                        && token.is_tight()
                        && ["#", "@", "%"].contains(&sign.text)
                        && !fixities.is_declared(sign.text)
                        && !before.last().is_some_and(Token::ends_operand) =>
                {
                    *sign = sign.through(token, text, Kind::Name)
                }
                _ => joined.push(*token),
            }
        }
        *line = joined;
    }
}

/// Joins all tokens that touch, as the standard format does. Returns false if one of the names that this
/// makes is more likely an expression, such as `x◇y`.
pub fn join_all<'a>(lines: &mut [Line<'a>], text: &'a str, declared: &[&str]) -> bool {
    let mut are_names = true;
    for line in lines {
        let has_spaced_arrow = line.iter().any(|it| it.arrow().is_some() && !it.is_tight());
        let is_part = |token: &Token| match token.kind {
            Kind::Open(_) | Kind::Close | Kind::Comma => false,
            Kind::Arrow(arrow) => token.is_tight() && has_spaced_arrow || arrow.is_equation(),
            _ => true,
        };
        let runs = line.chunk_by(|a, b| b.is_tight() && is_part(a) && is_part(b));
        let joined = runs.map(|run| match run {
            [only] => *only,
            _ => run[0].through(&run[run.len() - 1], text, Kind::Name),
        });
        *line = joined.collect();
        for (i, token) in line.iter().enumerate().filter(|(_, it)| it.is_name()) {
            let mut pieces = Vec::from_iter(token.text.split(|c| !is_name_part(c)));
            if pieces.len() > 1 && !declared.iter().take(1_000).any(|it| *it == token.text) {
                // The arguments belong to the last piece, or with a sign at the end to the whole name.
                pieces.retain(|piece| !piece.is_empty());
                let operands = &pieces[..pieces.len().saturating_sub(is_called(line, i).into())];
                let letters = operands.iter().filter(|it| is_letter(it)).count();
                are_names &= !token.text.contains('^')
                    && letters < 2
                    && !operands.iter().any(|it| is_usual_variable(it));
            }
        }
    }
    are_names
}

/// Makes operators of the declared words, and of those such as `and` that never start a term.
pub fn mark_word_operators(lines: &mut [Line], fixities: &Fixities) {
    let is_usual =
        |word: &str| word.starts_with(char::is_alphabetic) && Binding::usual(word).level.is_some();
    let (mut symbols, mut is_not_bare) = (Set::default(), false);
    for line in &*lines {
        for (i, token) in line.iter().enumerate().filter(|(_, it)| it.is_name()) {
            let next = line.get(i + 1);
            let is_between = i > 0
                && line[i - 1].ends_operand()
                && next.is_some_and(|it| {
                    it.starts_operand() && !it.is_tight() || fixities.is_prefix(it.text)
                });
            symbols.extend((!is_between && is_usual(token.text)).then_some(token.text));
            // In `map not xs` the word is an argument, and only in `not not x` must it be an operator.
            is_not_bare |= token.text == "not" && next.is_some_and(|it| it.text == "not");
        }
    }
    for token in lines.iter_mut().flatten().filter(|it| it.is_name()) {
        let word = token.text;
        if fixities.is_declared(word)
            || is_usual(word) && !symbols.contains(word)
            || word == "not" && is_not_bare
        {
            token.kind = Kind::Sign;
        }
    }
}

/// Splits the names of combinatory logic without spaces, as in `Sxyz -> xz(yz)`, into letters. Each left
/// side must be a capital and its distinct arguments, and each right side made of those and the capitals.
pub fn split_combinators<'a>(lines: &mut [Line<'a>]) {
    let initials: Set<char> = lines
        .iter()
        .filter_map(|line| line[0].text.chars().next())
        .collect();
    let is_rule = |line: &Line| {
        let [lhs, arrow, rhs @ ..] = &line[..] else {
            return false;
        };
        let letters: Set<char> = lhs.text.chars().collect();
        let is_known = |it: &Token| {
            it.text
                .chars()
                .all(|c| letters.contains(&c) || initials.contains(&c) || "(),".contains(c))
                && it.kind != Kind::Open(true)
        };
        lhs.text.starts_with(char::is_uppercase)
            && lhs.text.len() == letters.len()
            && letters.len() > 1
            && letters.iter().all(char::is_ascii_alphabetic)
            && arrow.arrow().is_some()
            && rhs.iter().all(is_known)
    };
    if !lines.iter().all(is_rule) || !lines.iter().flatten().any(Token::is_open) {
        return;
    }
    let letters = |token: Token<'a>| {
        let length = if token.is_name() { 1 } else { token.text.len() };
        let gap = move |i| {
            if i == 0 && !token.is_tight() {
                token.gap
            } else {
                Gap::Space
            }
        };
        (0..token.text.len()).step_by(length).map(move |i| Token {
            text: &token.text[i..i + length],
            start: token.start + i as u32,
            gap: gap(i),
            ..token
        })
    };
    for line in lines {
        *line = line.iter().copied().flat_map(letters).collect();
    }
}

/// Makes each prime a postfix operator, if it is declared so or if one stands where it can be no part
/// of a variable: after a bracket or a number, or in a left side such as `x''`.
pub fn split_primes(lines: &mut [Line], fixities: &Fixities) {
    let is_operator = |it: &Token| {
        it.text == "'"
            || it.text.ends_with("''") && is_usual_variable(it.text) && it.gap == Gap::Line
            || it.text == "0'"
    };
    if !fixities.is_declared_postfix("'") && !lines.iter().flatten().any(is_operator) {
        return;
    }
    for line in lines {
        let mut split = Vec::new();
        for (i, &token) in line.iter().enumerate() {
            let is_operand = token.is_name() && !is_called(line, i);
            let stem = if is_operand {
                token.text.trim_end_matches('\'')
            } else {
                token.text
            }
            .len();
            split.extend((stem > 0).then(|| Token {
                text: &token.text[..stem],
                ..token
            }));
            let prime = |at: usize| Token {
                text: &token.text[at..=at],
                start: token.start + at as u32,
                kind: Kind::Sign,
                gap: Gap::None,
            };
            split.extend((stem..token.text.len()).map(prime));
        }
        *line = split;
    }
}
