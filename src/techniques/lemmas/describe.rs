//! Describes the step in a programmer's terms: the measure, the lemmas that it rests on, and what sizes count.

use super::MeasureWithLemmas;
use super::model::Fact;
use super::wording::{Wording, fact_in_general, general_call};
use crate::document::{
    Block, Change, Description, Effect, Evidence, Expr, Judgement, Phrase, Sign, phrase,
};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::techniques::reduction_pair::removal_summary;
use crate::trs::{Rule, Set, Symbol, Trs};

impl MeasureWithLemmas {
    /// Each lemma with its number.
    pub(super) fn lemmas(&self) -> impl Iterator<Item = (usize, Symbol, &[Fact])> {
        let all = self
            .model
            .lemmas
            .iter()
            .filter(|(_, facts)| !facts.is_empty());
        (1..)
            .zip(all)
            .map(|(number, (&f, facts))| (number, f, &facts[..]))
    }

    pub(super) fn number_of(&self, f: Symbol) -> Option<usize> {
        self.lemmas()
            .find(|lemma| lemma.1 == f)
            .map(|lemma| lemma.0)
    }

    pub(super) fn lemma((number, f, facts): (usize, Symbol, &[Fact]), trs: &Trs) -> Phrase {
        let facts = facts.iter().map(|fact| fact_in_general(f, fact, trs));
        phrase![format!("Lemma {number}: "), Phrase::join(facts, "; "), "."]
    }

    fn headline(&self, problem: &Problem) -> Phrase {
        let measure = |(&f, functions): (&Symbol, &Vec<_>)| {
            let call = general_call(f, problem.pairs().iter(), problem.trs());
            let wording = Wording {
                terms: call.args(),
                model: &self.model,
            };
            phrase![
                Expr::ValueOf(call.clone()),
                Sign::Equal,
                wording.measure(functions)
            ]
        };
        let functions = &self.measures.functions;
        let measures = Phrase::join(functions.iter().map(measure), " and ");
        let manner = match functions.values().map(Vec::len).max() {
            None | Some(0) => {
                return "The removed pairs are on no cycle that a call can run through.".into();
            }
            Some(1) => " falls",
            Some(_) => " falls lexicographically",
        };
        let when = match problem
            .pairs()
            .iter()
            .all(|pair| self.removed.contains(pair))
        {
            true => " from each call to the next.",
            false => " with the removed pairs, and never rises.",
        };
        phrase!["The measure ", measures, manner, when]
    }
}

impl Describe for MeasureWithLemmas {
    fn change(&self) -> Change<'_> {
        Change::removing(&self.removed, &self.usable)
    }

    fn summary(&self) -> Phrase {
        removal_summary(&self.removed)
    }

    fn description(&self, problem: &Problem) -> Description {
        let present: Set<Symbol> = problem
            .pairs_and(&self.usable)
            .flat_map(Rule::symbols)
            .collect();
        let sizes = self
            .model
            .sizes
            .iter()
            .filter(|(c, _)| present.contains(c))
            .map(|(&c, size)| {
                let counted = size.counted.iter().map(|&i| (1, Expr::Argument(i)));
                (c, Expr::linear(counted, size.weight.into()))
            });
        let lemmas = self.lemmas().map(|lemma| Self::lemma(lemma, problem.trs()));
        let prose = [self.headline(problem)]
            .into_iter()
            .chain(lemmas)
            .map(Block::Prose);
        Description::titled(
            "Measure and lemmas",
            "A variable stands for the size of its value, and [t] for the size of what t computes. A natural number cannot fall for ever; a negative measure counts as 0. A call that is stuck counts as a result that the lemmas allow.",
        )
        .with(prose.chain([Block::Interpretation(sizes.collect())]))
    }

    fn effect(&self, rule: &Rule) -> Option<Effect> {
        let is_removed = self.removed.contains(rule);
        let note = match rule.lhs.root().and_then(|f| self.number_of(f)) {
            _ if is_removed => "the measure falls in each round through it".into(),
            _ if rule.is_pair() => "the measure rises in no round through it".into(),
            _ if !self.usable.contains(rule) => return None,
            Some(number) => format!("satisfies lemma {number}").into(),
            None => "is unfolded where it is called".into(),
        };
        Some(Effect::new(note, is_removed))
    }

    fn derivations(&self, problem: &Problem, rules: &[Rule]) -> Vec<Vec<Judgement>> {
        rules.iter().map(|rule| self.about(rule, problem)).collect()
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        Some(Evidence::new(
            "proofs of the lemmas and the measure",
            || self.passages(problem),
        ))
    }

    fn ignores(&self, f: Symbol, i: usize) -> bool {
        self.measures.ignored.contains(&(f, i))
    }
}
