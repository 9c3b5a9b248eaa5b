//! Names the format of a file that is not malformed, but written for another tool.

use super::lexer::is_blank;
use super::{Diagnostic, Kind, Syntax};

/// Starts of lines that identify another tool's format, with the name of that format.
const PLAIN: [(&[&str], &str); 6] = [
    (&["fmod ", "mod ", "obj ", "fth "], "Maude modules"),
    (&["cnf(", "fof(", "tff(", "thf("], "TPTP problems"),
    (&["%query:", ":- "], "logic programs"),
    (
        &["(set-logic ", "(declare-fun ", "(declare-sort "],
        "SMT-LIB scripts",
    ),
    (
        &["REC-SPEC "],
        "specifications of the Rewrite Engines Competition",
    ),
    (&["let F = signature"], "CiME scripts"),
];

/// Starts of files that hold no rewrite system, each with the kind of file and advice for the user.
const MISTAKEN: [(&[&str], &str, &str); 4] = [
    (
        &["<!doctype html", "<html"],
        "a web page",
        "download the raw file",
    ),
    (
        &["version https://git-lfs"],
        "a Git LFS pointer",
        "run `git lfs pull`",
    ),
    (&["{\\rtf"], "rich text", "save it as plain text"),
    (
        &["%pdf-"],
        "a PDF document",
        "type the rules into a text file",
    ),
];

/// A better diagnostic than `fault` if `text`, which could not be read, is of a known other kind.
pub fn name_format(text: &str, fault: Diagnostic) -> Diagnostic {
    if fault.kind != Kind::Error {
        return fault;
    }
    let start = text.trim_start_matches(is_blank);
    let head = start[..start.floor_char_boundary(40)].to_ascii_lowercase();
    for (marks, what, help) in MISTAKEN {
        if starts_with_any(&head, marks) {
            let message = format!("the file is {what}, not a rewrite system");
            return Diagnostic::error(0..0, message).help(help);
        }
    }
    let what = match Syntax::of_text(text) {
        Syntax::Xtc if text.contains("<certificationProblem") => Some("CPF certificates as input"),
        Syntax::Xtc if is_natt(text) => Some("NaTT's own XML format"),
        Syntax::Trs if !super::plain::sections::has_rules(text) => text.lines().find_map(|line| {
            let found = PLAIN.iter().find(|(marks, _)| starts_with_any(line, marks));
            // A rewrite rule for a symbol `mod` or `cnf` starts in the same way, but has an arrow.
            found
                .filter(|_| !super::lexer::has_arrow(line))
                .map(|(_, what)| *what)
        }),
        _ => None,
    };
    what.map_or(fault.clone(), |what| {
        Diagnostic::unsupported(fault.span, what).help("lpo-tui reads .trs, .srs, ARI and XTC")
    })
}

fn starts_with_any(text: &str, marks: &[&str]) -> bool {
    marks.iter().any(|mark| text.starts_with(mark))
}

fn is_natt(text: &str) -> bool {
    let has = |tag: &str| text.contains(tag);
    has("<trs") && !has("<rules") && (has("<syms") || has("<sym>") || has("<app>"))
}
