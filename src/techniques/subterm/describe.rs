use super::Projection;
use crate::document::{Block, Change, Description, Effect, Judgement, Phrase, Removal, phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::techniques::reduction_pair::removal_summary;
use crate::trs::{OrderedSet, Relation, Rule, Symbol};
use std::sync::LazyLock;

static NO_RULES: LazyLock<OrderedSet<Rule>> = LazyLock::new(OrderedSet::default);

impl Describe for Projection {
    fn change(&self) -> Change<'_> {
        Change::Removal(Removal {
            removed: &self.removed,
            usable: &NO_RULES,
        })
    }

    fn summary(&self) -> Phrase {
        removal_summary(&self.removed)
    }

    fn description(&self, _: &Problem) -> Description {
        Description {
            title: "Projection",
            parameters: vec![Block::Projection(
                self.arguments.iter().map(|(&f, &i)| (f, i)).collect(),
            )],
            rationale: Some(
                "An argument that terminates cannot become a proper subterm for ever, so no rule has to decrease.",
            ),
        }
    }

    fn effect(&self, pair: &Rule) -> Option<Effect> {
        let ([s, t], is_removed) = (self.sides(pair)?, self.removed.contains(pair));
        Some(Effect {
            note: phrase![s, Relation::of(true, is_removed), t],
            is_removed,
            successors: Vec::new(),
        })
    }

    fn derivations(&self, _: &Problem, pairs: &[Rule]) -> Vec<Vec<Judgement>> {
        let judge = |effect: Effect| {
            let reason = match effect.is_removed {
                true => "the right side is a proper subterm of the left",
                false => "both sides are the same",
            };
            Judgement {
                depth: 0,
                claim: effect.note,
                reason: reason.into(),
            }
        };
        pairs
            .iter()
            .map(|pair| self.effect(pair).map(judge).into_iter().collect())
            .collect()
    }

    fn ignores(&self, f: Symbol, i: usize) -> bool {
        self.arguments.get(&f).is_some_and(|&kept| kept != i)
    }
}
