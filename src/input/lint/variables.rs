//! Variables that are read as constants, and constants that are read as variables.

use super::spelling::{MAX_SYMBOLS, is_slip, is_unlikely_variant};
use crate::input::Diagnostic;
use crate::input::builder::{Builder, Seen};
use crate::input::lexer::is_blank;
use crate::input::plain::sections::{Form, Section};
use crate::text::{join, join_some};
use crate::trs::{Map, OrderedSet, Rule, Set, Symbol, Term};
use std::borrow::Cow;

/// The variables of a plain file, and whether they were declared or guessed.
pub struct Declared<'a> {
    pub names: &'a OrderedSet<Cow<'a, str>>,
    pub section: Option<&'a Section>,
    pub are_guessed: bool,
}

/// The convention by which variables are guessed in a file that declares none.
pub fn is_textbook_variable(name: &str) -> bool {
    name.starts_with(|c| ('u'..='z').contains(&c))
}

impl Declared<'_> {
    pub(super) fn guess(&self, builder: &Builder) -> Option<Diagnostic> {
        let (_, first) = builder.vars.first().filter(|_| self.are_guessed)?;
        // An empty span, so that a warning about the first variable itself is kept as well.
        let place = first.first.start..first.first.start;
        let names = join_some(self.names.iter(), 30);
        let message =
            format!("there is no VAR section, so these names are taken as variables: {names}");
        let help = "they start with a letter from u to z; to choose others, declare them";
        let warning = Diagnostic::warning(place, message).help(help);
        Some(warning.fix(0..0, format!("(VAR {})\n", join(self.names, " "))))
    }

    /// Gives `warning` the edit that makes `name` a variable too.
    fn adding(&self, name: &str, text: &str, warning: Diagnostic) -> Diagnostic {
        let Some(section) = self.section else {
            // A VAR section turns guessing off, so the new one must also list the guessed variables.
            let names = self.names.iter().take(200).map(AsRef::as_ref).chain([name]);
            return warning.fix(0..0, format!("(VAR {})\n", join(names, " ")));
        };
        let body = text[section.body.clone()].trim_end_matches(is_blank);
        let separator = match section.form {
            Form::Bare if body.is_empty() => "",
            Form::Bare => ",",
            _ => " ",
        };
        let end = section.body.start + body.len();
        warning.fix(end..end, format!("{separator}{name}"))
    }
}

/// How the rules use each constant, as evidence of whether it was meant as a variable.
#[derive(Default)]
struct Evidence {
    /// Constants below the root of a left side, where a variable would be bound.
    matched: Set<Symbol>,
    /// Constants that occur on a right side but not on its left side, where a variable would be unbound.
    introduced: Set<Symbol>,
    /// Constants that are clearly intended: a whole left side, a base case, or a member of an enumeration.
    intended: Set<Symbol>,
}

impl Evidence {
    fn of(rules: &[Rule]) -> Self {
        let constants =
            |term: &Term| -> Set<Symbol> { term.symbols().filter(|f| f.arity() == 0).collect() };
        let mut evidence = Self::default();
        let mut patterns: Map<(Symbol, usize), Vec<&Term>> = Map::default();
        for rule in rules {
            let (lhs, left) = (&rule.lhs, constants(&rule.lhs));
            // The pattern of a condition binds variables as a left side does.
            let mut bound = left.clone();
            for (term, pattern) in rule.oriented_conditions() {
                evidence
                    .introduced
                    .extend(constants(&term).difference(&bound));
                evidence.matched.extend(constants(&pattern));
                bound.extend(constants(&pattern));
            }
            evidence
                .introduced
                .extend(constants(&rule.rhs).difference(&bound));
            let Some(root) = lhs.root() else { continue };
            match root.arity() {
                0 => evidence.intended.extend(left),
                _ => evidence.matched.extend(left),
            }
            for (i, arg) in lhs.args().iter().enumerate() {
                patterns.entry((root, i)).or_default().push(arg);
            }
        }
        evidence
            .intended
            .extend(patterns.values().filter_map(|cases| base_case(cases)));
        evidence
            .intended
            .extend(patterns.values().flat_map(|cases| enumeration(cases)));
        evidence
    }
}

/// The only constant among the patterns `cases` of one argument, if it is `z` beside a pattern such as
/// `s(x)` (zero), or `n` beside one such as `c(x,y)` (nil).
fn base_case(cases: &[&Term]) -> Option<Symbol> {
    let mut constants = cases
        .iter()
        .filter(|case| case.args().is_empty() && !case.is_var());
    let base = constants.next()?;
    let arity = match base.root()?.name() {
        "z" | "Z" => 1,
        "n" | "N" => 2,
        _ => return None,
    };
    let is_step = |case: &&Term| case.args().len() == arity && !case.contains(base);
    base.root()
        .filter(|_| constants.all(|other| other == base) && cases.iter().any(is_step))
}

