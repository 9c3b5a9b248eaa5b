//! Finds the likely cause of a syntax error in a plain rule. The parser knows only where it stopped, but
//! the line usually shows a notation from another language, or an unsupported kind of rule.

use super::conditions::{CONNECTIVES, SIGNS};
use super::sections;
use crate::input::diagnostic::line_around;
use crate::input::lexer::{Dialect, Lexer, Token, has_arrow, is_operator};
use crate::input::{Diagnostic, Kind, Span, comments};

/// A longer line was probably generated, and is not searched for a cause.
const MAX_LINE: usize = 2_000;

const OTHER_ARROWS: [&str; 14] = [
    "=",
    "=>",
    "==>",
    ":=",
    "::=",
    "~>",
    ">",
    "⇒",
    "⟹",
    "↦",
    "–>",
    "−>",
    "\\to",
    "\\rightarrow",
];

/// A token of the faulty line, and how many parentheses are open before it.
struct Piece<'a> {
    token: Token<'a>,
    span: Span,
    depth: isize,
}

struct Line<'a> {
    text: &'a str,
    pieces: Vec<Piece<'a>>,
}

/// A better diagnostic than `fault`, which lies among the rules that start at `from`.
pub fn explain(
    file: &str,
    lexer: &Lexer,
    from: usize,
    are_terms: bool,
    is_in_conditions: bool,
    fault: Diagnostic,
) -> Diagnostic {
    let span = line_around(lexer.text, fault.span.start);
    if fault.kind != Kind::Error || span.len() > MAX_LINE {
        return fault;
    }
    let mut line = Line::new(&lexer.text[..span.end], span.start.max(from), lexer.dialect);
    if are_terms {
        line.conditions_as_rules(is_in_conditions);
    }
    // What follows the fault on its line, even beyond the end of the section.
    let rest = file[fault.span.start..].lines().next().unwrap_or_default();
    let of_terms = || {
        line.other_kind(&fault)
            .or_else(|| line.other_arrow())
            .or_else(|| line.infix())
            .or_else(|| line.other_notation(&fault, rest))
    };
    line.comment(&fault)
        .or_else(|| line.section())
        .or_else(|| {
            if are_terms {
                of_terms()
            } else {
                line.other_arrow()
            }
        })
        .unwrap_or(fault)
}

impl<'a> Line<'a> {
    fn new(text: &'a str, start: usize, dialect: Dialect) -> Self {
        let mut open = 0;
        let piece = |(token, span): (Token<'a>, Span)| {
            let token = if token.is_arrow() {
                Token::Arrow
            } else {
                token
            };
            let depth = open;
            open += isize::from(token == Token::Open) - isize::from(token == Token::Close);
            Piece { token, span, depth }
        };
        let pieces = Lexer::new(text, start, dialect)
            .tokens()
            .map(piece)
            .collect();
        Self { text, pieces }
    }

    /// Retags the tokens of conditions as commas and arrows, so that `|` and `==` are not taken for infix
    /// operators.
    fn conditions_as_rules(&mut self, has_started: bool) {
        let is_opener = |&(i, word): &(usize, &str)| {
            self.pieces[i].depth == 0
                && !self.is_applied(i)
                && (word == "|" || CONNECTIVES.contains(&word) && self.is_condition(i))
        };
        let opener = self.words().find(is_opener).map(|(i, _)| i);
        let Some(first) = opener.or(has_started.then_some(0)) else {
            return;
        };
        for i in first..self.pieces.len() {
            if let Token::Word(word) = self.token(i)
                && self.pieces[i].depth == 0
                && !self.is_applied(i)
            {
                if Some(i) == opener || word == "|" {
                    self.pieces[i].token = Token::Comma;
                } else if SIGNS.contains(&word) {
                    self.pieces[i].token = Token::Arrow;
                }
            }
        }
    }

