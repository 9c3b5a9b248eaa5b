//! Spots files that are grammatical but probably do not say what their author meant.

use super::builder::Builder;
use super::{Diagnostic, System};
use crate::trs::{OrderedSet, Set, Symbol};
use std::borrow::Cow;

/// Looks at the constants of a plain file, except the first `declared` symbols, which SIG lists.
pub fn constants(
    builder: &mut Builder,
    declared: usize,
    vars: &OrderedSet<Cow<str>>,
) -> Result<(), Diagnostic> {
    let patterns = builder.system.rules.iter().flat_map(|rule| rule.lhs.args());
    let matched: Set<Symbol> = patterns.flat_map(|arg| arg.symbols()).collect();
    let rule_ends: Set<usize> = builder.system.spans.iter().map(|span| span.end).collect();
    for (name, (symbol, span)) in builder.symbols.iter().skip(declared) {
        if symbol.arity() > 0 {
            continue;
        }
        let stem = name.trim_end_matches([';', '.']);
        let stem_is_known = vars.contains(stem) || builder.symbols.contains_key(stem);
        if stem != *name && stem_is_known && rule_ends.contains(&span.end) {
            let message = format!("`{name}` would be a new constant, unrelated to `{stem}`");
            return Err(
                Diagnostic::error(span.clone(), message).help("rules end without `;` or `.`")
            );
        }
        let twin = [
            name.to_lowercase(),
            name.to_uppercase(),
            name.replace(['’', '′'], "'"),
        ]
        .into_iter()
        .find(|twin| vars.contains(twin.as_str()));
        let help = match twin {
            Some(twin) => format!("did you mean the variable `{twin}`?"),
            None if matched.contains(symbol) && looks_like_variable(name, vars.is_empty()) => {
                format!("if it is a variable, declare it: (VAR {name})")
            }
            None => continue,
        };
        let message = format!("`{name}` is a constant, because VAR does not list it");
        builder
            .system
            .warnings
            .push(Diagnostic::warning(span.clone(), message).help(help));
    }
    Ok(())
}

fn looks_like_variable(name: &str, none_declared: bool) -> bool {
    let stem = name
        .trim_end_matches(|c: char| c.is_ascii_digit() || "'’′_".contains(c))
        .to_lowercase();
    let letters = if none_declared {
        "xyzuvwmnkl"
    } else {
        "xyzuvwmn"
    };
    let letter = stem.strip_suffix('s').unwrap_or(&stem);
    letter.len() == 1 && letters.contains(letter)
}

/// A guessed code page matters only where it shapes a name.
pub fn guessed_names(text: &str, system: &System) -> Option<Diagnostic> {
    let (at, c) = system.spans.iter().find_map(|span| {
        let (i, c) = text[span.clone()]
            .char_indices()
            .find(|(_, c)| !c.is_ascii() && !c.is_whitespace())?;
        Some((span.start + i, c))
    })?;
    let message = "the file is not UTF-8, so this name is read as Windows-1252";
    Some(
        Diagnostic::warning(at..at + c.len_utf8(), message)
            .help("save it as UTF-8 if the name looks wrong"),
    )
}
