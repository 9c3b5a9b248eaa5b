//! Parses pins: those of `--assume`, of a script, and of an answer that is graded.

use super::{Names, OrderName, Pin, expression, head};
use crate::input::Span;
use crate::problem::tuple_symbols;
use crate::text::{clipped, count, offset_in, printable};
use crate::trs::{Filter, Symbol, Trs};

/// Longer spellings come before their prefixes.
const OPERATORS: [&str; 16] = [
    ">=", "<=", "≥", "≤", "≿", "⪰", "≽", ">", "<", "≻", "≺", "⊐", "=", "~", "∼", "≈",
];
pub const FORMS: &str = "write `f > g`, `f >= g`, `f = g`, `pi(f) = [1,2]`, `pi(f) = 1`, `[f](x,y) = 2x + y + 1`, `[f](x) = [1 1; 0 1]x + [0; 1]`, `w(f) = 2` or `w0 = 1`";

/// In lower case, with blanks for hyphens.
const ORDER_NAMES: [(OrderName, &[&str]); 6] = [
    (OrderName::Lpo, &["lpo", "lexicographic path order"]),
    (OrderName::Rpo, &["rpo", "recursive path order"]),
    (OrderName::Mpo, &["mpo", "multiset path order"]),
    (OrderName::Wpo, &["wpo", "weighted path order"]),
    (OrderName::Kbo, &["kbo", "knuth bendix order"]),
    (
        OrderName::LengthLexicographic,
        &["length lexicographic", "length lex", "llex", "shortlex"],
    ),
];
/// Headings that say nothing beyond what follows them.
const HEADINGS: [&str; 7] = [
    "precedence",
    "interpretation",
    "polynomial",
    "polynomial interpretation",
    "matrix interpretation",
    "weights",
    "order",
];
const COMMENTS: [&str; 3] = [" #", " %", " //"];
/// The most lines that one matrix may be spread over.
const MAX_ROWS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SlipKind {
    Syntax,
    /// The pin may be right for other rules: it names a symbol, or an argument, that these lack.
    Stale,
    /// The pin has a meaning, but is beyond what we can compute with.
    Limit,
}

/// Why a text is no pin.
#[derive(Clone, Debug, PartialEq)]
pub struct Slip {
    pub kind: SlipKind,
    pub why: String,
    /// The pin in the text that was read.
    pub span: Span,
}

impl Slip {
    pub fn new(kind: SlipKind, why: impl AsRef<str>) -> Self {
        Self {
            kind,
            why: printable(why.as_ref()),
            span: 0..0,
        }
    }

    /// `part` must be a slice of `text`.
    fn at(self, text: &str, part: &str) -> Self {
        let start = offset_in(text, part.trim_start());
        Self {
            span: start..start + part.trim().len(),
            ..self
        }
    }
}

impl<T: AsRef<str>> From<T> for Slip {
    fn from(why: T) -> Self {
        Self::new(SlipKind::Syntax, why)
    }
}

type Read<T> = Result<T, Slip>;

impl Pin {
    /// Every symbol that a pin can name.
    pub fn vocabulary(trs: &Trs) -> Vec<Symbol> {
        trs.signature()
            .iter()
            .copied()
            .chain(tuple_symbols(trs).filter(|_| !trs.has_pairs()))
            .collect()
    }

    pub fn parse(text: &str, vocabulary: &[Symbol]) -> Result<Vec<Pin>, String> {
        Names::new(vocabulary).pins(text).map_err(|slip| slip.why)
    }
}

