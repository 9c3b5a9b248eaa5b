//! Rules as people write them on an exercise sheet: with operators, lists and words, and among numbers,
//! braces and LaTeX. This reads all bare rules, and a RULES section that the standard format refuses.
//!
//! The text goes through these stages: `transcript`, `tokens`, `remarks`, `names`, `surroundings`,
//! `continuation` and `statements`. Then `words` builds string rules, or `expression`, `variables` and `terms` build term
//! rules. Whatever a stage guesses, `notes` reports.

mod application;
mod assembly;
mod axioms;
mod continuation;
mod expression;
mod fixities;
mod latex;
mod lines;
mod names;
mod notes;
mod remarks;
mod shape;
mod statements;
mod surroundings;
mod terms;
mod tokens;
mod transcript;
mod typed;
mod variables;
mod words;

pub use assembly::Head;
pub use fixities::KEYWORDS as FIXITY_KEYWORDS;
pub use tokens::{is_name_part, may_have_arrow};
pub use typed::{term, usual_spelling, word};
pub use variables::{is_letter, is_successor, is_usual_constant, is_usual_variable};

use super::builder::{Builder, Name, check_time};
use super::{Diagnostic, Kind, Span, Syntax, declarations};
use crate::budget::Budget;
use crate::system::memory;
use crate::text::offset_in;
use crate::trs::OrderedSet;
use application::Application;
use axioms::{Theories, theories};
use fixities::Fixities;
use lines::{Lines, Names};
use shape::Shape;
use statements::Statement;
use terms::{Namer, ParsedRule};
use tokens::Arrow;
use transcript::Transcript;
use words::{Cut, Spelling};

/// Powers may add this many symbols to the rules.
const MAX_EXPANSION: usize = 1_000_000;
/// About the memory that tokens, nodes and terms take for each byte of the text, beyond the text itself.
const BYTES_PER_BYTE: usize = 48;

/// The rules of a file, and what its other sections say about them.
#[derive(Default)]
pub struct Sheet<'a> {
    pub bodies: Vec<Span>,
    /// The names in VAR, if there is such a section.
    pub variables: Option<Vec<&'a str>>,
    pub letters: Option<Vec<&'a str>>,
    /// The sections that declare operators, each by its keyword and its body.
    pub operators: Vec<(&'static str, Span)>,
    pub condition_type: Option<&'a Name<'a>>,
    /// Whether a section, such as THEORY, only makes sense for terms.
    pub are_terms: bool,
    pub is_srs: bool,
    /// In AProVE's older format `#` always starts a comment, and `==` makes an equation.
    pub is_aprove: bool,
}

fn too_many_powers(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("powers add more than the limit of {MAX_EXPANSION} symbols"),
    )
}

