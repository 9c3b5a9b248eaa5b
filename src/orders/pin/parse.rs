//! Parses and prints pins in the syntax of `--assume`.

use super::{Pin, function};
use crate::problem::tuple_symbols;
use crate::text::{clipped, count, printable};
use crate::trs::{Filter, Symbol, Trs};
use std::fmt;

/// Longer spellings come before their prefixes.
const OPERATORS: [&str; 9] = [">=", "<=", "≥", "≤", ">", "<", "=", "~", "≈"];
const FORMS: &str = "write `f > g`, `f >= g`, `f = g`, `pi(f) = [1,2]`, `pi(f) = 1`, `[f](x,y) = 2x + y + 1`, `[f](x) = [1 1; 0 1]x + [0; 1]`, `w(f) = 2` or `w0 = 1`";

/// Longer names get no spelling suggestion, since comparing two names takes quadratic time.
const MAX_MISSPELT: usize = 40;

impl Pin {
    /// Every symbol that a pin can name.
    pub fn vocabulary(trs: &Trs) -> Vec<Symbol> {
        trs.signature()
            .iter()
            .copied()
            .chain(tuple_symbols(trs).filter(|_| !trs.has_pairs()))
            .collect()
    }

    /// A chain such as `f > g > h` gives several pins, and so does a list with commas or semicolons.
    pub fn parse(text: &str, vocabulary: &[Symbol]) -> Result<Vec<Pin>, String> {
        // A symbol's name may contain a comma, so the whole text is first tried as one pin.
        Self::parse_one(text, vocabulary).or_else(|fault| match items(text)[..] {
            [] | [_] => Err(fault),
            ref items => {
                let lists = items.iter().map(|item| Self::parse_one(item, vocabulary));
                Ok(lists.collect::<Result<Vec<_>, _>>()?.concat())
            }
        })
    }

    fn parse_one(text: &str, vocabulary: &[Symbol]) -> Result<Vec<Pin>, String> {
        let text = text.trim();
        let pins = match text
            .strip_prefix("pi")
            .or_else(|| text.strip_prefix('π'))
            .and_then(|rest| rest.trim_start().strip_prefix('('))
        {
            Some(rest) => parse_filter(rest, vocabulary).map(|pin| vec![pin]),
            // A symbol's name may look like the start of a weight or function, so a precedence is tried first.
            // Suggesting a symbol compares many names, so it waits until no other form fits.
            None => parse_chain(text, &|name| {
                known(name, vocabulary).ok_or_else(String::new)
            })
            .or_else(|_| match parse_value(text, vocabulary) {
                Some(pin) => pin.map(|pin| vec![pin]),
                None => parse_chain(text, &|name| symbol(name, vocabulary)),
            }),
        };
        pins.map_err(|message| printable(&message))
    }
}

/// The parts between the commas and semicolons that stand outside all brackets.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let is_separator = |c: char| {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && matches!(c, ',' | ';')
    };
    text.split(is_separator)
        .filter(|item| !item.trim().is_empty())
        .collect()
}

fn known(name: &str, vocabulary: &[Symbol]) -> Option<Symbol> {
    let name = name.trim();
    vocabulary.iter().copied().find(|f| f.name() == name)
}

fn symbol(name: &str, vocabulary: &[Symbol]) -> Result<Symbol, String> {
    let name = name.trim();
    known(name, vocabulary).ok_or_else(|| {
        let distance = |f: &&Symbol| strsim::damerau_levenshtein(f.name(), name);
        match vocabulary
            .iter()
            .filter(|f| name.len().max(f.name().len()) <= MAX_MISSPELT)
            .min_by_key(distance)
            .filter(|f| distance(f) <= name.len() / 2)
        {
            _ if name.is_empty() => FORMS.into(),
            Some(near) => format!("the system has no symbol `{name}`; did you mean `{near}`?"),
            None => format!("the system has no symbol `{}`", clipped(name, MAX_MISSPELT)),
        }
    })
}

