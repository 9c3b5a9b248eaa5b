//! Dynamic context extension (Endrullis and Hendriks) turns outermost into context-sensitive rewriting: the
//! root of each redex is marked, and a marked symbol has only frozen arguments.
//!
//! An outermost step has no redex above it, so it is an active step of the marked term. A step may create
//! or destroy redexes above it, so each rule is extended by contexts as far as marks can change. Only
//! left-linear rules give marks, which is sound because it only allows more steps.
//!
//! `Labels::Equalities` also marks the parts of right sides that any other left side matches. Such a part stays a
//! redex, since no outermost step is below it. Equal terms may then differ in their marks, so left sides are
//! made linear, and are listed with and without each such mark.

use crate::budget::{Budget, NODE_VISIT, Stop, at_most};
use crate::document::{Change, Description, Phrase};
use crate::problem::{Form, Problem, QuestionKind, Scope};
use crate::techniques::{
    Check, Checked, Describe, Descriptor, Discovery, Environment, Found, Miss, Nature, Processor,
    Rejection, UNFINISHED, Uncertified, context_sensitive, ensure,
};
use crate::text::count;
use crate::trs::{
    Bank, Matcher, OrderedSet, ReplacementMap, Rule, Set, Symbol, Term, Trs, Var, tuples,
};

const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Outermost])]);

/// What a symbol is labelled with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Labels {
    /// 1 if it is the root of a redex, and nothing otherwise.
    Marks,
    /// The `Matcher` state of each argument: which subterms of left sides it is an instance of.
    Shapes,
    /// Like `Marks`, and 1 on the redexes with equal arguments that a right side shows.
    Equalities,
}

#[derive(Clone, Debug)]
pub struct Extension {
    labels: Labels,
    rules: Vec<Rule>,
    map: ReplacementMap,
}

impl Uncertified for Extension {}

impl Describe for Extension {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!(
            "gives {} with frozen arguments",
            count(self.rules.len(), "rule")
        )
        .into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "The root of a redex gets a label and frozen arguments, so that no step is taken below it. Each rule is extended by the contexts in which it can create or destroy a redex.",
        )
    }
}

const MAX_MATCHER: usize = 5_000;
const MAX_RULES: usize = 1_500;

struct Builder<'a> {
    trs: &'a Trs,
    labels: Labels,
    matcher: Matcher,
    /// A fresh symbol that stands for the context above a whole term, and for any symbol outside the rules.
    top: Symbol,
    map: ReplacementMap,
    rules: OrderedSet<Rule>,
    budget: &'a Budget,
}

/// A labelled term with its state in the matcher.
type Labelled = (Term, usize);

