//! Critical pairs with the steps that join them: their check, their evidence and their form in CPF.

use crate::budget::{Budget, NODE_VISIT, Stop, at_most};
use crate::cpf::{Cpf, Version, Xml};
use crate::document::{Evidence, Judgement, Passage};
use crate::techniques::{Checked, Rejection, UNFINISHED, ensure};
use crate::text::count;
use crate::trs::{CriticalPair, MAX_TERM_SIZE, Sequence, Trs};
use crate::trs::{critical_pairs, listed_critical_pairs};

/// Which critical pairs a criterion looks at.
#[derive(Clone, Copy)]
pub enum Pairs {
    /// Also those with equal sides, and one for two rules that overlap at the root.
    Listed,
    /// The same without those that have equal sides, for a criterion that treats both sides alike.
    Unordered,
    /// Those whose sides differ. An overlap at the root comes in both orders.
    Ordered,
}

/// Rules that erase can have small sides below a peak that is huge as a tree.
pub fn admit(pair: &CriticalPair) -> Result<(), Stop> {
    at_most(pair.peak.size(), MAX_TERM_SIZE)
}

impl Pairs {
    pub fn of(self, trs: &Trs, budget: &Budget) -> Result<Vec<CriticalPair>, Stop> {
        let mut pairs = match self {
            Self::Listed | Self::Unordered => listed_critical_pairs(trs, budget)?,
            Self::Ordered => critical_pairs(trs, budget)?,
        };
        pairs.retain(|pair| matches!(self, Self::Listed) || !pair.is_trivial());
        pairs.iter().try_for_each(admit).map(|()| pairs)
    }

    pub fn for_check(self, trs: &Trs, budget: &Budget) -> Result<Vec<CriticalPair>, Rejection> {
        self.of(trs, budget).map_err(|_| UNFINISHED)
    }
}

#[derive(Clone, Debug)]
pub struct Join {
    pub pair: CriticalPair,
    /// From the result of the inner step, and from that of the step at the root.
    pub paths: [Sequence; 2],
}

impl Join {
    pub fn longest(joins: &[Self]) -> usize {
        let paths = joins.iter().flat_map(|join| &join.paths);
        paths.map(|path| path.steps.len()).max().unwrap_or(0)
    }

    /// Verifies that there is one join for each of `pairs`, in their order, by steps of `trs`.
    pub fn verify(joins: &[Self], pairs: &[CriticalPair], trs: &Trs, budget: &Budget) -> Checked {
        let are_all = joins.iter().map(|join| &join.pair).eq(pairs);
        ensure(are_all, "these are not the critical pairs of the rules")?;
        for Self { pair, paths } in joins {
            let steps = paths.iter().map(|path| path.steps.len()).sum();
            budget.spend(steps, NODE_VISIT).map_err(|_| UNFINISHED)?;
            let starts = paths.each_ref().map(|path| &path.start);
            ensure(
                starts == pair.sides() && paths.iter().all(|path| path.is_derivation(trs)),
                "a joining step is no rewrite step",
            )?;
            let meets = paths[0].end() == paths[1].end();
            ensure(meets, "the sides of a critical pair do not meet")?;
        }
        Ok(())
    }

    pub fn named(&self, trs: &Trs) -> Self {
        let names = self.pair.naming(trs);
        Self {
            pair: self.pair.instance(&names),
            paths: self.paths.each_ref().map(|path| path.instance(&names)),
        }
    }

    /// `how` follows "Each is shown as its peak, the two steps from there, and".
    pub fn evidence<'a>(
        joins: &'a [Self],
        trs: &'a Trs,
        how: &'static str,
    ) -> Option<Evidence<'a>> {
        let lines = move |join: &Self| {
            let Self { pair, paths } = join.named(trs);
            Judgement::joined(&pair, &paths)
        };
        let text = format!("Each is shown as its peak, the two steps from there, and {how}.");
        let passages = move || vec![Passage::listing(text, joins, lines)];
        (!joins.is_empty()).then(|| Evidence::new("critical pairs", passages))
    }
}

/// Such as "3 critical pairs join".
pub fn tally(pairs: usize, one: &str, several: &str) -> String {
    match pairs {
        0 => "no critical pair has different sides".into(),
        1 => format!("1 critical pair {one}"),
        n => format!("{} {several}", count(n, "critical pair")),
    }
}

/// The most steps that the certifier must search for a join. CPF 2 has the number in the element `two`.
pub fn search_depth(cpf: &mut Cpf, two: &str, steps: usize) {
    match cpf.version {
        Version::Two => cpf.leaf(two, steps),
        Version::Three => cpf.element(two, |cpf| cpf.leaf("joinAutoBfs", steps)),
    }
}
