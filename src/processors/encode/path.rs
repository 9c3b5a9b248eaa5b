//! LPO modulo an argument filtering (Definitions 7 and 8). RPO adds statuses, and WPO weights.

use super::filter::FilterBits;
use super::polynomial::PolynomialEncoder;
use super::precedence::Precedence;
use super::status::{self, Status};
use super::{Encoder, Task};
use crate::orders::{Filter, Filtering, Order, PathKind, PathOrder};
use crate::processors::Pin;
use crate::proof::Template;
use crate::sat::{Bit, Formula};
use crate::trs::{Map, OrderedSet, Symbol, Term};
use smallvec::SmallVec;
use std::rc::Rc;

type Bits = SmallVec<[Bit; 8]>;

/// What the formula around a comparison has already asserted about one symbol's filter.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Fact {
    #[default]
    Nothing,
    List,
    ListWith(u32),
    Collapsed(u32),
}

/// The top-down context (optimisation 2). It covers only the two root symbols of a comparison:
/// every further fact would multiply the variants of each subformula and defeat sharing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Known {
    left: Fact,
    right: Fact,
    greater: bool,
}

/// One side of a comparison.
#[derive(Clone, Copy)]
struct Operand<'t> {
    term: &'t Term,
    /// The number of its root, unless it is a variable.
    root: Option<usize>,
    fact: Fact,
}

struct Unknowns {
    filter: FilterBits,
    status: Option<Status>,
}

pub struct PathEncoder {
    template: Template,
    signature: OrderedSet<Symbol>,
    symbols: Rc<[Unknowns]>,
    precedence: Precedence,
    weights: Option<PolynomialEncoder>,
    known: Map<(Term, Term, bool, Known), Bit>,
}

impl PathEncoder {
    pub fn new(template: Template, task: &Task, formula: &mut Formula) -> Self {
        let weights = match template {
            Template::Wpo(shape) => Some(PolynomialEncoder::new(shape, task, formula)),
            _ => None,
        };
        let mut unknowns = |&f: &Symbol| {
            let filter = FilterBits::new(formula, f, false);
            weights
                .iter()
                .for_each(|weights| weights.agree_with(formula, f, &filter));
            let status = (template != Template::Lpo)
                .then(|| Status::new(formula, f, &filter, template == Template::Rpo));
            Unknowns { filter, status }
        };
        let symbols = task.signature.iter().map(&mut unknowns).collect();
        let precedence = Precedence::new(task, formula);
        Self {
            template,
            signature: task.signature.clone(),
            symbols,
            precedence,
            weights,
            known: Map::default(),
        }
    }

    fn number(&self, f: Symbol) -> usize {
        self.signature
            .get_index_of(&f)
            .expect("the signature has every symbol of the problem")
    }

    /// Compares parts of `outer`, whose facts they inherit.
    fn recurse(
        &mut self,
        formula: &mut Formula,
        [s, t]: [&Term; 2],
        strict: bool,
        outer: [Operand; 2],
        greater: bool,
    ) -> Bit {
        if !formula.optimisations().context {
            return self.tau(formula, s, t, strict, Known::default());
        }
        let fact = |term: &Term| {
            let about = outer
                .iter()
                .filter(|side| term.root().is_some() && side.term.root() == term.root());
            about
                .map(|side| side.fact)
                .find(|&fact| fact != Fact::Nothing)
                .unwrap_or_default()
        };
        let greater =
            greater && s.root() == outer[0].term.root() && t.root() == outer[1].term.root();
        self.tau(
            formula,
            s,
            t,
            strict,
            Known {
                left: fact(s),
                right: fact(t),
                greater,
            },
        )
    }

    fn tau(
        &mut self,
        formula: &mut Formula,
        s: &Term,
        t: &Term,
        strict: bool,
        known: Known,
    ) -> Bit {
        let optimisations = formula.optimisations();
        if s == t && (s.is_var() || optimisations.simplify) {
            return Bit::from(!strict);
        } else if s.is_var() && (strict || t.is_var()) {
            return Bit::FALSE;
        }
        let key = (s.clone(), t.clone(), strict, known);
        if let Some(&bit) = self.known.get(&key) {
            formula.count_shared();
            return bit;
        } else if formula.is_exhausted() {
            return Bit::FALSE;
        }
        let operand = |term, fact| Operand {
            term,
            root: Term::root(term).map(|f| self.number(f)),
            fact,
        };
        let mut bit = self.cases(
            formula,
            operand(s, known.left),
            operand(t, known.right),
            strict,
            known.greater,
        );
        if let Some(weights) = &mut self.weights {
            let (heavier, as_heavy) = (
                weights.compare(formula, s, t, true),
                weights.compare(formula, s, t, false),
            );
            let decided = formula.or([heavier, bit]);
            bit = formula.and([as_heavy, decided]);
        }
        if optimisations.share {
            self.known.insert(key, bit);
        }
        bit
    }

