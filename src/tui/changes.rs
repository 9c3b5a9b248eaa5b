//! One line on what a change did to the proof.

use super::analysis::Analysis;

use crate::proof::State;
use crate::text::{join, join_some};
use crate::trs::{Map, Rule, Symbol};

struct Scc<'a> {
    name: String,
    pairs: &'a [Rule],
    heads: &'a [Symbol],
    state: State,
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
        name: format!("SCC {} ({})", row.scc, join_some(heads.iter(), 2)),
        pairs: analysis.pairs(row.node),
        heads,
        state: row.state,
    })
    .collect()
}

/// Finds in `sccs` the one that shares a pair with another, or else a tuple symbol.
fn counterparts<'a>(sccs: &'a [Scc<'a>], others: &[Scc]) -> Vec<Option<&'a Scc<'a>>> {
    let by_pair: Map<&Rule, &Scc> = sccs
        .iter()
        .flat_map(|scc| scc.pairs.iter().map(move |pair| (pair, scc)))
        .collect();
    let by_head: Map<Symbol, &Scc> = sccs
        .iter()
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
    let mut groups: [(&str, Vec<&str>); 6] =
        ["broken", "mended", "new", "gone", "proved", "open again"].map(|word| (word, Vec::new()));
    for (scc, earlier) in new.iter().zip(counterparts(&old, &new)) {
        // An SCC is left open when a loop elsewhere ends the search.
        let fails = |state| !matches!(state, State::Proved | State::Open);
        match earlier.map(|earlier| earlier.state) {
            Some(State::Proved) if fails(scc.state) => groups[0].1.push(&scc.name),
            Some(state) if fails(state) && scc.state == State::Proved => {
                groups[1].1.push(&scc.name)
            }
            None => groups[2].1.push(&scc.name),
            Some(State::Open) if scc.state == State::Proved => groups[4].1.push(&scc.name),
            Some(State::Proved) if scc.state == State::Open && after.settings.script.is_manual => {
                groups[5].1.push(&scc.name)
            }
            _ => {}
        }
    }
    if after.outline.rows[0].attempt.is_some() {
        groups[3].1.extend(
            old.iter()
                .zip(counterparts(&new, &old))
                .filter(|(_, later)| later.is_none())
                .map(|(scc, _)| scc.name.as_str()),
        );
    }
    let groups = groups.iter().filter(|(_, names)| !names.is_empty());
    let news = join(
        groups.map(|(word, names)| format!("{word}: {}", join_some(names.iter(), 3))),
        "; ",
    );
    let (was, is) = (before.conclusion.verdict, after.conclusion.verdict);
    let verdict = if was == is {
        format!("Still {is}")
    } else {
        format!("{was} → {is}")
    };
    if after.settings.direct {
        return verdict;
    }
    format!(
        "{verdict}; {}",
        if news.is_empty() {
            "no SCC is new, broken or mended"
        } else {
            &news
        }
    )
}
