//! The model as a table, and under each pair its labelled versions.

use super::Labelling;
use crate::document::{Block, Change, Description, Effect, Expr, Phrase, Replaced, Sign, phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::trs::{Rule, Symbol, tuples};

impl Describe for Labelling {
    fn change(&self) -> Change<'_> {
        Change::Replacements(
            self.pairs
                .iter()
                .map(|(pair, by)| Replaced {
                    pair,
                    how: "labelling",
                    by,
                })
                .collect(),
        )
    }

    fn summary(&self) -> Phrase {
        format!("labels with {} values", self.model.size).into()
    }

    fn description(&self, _: &Problem) -> Description {
        let number = |n: usize| Expr::integer(n as i128);
        let facts = |(&f, table): (&Symbol, &Vec<usize>)| -> Vec<Phrase> {
            if table.iter().all(|&value| value == table[0]) {
                return vec![phrase![
                    Expr::Apply(f, vec![Expr::Hole; f.arity()]),
                    Sign::Equal,
                    number(table[0])
                ]];
            }
            let call = |args: Vec<usize>| Expr::Apply(f, args.into_iter().map(number).collect());
            tuples(self.model.size, f.arity())
                .zip(table)
                .map(|(args, &value)| phrase![call(args), Sign::Equal, number(value)])
                .collect()
        };
        Description {
            title: "Model",
            parameters: vec![Block::Facts(
                self.model.tables.iter().flat_map(facts).collect(),
            )],
            rationale: Some(
                "No rule changes the value of a term in this model. So each symbol can carry the values of its arguments as a label, in the pairs and in the rules.",
            ),
        }
    }

    fn effect(&self, pair: &Rule) -> Option<Effect> {
        let successors = self
            .pairs
            .get(pair)?
            .iter()
            .map(|version| (version.clone(), None))
            .collect();
        Some(Effect {
            note: "labelling gives".into(),
            is_removed: false,
            successors,
        })
    }
}
