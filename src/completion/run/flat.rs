//! Terms as arrays, which a run rewrites without allocating.
//!
//! A term is stored in reversed pre-order, so its root is the last cell and each subterm is a slice. The index
//! of a cell is the number of cells that follow it in pre-order.

use crate::trs::{Arguments, Bank, OrderedSet, Position, Rule, Symbol, Term, Trs, Var};

/// A symbol by its number, or variable n as `!n`.
pub type Head = i32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub head: Head,
    /// The cells of the subterm that has this root.
    pub size: u32,
}

pub type Sides = [Vec<Cell>; 2];

impl Cell {
    pub fn variable(number: usize) -> Self {
        Self {
            head: !(number as Head),
            size: 1,
        }
    }

    pub fn as_variable(self) -> Option<usize> {
        (self.head < 0).then_some(!self.head as usize)
    }
}

pub fn subterm(term: &[Cell], at: usize) -> &[Cell] {
    &term[at + 1 - term[at].size as usize..=at]
}

/// The indices of the arguments of the subterm at `at`, from left to right.
pub fn arguments(term: &[Cell], at: usize) -> impl Iterator<Item = usize> {
    let (start, mut end) = (at + 1 - term[at].size as usize, at);
    std::iter::from_fn(move || {
        let root = end.checked_sub(1).filter(|&root| root >= start)?;
        end -= term[root].size as usize;
        Some(root)
    })
}

/// Extends `bound` so that it matches `pattern` to `term`. The variables of `pattern` must be numbered in
/// pre-order, from those that are bound already.
pub fn matches<'t>(pattern: &[Cell], term: &'t [Cell], bound: &mut Vec<&'t [Cell]>) -> bool {
    let mut end = term.len();
    pattern.len() <= end
        && pattern.iter().rev().all(|cell| {
            let Some(x) = cell.as_variable() else {
                end -= 1;
                return term[end].head == cell.head;
            };
            let part = subterm(term, end - 1);
            end -= part.len();
            if x == bound.len() {
                bound.push(part);
            }
            bound[x] == part
        })
}

/// Whether a subterm of `term` is an instance of `pattern`.
pub fn encompasses<'t>(term: &'t [Cell], pattern: &[Cell], bound: &mut Vec<&'t [Cell]>) -> bool {
    let root = pattern[pattern.len() - 1].head;
    (pattern.len() - 1..term.len()).any(|at| {
        bound.clear();
        term[at].head == root && matches(pattern, subterm(term, at), bound)
    })
}

/// Numbers the variables in pre-order, so that variants become equal.
pub fn numbered(mut sides: Sides) -> Sides {
    let mut seen = OrderedSet::default();
    for cell in sides.iter_mut().flat_map(|side| side.iter_mut().rev()) {
        if cell.head < 0 {
            *cell = Cell::variable(seen.insert_full(cell.head).0);
        }
    }
    sides
}

/// The position in `term` that has the index `at` in its array.
pub fn position(mut term: &Term, at: usize) -> Option<Position> {
    let (mut ahead, mut position) = (term.size().checked_sub(at + 1)?, Vec::new());
    while ahead > 0 {
        ahead -= 1;
        let holds = |arg: &Term| {
            let is_inside = ahead < arg.size();
            ahead -= if is_inside { 0 } else { arg.size() };
            is_inside
        };
        let i = term.args().iter().position(holds)?;
        position.push(i);
        term = &term.args()[i];
    }
    Some(position)
}

/// Translates between terms and arrays.
pub struct Signature {
    /// Has every symbol that may occur.
    trs: Trs,
    arities: Vec<usize>,
}

impl Signature {
    pub fn new(rules: impl IntoIterator<Item = Rule>) -> Self {
        let trs = Trs::new(rules);
        let arities = trs.signature().iter().map(|f| f.arity()).collect();
        Self { trs, arities }
    }

    pub fn symbols(&self) -> &OrderedSet<Symbol> {
        self.trs.signature()
    }

    pub fn trs(&self) -> &Trs {
        &self.trs
    }

    /// Applies the symbol `head` to the last terms of `stack`.
    pub fn push(&self, stack: &mut Vec<Cell>, head: Head) {
        let mut start = stack.len();
        for _ in 0..self.arities[head as usize] {
            start -= stack[start - 1].size as usize;
        }
        let size = (stack.len() - start + 1) as u32;
        stack.push(Cell { head, size });
    }

    pub fn flatten(&self, rule: &Rule) -> Sides {
        let mut vars = OrderedSet::default();
        [&rule.lhs, &rule.rhs].map(|side| {
            let cell = |part: &Term| match part {
                Term::Var(x) => Cell::variable(vars.insert_full(*x).0),
                Term::App(app) => Cell {
                    head: (self.symbols().get_index_of(&app.symbol))
                        .expect("the signature has every symbol") as Head,
                    size: part.size() as u32,
                },
            };
            let mut cells = Vec::from_iter(side.subterms().map(cell));
            cells.reverse();
            cells
        })
    }

    /// Its variables are in `Bank::Subject`.
    pub fn rule(&self, sides: &Sides) -> Rule {
        let [lhs, rhs] = sides.each_ref().map(|side| {
            let mut stack = Vec::new();
            for cell in side {
                let term = match cell.as_variable() {
                    Some(x) => Term::Var(Var::numbered(Bank::Subject, x)),
                    None => {
                        let f = self.symbols()[cell.head as usize];
                        let args: Arguments =
                            stack.drain(stack.len() - f.arity()..).rev().collect();
                        Term::app(f, args)
                    }
                };
                stack.push(term);
            }
            stack.remove(0)
        });
        Rule::new(lhs, rhs)
    }

    /// The same with variables that have names.
    pub fn named(&self, sides: &Sides) -> Rule {
        let rule = self.rule(sides);
        rule.instance(&self.trs.name_vars(rule.vars()))
    }
}
