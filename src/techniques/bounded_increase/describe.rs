//! Describes the step in a programmer's terms: which measure decreases, and which test bounds it.

use super::BoundedIncrease;
use super::definition::{Derivation, Inference, Premise};
use super::evidence::named_chain;
use super::measures::Claim;
use crate::document::{
    Block, Change, Description, Effect, Evidence, Expr, Inline, Judgement, Phrase, Sign, phrase,
};
use crate::orders::polynomial::Polynomial;
use crate::orders::{Definition, Order};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::techniques::reduction_pair::removal_summary;
use crate::trs::{OrderedSet, Relation, Rule, Symbol, Term, Trs, Var, matching};

/// A linear function as an expression, with its unknowns in the order of their keys.
fn linear<X: Ord + Copy, K: Ord>(
    function: &Polynomial<X>,
    unknown: impl Fn(X) -> (K, Expr),
) -> Expr {
    let summand = |(monomial, &c): (&Vec<X>, &i128)| Some((unknown(*monomial.first()?), c));
    let mut summands: Vec<_> = function.0.iter().filter_map(summand).collect();
    summands.sort_by(|a, b| a.0.0.cmp(&b.0.0));
    Expr::linear(
        summands.into_iter().map(|((_, x), c)| (c, x)),
        function.coefficient(&[]),
    )
}

/// The tests from which a derivation proves its claim by induction, and what the chain makes of the
/// variables of its middle pair. `None` if it needs no induction.
fn tests(chain: &[Rule], middle: usize, derivation: &Derivation, trs: &Trs) -> Option<Phrase> {
    let (mut task, names) = named_chain(chain, middle, trs);
    let mut inferences = derivation.inferences.iter();
    loop {
        match inferences.next()? {
            Inference::Name(..) | Inference::Induct(_) => break,
            other => task = task.infer(other, trs)?.pop()?,
        }
    }
    let test = |premise: &Premise| match premise {
        Premise::Reaches(s, t) => Some(phrase![&names.term(s), " gives ", &names.term(t)]),
        Premise::Holds(_) | Premise::Hypothesis(..) => None,
    };
    let tests = Phrase::join(task.constraint.premises.iter().filter_map(test), " and ");
    let sigma = matching(&chain[middle].lhs, &names.term(&task.constraint.goal.lhs))?;
    let equations = sigma.iter().map(|(x, term)| phrase![x, Sign::Equal, term]);
    let equations = Phrase::join(equations, " and ");
    Some(phrase![
        tests,
        (!equations.is_empty()).then(|| phrase![", where ", equations])
    ])
}

impl BoundedIncrease {
    fn value(&self, term: &Term) -> Expr {
        let by_name = |value| linear(&value, |x: Var| (x.name(), Expr::Var(x)));
        self.measures.value(term).map_or(Expr::TooLarge, by_name)
    }

    pub(super) fn statement(&self, claim: Claim, pair: &Rule) -> Phrase {
        let left = self.value(&pair.lhs);
        match claim {
            Claim::NeverRises => phrase![left, Relation::Weak, self.value(&pair.rhs)],
            Claim::Falls => phrase![left, Relation::Strict, self.value(&pair.rhs)],
            Claim::IsBounded => phrase![left, Sign::AtLeast, Expr::integer(self.measures.bound)],
        }
    }

    /// The derivations of `claim` for `pair`, each with its chain.
    pub(super) fn derivations_of<'a>(
        &'a self,
        pair: &'a Rule,
        claim: Claim,
    ) -> impl Iterator<Item = (&'a [Rule], &'a Derivation)> {
        let all = self.derivations.iter();
        all.filter(move |((chain, own), _)| *own == claim && chain[self.window.before] == *pair)
            .map(|((chain, _), derivation)| (&chain[..], derivation))
    }

    fn headline(&self, trs: &Trs) -> Option<Phrase> {
        let pair = self.bounded.first()?;
        let mut bounding = self.derivations_of(pair, Claim::IsBounded);
        let tests = bounding.find_map(|(chain, it)| tests(chain, self.window.before, it, trs));
        let labels = |pairs: &OrderedSet<Rule>| Inline::Labels(pairs.iter().cloned().collect());
        Some(phrase![
            self.value(&pair.lhs),
            " falls with ",
            labels(&self.falling),
            format!(", and stays at {} or above", self.measures.bound),
            (!self.removed.contains(pair)).then(|| phrase![" at ", labels(&self.bounded)]),
            tests.map(|tests| phrase![" while ", tests]),
            "."
        ])
    }

    /// How a usable rule changes the value of a term. One that the measure subtracts must not lower it.
    fn compared(&self, rule: &Rule) -> Phrase {
        let holds = |rule: &Rule| self.measures.sizes.orient(rule) >= Relation::Weak;
        let (sign, why) = match (holds(rule), holds(&rule.reversed())) {
            (true, true) => (Sign::Equal, None),
            (true, false) => (Sign::Order(Relation::Weak), None),
            (false, _) => (Sign::AtMost, Some(", and the measure subtracts it")),
        };
        phrase![self.value(&rule.lhs), sign, self.value(&rule.rhs), why]
    }

    /// The comparison of the values of both sides, without any premise.
    fn evaluated(&self, rule: &Rule) -> Phrase {
        let [weak, strict] =
            [Claim::NeverRises, Claim::Falls].map(|claim| self.measures.follows(claim, rule, None));
        // The user may rewrite a call that no chain reaches. A decrease below the bound proves nothing, so
        // say that.
        let margin = self.measures.margin(Claim::IsBounded, rule);
        let roots = |pair: &Rule| (pair.lhs.root(), pair.rhs.root());
        let is_below = self.bounded.iter().any(|pair| roots(pair) == roots(rule))
            && margin.is_some_and(|it| it.degree() == 0 && it.coefficient(&[]) < 0);
        phrase![
            self.value(&rule.lhs),
            Relation::of(weak, strict),
            self.value(&rule.rhs),
            is_below.then(|| phrase![", but below the bound ", Expr::integer(self.measures.bound)])
        ]
    }
}

