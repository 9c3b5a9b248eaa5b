//! The proof tree as the rows that documents and the explorer show: systems, SCCs and their steps,
//! with numbers for SCCs, steps and pairs.

use crate::document::{Change, Notation, Phrase, Printer, Removal};
use crate::problem::{Goal, Problem};
use crate::proof::{Attempt, NodeId, Outcome, Proof, ROOT, State};
use crate::techniques::{Disproof, Nature, Step};
use crate::trs::{Map, OrderedSet, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowKind {
    System,
    Scc,
    Step,
    /// Stands for all further attempts on a node that gave nothing. In a full outline, the
    /// branches that they began follow it, one level deeper.
    Others,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub kind: RowKind,
    pub depth: usize,
    pub node: NodeId,
    /// The index of the attempt on the node that this row is about.
    pub attempt: Option<usize>,
    pub state: State,
    /// The number of the SCC that the row is or belongs to, such as `3.1`.
    pub scc: String,
    /// The number of the step, if the row stands for exactly one attempt.
    pub step: Option<usize>,
    /// The row is on a side branch: one that neither the answer nor an open problem depends on.
    pub is_aside: bool,
    /// The row is an attempt that failed on a problem which a later step took further.
    pub is_overcome: bool,
    /// The explorer hides what is below the row, and what repeats it, until the user asks for that.
    pub starts_folded: bool,
    /// For a failure of the LPO that a later step overcame, the first such row with the same outcome.
    pub repeats: Option<usize>,
    /// How many rows repeat this one.
    pub repetitions: usize,
}

impl Row {
    pub fn attempt<'a>(&self, proof: &'a Proof) -> Option<&'a Attempt> {
        self.attempt.map(|i| &proof.nodes[self.node].attempts[i])
    }

    pub fn step<'a>(&self, proof: &'a Proof) -> Option<&'a dyn Step> {
        Some(self.attempt(proof)?.applied()?.0)
    }

    pub fn disproof<'a>(&self, proof: &'a Proof) -> Option<&'a dyn Disproof> {
        self.attempt(proof)?.disproof()
    }

    /// Whether the row is a step in which the search for an LPO failed or gave up.
    pub fn is_failure(&self, proof: &Proof) -> bool {
        self.step.is_some() && self.attempt(proof).is_some_and(Attempt::is_lpo_failure)
    }
}

#[derive(Clone)]
pub struct Outline {
    pub rows: Vec<Row>,
    pub states: Vec<State>,
    pub pairs: OrderedSet<Rule>,
    notation: Notation,
    /// Also shows the branches that the answer does not rest on.
    full: bool,
    /// The last number given to a step of the main proof, and to one on a side branch.
    steps: [usize; 2],
    /// The number of the first step with each order. Steps that share an order share one set of
    /// usable rules, so the address of that set is the key.
    first_steps: Map<usize, usize>,
    /// The input's own SCCs, if they are on a side branch.
    abandoned_sccs: OrderedSet<NodeId>,
    /// Whether the rows being added are on a side branch.
    is_aside: bool,
}

fn address(removal: Removal) -> usize {
    std::ptr::from_ref(removal.usable).addr()
}

/// The problems that an attempt leaves. There are none unless it found a step.
pub(super) fn children(attempt: &Attempt) -> &[NodeId] {
    attempt.applied().map_or(&[], |(_, children)| children)
}

/// The number of a system among several that one step on termination leaves.
fn part_number(proof: &Proof, id: NodeId) -> Option<usize> {
    let parent = &proof.nodes[proof.nodes[id].parent?];
    (parent.problem.question().goal() == Goal::Termination).then_some(())?;
    let mut several = parent
        .attempts
        .iter()
        .map(children)
        .filter(|it| it.len() > 1);
    several.find_map(|parts| Some(1 + parts.iter().position(|&part| part == id)?))
}

impl Outline {
    /// A full outline gives every SCC, pair and step of the brief one the same number, so the screen
    /// and the exports agree. Side branches are numbered after them.
    pub fn new(proof: &Proof, full: bool) -> Self {
        let brief = Self::walk(proof, false, OrderedSet::default(), 0);
        match full {
            true => Self::walk(proof, true, brief.pairs, brief.steps[0]),
            false => brief,
        }
    }

    /// `pairs` have their numbers already, and the steps of side branches count on from `own_steps`.
    fn walk(proof: &Proof, full: bool, pairs: OrderedSet<Rule>, own_steps: usize) -> Self {
        let mut outline = Self {
            rows: Vec::new(),
            states: proof.states(),
            pairs,
            notation: proof.input().notation,
            full,
            steps: [0, own_steps],
            first_steps: Map::default(),
            abandoned_sccs: OrderedSet::default(),
            is_aside: false,
        };
        outline.system(proof, ROOT, 0, "");
        outline.find_repetitions(proof);
        outline.number_failures_last();
        outline
    }

