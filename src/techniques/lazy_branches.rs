//! Lambda lifting for a lazy `if` (Johnsson): each use of it becomes a function of its own, whose rules hold the
//! branches. So `f(x) -> if(c, a, b)` becomes `f(x) -> if1(c, x)`, `if1(true, x) -> a` and `if1(false, x) -> b`. The
//! branches then wait for the test without being frozen, and all techniques for plain rewriting apply.
//!
//! A symbol is lifted if it occurs in left sides only at the root, and there with variables as its frozen
//! arguments. Read `if1(c, u)` as `if(c, a, b)` with u for x. No step happens inside a or b, and no left side looks
//! into them or at a lifted symbol. So in a left-linear system, each step from the term that is read is a step of
//! the new rules, and the system terminates if those do.

use crate::budget::{Budget, NODE_VISIT, Stop, at_most};
use crate::document::{Block, Change, Description, Phrase, phrase};
use crate::problem::{Form, Problem, Question, QuestionKind, Scope};
use crate::techniques::names::Names;
use crate::techniques::{
    Check, Checked, Construction, Describe, Descriptor, Discovery, Found, MISFIT, Miss, Nature,
    Rejection, UNFINISHED, Uncertified, context_sensitive, ensure, system,
};
use crate::text::count;
use crate::trs::{
    Bank, OrderedMap, OrderedSet, ReplacementMap, Rule, Set, Subst, Symbol, Term, Trs, Var,
};

const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::ContextSensitive])]);

/// The new rules may be this many times as large as the old ones, and a little more.
const MAX_GROWTH: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Lifting {
    rules: Vec<Rule>,
    map: ReplacementMap,
    /// For display: each new symbol, applied, with the term that it stands for.
    uses: Vec<(Term, Term)>,
}

struct Lifter<'a> {
    trs: &'a Trs,
    map: &'a ReplacementMap,
    lifted: OrderedSet<Symbol>,
    /// The new symbol for a lifted one with these frozen arguments, and the variables that it carries.
    symbols: OrderedMap<(Symbol, Vec<Term>), (Symbol, Vec<Var>)>,
    /// The carried arguments that stay frozen.
    frozen: Set<(Symbol, usize)>,
    budget: &'a Budget,
}

impl Lifter<'_> {
    fn frozen_arguments<'t>(&self, term: &'t Term) -> impl Iterator<Item = &'t Term> {
        let is_frozen = move |i| term.root().is_some_and(|f| !self.map.is_active(f, i));
        term.args()
            .iter()
            .enumerate()
            .filter(move |(i, _)| is_frozen(*i))
            .map(|(_, arg)| arg)
    }

    /// The active arguments of `term`, followed by `carried`, below `f`.
    fn applied(&self, f: Symbol, term: &Term, carried: &[Var]) -> Term {
        let is_active = |i| term.root().is_some_and(|g| self.map.is_active(g, i));
        let active = term
            .args()
            .iter()
            .enumerate()
            .filter(|(i, _)| is_active(*i));
        Term::app(
            f,
            active
                .map(|(_, arg)| arg.clone())
                .chain(carried.iter().map(|&x| Term::Var(x))),
        )
    }

    /// `values` are the variables that the left side has at an active position.
    fn lift(&mut self, term: &Term, values: &Set<Var>) -> Result<Term, Stop> {
        let Some(f) = term.root() else {
            return Ok(term.clone());
        };
        self.budget.spend(1, 4 * NODE_VISIT)?;
        let frozen = Vec::from_iter(self.frozen_arguments(term).cloned());
        let has_call = || {
            frozen
                .iter()
                .flat_map(Term::symbols)
                .any(|g| self.trs.is_defined(g))
        };
        let term = match self.lifted.contains(&f) && has_call() {
            true => {
                let carried = Vec::from_iter(
                    frozen
                        .iter()
                        .flat_map(Term::vars)
                        .collect::<OrderedSet<_>>(),
                );
                let (active, number) = (f.arity() - frozen.len(), self.symbols.len() + 1);
                let new = || {
                    self.trs
                        .fresh_symbol(&format!("{f}_{number}"), active + carried.len())
                };
                let (g, _) = *self
                    .symbols
                    .entry((f, frozen))
                    .or_insert_with(|| (new(), carried.clone()));
                let lazy = carried
                    .iter()
                    .zip(active..)
                    .filter(|(x, _)| !values.contains(x));
                self.frozen.extend(lazy.map(|(_, i)| (g, i)));
                self.applied(g, term, &carried)
            }
            false => term.clone(),
        };
        let args = term.args().iter().map(|arg| self.lift(arg, values));
        Ok(Term::app(
            term.root().unwrap_or(f),
            args.collect::<Result<Vec<_>, _>>()?,
        ))
    }
}

