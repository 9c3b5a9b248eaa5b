//! The tokens of a transcript: names, signs, arrows and brackets, each with the gap before it.

use super::fixities::Fixities;
use crate::budget::Budget;
use crate::input::builder::check_time;
use crate::input::{Diagnostic, Span};
use crate::trs::{Binding, Fixity};
use unicode_normalization::char::is_combining_mark;

/// What may stand between the sides of a rule or a condition. Where a line has several, the later variant
/// is the more likely arrow of the rule, and the others are operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Arrow {
    BothWays,
    Reaches,
    Joins,
    DoubleEquals,
    Equals,
    Approximates,
    Implies,
    Plain,
    Ascii,
    Special,
    Weak,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Name,
    Sign,
    Arrow(Arrow),
    /// `(`, and whether a comma stands directly inside.
    Open(bool),
    Close,
    OpenList,
    CloseList,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Gap {
    None,
    Space,
    /// A tab, or several spaces.
    Wide,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub start: u32,
    pub kind: Kind,
    pub gap: Gap,
}

pub type Line<'a> = Vec<Token<'a>>;

/// A longer spelling comes before its prefixes.
const ARROWS: [(Arrow, &[&str]); 11] = [
    (Arrow::Joins, &["-><-", "->*<-", "→←", "→*←", "↓"]),
    (Arrow::Weak, &["->=", "→=", "⟶=", "→⁼", "→^="]),
    (Arrow::Reaches, &["->*", "->^*", "→*", "→^*", "⟶*"]),
    (Arrow::BothWays, &["<->", "<=>", "↔", "⇔", "⟷"]),
    (
        Arrow::Special,
        &[
            "--->", "-->", "|->", "-→", "⟶", "~>", "↦", "⟼", "⇝", "↝", "↪", "➔", "➝", "➞",
        ],
    ),
    (Arrow::Ascii, &["->"]),
    (Arrow::Plain, &["→"]),
    (Arrow::Implies, &["==>", "=>", "=⇒", "⇒", "⟹"]),
    (Arrow::Approximates, &["≈", "≡", "≃", "::=", ":="]),
    (Arrow::DoubleEquals, &["=="]),
    (Arrow::Equals, &["="]),
];

impl Arrow {
    pub fn is_equation(self) -> bool {
        matches!(self, Self::DoubleEquals | Self::Equals | Self::Approximates)
    }
}

impl<'a> Token<'a> {
    pub fn span(&self) -> Span {
        self.start as usize..self.start as usize + self.text.len()
    }

    /// This token, extended to the end of `last`. Both are tokens of `text`.
    pub fn through(self, last: &Token, text: &'a str, kind: Kind) -> Self {
        let text = &text[self.span().start..last.span().end];
        Self { text, kind, ..self }
    }

    pub fn arrow(&self) -> Option<Arrow> {
        match self.kind {
            Kind::Arrow(arrow) => Some(arrow),
            _ => None,
        }
    }

    pub fn is_name(&self) -> bool {
        self.kind == Kind::Name
    }

    pub fn is_number(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn is_open(&self) -> bool {
        matches!(self.kind, Kind::Open(_))
    }

    pub fn is_tight(&self) -> bool {
        self.gap == Gap::None
    }

    /// Whether a term can start with this token, whatever the operators are.
    pub fn starts_operand(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Open(_) | Kind::OpenList)
    }

    /// Whether a term can end with this token.
    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Close | Kind::CloseList)
            || self.is_tight() && Fixity::is_usual_postfix(self.text)
    }

    /// By how much the token changes the depth of brackets.
    pub fn nesting(&self) -> isize {
        match self.kind {
            Kind::Open(_) | Kind::OpenList => 1,
            Kind::Close | Kind::CloseList => -1,
            _ => 0,
        }
    }

    pub fn error(&self, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::error(self.span(), message)
    }
}

/// From the first of some tokens to the last.
pub fn span_of(tokens: &[Token]) -> Span {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or(0..0, |(first, last)| first.span().start..last.span().end)
}

/// The tokens that stand outside all brackets, with their indices. The outermost brackets are among them.
pub fn outer<'t, 'a>(
    tokens: &'t [Token<'a>],
) -> impl Iterator<Item = (usize, &'t Token<'a>)> + Clone {
    let mut depth = 0;
    tokens.iter().enumerate().filter(move |(_, token)| {
        let before = depth;
        depth = (depth + token.nesting()).max(0);
        before.min(depth) == 0
    })
}

/// Whether a bracket touches token `i` from the right, as in a call.
pub fn is_called(line: &[Token], i: usize) -> bool {
    line.get(i + 1)
        .is_some_and(|next| next.is_open() && next.is_tight())
}

pub fn has_arrow(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.arrow().is_some())
}

/// Whether `text` has something that may be the arrow of a rule.
pub fn may_have_arrow(text: &str) -> bool {
    let mut spellings = ARROWS.iter().flat_map(|(_, spellings)| *spellings);
    ["\\", "&gt;", "&rarr;", ">"]
        .iter()
        .any(|it| text.contains(it))
        || spellings.any(|it| text.contains(it))
}

pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() && !"ᵀᶜᴿ".contains(c)
        || "_'".contains(c)
        || is_combining_mark(c)
        || c.is_control() && !c.is_whitespace()
}

fn is_ascii_sign(c: char) -> bool {
    c.is_ascii_punctuation() && !"()[]{},;_'".contains(c)
}

fn length_of(text: &str, test: fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(test).len()
}

