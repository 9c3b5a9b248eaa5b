//! Completes an automaton on words, in a way that ends whenever the system is match-bounded (Endrullis,
//! Hofbauer and Waldmann).
//!
//! The *pivot* of a redex is the first of its edges of least height. All redexes of one rule with the same
//! pivot share one path for the right side, so each height has finitely many paths. The parts of the left
//! side before and after a pivot are matched edge by edge. Each partial match is stored at its state, and
//! continues when an edge is added there.

use super::{BASE, MAX_HEIGHT, Start};
use crate::budget::{Budget, Stop, Work, afford};
use crate::trs::{Automaton, Letter, OrderedSet, Set, State, Transition, Words};
use smallvec::SmallVec;
use std::collections::BTreeSet;

const FACT_PRICE: Work = 130;
const BYTES_PER_FACT: usize = 60;
/// The memory of a pivot, in units of `BYTES_PER_FACT`.
const FACTS_PER_PIVOT: usize = 2;

/// The two directions of reading, as indices into the arrays that have an entry for each.
const BACK: usize = 0;
const FORTH: usize = 1;

#[derive(Clone, Copy)]
struct Edge {
    letter: Letter,
    height: u32,
    /// The state at its other end.
    far: State,
}

#[derive(Default)]
struct Node {
    edges: [Vec<Edge>; 2],
    /// ε-transitions.
    links: [Vec<State>; 2],
    waiting: [Vec<Reader>; 2],
}

/// A partial match of a left side, outwards from a pivot. The next letter to match is the one before index
/// `cut` when reading backwards, and the one at `cut` when reading forwards.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reader {
    pivot: u32,
    cut: u32,
}

struct Pivot {
    rule: usize,
    /// The height of the right side. The end of a word counts as a pivot with height 0.
    height: u32,
    /// The index and state from which to match forwards, once the part before the pivot has matched.
    rest: Option<(u32, State)>,
    /// The states in which its redexes begin, and those in which they end.
    ends: [Vec<State>; 2],
    /// The first and last state of the path for its right side, once that exists.
    path: Option<[State; 2]>,
}

struct Completion<'a> {
    words: &'a Words,
    /// For each letter, its occurrences in left sides, as a rule and an index.
    places: Vec<Vec<(usize, u32)>>,
    nodes: Vec<Node>,
    pivots: Vec<Pivot>,
    links: Set<[State; 2]>,
    seen: [Set<(Reader, State)>; 2],
    pending: Vec<(usize, Reader, State)>,
    /// Pivots with redexes but no path, by height. The lowest come first, as their paths may serve higher
    /// ones too.
    wanting: BTreeSet<(u32, u32)>,
}

pub fn complete(words: &Words, start: Start, budget: &Budget) -> Result<Automaton, Stop> {
    let mut places = vec![Vec::new(); words.alphabet.len()];
    for (i, rule) in words.rules.iter().enumerate() {
        (0..)
            .zip(&rule.lhs)
            .for_each(|(place, &letter)| places[usize::from(letter)].push((i, place)));
    }
    let (pivots, links, seen, pending, wanting) = Default::default();
    let mut this = Completion {
        words,
        places,
        nodes: vec![Node::default()],
        pivots,
        links,
        seen,
        pending,
        wanting,
    };
    match start {
        Start::AllTerms => (0..words.alphabet.len())
            .for_each(|letter| this.add_edge([BASE; 2], letter as Letter, 0)),
        Start::ForwardClosures => {
            this.admit(words.rules.iter().flat_map(|rule| &rule.rhs), budget)?;
            (0..words.rules.len()).for_each(|rule| this.add_start(rule))
        }
    }
    loop {
        while !this.pending.is_empty() {
            let batch: Vec<_> = this
                .pending
                .drain(this.pending.len().saturating_sub(256)..)
                .collect();
            budget.spend(batch.len(), FACT_PRICE)?;
            batch
                .into_iter()
                .for_each(|(way, reader, state)| this.read(way, reader, state));
            afford(this.facts(), BYTES_PER_FACT)?;
        }
        match this.wanting.pop_first() {
            None => return Ok(this.automaton()),
            Some((height, _)) if height > MAX_HEIGHT => return Err(Stop::TooLarge),
            Some((_, pivot)) => this.serve(pivot as usize, budget)?,
        }
    }
}