/// The one-letter constants up to `w` among the patterns `cases` of one argument, if there are at least
/// three. Beside `a` and `e`, `u` is probably a constant too.
fn enumeration(cases: &[&Term]) -> Set<Symbol> {
    let is_letter = |f: &Symbol| matches!(f.name().to_lowercase().as_bytes(), [b'a'..=b'w']);
    let constants = cases
        .iter()
        .filter_map(|case| case.root())
        .filter(|f| f.arity() == 0);
    let letters: Set<Symbol> = constants.filter(is_letter).collect();
    if letters.len() >= 3 {
        letters
    } else {
        Set::default()
    }
}

/// Constants of a plain file that VAR probably ought to list, or that misspell what it lists.
pub(super) fn forgotten(builder: &Builder, declared: &Declared) -> Vec<Diagnostic> {
    let evidence = std::cell::LazyCell::new(|| Evidence::of(&builder.system.rules));
    let vars = declared.names;
    let judge = |(name, seen): (&&str, &Seen<Symbol>)| {
        // Skips a symbol that SIG declares: its first occurrence is outside the rules.
        let (rule, _) = builder
            .rule_at(&seen.first)
            .filter(|_| seen.item.arity() == 0)?;
        let could_be_variable =
            || evidence.matched.contains(&seen.item) && !evidence.introduced.contains(&seen.item);
        // If `x` occurs on only one side of the rule, this constant may be a typo for it on another side.
        let is_unpaired = |x: &str| {
            let has = |side: &Term| {
                builder
                    .vars
                    .get(x)
                    .is_some_and(|x| side.vars().any(|y| y == x.item))
            };
            rule.terms().filter(|side| has(side)).count() == 1
        };
        let is_typed = builder.symbols.len() <= MAX_SYMBOLS && vars.len() <= MAX_SYMBOLS;
        let twins = [
            name.to_lowercase(),
            name.to_uppercase(),
            name.replace(['’', '′'], "'"),
        ];
        let twin = twins.iter().find(|twin| {
            vars.contains(twin.as_str()) && (could_be_variable() || is_typed && is_unpaired(twin))
        });
        let misspelt = || {
            let mut vars = vars
                .iter()
                .filter(|_| is_typed && seen.times == 1 && name.len() > 1);
            vars.find(|x| x.len() > 1 && is_slip(name, x) && is_unpaired(x))
                .map(AsRef::as_ref)
        };
        let meant = twin.map(String::as_str).or_else(misspelt);
        let is_suspect =
            meant.is_some() || looks_like_variable(name, declared) && could_be_variable();
        if !is_suspect || evidence.intended.contains(&seen.item) {
            return None;
        }
        let why = if declared.are_guessed {
            "it does not start with a letter from u to z"
        } else {
            "VAR does not list it"
        };
        let warning = Diagnostic::warning(
            seen.first.clone(),
            format!("`{name}` is a constant, because {why}"),
        );
        Some(match meant {
            Some(x) => warning
                .help(format!("did you mean the variable `{x}`?"))
                .fix(seen.first.clone(), x),
            None => {
                let warning =
                    warning.help(format!("if it is a variable, declare it: (VAR {name})"));
                declared.adding(name, builder.text, warning)
            }
        })
    };
    builder.symbols.iter().filter_map(judge).collect()
}

fn looks_like_variable(name: &str, declared: &Declared) -> bool {
    let stem = name
        .trim_start_matches(['?', '_', '@'])
        .trim_end_matches(|c: char| c.is_ascii_digit() || "'’′_".contains(c))
        .to_lowercase();
    let letters = if declared.names.is_empty() || declared.are_guessed {
        "xyzuvwmnkl"
    } else {
        "xyzuvwmn"
    };
    let letter = stem.strip_suffix('s').unwrap_or(&stem);
    letter.len() == 1 && letters.contains(letter)
}

/// Variables of an ARI file that are probably constants whose declaration is missing or misspelt.
pub fn undeclared_constants(builder: &mut Builder) {
    let is_typed = builder.symbols.len() <= MAX_SYMBOLS && builder.vars.len() <= MAX_SYMBOLS;
    let mut warnings = Vec::new();
    for (name, seen) in &builder.vars {
        let Some((rule, span)) = builder.rule_at(&seen.first) else {
            continue;
        };
        let mut constants = builder
            .symbols
            .values()
            .map(|seen| seen.item)
            .filter(|f| f.arity() == 0);
        let meant = (is_typed && seen.times == 1)
            .then(|| constants.find(|f| is_unlikely_variant(name, f.name(), false)))
            .flatten();
        let is_value = name.chars().all(|c| c.is_ascii_digit())
            || ["nil", "true", "false", "zero"].contains(name);
        // The left side of a weak rule may be a variable.
        let is_left_side = rule.lhs == Term::Var(seen.item) && !rule.is_weak();
        if meant.is_none() && !is_value && !is_left_side {
            continue;
        }
        let warning = Diagnostic::warning(
            seen.first.clone(),
            format!("`{name}` is a variable, because no `fun` declares it"),
        );
        let declaration = format!("(fun {} 0)", &builder.text[seen.first.clone()]);
        warnings.push(match meant {
            Some(constant) => warning.did_you_mean(constant.name()),
            None => warning
                .help(format!("if it is a constant, declare it: {declaration}"))
                .fix(span.start..span.start, declaration + "\n"),
        });
    }
    builder.system.warnings.extend(warnings);
}
