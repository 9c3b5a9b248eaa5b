//! The one walk over the places of a term at which a rule might apply. What applies at a place
//! depends on the question, so the caller decides that.

use crate::trs::{Symbol, Term};
use smallvec::{SmallVec, smallvec};

/// Yields each subterm, from left to right. It sees the term as a tree, and does not recurse.
pub struct Places<'a> {
    /// The subterms from the root down to the current one.
    path: SmallVec<[&'a Term; 16]>,
    position: SmallVec<[usize; 16]>,
    /// How many arguments of the current subterm have been walked.
    walked: usize,
    is_yielded: bool,
    is_innermost_first: bool,
}

impl Term {
    /// Each subterm before its arguments, so the first redex is the leftmost outermost.
    pub fn outermost_first(&self) -> Places<'_> {
        Places {
            path: smallvec![self],
            position: SmallVec::new(),
            walked: 0,
            is_yielded: false,
            is_innermost_first: false,
        }
    }

    /// Each subterm after its arguments, so the first redex is the leftmost innermost.
    pub fn innermost_first(&self) -> Places<'_> {
        Places {
            is_innermost_first: true,
            ..self.outermost_first()
        }
    }
}

impl Places<'_> {
    /// The position of the subterm that was yielded last.
    pub fn at(&self) -> &[usize] {
        &self.position
    }

    /// The symbol directly above that subterm, and which of its arguments the subterm is.
    pub fn parent(&self) -> Option<(Symbol, usize)> {
        let above = self.path.iter().rev().nth(1)?;
        above.root().zip(self.position.last().copied())
    }

    /// Leaves out what lies below that subterm.
    pub fn skip_arguments(&mut self) {
        self.walked = usize::MAX;
    }
}

impl<'a> Iterator for Places<'a> {
    type Item = &'a Term;

    fn next(&mut self) -> Option<&'a Term> {
        loop {
            let term = *self.path.last()?;
            let due = usize::from(self.is_innermost_first) * term.args().len();
            self.is_yielded = self.walked == due && !self.is_yielded;
            if self.is_yielded {
                return Some(term);
            } else if let Some(arg) = term.args().get(self.walked) {
                self.path.push(arg);
                self.position.push(std::mem::take(&mut self.walked));
            } else {
                self.path.pop();
                self.walked = self.position.pop()? + 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::term;
    use crate::text::join;

    #[test]
    fn places_come_in_either_order_with_their_positions() {
        let term = term("f(g(x),h(y,z))");
        assert_eq!(
            join(term.innermost_first(), " "),
            "x g(x) y z h(y,z) f(g(x),h(y,z))"
        );
        let (mut places, mut seen) = (term.outermost_first(), Vec::new());
        while let Some(part) = places.next() {
            assert_eq!(term.at(places.at()), Some(part));
            seen.push(
                places
                    .parent()
                    .map(|(f, i)| format!("{f}{i}"))
                    .unwrap_or_default(),
            );
            if places.at() == [0] {
                places.skip_arguments();
            }
        }
        assert_eq!(seen, ["", "f0", "f1", "h0", "h1"]);
    }
}
