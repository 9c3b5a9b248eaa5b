//! Has the SAT solver find an order that orients a maximal set of the rules that are wished for.

use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::orders::{Encoder, LpoOptions, Order, Pin, Pins, PrecedenceKind, Subjects, Template};
use crate::problem::{Question, RewriteStrategy};
use crate::sat::{Bit, Formula};
use crate::trs::{OrderedMap, OrderedSet, Relation, Rule, Symbol};

/// The size of the largest rule that is encoded.
const MAX_WISH: usize = 400;

pub struct Solver<'a> {
    formula: Formula,
    encoder: Box<dyn Encoder>,
    /// The symbols. Where no wish compares two of them, the later is the greater.
    symbols: &'a OrderedSet<Symbol>,
    pins: &'a [Pin],
    granted: Vec<Rule>,
    assumptions: Vec<Bit>,
    /// It orients all that was granted.
    order: Option<Order>,
    budget: &'a Budget,
}

/// Whether the pins say anything that a total and strict precedence might contradict.
fn allow_ties(pins: &[Pin]) -> bool {
    (pins.iter()).any(|pin| matches!(pin, Pin::Equivalent(..) | Pin::AtLeast(..) | Pin::Least(_)))
}

impl<'a> Solver<'a> {
    pub fn new(
        template: Template,
        symbols: &'a OrderedSet<Symbol>,
        equations: &[Rule],
        pins: &'a [Pin],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let options = LpoOptions {
            precedence: match allow_ties(pins) {
                true => PrecedenceKind::Quasi,
                false => PrecedenceKind::Strict,
            },
            ..LpoOptions::default()
        };
        let subjects = Subjects {
            signature: symbols,
            rules: &Vec::from_iter(equations),
            monotone: true,
            is_joint: false,
            question: &Question::new([], RewriteStrategy::Full),
            options: &options,
            pins: Pins(pins),
        };
        let mut formula = Formula::new(options.optimisations, budget);
        let mut encoder = template.encoder(&subjects, &mut formula)?;
        for pin in pins {
            let holds = encoder.pin(&mut formula, pin);
            formula.require(holds);
        }
        Ok(Self {
            formula,
            encoder,
            symbols,
            pins,
            granted: Vec::new(),
            assumptions: Vec::new(),
            order: None,
            budget,
        })
    }

    /// Demands that `rule` decreases, if that is possible together with all earlier demands.
    pub fn grant(&mut self, rule: &Rule) -> Result<bool, Stop> {
        self.budget.spend(rule.size(), 8 * NODE_VISIT)?;
        if rule.size() > MAX_WISH || rule.violates_variable_condition() {
            return Ok(false);
        }
        let bit = (self.encoder).compare(&mut self.formula, &rule.lhs, &rule.rhs, true);
        if bit == Bit::FALSE {
            return Ok(false);
        }
        self.assumptions.push(bit);
        let is_granted =
            self.order.as_ref().is_some_and(|it| decreases(it, rule)) || self.solve()?;
        match is_granted {
            true => self.granted.push(rule.clone()),
            false => _ = self.assumptions.pop(),
        }
        Ok(is_granted)
    }

    /// The same for the other direction, if this one is not possible.
    pub fn grant_either(&mut self, rule: &Rule) -> Result<bool, Stop> {
        Ok(self.grant(rule)? || self.grant(&rule.reversed())?)
    }

    fn solve(&mut self) -> Result<bool, Stop> {
        while self.formula.solve(&self.assumptions)? {
            self.budget.spend(self.symbols.len(), 10 * NODE_VISIT)?;
            if self.encoder.refine(&mut self.formula) {
                continue;
            }
            let mut order = self.encoder.decode(&self.formula, self.symbols);
            match &mut order {
                Order::Path(_) if allow_ties(self.pins) => {}
                Order::Path(order) => make_total(&mut order.levels, self.symbols),
                Order::Kbo(order) => make_total(&mut order.levels, self.symbols),
                _ => {}
            }
            self.order = Some(order);
            return Ok(true);
        }
        Ok(false)
    }

    /// `None` if no order of the family obeys the pins.
    pub fn finish(mut self) -> Result<Option<Order>, Stop> {
        if self.order.is_none() {
            self.solve()?;
        }
        // A letter that weighs nothing lets rules grow, so it does only where a wish needs that.
        if let Some(Order::Kbo(kbo)) = &self.order {
            let mut heavier = kbo.clone();
            for (&f, weight) in &mut heavier.weights {
                if f.arity() == 1 && Pins(self.pins).weight(f).is_none() {
                    *weight = 1.max(*weight);
                }
            }
            let heavier = Order::Kbo(heavier);
            if self.granted.iter().all(|rule| decreases(&heavier, rule)) {
                self.order = Some(heavier);
            }
        }
        Ok(self.order)
    }
}

pub fn decreases(order: &Order, rule: &Rule) -> bool {
    order.orient(rule) == Relation::Strict
}

/// A strict precedence that is extended orients all that it did, and more of the equations to come.
fn make_total(levels: &mut OrderedMap<Symbol, usize>, symbols: &OrderedSet<Symbol>) {
    let mut ascending = Vec::from_iter(symbols.iter().copied());
    ascending.sort_by_key(|f| levels.get(f).copied().unwrap_or(0));
    *levels = ascending.into_iter().zip(0..).collect();
}