/// A weight or a function, or `None` if the text does not start like one.
fn parse_value(text: &str, vocabulary: &[Symbol]) -> Option<Result<Pin, String>> {
    let (head, value) = text.rsplit_once('=')?;
    let head = head.trim();
    let weight = || match value.trim().parse::<u32>() {
        Ok(weight) => Ok(weight),
        Err(_) => Err(format!(
            "a weight is a natural number, and `{}` is none",
            value.trim()
        )),
    };
    if ["w0", "w_0", "w₀"].contains(&head) {
        return Some(weight().map(Pin::VariableWeight));
    }
    let (name, parameters) = match head
        .strip_suffix(')')
        .and_then(|head| head.rsplit_once('('))
    {
        Some((name, parameters)) => (name.trim(), Some(parameters)),
        None => (head, None),
    };
    let name = match (
        name.strip_prefix('[')
            .and_then(|name| name.strip_suffix(']')),
        parameters,
    ) {
        (Some(name), _) => name,
        (None, Some(f)) if name == "w" => {
            return Some(symbol(f, vocabulary).and_then(|f| Ok(Pin::Weight(f, weight()?))));
        }
        (None, Some(_)) => name,
        (None, None) => return None,
    };
    Some(symbol(name, vocabulary).and_then(|f| function::parse(f, parameters, value)))
}

fn parse_filter(text: &str, vocabulary: &[Symbol]) -> Result<Pin, String> {
    let (name, value) = text.rsplit_once(')').ok_or(FORMS)?;
    let f = symbol(name, vocabulary)?;
    let value = value.trim().strip_prefix('=').ok_or(FORMS)?.trim();
    let position = |digits: &str| match digits.trim().parse::<usize>() {
        Ok(i) if (1..=f.arity()).contains(&i) => Ok(i - 1),
        Ok(i) => Err(format!(
            "`{f}` has {}, so no argument {i}",
            count(f.arity(), "argument")
        )),
        Err(_) => Err(FORMS.to_owned()),
    };
    let Some(list) = value
        .strip_prefix('[')
        .and_then(|list| list.strip_suffix(']'))
    else {
        return Ok(Pin::Filter(f, Filter::Collapse(position(value)?)));
    };
    let list = list
        .split([',', ' '])
        .filter(|item| !item.is_empty())
        .map(position)
        .collect::<Result<Vec<_>, _>>()?;
    if !list.is_sorted_by(|a, b| a < b) {
        return Err("a filtering lists its positions in ascending order, each once".into());
    }
    Ok(Pin::Filter(f, Filter::Keep(list)))
}

fn parse_chain(
    text: &str,
    symbol: &dyn Fn(&str) -> Result<Symbol, String>,
) -> Result<Vec<Pin>, String> {
    let mut words: Vec<&str> = text.split_whitespace().collect();
    // Spaces are needed only where a symbol is spelt with an operator.
    if words.len() < 3
        || words.len().is_multiple_of(2)
        || !words
            .iter()
            .skip(1)
            .step_by(2)
            .all(|word| OPERATORS.contains(word))
    {
        words.clear();
        let mut rest = text;
        let operator_at = |rest: &str| OPERATORS.into_iter().find(|op| rest.starts_with(op));
        while let Some((i, operator)) = rest
            .char_indices()
            .find_map(|(i, _)| Some((i, operator_at(&rest[i..])?)))
        {
            words.extend([&rest[..i], operator]);
            rest = &rest[i + operator.len()..];
        }
        words.push(rest);
    }
    if words.len() < 3 {
        return Err(FORMS.into());
    }
    let link = |link: &[&str]| {
        let (f, g) = (symbol(link[0])?, symbol(link[2])?);
        Ok(match link[1] {
            ">" => Pin::Greater(f, g),
            "<" => Pin::Greater(g, f),
            ">=" | "≥" => Pin::AtLeast(f, g),
            "<=" | "≤" => Pin::AtLeast(g, f),
            _ => Pin::Equivalent(f, g),
        })
    };
    words.windows(3).step_by(2).map(link).collect()
}

/// As `--assume` takes it.
impl fmt::Display for Pin {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pin::Greater(f, g) => write!(out, "{f} > {g}"),
            Pin::AtLeast(f, g) => write!(out, "{f} >= {g}"),
            Pin::Equivalent(f, g) => write!(out, "{f} = {g}"),
            Pin::Filter(f, filter) => write!(out, "pi({f}) = {filter}"),
            Pin::Polynomial(f, polynomial) => {
                out.write_str(&function::spell_polynomial(*f, polynomial))
            }
            Pin::Matrix(f, affine) => out.write_str(&function::spell_affine(*f, affine)),
            Pin::Weight(f, weight) => write!(out, "w({f}) = {weight}"),
            Pin::VariableWeight(weight) => write!(out, "w0 = {weight}"),
        }
    }
}