    fn list(&self, side: Operand) -> Bit {
        match (side.root, side.fact) {
            (None, _) | (_, Fact::Collapsed(_)) => Bit::FALSE,
            (Some(f), Fact::Nothing) => self.symbols[f].filter.list,
            _ => Bit::TRUE,
        }
    }

    fn keeps(&self, side: Operand, i: usize) -> Bit {
        match (side.root, side.fact) {
            (_, Fact::Collapsed(j)) => Bit::from(i == j as usize),
            (_, Fact::ListWith(j)) if i == j as usize => Bit::TRUE,
            (root, _) => root.map_or(Bit::FALSE, |f| self.symbols[f].filter.keeps[i]),
        }
    }

    fn cases(
        &mut self,
        formula: &mut Formula,
        s: Operand,
        t: Operand,
        strict: bool,
        greater: bool,
    ) -> Bit {
        let mut cases = Bits::new();
        // Case 1(a): the right root collapses.
        for (j, arg) in t.term.args().iter().enumerate() {
            let guard = [!self.list(t), self.keeps(t, j)];
            if !guard.contains(&Bit::FALSE) {
                let holds = self.recurse(
                    formula,
                    [s.term, arg],
                    strict,
                    [
                        s,
                        Operand {
                            fact: Fact::Collapsed(j as u32),
                            ..t
                        },
                    ],
                    greater,
                );
                cases.push(formula.and(guard.into_iter().chain([holds])));
            }
        }
        let first = cases.len();
        // Case 2: the left root collapses, or keeps an argument that is large enough.
        for (i, arg) in s.term.args().iter().enumerate() {
            let ways = [
                (!self.list(s), Fact::Collapsed(i as u32), strict),
                (self.list(s), Fact::ListWith(i as u32), false),
            ];
            // A weak comparison holds in both ways or in neither, and a strict one implies the weak.
            let merged = [(Bit::TRUE, s.fact, strict), ways[1]];
            let ways = if formula.optimisations().context || !formula.optimisations().simplify {
                &ways[..]
            } else {
                &merged[..1 + usize::from(strict)]
            };
            for &(shape, fact, strict) in ways {
                let guard = [shape, self.keeps(s, i)];
                if !guard.contains(&Bit::FALSE) {
                    let holds = self.recurse(
                        formula,
                        [arg, t.term],
                        strict,
                        [Operand { fact, ..s }, t],
                        greater,
                    );
                    cases.push(formula.and(guard.into_iter().chain([holds])));
                }
            }
        }
        // Where the right root collapses, case 1(a) says it all. Ruling out the rest speeds up refutations.
        if t.root.is_some() {
            let any = formula.or(cases.drain(first..));
            cases.push(formula.and([self.list(t), any]));
        }
        if let (None, Some(g)) = (s.root, t.root.filter(|_| self.template != Template::Lpo)) {
            let least = self.precedence.least(formula, g);
            let is_constant = (0..t.term.args().len()).map(|j| !self.keeps(t, j));
            cases.push(formula.and(is_constant.chain([self.list(t), least])));
        }
        if let Some((f, g)) = s
            .root
            .zip(t.root)
            .filter(|_| self.list(s) != Bit::FALSE && self.list(t) != Bit::FALSE)
        {
            cases.push(self.by_roots(formula, (f, s), (g, t), strict, greater));
        }
        formula.or(cases)
    }

    /// Case 1(b): neither root collapses.
    fn by_roots(
        &mut self,
        formula: &mut Formula,
        (f, s): (usize, Operand),
        (g, t): (usize, Operand),
        strict: bool,
        greater: bool,
    ) -> Bit {
        let mut parts = Bits::from_slice(&[self.list(s), self.list(t)]);
        let [s, t] = [s, t].map(|side| Operand {
            fact: if side.fact == Fact::Nothing {
                Fact::List
            } else {
                side.fact
            },
            ..side
        });
        let only_greater = f != g && !self.precedence.is_quasi();
        for (j, arg) in t.term.args().iter().enumerate() {
            let outer = [
                s,
                Operand {
                    fact: Fact::ListWith(j as u32),
                    ..t
                },
            ];
            let below = self.recurse(formula, [s.term, arg], true, outer, greater || only_greater);
            parts.push(formula.implies(self.keeps(t, j), below));
        }
        if !greater {
            let above = self.precedence.greater(formula, f, g);
            let by_arguments = if only_greater {
                Bit::FALSE
            } else {
                self.arguments(formula, (f, s), (g, t), strict)
            };
            parts.extend([
                self.precedence.at_least(formula, f, g),
                formula.or([above, by_arguments]),
            ]);
        }
        formula.and(parts)
    }

