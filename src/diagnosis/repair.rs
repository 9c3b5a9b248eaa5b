//! Small changes that give YES. Each is made in the text, and the proof is about what that text is read as.
//!
//! Every suggested change gets a short trial. Longer trials, and several changes together, are tried only
//! while no repair has been found that does more than delete a rule.

use super::trial::{Trial, Trials};
use super::{Blame, Case, Change, blame, edit, suggest};
use crate::budget::{Stop, Work, afford};
use crate::techniques::Disproof;
use crate::trs::{Rule, Set};
use std::mem::discriminant;
use std::sync::Arc;

/// The share of the effort that each trial of a round gets, and how many changes the round tries.
const ROUNDS: [(Work, usize); 3] = [(50, usize::MAX), (10, 16), (2, 5)];
/// The least share for a change that the user has likely meant, which must not lose to one with a quicker proof.
const LIKELY_SHARE: Work = 8;
/// The share of the effort for each trial of several changes together.
const COMBINING_SHARE: Work = 20;
/// The most changes in one repair.
const MAX_CHANGES: usize = 6;
/// The most changes that others are added to.
const MAX_STARTS: usize = 3;
/// The most repairs of one kind.
const MAX_ALIKE: usize = 6;
/// A bound on the texts that are held at once, by the repairs and by the trials.
const MAX_TEXTS: usize = 40;

#[derive(Clone)]
pub struct Repair {
    pub changes: Vec<Change>,
    /// The whole text after the changes. It has got YES.
    pub text: Arc<str>,
}

/// Gives `found` each repair as soon as it is proved, until that returns false. Changes to the `recent` rules are
/// tried first. An error says that the search was cut short.
pub fn repairs(
    case: &Case,
    blame: &Blame,
    recent: &[Rule],
    trials: &Trials,
    found: &mut dyn FnMut(Repair) -> bool,
) -> Result<(), Stop> {
    afford(MAX_TEXTS, case.text.len())?;
    let (recent, mut blamed) = (Set::from_iter(recent), blame.rules.clone());
    blamed.sort_by_key(|rule| !recent.contains(rule));
    let mut search = Search {
        case,
        trials,
        found,
        offered: Vec::new(),
        is_over: false,
    };
    search.run(&blamed, blame.disproof.as_deref())
}

struct Search<'a> {
    case: &'a Case,
    trials: &'a Trials<'a>,
    found: &'a mut dyn FnMut(Repair) -> bool,
    offered: Vec<Vec<Change>>,
    /// The caller wants no more.
    is_over: bool,
}

/// Changes that are not enough, with the text that they give and a loop that they leave, if one is known.
struct Partial {
    changes: Vec<Change>,
    case: Case,
    disproof: Option<Arc<dyn Disproof>>,
}

