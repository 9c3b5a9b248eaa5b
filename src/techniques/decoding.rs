//! Recognises a system that encodes context-sensitive rewriting, and asks about that instead.
//!
//! In Giesl and Middeldorp's complete transformation, `active` searches for an active redex, `mark` carries
//! the result back to `top`, and `proper` and `ok` check that the term is well formed. The encoding
//! terminates exactly if the context-sensitive system does, and the latter is far smaller.

use crate::budget::Budget;
use crate::document::{Block, Change, Description, Phrase, phrase};
use crate::problem::QuestionKind::{Full, Innermost};
use crate::problem::{Form, Problem, Scope};
use crate::techniques::{
    Check, Checked, Construction, Describe, Descriptor, Discovery, Found, Nature, Rejection,
    Uncertified, context_sensitive, ensure,
};
use crate::text::count;
use crate::trs::{Bank, Map, OrderedSet, ReplacementMap, Rule, Set, Symbol, Term, Trs, Var};

/// It proves full termination, which implies innermost termination.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost])]);

/// The five unary symbols of the encoding: `active`, `mark`, `proper`, `ok` and `top`.
#[derive(Clone, Copy, Debug)]
pub struct Roles(pub [Symbol; 5]);

#[derive(Clone, Debug)]
pub struct Decoding {
    pub roles: Roles,
    pub rules: Vec<Rule>,
    pub map: ReplacementMap,
}

impl Uncertified for Decoding {}

/// Finds the five symbols from the two rules of `top`, trying those rules in both orders.
pub fn decode(trs: &Trs) -> Option<Decoding> {
    let letters = |&i: &usize| {
        let Rule { lhs, rhs, .. } = &trs.rules()[i];
        lhs.at(&[0])?.root().zip(rhs.at(&[0])?.root())
    };
    trs.signature()
        .iter()
        .filter(|f| f.arity() == 1)
        .find_map(|&top| {
            let [first, second] = trs.rules_of(top) else {
                return None;
            };
            let (first, second) = letters(first).zip(letters(second))?;
            [(first, second), (second, first)].into_iter().find_map(
                |((mark, proper), (ok, active))| Roles([active, mark, proper, ok, top]).decode(trs),
            )
        })
}

impl Describe for Decoding {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!(
            "finds {} with frozen arguments",
            count(self.rules.len(), "rule")
        )
        .into()
    }

    fn description(&self, _: &Problem) -> Description {
        let [active, mark, proper, ok, top] = self.roles.0;
        let roles = phrase![
            active,
            " looks for a redex in the active arguments, ",
            mark,
            " carries the result up to ",
            top,
            ", and ",
            proper,
            " and ",
            ok,
            " check that it holds none of these five."
        ];
        let rationale =
            "The rules encode a context-sensitive system, and terminate if that system does.";
        Description::titled("The encoding", rationale).with([Block::Prose(roles)])
    }
}

impl Roles {
    /// The transformation's auxiliary rules, which only propagate the five symbols. Each comes with the
    /// argument that it makes active, if any.
    pub fn plumbing(self, signature: &OrderedSet<Symbol>) -> Map<Rule, Option<(Symbol, usize)>> {
        let [active, mark, proper, ok, top] = self.0;
        let (var, above) = (
            |i| Term::Var(Var::numbered(Bank::Subject, i)),
            |role, term| Term::app(role, [term]),
        );
        let at_top = |role| above(top, above(role, var(0)));
        let mut rules = Map::default();
        let mut add = |lhs, rhs, argument| rules.insert(Rule::new(lhs, rhs), argument);
        add(at_top(mark), at_top(proper), None);
        add(at_top(ok), at_top(active), None);
        for &f in signature.iter().filter(|f| !self.0.contains(f)) {
            let call = Term::app(f, (0..f.arity()).map(var));
            let on_call = |role| above(role, call.clone());
            let below_all = |role| Term::app(f, (0..f.arity()).map(|i| above(role, var(i))));
            if f.arity() == 0 {
                add(on_call(proper), on_call(ok), None);
                continue;
            }
            add(on_call(proper), below_all(proper), None);
            add(below_all(ok), on_call(ok), None);
            for i in 0..f.arity() {
                let below = |role| call.replace(&[i], above(role, var(i)));
                add(on_call(active), below(active), Some((f, i)));
                add(below(mark), on_call(mark), Some((f, i)));
            }
        }
        rules
    }