impl<'a> Completion<'a> {
    fn facts(&self) -> usize {
        let seen: usize = self.seen.iter().map(Set::len).sum();
        seen + self.pending.len() / 2 + FACTS_PER_PIVOT * self.pivots.len()
    }

    /// Checks that memory and budget suffice for edges with these letters. Each edge is a pivot for every
    /// occurrence of its letter in a left side, so their number can be quadratic.
    fn admit(
        &self,
        letters: impl Iterator<Item = &'a Letter>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let pivots: usize = letters.map(|&it| self.places[usize::from(it)].len()).sum();
        afford(
            self.facts() + (FACTS_PER_PIVOT + 1) * pivots,
            BYTES_PER_FACT,
        )?;
        budget.foresee(pivots, FACT_PRICE)
    }

    fn new_state(&mut self) -> State {
        self.nodes.push(Node::default());
        self.nodes.len() as State - 1
    }

    fn add_start(&mut self, rule: usize) {
        let path = self.add_path(rule, 0);
        let pivot = self.pivots.len() as u32;
        self.pivots.push(Pivot {
            rule,
            height: 0,
            rest: None,
            ends: Default::default(),
            path: Some(path),
        });
        self.add_link([path[FORTH], BASE]);
        let cuts = 1..self.words.rules[rule].lhs.len() as u32;
        self.pending
            .extend(cuts.map(|cut| (BACK, Reader { pivot, cut }, BASE)));
    }

    fn add_path(&mut self, rule: usize, height: u32) -> [State; 2] {
        let (first, words) = (self.new_state(), self.words);
        let step = |from: State, &letter: &Letter| {
            let to = self.new_state();
            self.add_edge([from, to], letter, height);
            to
        };
        [first, words.rules[rule].rhs.iter().fold(first, step)]
    }

    fn add_edge(&mut self, ends: [State; 2], letter: Letter, height: u32) {
        for way in [BACK, FORTH] {
            let (near, edge) = (
                ends[1 - way] as usize,
                Edge {
                    letter,
                    height,
                    far: ends[way],
                },
            );
            self.nodes[near].edges[way].push(edge);
            let next: Vec<_> = self.nodes[near].waiting[way]
                .iter()
                .filter_map(|&reader| self.across(way, reader, edge))
                .collect();
            self.pending.extend(next);
        }
        for &(rule, cut) in &self.places[usize::from(letter)] {
            self.pending.push((
                BACK,
                Reader {
                    pivot: self.pivots.len() as u32,
                    cut,
                },
                ends[BACK],
            ));
            self.pivots.push(Pivot {
                rule,
                height: height + 1,
                rest: Some((cut + 1, ends[FORTH])),
                ends: Default::default(),
                path: None,
            });
        }
    }

    fn add_link(&mut self, ends: [State; 2]) {
        if ends[BACK] == ends[FORTH] || !self.links.insert(ends) {
            return;
        }
        for way in [BACK, FORTH] {
            let near = &mut self.nodes[ends[1 - way] as usize];
            near.links[way].push(ends[way]);
            self.pending.extend(
                near.waiting[way]
                    .iter()
                    .map(|&reader| (way, reader, ends[way])),
            );
        }
    }

    /// Advances a partial match over `edge`, if the letter matches and the pivot remains the first edge of
    /// least height.
    fn across(
        &self,
        way: usize,
        Reader { pivot, cut }: Reader,
        edge: Edge,
    ) -> Option<(usize, Reader, State)> {
        let Pivot { rule, height, .. } = self.pivots[pivot as usize];
        let (place, cut) = if way == BACK {
            (cut - 1, cut - 1)
        } else {
            (cut, cut + 1)
        };
        let fits = self.words.rules[rule].lhs[place as usize] == edge.letter
            && edge.height + way as u32 >= height;
        fits.then_some((way, Reader { pivot, cut }, edge.far))
    }

