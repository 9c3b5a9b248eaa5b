use super::Reversal;
use crate::document::{Change, Description, Phrase};
use crate::problem::Problem;
use crate::techniques::Describe;

impl Describe for Reversal {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.0)
    }

    fn summary(&self) -> Phrase {
        "reads words backwards".into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "A string rewrite system terminates exactly if its mirror image does.",
        )
    }
}