impl Builder<'_> {
    fn apply(&mut self, f: Symbol, args: Vec<Labelled>, is_known_redex: bool) -> Labelled {
        let (args, states): (Vec<Term>, Vec<usize>) = args.into_iter().unzip();
        let is_redex = is_known_redex || self.matcher.redexes(f, &states).next().is_some();
        let symbol = match self.labels {
            Labels::Marks | Labels::Equalities if is_redex => f.with_values(&[1]),
            Labels::Marks | Labels::Equalities => f,
            Labels::Shapes => f.with_values(&states),
        };
        self.map.0.extend(is_redex.then(|| (symbol, Vec::new())));
        (Term::app(symbol, args), self.matcher.step(f, &states))
    }

    /// `is_marked` is asked about each subterm that is no variable, after its arguments.
    fn label(
        &mut self,
        term: &Term,
        state: &impl Fn(Var) -> usize,
        is_marked: &mut impl FnMut(&Term) -> bool,
    ) -> Labelled {
        match term {
            Term::Var(x) => (term.clone(), state(*x)),
            Term::App(app) => {
                let args = app
                    .args
                    .iter()
                    .map(|arg| self.label(arg, state, is_marked))
                    .collect();
                self.apply(app.symbol, args, is_marked(term))
            }
        }
    }

    /// Adds the rule for these states of its variables. `equalities` are the other left sides that give marks.
    fn add(
        &mut self,
        rule: &Rule,
        state: &impl Fn(Var) -> usize,
        equalities: &Trs,
    ) -> Result<(), Stop> {
        let right = self.label(&rule.rhs, state, &mut |part| {
            equalities.matching_rule(part).is_some()
        });
        let may_be_marked = |part: &Term| part.root().is_some_and(|f| equalities.is_defined(f));
        for marks in tuples(
            2,
            rule.lhs.subterms().filter(|it| may_be_marked(it)).count(),
        ) {
            let mut marks = marks.into_iter();
            let is_marked = &mut |part: &Term| may_be_marked(part) && marks.next() == Some(1);
            let (mut left, own) = self.label(&rule.lhs, state, is_marked);
            if self.labels == Labels::Equalities {
                let (mut seen, mut fresh) = (
                    Set::default(),
                    (0..).map(|i| Var::numbered(Bank::Subject, i)),
                );
                left =
                    left.map_vars(&mut |x| fresh.next().filter(|_| !seen.insert(x)).map(Term::Var));
            }
            self.extend([(left, own), right.clone()], 0)?;
        }
        Ok(())
    }

    /// Adds the rule if both sides have the same state, and otherwise its extensions by one symbol of
    /// context. This terminates, because a state depends only on a bounded depth of the term.
    fn extend(&mut self, sides: [Labelled; 2], vars: usize) -> Result<(), Stop> {
        self.budget
            .spend(sides[0].0.size() + sides[1].0.size(), 4 * NODE_VISIT)?;
        if sides[0].1 == sides[1].1 {
            let rule = Rule::new(sides[0].0.clone(), sides[1].0.clone());
            self.rules
                .insert(rule.instance(&self.trs.name_vars(rule.vars())));
            return at_most(self.rules.len(), MAX_RULES);
        }
        let symbols = self.trs.signature().iter().copied().chain([self.top]);
        for (f, hole) in symbols.flat_map(|f| (0..f.arity()).map(move |hole| (f, hole))) {
            for states in tuples(self.matcher.states(), f.arity() - 1) {
                let beside = states
                    .iter()
                    .zip(vars..)
                    .map(|(&state, i)| (Term::Var(Var::numbered(Bank::Fresh, i)), state));
                let longer = sides.clone().map(|side| {
                    let mut args: Vec<Labelled> = beside.clone().collect();
                    args.insert(hole, side);
                    self.apply(f, args, false)
                });
                // An extension with a redex at its root is skipped, since the step below it is not outermost.
                if longer[0]
                    .0
                    .root()
                    .is_some_and(|root| self.map.is_active(root, hole))
                {
                    self.extend(longer, vars + states.len())?;
                }
            }
        }
        Ok(())
    }
}

/// The rules that are not left-linear, if they give marks.
fn equalities(trs: &Trs, labels: Labels) -> Trs {
    let gives_marks = |rule: &&Rule| labels == Labels::Equalities && !rule.lhs.is_linear();
    Trs::new(trs.rules().iter().filter(gives_marks).cloned())
}

impl Extension {
    fn of(trs: &Trs, labels: Labels, budget: &Budget) -> Result<Self, Stop> {
        let mut matcher = Matcher::new(
            trs.rules()
                .iter()
                .map(|rule| &rule.lhs)
                .filter(|lhs| lhs.is_linear()),
        );
        matcher
            .complete(trs.signature(), MAX_MATCHER)
            .ok_or(Stop::TooLarge)?;
        let (map, rules) = Default::default();
        let mut builder = Builder {
            trs,
            labels,
            matcher,
            top: trs.fresh_symbol("top", 1),
            map,
            rules,
            budget,
        };
        let equalities = equalities(trs, labels);
        for rule in trs.rules() {
            let vars = rule.lhs.var_set();
            for states in tuples(builder.matcher.states(), vars.len()) {
                let state = |x: Var| vars.get_index_of(&x).map_or(0, |i| states[i]);
                builder.add(rule, &state, &equalities)?;
            }
        }
        Ok(Self {
            labels,
            rules: builder.rules.into_iter().collect(),
            map: builder.map,
        })
    }
}