    fn read(&mut self, way: usize, reader: Reader, state: State) {
        if !self.seen[way].insert((reader, state)) {
            return;
        }
        let pivot = &mut self.pivots[reader.pivot as usize];
        if reader.cut as usize != [0, self.words.rules[pivot.rule].lhs.len()][way] {
            self.nodes[state as usize].waiting[way].push(reader);
            let node = &self.nodes[state as usize];
            let next: SmallVec<[_; 4]> = node.edges[way]
                .iter()
                .filter_map(|&edge| self.across(way, reader, edge))
                .collect();
            self.pending.extend(
                next.into_iter()
                    .chain(node.links[way].iter().map(|&far| (way, reader, far))),
            );
            return;
        }
        pivot.ends[way].push(state);
        self.pending.extend(
            pivot
                .rest
                .take()
                .map(|(cut, state)| (FORTH, Reader { cut, ..reader }, state)),
        );
        match pivot.path {
            Some(path) => self.join(way, state, path),
            None if pivot.ends.iter().all(|ends| !ends.is_empty()) => {
                _ = self.wanting.insert((pivot.height, reader.pivot))
            }
            None => {}
        }
    }

    fn join(&mut self, way: usize, state: State, path: [State; 2]) {
        self.add_link(if way == BACK {
            [state, path[BACK]]
        } else {
            [path[FORTH], state]
        });
    }

    /// Adds the path for a pivot's right side, unless existing paths already connect the ends of all its redexes.
    fn serve(&mut self, index: usize, budget: &Budget) -> Result<(), Stop> {
        let Pivot {
            rule,
            height,
            ref ends,
            ..
        } = self.pivots[index];
        let mut is_served = true;
        for &begin in &ends[BACK] {
            let reached = self.follow(begin, &self.words.rules[rule].rhs, height, budget)?;
            is_served = ends[FORTH].iter().all(|end| reached.contains(end));
            if !is_served {
                break;
            }
        }
        if !is_served {
            self.admit(self.words.rules[rule].rhs.iter(), budget)?;
            let (ends, path) = (ends.clone(), self.add_path(rule, height));
            self.pivots[index].path = Some(path);
            for way in [BACK, FORTH] {
                ends[way]
                    .iter()
                    .for_each(|&state| self.join(way, state, path));
            }
        }
        Ok(())
    }

    fn follow(
        &self,
        begin: State,
        word: &[Letter],
        height: u32,
        budget: &Budget,
    ) -> Result<OrderedSet<State>, Stop> {
        let (mut states, mut letters, mut met): (OrderedSet<State>, _, _) =
            ([begin].into_iter().collect(), word.iter(), 0);
        loop {
            let mut done = 0;
            while let Some(&state) = states.get_index(done) {
                states.extend(&self.nodes[state as usize].links[FORTH]);
                done += 1;
            }
            met += done;
            let Some(&letter) = letters.next().filter(|_| done > 0) else {
                return budget.spend(met, FACT_PRICE).map(|()| states);
            };
            let edges = states
                .iter()
                .flat_map(|&state| &self.nodes[state as usize].edges[FORTH]);
            states = edges
                .filter(|edge| (edge.letter, edge.height) == (letter, height))
                .map(|edge| edge.far)
                .collect();
        }
    }

    /// The result as a tree automaton. That reads a word from its end, so every edge is reversed.
    fn automaton(&self) -> Automaton {
        let mut automaton = Automaton::default();
        for (target, node) in (0..).zip(&self.nodes) {
            for &Edge {
                letter,
                height,
                far,
            } in &node.edges[FORTH]
            {
                automaton.add(Transition {
                    symbol: self.words.symbol(letter),
                    height,
                    args: [far].as_slice().into(),
                    target,
                });
            }
            node.links[FORTH]
                .iter()
                .for_each(|&far| automaton.link(far, target));
        }
        automaton
    }
}
