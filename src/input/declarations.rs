//! What several formats declare in the same words: arities, strategies, theories, the type of
//! conditions, goals and start terms.

use super::lexer::is_blank;
use super::{Diagnostic, Span, lint};
use crate::problem::RewriteStrategy;
use crate::text::{clipped, join};
use crate::trs::Axioms;

const IGNORE_GOAL: &str = "pass --ignore-goal to ask whether all terms terminate";
/// Bounds memory: a replacement map lists each argument, however short the declaration is.
const MAX_ARITY: usize = 1_000_000;

/// A keyword in capitals, without hyphens and underscores.
pub fn normal_word(word: &str) -> String {
    word.to_ascii_uppercase().replace(['-', '_'], "")
}

pub fn arity(text: &str, span: Span) -> Result<usize, Diagnostic> {
    let message = match text.parse() {
        Ok(arity @ ..=MAX_ARITY) => return Ok(arity),
        Ok(_) => format!("this arity is above the limit of {MAX_ARITY}"),
        Err(_) => format!("expected an arity, found `{text}`"),
    };
    Err(Diagnostic::error(span, message))
}

pub fn strategy(word: &str, span: Span) -> Result<RewriteStrategy, Diagnostic> {
    let name = normal_word(word);
    let what = match name.as_str() {
        "FULL" | "ALL" | "NONE" | "STANDARD" => return Ok(RewriteStrategy::Full),
        "INNERMOST" => return Ok(RewriteStrategy::Innermost),
        "OUTERMOST" => return Ok(RewriteStrategy::Outermost),
        "CONTEXTSENSITIVE" => {
            let what = "the context-sensitive strategy, declared in this way";
            return Err(Diagnostic::unsupported(span, what).help("give each symbol its map instead: :replacement-map in ARI, <replacementmap> in XTC"));
        }
        "PARALLELINNERMOST" => "the parallel-innermost strategy".into(),
        "LEFTMOST" | "RIGHTMOST" => format!("the {} strategy", name.to_lowercase()),
        _ => {
            let fault = Diagnostic::error(span, format!("unknown strategy `{word}`"));
            let mut known = ["INNERMOST", "OUTERMOST", "CONTEXTSENSITIVE"].into_iter();
            return Err(match known.find(|meant| lint::is_slip(&name, meant)) {
                Some(meant) => fault.help(format!("did you mean {meant}?")),
                None => fault.help("use INNERMOST, OUTERMOST or FULL"),
            });
        }
    };
    Err(Diagnostic::unsupported(span, what))
}

pub fn axioms(word: &str, span: Span) -> Result<Axioms, Diagnostic> {
    Axioms::named(word).ok_or_else(|| {
        Diagnostic::unsupported(
            span,
            format!("equational theories other than A, C and AC ({word})"),
        )
    })
}

pub fn equations(span: Span) -> Diagnostic {
    Diagnostic::unsupported(span, "equational theories given by equations (EQUATIONS)").help(
        "declare associative and commutative symbols instead, as in (THEORY (AC plus) (C eq))",
    )
}

/// Whether conditions of this type are joins. Otherwise they are oriented.
pub fn condition_type(word: &str, span: Span) -> Result<bool, Diagnostic> {
    match normal_word(word).as_str() {
        "ORIENTED" => Ok(false),
        "JOIN" => Ok(true),
        "SEMIEQUATIONAL" => Err(Diagnostic::unsupported(
            span,
            "conditional rules with semi-equational conditions",
        )
        .help("lpo-tui handles oriented and join conditions")),
        "OTHER" => Err(Diagnostic::unsupported(
            span,
            "conditional rules whose conditions are neither oriented nor joins",
        )),
        _ => Err(
            Diagnostic::error(span, format!("unknown type of conditions `{word}`"))
                .help("conditions are oriented or join"),
        ),
    }
}

pub fn goal(content: &str, span: Span, ignore: bool) -> Result<(), Diagnostic> {
    if ignore || is_one_of(content, &["", "TERMINATION"]) {
        return Ok(());
    }
    let what = format!("goals other than termination ({})", brief(content));
    Err(Diagnostic::unsupported(span, what).help(IGNORE_GOAL))
}

pub fn start_terms(content: &str, span: Span, ignore: bool) -> Result<(), Diagnostic> {
    if ignore || is_one_of(content, &["", "UNRESTRICTED", "FULL", "ALL"]) {
        return Ok(());
    }
    let what = format!("restricted start terms ({})", brief(content));
    Err(Diagnostic::unsupported(span, what).help(IGNORE_GOAL))
}

pub fn is_one_of(content: &str, words: &[&str]) -> bool {
    let content = content.trim_matches(is_blank);
    words.iter().any(|word| word.eq_ignore_ascii_case(content))
}

fn brief(content: &str) -> String {
    clipped(
        join(content.split_whitespace().take(4), " ").to_lowercase(),
        60,
    )
}
