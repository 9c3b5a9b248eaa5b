use super::DependencyPairs;
use crate::document::{Change, Description, Phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::text::count;

impl Describe for DependencyPairs {
    fn change(&self) -> Change<'_> {
        Change::Pairs(&self.pairs)
    }

    fn summary(&self) -> Phrase {
        count(self.pairs.len(), "pair").into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description {
            title: "Dependency pairs",
            parameters: Vec::new(),
            rationale: Some(
                "Each pair is one call that a rule makes. The system terminates if no chain of calls goes on for ever.",
            ),
        }
    }
}