impl Lifting {
    fn of(question: &Question, budget: &Budget) -> Result<Self, Miss> {
        let (trs, map) = (&*question.trs, &**question.replacement_map().ok_or(MISFIT)?);
        ensure(
            trs.rules().iter().all(|rule| rule.lhs.is_linear()),
            "a left side repeats a variable",
        )?;
        let (lifted, symbols, frozen) = Default::default();
        let mut lifter = Lifter {
            trs,
            map,
            lifted,
            symbols,
            frozen,
            budget,
        };
        let patterns = trs.rules().iter().flat_map(|rule| rule.lhs.args());
        let matched: Set<Symbol> = patterns.flat_map(Term::symbols).collect();
        let is_lazy = |f: &Symbol| {
            let mut left_sides = trs.rules_of(*f).iter().map(|&i| &trs.rules()[i].lhs);
            trs.is_defined(*f)
                && !matched.contains(f)
                && left_sides.all(|lhs| lifter.frozen_arguments(lhs).all(Term::is_var))
        };
        let lazy = map.frozen().map(|(f, _)| f);
        lifter.lifted = lazy.filter(is_lazy).collect();
        let (mut rules, mut uses, mut size) = (Vec::new(), Vec::new(), 0);
        for Rule { lhs, rhs, .. } in trs.rules() {
            rules.push(Rule::new(
                lhs.clone(),
                lifter.lift(rhs, &map.active_vars(lhs).collect())?,
            ));
        }
        ensure(
            !lifter.symbols.is_empty(),
            "no call waits in a branch that a function only passes on",
        )?;
        while let Some(((f, branches), (g, carried))) = lifter.symbols.get_index(uses.len()) {
            let (f, branches, g, carried) = (*f, branches.clone(), *g, carried.clone());
            for &i in trs.rules_of(f) {
                let (rule, mut names) = (trs.partner(i), Names::new(trs, carried.iter().copied()));
                names.give_all(rule, &trs.rules()[i]);
                let Rule { lhs, rhs, .. } = names.rule(rule);
                let parameters = lifter.frozen_arguments(&lhs).filter_map(Term::as_var);
                let rhs = parameters
                    .zip(branches.iter().cloned())
                    .collect::<Subst>()
                    .apply(&rhs);
                size = rhs.size().saturating_add(size + lhs.size());
                at_most(size, MAX_GROWTH * (trs.size() + 50))?;
                let lhs = lifter.applied(g, &lhs, &carried);
                let is_value = |(i, _): &(usize, &Term)| !lifter.frozen.contains(&(g, *i));
                let values = lhs.args().iter().enumerate().filter(is_value);
                let values = values.flat_map(|(_, arg)| map.active_vars(arg)).collect();
                rules.push(Rule::new(lhs, lifter.lift(&rhs, &values)?));
            }
            let mut branches = branches.into_iter();
            let argument = |i| match map.is_active(f, i) {
                true => Some(Term::Var(Var::numbered(Bank::Fresh, i))),
                false => branches.next(),
            };
            let meaning = Term::app(f, (0..f.arity()).filter_map(argument));
            let meaning = trs.name_vars(meaning.vars()).apply(&meaning);
            uses.push((lifter.applied(g, &meaning, &carried), meaning));
        }
        // Thawing an argument only allows more steps.
        let mut map = map.clone();
        map.0.retain(|f, _| !lifter.lifted.contains(f));
        for &(g, _) in lifter.symbols.values() {
            map.0.insert(
                g,
                (0..g.arity())
                    .filter(|&i| !lifter.frozen.contains(&(g, i)))
                    .collect(),
            );
        }
        Ok(Self { rules, map, uses })
    }
}

/// The lifted system by its definition. There is nothing to search for.
impl Check for Lifting {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![match self.map.frozen().next() {
            Some(_) => context_sensitive(&self.rules, &self.map),
            None => system(self.rules.iter().cloned()),
        }])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        match Self::of(problem.question(), budget) {
            Ok(required) if required == *self => Ok(()),
            Ok(_) | Err(Miss::Failed(_)) => Err("these are not the lifted rules"),
            Err(Miss::Stopped(_)) => Err(UNFINISHED),
        }
    }
}

impl Uncertified for Lifting {}