    fn arguments(
        &mut self,
        formula: &mut Formula,
        (f, s): (usize, Operand),
        (g, t): (usize, Operand),
        strict: bool,
    ) -> Bit {
        let [left, right] = [s, t].map(|side| {
            (0..side.term.args().len())
                .map(|i| self.keeps(side, i))
                .collect::<Bits>()
        });
        let symbols = self.symbols.clone();
        let compare = &mut |formula: &mut Formula, i: usize, j: usize, strict| {
            self.recurse(
                formula,
                [&s.term.args()[i], &t.term.args()[j]],
                strict,
                [s, t],
                false,
            )
        };
        match symbols[f].status.as_ref().zip(symbols[g].status.as_ref()) {
            None if f == g => status::aligned(formula, &left, strict, compare),
            None => status::staggered(formula, &left, &right, strict, compare),
            // With an empty side, or one argument on each, every status compares alike.
            Some((a, b)) if left.is_empty() || right.is_empty() || f == g && left.len() == 1 => {
                a.permuted(formula, b, strict, compare)
            }
            Some((a, b)) => {
                let in_order = a.permuted(formula, b, strict, compare);
                let both = formula.and([a.multiset, b.multiset]);
                let as_multisets = if both == Bit::FALSE {
                    both
                } else {
                    status::multiset(formula, &left, &right, strict, compare)
                };
                let cases = [
                    formula.and([!a.multiset, !b.multiset, in_order]),
                    formula.and([both, as_multisets]),
                ];
                formula.or(cases)
            }
        }
    }
}

impl Encoder for PathEncoder {
    fn compare(&mut self, formula: &mut Formula, s: &Term, t: &Term, strict: bool) -> Bit {
        self.tau(formula, s, t, strict, Known::default())
    }

    fn regards(&mut self, formula: &mut Formula, f: Symbol, i: usize) -> Bit {
        let kept = self.symbols[self.number(f)].filter.keeps[i];
        self.weights
            .as_mut()
            .map_or(kept, |weights| weights.regards(formula, f, i))
    }

    fn pin(&mut self, formula: &mut Formula, pin: &Pin) -> Bit {
        let [f, g] = pin.symbols().map(|f| self.number(f));
        match pin {
            Pin::Greater(..) => self.precedence.greater(formula, f, g),
            Pin::AtLeast(..) => self.precedence.at_least(formula, f, g),
            Pin::Equivalent(..) => {
                let both_ways = [
                    self.precedence.at_least(formula, f, g),
                    self.precedence.at_least(formula, g, f),
                ];
                formula.and(both_ways)
            }
            Pin::Filter(_, filter) => self.symbols[f].filter.equals(formula, filter),
        }
    }

    fn refine(&mut self, formula: &mut Formula) -> bool {
        self.precedence.refine(formula)
    }

    fn decode(&self, formula: &Formula, symbols: &OrderedSet<Symbol>) -> Order {
        let unknowns = |f: Symbol| &self.symbols[self.number(f)];
        let filter = |f| match (unknowns(f).filter.decode(formula), &unknowns(f).status) {
            (Filter::Keep(_), Some(status)) => Filter::Keep(status.decode(formula)),
            (filter, _) => filter,
        };
        let is_multiset = |&f: &Symbol| {
            unknowns(f)
                .status
                .as_ref()
                .is_some_and(|status| formula.value(status.multiset))
        };
        let kind = match &self.weights {
            Some(weights) => PathKind::Weighted(weights.interpretation(formula, symbols)),
            None if self.template == Template::Rpo => {
                PathKind::Recursive(symbols.iter().copied().filter(is_multiset).collect())
            }
            None => PathKind::Lexicographic,
        };
        let levels = symbols
            .iter()
            .map(|&f| (f, self.precedence.level(self.number(f))))
            .collect();
        Order::Path(PathOrder {
            kind,
            levels,
            filtering: Filtering(symbols.iter().map(|&f| (f, filter(f))).collect()),
        })
    }
}
