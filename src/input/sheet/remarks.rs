//! Comments after a rule. Every marker that starts one is an operator or a letter in other files, so the
//! rest of the file decides.

use super::tokens::{Gap, Kind, Line, Token, has_arrow, is_called, outer, span_of};
use super::variables::{is_letter, is_usual_variable};
use crate::input::Span;
use crate::input::comments::{MARKERS, marker};
use crate::trs::Set;

/// The markers that are letters of words. One is, if a line has it before its arrow but not first, or
/// after its arrow with nothing but letters behind it.
pub fn letters(text: &str) -> Vec<&'static str> {
    let is_letter_in = |line: &str, marker: &str| {
        let Some((left, right)) = ["->", "→", "⟶", "="]
            .iter()
            .find_map(|it| line.split_once(it))
        else {
            return false;
        };
        let is_short = |word: &str| word.chars().count() <= 2;
        let follows = |(before, after): (&str, &str)| match marker {
            // A semicolon ends a rule.
            ";" => false,
            _ => {
                !before.ends_with(' ') && !after.starts_with(' ')
                    || after.split_whitespace().all(is_short)
            }
        };
        left.trim_start()
            .trim_start_matches(marker)
            .contains(marker)
            || right.split_once(marker).is_some_and(follows)
    };
    let is_letter =
        |marker: &&str| marker.len() == 1 && text.lines().any(|line| is_letter_in(line, marker));
    MARKERS.into_iter().filter(is_letter).collect()
}

/// What the lines show before any of them could have a comment.
#[derive(Default)]
struct Certain<'a> {
    names: Set<&'a str>,
    /// The markers that stand in a left side or inside brackets, where no comment starts.
    operators: Set<&'static str>,
}

/// Each token outside brackets that may start a comment, with its marker. In a rule, those follow the arrow.
fn candidates<'t>(
    line: &'t [Token],
    text: &'t str,
) -> impl Iterator<Item = (usize, &'static str)> + 't {
    let arrow = line.iter().position(|it| it.arrow().is_some());
    let arrow = arrow.filter(|&arrow| {
        !line[..arrow]
            .iter()
            .any(|it| it.gap == Gap::Wide && marker(it.text).is_some())
    });
    outer(line).filter_map(move |(i, token)| {
        let is_placed = i > arrow.unwrap_or(0)
            && token.kind == Kind::Sign
            && (!token.is_tight() || token.text == ";");
        // After an operator or an arrow, a sign starts an operand.
        let follows_term = i > 0
            && (line[i - 1].ends_operand()
                || line[i - 1].kind == Kind::Comma
                || ".;{}".contains(line[i - 1].text));
        let is_spaced = line
            .get(i + 1)
            .is_some_and(|next| !next.is_tight() && next.is_name());
        Some((
            i,
            marker(&text[token.span().start..])
                .filter(|_| is_placed && (follows_term || is_spaced))?,
        ))
    })
}

/// Removes the comments from the ends of `lines`, and returns their places. The markers in `letters` start
/// none, and those in `reserved` always do.
pub fn cut(lines: &mut [Line], text: &str, letters: &[&str], reserved: &[&str]) -> Vec<Span> {
    let mut certain = Certain::default();
    for line in &*lines {
        let end = candidates(line, text).next().map_or(line.len(), |(i, _)| i);
        certain.names.extend(
            line[..end]
                .iter()
                .filter(|it| it.is_name())
                .map(|it| it.text),
        );
        let between = line[..end]
            .windows(3)
            .filter(|it| it[0].ends_operand() && it[2].starts_operand());
        certain.operators.extend(
            between.filter_map(|it| MARKERS.into_iter().find(|marker| *marker == it[1].text)),
        );
    }
    let cut = |line: &mut Line| {
        let is_unknown = |i: usize| {
            let (name, is_called) = (&line[i], is_called(line, i));
            let is_keyword = ["if", "then", "else", "and", "or"].contains(&name.text);
            name.is_name()
                && !(is_called
                    || is_keyword
                    || name.is_number()
                    || is_usual_variable(name.text)
                    || certain.names.contains(name.text))
        };
        let last_arrow = line.iter().rposition(|it| it.arrow().is_some());
        let markers = Vec::from_iter(candidates(line, text));
        let ends = markers.iter().skip(1).map(|&(i, _)| i).chain([line.len()]);
        // What follows a marker, up to the next one, is an operand if the rules have all its names.
        let starts_comment = |&(&(i, marker), end): &(&(usize, &str), usize)| {
            let is_term = i + 1 < end && !(i + 1..end).any(is_unknown);
            let has_operand = line[i].gap < Gap::Wide
                && (marker == "%" || line[i + 1..end].iter().any(|it| is_letter(it.text)));
            let is_operator =
                is_term && (certain.operators.contains(marker) || has_operand && marker != ";");
            let is_separator = marker == ";" && (i + 1 == line.len() || last_arrow > Some(i));
            reserved.contains(&marker)
                || !(letters.contains(&marker) || is_operator || is_separator)
        };
        let (&(start, _), _) = markers.iter().zip(ends).find(starts_comment)?;
        Some(span_of(&line.split_off(start)))
    };
    let comments = lines.iter_mut().filter_map(cut).collect();
    for line in lines {
        mark_separators(line, certain.operators.contains(";"));
    }
    comments
}

/// Makes a `;` or `.` between rules, or at the end of a line, act as a comma.
fn mark_separators(line: &mut Line, has_semicolons: bool) {
    let last_arrow = line.iter().rposition(|it| it.arrow().is_some());
    let first_arrow = line.iter().position(|it| it.arrow().is_some());
    let separates = |&(i, token): &(usize, &Token)| {
        let is_between = first_arrow < Some(i) && Some(i) < last_arrow && !line[i + 1].is_tight();
        match token.text {
            ";" | "." if i + 1 == line.len() => has_arrow(line) || i > 0,
            ";" if !has_semicolons => first_arrow < Some(i) && Some(i) < last_arrow,
            ";" | "." => {
                is_between
                    && token.is_tight()
                    && !(token.text == "." && line[i - 1].gap >= Gap::Wide)
            }
            _ => false,
        }
    };
    for i in Vec::from_iter(outer(line).filter(separates).map(|(i, _)| i)) {
        line[i].kind = Kind::Comma;
    }
}
