use super::{Loop, substitution};
use crate::document::{Phrase, Witness, phrase};
use crate::techniques::Exhibit;
use crate::text::count;
use crate::trs::Sequence;

const DESCENT: &str =
    "A step marked with a bar goes into a condition, which must be evaluated to try its rule.";
const MINIMAL: &str =
    "The rules that the arguments can call terminate by size change, so this chain is minimal.";

/// The witness for a sequence whose last term has an instance of its first at `position`.
pub fn witness<'a>(round: &'a Sequence, position: &'a [usize]) -> Witness<'a> {
    let sigma = substitution(round, position).unwrap_or_default();
    let instance = sigma
        .iter()
        .next()
        .map(|_| phrase![" with ", Phrase::bindings(&sigma)]);
    Witness {
        round,
        position,
        repeats: true,
        parameters: Vec::new(),
        cause: None,
        reason: phrase![
            "At ",
            Phrase::position(position),
            ", the last term holds the first",
            instance,
            ", so the steps repeat for ever."
        ],
    }
}

impl Exhibit for Loop {
    fn summary(&self) -> Phrase {
        format!("loops in {}", count(self.round.steps.len(), "step")).into()
    }

    fn witness(&self) -> Witness<'_> {
        let is_chain = self.round.steps.iter().any(|step| step.rule.is_pair());
        let cause = (self.descends.then_some(DESCENT)).or(is_chain.then_some(MINIMAL));
        Witness {
            cause: cause.map(Phrase::from),
            ..witness(&self.round, &self.position)
        }
    }
}
