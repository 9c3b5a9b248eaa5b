//! The competition's categories, and the question that each makes of a file.

use super::args::Prove;
use super::load::{self, Loaded};
use super::output::Destination;
use super::{Abort, script};
use crate::api::{Answer, Goal};
use crate::budget::Budget;
use crate::export::{Format, wording};
use crate::problem::{Question, RewriteStrategy};
use crate::proof::Verdict;
use crate::prover::Settings;
use std::sync::Arc;

/// What the competition's category asks beside the file.
#[derive(Default)]
pub struct Category {
    strategy: RewriteStrategy,
    wants_certificate: bool,
    /// Only infinite rewrite sequences count, and not conditions whose evaluation never ends.
    is_plain_termination: bool,
}

impl Category {
    pub fn of(args: &Prove) -> Result<Self, Abort> {
        let Some(name) = &args.category else {
            return Ok(Self::default());
        };
        if args.prover.goal != Goal::Termination {
            let goal = args.prover.goal.inner().name();
            let why =
                format!("--goal {goal} contradicts the category, which asks about termination");
            return Err(Abort::usage(why));
        }
        let normal = name.to_lowercase().replace([' ', '-', '_'], "");
        let base = normal.trim_end_matches("certified");
        // The file itself has the weak rules, the theory, the conditions or the replacement map.
        let strategy = match base {
            "trsstandard"
            | "srsstandard"
            | "trsrelative"
            | "srsrelative"
            | "trsequational"
            | "trscontextsensitive"
            | "trsconditional"
            | "trsconditionaltermination"
            | "trsconditionaloperationaltermination" => RewriteStrategy::Full,
            "trsinnermost" => RewriteStrategy::Innermost,
            "trsoutermost" => RewriteStrategy::Outermost,
            _ => {
                return Err(Abort::unsupported(format!(
                    "not supported: the category {name}; use TRS_Standard, SRS_Standard, TRS_Innermost, TRS_Outermost, TRS_Relative, SRS_Relative, TRS_Equational, TRS_Conditional_Operational_Termination, TRS_Conditional_Termination or TRS_Contextsensitive"
                )));
            }
        };
        Ok(Self {
            strategy,
            wants_certificate: base != normal,
            is_plain_termination: base == "trsconditionaltermination",
        })
    }

    /// The answer to the question of this category.
    pub fn prove(&self, input: Arc<Question>, settings: Settings, budget: &Budget) -> Answer {
        // Operational termination implies plain termination, but its failure does not refute it.
        let is_weaker = self.is_plain_termination && input.trs.has_conditions();
        let mut answer = Answer::find(input, settings, budget);
        if is_weaker && answer.verdict() == Verdict::No {
            answer.conclusion.verdict = Verdict::Maybe;
            answer.conclusion.rejection = Some(wording::ONLY_OPERATIONAL);
        }
        answer
    }

    /// The system, or `None` if reading took all the time, and the format.
    pub fn prepare(
        &self,
        args: &Prove,
        budget: &Budget,
    ) -> Result<(Option<Loaded>, Format), Abort> {
        let certified = self.wants_certificate || args.output.cert;
        let format =
            args.output
                .format
                .unwrap_or(if certified { Format::Cpf } else { Format::Text });
        let mut loaded = load::for_proving(&args.file, &args.prover, self.strategy, budget)?;
        if let Some((loaded, path)) = loaded.as_mut().zip(args.script.as_deref()) {
            Destination::new(args.output.output.as_deref(), path)?;
            script::replay_aloud(path, loaded, budget)?;
        }
        if let Some(Loaded { settings, .. }) = &mut loaded {
            settings.certified = certified || matches!(format, Format::Cpf | Format::Cpf2);
        }
        Ok((loaded, format))
    }

    /// What is known when reading took all the time.
    pub fn unread(&self, args: &Prove) -> Answer {
        let strategy = self.strategy.or(args.prover.rewrite_strategy());
        let prover = &args.prover;
        Answer::unread(prover.goal, strategy, prover.settings(), prover.timeout)
    }
}
