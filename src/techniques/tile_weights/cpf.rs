//! The step in a certificate: the removed rules terminate relative to the others. That is shown by putting
//! the rules into contexts, labelling each letter with those after it, and weighing the labelled letters.

use super::TileWeights;
use super::definition::Tiling;
use crate::cpf::{Below, Cpf, Xml};
use crate::orders::Order;
use crate::orders::polynomial::Polynomials;
use crate::problem::Problem;
use crate::techniques::Certify;
use crate::trs::{OrderedMap, Rule, Symbol, Term, Var, WordRule, Words};

impl Tiling {
    /// An estimate of the number of symbols in the labelled system.
    pub fn certificate_size(self, words: &Words) -> usize {
        let reach = self.width - 1;
        let size = |rule: &WordRule| {
            let shared = rule
                .lhs
                .iter()
                .zip(&rule.rhs)
                .take_while(|(a, b)| a == b)
                .count();
            let versions = self
                .letters
                .saturating_pow((reach + reach.saturating_sub(shared)) as u32);
            versions.saturating_mul(rule.lhs.len() + rule.rhs.len() + 2 * reach)
        };
        words.rules.iter().map(size).fold(0, usize::saturating_add)
    }
}

impl TileWeights {
    /// The model's function for `letter`. A value encodes the first letters of a word as digits, with the
    /// first letter as the least significant.
    fn value(&self, letter: usize, rest: usize) -> usize {
        (self.tiling.letters * rest + letter) % (self.tiling.tiles() / self.tiling.letters)
    }

    fn model(&self, cpf: &mut Cpf) {
        const FUNCTION: &str = "arithFunction";
        cpf.leaf("carrierSize", self.tiling.tiles() / self.tiling.letters);
        for (letter, &f) in self.words.alphabet.iter().enumerate() {
            cpf.element("interpret", |cpf| {
                cpf.symbol_with_arity(f);
                cpf.nested(&[FUNCTION, "sum"], |cpf| {
                    cpf.nested(&[FUNCTION, "product"], |cpf| {
                        cpf.element(FUNCTION, |cpf| cpf.leaf("natural", self.tiling.letters));
                        cpf.element(FUNCTION, |cpf| cpf.leaf("variable", 1));
                    });
                    cpf.element(FUNCTION, |cpf| cpf.leaf("natural", letter));
                });
            });
        }
    }

    /// Each labelled letter with its weight, at `value` × `letters` + `letter`.
    fn labelled_letters(&self) -> Vec<(Symbol, i128)> {
        let Tiling { letters, width } = self.tiling;
        let labelled = |index: usize| {
            let mut tile = self.tiling.word(index, width);
            tile.reverse();
            let weight = self
                .tiling
                .numbers(&tile)
                .map(|tile| i128::from(self.weights[tile]))
                .sum();
            let letter = self.words.alphabet[index % letters];
            (
                if width == 1 {
                    letter
                } else {
                    letter.with_values(&[index / letters])
                },
                weight,
            )
        };
        (0..self.tiling.tiles()).map(labelled).collect()
    }

    /// Closes `rules` under contexts until the first letters of both sides agree, and then labels them.
    fn relative_proof(&self, cpf: &mut Cpf, rules: &[Rule]) {
        let reach = self.tiling.width - 1;
        let agrees = |rule: &Rule| {
            rule.lhs
                .symbols()
                .zip(rule.rhs.symbols())
                .take_while(|(a, b)| a == b)
                .count()
                >= reach
        };
        if !rules.iter().all(agrees) {
            let letters = || self.words.alphabet.iter().copied();
            let closed = |rule: &Rule| match agrees(rule) {
                true => vec![rule.clone()],
                false => letters()
                    .map(|f| rule.map(|side| Term::app(f, [side.clone()])))
                    .collect(),
            };
            let closure: Vec<Rule> = rules.iter().flat_map(closed).collect();
            let contexts: Vec<_> = letters()
                .map(|f| (Term::app(f, [Term::Var(Var::HOLE)]), 0))
                .collect();
            return cpf.flat_context_closure(&contexts, &closure, |cpf| {
                self.relative_proof(cpf, &closure)
            });
        }
        let letters = self.labelled_letters();
        let label = |side: &Term, mut value: usize| {
            let (mut labelled, mut weight) = (side.end().clone(), 0);
            for f in Vec::from_iter(side.symbols()).iter().rev() {
                let letter = self.words.alphabet.get_index_of(f).unwrap_or(0);
                let (symbol, more) = letters[value * self.tiling.letters + letter];
                (labelled, weight, value) = (
                    Term::app(symbol, [labelled]),
                    weight + more,
                    self.value(letter, value),
                );
            }
            (labelled, weight)
        };
        let versions = rules.iter().flat_map(|rule| {
            (0..letters.len() / self.tiling.letters).map(move |value| (rule, value))
        });
        let version = |(rule, value): (&Rule, usize)| {
            let [(lhs, before), (rhs, after)] =
                [&rule.lhs, &rule.rhs].map(|side| label(side, value));
            (Rule::new(lhs, rhs), before > after)
        };
        let is_lighter: OrderedMap<Rule, bool> = versions.map(version).collect();
        let removal = |cpf: &mut Cpf| {
            cpf.element("ruleRemoval", |cpf| {
                Order::Polynomial(Polynomials::of_weights(letters.iter().copied())).certify(cpf);
                cpf.change("trs", is_lighter.keys(), |rule| !is_lighter[rule]);
                cpf.element("trsTerminationProof", |cpf| cpf.empty("rIsEmpty"));
            })
        };
        if reach == 0 {
            return removal(cpf);
        }
        cpf.element("semlab", |cpf| {
            cpf.nested(&["model", "finiteModel"], |cpf| self.model(cpf));
            cpf.rules("trs", is_lighter.keys());
            cpf.element("trsTerminationProof", removal);
        });
    }
}

impl Certify for TileWeights {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, below: &Below) {
        let data = |cpf: &mut Cpf| {
            cpf.rules("trs", &self.removed);
            cpf.element("trsTerminationProof", |cpf| {
                self.relative_proof(cpf, &Vec::from_iter(self.rules.iter().cloned()))
            });
        };
        cpf.step("split", data, below);
    }
}