    /// The context-sensitive system whose encoding has all rules of `trs`, if there is one.
    fn decode(self, trs: &Trs) -> Option<Decoding> {
        let (roles, [active, mark, ..]) = (Set::from_iter(self.0), self.0);
        (roles.len() == 5 && roles.iter().all(|role| role.arity() == 1)).then_some(())?;
        let plumbing = self.plumbing(trs.signature());
        let others = trs.signature().iter().filter(|f| !roles.contains(f));
        let (mut rules, mut map) = (
            Vec::new(),
            ReplacementMap(others.map(|&f| (f, Vec::new())).collect()),
        );
        for rule in trs.rules() {
            match plumbing.get(&rule.numbered(Bank::Subject)) {
                Some(active) => active.iter().for_each(|(f, i)| map.0[f].push(*i)),
                None if rule.lhs.root() == Some(active) && rule.rhs.root() == Some(mark) => {
                    rules.push(rule.map(|side| side.args()[0].clone()))
                }
                None => return None,
            }
        }
        let is_proper =
            |rule: &Rule| !rule.lhs.is_var() && rule.symbols().all(|f| !roles.contains(&f));
        rules.iter().all(is_proper).then_some(Decoding {
            roles: self,
            rules,
            map,
        })
    }
}

/// Checks that the transformation produces every rule of the system. Missing rules do not affect soundness.
impl Check for Decoding {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![context_sensitive(&self.rules, &self.map)])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        let decoded = self.roles.decode(problem.trs());
        ensure(
            decoded.is_some_and(|it| it.rules == self.rules && it.map == self.map),
            "the rules do not encode this system",
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

const NO_ENCODING: &str = "the rules were not recognised as such an encoding";

impl Construction for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("context-sensitive decoding", Nature::Speculative, SCOPE)
            .keyword(
                "decoding",
                "Recognising a system that encodes context-sensitive rewriting",
            )
            .certified(false)
    }

    fn construct(&self, problem: &Problem, _: &Budget) -> Found {
        Ok(Discovery::step(decode(problem.trs()).ok_or(NO_ENCODING)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::MILLISECOND;
    use crate::proof::{Technique, Verdict};
    use crate::testing::kinds::{encoded, freezing};
    use crate::testing::random::{Tally, context_sensitive_systems, try_each};
    use crate::testing::*;
    use proptest::prelude::*;

    /// The encoding of `a -> c(a)`, with the argument of c frozen.
    const ENCODED: &str = "go(a) -> done(c(a))  test(a) -> fine(a)  test(c(x)) -> c(test(x))
    c(fine(x)) -> fine(c(x))  main(done(x)) -> main(test(x))  main(fine(x)) -> main(go(x))";

    #[test]
    fn an_encoding_is_recognised_by_its_structure() {
        separates(&[DECODING], &[SUBTERM, SIZE_CHANGE], ENCODED);
        let backwards = system("").with_rules(rules(ENCODED).into_iter().rev());
        let problem = Problem::System(backwards);
        let rest = left_by(&find::<Decoding>(DECODING, &problem).unwrap(), &problem);
        assert!(rest == Problem::System(freezing(&["a", "c(frozen)"], "a -> c(a)")));
    }

    #[test]
    fn either_rule_that_passes_an_argument_makes_it_active() {
        for more in ["go(c(x)) -> c(go(x))", "c(done(x)) -> done(c(x))"] {
            assert_eq!(
                decide(&[DECODING, SUBTERM], &format!("{ENCODED}  {more}")),
                Verdict::Maybe
            );
        }
    }

    #[test]
    fn any_other_rule_spoils_the_encoding() {
        for more in [
            "done(x) -> x",
            "go(x) -> done(x)",
            "go(b) -> done(go(b))",
            "go(done(x)) -> done(x)",
            "test(c(x)) -> fine(x)",
            "c(x) -> x",
            "f(fine(x),y) -> fine(f(x,y))",
            "go(f(x,y)) -> f(go(y),x)",
        ] {
            let problem = Problem::System(system(&format!("{ENCODED}  {more}")));
            assert!(find::<Decoding>(DECODING, &problem).is_none(), "{more}");
        }
    }

    #[test]
    fn changed_rules_roles_and_maps_are_rejected() {
        let problem = Problem::System(system(&format!("{ENCODED}  go(c(x)) -> c(go(x))")));
        let wrong = "the rules do not encode this system";
        rejects(
            &find::<Decoding>(DECODING, &problem).unwrap(),
            &problem,
            &[
                (&|step| step.rules.clear(), wrong),
                (&|step| step.map.0.values_mut().for_each(Vec::clear), wrong),
                // Takes `mark` for `ok`.
                (&|step| step.roles.0[3] = step.roles.0[1], wrong),
                // Exchanges `active` and `proper`.
                (&|step| step.roles.0.swap(0, 2), wrong),
            ],
        );
    }

    /// The loops of an encoding are too long for brute force, but each loop of the original system gives one.
    #[test]
    fn the_encoding_of_a_system_that_loops_is_never_proved() {
        let (lists, tally) = (
            [vec![DECODING, SUBTERM, Technique::by(SUM)]],
            Tally::default(),
        );
        proptest!(seeded(120), |(case in context_sensitive_systems())| {
            let loops = relation::loops(&case.0);
            try_each(&lists, &system(&encoded(&case.0)), loops, MILLISECOND, &tally)?;
        });
        tally.has_proofs_and_loops();
    }
}