impl Names<'_> {
    /// A chain such as `f > g > h` gives several pins, and so does a list with commas or semicolons.
    pub fn pins(&self, text: &str) -> Read<Vec<Pin>> {
        // A symbol's name may contain a comma, so the whole text is first tried as one pin.
        self.item(text).or_else(|slip| match items(text)[..] {
            [] => Err(slip.at(text, text)),
            ref items => {
                let lists = items
                    .iter()
                    .map(|item| self.item(item).map_err(|slip| slip.at(text, item)));
                Ok(lists.collect::<Read<Vec<_>>>()?.concat())
            }
        })
    }

    /// The pins of a file. A line that is no pin may be a comment, may be an item of a list or a sentence, or may
    /// start a matrix whose other rows follow.
    pub fn pins_in_file(&self, text: &str) -> Read<Vec<Pin>> {
        let (mut pins, mut lines) = (Vec::new(), text.lines().map(str::trim));
        while let Some(line) = lines.next() {
            let is_comment = COMMENTS
                .iter()
                .any(|mark| line.starts_with(mark.trim_start()));
            let slip = match self.pins(line) {
                Ok(more) => {
                    pins.extend(more);
                    continue;
                }
                Err(_) if line.is_empty() || is_comment => continue,
                Err(slip) => slip,
            };
            let mut whole = ["- ", "* ", "• "]
                .iter()
                .find_map(|it| line.strip_prefix(it))
                .unwrap_or(line)
                .to_owned();
            whole.truncate(
                COMMENTS
                    .iter()
                    .filter_map(|mark| whole.find(mark))
                    .min()
                    .unwrap_or(whole.len()),
            );
            for _ in 0..MAX_ROWS {
                let is_open = whole.matches('[').count() > whole.matches(']').count();
                if let Some(row) = is_open.then(|| lines.next()).flatten() {
                    whole = format!("{}; {row}", whole.trim_end_matches(';'));
                }
            }
            let again = self.pins(whole.trim_end_matches('.').trim_matches(['$', '`']));
            pins.extend(again.map_err(|again| match again.kind {
                SlipKind::Limit => again.at(text, line),
                _ => {
                    let part = &line[slip.span.clone()];
                    let why = format!("`{}` is no part of an order; {FORMS}", clipped(part, 40));
                    if slip.why == FORMS { why.into() } else { slip }.at(text, part)
                }
            })?);
        }
        Ok(pins)
    }

    fn item(&self, text: &str) -> Read<Vec<Pin>> {
        let text = text.trim();
        // A symbol's name may look like a heading, or like the start of a weight or function, so a precedence is
        // tried first. Suggesting a symbol compares many names, so it waits until no other form fits.
        if let Some(pins) = self.known_chain(text) {
            return Ok(pins);
        } else if let Some(pins) = heading(text) {
            return Ok(pins);
        }
        for separator in [":", " with "] {
            if let Some((first, rest)) = text.split_once(separator)
                && let Some(pins) = heading(first)
            {
                let more = (!rest.trim().is_empty())
                    .then(|| self.statement(rest.trim()))
                    .transpose()?;
                return Ok([pins, more.unwrap_or_default()].concat());
            }
        }
        self.statement(text)
    }

    fn known_chain(&self, text: &str) -> Option<Vec<Pin>> {
        chain(text, &|name| self.find(name, None).ok_or_else(|| "".into())).ok()
    }

    fn statement(&self, text: &str) -> Read<Vec<Pin>> {
        if let Some(pins) = self.known_chain(text) {
            return Ok(pins);
        }
        let single = domain(text)
            .or_else(|| self.property(text))
            .or_else(|| self.mapping(text))
            .or_else(|| self.comparing(text))
            .or_else(|| self.equation(text));
        match single {
            Some(pin) => Ok(vec![pin?]),
            None => chain(text, &|name| self.symbol(name)),
        }
    }

    /// `f is multiset` or `c is least`.
    fn property(&self, text: &str) -> Option<Read<Pin>> {
        let (name, property) = text.rsplit_once(" is ")?;
        match property.trim() {
            "least" => Some(self.symbol(name).map(Pin::Least)),
            words => is_status(words).then(|| status(self.symbol(name)?, words)),
        }
    }

    /// A symbol with a name or a dot for each argument.
    fn pattern<'t>(&self, text: &'t str) -> Read<(Symbol, Vec<&'t str>)> {
        match head::parse(text.trim(), self).transpose()? {
            Some((f, Some(parameters))) if parameters.len() == f.arity() => Ok((f, parameters)),
            Some((f, _)) => Err(Slip::new(
                SlipKind::Stale,
                format!("`{f}` has {}", count(f.arity(), "argument")),
            )),
            None => Err("expected a symbol with its arguments, such as `f(x,y)`".into()),
        }
    }

    /// A status as the explorer shows it: `f(x,y) compares y then x`.
    fn comparing(&self, text: &str) -> Option<Read<Pin>> {
        let (left, right) = text.split_once(" compares ")?;
        Some(self.pattern(left).and_then(|(f, parameters)| {
            let names = right
                .split(" then ")
                .map(str::trim)
                .filter(|name| *name != "nothing");
            let list = names.map(|name| parameters.iter().position(|it| *it == name));
            let list = list
                .collect::<Option<_>>()
                .ok_or("write a status as `f(x,y) compares y then x`")?;
            Ok(Pin::Status(f, distinct(list)?))
        }))
    }

    /// A filter as the explorer shows it: `if(·,y,·) ↦ if(y)` or `p(x) ↦ x`.
    fn mapping(&self, text: &str) -> Option<Read<Pin>> {
        let (left, right) = text.split_once('↦').or_else(|| text.split_once("|->"))?;
        let (f, parameters) = match self.pattern(left) {
            Ok(pattern) => pattern,
            Err(slip) => return Some(Err(slip)),
        };
        let position = |name: &&str| parameters.iter().position(|it| it == name);
        let is_own = |name| self.find(name, Some(f.arity())) == Some(f);
        let mut readings = head::applications(right)
            .into_iter()
            .chain([(right.trim(), None)]);
        let image = readings.find(|(name, _)| is_own(name));
        let kept = image.and_then(|(_, names)| names.iter().flatten().map(position).collect());
        Some(match position(&right.trim()) {
            Some(i) => Ok(Pin::Filter(f, Filter::Collapse(i))),
            None => match kept {
                Some(list) => distinct(list).map(|list| Pin::Filter(f, Filter::Keep(list))),
                None => Err(format!(
                    "the right side of a filter is `{f}` with some of its arguments, or one of them"
                )
                .into()),
            },
        })
    }

    /// A filter, a status, a weight or a function. `None` if the text does not start like one.
    fn equation(&self, text: &str) -> Option<Read<Pin>> {
        let (left, value) = text.rsplit_once('=')?;
        let (left, value) = (left.strip_suffix(':').unwrap_or(left).trim(), value.trim());
        let weight = || {
            let why = || {
                format!(
                    "a weight is a natural number, and `{}` is none",
                    clipped(value, 40)
                )
            };
            let is_large = !value.is_empty() && value.bytes().all(|byte| byte.is_ascii_digit());
            value.parse::<u32>().map_err(|_| {
                if is_large {
                    super::function::too_large()
                } else {
                    why().into()
                }
            })
        };
        if ["w0", "w_0", "w₀"].contains(&left) {
            return Some(weight().map(Pin::VariableWeight));
        }
        let parameter = left.strip_suffix(')').and_then(|left| left.split_once('('));
        // With a symbol called `w`, the text `w(x) = x + 1` gives its function.
        let is_meant = |(word, name): &(&str, &str)| {
            self.find(name, None).is_some() || self.find(word, None).is_none()
        };
        if let Some((word, name)) = parameter.filter(is_meant) {
            let f = || self.symbol(name);
            match word.trim() {
                "pi" | "π" => return Some(f().and_then(|f| filter(f, value))),
                "status" | "τ" | "tau" => return Some(f().and_then(|f| status(f, value))),
                "w" => return Some(f().and_then(|f| Ok(Pin::Weight(f, weight()?)))),
                _ => {}
            }
        }
        let is_number = value.starts_with(|c: char| c.is_ascii_digit() || c == '[');
        let constant = self.find(left, Some(0)).filter(|_| is_number);
        let head = constant
            .map(|c| Ok((c, None)))
            .or_else(|| head::parse(left, self))?;
        Some(head.and_then(|(f, parameters)| expression::parse(f, parameters.as_deref(), value)))
    }
}

