//! Reads a lemma that the user states, such as `mod(x,y) < y if y > 0`. It accepts what `wording` prints.

use super::linear::Linear;
use super::model::{Fact, Statement};
use crate::orders::{LinearFunction, Names};
use crate::text::clipped;
use crate::trs::{Symbol, Trs};

const MAX_LENGTH: usize = 1_000;
const MAX_NUMBER: i128 = 1_000_000;
const FORM: &str =
    "a lemma is about one call whose arguments are variables, as in `mod(x,y) < y if y > 0`";
/// The name that takes the place of the call. No argument is likely to have it.
const RESULT: &str = "ǂresult";

/// Longer signs come before their prefixes.
const SIGNS: [&str; 16] = [
    " not in ", "∉", " in ", "∈", " is ", "<=", "≤", ">=", "≥", "!=", "/=", "≠", "==", "=", "<",
    ">",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Stated {
    pub function: Symbol,
    pub fact: Fact,
}

/// The offsets in `text` that are outside all brackets.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text.char_indices().filter_map(move |(i, c)| {
        let is_outside = depth == 0;
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        is_outside.then_some(i)
    })
}

/// The parts before and after the first of `signs` outside brackets, with that sign.
fn split<'a>(text: &'a str, signs: &[&'static str]) -> Option<(&'a str, &'static str, &'a str)> {
    outside_brackets(text).find_map(|i| {
        let sign = signs.iter().find(|sign| text[i..].starts_with(**sign))?;
        Some((text[..i].trim(), sign.trim(), text[i + sign.len()..].trim()))
    })
}

fn split_all<'a>(mut text: &'a str, signs: &[&'static str]) -> Vec<&'a str> {
    let mut parts = Vec::new();
    while let Some((first, _, rest)) = split(text, signs) {
        parts.push(first);
        text = rest;
    }
    parts.push(text.trim());
    parts
}

fn unbracketed(text: &str) -> &str {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let inside = [("[", "]"), ("|", "|")].into_iter().find_map(inside);
    inside.filter(|it| !it.is_empty()).unwrap_or(text).trim()
}

/// The parts of a side that may be the call: one in brackets, one in prefix form, or the whole.
fn candidates(side: &str) -> impl Iterator<Item = &str> {
    let bracketed = side
        .find('[')
        .zip(side.rfind(']'))
        .and_then(|(open, close)| side.get(open..=close));
    let prefix = side.match_indices(')').filter_map(|(close, _)| {
        let name =
            side[..side[..close].rfind('(')?].trim_end_matches(|c: char| !" +*·(|".contains(c));
        Some(side[name.len()..=close].trim_start_matches(|c: char| c.is_ascii_digit()))
    });
    bracketed.into_iter().chain(prefix).chain([side])
}

struct Reader<'a> {
    names: &'a Names<'a>,
    /// The arguments and, last, the result.
    unknowns: Vec<&'a str>,
    /// The call as it is written.
    call: &'a str,
}

