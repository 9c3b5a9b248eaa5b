//! The plain `.trs` format with its COPS dialect, `.srs`, and rules without any section.

mod causes;
mod conditions;
mod pairs;
mod qualifiers;
mod reader;
pub mod sections;

use super::builder::Builder;
use super::comments::{self, Comments};
use super::lexer::{Dialect, Lexer, Token};
use super::{Diagnostic, Kind, Reading, Syntax, System};
use crate::budget::Budget;
use sections::{Form, Sections};

/// A file that is valid in the standard format is read that way. Only an invalid one is read again, first
/// with line comments and then with arrows inside names.
pub fn parse(text: &str, reading: Reading, budget: &Budget) -> Result<System, Diagnostic> {
    let read = |dialect| parse_in(text, dialect, reading, budget);
    let mut dialect = Dialect::default();
    let mut result = read(dialect);
    let has_comments = || {
        text.lines()
            .any(|line| comments::marker(line.trim_start()).is_some())
    };
    if result
        .as_ref()
        .is_err_and(|fault| fault.kind != Kind::OutOfTime)
        && has_comments()
    {
        dialect.comments = Comments::Lines;
        result = read(dialect);
    }
    match result {
        Err(fault) if fault.kind == Kind::Error => {
            dialect.arrows_in_names = true;
            read(dialect).map_err(|other| {
                if other.kind == Kind::OutOfTime {
                    other
                } else {
                    fault
                }
            })
        }
        result => result,
    }
}

/// Reads `|` and `=` as parts of names and, if that fails, as separators. A file with CONDITIONTYPE comes
/// from COPS, which has no such names, so it is tried in the opposite order.
fn with_bars(
    sections: &Sections,
    read: impl Fn(bool) -> Result<System, Diagnostic>,
) -> Result<System, Diagnostic> {
    let is_cops = sections.first("CONDITIONTYPE").is_some();
    match read(is_cops) {
        Err(fault) if fault.kind == Kind::Error => read(!is_cops).map_err(|other| {
            let is_better = other.kind != Kind::Error || other.span.start > fault.span.end;
            if is_better { other } else { fault }
        }),
        result => result,
    }
}

/// Decides whether the rules are terms or strings, and reads them.
fn parse_in(
    text: &str,
    dialect: Dialect,
    reading: Reading,
    budget: &Budget,
) -> Result<System, Diagnostic> {
    let sections = sections::split(text, dialect.comments, reading.ignore_goal)?;
    let read_in =
        |syntax, dialect| reader::read(Builder::new(text, syntax, budget), &sections, dialect);
    let read = |syntax| match syntax {
        Syntax::Trs if text.contains('|') => with_bars(&sections, |tight_conditions| {
            read_in(
                syntax,
                Dialect {
                    tight_conditions,
                    ..dialect
                },
            )
        }),
        _ => read_in(syntax, dialect),
    };
    let has_terms = sections.list.iter().any(|section| match section.keyword {
        "RULES" => {
            let comments = if section.form == Form::Bare {
                Comments::Prose
            } else {
                dialect.comments
            };
            let dialect = Dialect {
                comments,
                ..dialect
            };
            let lexer = Lexer::new(&text[..section.body.end], section.body.start, dialect);
            // Without a section or an extension to say so, `x + 0` is not taken for a string.
            let expects_terms = section.form == Form::Bare && reading.hint != Some(Syntax::Srs);
            lexer.tokens().any(|(token, _)| {
                token == Token::Open || expects_terms && matches!(token, Token::Word("+" | "*"))
            })
        }
        "CONDITIONTYPE" => text.contains('|'),
        keyword => ["VAR", "SIG", "PAIRS"].contains(&keyword),
    });
    if has_terms {
        return read(Syntax::Trs);
    }
    if reading.hint == Some(Syntax::Srs) {
        return read(Syntax::Srs);
    }
    // `a -> b | c == d` is a conditional rule, though it could be a string of five letters.
    let has_relation = || {
        text.split_whitespace()
            .any(|word| ["=", "||"].contains(&word) || word.contains("=="))
    };
    // Terms are tried first. Both readings are valid only if every side is a single name.
    read(Syntax::Trs).or_else(|fault| match read(Syntax::Srs) {
        Ok(_) if (fault.kind == Kind::Unsupported || text.contains('|')) && has_relation() => {
            Err(fault)
        }
        Ok(mut system) => {
            if reading.hint == Some(Syntax::Trs) || sections.is_bare("RULES") {
                let message = "these are not terms, so the file is read as a string rewrite system";
                system
                    .warnings
                    .push(Diagnostic::warning(fault.span, message));
            }
            Ok(system)
        }
        Err(other)
            if fault.kind == Kind::Error
                && reading.hint.is_none()
                && other.span.start > fault.span.start =>
        {
            Err(other)
        }
        Err(_) => Err(fault),
    })
}
