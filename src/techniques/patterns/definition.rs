//! The calculus of pattern rules.
//!
//! A pattern term stands for all tσⁿμ, and a pattern rule says that its left side rewrites to its
//! right side for every n. Each inference keeps that true, provided its side conditions hold.

use crate::trs::{MAX_TERM_SIZE, Position, RewriteStep, Rule, Subst, Term, Trs, Var};

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub base: Term,
    pub pumping: Subst,
    pub closing: Subst,
}

impl Pattern {
    fn plain(base: Term) -> Self {
        Self {
            base,
            pumping: Subst::default(),
            closing: Subst::default(),
        }
    }

    pub fn pumped(&self, n: usize) -> Term {
        (0..n).fold(self.base.clone(), |term, _| self.pumping.apply(&term))
    }

    pub fn instance(&self, n: usize) -> Term {
        self.closing.apply(&self.pumped(n))
    }

    fn size(&self) -> usize {
        let images = self.pumping.iter().chain(self.closing.iter());
        self.base.size() + images.map(|(_, term)| term.size()).sum::<usize>()
    }

    fn has_substitutions_of(&self, other: &Self) -> bool {
        self.pumping == other.pumping && self.closing == other.closing
    }
}

/// Which side of a pattern rule.
pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

#[derive(Clone, Debug, PartialEq)]
pub enum Inference {
    /// From s → t with sθ = tσ: sσⁿ → tθⁿ.
    Pumping {
        sigma: Subst,
        theta: Subst,
    },
    /// From uσ → C[u]: uσσⁿ → CⁿC[u]. The variable marks the hole.
    PumpingInContext {
        sigma: Subst,
        position: Position,
        hole: Var,
    },
    InstantiateBase(Subst),
    InstantiatePumping(Subst),
    InstantiateClosing(Subst),
    /// Replaces the substitutions of a side by others that agree on its relevant variables.
    Irrelevant {
        side: usize,
        pumping: Subst,
        closing: Subst,
    },
    /// Moves the first factor of a side's closing substitution into its base.
    Simplify {
        side: usize,
        first: Subst,
        rest: Subst,
    },
    /// Rewrites the base of the right side or, given a variable, its image under the closing substitution.
    Rewrite(Option<Var>, Vec<RewriteStep>),
    /// Narrows the base of the right side at a position, with another pattern rule.
    Narrow(Box<Derivation>, Position),
}

/// A rule of the system, and inferences that each build on the one before.
#[derive(Clone, Debug, PartialEq)]
pub struct Derivation {
    pub rule: Rule,
    pub inferences: Vec<Inference>,
}

impl Derivation {
    /// The pattern rule before each inference and after the last, if all are valid.
    pub fn replay(&self, trs: &Trs) -> Option<Vec<[Pattern; 2]>> {
        trs.rules().get(&self.rule)?;
        let mut rules = vec![[self.rule.lhs.clone(), self.rule.rhs.clone()].map(Pattern::plain)];
        for inference in &self.inferences {
            rules.push(inference.apply(rules.last()?.clone(), trs)?);
        }
        Some(rules)
    }

    pub fn conclusion(&self, trs: &Trs) -> Option<[Pattern; 2]> {
        self.replay(trs)?.pop()
    }

    /// The rewrite steps from the left side to the right side for this `n`, each as a position and a rule.
    pub fn moves(&self, trs: &Trs, n: usize) -> Option<Vec<(Position, Rule)>> {
        let below = |at: &[usize], moves: &[(Position, Rule)]| {
            moves
                .iter()
                .map(|(p, rule)| ([at, p].concat(), rule.clone()))
                .collect::<Vec<_>>()
        };
        let mut moves = vec![(Position::new(), self.rule.clone())];
        for (inference, [_, right]) in self.inferences.iter().zip(self.replay(trs)?) {
            match inference {
                Inference::Pumping { .. } => moves = vec![moves; n + 1].concat(),
                Inference::PumpingInContext { position, .. } => {
                    moves = (0..=n)
                        .flat_map(|i| below(&position.repeat(i), &moves))
                        .collect()
                }
                Inference::Narrow(other, position) => {
                    moves.extend(below(position, &other.moves(trs, n)?))
                }
                Inference::Rewrite(var, steps) => {
                    let steps: Vec<_> = steps
                        .iter()
                        .map(|step| (step.position.clone(), step.rule.clone()))
                        .collect();
                    Some(right.pumped(n))
                        .filter(|term| term.size() <= MAX_TERM_SIZE)?
                        .visit(&mut |at, part| {
                            if var.map_or(at.is_empty(), |x| *part == Term::Var(x)) {
                                moves.extend(below(at, &steps));
                            }
                        });
                }
                _ => {}
            }
        }
        Some(moves)
    }
}

