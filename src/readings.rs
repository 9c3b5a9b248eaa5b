//! Decides the other plausible readings of a file, and warns where the verdict differs. That separates a
//! harmful slip, such as `flase`, from a harmless likeness, such as `aenc` beside `senc`.

use crate::budget::Budget;
use crate::input::{Diagnostic, System};
use crate::problem::RewriteStrategy;
use crate::proof::Verdict;
use crate::prover::{self, Settings};
use crate::trs::Rule;
use std::cell::LazyCell;
use std::time::Duration;

/// For one reading. Most proofs of what people type take a few milliseconds.
const EACH: Duration = Duration::from_millis(250);
const ALL: Duration = Duration::from_millis(750);
/// The readings together get at most this part of the time that is left.
const SHARE: u32 = 5;

/// Another reading of a file, whose verdict differs from the file's own.
pub struct Difference {
    /// It names the reading, and ends before what follows from it.
    doubt: Diagnostic,
    verdict: Verdict,
}

impl Difference {
    pub fn warning(&self) -> Diagnostic {
        self.ending(&match self.verdict {
            Verdict::Maybe => "a short search finds no proof".into(),
            verdict => format!("the answer is {verdict}"),
        })
    }

    /// For a user who is to find the answer.
    pub fn warning_without_answer(&self) -> Diagnostic {
        self.ending("the rules say something else")
    }

    fn ending(&self, end: &str) -> Diagnostic {
        let mut warning = self.doubt.clone();
        warning.message = format!("{}, {end}", warning.message);
        warning
    }
}

/// At most one of each kind, since its fix changes the other readings.
pub fn differences(system: &System, strategy: RewriteStrategy, budget: &Budget) -> Vec<Difference> {
    match system.doubts.is_empty() {
        true => Vec::new(),
        false => {
            let share = budget.slice(ALL.min(budget.remaining() / SHARE));
            compare(system, strategy, EACH, &share)
        }
    }
}

fn compare(
    system: &System,
    strategy: RewriteStrategy,
    each: Duration,
    budget: &Budget,
) -> Vec<Difference> {
    let mut found: Vec<Difference> = Vec::new();
    let decide = |rules: &[Rule]| {
        let question = system.question_about(rules.iter().cloned(), strategy);
        let time = each.min(budget.remaining() / 2);
        prover::prove(
            question,
            &Settings::default(),
            None,
            &budget.slice(time),
            None,
        )
        .verdict
    };
    let own = LazyCell::new(|| decide(&system.rules));
    let mut undecided = None;
    for doubt in &system.doubts {
        if found.iter().any(|it| it.doubt.topic == doubt.warning.topic) {
            continue;
        }
        let (own, verdict) = (*own, decide(&doubt.rules));
        let difference = Difference {
            doubt: doubt.warning.clone(),
            verdict,
        };
        match (own, verdict) {
            (Verdict::Yes, Verdict::Maybe) if doubt.is_guess => {
                _ = undecided.get_or_insert(difference)
            }
            // The file's own answer may only need more time.
            (Verdict::Maybe, Verdict::Yes) | (_, Verdict::Maybe) => {}
            (Verdict::Maybe, _) if !doubt.is_guess => {}
            _ => found.extend((own != verdict).then_some(difference)),
        }
    }
    let is_new = |it: &Difference| {
        found
            .iter()
            .all(|known| known.doubt.topic != it.doubt.topic)
    };
    found.extend(undecided.filter(is_new));
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{self, Syntax};
    use crate::text::join;

    fn warned(text: &str, hint: Syntax) -> String {
        let budget = Budget::unlimited();
        let system = input::parse(text, Some(hint), &budget).unwrap();
        assert_eq!(system.warnings, [], "{text}");
        let all = compare(
            &system,
            RewriteStrategy::Full,
            Duration::from_secs(60),
            &budget,
        );
        join(all.iter().map(|it| it.warning().message), "; ")
    }

    #[test]
    fn another_reading_draws_a_warning_if_its_verdict_differs() {
        for (text, hint, expected) in [
            (
                "swap(a,b,x) -> swap(b,a,x)",
                Syntax::Trs,
                "`a`, `b` are taken as constants; as variables, the answer is NO",
            ),
            (
                "add(a,b) -> add(b,a)",
                Syntax::Trs,
                "`a`, `b` are taken as variables; as constants, the answer is YES",
            ),
            (
                "(VAR x) (RULES sel(c,x) -> sel(not(c),x))",
                Syntax::Trs,
                "`c` is not in VAR, so it is a constant; as a variable, the answer is NO",
            ),
            (
                "(VAR x) (RULES f(false,x) -> f(g(x),x)  g(x) -> flase)",
                Syntax::Trs,
                "`flase` occurs only here; spelt `false`, the answer is NO",
            ),
            (
                "b a -> ab\na b -> ba\nab -> c\nba -> c",
                Syntax::Srs,
                "the rules are read with spaces between their letters; read with each character as a letter, the answer is NO",
            ),
        ] {
            assert_eq!(warned(text, hint), expected, "{text}");
        }
    }

    #[test]
    fn a_reading_with_the_same_verdict_draws_none() {
        for text in [
            "pick(a,x) -> pair(a,x)",
            "(VAR x) (RULES f(false,x) -> x  g(x) -> flase)",
        ] {
            let system = input::parse(text, None, &Budget::unlimited()).unwrap();
            assert!(!system.doubts.is_empty(), "{text}");
            assert_eq!(warned(text, Syntax::Trs), "", "{text}");
        }
    }
}
