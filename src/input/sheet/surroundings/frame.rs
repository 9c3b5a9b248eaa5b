//! The lines and braces around the rules: headings, declarations of types and alphabets, and `R = { … }`.

use super::{MAX_LABEL, Stripper};
use crate::input::sheet::tokens::{Kind, Line, Token, has_arrow, is_called};
use crate::input::sheet::variables::{is_letter, is_usual_variable};

impl<'a> Stripper<'a, '_> {
    pub(super) fn whole_lines(&mut self, lines: &mut Vec<Line>) {
        let (mut is_pending, mut follows_data) = (false, false);
        let mut precedes_rule =
            Vec::from_iter(lines.iter().skip(1).map(|next| has_arrow(next))).into_iter();
        lines.retain(|line| {
            let names_rules = precedes_rule.next() == Some(true) && is_title(line);
            let is_data = !self.are_words
                && (is_haskell(line)
                    || follows_data && ["|", "=", "deriving"].contains(&line[0].text));
            let is_dropped = is_data
                || !is_pending
                    && (names_rules
                        || is_heading(line)
                        || self.is_signature(line)
                        || is_set_of_names(line));
            let is_open = |last: &Token| {
                last.arrow().is_some()
                    || last.kind == Kind::Sign && !last.ends_operand() && !"{}".contains(last.text)
            };
            is_pending = !is_dropped && !self.are_words && line.last().is_some_and(is_open);
            follows_data = is_data;
            if is_dropped {
                self.drop(line);
            }
            !is_dropped
        });
    }

    /// Whether `line` gives a type, as in `add :: Nat -> Nat -> Nat` or `0 : Nat`.
    fn is_signature(&self, line: &[Token]) -> bool {
        let (name, rest) = match line {
            [open, sign, close, rest @ ..]
                if open.is_open() && sign.kind == Kind::Sign && close.kind == Kind::Close =>
            {
                (sign, rest)
            }
            [name, rest @ ..] => (name, rest),
            [] => return false,
        };
        let [colon, types @ ..] = rest else {
            return false;
        };
        let is_term = |(i, token): (usize, &Token)| {
            let is_call = is_called(types, i);
            token.is_name()
                && (is_call
                    || token.is_number()
                    || is_usual_variable(token.text)
                    || token.text == name.text)
        };
        let is_sort = |it: &Token| {
            it.text.starts_with(char::is_uppercase) && !is_letter(it.text) || "ℕℤ".contains(it.text)
        };
        let are_sorts = types.iter().any(is_sort)
            || types.iter().any(Token::is_name)
                && !types.iter().any(|it| self.heads.contains(it.text));
        let is_symbol = self.heads.contains(name.text)
            || name.kind == Kind::Sign
            || !has_arrow(types) && types.iter().any(is_sort);
        !self.are_words
            && [":", "::"].contains(&colon.text)
            && is_symbol
            && are_sorts
            && !types.iter().enumerate().any(is_term)
    }

    /// Removes each `R = {` and its `}`. A brace that does not enclose rules may be a letter.
    pub(super) fn sets(&mut self, lines: &mut [Line<'a>]) {
        let mut open = None;
        for i in 0..lines.len() {
            if let Some(length) = set_opener(&lines[i]) {
                open = Some((i, length));
            }
            let end = lines[i].iter().rposition(|it| it.kind != Kind::Comma);
            let end = end.filter(|&end| lines[i][end].text == "}");
            let Some(((first, length), end)) = open
                .zip(end)
                .filter(|&((first, length), end)| first < i || length <= end)
            else {
                continue;
            };
            let closer = lines[i].split_off(end);
            self.drop(&closer);
            let opener = Vec::from_iter(lines[first].drain(..length));
            self.drop(&opener);
            open = None;
        }
    }
}

/// The length of `{`, `R = {` or `Let R := {` at the start of `line`.
fn set_opener(line: &[Token]) -> Option<usize> {
    let brace = line.iter().take(MAX_LABEL).position(|it| it.text == "{")?;
    let is_named = match &line[..brace] {
        [] => line
            .get(1)
            .is_none_or(|next| next.arrow().is_none() && next.text != "}"),
        [name @ .., sign] => {
            let is_definition = sign.arrow().is_some_and(|it| it.is_equation()) || sign.text == ":";
            is_definition && !name.is_empty() && !has_arrow(name)
        }
    };
    is_named.then_some(brace + 1)
}

/// Whether `line` lists symbols or variables, as in `Σ = {a, b}`.
fn is_set_of_names(line: &[Token]) -> bool {
    let inner = set_opener(line)
        .filter(|&length| length > 1)
        .map(|length| &line[length..]);
    inner.is_some_and(|inner| {
        !has_arrow(inner)
            && !inner.iter().any(|it| it.kind == Kind::Open(true))
            && inner.iter().any(|it| it.text == "}")
    })
}

/// Whether `line` is words that end in a colon, or a rule across the page.
fn is_heading(line: &[Token]) -> bool {
    let is_word = |it: &Token| it.is_name() && it.text.len() > 2;
    let is_ruler = line.len() < 3
        && line
            .iter()
            .all(|it| it.text.len() > 2 && it.text.chars().all(|c| "-=_*".contains(c)));
    is_ruler
        || !has_arrow(line)
            && line.last().is_some_and(|it| it.text == ":")
            && line.iter().any(is_word)
}

/// Whether `line` is `R =` or a word such as `Rules`, which may stand above a list of rules.
fn is_title(line: &[Token]) -> bool {
    match line {
        [name, sign] => {
            is_letter(name.text)
                && name.text.starts_with(char::is_uppercase)
                && sign.arrow().is_some_and(|it| it.is_equation())
        }
        [word] => ["rules", "axioms", "equations", "laws"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(word.text)),
        _ => false,
    }
}

/// Whether `line` is a declaration of Haskell that holds no rule.
fn is_haskell(line: &[Token]) -> bool {
    let [keyword, next, ..] = line else {
        return false;
    };
    let declares_type = ["data", "type", "newtype", "module", "import"].contains(&keyword.text);
    let declares_operators = ["infixl", "infixr", "infix"].contains(&keyword.text);
    declares_type
        && (next.text.starts_with(char::is_uppercase) || next.text == "qualified")
        && !is_usual_variable(next.text)
        || declares_operators && next.is_number()
}
