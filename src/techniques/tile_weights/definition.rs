//! The tiles that a step changes. A word is padded with any letters, so every step has `width` − 1
//! letters on either side, its contexts.

use crate::trs::{Letter, Word, WordRule};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tiling {
    pub letters: usize,
    pub width: usize,
}

/// A group of tiles that a step changes: those of `before` become those of `after`. `is_open` says whether they
/// reach into the left and the right context. The worst context can be chosen for each part independently.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub before: Word,
    pub after: Word,
    pub is_open: [bool; 2],
}

impl Tiling {
    pub fn tiles(self) -> usize {
        self.letters.saturating_pow(self.width as u32)
    }

    /// The word of this length whose letters are the digits of `number` in base `letters`.
    pub fn word(self, number: usize, length: usize) -> Word {
        let digit =
            |place: usize| (number / self.letters.pow(place as u32) % self.letters) as Letter;
        (0..length).rev().map(digit).collect()
    }

    pub fn numbers(self, word: &[Letter]) -> impl Iterator<Item = usize> {
        word.windows(self.width).map(move |tile| {
            tile.iter().fold(0, |number, &letter| {
                number * self.letters + usize::from(letter)
            })
        })
    }

    /// Splits the tiles that `rule` changes into parts. If both sides are at least as long as a context, no
    /// tile overlaps both contexts, so the left end, the middle and the right end are separate parts.
    pub fn parts(self, rule: &WordRule) -> Vec<Part> {
        let (reach, WordRule { lhs, rhs, .. }) = (self.width - 1, rule);
        let part = |before: &[Letter], after: &[Letter], is_open| Part {
            before: before.to_vec(),
            after: after.to_vec(),
            is_open,
        };
        if lhs.len().min(rhs.len()) < reach {
            return vec![part(lhs, rhs, [true, true])];
        }
        let parts = [
            part(&lhs[..reach], &rhs[..reach], [true, false]),
            part(lhs, rhs, [false, false]),
            part(
                &lhs[lhs.len() - reach..],
                &rhs[rhs.len() - reach..],
                [false, true],
            ),
        ];
        parts
            .into_iter()
            .filter(|part| part.before != part.after)
            .collect()
    }

    fn margins(self, part: &Part) -> [usize; 2] {
        part.is_open
            .map(|is_open| if is_open { self.width - 1 } else { 0 })
    }

    pub fn contexts(self, part: &Part) -> usize {
        self.letters
            .saturating_pow(self.margins(part).iter().sum::<usize>() as u32)
    }

    /// Both words of a part, in the context with this number.
    pub fn in_context(self, part: &Part, context: usize) -> [Word; 2] {
        let [left, right] = self.margins(part);
        let around = self.word(context, left + right);
        [&part.before, &part.after].map(|word| [&around[..left], word, &around[left..]].concat())
    }

    /// The weights of the part before and after the step, in the context with the smallest decrease.
    pub fn worst(self, part: &Part, weights: &[u32]) -> [i128; 2] {
        let weigh = |word: Word| {
            self.numbers(&word)
                .map(|tile| i128::from(weights[tile]))
                .sum::<i128>()
        };
        let all = (0..self.contexts(part)).map(|context| self.in_context(part, context).map(weigh));
        all.min_by_key(|[before, after]| before - after)
            .unwrap_or_default()
    }

    /// The sum of `worst` over all parts of `rule`.
    pub fn sums(self, rule: &WordRule, weights: &[u32]) -> [i128; 2] {
        let parts = self.parts(rule);
        let sums = parts.iter().map(|part| self.worst(part, weights));
        sums.fold([0, 0], |[a, b], [before, after]| [a + before, b + after])
    }
}
