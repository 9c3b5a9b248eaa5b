//! In which order to multiply the matrices of a word, so that a factor that occurs often is multiplied
//! out once (Bau, Lohrey, Nöth and Waldmann).

use crate::orders::Subjects;
use crate::trs::{Map, OrderedMap, Side, Symbol, Term, Var};

/// Factors beyond this number occur too rarely to be worth finding.
const MAX_FACTORS: usize = 200;
/// The longest rule to factorise. Each prefix of a word becomes a term, which takes quadratic space.
const MAX_LENGTH: usize = 1_000;
const END: Term = Term::Var(Var::HOLE);

/// For each factor and side of a rule, the index at which the factor is split in two.
pub struct Factors(Map<(Vec<Symbol>, Side), usize>);

impl Factors {
    /// `None` unless all terms are words of moderate length.
    pub fn of(subjects: &Subjects) -> Option<Self> {
        let is_unary = subjects.signature.iter().all(|f| f.arity() == 1);
        (is_unary
            && subjects
                .rules
                .iter()
                .all(|rule| rule.size() <= MAX_LENGTH && rule.lhs.end() == rule.rhs.end()))
        .then_some(())?;
        let mut this = Self(Map::default());
        for side in [Side::Left, Side::Right] {
            let rules = subjects.rules.iter().filter(|rule| !rule.is_pair());
            let sides = rules.map(|rule| {
                if side == Side::Left {
                    &rule.lhs
                } else {
                    &rule.rhs
                }
            });
            this.compress(
                &sides
                    .map(|word| word.symbols().collect())
                    .collect::<Vec<_>>(),
                side,
            );
        }
        Some(this)
    }

    /// Repeatedly merges the most frequent pair of adjacent pieces. What remains is merged from left to right.
    fn compress(&mut self, words: &[Vec<Symbol>], side: Side) {
        // For each word, the boundaries between its pieces.
        let mut cuts: Vec<Vec<usize>> = words
            .iter()
            .map(|word| (0..=word.len()).collect())
            .collect();
        for _ in 0..MAX_FACTORS {
            let mut counts: OrderedMap<(&[Symbol], usize), usize> = OrderedMap::default();
            for (word, cuts) in words.iter().zip(&cuts) {
                cuts.windows(3).for_each(|at| {
                    *counts
                        .entry((&word[at[0]..at[2]], at[1] - at[0]))
                        .or_default() += 1
                });
            }
            let Some(((factor, split), 2..)) = counts.into_iter().max_by_key(|(_, count)| *count)
            else {
                break;
            };
            self.0.entry((factor.to_vec(), side)).or_insert(split);
            for (word, cuts) in words.iter().zip(&mut cuts) {
                let mut i = 0;
                while i + 2 < cuts.len() {
                    if word[cuts[i]..cuts[i + 2]] == *factor {
                        cuts.remove(i + 1);
                    }
                    i += 1;
                }
            }
        }
        for (word, cuts) in words.iter().zip(&cuts) {
            for at in cuts.windows(2).skip(1) {
                self.0
                    .entry((word[..at[1]].to_vec(), side))
                    .or_insert(at[0]);
            }
        }
    }

    /// The word with a fixed variable, so that words that differ only in their variable share one value.
    pub fn anonymous(word: &Term) -> Term {
        word.map_vars(&mut |_| Some(END))
    }

    /// The two factors of a word from `anonymous` with several letters. By default the last letter is split
    /// off, which is cheapest below a tuple symbol, since that has only one row.
    pub fn split(&self, word: &Term, side: Side) -> Option<(Term, Term)> {
        let key = (word.symbols().collect::<Vec<_>>(), side);
        let last = key.0.len().checked_sub(1).filter(|&last| last > 0)?;
        let (first, second) = key.0.split_at(self.0.get(&key).copied().unwrap_or(last));
        let term = |letters: &[Symbol]| Term::word(letters.iter().copied(), END);
        Some((term(first), term(second)))
    }
}