impl Reader<'_> {
    fn unknown(&self, text: &str) -> Option<usize> {
        let name = if unbracketed(text) == unbracketed(self.call) {
            RESULT
        } else {
            unbracketed(text)
        };
        self.unknowns.iter().position(|it| *it == name)
    }

    /// The difference of two sides, scaled to whole numbers.
    fn difference(&self, left: &str, right: &str) -> Result<Linear, String> {
        let read = |side: &str| {
            let side = side
                .replace(self.call, &format!(" {RESULT} "))
                .replace('|', " ");
            LinearFunction::parse(&side, &self.unknowns).map_err(|why| {
                why.replace(&format!(", {RESULT}"), "")
                    .replace(RESULT, self.call)
            })
        };
        let (left, right) = (read(left)?, read(right)?);
        let entry = |a: i128, b: i128| {
            let n = a
                .checked_mul(right.denominator)?
                .checked_sub(b.checked_mul(left.denominator)?)?;
            (-MAX_NUMBER..=MAX_NUMBER).contains(&n).then_some(n as i64)
        };
        let coefficients = left
            .coefficients
            .iter()
            .zip(&right.coefficients)
            .map(|(&a, &b)| entry(a, b));
        let row =
            entry(left.constant, right.constant).zip(coefficients.collect::<Option<Vec<_>>>());
        let (constant, coefficients) =
            row.ok_or(format!("a number in it is above the limit of {MAX_NUMBER}"))?;
        Ok(Linear::new(constant, coefficients))
    }

    /// Such as `x ∈ xs`, `le(x,y) = true` or `min(x,xs) is x or an element of xs`.
    fn alternatives(&self, left: &str, sign: &str, right: &str) -> Option<Statement> {
        let (subject, parts) = (self.unknown(left)?, split_all(right, &[" or "]));
        let is_result = subject + 1 == self.unknowns.len();
        let constant = |part: &&str| {
            let is_name =
                self.unknown(part).is_none() && !part.starts_with(|c: char| c.is_ascii_digit());
            self.names
                .constant(unbracketed(part))
                .or_else(|| self.names.constant(part))
                .filter(|_| is_name)
        };
        if let (Some(constants), "=" | "==" | "is") = (parts.iter().map(constant).collect(), sign) {
            return Some(Statement::Outcome(subject, constants));
        }
        let (mut arguments, mut lists) = (Vec::new(), Vec::new());
        for part in parts {
            let list = ["an element of ", "in ", "∈"]
                .into_iter()
                .find_map(|it| part.strip_prefix(it));
            match list.or(["in", "∈", "not in", "∉"].contains(&sign).then_some(part)) {
                Some(list) => lists.push(self.unknown(list.trim())?),
                None => arguments.push(self.unknown(part)?),
            }
        }
        let is_in = !["not in", "∉"].contains(&sign);
        match (&arguments[..], &lists[..]) {
            ([], &[list]) if !is_result => Some(Statement::Member {
                element: subject,
                list,
                is_in,
            }),
            ([_], []) => None,
            _ => (is_result && is_in).then_some(Statement::Among { arguments, lists }),
        }
    }

    fn statement(&self, text: &str) -> Result<Statement, String> {
        let unreadable = || {
            format!(
                "`{}` is no comparison, and does not say what is an element",
                clipped(text, 40)
            )
        };
        let (left, sign, right) = split(text, &SIGNS).ok_or_else(unreadable)?;
        let difference = || self.difference(left, right);
        Ok(match sign {
            "<=" | "≤" => Statement::Natural(difference()?.negative()),
            ">=" | "≥" => Statement::Natural(difference()?),
            "<" => Statement::Natural(difference()?.negative().shifted(-1)),
            ">" => Statement::Natural(difference()?.shifted(-1)),
            "!=" | "/=" | "≠" => Statement::NotZero(difference()?),
            _ => match self.alternatives(left, sign, right) {
                Some(statement) => statement,
                None if ["=", "==", "is"].contains(&sign) => Statement::Zero(difference()?),
                None => return Err(unreadable()),
            },
        })
    }
}

impl Stated {
    /// The text of each lemma in `text`, where semicolons separate them.
    pub fn lines(text: &str) -> Vec<&str> {
        let mut lines = split_all(text, &[";"]);
        lines.retain(|line| !line.is_empty());
        lines
    }

    pub fn parse(text: &str, trs: &Trs) -> Result<Self, String> {
        if text.len() > MAX_LENGTH {
            return Err(format!(
                "a lemma is longer than the limit of {MAX_LENGTH} bytes"
            ));
        }
        let symbols = Vec::from_iter(trs.signature().iter().copied());
        let (names, text) = (Names::new(&symbols), text.trim().trim_end_matches('.'));
        let (conclusion, premises) = match split(text, &[", if ", " if ", " when "]) {
            Some((conclusion, _, premises)) => {
                (conclusion, split_all(premises, &[" and ", ",", "∧"]))
            }
            None => (text, Vec::new()),
        };
        let (left, _, right) = split(conclusion, &SIGNS).ok_or(FORM)?;
        let call = |text| {
            Some((
                text,
                names
                    .call(unbracketed(text))
                    .filter(|(f, _)| trs.is_defined(*f))?,
            ))
        };
        let (call, (function, arguments)) = candidates(left)
            .chain(candidates(right))
            .find_map(call)
            .ok_or(FORM)?;
        if (1..arguments.len()).any(|i| arguments[..i].contains(&arguments[i])) {
            return Err("the arguments of the call must be different variables".into());
        }
        let unknowns = arguments.into_iter().chain([RESULT]).collect();
        let reader = Reader {
            names: &names,
            unknowns,
            call,
        };
        let premises = premises
            .into_iter()
            .map(|it| reader.statement(it))
            .collect::<Result<Vec<_>, _>>()?;
        let (conclusion, result) = (reader.statement(conclusion)?, function.arity());
        if premises.iter().any(|it| it.mentions(result)) {
            return Err("a condition can speak only of the arguments".into());
        } else if matches!(conclusion, Statement::NotZero(_)) {
            return Err("a lemma cannot conclude `≠`; use `<` or `>`".into());
        }
        Ok(Self {
            function,
            fact: Fact {
                premises,
                conclusion,
            },
        })
    }
}