/// The parts between the commas and semicolons that stand outside all brackets.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let is_separator = |c: char| {
        match c {
            '(' | '[' | '{' | '⟦' => depth += 1,
            ')' | ']' | '}' | '⟧' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && matches!(c, ',' | ';')
    };
    text.split(is_separator)
        .filter(|item| !item.trim().is_empty())
        .collect()
}

/// What a heading such as `LPO` or `precedence` pins.
fn heading(text: &str) -> Option<Vec<Pin>> {
    let words = text.trim().to_lowercase().replace(['-', '–'], " ");
    let short = words.strip_suffix(" order").unwrap_or(&words);
    let named = ORDER_NAMES
        .iter()
        .find(|(_, all)| all.contains(&&*words) || all.contains(&short));
    let pins = named.map(|(name, _)| vec![Pin::Name(*name)]);
    pins.or_else(|| HEADINGS.contains(&&*words).then(Vec::new))
}

fn domain(text: &str) -> Option<Read<Pin>> {
    let text = text.to_lowercase();
    let starts = ["over the numbers from", "domain"];
    let rest = starts.iter().find_map(|start| text.strip_prefix(start))?;
    let number = rest.trim_start_matches([' ', '=', ':', '>', '≥']);
    let number = Some(number)
        .filter(|it| it.len() < rest.len() && it.starts_with(|c: char| c.is_ascii_digit()))?;
    let why = "a domain is given by its least number, as in `domain 2`";
    Some(number.parse().map(Pin::Domain).map_err(|_| why.into()))
}

