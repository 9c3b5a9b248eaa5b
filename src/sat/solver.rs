//! varisat, made interruptible.

use crate::budget::{Budget, Stop};
use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use varisat::{ExtendFormula, Lit, ProofFormat};

/// varisat has no interrupt, but it gives up when writing its proof fails.
struct Tripwire(Rc<RefCell<Budget>>);

impl io::Write for Tripwire {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .borrow()
            .check()
            .map(|()| bytes.len())
            .map_err(|_| io::ErrorKind::TimedOut.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Solver {
    inner: varisat::Solver<'static>,
    budget: Rc<RefCell<Budget>>,
    model: Vec<bool>,
    /// Every clause, if someone wants to see them.
    pub log: Option<Vec<Vec<Lit>>>,
}

impl Solver {
    pub fn new() -> Self {
        let budget = Rc::new(RefCell::new(Budget::unlimited()));
        let mut inner = varisat::Solver::new();
        // The DRAT formats panic under assumptions.
        inner.write_proof(Tripwire(budget.clone()), ProofFormat::Varisat);
        Self {
            inner,
            budget,
            model: Vec::new(),
            log: None,
        }
    }

    pub fn add(&mut self, clause: &[Lit]) {
        self.inner.add_clause(clause);
        if let Some(log) = &mut self.log {
            log.push(clause.to_vec());
        }
    }

    /// After an error the solver must not be used again.
    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool, Stop> {
        self.inner.assume(assumptions);
        // Armed only while solving: a failed write at any other time would poison the next call.
        let idle = self.budget.replace(budget.clone());
        let result = self.inner.solve();
        self.budget.replace(idle);
        let satisfiable = result.map_err(|_| Stop::OutOfTime)?;
        for lit in self.inner.model().into_iter().flatten() {
            if self.model.len() <= lit.index() {
                self.model.resize(lit.index() + 1, false);
            }
            self.model[lit.index()] = lit.is_positive();
        }
        Ok(satisfiable)
    }

    /// In the last model found.
    pub fn value(&self, lit: Lit) -> bool {
        self.model.get(lit.index()).copied().unwrap_or(false) == lit.is_positive()
    }

    /// Assumptions that contradict each other, and not always a minimal set.
    pub fn failed_core(&self) -> &[Lit] {
        self.inner.failed_core().unwrap_or_default()
    }
}
