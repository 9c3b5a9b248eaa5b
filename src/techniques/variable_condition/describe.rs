//! Shows the violation as the loop that it causes.

use super::Violation;
use crate::document::{Phrase, Witness};
use crate::techniques::{Exhibit, loops};

impl Exhibit for Violation {
    fn summary(&self) -> Phrase {
        "loops in 1 step".into()
    }

    fn witness(&self) -> Witness<'_> {
        Witness {
            cause: Some(Phrase::violation(&self.rule)),
            ..loops::witness(&self.round, &self.position)
        }
    }
}
