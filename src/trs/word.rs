//! String rewrite systems as words, on which searches are far cheaper than on terms.

use super::{OrderedSet, Rule, Symbol, Term, Trs};

/// An index into the alphabet.
pub type Letter = u16;
pub type Word = Vec<Letter>;

#[derive(Clone, Debug, PartialEq)]
pub struct WordRule {
    pub lhs: Word,
    pub rhs: Word,
    pub is_weak: bool,
}

/// A string rewrite system over letters. The rules have the same indices as in the `Trs`.
#[derive(Clone, Debug)]
pub struct Words {
    pub alphabet: OrderedSet<Symbol>,
    pub rules: Vec<WordRule>,
}

impl Trs {
    /// Whether this is a string rewrite system: all symbols are unary, and the rules are unconditional and
    /// satisfy the variable condition.
    pub fn is_strings(&self) -> bool {
        // Two letters are kept free, for the marks at the ends of a word.
        self.is_unary()
            && self.signature().len() < usize::from(Letter::MAX) - 2
            && self.violation().is_none()
            && !self.has_conditions()
    }
}

impl Words {
    pub fn of(trs: &Trs) -> Option<Self> {
        let alphabet = trs.is_strings().then(|| trs.signature().clone())?;
        let word = |term: &Term| -> Option<Word> {
            let letter = |f| Some(alphabet.get_index_of(&f)? as Letter);
            term.symbols().map(letter).collect()
        };
        let read = |rule: &Rule| {
            Some(WordRule {
                lhs: word(&rule.lhs)?,
                rhs: word(&rule.rhs)?,
                is_weak: rule.is_weak(),
            })
        };
        let rules = trs.rules().iter().map(read).collect::<Option<_>>()?;
        Some(Self { alphabet, rules })
    }

    /// Every word read backwards.
    pub fn mirrored(&self) -> Self {
        let mut mirror = self.clone();
        for rule in &mut mirror.rules {
            rule.lhs.reverse();
            rule.rhs.reverse();
        }
        mirror
    }

    pub fn symbol(&self, letter: Letter) -> Symbol {
        self.alphabet[usize::from(letter)]
    }

    pub fn term(&self, word: &[Letter], end: Term) -> Term {
        Term::word(word.iter().map(|&letter| self.symbol(letter)), end)
    }
}

impl Term {
    /// The term that applies `letters` to `end`, with the first letter outermost.
    pub fn word(letters: impl DoubleEndedIterator<Item = Symbol>, end: Term) -> Term {
        letters.rfold(end, |rest, letter| Term::app(letter, [rest]))
    }

    /// The variable or constant at the end of a chain of unary symbols.
    pub fn end(&self) -> &Term {
        let mut term = self;
        while let [rest] = term.args() {
            term = rest;
        }
        term
    }
}
