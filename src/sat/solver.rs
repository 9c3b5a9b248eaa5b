//! varisat, made interruptible.

use crate::budget::{Budget, Stop, Work};
use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use varisat::{ExtendFormula, Lit, ProofFormat};

/// varisat has no interrupt, but it gives up when writing its proof fails. This writer charges the proof's
/// bytes to the budget, and fails when that is spent. The proof grows with each conflict, so its size
/// measures work equally on every machine.
struct Tripwire(Rc<RefCell<Fare>>);

/// The budget to which the proof's bytes are charged, and the work per byte.
struct Fare {
    budget: Budget,
    per_byte: Work,
}

/// The work charged per variable for each call, which assigns and reads every variable at least once.
const PRICE_PER_VARIABLE: Work = 60;

/// The work charged per byte of proof. It grows with the formula, since each conflict then takes more
/// propagation. Fitted to the solver's times on a sample of the Termination Problem Database.
fn price_per_byte(variables: usize) -> Work {
    65 + variables.isqrt() as Work / 2
}

impl io::Write for Tripwire {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Fare { budget, per_byte } = &*self.0.borrow();
        budget
            .spend(bytes.len(), *per_byte)
            .map(|()| bytes.len())
            .map_err(|_| io::ErrorKind::TimedOut.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Solver {
    inner: varisat::Solver<'static>,
    fare: Rc<RefCell<Fare>>,
    variables: usize,
    model: Vec<bool>,
    /// All clauses added, if they are being recorded for DIMACS output.
    pub log: Option<Vec<Vec<Lit>>>,
}

impl Solver {
    pub fn new() -> Self {
        let fare = Rc::new(RefCell::new(Fare {
            budget: Budget::unlimited(),
            per_byte: 0,
        }));
        let mut inner = varisat::Solver::new();
        // The DRAT formats panic under assumptions.
        inner.write_proof(Tripwire(fare.clone()), ProofFormat::Varisat);
        Self {
            inner,
            fare,
            variables: 0,
            model: Vec::new(),
            log: None,
        }
    }

    pub fn add(&mut self, clause: &[Lit]) {
        self.inner.add_clause(clause);
        self.variables = clause
            .iter()
            .fold(self.variables, |n, lit| n.max(lit.index() + 1));
        if let Some(log) = &mut self.log {
            log.push(clause.to_vec());
        }
    }

    /// After an error the solver must not be used again.
    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool, Stop> {
        budget.spend(self.variables, PRICE_PER_VARIABLE)?;
        self.inner.assume(assumptions);
        // The budget applies only during this call: a failed write at another time would make the next call fail.
        let idle = self.fare.replace(Fare {
            budget: budget.clone(),
            per_byte: price_per_byte(self.variables),
        });
        let result = self.inner.solve();
        self.fare.replace(idle);
        let satisfiable = result.map_err(|_| budget.check().err().unwrap_or(Stop::OutOfTime))?;
        for lit in self.inner.model().into_iter().flatten() {
            if self.model.len() <= lit.index() {
                self.model.resize(lit.index() + 1, false);
            }
            self.model[lit.index()] = lit.is_positive();
        }
        Ok(satisfiable)
    }

    /// The value of `lit` in the last model.
    pub fn value(&self, lit: Lit) -> bool {
        self.model.get(lit.index()).copied().unwrap_or(false) == lit.is_positive()
    }

    /// Assumptions that contradict each other, and not always a minimal set.
    pub fn failed_core(&self) -> &[Lit] {
        self.inner.failed_core().unwrap_or_default()
    }
}
