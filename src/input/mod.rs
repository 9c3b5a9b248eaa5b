//! From bytes to a rewrite system, or to a diagnostic that says where and why not.

mod ari;
mod builder;
pub mod built;
mod commas;
mod comments;
mod declarations;
mod decode;
mod diagnostic;
mod doubts;
mod equations;
mod features;
mod foreign;
mod lexer;
mod lint;
mod plain;
mod sheet;
mod silence;
mod term;
#[cfg(test)]
mod tests;
mod title;
mod xtc;

pub use decode::{Source, read_bytes};
pub use diagnostic::{Diagnostic, Edit, Kind, LineIndex, Span, Topic};
pub use doubts::Doubt;
pub use features::{Feature, Places};
pub use term::Vocabulary;

use crate::budget::Budget;
use crate::problem::{Goal, Question, RewriteStrategy, Setting};
use crate::trs::{Notation, OrderedSet, ReplacementMap, Rule, Symbol, Term, Theory, Trs};
use std::path::Path;
use std::sync::Arc;

pub const MAX_BYTES: usize = 128 << 20;
pub const MAX_DEPTH: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Syntax {
    /// Plain text with VAR and RULES sections
    Trs,
    /// String rewriting, in plain text
    Srs,
    /// The competition's S-expressions
    Ari,
    /// The XML of the Termination Problem Database
    #[cfg_attr(feature = "terminal", value(alias = "xml"))]
    Xtc,
}

impl Syntax {
    pub fn of_path(path: &Path) -> Option<Self> {
        match &*path.extension()?.to_str()?.to_ascii_lowercase() {
            "trs" => Some(Self::Trs),
            "srs" => Some(Self::Srs),
            "ari" => Some(Self::Ari),
            "xtc" | "xml" => Some(Self::Xtc),
            _ => None,
        }
    }

    /// Tells the three grammars apart. Plain text may still turn out to be `Srs`.
    pub fn of_text(text: &str) -> Self {
        let start = text.trim_start_matches(lexer::is_blank);
        let is_tag = |rest: &str| rest.starts_with(|c: char| c.is_alphabetic() || "?!".contains(c));
        if start.strip_prefix('<').is_some_and(is_tag) {
            Syntax::Xtc
        } else if ari::recognises(text) {
            Syntax::Ari
        } else {
            Syntax::Trs
        }
    }
}

/// A notation for showing terms, in place of the file's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Shown {
    /// Signs as operators, cons and nil as lists, and strings as words
    Infix,
    /// Every symbol before its arguments
    Prefix,
}

/// How to read a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The content decides the format. This only settles whether bare words are terms or strings.
    pub hint: Option<Syntax>,
    /// Asks plain termination of a file that declares another goal, or start terms.
    pub ignore_goal: bool,
    /// The property that the user asks about.
    pub goal: Goal,
}

impl From<Option<Syntax>> for Reading {
    fn from(hint: Option<Syntax>) -> Self {
        Self {
            hint,
            ..Self::default()
        }
    }
}

/// What a file says.
#[derive(Clone, Debug)]
pub struct System {
    pub syntax: Syntax,
    pub rules: Vec<Rule>,
    /// Where each rule stands in the text.
    pub spans: Vec<Span>,
    /// Includes symbols that are declared but unused.
    pub signature: OrderedSet<Symbol>,
    pub goal: Goal,
    pub strategy: RewriteStrategy,
    /// Includes symbols that occur in no rule, as a certifier takes the theory from the file.
    pub theory: Theory,
    pub replacement: ReplacementMap,
    pub places: Places,
    /// In a saved DP problem, further left sides that the arguments of an innermost step are normal for.
    pub restrictions: Vec<Term>,
    pub warnings: Vec<Diagnostic>,
    /// What the reader has assumed.
    pub notes: Vec<Diagnostic>,
    pub doubts: Vec<Doubt>,
    pub notation: Notation,
    /// Whether the rules are written as on a sheet, and not in a standard format.
    pub is_sheet: bool,
    /// The comments, labels and headings among such rules, in the order of the text.
    pub ignored: Vec<Span>,
}

