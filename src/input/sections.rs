//! Splits a plain file into its parenthesised sections, and skips only those that are safe to skip.

use super::lexer::{Lexer, Token, has_arrow, is_blank};
use super::{Diagnostic, Span};

const READ: [&str; 4] = ["VAR", "RULES", "SIG", "STRATEGY"];

/// Sections that change the question.
const REFUSED: [(&str, &str); 9] = [
    ("THEORY", "equational theories"),
    ("EQUATIONS", "equational theories"),
    ("CONDITIONTYPE", "conditional rules"),
    ("REPLACEMENT-MAP", "context-sensitive rewriting"),
    ("PROBLEM", "questions other than termination"),
    ("GOAL", "questions other than termination"),
    ("STARTTERM", "restricted start terms"),
    ("PAIRS", "given dependency pairs"),
    ("Q", "Q-restricted rewriting"),
];

const HOW_TO_WRAP: &str =
    "wrap the rules and declare the variables, as in: (VAR x) (RULES f(s(x)) -> f(x))";

pub struct Section {
    pub keyword: &'static str,
    /// From the opening parenthesis to the end of the keyword.
    pub head: Span,
    /// What follows the keyword. Reaches the end of the file if the section never closes.
    pub body: Span,
}

pub struct Sections {
    pub list: Vec<Section>,
    pub warnings: Vec<Diagnostic>,
    /// A fault between sections. One inside an earlier section is usually its cause.
    pub fault: Option<Diagnostic>,
}

pub fn split(text: &str) -> Result<Sections, Diagnostic> {
    let mut sections = Sections {
        list: Vec::new(),
        warnings: Vec::new(),
        fault: None,
    };
    let mut lexer = Lexer::new(text, 0);
    while lexer.token != Token::End {
        match sections.read(&mut lexer) {
            Ok(end) => lexer = Lexer::new(text, end),
            Err(fault) if fault.kind == super::Kind::Unsupported => return Err(fault),
            Err(fault) => {
                sections.fault = Some(fault);
                return Ok(sections);
            }
        }
    }
    if sections
        .list
        .iter()
        .all(|section| section.keyword != "RULES")
    {
        sections.fault =
            Some(Diagnostic::error(0..0, "the file has no RULES section").help(HOW_TO_WRAP));
    }
    Ok(sections)
}

impl Sections {
    /// Reads one section and returns the offset after it.
    fn read(&mut self, lexer: &mut Lexer) -> Result<usize, Diagnostic> {
        let (text, start) = (lexer.text, lexer.span.start);
        if !lexer.eat(Token::Open) {
            let fault = lexer.expected("a section such as (RULES …)");
            return Err(if has_arrow(&text[start..]) {
                fault.help(HOW_TO_WRAP)
            } else {
                fault
            });
        }
        let Token::Word(word) = lexer.token else {
            return Err(lexer.expected("the name of a section"));
        };
        let name: String = word
            .chars()
            .filter(|&c| !is_blank(c))
            .flat_map(char::to_uppercase)
            .collect();
        let head = start..lexer.span.end;
        if let Some((_, what)) = REFUSED.iter().find(|(keyword, _)| *keyword == name) {
            return Err(Diagnostic::unsupported(head, format!("{what} ({name})")));
        }
        if let Some(keyword) = READ.into_iter().find(|keyword| *keyword == name) {
            let close = closing(text, head.end, false)?;
            let body = head.end..close.unwrap_or(text.len());
            self.list.push(Section {
                keyword,
                head,
                body,
            });
            return Ok(close.map_or(text.len(), |close| close + 1));
        }
        if let Some(keyword) = near_miss(&name) {
            let fault = Diagnostic::error(lexer.span.clone(), format!("unknown section `{word}`"));
            return Err(fault.help(format!("did you mean {keyword}?")));
        }
        let is_comment = name.starts_with("COMMENT");
        let close = closing(text, head.end, true)?;
        let after = &text[close.map_or(head.end, |close| close + 1)..];
        let is_last = || !has_keyword(after) && after.trim_end_matches(is_blank).ends_with(')');
        // COPS ends with a comment of free text, in which parentheses need not balance.
        if is_comment
            && (close.is_none() || !has_arrow(after) && !opens_section(after))
            && is_last()
        {
            return Ok(text.len());
        }
        let close = close.ok_or_else(|| never_closed(head.clone()))?;
        if !is_comment && has_arrow(&text[start..close]) {
            let message = format!("the section `{word}` is skipped, though it seems to hold rules");
            self.warnings
                .push(Diagnostic::warning(head, message).help("rules belong in (RULES …)"));
        }
        Ok(close + 1)
    }
}

pub fn never_closed(head: Span) -> Diagnostic {
    Diagnostic::error(head, "this section is never closed")
        .help("a `)` is missing, or the file is cut short")
}

fn keywords() -> impl Iterator<Item = &'static str> {
    READ.into_iter().chain(REFUSED.map(|(keyword, _)| keyword))
}

fn opens_section(text: &str) -> bool {
    text.trim_start_matches(is_blank).starts_with('(')
}

fn has_keyword(text: &str) -> bool {
    text.split('(').skip(1).any(|rest| {
        let word = rest
            .trim_start()
            .split(|c: char| c.is_whitespace() || c == ')')
            .next();
        word.is_some_and(|word| keywords().any(|keyword| keyword.eq_ignore_ascii_case(word)))
    })
}

fn near_miss(name: &str) -> Option<&'static str> {
    if name.len() > 20 {
        return None;
    }
    let stem = name.trim_end_matches(':');
    keywords()
        .filter(|keyword| !["Q", "SIG"].contains(keyword))
        .find(|keyword| {
            let slips = if keyword.len() < 5 { 1 } else { 2 };
            strsim::damerau_levenshtein(stem, keyword) <= slips
                || *keyword == "VAR" && stem.starts_with("VARIABLE")
        })
}

/// The offset of the parenthesis that closes the section whose body starts at `from`.
fn closing(text: &str, from: usize, with_strings: bool) -> Result<Option<usize>, Diagnostic> {
    let (mut depth, mut i) = (0usize, from);
    while let Some(byte) = text.as_bytes().get(i) {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 0 => return Ok(Some(i)),
            b')' => depth -= 1,
            b'"' if with_strings => {
                if let Some((string, _)) = text[i + 1..].split_once('"') {
                    if string
                        .split_once(')')
                        .is_some_and(|(before, after)| !has_keyword(before) && has_keyword(after))
                    {
                        let fault = Diagnostic::error(i..i + 1, "this quote hides a later section");
                        return Err(fault.help("close the quote within the comment, or remove it"));
                    }
                    i += string.len() + 1;
                }
            }
            _ => {}
        }
        i += 1;
    }
    Ok(None)
}