/// The marked system by its definition. There is nothing to search for.
impl Check for Extension {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![context_sensitive(&self.rules, &self.map)])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let required = Self::of(problem.trs(), self.labels, budget).map_err(|_| UNFINISHED)?;
        ensure(
            required.rules == self.rules && required.map == self.map,
            "these are not the marked rules",
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Labels);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("context extension", Nature::Speculative, SCOPE)
            .keyword(
                "context-extension",
                "Turning outermost into context-sensitive rewriting",
            )
            .certified(false)
    }

    fn parameters(&self) -> Option<String> {
        Some(match self.0 {
            Labels::Marks => "redexes marked".into(),
            Labels::Shapes => "all shapes labelled".into(),
            Labels::Equalities => "equal arguments marked".into(),
        })
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        if self.0 != Labels::Equalities {
            return Ok(());
        }
        SCOPE.admits(problem)?;
        let equalities = equalities(problem.trs(), self.0);
        Ok(ensure(
            problem
                .rules()
                .iter()
                .any(|rule| !equalities.is_normal(&rule.rhs)),
            "no right side has a redex with equal arguments",
        )?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        Ok(Discovery::step(Extension::of(
            problem.trs(),
            self.0,
            environment.budget,
        )?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::{Technique, Verdict};
    use crate::testing::kinds::outermost;
    use crate::testing::*;

    const LABELS: [Labels; 3] = [Labels::Marks, Labels::Shapes, Labels::Equalities];
    const BLOCKED: &str = "a -> g(a)  g(g(x)) -> b";

    #[test]
    fn a_redex_above_stops_the_growth_below() {
        let order = Technique::by(SUM);
        for labels in LABELS {
            separates_on(
                &[extension(labels), order],
                &[RELAXATION, order],
                &outermost(BLOCKED),
            );
        }
    }

    #[test]
    fn a_redex_with_equal_arguments_stops_the_growth_below() {
        let [with, without] =
            [Labels::Equalities, Labels::Shapes].map(|it| [extension(it), Technique::by(SUM)]);
        separates_on(&with, &without, &outermost("a -> f(a,a)  f(x,x) -> b"));
    }

    #[test]
    fn outermost_loops_survive() {
        for text in [
            // The loop is at the root, with no symbol of the system above it.
            "a -> b  b -> a  g(a) -> c  g(b) -> c",
            // A left side with a repeated variable blocks only equal arguments.
            "f(x,x) -> c  f(b,d) -> f(a,d)  a -> b",
            // A marked redex is contracted, is equal to one without a mark, and is part of a left side.
            "a -> f(a,a)  f(x,x) -> x",
            "k(x,x) -> k(f(b,b),g(b))  g(x) -> f(x,b)  f(x,x) -> c",
            "g(f(x,y)) -> g(f(x,x))  f(x,x) -> c",
            // The step makes a redex two levels up.
            "g(h(b)) -> g(h(a))  a -> b",
        ] {
            assert!(relation::loops(&outermost(text)));
            for labels in LABELS {
                let techniques = [extension(labels), REMOVAL, SUBTERM, Technique::by(SUM)];
                assert_eq!(
                    settle(&techniques, &outermost(text)),
                    Verdict::Maybe,
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn changed_rules_and_maps_are_rejected() {
        let (problem, wrong) = (
            Problem::System(outermost(BLOCKED)),
            "these are not the marked rules",
        );
        let freezes_more = |step: &mut Extension| {
            step.map
                .0
                .insert(crate::trs::Symbol::new("g", 1), Vec::new());
        };
        rejects(
            &find::<Extension>(extension(Labels::Marks), &problem).unwrap(),
            &problem,
            &[
                (&|step| drop(step.rules.pop()), wrong),
                (&freezes_more, wrong),
                (&|step| step.labels = Labels::Shapes, wrong),
            ],
        );
    }
}
