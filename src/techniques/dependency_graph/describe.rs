use super::Split;
use crate::document::{Change, Description, Phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::text::count;

impl Describe for Split {
    fn change(&self) -> Change<'_> {
        Change::Split(&self.graph, &self.components)
    }

    fn summary(&self) -> Phrase {
        let sccs = self.components.iter().filter(|component| component.cyclic);
        count(sccs.count(), "SCC").into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description {
            title: "Dependency graph",
            parameters: Vec::new(),
            rationale: Some(
                "An infinite chain ends up within one SCC, so each can be treated alone.",
            ),
        }
    }
}