    /// The steps of a proof count from 1 without a gap, also where the attempts that failed are left out.
    fn number_failures_last(&mut self) {
        let own = self.rows.iter().filter(|row| !row.is_aside);
        let mut order = Vec::from_iter(own.filter_map(|row| Some((row.is_overcome, row.step?))));
        if order.is_sorted() {
            return;
        }
        order.sort_unstable();
        let new: Map<usize, usize> = order.into_iter().map(|(_, old)| old).zip(1..).collect();
        let numbers = self.rows.iter_mut().filter_map(|row| row.step.as_mut());
        for number in numbers.chain(self.first_steps.values_mut()) {
            *number = new.get(number).copied().unwrap_or(*number);
        }
    }

    /// The failure on an open problem and those that the user asked for are of interest each time.
    fn find_repetitions(&mut self, proof: &Proof) {
        let mut firsts: Vec<(&Outcome, usize)> = Vec::new();
        for i in 0..self.rows.len() {
            let row = &self.rows[i];
            let is_overcome = |attempt: &&Attempt| {
                row.kind == RowKind::Step
                    && !row.is_aside
                    && attempt.is_lpo_failure()
                    && attempt.request.is_none()
                    && proof.decisive(row.node, &self.states).is_some()
            };
            let Some(Attempt { outcome, .. }) = row.attempt(proof).filter(is_overcome) else {
                continue;
            };
            let is_same = |other: &Outcome| match (outcome, other) {
                (Outcome::Stopped(a), Outcome::Stopped(b)) => a == b,
                (Outcome::Failed(a), Outcome::Failed(b)) => a == b,
                _ => false,
            };
            match firsts.iter().find(|(other, _)| is_same(other)) {
                Some(&(_, first)) => {
                    self.rows[i].repeats = Some(first);
                    self.rows[first].repetitions += 1;
                    self.rows[first].starts_folded = true;
                }
                None => firsts.push((outcome, i)),
            }
        }
    }

