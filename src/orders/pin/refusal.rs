//! Pins that no order can obey, whatever the rules are.

use super::{Pin, Pins};
use crate::text::{join, printable};
use crate::trs::{OrderedSet, Symbol};
use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graph::DiGraph;

impl Pins<'_> {
    /// Returns the reason if no well-founded order obeys the pins or, with `monotone`, no monotone one.
    pub fn admit(self, monotone: bool) -> Result<(), String> {
        let each = |pin| {
            self.fault(pin)
                .or_else(|| monotone.then(|| self.not_monotone(pin))?)
        };
        let fault = self
            .0
            .iter()
            .find_map(each)
            .or_else(|| self.mixture(monotone))
            .or_else(|| monotone.then(|| self.cycle())?);
        fault.map_or(Ok(()), |fault| Err(printable(&fault)))
    }

    fn fault(self, pin: &Pin) -> Option<String> {
        let name = || join(pin.symbols(), "");
        let numbers = pin.numbers()?;
        match pin {
            _ if self.0.iter().any(|other| other.is_replaced_by(pin) && other != pin) => Some(match pin.symbols()[..] {
                [f] => format!("`{f}` is given two different values"),
                _ => "w0 is given two different values".into(),
            }),
            _ if numbers.iter().any(|&n| n < 0) => Some(format!(
                "[{}] has a negative number, so values could fall for ever: the order is not well founded. Only natural numbers are allowed",
                name()
            )),
            Pin::VariableWeight(0) => Some("w0 must be at least 1, or the order is not well founded".into()),
            Pin::Weight(c, weight) if c.arity() == 0 && *weight < self.variable_weight().unwrap_or(1) => Some(format!(
                "the constant `{c}` must weigh at least as much as a variable (w0 = {}), or the weights are not admissible",
                self.variable_weight().unwrap_or(1)
            )),
            Pin::Weight(f, 0) if f.arity() == 1 => self.0.iter().find_map(|other| match other {
                Pin::Weight(g, 0) if g.arity() == 1 && g != f => Some(format!("only one unary symbol may weigh 0, or the order is not well founded, and `{f}` and `{g}` both do")),
                Pin::Greater(g, h) if h == f => Some(format!("the unary `{f}` weighs 0, so it must be the greatest symbol, or the order is not well founded; but {g} > {f}")),
                _ => None,
            }),
            _ => None,
        }
    }

    fn not_monotone(self, pin: &Pin) -> Option<String> {
        let f = *pin.symbols().first()?;
        if pin.symbols().iter().any(|f| f.is_tuple()) {
            return Some("one order for the whole system has no tuple symbols".into());
        }
        let (i, hint) = match pin {
            Pin::Filter(_, filter) if !filter.is_identity(f.arity()) => {
                return Some(format!(
                    "pi({f}) = {filter} hides part of a term, so the order is not monotone"
                ));
            }
            Pin::Polynomial(_, polynomial) => {
                let i = (0..f.arity()).find(|&i| !polynomial.grows_with(i, 1))?;
                let occurs = polynomial.0.keys().any(|monomial| monomial.contains(&i));
                (
                    i,
                    if occurs {
                        " where another is 0, and values range over 0, 1, 2, …"
                    } else {
                        ""
                    },
                )
            }
            Pin::Matrix(_, affine) => {
                let i = (0..f.arity())
                    .find(|i| affine.coefficient(i).is_none_or(|matrix| matrix[0][0] < 1))?;
                (i, ", as the top left entry of its matrix is 0")
            }
            _ => return None,
        };
        Some(format!(
            "[{f}] is not monotone: it does not grow with argument {}{hint}",
            i + 1
        ))
    }

    /// The reason why the pins cannot be combined, if they belong to different kinds of order. Unless
    /// `is_one_order`, pins on the LPO may accompany those on one other order.
    fn mixture(self, is_one_order: bool) -> Option<String> {
        let functions = || {
            self.0
                .iter()
                .filter(|pin| matches!(pin, Pin::Polynomial(..) | Pin::Matrix(..)))
        };
        functions().next()?;
        if self.fix_weights() {
            return Some("weights belong to the KBO and functions to an interpretation, so pin one or the other".into());
        } else if is_one_order && !self.0.iter().all(Pin::is_numeric) {
            return Some(
                "an interpretation has no precedence or filtering, so no one order obeys all pins"
                    .into(),
            );
        }
        let d = self.dimension()?;
        let odd = functions().find(|pin| pin.as_affine(d).is_none())?;
        Some(format!(
            "[{}] must be a function on vectors of height {d}, like the other matrices",
            join(odd.symbols(), "")
        ))
    }

    fn cycle(self) -> Option<String> {
        let symbols: OrderedSet<Symbol> = self.0.iter().flat_map(Pin::symbols).collect();
        let node = |f: &Symbol| symbols.get_index_of(f).unwrap_or(0) as u32;
        let edges = self.0.iter().flat_map(|pin| match pin {
            Pin::Greater(f, g) | Pin::AtLeast(f, g) => vec![(node(f), node(g))],
            Pin::Equivalent(f, g) => vec![(node(f), node(g)), (node(g), node(f))],
            _ => Vec::new(),
        });
        let graph = DiGraph::<(), ()>::from_edges(edges);
        let mut component = vec![0; graph.node_count()];
        for (i, members) in kosaraju_scc(&graph).iter().enumerate() {
            members.iter().for_each(|it| component[it.index()] = i);
        }
        self.0.iter().find_map(|pin| {
            let Pin::Greater(f, g) = pin else { return None };
            (component[node(f) as usize] == component[node(g) as usize]).then_some(())?;
            let (_, back) = astar(
                &graph,
                node(g).into(),
                |at| at == node(f).into(),
                |_| 1,
                |_| 0,
            )?;
            let around = join(back.iter().map(|at| symbols[at.index()]), " ≥ ");
            Some(format!(
                "the precedence has the cycle {f} > {around}, so the order is not well founded"
            ))
        })
    }
}