impl Describe for BoundedIncrease {
    fn change(&self) -> Change<'_> {
        Change::removing(&self.removed, &self.usable)
    }

    fn summary(&self) -> Phrase {
        let labels = |pairs: &OrderedSet<Rule>| Inline::Labels(pairs.iter().cloned().collect());
        match self.removed.is_empty() {
            true => phrase![
                "leaves two cases: without ",
                labels(&self.falling),
                ", and without ",
                labels(&self.bounded)
            ],
            false => removal_summary(&self.removed),
        }
    }

    fn description(&self, problem: &Problem) -> Description {
        let measure =
            |(&f, measure): (&Symbol, _)| (f, linear(measure, |i| (i, Expr::Argument(i))));
        let mut functions: Vec<(Symbol, Expr)> =
            self.measures.of_tuples.iter().map(measure).collect();
        // Shows the sizes only of the symbols in regarded arguments and in usable rules.
        let sides = problem
            .pairs()
            .iter()
            .flat_map(|pair| [&pair.lhs, &pair.rhs]);
        let regarded = sides.flat_map(|side| {
            let args = side.args().iter().enumerate();
            args.filter(|(i, _)| side.root().is_some_and(|f| !self.ignores(f, *i)))
        });
        let subjects: Vec<Rule> = regarded
            .map(|(_, arg)| Rule::new(arg.clone(), arg.clone()))
            .chain(self.usable.iter().cloned())
            .collect();
        let goals: Vec<_> = subjects.iter().map(|rule| (rule, Relation::Weak)).collect();
        for block in Order::Polynomial(self.measures.sizes.clone()).parameters(&goals) {
            if let Block::Interpretation(sizes) = block {
                functions.extend(sizes);
            }
        }
        let headline = self.headline(problem.trs()).map(Block::Prose);
        Description {
            title: "Measure",
            parameters: headline
                .into_iter()
                .chain([Block::Interpretation(functions)])
                .collect(),
            rationale: Some(match self.removed.is_empty() {
                true => {
                    "An integer that never increases cannot both decrease infinitely often and be above a bound infinitely often. So a chain eventually lacks the decreasing pairs or the bounded ones, which gives two cases."
                }
                false => {
                    "An integer that never rises cannot fall for ever while it stays above a bound. A variable stands for the value of its term."
                }
            }),
        }
    }

    fn effect(&self, rule: &Rule) -> Option<Effect> {
        let stated = |claim| {
            let needs_chain = !self.measures.follows(claim, rule, None);
            phrase![
                self.statement(claim, rule),
                needs_chain.then_some(" in a chain")
            ]
        };
        let note = match rule.is_pair() {
            true => Phrase::join(self.claims(rule).map(stated), ", and "),
            false if self.usable.contains(rule) => self.compared(rule),
            false => return None,
        };
        Some(Effect::new(note, self.removed.contains(rule)))
    }

    fn derivations(&self, problem: &Problem, rules: &[Rule]) -> Vec<Vec<Judgement>> {
        let of_rule = |rule: &Rule| {
            let comparison = match self.usable.contains(rule) {
                true => self.compared(rule),
                false => self.evaluated(rule),
            };
            let first = Judgement::new(0, comparison, "coefficient by coefficient");
            let claims = self.claims(rule);
            let chains = claims.flat_map(|claim| self.in_chains(rule, claim, problem.trs()));
            [first].into_iter().chain(chains).collect()
        };
        rules.iter().map(of_rule).collect()
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let passages = || self.passages(problem);
        Some(Evidence::new("conditional constraints", passages))
    }

    fn ignores(&self, f: Symbol, i: usize) -> bool {
        match self.measures.of_tuples.get(&f) {
            Some(measure) => measure.coefficient(&[i]) == 0,
            None => !self.measures.sizes.regards(f, i),
        }
    }
}
