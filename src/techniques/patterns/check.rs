//! Replays the inferences, and compares the two sides of the pattern rule that they give.

use super::{NonLoop, SCOPE};
use crate::problem::{Question, Scope};
use crate::techniques::{Checked, Replay, ensure};
use crate::trs::Subst;

impl Replay for NonLoop {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        let conclusion = self.derivation.conclusion(&question.trs);
        let [left, right] = conclusion.ok_or("an inference of the pattern rule is wrong")?;
        let power = (0..self.factor).fold(Subst::default(), |power, _| power.then(&left.pumping));
        let recurs = self.pumping.commutes_with(&left.pumping)
            && self.pumping.commutes_with(&left.closing)
            && right.pumping == power.then(&self.pumping)
            && right.closing == left.closing.then(&self.closing)
            && right.base.at(&self.position) == Some(&left.pumped(self.shift));
        ensure(recurs, "the pattern rule reaches no later member")?;
        ensure(
            left == self.family && self.round.follows(&question.trs),
            "the steps shown are not those of the pattern rule",
        )
    }
}