impl Search<'_> {
    fn run(&mut self, blamed: &[Rule], disproof: Option<&dyn Disproof>) -> Result<(), Stop> {
        let (case, mut starts) = (self.case, Vec::<Partial>::new());
        let mut pending = suggest::changes(&case.question(), case.system.syntax, blamed, disproof);
        for (share, most) in ROUNDS {
            // Where nothing has worked, deleting a rule has the best chance.
            if most < pending.len() && self.offered.is_empty() {
                pending.sort_by_key(|change| !change.only_deletes());
            }
            for change in std::mem::take(&mut pending).into_iter().take(most) {
                if self.is_over || self.is_redundant(&change) {
                    continue;
                }
                let share = match is_likely_meant(&change) {
                    true => share.min(LIKELY_SHARE),
                    false => share,
                };
                let work = self.trials.effort / share;
                let Some((changed, trial)) = self.attempt(case, &change, disproof, work)? else {
                    continue;
                };
                match trial {
                    Trial::Proved(..) => self.offer(vec![change], changed),
                    Trial::Open { is_exhausted, .. } => {
                        pending.extend((!is_exhausted).then_some(change))
                    }
                    Trial::Disproved(other) => {
                        let is_alike = |it: &Partial| is_alike(&it.changes[0], &change);
                        if !starts.iter().any(is_alike) {
                            starts.extend(progress(case, &[], change, changed, Some(other)));
                        }
                    }
                }
            }
            for start in std::mem::take(&mut starts).into_iter().take(MAX_STARTS) {
                if !self.has_enough() {
                    self.combine(start)?;
                }
            }
            if self.has_enough() {
                return Ok(());
            }
            if !self.offered.is_empty() {
                pending.retain(|change| !change.only_deletes());
            }
        }
        self.delete_several(blamed)
    }

    fn has_enough(&self) -> bool {
        let does_more = |changes: &Vec<Change>| changes.iter().any(Change::is_cure);
        self.is_over || self.offered.iter().any(does_more)
    }

    /// One repair for a symbol is enough, and a few of each kind.
    fn is_redundant(&self, change: &Change) -> bool {
        let alike = self.offered.iter().map(|changes| &changes[0]);
        let alike = Vec::from_iter(alike.filter(|other| is_alike(other, change)));
        let has_same_symbol = |other: &&Change| match (*other, change) {
            (Change::Freeze(f, _), Change::Freeze(g, _))
            | (Change::Theory { symbol: f, .. }, Change::Theory { symbol: g, .. }) => f == g,
            _ => false,
        };
        alike.len() >= MAX_ALIKE || alike.iter().any(has_same_symbol)
    }

    fn offer(&mut self, changes: Vec<Change>, changed: Case) {
        self.offered.push(changes.clone());
        let text = changed.text;
        self.is_over |= !(self.found)(Repair { changes, text });
    }

    /// The changed text and its trial. `None` if the change asks what we do not answer, leaves `disproof`
    /// valid, or cannot be written into this text.
    fn attempt(
        &self,
        case: &Case,
        change: &Change,
        disproof: Option<&dyn Disproof>,
        work: Work,
    ) -> Result<Option<(Case, Trial)>, Stop> {
        let budget = self.trials.budget;
        budget.check()?;
        let intended = change.intended(&case.system);
        let question = case.question_of(&intended);
        if intended.admit(case.strategy).is_err()
            || self.trials.settings.admit(&question).is_err()
            || disproof.is_some_and(|it| it.refutes(&question).is_ok())
        {
            return Ok(None);
        }
        let Some(changed) = edit::apply(case, change, &intended, budget) else {
            return budget.check().map(|()| None);
        };
        let trial = self.trials.run(changed.question(), work)?;
        Ok(Some((changed, trial)))
    }

    /// Adds one change after another, each against what the ones before have left.
    fn combine(&mut self, mut partial: Partial) -> Result<(), Stop> {
        let work = self.trials.effort / COMBINING_SHARE;
        let original = self.case.question();
        // If deleting one rule is enough, nobody wants to delete one and change others too.
        let may_delete = self.offered.is_empty();
        while partial.changes.len() < MAX_CHANGES {
            let (case, disproof) = (&partial.case, partial.disproof.as_deref());
            let question = case.question();
            let mut blamed = match disproof {
                Some(it) => Vec::from_iter(it.rules(&question).into_iter().cloned()),
                None => blame::suspects(case, self.trials, work)?,
            };
            // A repair is described by the lines of the user's text.
            blamed.retain(|rule| original.trs.rules().contains(rule));
            let mut changes = suggest::changes(&question, case.system.syntax, &blamed, disproof);
            changes.retain(|change| may_delete || !change.only_deletes());
            let mut next = None;
            for change in changes {
                let Some((changed, trial)) = self.attempt(case, &change, disproof, work)? else {
                    continue;
                };
                let left = match trial {
                    Trial::Proved(..) => {
                        self.offer([partial.changes, vec![change]].concat(), changed);
                        return Ok(());
                    }
                    Trial::Disproved(other) => Some(other),
                    Trial::Open { .. } if disproof.is_none() && change.only_deletes() => None,
                    Trial::Open { .. } => continue,
                };
                next = next.or_else(|| progress(case, &partial.changes, change, changed, left));
            }
            let Some(next) = next else { break };
            partial = next;
        }
        Ok(())
    }

    /// The last resort, for a system with several parts that get no answer.
    fn delete_several(&mut self, blamed: &[Rule]) -> Result<(), Stop> {
        let Some(rule) = blamed.first().filter(|_| self.offered.is_empty()) else {
            return Ok(());
        };
        let change = Change::SwitchOff {
            rule: rule.clone(),
            is_implied: false,
        };
        let intended = change.intended(&self.case.system);
        match edit::apply(self.case, &change, &intended, self.trials.budget) {
            Some(case) => self.combine(Partial {
                changes: vec![change],
                case,
                disproof: None,
            }),
            None => self.trials.budget.check(),
        }
    }
}

/// A theory in place of its axioms, or several arguments frozen together, as the branches of an `if` are.
fn is_likely_meant(change: &Change) -> bool {
    match change {
        Change::Freeze(f, frozen) => (2..f.arity()).contains(&frozen.len()),
        _ => matches!(change, Change::Theory { .. }),
    }
}

fn is_alike(one: &Change, other: &Change) -> bool {
    discriminant(one) == discriminant(other)
}

/// The changes so far and `change`, unless the loop that they leave is one that `change` has made.
fn progress(
    before: &Case,
    earlier: &[Change],
    change: Change,
    case: Case,
    disproof: Option<Arc<dyn Disproof>>,
) -> Option<Partial> {
    let is_older = |it: &Arc<dyn Disproof>| it.refutes(&before.question()).is_ok();
    disproof.as_ref().is_none_or(is_older).then(|| Partial {
        changes: [earlier, &[change]].concat(),
        case,
        disproof,
    })
}
