//! Lazy narrowing: finds the positions at which a step is needed before a term can unify with a pattern.
//! Postponing other steps avoids most interleavings.

use crate::trs::{Position, Term, Trs, fits};

pub struct Demand<'a> {
    rules: &'a Trs,
    /// Whether some left side is a variable, so that a step is possible at any position.
    anywhere: bool,
    pub positions: Vec<Position>,
}

impl<'a> Demand<'a> {
    pub fn new(rules: &'a Trs, anywhere: bool) -> Self {
        Self {
            rules,
            anywhere,
            positions: Vec::new(),
        }
    }

    /// Adds the positions needed for `term`, which stands at `at` and has the same root as `pattern`.
    pub fn towards(&mut self, term: &Term, pattern: &Term, at: &mut Position) {
        let depth = at.len();
        if first_clash(term, pattern, at) {
            // Some subterm on the path to the clash has to be rewritten.
            let path = at.split_off(depth);
            let mut part = term;
            for i in path {
                at.push(i);
                part = &part.args()[i];
                self.step_at(part, at);
            }
        } else if !fits(term, pattern) {
            // A repeated variable meets different terms, and any step may make them equal.
            term.visit(&mut |below, part| {
                if !below.is_empty() && !part.is_var() {
                    self.add([at, below].concat());
                }
            });
        }
        at.truncate(depth);
    }

    fn add(&mut self, position: Position) -> bool {
        let is_new = !self.positions.contains(&position);
        self.positions.extend(is_new.then_some(position));
        is_new
    }

    fn step_at(&mut self, term: &Term, at: &mut Position) {
        let rules = self.rules;
        let own = term.root().map_or(&[][..], |f| rules.rules_of(f));
        if (self.anywhere || !own.is_empty()) && self.add(at.clone()) {
            own.iter()
                .for_each(|&i| self.towards(term, &rules.rules()[i].lhs, at));
        }
    }
}

/// Extends `at` to the leftmost position where the two have different symbols.
fn first_clash(term: &Term, pattern: &Term, at: &mut Position) -> bool {
    if term.is_var() || pattern.is_var() {
        return false;
    }
    term.root() != pattern.root()
        || term
            .args()
            .iter()
            .zip(pattern.args())
            .enumerate()
            .any(|(i, (term, pattern))| {
                at.push(i);
                let found = first_clash(term, pattern, at);
                if !found {
                    at.pop();
                }
                found
            })
}
