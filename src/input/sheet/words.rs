//! Builds the rules of a string rewrite system from words, with or without spaces between their letters.

use super::statements::Statement;
use super::tokens::{Arrow, Token, span_of};
use super::transcript::Transcript;
use crate::input::builder::{self, Builder, Name};
use crate::input::{Diagnostic, MAX_DEPTH, Span};
use crate::text::offset_in;
use crate::trs::{Notation, Rule, Spacing};
use unicode_segmentation::UnicodeSegmentation;

const EMPTY_WORDS: [&str; 6] = ["ε", "λ", "Λ", "eps", "epsilon", "empty"];

/// Where one letter of a word ends and the next starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Cut<'a> {
    /// At spaces.
    Spaces,
    /// After each character and its primes. An index such as that of `q0` stays with it if `has_indices`.
    Characters { has_indices: bool },
    /// After the longest declared letter that fits.
    Declared(&'a [&'a str]),
}

/// How to read the words of a file.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub cut: Cut<'a>,
    /// A letter that stands for the empty word, such as the `1` of a monoid.
    pub unit: Option<&'a str>,
}

fn sides<'t>(statements: &[Statement<'t>]) -> impl Iterator<Item = &'t [Token<'t>]> {
    statements
        .iter()
        .flat_map(|it| [it.rule.left, it.rule.right])
}

/// Whether some side has a space that does not follow a power.
pub fn have_spaces(statements: &[Statement]) -> bool {
    let has_power = |side: &[Token]| side.iter().any(|it| it.text == "^");
    sides(statements).any(|side| !has_power(side) && side.iter().skip(1).any(|it| !it.is_tight()))
}

/// Cuts after each character. Digits are indices if each follows a letter, and no word starts with one.
pub fn by_characters(statements: &[Statement]) -> Cut<'static> {
    let is_indexed = |name: &str| {
        let pairs = name.chars().zip(name.chars().skip(1));
        !name.starts_with(char::is_numeric)
            && pairs
                .clone()
                .all(|(a, b)| !a.is_numeric() || !b.is_numeric())
    };
    let is_exponent =
        |side: &[Token], i: usize| side[i.saturating_sub(2)..i].iter().any(|it| it.text == "^");
    let are_indexed = |side: &[Token]| {
        side.iter().enumerate().all(|(i, it)| {
            !it.is_name()
                || is_exponent(side, i)
                || is_indexed(it.text)
                || side.len() == 1 && it.text == "1"
        })
    };
    Cut::Characters {
        has_indices: sides(statements).all(are_indexed),
    }
}

/// The letter `1` or `e`, if it only ever stands alone on the right, among other letters that are no digits.
pub fn possible_unit<'t>(statements: &[Statement<'t>]) -> Option<&'t str> {
    let is_alone = |side: &[Token], unit: &str| matches!(side, [only] if only.text == unit);
    let is_unit = |unit: &&str| {
        let is_elsewhere = |side: &[Token]| {
            let is_letter = |(i, it): (usize, &Token)| {
                let is_exponent = side[i.saturating_sub(2)..i].iter().any(|it| it.text == "^");
                !is_exponent && (it.text.contains(*unit) || *unit == "1" && it.is_number())
            };
            side.iter().enumerate().any(is_letter)
        };
        statements.iter().any(|it| is_alone(it.rule.right, unit))
            && !statements.iter().any(|it| {
                is_elsewhere(it.rule.left)
                    || !is_alone(it.rule.right, unit) && is_elsewhere(it.rule.right)
            })
    };
    ["1", "e"].into_iter().find(is_unit)
}