    fn token(&self, i: usize) -> Token<'a> {
        self.pieces.get(i).map_or(Token::End, |piece| piece.token)
    }

    fn words(&self) -> impl Iterator<Item = (usize, &'a str)> {
        (0..self.pieces.len()).filter_map(|i| match self.token(i) {
            Token::Word(word) => Some((i, word)),
            _ => None,
        })
    }

    fn error(&self, i: usize, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::error(self.pieces[i].span.clone(), message)
    }

    fn is_applied(&self, i: usize) -> bool {
        self.text[self.pieces[i].span.end..].starts_with('(')
    }

    fn follows_term(&self, i: usize) -> bool {
        i > 0 && matches!(self.token(i - 1), Token::Word(_) | Token::Close)
    }

    fn comment(&self, fault: &Diagnostic) -> Option<Diagnostic> {
        let (i, word) = self.words().find(|&(i, word)| {
            let is_marker = comments::marker(word).is_some() || word.starts_with("/*");
            let piece = &self.pieces[i];
            is_marker
                && piece.depth <= 0
                && piece.span.start <= fault.span.end
                && !self.is_applied(i)
                && self.token(i + 1) != Token::Arrow
                && (i == 0 || self.follows_term(i))
        })?;
        if word == ";" && i > 0 {
            let fault = self.error(i, "`;` neither ends a rule nor starts a comment");
            let fault =
                fault.help("rules need no separator, and a comment needs a line of its own");
            return Some(match self.token(i + 1) {
                Token::End => fault.fix(self.pieces[i].span.clone(), ""),
                _ => fault,
            });
        }
        let message = format!("`{word}` is read as a name here, not as the start of a comment");
        Some(self.error(i, message).help(
            "move the comment into (COMMENT …), outside the rules; an infix operator goes before its arguments",
        ))
    }

    fn section(&self) -> Option<Diagnostic> {
        let (i, word) = self.words().find(|&(i, word)| {
            let is_loud = word.len() > 1 && word.chars().all(|c| !c.is_lowercase());
            let word = word.trim_end_matches(':');
            sections::is_keyword(word)
                && !self.is_applied(i)
                && (i == 0 || is_loud && self.token(i - 1) == Token::Open)
        })?;
        Some(match i {
            0 => self
                .error(i, format!("`{word}` lacks its parentheses"))
                .help("sections look like this: (VAR x) (RULES f(s(x)) -> f(x))"),
            _ => self
                .error(i, format!("the section {word} stands among the rules"))
                .help("close RULES with `)` before it: sections and comments do not nest"),
        })
    }

    fn other_kind(&self, fault: &Diagnostic) -> Option<Diagnostic> {
        let is_weight = |word: &str| {
            let word = word.trim_start_matches(['{', '[']);
            !word.is_empty() && word.chars().all(|c| c.is_ascii_digit() || "./".contains(c))
        };
        let has_arrow = self.pieces.iter().any(|piece| piece.token == Token::Arrow);
        let kind = |(i, word): (usize, &str)| {
            let is_outer = self.pieces[i].depth == 0;
            let starts_side = i > 0 && self.token(i - 1) == Token::Arrow;
            let weight = match self.token(i + 1) {
                Token::Word(next) if next.starts_with(':') => Some(word),
                _ => word.split_once([':', ']']).map(|(weight, _)| weight),
            };
            // `1 : xs` is a list and not a probability, unless `||` offers an alternative.
            let is_weighted = weight.is_some_and(|weight| {
                is_weight(weight)
                    && (weight.contains(['/', '.', '{'])
                        || self.words().any(|(_, w)| w.contains("||")))
            });
            let has_binder = word.starts_with(['\\', 'λ'])
                && (word.contains('.') || self.token(i + 1) == Token::Word("."));
            Some(match word {
                ":|:" => "rules with integer constraints",
                _ if starts_side && is_weighted => "probabilistic rules",
                _ if is_outer
                    && word.starts_with('[')
                    && self.follows_term(i)
                    && self.is_guard(i) =>
                {
                    "rules with constraints"
                }
                _ if has_binder => "higher-order rules",
                "==" if is_outer && !has_arrow && self.follows_term(i) => {
                    "equational theories given by equations (==)"
                }
                _ => return None,
            })
        };
        let what = self.words().find_map(kind)?;
        Some(Diagnostic::unsupported(fault.span.clone(), what))
    }

    /// Whether word `i` opens a `[x > 0]` that ends the line.
    fn is_guard(&self, i: usize) -> bool {
        let rest = self.text[self.pieces[i].span.start..].trim_end();
        rest.ends_with(']') && rest.contains(['<', '>', '=']) && !has_arrow(rest)
    }

    /// Whether word `i` stands between a whole rule and an equation or a second arrow.
    fn is_condition(&self, i: usize) -> bool {
        let (before, after) = self.pieces.split_at(i);
        self.follows_term(i)
            && before.iter().any(|piece| piece.token == Token::Arrow)
            && after
                .iter()
                .any(|piece| matches!(piece.token, Token::Arrow | Token::Word("=" | "==")))
    }

    fn other_arrow(&self) -> Option<Diagnostic> {
        let is_alone = !self.pieces.iter().any(|piece| piece.token == Token::Arrow);
        let span = self.words().find_map(|(i, word)| {
            let Piece { span, depth, .. } = &self.pieces[i];
            let next = self.pieces.get(i + 1).map(|next| (next.token, &next.span));
            match (word, next) {
                (">", _)
                    if i > 0
                        && self.token(i - 1) == Token::Arrow
                        && self.pieces[i - 1].span.end == span.start =>
                {
                    Some(self.pieces[i - 1].span.start..span.end)
                }
                _ if *depth != 0 || !self.follows_term(i) => None,
                ("-", Some((Token::Word(">"), next))) => Some(span.start..next.end),
                ("-" | "--" | "<" | "|", Some((Token::Arrow, next))) if next.start == span.end => {
                    Some(span.start..next.end)
                }
                _ => {
                    let found = OTHER_ARROWS
                        .iter()
                        .filter(|arrow| is_alone && word.starts_with(**arrow));
                    found
                        .map(|arrow| span.start..span.start + arrow.len())
                        .max_by_key(Span::len)
                }
            }
        })?;
        let message = format!("`{}` is not the arrow of a rule", &self.text[span.clone()]);
        Some(
            Diagnostic::error(span.clone(), message)
                .help("write `->`")
                .fix(span, "->"),
        )
    }

    /// The length of the operator with which word `i` starts, if it stands after a term.
    fn operator(&self, i: usize) -> Option<usize> {
        let Token::Word(word) = self.token(i) else {
            return None;
        };
        let rest = word.trim_start_matches(|c| is_operator(c) && !"[]{}".contains(c));
        (rest.len() < word.len() && self.follows_term(i)).then(|| word.len() - rest.len())
    }

    fn infix(&self) -> Option<Diagnostic> {
        // At the outermost level, `+(x,y)` after a term may well start the next rule.
        let starts_rule = |i: usize| {
            let mut before = self.pieces[..i].iter();
            self.pieces[i].depth == 0
                && self.is_applied(i)
                && before.any(|piece| piece.token == Token::Arrow)
                && has_arrow(&self.text[self.pieces[i].span.end..])
        };
        let (i, length) = self
            .words()
            .find_map(|(i, _)| Some((i, self.operator(i).filter(|_| !starts_rule(i))?)))?;
        let Piece { span, depth, .. } = &self.pieces[i];
        let (operator, tail) = self.text[span.clone()].split_at(length);
        if operator == "." && tail.is_empty() && self.token(i + 1) == Token::End {
            let fault = self.error(i, "rules end without `.`");
            return Some(fault.help("remove it").fix(span.clone(), ""));
        }
        let fault = Diagnostic::error(
            span.start..span.start + length,
            format!(
                "`{operator}` is used as an infix operator, but symbols go before their arguments"
            ),
        );
        // Each operand reaches to the next comma, arrow, operator or unmatched parenthesis.
        let is_part = |&j: &usize| match self.token(j) {
            Token::Close => self.pieces[j].depth > *depth,
            _ if self.pieces[j].depth != *depth => self.pieces[j].depth > *depth,
            Token::Word(_) => self.operator(j).is_none(),
            token => token == Token::Open,
        };
        let first = (0..i).rev().take_while(is_part).last().unwrap_or(i);
        let last = (i + 1..self.pieces.len())
            .take_while(is_part)
            .last()
            .unwrap_or(i);
        let whole = self.pieces[first].span.start..self.pieces[last].span.end;
        let left = self.text[whole.start..span.start].trim();
        let right = self.text[span.start + length..whole.end].trim();
        let is_term = |side: &str| {
            let head = side.split('(').next().unwrap_or_default();
            head.split_whitespace().count() == 1
        };
        // With a second operator or with grouping the operands are ambiguous, so no fix is offered.
        if !is_term(left) || !is_term(right) || self.operator(last + 1).is_some() {
            return Some(fault.help(format!("write {operator}(x,y) for x {operator} y")));
        }
        let prefix = format!("{operator}({left},{right})");
        Some(fault.help(format!("write {prefix}")).fix(whole, prefix))
    }

    fn other_notation(&self, fault: &Diagnostic, rest: &str) -> Option<Diagnostic> {
        let at = self
            .pieces
            .iter()
            .position(|piece| piece.span.start >= fault.span.start)?;
        let is_label =
            |word: &str| word.ends_with([':', '.']) || word.starts_with('[') && word.ends_with(']');
        let is_numbered = self.token(0) == Token::Open && self.token(2) == Token::Close
            || self.token(1) == Token::Close;
        let has_label = matches!(self.token(0), Token::Word(word) if is_label(word) || ["-", "*", "•"].contains(&word));
        let arrows = self
            .pieces
            .iter()
            .filter(|piece| piece.token == Token::Arrow)
            .count();
        let help = match self.token(at) {
            _ if fault.help.is_some() || !fault.message.starts_with("expected") => return None,
            _ if (is_numbered || has_label) && at <= 1 && arrows > 0 => {
                "rules have no numbers, labels or bullets"
            }
            _ if self.words().any(|(_, word)| word.starts_with("```")) => {
                "remove the Markdown fence"
            }
            _ if self
                .words()
                .any(|(_, word)| word.len() > 2 && word.contains('[')) =>
            {
                "square brackets are part of a name: arguments go in round ones, and a list is cons(x,nil)"
            }
            Token::Quote => "a name cannot hold double quotes",
            Token::Open => {
                "parentheses only hold the arguments of a symbol before them, as in f(x,y)"
            }
            Token::Close
                if self.pieces[at].depth <= 0 && self.follows_term(at) && has_arrow(rest) =>
            {
                "there is one `)` too many"
            }
            Token::Arrow if arrows > 1 => {
                "a rule has one arrow: write a -> b and b -> c as two rules"
            }
            Token::Word(_) if self.follows_term(at) && arrows > 0 => {
                "arguments go in parentheses, with commas between them, as in f(x,y); there is no infix or applicative notation"
            }
            Token::Word(_) if arrows == 0 && self.pieces.len() > 1 => {
                "a rule is `left -> right`; a comment goes in (COMMENT …), outside the rules"
            }
            _ => return None,
        };
        Some(fault.clone().help(help))
    }
}
