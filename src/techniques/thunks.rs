//! Replaces frozen arguments by thunks, as a compiler for a lazy language does (Ingerman 1961; for rewriting,
//! Zantema 1997). A frozen term u becomes a new constructor t applied to its variables, with the rule
//! force(t(…)) → u, and a variable that a rule thaws is forced. The result is a plain system without new overlaps.
//!
//! Say that a term *represents* another if it has the same active part and, for each frozen argument u, a term v
//! such that force(v) rewrites to one that represents u. With force(delay(x)) → x, every term is represented. If
//! left sides are linear and have only variables at frozen positions, each step from a term gives at least one
//! between its representations. So the system terminates if the new one does.

use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use crate::document::{Change, Description, Phrase};
use crate::problem::{Form, Problem, Question, QuestionKind, Scope};
use crate::techniques::{
    Check, Checked, Describe, Descriptor, Discovery, Environment, Found, MISFIT, Miss, Nature,
    Processor, Rejection, UNFINISHED, Uncertified, ensure, system,
};
use crate::text::count;
use crate::trs::{ReplacementMap, Rule, Set, Symbol, Term, Trs, Var};

const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::ContextSensitive])]);

#[derive(Clone, Debug, PartialEq)]
pub struct Thunks(Vec<Rule>);

struct Translation<'a> {
    trs: &'a Trs,
    map: &'a ReplacementMap,
    force: Symbol,
    /// The rules of `force`.
    forcing: Vec<Rule>,
    carried: usize,
    budget: &'a Budget,
}

impl Translation<'_> {
    /// `thunks` are the variables that the left side has at a frozen position.
    fn active(&mut self, term: &Term, thunks: &Set<Var>) -> Result<Term, Stop> {
        let is_thunk = |term: &Term| term.as_var().is_some_and(|x| thunks.contains(&x));
        let Some(f) = term.root() else {
            let forced = is_thunk(term).then(|| Term::app(self.force, [term.clone()]));
            return Ok(forced.unwrap_or_else(|| term.clone()));
        };
        let args = term
            .args()
            .iter()
            .enumerate()
            .map(|(i, arg)| match self.map.is_active(f, i) {
                true => self.active(arg, thunks),
                false if is_thunk(arg) => Ok(arg.clone()),
                false => self.delayed(arg, thunks),
            });
        Ok(Term::app(f, args.collect::<Result<Vec<_>, _>>()?))
    }

    fn delayed(&mut self, term: &Term, thunks: &Set<Var>) -> Result<Term, Stop> {
        let (body, vars) = (self.active(term, thunks)?, term.var_set());
        self.carried += vars.len();
        afford(self.carried, 2 * size_of::<Term>())?;
        self.budget.spend(term.size(), NODE_VISIT)?;
        let symbol = self
            .trs
            .fresh_symbol(&format!("thunk{}", self.forcing.len()), vars.len());
        let thunk = Term::app(symbol, vars.into_iter().map(Term::Var));
        self.forcing
            .push(Rule::new(Term::app(self.force, [thunk.clone()]), body));
        Ok(thunk)
    }
}

fn frozen_variables(rule: &Rule, map: &ReplacementMap) -> Result<Set<Var>, Rejection> {
    ensure(rule.lhs.is_linear(), "a left side repeats a variable")?;
    let all: Option<Set<Var>> = map.frozen_parts(&rule.lhs).map(Term::as_var).collect();
    all.ok_or("a left side looks into a frozen argument")
}

impl Thunks {
    fn of(question: &Question, budget: &Budget) -> Result<Self, Miss> {
        let (trs, map) = (&*question.trs, &**question.replacement_map().ok_or(MISFIT)?);
        let ([force, delay], x) = (
            ["force", "delay"].map(|name| trs.fresh_symbol(name, 1)),
            trs.spare_var(),
        );
        let forcing = vec![Rule::new(
            Term::word([force, delay].into_iter(), x.clone()),
            x,
        )];
        let mut translation = Translation {
            trs,
            map,
            force,
            forcing,
            carried: 0,
            budget,
        };
        let mut rules = Vec::new();
        for rule in trs.rules() {
            let rhs = translation.active(&rule.rhs, &frozen_variables(rule, map)?)?;
            rules.push(Rule::new(rule.lhs.clone(), rhs));
        }
        rules.extend(translation.forcing);
        Ok(Self(rules))
    }
}

/// The new system by its definition. There is nothing to search for.
impl Check for Thunks {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![system(self.0.iter().cloned())])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        match Self::of(problem.question(), budget) {
            Ok(required) if required == *self => Ok(()),
            Ok(_) | Err(Miss::Failed(_)) => Err("these are not the rules with thunks"),
            Err(Miss::Stopped(_)) => Err(UNFINISHED),
        }
    }
}

impl Uncertified for Thunks {}

impl Describe for Thunks {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.0)
    }

    fn summary(&self) -> Phrase {
        format!(
            "gives {} without a frozen argument",
            count(self.0.len(), "rule")
        )
        .into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "Each frozen term becomes a new constructor that holds its variables, and is unpacked by a new function once a rule needs it. Every step of the system takes at least one step of these rules.",
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("thunks", Nature::Speculative, SCOPE)
            .keyword(
                "thunks",
                "Replacing frozen arguments by constructors that are unpacked on demand",
            )
            .certified(false)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        let map = problem.question().replacement_map().ok_or(MISFIT)?;
        Ok(problem
            .rules()
            .iter()
            .try_for_each(|rule| frozen_variables(rule, map).map(drop))?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        Ok(Discovery::step(Thunks::of(
            problem.question(),
            environment.budget,
        )?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::kinds::freezing;
    use crate::testing::*;
    use crate::text::join;

    const STREAM: &str = "from(x) -> c(x,from(s(x)))  tail(c(x,y)) -> y";
    const LAZY: &str = "c(x,frozen)";

    #[test]
    fn a_frozen_term_is_delayed_and_a_thawed_variable_is_forced() {
        let problem = Problem::System(freezing(&[LAZY], STREAM));
        let step: Thunks = find(THUNKS, &problem).unwrap();
        assert_eq!(
            join(&step.0, "  "),
            "from(x) -> c(x,thunk1(x))  tail(c(x,y)) -> force(y)  force(delay(x)) -> x  force(thunk1(x)) -> from(s(x))"
        );
        let wrong = "these are not the rules with thunks";
        rejects(
            &step,
            &problem,
            &[
                (&|step| drop(step.0.pop()), wrong),
                (&|step| drop(step.0.remove(2)), wrong),
            ],
        );
    }

    #[test]
    fn a_program_with_a_stream_gets_the_techniques_for_innermost_chains() {
        let text = format!(
            "{STREAM}  le(0,y) -> true  le(s(x),s(y)) -> le(x,y)  take(true,x,y,z) -> take(le(x,y),s(x),y,tail(z))"
        );
        let others = [SUBTERM, INNERMOST, LEMMAS];
        separates_on(
            &[&[THUNKS], &others[..]].concat(),
            &others,
            &freezing(&[LAZY], &text),
        );
    }

    /// Each of these loops, and would not with thunks.
    #[test]
    fn a_left_side_must_not_see_a_frozen_argument() {
        for text in [
            "f(c(x,a)) -> f(c(x,a))",
            "f(x,x) -> f(c(a,a),g(a))  g(x) -> c(x,x)",
        ] {
            let question = freezing(&[LAZY], text);
            assert!(
                relation::loops(&question)
                    && find::<Thunks>(THUNKS, &Problem::System(question)).is_none()
            );
        }
    }
}
