//! Lemmas: recursive rules that can be applied n times in one step of an evaluation.

use super::tower::Context;
use crate::trs::{Bank, OrderedMap, Position, RewriteStep, Rule, Sequence, Subst, Term, Trs, Var};

const MAX_CONTEXT_STEPS: usize = 12;
const MAX_CONTEXT_SIZE: usize = 200;

/// Each application of the rule removes `left` layers of `context` around `var`, and adds `right` layers.
pub struct Pump {
    pub var: Var,
    pub context: Context,
    pub left: usize,
    pub right: usize,
}

pub struct Lemma {
    pub rule: Rule,
    /// Instantiates the variables of the contexts, and the arguments that each application resets, by
    /// ground terms.
    pub grounding: Subst,
    /// The steps that then evaluate the context of the recursive call, as `plus(s(0),□)` gives `s(□)`.
    pub evaluation: Vec<RewriteStep>,
    /// The rule after both.
    pub instance: Rule,
    pub pumps: Vec<Pump>,
    /// For a recursive call below the root: its position, and the power of a context around it.
    pub surrounding: Option<(Position, Context, usize)>,
}

/// The variable that stands for the recursive call inside its context.
pub fn call_var() -> Var {
    Var::numbered(Bank::Partner, 0)
}

impl Lemma {
    /// `values` are tried for the variables of the contexts.
    pub fn all(rule: &Rule, values: &[Term], trs: &Trs) -> Vec<Self> {
        let mut lemmas = Vec::new();
        rule.rhs.visit(&mut |position, call| {
            if call.root() != rule.lhs.root() {
                return;
            }
            let (mut layers, mut fixed) = (OrderedMap::default(), Subst::default());
            fix_constants(&rule.lhs, call, &mut fixed);
            let Rule { lhs, rhs, .. } = rule.instance(&fixed);
            if !differences(&lhs, &fixed.apply(call), &mut layers) {
                return;
            }
            let outside = rhs.replace(position, Term::Var(call_var()));
            let contexts = layers.values().flatten().chain([&outside]);
            let loose: crate::trs::OrderedSet<Var> = contexts
                .flat_map(Term::vars)
                .filter(|x| !layers.contains_key(x) && *x != call_var())
                .collect();
            let groundings = values
                .iter()
                .map(|c| loose.iter().map(|&x| (x, c.clone())).collect());
            let groundings: Vec<Subst> = if loose.is_empty() {
                vec![Subst::default()]
            } else {
                groundings.collect()
            };
            lemmas.extend(groundings.into_iter().filter_map(|grounding| {
                Self::new(
                    rule,
                    fixed.then(&grounding),
                    &layers,
                    (position, &outside),
                    trs,
                )
            }));
        });
        lemmas
    }

    fn new(
        rule: &Rule,
        grounding: Subst,
        layers: &OrderedMap<Var, [Term; 2]>,
        (position, outside): (&[usize], &Term),
        trs: &Trs,
    ) -> Option<Self> {
        let pump = |(&var, [left, right]): (&Var, &[Term; 2])| {
            let (context, power) = Context::of(
                &grounding.apply(if left.is_var() { right } else { left }),
                var,
            )?;
            let (left, right) = if left.is_var() {
                (0, power)
            } else {
                (power, 0)
            };
            Some(Pump {
                var,
                context,
                left,
                right,
            })
        };
        let pumps: Vec<Pump> = layers.iter().map(pump).collect::<Option<_>>()?;
        let Rule { lhs, rhs, .. } = rule.instance(&grounding);
        let (mut outside, mut whole) =
            (Sequence::new(grounding.apply(outside)), Sequence::new(rhs));
        let mut position = position.to_vec();
        if let Some(steps) = evaluation_of_context(outside.end(), trs) {
            outside = steps;
            position = outside.end().position_of(&Term::Var(call_var()))?;
            for step in &outside.steps {
                whole.extend(step.position.clone(), &step.rule, usize::MAX)?;
            }
        }
        let surrounding = match position[..] {
            [] => None,
            _ => Some(
                Context::of(outside.end(), call_var())
                    .map(|(context, power)| (position.clone(), context, power))?,
            ),
        };
        let lemma = Self {
            rule: rule.clone(),
            instance: Rule::new(lhs, whole.end().clone()),
            evaluation: whole.steps,
            grounding,
            pumps,
            surrounding,
        };
        let (sigma, theta) = (
            lemma.layers(|pump| pump.left),
            lemma.layers(|pump| pump.right),
        );
        let repeats =
            theta.apply(&lemma.instance.lhs) == sigma.apply(lemma.instance.rhs.at(&position)?);
        (repeats && sigma != Subst::default() && (position.is_empty() || theta == Subst::default()))
            .then_some(lemma)
    }

    pub fn layers(&self, power: impl Fn(&Pump) -> usize) -> Subst {
        self.pumps
            .iter()
            .map(|pump| {
                (
                    pump.var,
                    pump.context.around(power(pump), Term::Var(pump.var)),
                )
            })
            .collect()
    }
}

/// The steps to the normal form of a context, if they are few, and it has its hole once and below the root.
fn evaluation_of_context(context: &Term, trs: &Trs) -> Option<Sequence> {
    let mut steps = Sequence::new(context.clone());
    while let Some((position, rule)) = trs.innermost_redex(steps.end()) {
        (steps.steps.len() < MAX_CONTEXT_STEPS).then_some(())?;
        steps.extend(position, rule, MAX_CONTEXT_SIZE)?;
    }
    let holes = steps.end().vars().filter(|&x| x == call_var()).count();
    (holes == 1 && !steps.end().is_var()).then_some(steps)
}

/// Binds each variable for which the recursive call has a ground term, since that is its value from the
/// second application on.
fn fix_constants(left: &Term, right: &Term, fixed: &mut Subst) {
    match left.as_var() {
        Some(x) if right.is_ground() && fixed.get(x).is_none() => fixed.bind(x, right.clone()),
        _ if left.root() == right.root() => left
            .args()
            .iter()
            .zip(right.args())
            .for_each(|(l, r)| fix_constants(l, r, fixed)),
        _ => {}
    }
}

/// Whether the terms differ only in contexts around variables. Records both sides of each difference in `layers`.
fn differences(left: &Term, right: &Term, layers: &mut OrderedMap<Var, [Term; 2]>) -> bool {
    match (left, right) {
        _ if left == right => true,
        (var @ Term::Var(x), other) | (other, var @ Term::Var(x)) => {
            layers.insert(*x, [left.clone(), right.clone()]);
            other.contains(var)
        }
        _ => {
            left.root() == right.root()
                && left
                    .args()
                    .iter()
                    .zip(right.args())
                    .all(|(l, r)| differences(l, r, layers))
        }
    }
}
