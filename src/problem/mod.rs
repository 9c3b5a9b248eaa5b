//! Questions, DP problems, and the estimations that both searches and checks use.

mod cap;
mod chain;
mod context;
mod graph;
mod pairs;
mod question;
mod relation;
mod scope;
mod usable;

pub use cap::{Icap, Tcap};
pub use graph::{Component, Graph};
pub use pairs::{Marker, dependency_pairs, tuple_symbols};
pub use question::{Goal, Question, QuestionKind, RewriteStrategy, Setting};
pub use relation::Rewriter;
pub use scope::{Form, Scope};
pub use usable::{Caller, Calls, Precision};

use crate::trs::{OrderedSet, Rule, Trs};
use std::sync::Arc;

/// What a node of the proof has to prove.
#[derive(Clone, PartialEq)]
pub enum Problem {
    /// Does this relation meet its goal?
    System(Arc<Question>),
    /// Pairs that have not yet been split into SCCs.
    Pairs(DpProblem),
    Scc(DpProblem),
}

impl Problem {
    pub fn question(&self) -> &Arc<Question> {
        match self {
            Problem::System(question) => question,
            Problem::Pairs(problem) | Problem::Scc(problem) => &problem.question,
        }
    }

    pub fn trs(&self) -> &Trs {
        &self.question().trs
    }

    pub fn rules(&self) -> &OrderedSet<Rule> {
        self.trs().rules()
    }

    pub fn dp(&self) -> Option<&DpProblem> {
        match self {
            Problem::System(_) => None,
            Problem::Pairs(problem) | Problem::Scc(problem) => Some(problem),
        }
    }

    /// The equations that an order on a system must respect. A DP problem has them among its rules.
    pub fn equations(&self) -> Vec<Rule> {
        match self {
            Problem::System(question) => question.equations(),
            Problem::Pairs(_) | Problem::Scc(_) => Vec::new(),
        }
    }

    pub fn pairs(&self) -> &[Rule] {
        self.dp().map_or(&[], |problem| &problem.pairs)
    }

    /// The pairs, followed by `rules`.
    pub fn pairs_and<'a, R: IntoIterator<Item = &'a Rule>>(
        &'a self,
        rules: R,
    ) -> impl Iterator<Item = &'a Rule> {
        self.pairs().iter().chain(rules)
    }
}

/// Is there an infinite chain of `pairs`, connected by the rewriting of `question`?
#[derive(Clone, PartialEq)]
pub struct DpProblem {
    pub pairs: Arc<[Rule]>,
    pub question: Arc<Question>,
    /// Only minimal chains count: those in which the arguments of every pair terminate.
    pub minimal: bool,
}

impl DpProblem {
    /// The DP problem whose finiteness `question` asks about.
    pub fn given(question: &Question) -> Self {
        let all = question.trs.rules().iter().cloned();
        let (pairs, rules): (Vec<Rule>, Vec<Rule>) = all.partition(Rule::is_pair);
        // Q must not contain the pairs, or the right side of a pair would count as containing a redex.
        let setting = match question.q() {
            Some(q) => Setting::Innermost(Arc::new(Trs::new(q.proper_rules().cloned()))),
            None => question.setting().clone(),
        };
        Self {
            pairs: pairs.into(),
            question: Question::of(Arc::new(Trs::new(rules)), setting),
            minimal: true,
        }
    }

    pub fn trs(&self) -> &Trs {
        &self.question.trs
    }

    pub fn rules(&self) -> &OrderedSet<Rule> {
        self.trs().rules()
    }

    pub fn with_pairs(&self, pairs: impl IntoIterator<Item = Rule>) -> Self {
        Self {
            pairs: pairs.into_iter().collect(),
            ..self.clone()
        }
    }

    pub fn with_question(&self, question: Arc<Question>) -> Self {
        Self {
            question,
            ..self.clone()
        }
    }
}

impl std::fmt::Debug for DpProblem {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "({:?}, {:?})", self.pairs, self.trs().rules())
    }
}