impl Describe for Lifting {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!("makes {}", count(self.uses.len(), "new function")).into()
    }

    fn description(&self, _: &Problem) -> Description {
        let meaning =
            |(new, old): &(Term, Term)| Block::Prose(phrase![new, " stands for ", old, "."]);
        let rationale = "Each use of a lazy function becomes a function of its own, whose rules hold the branches. A branch is still evaluated only after its test, and every step of the system is a step of these rules.";
        Description::titled("Branches as rules", rationale).with(self.uses.iter().map(meaning))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Construction for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("branches as rules", Nature::Speculative, SCOPE)
            .keyword("branches", "Turning the branches of a lazy `if` into rules")
            .certified(false)
    }

    fn construct(&self, problem: &Problem, budget: &Budget) -> Found {
        Ok(Discovery::step(Lifting::of(problem.question(), budget)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::Verdict;
    use crate::testing::kinds::freezing;
    use crate::testing::*;
    use crate::text::join;

    const IF: &str = "if(true,x,y) -> x  if(false,x,y) -> y";
    const LAZY: &str = "if(x,frozen,frozen)";

    fn lifted(patterns: &[&str], text: &str) -> Result<Lifting, Miss> {
        Lifting::of(
            &freezing(patterns, &format!("{IF}  {text}")),
            &Budget::unlimited(),
        )
    }

    #[test]
    fn each_use_with_a_call_in_a_branch_becomes_a_function() {
        let step = lifted(&[LAZY], "f(x,y) -> if(x,if(y,f(y,y),a),if(y,a,x))").unwrap();
        assert_eq!(
            join(&step.rules[2..], "  "),
            "f(x,y) -> if_1(x,y,x)  if_1(true,y,x) -> if_2(y,y)  if_1(false,y,x) -> if(y,a,x)  if_2(true,y) -> f(y,y)  if_2(false,y) -> a"
        );
        assert_eq!(step.map.frozen().count(), 0);
    }

    #[test]
    fn a_variable_that_was_frozen_stays_frozen() {
        let step = lifted(&[LAZY, "c(x,frozen)"], "f(c(x,y)) -> if(x,f(y),x)").unwrap();
        assert_eq!(
            format!("{:?}", Vec::from_iter(step.map.frozen())),
            "[(c, [1]), (if_1, [1])]"
        );
    }

    #[test]
    fn it_proves_a_recursion_behind_a_test() {
        let text = format!(
            "{IF}  zero(0) -> true  zero(s(x)) -> false  p(s(x)) -> x  f(x) -> if(zero(x),0,f(p(x)))"
        );
        let others = [SUBTERM, INNERMOST, LEMMAS, RELAXATION];
        separates_on(
            &[BRANCHES, INNERMOST, LEMMAS],
            &others,
            &freezing(&[LAZY], &text),
        );
    }

    /// Each of these loops, and would not after lifting.
    #[test]
    fn a_left_side_must_not_see_the_branches() {
        for text in [
            "g(if(x,y,z)) -> y  f -> g(if(a,f,a))",
            "g(x,x) -> f  f -> g(if(a,k(b),a),h(b))  h(x) -> if(a,k(x),a)  k(x) -> x",
            "if(a,k(x),y) -> f  f -> if(a,k(a),a)  k(x) -> x",
        ] {
            let question = freezing(&[LAZY], &format!("{IF}  {text}"));
            assert!(relation::loops(&question), "{text}");
            assert!(matches!(lifted(&[LAZY], text), Err(Miss::Failed(_))));
            assert_eq!(settle(&[BRANCHES, SUBTERM], &question), Verdict::Maybe);
        }
    }

    #[test]
    fn branches_that_grow_for_ever_stop_the_construction() {
        let text = "if(s(z),x,y) -> if(z,k(x),y)  k(x) -> x";
        assert_eq!(lifted(&[LAZY], text), Err(Miss::Stopped(Stop::TooLarge)));
    }

    #[test]
    fn changed_rules_are_rejected() {
        let problem = Problem::System(freezing(&[LAZY], &format!("{IF}  f(x) -> if(x,f(x),a)")));
        let (wrong, step) = (
            "these are not the lifted rules",
            find::<Lifting>(BRANCHES, &problem).unwrap(),
        );
        let freeze = |step: &mut Lifting| step.map.0.values_mut().for_each(Vec::clear);
        rejects(
            &step,
            &problem,
            &[(&|step| drop(step.rules.pop()), wrong), (&freeze, wrong)],
        );
    }
}