impl Inference {
    fn apply(&self, mut sides: [Pattern; 2], trs: &Trs) -> Option<[Pattern; 2]> {
        let is_plain = sides
            .iter()
            .all(|side| *side == Pattern::plain(side.base.clone()));
        let [left, right] = &mut sides;
        let valid = match self {
            Inference::Pumping { sigma, theta } => {
                (left.pumping, right.pumping) = (sigma.clone(), theta.clone());
                is_plain
                    && theta.apply(&left.base) == sigma.apply(&right.base)
                    && sigma.commutes_with(theta)
            }
            Inference::PumpingInContext {
                sigma,
                position,
                hole,
            } => {
                let call = right.base.at(position)?.clone();
                let is_fresh = !left
                    .base
                    .vars()
                    .chain(right.base.vars())
                    .chain(sigma.vars())
                    .any(|x| x == *hole);
                right.base = right.base.replace(position, Term::Var(*hole));
                left.pumping = sigma.clone();
                right.pumping = sigma.with([(*hole, right.base.clone())]);
                right.closing = Subst::from_iter([(*hole, call.clone())]);
                is_plain && is_fresh && left.base == sigma.apply(&call)
            }
            Inference::InstantiateBase(rho) => sides.iter_mut().all(|side| {
                let is_apart = rho.vars().all(|x| {
                    side.pumping
                        .iter()
                        .chain(side.closing.iter())
                        .all(|(y, _)| x != y)
                });
                *side = Pattern {
                    base: rho.apply(&side.base),
                    pumping: side.pumping.map(|t| rho.apply(t)),
                    closing: side.closing.map(|t| rho.apply(t)),
                };
                is_apart
            }),
            Inference::InstantiatePumping(rho) => sides.iter_mut().all(|side| {
                let commutes = rho.commutes_with(&side.pumping) && rho.commutes_with(&side.closing);
                side.pumping = side.pumping.then(rho);
                commutes
            }),
            Inference::InstantiateClosing(rho) => {
                sides
                    .iter_mut()
                    .for_each(|side| side.closing = side.closing.then(rho));
                true
            }
            Inference::Irrelevant {
                side,
                pumping,
                closing,
            } => {
                let new = Pattern {
                    base: sides.get(*side)?.base.clone(),
                    pumping: pumping.clone(),
                    closing: closing.clone(),
                };
                let old = std::mem::replace(&mut sides[*side], new);
                let agrees = |x: Term| {
                    old.pumping.apply(&x) == pumping.apply(&x)
                        && old.closing.apply(&x) == closing.apply(&x)
                };
                old.pumping
                    .reachable(&old.base)
                    .into_iter()
                    .map(Term::Var)
                    .all(agrees)
            }
            Inference::Simplify { side, first, rest } => {
                let side = sides.get_mut(*side)?;
                side.base = first.apply(&side.base);
                std::mem::replace(&mut side.closing, rest.clone()) == first.then(rest)
                    && first.commutes_with(&side.pumping)
            }
            Inference::Rewrite(var, steps) => {
                let start = var.map_or(right.base.clone(), |x| right.closing.apply(&Term::Var(x)));
                let end = steps.iter().try_fold(start, |term, step| {
                    step.follows(&term, trs).then(|| step.result.clone())
                })?;
                match var {
                    Some(x) => right.closing = right.closing.with([(*x, end)]),
                    None => right.base = end,
                }
                true
            }
            Inference::Narrow(other, position) => {
                let [from, to] = other.conclusion(trs)?;
                let meets = *right.base.at(position)? == from.base
                    && [&*right, &from, &to]
                        .iter()
                        .all(|side| side.has_substitutions_of(left));
                right.base = right.base.replace(position, to.base);
                meets
            }
        };
        (valid && sides.iter().all(|side| side.size() <= MAX_TERM_SIZE)).then_some(sides)
    }
}