fn position(f: Symbol, digits: &str) -> Read<usize> {
    match digits.trim().parse::<usize>().map_err(|_| FORMS)? {
        i if (1..=f.arity()).contains(&i) => Ok(i - 1),
        i => {
            let why = format!(
                "`{f}` has {}, so no argument {i}",
                count(f.arity(), "argument")
            );
            Err(Slip::new(SlipKind::Stale, why))
        }
    }
}

fn distinct(list: Vec<usize>) -> Read<Vec<usize>> {
    let once: crate::trs::Set<&usize> = list.iter().collect();
    match once.len() == list.len() {
        true => Ok(list),
        false => Err("a filtering or status lists each position once at most".into()),
    }
}

/// `None` if `text` is not in brackets.
fn positions(f: Symbol, text: &str) -> Option<Read<Vec<usize>>> {
    let list = text.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?;
    let list = list.split([',', ' ']).filter(|item| !item.is_empty());
    Some(
        list.map(|digits| position(f, digits))
            .collect::<Read<_>>()
            .and_then(distinct),
    )
}

fn filter(f: Symbol, value: &str) -> Read<Pin> {
    Ok(Pin::Filter(
        f,
        match positions(f, value) {
            Some(list) => Filter::Keep(list?),
            None => Filter::Collapse(position(f, value)?),
        },
    ))
}

const MULTISET: [&str; 3] = ["multiset", "mul", "mult"];
const FORWARDS: [&str; 4] = ["lex", "lexicographic", "left to right", "lr"];
const BACKWARDS: [&str; 2] = ["right to left", "rl"];

fn is_status(words: &str) -> bool {
    [&MULTISET[..], &FORWARDS, &BACKWARDS]
        .concat()
        .contains(&&*words.replace('-', " "))
}

fn status(f: Symbol, value: &str) -> Read<Pin> {
    let all = 0..f.arity();
    Ok(match &*value.to_lowercase().replace('-', " ") {
        words if MULTISET.contains(&words) => Pin::Multiset(f),
        words if FORWARDS.contains(&words) => Pin::Status(f, all.collect()),
        words if BACKWARDS.contains(&words) => Pin::Status(f, all.rev().collect()),
        _ => {
            let why = "a status is `multiset`, `left to right`, `right to left`, or a list such as `[2,1]`";
            Pin::Status(f, positions(f, value).ok_or(why)??)
        }
    })
}

fn chain(text: &str, symbol: &dyn Fn(&str) -> Read<Symbol>) -> Read<Vec<Pin>> {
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
            ">" | "≻" | "⊐" => Pin::Greater(f, g),
            "<" | "≺" => Pin::Greater(g, f),
            ">=" | "≥" | "≿" | "⪰" | "≽" => Pin::AtLeast(f, g),
            "<=" | "≤" => Pin::AtLeast(g, f),
            _ => Pin::Equivalent(f, g),
        })
    };
    words.windows(3).step_by(2).map(link).collect()
}
