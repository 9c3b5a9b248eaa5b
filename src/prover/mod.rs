//! The search for a proof: the schedule, the agenda, worker threads and the cache.

mod agenda;
mod cache;
mod pins;
mod run;
mod schedule;
mod script;
mod steering;
#[cfg(test)]
mod tests;

pub use cache::Cache;

pub use pins::{PinReport, pins_of};
pub use run::{Conclusion, prove};
pub use schedule::keywords;
pub use script::{MAX_SCRIPT_BYTES, Own, Request, Saved, Script, Switches, vocabulary};
pub use steering::{Offer, PairOffer, offers, pair_offers};

use crate::budget::Work;
use crate::orders::{LpoOptions, Pins};
use crate::problem::{Goal, Question};
use crate::proof::Technique;
use crate::techniques::direct;

/// Which techniques the prover may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Strategy {
    /// The paper's processor first, then all other techniques
    #[default]
    Auto,
    /// Only the graph processor and the paper's processor
    Lpo,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub strategy: Strategy,
    pub lpo: LpoOptions,
    /// By default, one per core.
    pub threads: Option<usize>,
    /// The keywords of the only techniques to use, beside pairs and graph.
    pub techniques: Option<Vec<&'static str>>,
    /// One order for the whole system, without dependency pairs.
    pub direct: bool,
    /// Only techniques that a certificate has a form for.
    pub certified: bool,
    pub script: Script,
    /// The work of all turns together, after which the run ends as if its time had run out.
    pub work_limit: Option<Work>,
    /// Searches that go before all but the first, because they have proved a similar system.
    pub favoured: Vec<Technique>,
}

impl Settings {
    /// Says why, if no proof of `input` could obey these settings.
    pub fn admit(&self, input: &Question) -> Result<(), String> {
        let pins = Pins(&self.lpo.pins);
        pins.admit(self.direct)?;
        if self.direct && input.goal() == Goal::Finiteness {
            Err("a saved DP problem is no system, so it has no direct proof".into())
        } else if self.direct && direct::SCOPE.admits_kind(input.kind()).is_err() {
            Err(format!(
                "one order for all rules is not tried for {}",
                input.kind().name()
            ))
        } else if self.direct && schedule::direct_rows(self).is_empty() {
            let which = if pins.0.is_empty() {
                ""
            } else {
                " that the pins are about"
            };
            Err(format!(
                "none of the chosen techniques is a direct order{which}"
            ))
        } else {
            Ok(())
        }
    }

    fn allows(&self, technique: Technique) -> bool {
        let keyword = technique.descriptor().keyword.zip(self.techniques.as_ref());
        keyword.is_none_or(|((word, _), chosen)| chosen.contains(&word))
    }
}
