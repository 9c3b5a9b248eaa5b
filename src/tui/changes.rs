//! One line on what a change did to the proof.

use super::analysis::Analysis;
use crate::proof::State;
use crate::text::{join, join_some};
use crate::trs::{Map, Notation, Rule, Set, Symbol};

struct Scc<'a> {
    number: &'a str,
    pairs: &'a [Rule],
    heads: &'a [Symbol],
    state: State,
    notation: Notation,
}

impl Scc<'_> {
    fn name(&self) -> String {
        let names = self.heads.iter().map(|&f| self.notation.name(f));
        format!("SCC {} ({})", self.number, join_some(names, 2))
    }
}

/// Both lists without the SCCs at their start and end that have stayed as they were. Most edits
/// change few SCCs, so little is left to compare.
fn changed<'a, 'b>(mut old: &'a [Scc<'b>], mut new: &'a [Scc<'b>]) -> [&'a [Scc<'b>]; 2] {
    let is_same = |(a, b): &(&Scc, &Scc)| a.state == b.state && a.pairs == b.pairs;
    let start = old.iter().zip(new).take_while(is_same).count();
    (old, new) = (&old[start..], &new[start..]);
    let end = old
        .iter()
        .rev()
        .zip(new.iter().rev())
        .take_while(is_same)
        .count();
    [old, new].map(|sccs| &sccs[..sccs.len() - end])
}

fn sccs(analysis: &Analysis) -> Vec<Scc<'_>> {
    let is_topmost = analysis.outline.is_topmost();
    let own = analysis
        .outline
        .rows
        .iter()
        .zip(&analysis.heads)
        .filter(|(row, _)| is_topmost(row));
    own.map(|(row, heads)| Scc {
        number: &row.scc,
        pairs: analysis.pairs(row.node),
        heads,
        state: row.state,
        notation: analysis.proof().input().notation,
    })
    .collect()
}

/// For each of `others`, the SCC in `sccs` that shares a pair with it, or else a tuple symbol.
fn counterparts<'a>(sccs: &'a [Scc<'a>], others: &[Scc]) -> Vec<Option<&'a Scc<'a>>> {
    let heads: Set<&Symbol> = others.iter().flat_map(|other| other.heads).collect();
    let related = || {
        sccs.iter()
            .filter(|scc| scc.heads.iter().any(|f| heads.contains(f)))
    };
    let by_pair: Map<&Rule, &Scc> = related()
        .flat_map(|scc| scc.pairs.iter().map(move |pair| (pair, scc)))
        .collect();
    let by_head: Map<Symbol, &Scc> = related()
        .flat_map(|scc| scc.heads.iter().map(move |&f| (f, scc)))
        .collect();
    let find = |other: &Scc| {
        other
            .pairs
            .iter()
            .find_map(|pair| by_pair.get(pair))
            .or_else(|| other.heads.iter().find_map(|f| by_head.get(f)))
            .copied()
    };
    others.iter().map(find).collect()
}

pub fn describe(before: &Analysis, after: &Analysis) -> String {
    let (old, new) = (sccs(before), sccs(after));
    let [before_edit, after_edit] = changed(&old, &new);
    let mut groups: [(&str, Vec<String>); 6] =
        ["broken", "fixed", "new", "gone", "proved", "open again"].map(|word| (word, Vec::new()));
    for (scc, earlier) in after_edit.iter().zip(counterparts(&old, after_edit)) {
        // An SCC is left open when a loop elsewhere ends the search.
        let fails = |state| !matches!(state, State::Proved | State::Open);
        match earlier.map(|earlier| earlier.state) {
            Some(State::Proved) if fails(scc.state) => groups[0].1.push(scc.name()),
            Some(state) if fails(state) && scc.state == State::Proved => {
                groups[1].1.push(scc.name())
            }
            None => groups[2].1.push(scc.name()),
            Some(State::Open) if scc.state == State::Proved => groups[4].1.push(scc.name()),
            Some(State::Proved) if scc.state == State::Open && after.settings.script.is_manual => {
                groups[5].1.push(scc.name())
            }
            _ => {}
        }
    }
    if after.outline.rows[0].attempt.is_some() {
        groups[3].1.extend(
            before_edit
                .iter()
                .zip(counterparts(&new, before_edit))
                .filter(|(_, later)| later.is_none())
                .map(|(scc, _)| scc.name()),
        );
    }
    let groups = groups.iter().filter(|(_, names)| !names.is_empty());
    let news = join(
        groups.map(|(word, names)| format!("{word}: {}", join_some(names.iter(), 3))),
        "; ",
    );
    let (was, is) = (before.verdict_in_words(), after.verdict_in_words());
    let verdict = if was == is {
        format!("Still {is}")
    } else {
        format!("{was} → {is}")
    };
    let has_no_sccs = after.settings.direct || after.proof().input().goal().includes_confluence();
    if has_no_sccs || after.settings.script.is_manual && news.is_empty() {
        return verdict;
    }
    format!(
        "{verdict}; {}",
        if news.is_empty() {
            "no SCC is new, broken or fixed"
        } else {
            &news
        }
    )
}