    /// Prints terms in the notation of the input, and pairs by the numbers of this outline.
    pub fn printer(&self) -> Printer<'_> {
        Printer {
            pairs: Some(&self.pairs),
            ..Printer::new(self.notation)
        }
    }

    pub fn say(&self, phrase: &Phrase) -> String {
        self.printer().say(phrase)
    }

    pub fn rule(&self, rule: &Rule) -> String {
        self.say(&rule.into())
    }

    /// Where an earlier step has shown the order of step `number`, a sentence that says so.
    pub fn repetition(&self, step: &dyn Step, number: usize) -> Option<String> {
        let first = *self.first_steps.get(&address(step.change().removal()?))?;
        (first < number)
            .then(|| format!("The order and the usable rules are those of step {first}."))
    }

    /// The number of a pair, as in `(3)`.
    pub fn label(&self, pair: &Rule) -> String {
        self.pairs
            .get_index_of(pair)
            .map_or(String::new(), |i| format!("({})", i + 1))
    }

    pub fn labels<'a>(&self, pairs: impl IntoIterator<Item = &'a Rule>) -> String {
        self.printer().labels(pairs)
    }

    /// The SCCs that `attempt` leaves.
    pub fn sccs_left(proof: &Proof, attempt: &Attempt) -> Vec<NodeId> {
        let below = children(attempt).iter().map(|&child| &proof.nodes[child]);
        let splits = below.filter(|child| matches!(child.problem, Problem::Pairs(_)));
        let attempts = splits.flat_map(|child| &child.attempts);
        attempts.flat_map(children).copied().collect()
    }

    /// The same, in the order of their pairs.
    pub fn sccs_after(&self, proof: &Proof, attempt: &Attempt) -> Vec<NodeId> {
        let mut sccs = Self::sccs_left(proof, attempt);
        sccs.sort_by_cached_key(|&id| self.pairs.get_index_of(&proof.nodes[id].problem.pairs()[0]));
        sccs
    }

    fn push(
        &mut self,
        kind: RowKind,
        depth: usize,
        node: NodeId,
        attempt: Option<usize>,
        state: State,
        scc: &str,
    ) {
        let steps = &mut self.steps[usize::from(self.is_aside)];
        *steps += usize::from(kind == RowKind::Step);
        let step = (kind == RowKind::Step).then_some(*steps);
        let is_settled = |state| matches!(state, State::Proved | State::Loops);
        let is_needless = kind == RowKind::Scc
            && !self.is_aside
            && is_settled(self.states[ROOT])
            && !is_settled(state);
        self.rows.push(Row {
            starts_folded: kind == RowKind::Others || is_needless,
            repeats: None,
            repetitions: 0,
            kind,
            depth,
            node,
            attempt,
            state,
            scc: scc.into(),
            step,
            is_aside: self.is_aside,
            is_overcome: false,
        });
    }

    fn step(&mut self, proof: &Proof, node: NodeId, index: usize, depth: usize, scc: &str) {
        let attempt = &proof.nodes[node].attempts[index];
        // The decisive step on a DP problem counts as proved, whatever became of the problems below it.
        let is_decisive = attempt.applied().is_some()
            && proof.nodes[node].problem.dp().is_some()
            && self.decisive(proof, node) == Some(index);
        let state = match is_decisive {
            true => State::Proved,
            false => attempt.state(&self.states),
        };
        self.push(RowKind::Step, depth, node, Some(index), state, scc);
        match attempt.applied().map(|(step, _)| step.change()) {
            Some(Change::Removal(removal)) => {
                _ = self
                    .first_steps
                    .entry(address(removal))
                    .or_insert(self.steps[usize::from(self.is_aside)])
            }
            Some(Change::Replacements(all)) => self
                .pairs
                .extend(all.iter().flat_map(|each| each.by).cloned()),
            Some(Change::Rules(rules)) => self
                .pairs
                .extend(rules.iter().filter(|rule| rule.is_pair()).cloned()),
            _ => {}
        }
    }

    fn decisive(&self, proof: &Proof, id: NodeId) -> Option<usize> {
        let decisive = proof.decisive(id, &self.states)?;
        let mut attempts = proof.nodes[id].attempts.iter();
        attempts.position(|attempt| std::ptr::eq(attempt, decisive))
    }

    /// The attempts on a node that its row of other attempts stands for.
    pub fn others(&self, proof: &Proof, id: NodeId) -> Vec<usize> {
        let (attempts, decisive) = (&proof.nodes[id].attempts, self.decisive(proof, id));
        let is_other = |&i: &usize| {
            let technique = attempts[i].technique;
            Some(i) != decisive
                && (!attempts[i].is_prominent() || attempts[i].has_result())
                && technique.nature() != Nature::Routine
        };
        (0..attempts.len()).filter(is_other).collect()
    }

    fn prominent_failures(&mut self, proof: &Proof, id: NodeId, depth: usize, name: &str) {
        // Most criteria for confluence fail on any system, which is of interest only if none succeeds.
        let are_criteria = proof.nodes[id]
            .problem
            .question()
            .goal()
            .includes_confluence();
        let is_settled = |id: NodeId| matches!(self.states[id], State::Proved | State::Loops);
        let is_needless = are_criteria && (is_settled(id) || is_settled(ROOT));
        for (i, attempt) in proof.nodes[id].attempts.iter().enumerate() {
            let is_shown = attempt.is_prominent() && (!is_needless || attempt.request.is_some());
            if is_shown && !attempt.has_result() {
                self.step(proof, id, i, depth, name);
                let is_overcome = !self.is_aside
                    && self.decisive(proof, id).is_some()
                    && (!are_criteria || is_needless);
                self.rows
                    .last_mut()
                    .into_iter()
                    .for_each(|row| row.is_overcome = is_overcome);
            }
        }
    }

    fn aside(&mut self, add_rows: impl FnOnce(&mut Self)) {
        let before = std::mem::replace(&mut self.is_aside, true);
        add_rows(self);
        self.is_aside = before;
    }

    /// One row for the attempts that did not settle a node, and below it what they began.
    fn fold_others(&mut self, proof: &Proof, id: NodeId, depth: usize, name: &str) {
        let (attempts, others) = (&proof.nodes[id].attempts, self.others(proof, id));
        let states = others.iter().map(|&i| &attempts[i]);
        let states = states.filter(|attempt| self.full || !attempt.has_result());
        let states = states.map(|attempt| attempt.state(&self.states));
        let Some(state) = states.max_by_key(|&state| (state != State::Open, state)) else {
            return;
        };
        self.push(RowKind::Others, depth, id, None, state, name);
        let branches = others.into_iter().filter(|&i| attempts[i].has_result());
        let is_full = self.full;
        for (i, letter) in branches.filter(|_| is_full).zip(('b'..='z').cycle()) {
            self.aside(|this| {
                this.step(proof, id, i, depth + 1, name);
                if proof.nodes[id].problem.dp().is_some() {
                    return this.after(proof, &attempts[i], depth + 2, &format!("{name}'"));
                }
                for &child in children(&attempts[i]) {
                    this.system(proof, child, depth + 2, &format!("{name}{letter}"));
                }
            });
        }
    }

    fn system(&mut self, proof: &Proof, id: NodeId, depth: usize, prefix: &str) {
        let (attempts, decisive) = (&proof.nodes[id].attempts, self.decisive(proof, id));
        let is_routine = |&i: &usize| {
            attempts[i].has_result() && attempts[i].technique.nature() == Nature::Routine
        };
        // A full outline always shows the input's own SCCs, since the LPO was tried on them.
        let routine = match self.full && id == ROOT {
            true => (0..attempts.len()).find(is_routine),
            false => decisive.filter(is_routine),
        };
        // A system without strict rules needs no row. In a full outline, nor does one between steps.
        let rules = proof.nodes[id].problem.trs().rules();
        let is_trivial = id != ROOT && decisive.is_some() && rules.iter().all(Rule::is_weak);
        let part = part_number(proof, id);
        let is_heading = id == ROOT || part.is_some() || decisive.is_none() || routine.is_some();
        let has_row = !is_trivial && (!self.full || is_heading);
        let prefix = &part.map_or(prefix.into(), |n| format!("{prefix}{n}."));
        if has_row {
            self.push(RowKind::System, depth, id, routine, self.states[id], prefix);
        }
        let below = depth + usize::from(has_row);
        self.prominent_failures(proof, id, below, prefix);
        if let Some(i) = routine.filter(|_| routine != decisive) {
            self.aside(|this| this.abandoned_pairs(proof, i, below));
        }
        if let Some(i) = decisive {
            self.branch(proof, id, i, below, prefix);
        }
        // Every run starts with cheap searches for a disproof, so those alone get no row.
        let is_search = |&i: &usize| attempts[i].technique.nature() != Nature::Disproving;
        let is_open = !matches!(self.states[id], State::Proved | State::Loops);
        let has_criteria = proof.nodes[id].problem.question().goal() == Goal::Confluence;
        let is_shown = self.full || has_criteria && self.states[ROOT] != State::Loops;
        if is_shown && is_open && self.others(proof, id).iter().any(is_search) {
            self.fold_others(proof, id, below, prefix);
        }
    }

    /// One row for the input's dependency pairs, where the proof took another way, and their SCCs below it.
    fn abandoned_pairs(&mut self, proof: &Proof, index: usize, depth: usize) {
        let attempt = &proof.nodes[ROOT].attempts[index];
        let (heading, change) = (self.rows.len(), attempt.applied().map(|it| it.0.change()));
        self.abandoned_sccs = Self::sccs_left(proof, attempt).into_iter().collect();
        let has_heading =
            matches!(change, Some(Change::Pairs(_))) && !self.abandoned_sccs.is_empty();
        if has_heading {
            self.step(proof, ROOT, index, depth, "");
        }
        self.branch(proof, ROOT, index, depth + usize::from(has_heading), "a");
        if let Some(row) = self.rows.get_mut(heading) {
            row.starts_folded = true;
        }
    }

    /// What one attempt makes of a system.
    fn branch(&mut self, proof: &Proof, id: NodeId, index: usize, depth: usize, prefix: &str) {
        let attempt = &proof.nodes[id].attempts[index];
        if let Some(Change::Pairs(pairs)) = attempt.applied().map(|(step, _)| step.change()) {
            self.pairs.reserve(pairs.len());
            self.pairs.extend(pairs.keys().cloned());
            return self.sccs(proof, &self.sccs_after(proof, attempt), depth, prefix);
        }
        self.step(proof, id, index, depth, prefix);
        for &child in children(attempt) {
            self.system(proof, child, depth + usize::from(!self.full), prefix);
        }
    }

    fn sccs(&mut self, proof: &Proof, sccs: &[NodeId], depth: usize, prefix: &str) {
        for (i, &id) in sccs.iter().enumerate() {
            let name = format!("{prefix}{}", i + 1);
            let heading = self.rows.len();
            let was_tried = !proof.nodes[id].attempts.is_empty();
            let first = self.decisive(proof, id).or(was_tried.then_some(0));
            self.push(RowKind::Scc, depth, id, first, self.states[id], &name);
            self.steps_from(proof, id, depth + 1, &name);
            if self.rows.len() == heading + 2
                && self.rows[heading + 1].kind == RowKind::Step
                && let Some(only) = self.rows.pop()
            {
                self.rows[heading] = Row {
                    kind: RowKind::Scc,
                    depth,
                    state: self.states[id],
                    ..only
                };
            }
        }
    }

    /// As long as a step leaves one SCC, the next step follows on the same level.
    fn steps_from(&mut self, proof: &Proof, mut id: NodeId, depth: usize, name: &str) {
        loop {
            let attempts = &proof.nodes[id].attempts;
            self.prominent_failures(proof, id, depth, name);
            let Some(decisive) = self.decisive(proof, id) else {
                // In manual mode the remaining problem needs a row, so that the user can select it.
                if attempts.is_empty() && self.rows.last().is_some_and(|row| row.node != id) {
                    self.push(RowKind::Others, depth, id, None, State::Open, name);
                }
                return self.fold_others(proof, id, depth, name);
            };
            self.step(proof, id, decisive, depth, name);
            self.systems_after(proof, &attempts[decisive], depth, name);
            match self.sccs_after(proof, &attempts[decisive])[..] {
                [only] => id = only,
                ref several => return self.sccs(proof, several, depth, &format!("{name}.")),
            }
        }
    }

    /// The system that a step has made of a DP problem, if it has.
    fn systems_after(&mut self, proof: &Proof, attempt: &Attempt, depth: usize, name: &str) {
        for &child in children(attempt) {
            if proof.nodes[child].problem.dp().is_none() {
                self.system(proof, child, depth, &format!("{name}."));
            }
        }
    }

    fn after(&mut self, proof: &Proof, attempt: &Attempt, depth: usize, name: &str) {
        self.systems_after(proof, attempt, depth, name);
        match self.sccs_after(proof, attempt)[..] {
            [only] => self.steps_from(proof, only, depth, name),
            ref several => self.sccs(proof, several, depth, &format!("{name}.")),
        }
    }

    /// Whether the system of a node lies between two removals, each of which lists all its rules.
    pub fn is_between_removals(&self, proof: &Proof, id: NodeId) -> bool {
        let removes = |id: NodeId| {
            let step = proof.decisive(id, &self.states).and_then(Attempt::applied);
            step.is_some_and(|(step, _)| step.change().removal().is_some())
        };
        removes(id) && proof.nodes[id].parent.is_some_and(removes)
    }

    /// The input's own SCCs or, if it has none, the first that the proof comes to.
    pub fn is_topmost(&self) -> impl Fn(&Row) -> bool + use<> {
        let is_scc = |row: &Row| row.kind == RowKind::Scc && !row.is_aside;
        let depth = self.rows.iter().filter(|row| is_scc(row));
        let (depth, own) = (
            depth.map(|row| row.depth).min(),
            self.abandoned_sccs.clone(),
        );
        move |row| match own.is_empty() {
            true => is_scc(row) && Some(row.depth) == depth,
            false => row.kind == RowKind::Scc && own.contains(&row.node),
        }
    }

    /// How many of the topmost SCCs are proved, and how many there are.
    pub fn tally(&self) -> (usize, usize) {
        let is_topmost = self.is_topmost();
        let own = || self.rows.iter().filter(|row| is_topmost(row));
        (
            own().filter(|row| row.state == State::Proved).count(),
            own().count(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prover::Settings;
    use crate::testing::{prove, system};

    #[test]
    fn the_screen_and_the_exports_number_alike() {
        let settings = Settings {
            threads: Some(1),
            techniques: Some(vec!["lpo", "subterm", "reversal"]),
            ..Settings::default()
        };
        let strings = "a(a(x)) -> b(c(x))  b(b(x)) -> b(a(x))";
        let proof = prove(system(strings), &settings).proof;
        let (brief, full) = (Outline::new(&proof, false), Outline::new(&proof, true));
        let sccs = |outline: &Outline, is_aside: bool| -> Vec<(NodeId, String, String)> {
            let rows = outline.rows.iter();
            rows.filter(|row| row.kind == RowKind::Scc && row.is_aside == is_aside)
                .map(|row| {
                    let labels = outline.labels(proof.nodes[row.node].problem.pairs());
                    (row.node, row.scc.clone(), labels)
                })
                .collect()
        };
        assert_eq!(sccs(&full, true)[0].1, "a1");
        assert_eq!(sccs(&brief, false)[0].1, "1");
        assert_eq!(sccs(&full, false), sccs(&brief, false));
        let steps = |outline: &Outline| -> Vec<_> {
            let own = outline.rows.iter().filter(|row| !row.is_aside);
            own.filter_map(|row| Some((row.step?, row.node, row.attempt)))
                .collect()
        };
        assert_eq!(steps(&full), steps(&brief));
    }
}
