//! The detail of one row of `batch` or of the list of files.

use super::Outline;
use super::wording::{self, OUT_OF_TIME};
use crate::proof::Verdict;
use crate::prover::{Conclusion, PinReport};
use crate::text::join;

/// The techniques that the answer rests on, or why there is no answer. Then pins that did not hold,
/// and the lack of a certificate.
pub fn detail(conclusion: &Conclusion) -> String {
    let proof = &conclusion.proof;
    let pins = conclusion.pins.as_ref();
    let pins = pins.filter(|report| !matches!(report, PinReport::Held));
    let reason = match (conclusion.verdict, conclusion.rejection) {
        (Verdict::Yes | Verdict::No, _) => join(proof.techniques(), ", "),
        (Verdict::Maybe, Some(why)) => why.into(),
        (Verdict::Maybe, None) if conclusion.out_of_time => OUT_OF_TIME.into(),
        (Verdict::Maybe, None) if matches!(pins, Some(PinReport::Failed(..))) => String::new(),
        (Verdict::Maybe, None) if proof.input().goal().includes_confluence() => {
            "no proof and no counterexample was found".into()
        }
        (Verdict::Maybe, None) => "no proof and no loop was found".into(),
    };
    let parts = [
        Some(reason).filter(|reason| !reason.is_empty()),
        pins.map(|report| wording::pins_in_brief(report, &Outline::new(proof, false))),
        wording::lack_of_certificate(conclusion).map(|_| "no certificate".into()),
    ];
    join(parts.into_iter().flatten(), "; ")
}
