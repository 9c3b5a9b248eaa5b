//! What a user can do to a problem.

use super::Request;
use super::schedule::{Plan, Row};
use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::document::Phrase;
use crate::orders::Pins;
use crate::problem::Problem;
use crate::proof::{NodeId, Proof, Technique};
use crate::techniques::transformation::{self, Replacement};
use crate::techniques::{Failure, Miss};
use crate::trs::Rule;

/// The work limit for testing whether one technique applies, so that a menu opens quickly.
const GLANCE: Work = 30 * MILLISECOND;

pub struct Offer {
    pub technique: Technique,
    /// Why it does not apply here.
    pub refusal: Option<&'static str>,
}

/// Every technique for the goal of a node, with each choice of parameters, in the order of the plan.
pub fn offers(proof: &Proof, node: NodeId, pins: Pins) -> Vec<Offer> {
    let (problem, plan) = (&proof.nodes[node].problem, Plan::menu(pins));
    let mut offers: Vec<Offer> = Vec::new();
    let is_termination = !problem.question().goal().includes_confluence();
    let others = plan.for_termination().filter(|_| is_termination);
    for Row { technique, .. } in plan.rows(problem).iter().chain(others).copied() {
        if offers.iter().all(|offer| offer.technique != technique) {
            let look = || match technique.precondition(problem, &Budget::unlimited().turn(GLANCE)) {
                Err(Miss::Failed(Failure::Refused(why))) => Some(why),
                Err(Miss::Stopped(Stop::TooLarge)) => {
                    Some("the problem is beyond our limit on its size")
                }
                _ => None,
            };
            let refusal = technique.admits(problem, proof.input()).err().or_else(look);
            offers.push(Offer { technique, refusal });
        }
    }
    offers
}

/// One way to transform a pair, with its result.
pub struct PairOffer {
    pub how: Phrase,
    pub by: Vec<Rule>,
    pub request: Request,
}

pub fn pair_offers(proof: &Proof, node: NodeId, pair: &Rule) -> Vec<PairOffer> {
    let technique = Technique::Transformation(transformation::Search);
    let problem = &proof.nodes[node].problem;
    let (Problem::Scc(dp), Ok(())) = (problem, technique.admits(problem, proof.input())) else {
        return Vec::new();
    };
    let request = Request::new(technique, proof, node);
    let offer = |Replacement { pair, how, by }| {
        let words = how.in_words();
        let request = request.transforming(&pair, how);
        PairOffer {
            how: words,
            by,
            request,
        }
    };
    transformation::ways(dp, pair, &Budget::unlimited().turn(GLANCE))
        .into_iter()
        .map(offer)
        .collect()
}