impl Sheet<'_> {
    /// Adds the rules to `builder`, whose declarations have been read.
    pub fn read(&self, builder: &mut Builder) -> Result<Theories, Diagnostic> {
        if !memory::has_room(self.bodies.iter().map(Span::len).sum::<usize>() * BYTES_PER_BYTE) {
            let fault = Diagnostic::error(
                0..0,
                "the rules are too large to be read in this notation within the memory limit",
            );
            return Err(fault.help("write them in prefix form, inside (RULES …)"));
        }
        let transcript = Transcript::new(builder.text, &self.bodies, &[]);
        let mut fixities = self.fixities(builder.text, &transcript)?;
        fixities.keep_whole(
            self.variables
                .iter()
                .flatten()
                .chain(builder.symbols.keys())
                .copied(),
        );
        let shape = match () {
            _ if self.are_terms || self.variables.is_some() || !self.operators.is_empty() => {
                Shape::Terms
            }
            _ if self.letters.is_some() => Shape::Words,
            _ => shape::of(
                &self
                    .lines(&transcript, Names::Split, &fixities, &[], builder.budget)?
                    .lines,
                self.is_srs,
            ),
        };
        let (blank, has_doubts) = (builder.fork(), builder.is_typed());
        let as_terms = |names| {
            let mut fork = blank.fork();
            self.terms(&mut fork, &transcript, &fixities, names)
                .map(|theories| (fork, theories))
        };
        let as_words = || {
            let mut fork = blank.fork();
            self.words(&mut fork).map(|()| (fork, Theories::new()))
        };
        let theories;
        (*builder, theories) = match shape {
            Shape::Words | Shape::ProbablyWords => as_words()?,
            Shape::Terms | Shape::ProbablyTerms => {
                as_terms(Names::Split).or_else(|fault| match (fault.kind, shape) {
                    (Kind::Error, Shape::Terms) => as_terms(Names::Whole).map_err(|_| fault),
                    (Kind::Error, _) => as_words().or_else(|other| match other.kind {
                        Kind::Error => as_terms(Names::Whole).map_err(|_| fault),
                        _ => Err(other),
                    }),
                    _ => Err(fault),
                })?
            }
        };
        let has_operators = builder
            .system
            .notation
            .operators()
            .is_some_and(|it| !it.is_curried);
        let may_be_words = builder.vars.is_empty() || !has_operators;
        match (shape, builder.system.notation.is_words()) {
            (Shape::ProbablyTerms, false)
                if has_doubts
                    && may_be_words
                    && let Ok((other, _)) = as_words() =>
            {
                notes::other_reading(builder, &other, "as terms", "as words")
            }
            (Shape::ProbablyWords, _)
                if has_doubts && let Ok((other, _)) = as_terms(Names::Split) =>
            {
                notes::other_reading(builder, &other, "as words", "as terms")
            }
            _ => {}
        }
        Ok(theories)
    }

    fn fixities(&self, source: &str, transcript: &Transcript) -> Result<Fixities, Diagnostic> {
        let mut fixities = Fixities::default();
        for (keyword, body) in &self.operators {
            fixities.declare(
                keyword,
                &usual_spelling(&source[body.clone()]),
                body.clone(),
            )?;
        }
        for line in transcript
            .text
            .lines()
            .filter(|line| surroundings::declares_operators(line))
        {
            let start = offset_in(&transcript.text, line);
            let (keyword, body) = line
                .trim()
                .split_once(char::is_whitespace)
                .unwrap_or_default();
            let body = body.split(" --").next().unwrap_or_default();
            fixities.declare(keyword, body, transcript.source(start..start + line.len()))?;
        }
        Ok(fixities)
    }

    fn terms(
        &self,
        builder: &mut Builder,
        transcript: &Transcript,
        fixities: &Fixities,
        names: Names,
    ) -> Result<Theories, Diagnostic> {
        let located = |fault| transcript.locate(fault);
        let Lines {
            lines,
            ignored,
            are_names,
            warning,
        } = self.lines(transcript, names, fixities, &[], builder.budget)?;
        builder.system.warnings.extend(warning.map(located));
        let lines = continuation::join_lines(lines, &transcript.text).map_err(located)?;
        let mut statements = Self::statements(builder, transcript, &lines, ignored, false)?;
        let is_equation = |it: &mut Statement| {
            self.is_aprove && it.rule.sign.arrow() == Some(Arrow::DoubleEquals)
        };
        let equations = Vec::from_iter(statements.extract_if(.., is_equation));
        let rules = self
            .parsed(builder, &statements, fixities)
            .map_err(located)?;
        let guess = self
            .variables
            .is_none()
            .then(|| variables::guess(&rules, transcript));
        let variables: OrderedSet<&str> = match &guess {
            Some(guess) => guess.variables.clone(),
            None => self
                .variables
                .iter()
                .flatten()
                .copied()
                .chain(variables::marked(&rules, transcript))
                .collect(),
        };
        let (application, warning) =
            application::find(&rules, &variables, guess.is_none()).map_err(located)?;
        let is_prefix_form = || {
            let mut nodes = rules.iter().flat_map(ParsedRule::nodes);
            application == Application::Brackets
                && nodes.all(|it| {
                    !matches!(
                        it.form,
                        expression::Form::Operator(_) | expression::Form::Spaced(true)
                    )
                })
        };
        if names == Names::Whole && !(are_names && is_prefix_form() && !transcript.is_latex) {
            return Err(Diagnostic::error(0..0, "the rules are not in prefix form"));
        }
        if guess.is_some() {
            application::refuse_products(&rules, &variables).map_err(located)?;
        }
        builder.system.warnings.extend(warning.map(located));
        Namer::new(&rules, &variables).build(
            builder,
            &rules,
            transcript,
            application,
            self.condition_type,
        )?;
        if let Some(guess) = guess.filter(|_| !rules.is_empty()) {
            notes::guessed_variables(builder, &guess);
        }
        notes::equations(builder, &statements, transcript);
        theories(&equations, transcript, fixities, |name| {
            variables.contains(name)
        })
    }

    fn parsed<'t>(
        &self,
        builder: &Builder,
        statements: &[Statement<'t>],
        fixities: &Fixities,
    ) -> Result<Vec<ParsedRule<'t>>, Diagnostic> {
        let (mut rules, mut added) = (Vec::new(), 0);
        for statement in statements {
            check_time(builder.budget)?;
            let (rule, span) = (statement.rule, statement.span());
            if self.is_aprove && !statement.conditions.is_empty() {
                return Err(declarations::conditions_first(span));
            }
            let bar = tokens::outer(rule.left).find(|(_, it)| it.text == "|");
            if let Some((_, bar)) = bar
                .filter(|_| rule.sign.arrow() == Some(Arrow::Equals) && rule.left[0].text.len() > 1)
            {
                let fault = Diagnostic::unsupported(bar.span(), "guards before the right side");
                return Err(fault
                    .help("write a condition after the rule, as in f(x) -> a | even(x) -> true"));
            }
            let parsed = ParsedRule::new(statement, fixities)?;
            added += parsed.nodes().count().saturating_sub(span.len());
            if added > MAX_EXPANSION {
                return Err(too_many_powers(span));
            }
            rules.push(parsed);
        }
        Ok(rules)
    }

    fn words(&self, builder: &mut Builder) -> Result<(), Diagnostic> {
        let mut markers = Vec::from_iter(
            self.bodies
                .iter()
                .flat_map(|body| remarks::letters(&builder.text[body.clone()])),
        );
        markers.extend(
            self.letters
                .iter()
                .flatten()
                .filter_map(|it| super::comments::marker(it)),
        );
        let transcript = Transcript::new(builder.text, &self.bodies, &markers);
        let Lines { lines, ignored, .. } = self.lines(
            &transcript,
            Names::Letters,
            &Fixities::default(),
            &markers,
            builder.budget,
        )?;
        builder.system.syntax = Syntax::Srs;
        let statements = Self::statements(builder, &transcript, &lines, ignored, true)?;
        let is_halt = |it: &&Statement| it.rule.right.first().is_some_and(|dot| dot.text == "·");
        let mut left_sides = statements.iter().flat_map(|it| it.rule.left);
        if let Some(halt) = statements
            .iter()
            .find(is_halt)
            .filter(|_| !left_sides.any(|it| it.text == "·"))
        {
            return Err(Diagnostic::unsupported(
                transcript.source(halt.span()),
                "Markov algorithms, whose rules may halt",
            ));
        }
        let (by_characters, unit) = (
            words::by_characters(&statements),
            words::possible_unit(&statements),
        );
        let cut = match &self.letters {
            Some(letters) => Cut::Declared(letters),
            // In a formula, spaces mean nothing.
            None if words::have_spaces(&statements) && !transcript.is_latex => Cut::Spaces,
            None => by_characters,
        };
        let is_undeclared = |unit: &&str| {
            self.letters
                .as_ref()
                .is_some_and(|letters| !letters.contains(unit))
        };
        let own = Spelling {
            cut,
            unit: unit.filter(|it| {
                is_undeclared(it) || *it == "1" && self.letters.is_none() && cut != Cut::Spaces
            }),
        };
        let blank = builder.fork();
        own.build(builder, &statements, &transcript)?;
        notes::equations(builder, &statements, &transcript);
        if self.letters.is_some() || statements.is_empty() {
            return Ok(());
        }
        notes::guessed_letters(builder);
        let others = [
            (
                Spelling {
                    cut: by_characters,
                    ..own
                },
                "with spaces between their letters",
                "with each character as a letter".to_owned(),
            ),
            (
                Spelling { unit, ..own },
                "as they stand",
                format!("with `{}` as the empty word", unit.unwrap_or_default()),
            ),
        ];
        for (spelling, own, how) in others.iter().filter(|_| blank.is_typed()) {
            let mut other = blank.fork();
            // Names such as `left` and `right` are not meant letter by letter.
            let is_plausible = |other: &Builder| {
                other.symbols.len() <= builder.symbols.len() + 1
                    || statements.iter().all(|it| it.rule.left.len() == 1)
            };
            if spelling.build(&mut other, &statements, &transcript).is_ok() && is_plausible(&other)
            {
                notes::other_reading(builder, &other, own, how);
            }
        }
        Ok(())
    }

    /// The theories that the equations in `bodies` state. Any other equation is refused.
    pub fn equations(
        &self,
        source: &str,
        budget: &Budget,
        is_variable: impl Fn(&str) -> bool,
    ) -> Result<Theories, Diagnostic> {
        let transcript = Transcript::new(source, &self.bodies, &[]);
        let fixities = self.fixities(source, &transcript)?;
        let lines = self
            .lines(&transcript, Names::Split, &fixities, &[], budget)?
            .lines;
        let lines = continuation::join_lines(lines, &transcript.text)
            .map_err(|it| transcript.locate(it))?;
        let (equations, _) = statements::split(&lines, &transcript.text, false)
            .map_err(|it| transcript.locate(it))?;
        theories(&equations, &transcript, &fixities, is_variable)
    }
}
