//! Equality and unification modulo commutativity, and modulo associativity with commutativity (Stickel 1981).
//! A symbol that is only associative has no finite sets of unifiers, and must not be in the theory.

use super::Theory;
use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford, at_most};
use crate::trs::{Bank, OrderedMap, OrderedSet, Subst, Term, Var};
use std::cmp::Ordering;

/// Beyond these the search gives up, which also makes sure that it ends.
const MAX_DEPTH: usize = 200;
const MAX_SIZE: usize = 2_000;
const MAX_BASIS: usize = 200;

/// A total order that only serves to sort operands.
fn compare(s: &Term, t: &Term) -> Ordering {
    let head = |term: &Term| (term.as_var(), term.root().map(|f| (f.name(), f.arity())));
    let args = || s.args().iter().zip(t.args()).map(|(s, t)| compare(s, t));
    let by_arguments = || args().find(|it| it.is_ne()).unwrap_or(Ordering::Equal);
    head(s).cmp(&head(t)).then_with(by_arguments)
}

/// The minimal solutions in the naturals, other than 0, of Σ `factors`ᵢ·xᵢ = 0 (Contejean and Devie 1994).
fn minimal_solutions(factors: &[isize], budget: &Budget) -> Result<Vec<Vec<usize>>, Stop> {
    let more = |vector: &[usize], i: usize| {
        let mut next = vector.to_vec();
        next[i] += 1;
        next
    };
    let sum =
        |it: &[usize]| -> isize { it.iter().zip(factors).map(|(&x, a)| x as isize * a).sum() };
    let (mut solutions, zero): (Vec<Vec<usize>>, _) = (Vec::new(), vec![0; factors.len()]);
    let mut layer: OrderedSet<_> = (0..factors.len()).map(|i| more(&zero, i)).collect();
    while !layer.is_empty() {
        solutions.extend(layer.iter().filter(|it| sum(it) == 0).cloned());
        at_most(solutions.len(), MAX_BASIS)?;
        let work = layer.len() * factors.len();
        afford(work * factors.len(), size_of::<usize>())?;
        budget.spend(work * (4 + solutions.len()), NODE_VISIT / 2)?;
        let is_new = |next: &Vec<usize>| {
            !solutions
                .iter()
                .any(|known| known.iter().zip(next).all(|(a, b)| a <= b))
        };
        let mut next = OrderedSet::default();
        for vector in &layer {
            let towards_zero = (0..factors.len()).filter(|&i| factors[i] * sum(vector) < 0);
            next.extend(towards_zero.map(|i| more(vector, i)).filter(is_new));
        }
        layer = next;
    }
    Ok(solutions)
}

/// A problem on the way to a unifier.
#[derive(Clone)]
struct Partial {
    equations: Vec<[Term; 2]>,
    solved: Subst,
    /// The next number of a variable in `Bank::Fresh`.
    fresh: usize,
    depth: usize,
}

struct Unification<'a> {
    theory: &'a Theory,
    budget: &'a Budget,
    unifiers: Vec<Subst>,
    size: usize,
}

impl Unification<'_> {
    fn solve(&mut self, mut problem: Partial) -> Result<(), Stop> {
        problem.depth += 1;
        at_most(problem.depth, MAX_DEPTH)?;
        while let Some(sides) = problem.equations.pop() {
            let sides = sides.map(|side| problem.solved.apply(&side));
            let size = sides[0].size().saturating_add(sides[1].size());
            at_most(size, MAX_SIZE)?;
            self.budget
                .spend(size + problem.solved.len(), 3 * NODE_VISIT)?;
            let [s, t] = sides.map(|side| self.theory.canonical(&side));
            match (&s, &t) {
                _ if s == t => {}
                (Term::Var(x), other) | (other, Term::Var(x)) => {
                    if other.contains(&Term::Var(*x)) {
                        return Ok(());
                    }
                    problem.solved = problem
                        .solved
                        .then(&Subst::from_iter([(*x, other.clone())]));
                }
                (Term::App(left), Term::App(right)) if left.symbol == right.symbol => {
                    if self.theory.is_associative(left.symbol) {
                        return self.share_out(&problem, [&s, &t]);
                    }
                    let pair = |(s, t): (&Term, &Term)| [s.clone(), t.clone()];
                    if self.theory.is_commutative(left.symbol) {
                        let mut crossed = problem.clone();
                        crossed
                            .equations
                            .extend(left.args.iter().zip(right.args.iter().rev()).map(pair));
                        self.solve(crossed)?;
                    }
                    problem
                        .equations
                        .extend(left.args.iter().zip(&right.args).map(pair));
                }
                _ => return Ok(()),
            }
        }
        let sizes = problem.solved.iter().map(|(_, term)| term.size());
        self.size = sizes.fold(self.size + 4, usize::saturating_add);
        afford(self.size, NODE_BYTES)?;
        self.unifiers.push(problem.solved);
        Ok(())
    }

    /// Unifies two canonical terms with the same AC root. Each minimal solution of the equation between the
    /// counts of their operands stands for a new variable, which each operand gets so many times.
    fn share_out(&mut self, problem: &Partial, sides: [&Term; 2]) -> Result<(), Stop> {
        let Some(f) = sides[0].root() else {
            return Ok(());
        };
        let mut counts: OrderedMap<&Term, isize> = OrderedMap::default();
        for (side, sign) in sides.into_iter().zip([1, -1]) {
            for operand in self.theory.operands(f, side) {
                *counts.entry(operand).or_default() += sign;
            }
        }
        counts.retain(|_, count| *count != 0);
        let (operands, factors): (Vec<&Term>, Vec<isize>) = counts.into_iter().unzip();
        let basis = minimal_solutions(&factors, self.budget)?;
        // Each entry is the next solution to decide on, and the new variables of each operand so far.
        let mut pending = vec![(0, vec![Vec::new(); operands.len()])];
        while let Some((next, shares)) = pending.pop() {
            self.budget
                .spend(operands.len() * (2 + basis.len() / 8), NODE_VISIT)?;
            let can_be_filled =
                |i: usize| !shares[i].is_empty() || basis[next..].iter().any(|it| it[i] > 0);
            // An operand that is no variable has another root than `f`, so it is no sum.
            let is_overfull = |i: usize| !operands[i].is_var() && shares[i].len() > 1;
            if (0..operands.len()).any(|i| is_overfull(i) || !can_be_filled(i)) {
                continue;
            }
            if let Some(solution) = basis.get(next) {
                let new = Term::Var(Var::numbered(Bank::Fresh, problem.fresh + next));
                let mut with: Vec<Vec<Term>> = shares.clone();
                for (share, &times) in with.iter_mut().zip(solution) {
                    share.extend(std::iter::repeat_n(new.clone(), times));
                }
                pending.extend([(next + 1, with), (next + 1, shares)]);
                continue;
            }
            let sum = |share: Vec<Term>| share.into_iter().reduce(|s, t| Term::app(f, [s, t]));
            let equation = |(share, &operand): (_, &&Term)| Some([sum(share)?, operand.clone()]);
            let mut rest = problem.clone();
            rest.fresh += basis.len();
            rest.equations
                .extend(shares.into_iter().zip(&operands).filter_map(equation));
            self.solve(rest)?;
        }
        Ok(())
    }
}

