//! Each criterion on a system that needs it, each check against cheating, and all against brute force.

mod criteria;
mod diagrams;
mod forks;
mod random;
mod reductions;

use crate::problem::{Goal, Problem, Question};
use crate::proof::Technique;
use crate::techniques::{closedness, knuth_bendix, orthogonality};
use crate::testing::{find, system};
use std::any::Any;
use std::sync::Arc;

const ORTHOGONALITY: Technique = Technique::Orthogonality(orthogonality::Search);
const KNUTH_BENDIX: Technique = Technique::KnuthBendix(knuth_bendix::Search::ForConfluence);
const STRONG: Technique = Technique::Closedness(closedness::Search(closedness::Kind::Strong));
const PARALLEL: Technique = Technique::Closedness(closedness::Search(closedness::Kind::Parallel));
const DEVELOPMENT: Technique =
    Technique::Closedness(closedness::Search(closedness::Kind::Development));

/// Huet's system: no critical pair, and yet `f(c,c)` has the normal forms `a` and `b`.
const HUET: &str = "f(x,x) -> a  f(x,g(x)) -> b  c -> g(c)";
/// Locally confluent, and not confluent.
const KLEENE: &str = "b -> a  b -> c  c -> b  c -> d";

fn confluence(text: &str) -> Arc<Question> {
    system(text).with_goal(Goal::Confluence)
}

fn problem(text: &str) -> Problem {
    Problem::System(confluence(text))
}

#[track_caller]
fn found<T: Any + Clone>(technique: Technique, text: &str) -> (T, Problem) {
    let problem = problem(text);
    (find(technique, &problem).expect("it applies"), problem)
}
