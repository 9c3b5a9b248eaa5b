//! Unification of a left side with a part of another, and the critical pair that it gives.

use super::MAX_CELLS;
use super::flat::{Cell, Sides, Signature, arguments, subterm};
use crate::budget::{Stop, Work, at_most};

/// A unifier can be exponentially large as a tree, so one unification may visit only so many cells.
const MAX_VISITS: usize = 20 * MAX_CELLS;
const VISIT_PRICE: Work = 7;

/// A cell of the outer (0) or the inner (1) left side. Variable n of rule r is renamed to 2n + r.
type Place = (usize, usize);

#[derive(Default)]
pub struct Unifier {
    bindings: Vec<Option<Place>>,
    pending: Vec<[Place; 2]>,
    visits: usize,
}

/// Two rules with the unifier of their overlap.
pub struct Overlap<'a> {
    unifier: &'a mut Unifier,
    rules: [&'a Sides; 2],
    at: usize,
}

impl Unifier {
    /// The work since the last call.
    pub fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.visits) as Work * VISIT_PRICE
    }

    /// The overlap of `inner` with the part of the left side of `outer` at `at`, if they unify.
    pub fn overlap<'a>(
        &'a mut self,
        outer: &'a Sides,
        inner: &'a Sides,
        at: usize,
    ) -> Result<Option<Overlap<'a>>, Stop> {
        self.bindings.clear();
        self.pending.clear();
        self.pending.push([(0, at), (1, inner[0].len() - 1)]);
        let limit = self.visits + MAX_VISITS;
        let mut overlap = Overlap {
            unifier: self,
            rules: [outer, inner],
            at,
        };
        Ok(overlap.unify(limit)?.then_some(overlap))
    }

    fn binding(&self, x: usize) -> Option<Place> {
        *self.bindings.get(x)?
    }
}

impl Overlap<'_> {
    /// Follows bindings to a symbol, or to an unbound variable, whose new number it returns.
    fn resolve(&self, (mut rule, mut at): Place) -> (Place, Option<usize>) {
        loop {
            let x = self.rules[rule][0][at].as_variable().map(|n| 2 * n + rule);
            match x.and_then(|x| self.unifier.binding(x)) {
                Some(place) => (rule, at) = place,
                None => return ((rule, at), x),
            }
        }
    }

    fn unify(&mut self, limit: usize) -> Result<bool, Stop> {
        while let Some([s, t]) = self.unifier.pending.pop() {
            self.unifier.visits += 2;
            at_most(self.unifier.visits, limit)?;
            match (self.resolve(s), self.resolve(t)) {
                ((_, Some(x)), (_, Some(y))) if x == y => {}
                ((_, Some(x)), (place, _)) | ((place, _), (_, Some(x))) => {
                    if self.occurs(x, place, limit)? {
                        return Ok(false);
                    }
                    let bindings = &mut self.unifier.bindings;
                    bindings.resize(bindings.len().max(x + 1), None);
                    bindings[x] = Some(place);
                }
                (((r, i), None), ((q, j), None)) => {
                    let (s, t) = (&self.rules[r][0], &self.rules[q][0]);
                    if s[i].head != t[j].head {
                        return Ok(false);
                    }
                    for (i, j) in arguments(s, i).zip(arguments(t, j)) {
                        let [f, g] = [s[i].head, t[j].head];
                        if f != g && f >= 0 && g >= 0 {
                            return Ok(false);
                        }
                        self.unifier.pending.push([(r, i), (q, j)]);
                    }
                }
            }
        }
        Ok(true)
    }

    fn occurs(&mut self, x: usize, (rule, at): Place, limit: usize) -> Result<bool, Stop> {
        let part = subterm(&self.rules[rule][0], at);
        self.unifier.visits += 1 + part.len() / 4;
        at_most(self.unifier.visits, limit)?;
        for y in part.iter().filter_map(|cell| cell.as_variable()) {
            let y = 2 * y + rule;
            let occurs = match self.unifier.binding(y) {
                Some(place) => self.occurs(x, place, limit)?,
                None => x == y,
            };
            if occurs {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Appends the instance of some cells of one of the two rules.
    fn instantiate(
        &self,
        rule: usize,
        cells: &[Cell],
        signature: &Signature,
        out: &mut Vec<Cell>,
    ) -> Result<(), Stop> {
        for cell in cells {
            let Some(x) = cell.as_variable().map(|n| 2 * n + rule) else {
                signature.push(out, cell.head);
                continue;
            };
            match self.unifier.binding(x) {
                Some((rule, at)) => {
                    self.instantiate(rule, subterm(&self.rules[rule][0], at), signature, out)?
                }
                None => out.push(Cell::variable(x)),
            }
        }
        at_most(out.len(), MAX_CELLS)
    }

    /// Writes the redex of the inner rule.
    pub fn redex(&self, signature: &Signature, out: &mut Vec<Cell>) -> Result<(), Stop> {
        out.clear();
        self.instantiate(1, &self.rules[1][0], signature, out)
    }

    /// Writes the result of the inner step, and that of the step at the root.
    pub fn pair(&self, signature: &Signature, [left, right]: &mut Sides) -> Result<(), Stop> {
        let [[lhs, rhs], inner] = self.rules;
        let start = self.at + 1 - lhs[self.at].size as usize;
        left.clear();
        right.clear();
        self.instantiate(0, &lhs[..start], signature, left)?;
        self.instantiate(1, &inner[1], signature, left)?;
        self.instantiate(0, &lhs[self.at + 1..], signature, left)?;
        self.instantiate(0, rhs, signature, right)
    }
}
