//! The library's interface. It is small because all of it is a promise. The commands read and prove through
//! the same functions, with settings that the library does not offer.

mod answer;
mod error;
mod options;
mod terms;

pub use answer::Answer;
pub use error::{Error, ErrorKind, Warning};
pub use options::{Canceller, Goal, Options};
pub use terms::{Rule, Term};

use crate::budget::Budget;
use crate::input::{self, Diagnostic, Kind, Reading, Source, System};
use crate::problem::{Question, RewriteStrategy};
use crate::{readings, stack};

/// Proves or disproves termination of a system in `.trs`, `.srs`, ARI or XTC format, or another
/// property if [`Options::goal`] says so.
///
/// The input chooses the question. With weak rules it is relative termination; with associative or
/// commutative symbols, termination modulo those; with oriented or join conditions, operational
/// termination; with a replacement map, context-sensitive termination. Otherwise it is full, innermost
/// or outermost termination, as the input or `options` say. Any two of these together are refused.
///
/// `input` is text, or the bytes of a file. Running out of time gives [`Verdict::Maybe`].
/// The names of symbols and variables stay in memory for the life of the process.
///
/// # Errors
///
/// If the input is malformed, or asks a question that lpo-tui does not answer.
pub fn prove(input: impl AsRef<[u8]>, options: &Options) -> Result<Answer, Error> {
    let (budget, strategy) = (options.budget(), options.rewrite_strategy()?);
    let reading = Reading {
        hint: None,
        ignore_goal: options.ignore_goal,
        goal: options.goal.inner(),
    };
    stack::deep(|| {
        let answer = match read(input.as_ref(), reading, strategy, &budget, Error::located)? {
            None => Answer::unread(options.goal, strategy, options.settings(), options.timeout),
            Some((system, source)) => {
                Answer::find(system.question(strategy), options.settings(), &budget)
                    .located_in(&system, &source.text)
                    .with_warnings(Warning::all(&system, &source.text))
            }
        };
        Ok(answer.asked_with(options))
    })
}

/// Proves or disproves full termination of rules that were built from terms, or innermost or outermost
/// termination or another goal if `options` say so.
///
/// ```
/// use lpo_tui::{Options, Rule, Term, Verdict};
///
/// let (x, y) = (|| Term::var("x"), || Term::var("y"));
/// let (s, add) = (|t| Term::app("s", [t]), |s, t| Term::app("add", [s, t]));
/// let rules = [
///     Rule::new(add(Term::app("0", []), y()), y()),
///     Rule::new(add(s(x()), y()), s(add(x(), y()))),
/// ];
/// assert_eq!(lpo_tui::prove_rules(&rules, &Options::default())?.verdict(), Verdict::Yes);
/// # Ok::<(), lpo_tui::Error>(())
/// ```
///
/// # Errors
///
/// If a name is empty, holds a blank or an invisible character, has two numbers of arguments, or is both a
/// variable and a symbol. Also if a term is more than 20,000 deep, or the rules have over 10 million symbols.
pub fn prove_rules(rules: &[Rule], options: &Options) -> Result<Answer, Error> {
    let (budget, strategy) = (options.budget(), options.rewrite_strategy()?);
    let rules: Vec<_> = rules.iter().map(Rule::inner).collect();
    input::built::admit(&rules).map_err(|why| Error::new(ErrorKind::Invalid, why))?;
    let question = || Question::new(rules, strategy).with_goal(options.goal.inner());
    let find = || Answer::find(question(), options.settings(), &budget);
    Ok(stack::deep(find).asked_with(options))
}

/// The system in `bytes` and its text, or `None` if time runs out first. `refuse` gets a fault and the text
/// that it is about.
pub(crate) fn read<E>(
    bytes: &[u8],
    reading: Reading,
    strategy: RewriteStrategy,
    budget: &Budget,
    refuse: impl Fn(Diagnostic, &str) -> E,
) -> Result<Option<(System, Source)>, E> {
    let source = Source::decode(bytes).map_err(|fault| refuse(fault, ""))?;
    let parsed = source.parse(reading, budget);
    match parsed.and_then(|system| system.admit(strategy).map(|()| system)) {
        Ok(mut system) => {
            let others = readings::differences(&system, strategy, budget);
            system.warnings.extend(others.iter().map(|it| it.warning()));
            system.warnings.sort_by_key(|warning| warning.span.start);
            Ok(Some((system, source)))
        }
        Err(fault) if fault.kind == Kind::OutOfTime => Ok(None),
        Err(fault) => Err(refuse(fault, &source.text)),
    }
}