/// The arrow at the start of `text`, with its length.
fn arrow(text: &str) -> Option<(Arrow, usize)> {
    let fits = |arrow: Arrow, spelling: &str| {
        let after = text.strip_prefix(spelling)?;
        let is_whole = match arrow {
            // In `x ->*(y,z)` the star is a symbol.
            Arrow::Reaches => {
                !after.starts_with('(') && !after.trim_start().starts_with([')', ','])
            }
            // `=` may be the start of an operator such as `=<`.
            _ if spelling.is_ascii() && !spelling.contains("->") => !after
                .trim_start_matches(['-', '!', '~'])
                .starts_with(|c| is_ascii_sign(c) && !"?$".contains(c)),
            _ => true,
        };
        // An arrow may name its system, as in `→_R`.
        let index = match after.strip_prefix('_').filter(|_| !spelling.is_ascii()) {
            Some(index) => 1 + length_of(index, char::is_alphanumeric),
            None => length_of(after, |c| c == 'ᵣ'),
        };
        is_whole.then_some((arrow, spelling.len() + index))
    };
    ARROWS
        .iter()
        .find_map(|(arrow, spellings)| spellings.iter().find_map(|it| fits(*arrow, it)))
}

/// The length of the operator in ASCII at the start of `text`. Prefix signs before an operand are left to
/// the next token, as in `x*-y`.
fn ascii_sign(text: &str) -> usize {
    /// Bounds the work per token on a long row of signs.
    const MAX_SIGN: usize = 16;
    let ends = |&(i, c): &(usize, char)| {
        i >= MAX_SIGN
            || !is_ascii_sign(c)
            || i > 0
                && ["->", "-->", "-→"]
                    .iter()
                    .any(|it| text[i..].starts_with(it))
            || is_marked(&text[i..])
    };
    let (run, after) = text.split_at(
        text.char_indices()
            .find(ends)
            .map_or(text.len(), |(i, _)| i),
    );
    let precedes_operand =
        run.len() == MAX_SIGN || after.starts_with(|c| is_name_part(c) || "([?$¬".contains(c));
    match precedes_operand && Binding::usual(run).level.is_none() {
        true => run.trim_end_matches(['-', '!', '~']).len().max(1),
        false => run.len(),
    }
}

/// Whether `text` starts with a marked variable, such as `?a` or `$0`.
pub fn is_marked(text: &str) -> bool {
    text.strip_prefix(['?', '$'])
        .is_some_and(|name| name.starts_with(char::is_alphanumeric))
}

/// The kind and length of the token that starts with `c`, at the start of `text`.
fn token(text: &str, c: char, follows_bracket: bool, fixities: &Fixities) -> (Kind, usize) {
    match c {
        '(' => (Kind::Open(false), 1),
        ')' => (Kind::Close, 1),
        '[' => (Kind::OpenList, 1),
        ']' => (Kind::CloseList, 1),
        ',' => (Kind::Comma, 1),
        '\'' if follows_bracket => (Kind::Sign, 1),
        _ if let Some(length) = fixities.declared_name(text) => (Kind::Name, length),
        _ if is_name_part(c) => (Kind::Name, length_of(text, is_name_part)),
        _ if is_marked(text) => (Kind::Name, 1 + length_of(&text[1..], is_name_part)),
        '⊤' | '⊥' | '∅' | '∞' => (Kind::Name, c.len_utf8()),
        _ if let Some(length) = fixities.declared_sign(text) => (Kind::Sign, length),
        _ if let Some((arrow, length)) = arrow(text) => (Kind::Arrow(arrow), length),
        _ if text.starts_with("⁻¹") => (Kind::Sign, "⁻¹".len()),
        _ if is_ascii_sign(c) => (Kind::Sign, ascii_sign(text)),
        _ => (
            Kind::Sign,
            c.len_utf8() + length_of(&text[c.len_utf8()..], is_combining_mark),
        ),
    }
}

/// The lines of `text` that have a token.
pub fn lines<'a>(
    text: &'a str,
    fixities: &Fixities,
    budget: &Budget,
) -> Result<Vec<Line<'a>>, Diagnostic> {
    let (mut lines, mut at, mut count) = (Vec::<Line>::new(), 0, 0usize);
    loop {
        count += 1;
        if count.is_multiple_of(4096) {
            check_time(budget)?;
        }
        let rest = text[at..].trim_start();
        let Some(c) = rest.chars().next() else {
            return Ok(lines);
        };
        let blank = &text[at..text.len() - rest.len()];
        let gap = match blank.chars().count() {
            _ if lines.is_empty() || blank.contains('\n') => Gap::Line,
            0 => Gap::None,
            1 if !blank.contains(['\t', '\u{2003}']) => Gap::Space,
            _ => Gap::Wide,
        };
        lines.extend((gap == Gap::Line).then(Vec::new));
        let (kind, length) = token(
            rest,
            c,
            gap == Gap::None && text[..at].ends_with(')'),
            fixities,
        );
        let start = text.len() - rest.len();
        let token = Token {
            text: &rest[..length],
            start: start as u32,
            kind,
            gap,
        };
        lines
            .last_mut()
            .into_iter()
            .for_each(|line| line.push(token));
        at = start + length;
    }
}

/// Tells each `(` whether it has a comma, so that a call is known from a group at its start.
pub fn mark_commas(lines: &mut [Line]) {
    let mut open: Vec<&mut Kind> = Vec::new();
    for Token { kind, .. } in lines.iter_mut().flatten() {
        match (*kind, open.last_mut()) {
            (Kind::Open(_) | Kind::OpenList, _) => open.push(kind),
            (Kind::Close | Kind::CloseList, _) => drop(open.pop()),
            (Kind::Comma, Some(Kind::Open(has_comma))) => *has_comma = true,
            _ => {}
        }
    }
}