impl Spelling<'_> {
    /// The length of the letter that `text` starts with. `text` holds no space.
    fn letter(self, text: &str) -> Option<usize> {
        match self.cut {
            Cut::Spaces => {
                let ends = |&(i, c): &(usize, char)| {
                    i > 0 && (c == ')' || c == '(' || c == '^' && text.len() > i + 1)
                };
                Some(
                    text.char_indices()
                        .find(ends)
                        .map_or(text.len(), |(i, _)| i),
                )
            }
            Cut::Declared(letters) => letters
                .iter()
                .filter(|it| text.starts_with(**it))
                .map(|it| it.len())
                .max(),
            Cut::Characters { has_indices } => {
                let first = text.graphemes(true).next()?;
                let mut rest = &text[first.len()..];
                if first.starts_with(char::is_alphabetic) {
                    let index = rest
                        .strip_prefix('_')
                        .filter(|it| it.starts_with(char::is_numeric));
                    let is_index = |c: char| {
                        c.is_numeric() && (has_indices || index.is_some() || !c.is_ascii())
                    };
                    rest = index
                        .unwrap_or(rest)
                        .trim_start_matches(is_index)
                        .trim_start_matches('\'');
                }
                Some(text.len() - rest.strip_prefix("⁻¹").unwrap_or(rest).len())
            }
        }
    }

    /// The letters of the word at `span` of the transcript, with its powers written out.
    pub fn letters(self, text: &str, span: Span) -> Result<Vec<Span>, Diagnostic> {
        let whole = &text[span.clone()];
        let is_declared = matches!(self.cut, Cut::Declared(letters) if letters.contains(&whole));
        if !is_declared && (EMPTY_WORDS.contains(&whole) || self.unit == Some(whole)) {
            return Ok(Vec::new());
        }
        // Where each open group starts among the letters, and where the latest letter or group does.
        let (mut letters, mut groups, mut latest) = (Vec::<Span>::new(), Vec::new(), None);
        for run in whole.split(char::is_whitespace) {
            let start = offset_in(text, run);
            let mut rest = run;
            while let Some(c) = rest.chars().next() {
                let at = start + run.len() - rest.len();
                let fault = |message: &str| Diagnostic::error(at..at + c.len_utf8(), message);
                let length = match (c, latest.zip(exponent(rest))) {
                    (_, Some((first, (times, length)))) => {
                        let factor = letters.split_off(first);
                        if factor.len().saturating_mul(times).saturating_add(first) >= MAX_DEPTH {
                            return Err(builder::too_deep(at..at + length));
                        }
                        letters.extend(factor.iter().cycle().take(factor.len() * times).cloned());
                        length
                    }
                    ('^', None)
                        if rest[1..].starts_with(|c: char| c.is_alphabetic() || c == '(')
                            && latest.is_some() =>
                    {
                        return Err(fault("the exponent of a letter must be a number"));
                    }
                    ('{' | '}', None) if matches!(self.cut, Cut::Characters { .. }) => {
                        return Err(fault("this brace does not enclose the rules")
                            .help("if it is a letter, declare it, as in (LETTERS { })"));
                    }
                    ('(', None) => {
                        groups.push(letters.len());
                        latest = None;
                        1
                    }
                    (')', None) => {
                        latest = Some(
                            groups
                                .pop()
                                .ok_or_else(|| fault("this `)` closes no bracket"))?,
                        );
                        1
                    }
                    ('ε', None)
                        if self.cut != Cut::Spaces
                            && self
                                .letter(rest)
                                .is_none_or(|_| !matches!(self.cut, Cut::Declared(_))) =>
                    {
                        c.len_utf8()
                    }
                    _ => {
                        let length = self.letter(rest).ok_or_else(|| {
                            fault(&format!("the system has no letter that starts with `{c}`"))
                        })?;
                        latest = Some(letters.len());
                        letters.push(at..at + length);
                        length
                    }
                };
                if letters.len() >= MAX_DEPTH {
                    return Err(builder::too_deep(at..at + length));
                }
                rest = &rest[length..];
            }
        }
        match groups.is_empty() {
            true => Ok(letters),
            false => Err(Diagnostic::error(
                span,
                "a `(` in this word is never closed",
            )),
        }
    }

    /// Adds the rules and their notation to `builder`.
    pub fn build(
        self,
        builder: &mut Builder,
        statements: &[Statement],
        transcript: &Transcript,
    ) -> Result<(), Diagnostic> {
        if let Some(command) = &transcript.own_command {
            let message = format!(
                "the LaTeX command `{}` is not known",
                &builder.text[command.clone()]
            );
            return Err(Diagnostic::error(command.clone(), message)
                .help("write the letter that it stands for"));
        }
        let mut total = 0;
        for statement in statements {
            let (rule, span) = (statement.rule, transcript.source(statement.span()));
            let mut word = |side: &[Token]| {
                let letters = self
                    .letters(&transcript.text, span_of(side))
                    .map_err(|fault| transcript.locate(fault))?;
                total += letters.len().saturating_sub(span_of(side).len());
                if total > super::MAX_EXPANSION {
                    return Err(super::too_many_powers(span.clone()));
                }
                let name = |letter: Span| {
                    Name::new(&transcript.text[letter.clone()], transcript.source(letter))
                };
                builder.word(
                    &letters
                        .into_iter()
                        .map(name)
                        .collect::<Result<Vec<_>, _>>()?,
                )
            };
            let (lhs, rhs) = (word(rule.left)?, word(rule.right)?);
            let is_weak = rule.sign.arrow() == Some(Arrow::Weak);
            if lhs.is_var() && !is_weak {
                return Err(Diagnostic::error(
                    span,
                    "only a weak rule may have an empty left side",
                ));
            }
            builder.rule(Rule::new(lhs, rhs).weak_if(is_weak), span);
        }
        let is_tight = self.cut != Cut::Spaces && !have_spaces(statements);
        builder.system.notation = Notation::Words(if is_tight {
            Spacing::Tight
        } else {
            Spacing::Spaced
        });
        Ok(())
    }
}

/// The number and the length of the `^2`, `^(2)` or `^{2}` that `text` starts with.
fn exponent(text: &str) -> Option<(usize, usize)> {
    let after = text.strip_prefix('^')?;
    let inner = after.strip_prefix(['(', '{']);
    let digits = inner.unwrap_or(after);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = Some(&digits[..digits.len() - rest.len()]).filter(|it| !it.is_empty())?;
    let rest = if inner.is_some() {
        rest.strip_prefix([')', '}'])?
    } else {
        rest
    };
    Some((
        number.parse().unwrap_or(usize::MAX),
        text.len() - rest.len(),
    ))
}
