//! The attributes that end an ARI form, such as `:cost 0` and `:theory AC`.

use super::{Reader, Token};
use crate::input::{Diagnostic, Span, declarations};
use crate::trs::Symbol;

/// What an attribute is attached to.
pub enum Subject<'a> {
    Symbol(Symbol),
    /// A rule, with its flag that says whether it is weak.
    Rule(&'a mut bool),
    Other,
}

impl Reader<'_> {
    /// Reads the attributes of a form. Each changes the question, unless it states the default.
    pub(super) fn attributes(&mut self, mut subject: Subject) -> Result<(), Diagnostic> {
        while let Token::Word(attribute) = self.token
            && attribute.starts_with(':')
        {
            let span = self.span.clone();
            self.advance()?;
            match (
                attribute.to_ascii_lowercase().as_str(),
                self.token,
                &mut subject,
            ) {
                (":number" | ":index", Token::Word("1"), _)
                | (":problem", Token::Word("termination"), _) => self.advance()?,
                // Only complexity depends on the cost of a rule, except that cost 0 makes the rule weak.
                (":cost", Token::Word(cost), Subject::Rule(is_weak))
                    if cost.parse::<u64>().is_ok() =>
                {
                    **is_weak = cost.parse() == Ok(0u64);
                    self.advance()?;
                }
                (":theory", _, Subject::Symbol(f)) => {
                    let word = self.name("A, C or AC")?;
                    let axioms = declarations::axioms(&word.text, word.span.clone())?;
                    self.builder
                        .declare_axioms(*f, axioms, span.start..word.span.end)?;
                }
                (":replacement-map", _, Subject::Symbol(f)) => {
                    self.expect(Token::Open, "a list of arguments, such as (1 2) or ()")?;
                    let mut numbers = Vec::new();
                    while self.token != Token::Close {
                        numbers.push(self.name("the number of an argument")?);
                    }
                    self.builder
                        .declare_active(*f, &numbers, span.start..self.span.end)?;
                    self.advance()?;
                }
                (other, ..) => return Err(unknown_attribute(other, &subject, span)),
            }
        }
        Ok(())
    }
}

fn unknown_attribute(attribute: &str, subject: &Subject, span: Span) -> Diagnostic {
    let misplaced = |form: &str| {
        Diagnostic::error(
            span.clone(),
            format!("`{attribute}` belongs at the end of a ({form} …)"),
        )
    };
    let what = match attribute {
        ":cost" if matches!(subject, Subject::Rule(_)) => "rules with such costs",
        ":cost" => return misplaced("rule"),
        ":theory" | ":replacement-map" => return misplaced("fun"),
        ":prob" => "probabilistic rules",
        ":guard" => "logically constrained rules",
        ":problem" => "questions other than termination",
        ":number" | ":index" => "several systems in one file",
        _ => "this attribute",
    };
    Diagnostic::unsupported(span, format!("{what} ({attribute})"))
}