pub fn parse(
    text: &str,
    reading: impl Into<Reading>,
    budget: &Budget,
) -> Result<System, Diagnostic> {
    let reading = reading.into();
    if text.len() > MAX_BYTES {
        return Err(decode::too_large());
    }
    // DOS editors end a file with Ctrl-Z.
    let text = text.strip_suffix('\u{1a}').unwrap_or(text);
    if text.chars().all(lexer::is_blank) {
        let help = "a system without rules is written (RULES )";
        return Err(Diagnostic::error(0..0, "the file is empty").help(help));
    }
    let mut system = match Syntax::of_text(text) {
        Syntax::Ari => ari::parse(text, reading, budget),
        Syntax::Xtc => xtc::parse(text, reading, budget),
        Syntax::Trs | Syntax::Srs => plain::parse(text, reading, budget),
    }
    .map_err(|fault| foreign::name_format(text, fault))?;
    if system.is_sheet {
        foreign::refuse(text)?;
    }
    if reading.goal.includes_confluence() {
        system.goal = reading.goal;
    }
    system.admit(RewriteStrategy::Full)?;
    Ok(system.silenced_by(text))
}

impl Source {
    pub fn parse(
        &self,
        reading: impl Into<Reading>,
        budget: &Budget,
    ) -> Result<System, Diagnostic> {
        parse(&self.text, reading, budget)
            .map(|system| system.noting_guess(&self.text, self.encoding_is_guessed()))
    }
}

impl System {
    pub fn empty(syntax: Syntax) -> Self {
        Self {
            syntax,
            rules: Vec::new(),
            spans: Vec::new(),
            signature: OrderedSet::default(),
            goal: Goal::Termination,
            strategy: RewriteStrategy::Full,
            theory: Theory::default(),
            replacement: ReplacementMap::default(),
            places: Places::default(),
            restrictions: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            doubts: Vec::new(),
            notation: Notation::Terms,
            is_sheet: false,
            ignored: Vec::new(),
        }
    }

    /// What the file asks. `strategy` counts if the file states none, and must pass `admit`.
    pub fn question(&self, strategy: RewriteStrategy) -> Arc<Question> {
        self.question_about(self.rules.iter().cloned(), strategy)
    }

    /// The same about some of the rules.
    pub fn question_about(
        &self,
        rules: impl IntoIterator<Item = Rule>,
        strategy: RewriteStrategy,
    ) -> Arc<Question> {
        let trs = Arc::new(Trs::new(rules));
        // No setting holds a strategy beside one of these, and what the file says must not be lost.
        let is_special = !self.theory.0.is_empty() || self.freezes();
        let strategy = if is_special {
            RewriteStrategy::Full
        } else {
            self.strategy.or(strategy)
        };
        let setting = match strategy {
            RewriteStrategy::Innermost if !self.restrictions.is_empty() => {
                let more = self
                    .restrictions
                    .iter()
                    .map(|side| Rule::new(side.clone(), side.clone()));
                Setting::Innermost(Arc::new(Trs::new(trs.rules().iter().cloned().chain(more))))
            }
            RewriteStrategy::Full if !self.theory.0.is_empty() => {
                Setting::Modulo(Arc::new(self.theory.clone()))
            }
            RewriteStrategy::Full if self.freezes() => {
                Setting::ContextSensitive(Arc::new(self.replacement.clone()))
            }
            strategy => Setting::of(strategy, &trs),
        };
        Question::written(self.notation, self.goal, trs, setting)
    }

    /// This system with another notation, if one is asked for.
    pub fn shown(mut self, how: Option<Shown>) -> Self {
        self.notation = match (how, self.notation) {
            (Some(Shown::Prefix), _) => Notation::Terms,
            (Some(Shown::Infix), Notation::Terms) => {
                Notation::customary(&self.rules, &self.signature)
            }
            (_, own) => own,
        };
        self
    }

    /// Adds a warning if a guessed encoding has shaped a name in `text`.
    pub fn noting_guess(mut self, text: &str, is_guessed: bool) -> Self {
        let warning = is_guessed
            .then(|| lint::guessed_names(text, &self))
            .flatten();
        self.warnings.extend(warning);
        if is_guessed {
            self.silenced_by(text)
        } else {
            self
        }
    }
}
