use super::Uncurrying;
use crate::document::{Change, Description, Phrase, phrase};
use crate::problem::Problem;
use crate::techniques::Describe;

impl Describe for Uncurrying {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.result)
    }

    fn summary(&self) -> Phrase {
        phrase!["unfolds ", self.apply]
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "Each applied symbol becomes a symbol with more arguments. If the result terminates, so does the original.",
        )
    }
}