impl Theory {
    /// The same term for all that the theory makes equal: operands are sorted, and nested to the right.
    pub fn canonical(&self, term: &Term) -> Term {
        let Some(f) = term.root() else {
            return term.clone();
        };
        if !self.is_commutative(f) {
            return Term::app(f, term.args().iter().map(|arg| self.canonical(arg)));
        }
        let mut operands = Vec::from_iter(
            self.operands(f, term)
                .into_iter()
                .map(|it| self.canonical(it)),
        );
        operands.sort_by(compare);
        let nested = operands
            .into_iter()
            .rev()
            .reduce(|rest, it| Term::app(f, [it, rest]));
        nested.unwrap_or_else(|| term.clone())
    }

    /// Unifiers modulo the theory, of which each other is an instance modulo it. Their new variables are in
    /// `Bank::Fresh`, which the terms must not use.
    pub fn unifiers(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Vec<Subst>, Stop> {
        let mut search = Unification {
            theory: self,
            budget,
            unifiers: Vec::new(),
            size: 0,
        };
        search.solve(Partial {
            equations: vec![[s.clone(), t.clone()]],
            solved: Subst::default(),
            fresh: 0,
            depth: 0,
        })?;
        Ok(search.unifiers)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{arbitrary_term, seeded, term};
    use crate::trs::{Axioms, Rule, Symbol};
    use proptest::prelude::*;

    fn theory(axioms: Axioms) -> Theory {
        Theory([(Symbol::new("f", 2), axioms)].into_iter().collect())
    }

    #[test]
    fn sums_of_variables_have_the_known_numbers_of_unifiers() {
        let count = |axioms, s, t| {
            let t = Rule::new(term(t), term(t)).numbered(Bank::Partner).lhs;
            theory(axioms)
                .unifiers(&term(s), &t, &Budget::unlimited())
                .unwrap()
                .len()
        };
        assert_eq!(count(Axioms::C, "f(x,y)", "f(x,y)"), 2);
        assert_eq!(count(Axioms::AC, "f(x,y)", "f(x,y)"), 7);
        assert_eq!(count(Axioms::AC, "f(x,f(y,z))", "f(x,f(y,z))"), 265);
        assert_eq!(count(Axioms::AC, "f(a,b)", "f(x,x)"), 0);
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_unifiers_unify_and_cover_each_small_ground_solution(s in arbitrary_term(2), t in arbitrary_term(2), is_ac: bool) {
            let (theory, budget) = (theory(if is_ac { Axioms::AC } else { Axioms::C }), Budget::unlimited());
            let t = Rule::new(t.clone(), t).numbered(Bank::Partner).lhs;
            let equates = |sigma: &Subst| theory.canonical(&sigma.apply(&s)) == theory.canonical(&sigma.apply(&t));
            let unifiers = theory.unifiers(&s, &t, &budget).unwrap();
            prop_assert!(unifiers.iter().all(equates));
            let vars = Vec::from_iter(s.var_set().into_iter().chain(t.var_set()));
            let tuple = Term::app(Symbol::new("tuple", vars.len()), vars.iter().copied().map(Term::Var));
            let values = ["a", "g(a)", "f(a,a)", "f(a,g(a))"].map(term);
            for choice in crate::trs::tuples(values.len(), vars.len()) {
                let ground: Subst = vars.iter().zip(choice).map(|(&x, i)| (x, values[i].clone())).collect();
                let covers = |sigma: &Subst| {
                    let pattern = Rule::new(sigma.apply(&tuple), term("a"));
                    !theory.contracta(&pattern, &ground.apply(&tuple), 1, &budget).unwrap().is_empty()
                };
                prop_assert!(!equates(&ground) || unifiers.iter().any(covers), "{ground:?}");
            }
        }
    }
}
