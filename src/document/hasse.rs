//! The layout of a precedence: classes of equivalent symbols, which class lies directly above which,
//! and from those the chains that documents print and the levels that the explorer draws.

use super::{Phrase, Sign, phrase};
use crate::trs::{Comparison, OrderedMap, OrderedSet, Symbol};
use petgraph::unionfind::UnionFind;
use std::cmp::Reverse;

pub struct Hasse {
    classes: Vec<Vec<Symbol>>,
    /// For each class, those directly below it.
    pub below: Vec<Vec<usize>>,
}

/// The connected components of `0..len` under `links`, in the order of their least members.
fn groups(len: usize, links: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(len);
    for (a, b) in links {
        sets.union(a, b);
    }
    let (mut roots, mut groups) = (OrderedSet::default(), Vec::new());
    for member in 0..len {
        match roots.insert_full(sets.find_mut(member)) {
            (_, true) => groups.push(vec![member]),
            (group, false) => groups[group].push(member),
        }
    }
    groups
}

impl Hasse {
    /// None of the comparisons may follow from the others.
    pub fn new(comparisons: &[Comparison]) -> Self {
        let mut symbols = OrderedSet::default();
        let mut index = |f: Symbol| symbols.insert_full(f).0;
        let facts: Vec<(usize, usize, bool)> = comparisons
            .iter()
            .map(|fact| (index(fact.greater), index(fact.smaller), fact.strict))
            .collect();
        let with = |strict| {
            let chosen = facts.iter().filter(move |fact| fact.2 == strict);
            chosen.map(|&(f, g, _)| (f, g))
        };
        let classes = groups(symbols.len(), with(false));
        let mut class_of = vec![0; symbols.len()];
        for (class, members) in classes.iter().enumerate() {
            members.iter().for_each(|&f| class_of[f] = class);
        }
        let mut below = vec![Vec::new(); classes.len()];
        for (f, g) in with(true) {
            if !below[class_of[f]].contains(&class_of[g]) {
                below[class_of[f]].push(class_of[g]);
            }
        }
        let spelt = |members: &Vec<usize>| members.iter().map(|&f| symbols[f]).collect();
        Self {
            classes: classes.iter().map(spelt).collect(),
            below,
        }
    }

    /// Such as `a ≈ b ≈ c`.
    pub fn name(&self, class: usize) -> Phrase {
        Phrase::join(self.classes[class].iter().map(|&f| f.into()), Sign::Tied)
    }

    /// The connected components of the diagram, each as its levels from the top down. The levels
    /// follow the total precedence `model`, so each class is above all classes on later levels.
    pub fn components(&self, model: &OrderedMap<Symbol, usize>) -> Vec<Vec<Vec<usize>>> {
        let height = |class: usize| model.get(&self.classes[class][0]).copied().unwrap_or(0);
        let levels = |mut component: Vec<usize>| {
            component.sort_by_key(|&class| Reverse(height(class)));
            let mut levels: Vec<Vec<usize>> = Vec::new();
            for equals in component.chunk_by(|&a, &b| height(a) == height(b)) {
                let is_above =
                    |&class: &usize| self.below[class].iter().any(|b| equals.contains(b));
                match levels.last_mut() {
                    Some(level) if !level.iter().any(is_above) => level.extend(equals),
                    _ => levels.push(equals.to_vec()),
                }
            }
            levels
        };
        let links = self.below.iter().enumerate();
        let links = links.flat_map(|(a, below)| below.iter().map(move |&b| (a, b)));
        let components = groups(self.classes.len(), links);
        components.into_iter().map(levels).collect()
    }

    /// Chains such as `a > b ≈ c > {d, e}`, which together state each comparison once.
    pub fn chains(&self) -> Vec<Phrase> {
        let is_minimal = |class: &usize| self.below[*class].is_empty();
        // The comparisons that no chain has stated yet. They are taken from the end, so those with
        // minimal classes come last, and can be stated together.
        let mut unstated = self.below.clone();
        let mut entering = vec![0; unstated.len()];
        for below in &mut unstated {
            below.sort_by_key(is_minimal);
            below.reverse();
            below.iter().for_each(|&lower| entering[lower] += 1);
        }
        // A class is written in full once, and after that as its first symbol.
        let mut is_named = vec![false; unstated.len()];
        let mut name = |class: usize| match std::mem::replace(&mut is_named[class], true) {
            true => self.classes[class][0].into(),
            false => self.name(class),
        };
        // A chain starts where no unstated comparison leads in, so that it is as long as it can be.
        let tops = (0..entering.len()).filter(|&class| entering[class] == 0);
        let (alone, mut tops): (Vec<usize>, Vec<usize>) = tops.partition(is_minimal);
        let mut chains = Vec::new();
        tops.reverse();
        while let Some(&top) = tops.last() {
            if unstated[top].is_empty() {
                tops.pop();
                continue;
            }
            let (mut chain, mut class) = (name(top), top);
            while let Some(lower) = unstated[class].pop() {
                let mut next = name(lower);
                if is_minimal(&lower) && !unstated[class].is_empty() {
                    let others = unstated[class].drain(..).rev().map(&mut name);
                    next = phrase!["{", next, ", ", Phrase::join(others, ", "), "}"];
                }
                (chain, class) = (phrase![chain, Sign::Greater, next], lower);
                entering[lower] -= 1;
                tops.extend((entering[lower] == 0).then_some(lower));
            }
            chains.push(chain);
        }
        chains.extend(alone.into_iter().map(name));
        chains
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Notation, Printer};

    #[test]
    fn chains_state_every_comparison_once() {
        let chains = |facts: &str| {
            let fact = |text: &str| Comparison {
                greater: Symbol::new(&text[..1], 0),
                smaller: Symbol::new(&text[2..], 0),
                strict: text.contains('>'),
            };
            let chains = Hasse::new(&facts.split(' ').map(fact).collect::<Vec<_>>()).chains();
            let printer = Printer::new(Notation::Terms);
            Vec::from_iter(chains.iter().map(|chain| printer.say(chain)))
        };
        assert_eq!(chains("c>d b=c a>b"), ["a > c ≈ b > d"]);
        assert_eq!(chains("a=b b=c"), ["a ≈ b ≈ c"]);
        assert_eq!(chains("a>b a>c b>d c>d"), ["a > b > d", "a > c > d"]);
        assert_eq!(chains("a>b a>c a>d c>e"), ["a > c > e", "a > {b, d}"]);
    }
}
