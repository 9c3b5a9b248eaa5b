//! Saved DP problems: files with a `PAIRS` section. Their pairs become rules with tuple symbols.

use super::sections::Sections;
use crate::input::builder::Name;
use crate::input::declarations::is_one_of;
use crate::input::{Diagnostic, Span, System};
use crate::problem::Goal;
use crate::trs::{OrderedSet, Rule, Symbol, Term};

const NOT_MINIMAL: &str = "given dependency pairs whose chains need not be minimal";

/// Refuses a DP problem without the section MINIMAL. Other tools then mean arbitrary chains, for which few
/// of our processors are sound.
pub fn admit(sections: &Sections) -> Result<(), Diagnostic> {
    match sections
        .first("PAIRS")
        .filter(|_| sections.first("MINIMAL").is_none())
    {
        Some(pairs) => Err(Diagnostic::unsupported(pairs.head.clone(), NOT_MINIMAL)
        .help(
            "if only minimal chains count, as for the pairs of a system, add the section (MINIMAL)",
        )),
        None => Ok(()),
    }
}

/// Refuses a word in the section MINIMAL other than YES or TRUE. AProVE writes `(MINIMAL NO)` for arbitrary
/// chains.
pub fn minimal(word: &Name, sections: &Sections) -> Result<(), Diagnostic> {
    match sections.first("PAIRS").is_none() || is_one_of(&word.text, &["YES", "TRUE"]) {
        true => Ok(()),
        false => Err(Diagnostic::unsupported(word.span.clone(), NOT_MINIMAL)),
    }
}

/// Makes the roots of the pairs tuple symbols, if the pairs have the form that every technique takes
/// for granted.
pub fn mark(
    mut system: System,
    sections: &Sections,
    restriction_spans: &[Span],
) -> Result<System, Diagnostic> {
    let is_pair = |span: &Span| {
        let list = &sections.list;
        let holder = list.get(list.partition_point(|section| section.body.end <= span.start));
        holder.is_some_and(|section| section.keyword == "PAIRS")
    };
    let located = || system.rules.iter().zip(&system.spans);
    let pairs = located().filter(|(_, span)| is_pair(span));
    let roots: OrderedSet<Symbol> = pairs
        .flat_map(|(pair, _)| [pair.lhs.root(), pair.rhs.root()])
        .flatten()
        .collect();
    if roots.is_empty()
        && let Some(section) = sections.first("PAIRS")
    {
        return Err(Diagnostic::error(
            section.head.clone(),
            "a DP problem needs a pair with a function symbol",
        ));
    }
    for (rule, span) in located() {
        let below_root = |side: &Term| {
            side.symbols()
                .skip(usize::from(is_pair(span)))
                .find(|f| roots.contains(f))
        };
        let message = match below_root(&rule.lhs).or(below_root(&rule.rhs)) {
            Some(f) => format!("`{f}` is the root of a pair, so it may stand nowhere else"),
            None if rule.violates_variable_condition() => "in a DP problem, no left side is a variable, and no right side has a variable of its own".into(),
            None if is_pair(span) && rule.rhs.is_var() => "the right side of a pair is no variable".into(),
            None => continue,
        };
        return Err(Diagnostic::error(span.clone(), message));
    }
    for (side, span) in system.restrictions.iter().zip(restriction_spans) {
        if side.is_var() || side.symbols().any(|f| roots.contains(&f)) {
            let message = "a left side in Q is no variable, and holds no root of a pair";
            return Err(Diagnostic::error(span.clone(), message));
        }
    }
    // `f#` becomes the tuple symbol of `f` only if all roots end in `#`. Otherwise `f` and `f#` could coincide.
    let are_sharp = roots
        .iter()
        .all(|f| f.name().len() > 1 && f.name().ends_with('#'));
    let tuple = |f: Symbol| {
        Symbol::new(
            &f.name()[..f.name().len() - usize::from(are_sharp)],
            f.arity(),
        )
        .tuple(f.name())
    };
    let marked = |f: Symbol| if roots.contains(&f) { tuple(f) } else { f };
    let mark_root = |side: &Term| {
        side.root()
            .map_or_else(|| side.clone(), |f| side.with_root(marked(f)))
    };
    system.rules = system
        .rules
        .iter()
        .map(|rule: &Rule| rule.map(mark_root))
        .collect();
    if !roots.is_empty() {
        system.goal = Goal::Finiteness;
    }
    system.signature = system.signature.iter().copied().map(marked).collect();
    Ok(system)
}
