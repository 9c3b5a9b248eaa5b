//! Which lines belong to one rule.

use super::tokens::{Gap, Kind, Line, Token, has_arrow, is_called};
use crate::input::Diagnostic;
use crate::input::diagnostic::line_around;

/// Appends each line that continues a rule to the line before it, and checks that brackets pair up.
pub fn join_lines<'a>(lines: Vec<Line<'a>>, text: &str) -> Result<Vec<Line<'a>>, Diagnostic> {
    let mut joined: Vec<Line> = Vec::new();
    // Each open bracket, with the token before it.
    let mut open: Vec<(Token, Option<Token>)> = Vec::new();
    let mut has_rule = false;
    for line in lines {
        let was_open = open.len();
        let continues = joined
            .last()
            .is_some_and(|last| was_open > 0 || continues(last, has_rule, &line, text));
        for (i, token) in line.iter().enumerate() {
            match (token.kind, open.last().map(|it| it.0.kind)) {
                (Kind::Open(_) | Kind::OpenList, _) => {
                    open.push((*token, i.checked_sub(1).map(|i| line[i])))
                }
                (Kind::Close, Some(Kind::Open(_))) | (Kind::CloseList, Some(Kind::OpenList)) => {
                    open.pop();
                }
                (Kind::Close | Kind::CloseList, None) => {
                    let fault = token.error(format!("this `{}` closes no bracket", token.text));
                    return Err(fault
                        .help(format!("there is one `{}` too many", token.text))
                        .fix(token.span(), ""));
                }
                (Kind::Close | Kind::CloseList, _) => {
                    return Err(never_closed(open[open.len() - 1]));
                }
                // The next rule has begun inside a bracket of an earlier line.
                (Kind::Arrow(_), Some(_))
                    if was_open > 0 && open[0].0.span().start < line[0].span().start =>
                {
                    return Err(never_closed(open[was_open.min(open.len()) - 1]));
                }
                _ => {}
            }
        }
        has_rule = has_rule && continues || has_arrow(&line);
        match joined.last_mut() {
            Some(last) if continues => last.extend(line),
            _ => joined.push(line),
        }
    }
    open.pop()
        .map_or(Ok(joined), |bracket| Err(never_closed(bracket)))
}

fn never_closed((bracket, before): (Token, Option<Token>)) -> Diagnostic {
    let fault = match before.filter(|it| it.is_name() && bracket.is_tight()) {
        Some(name) => name.error(format!(
            "the `{}` after `{}` is never closed",
            bracket.text, name.text
        )),
        None => bracket.error(format!("this `{}` is never closed", bracket.text)),
    };
    let closer = if bracket.is_open() { ')' } else { ']' };
    fault.help(format!("a `{closer}` is missing in this rule"))
}

/// Whether `line` belongs to the rule that `last` has begun.
fn continues(last: &[Token], has_rule: bool, line: &[Token], text: &str) -> bool {
    let (end, first) = (&last[last.len() - 1], &line[0]);
    let is_call = is_called(line, 0);
    match first.kind {
        _ if end.arrow().is_some() => !has_arrow(line),
        _ if is_connective(end) || end.text == "|" => true,
        _ if ["then", "else"].contains(&first.text) && !is_call
            || ["then", "else"].contains(&end.text) && !has_arrow(line) =>
        {
            true
        }
        Kind::Arrow(_) => !has_rule,
        _ if end.kind == Kind::Sign && !end.ends_operand() && !has_arrow(line) => true,
        Kind::Sign => !has_arrow(line) || ["|", "⇐", "<="].contains(&first.text) && !is_call,
        _ => is_connective(first) && !is_call && has_rule && is_indented(first, &last[0], text),
    }
}

pub fn is_connective(token: &Token) -> bool {
    ["if", "when", "where", "provided", "⇐", "⟸"].contains(&token.text)
}

/// Whether `token` starts its line to the right of `start`. A tab has no fixed width, so the line needs
/// at least as many of those.
pub fn is_indented(token: &Token, start: &Token, text: &str) -> bool {
    let before = |it: &Token| &text[line_around(text, it.span().start).start..it.span().start];
    let tabs = |it: &Token| before(it).matches('\t').count();
    token.gap == Gap::Line
        && before(token).len() > before(start).len()
        && tabs(token) >= tabs(start)
}
