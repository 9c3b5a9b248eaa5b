use super::Switch;
use crate::document::{Change, Description, Phrase};
use crate::problem::Problem;
use crate::techniques::Describe;

impl Describe for Switch {
    fn change(&self) -> Change<'_> {
        Change::None
    }

    fn summary(&self) -> Phrase {
        "innermost chains suffice".into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "The rules are locally confluent and do not overlap the left sides of the pairs.",
        )
    }
}
