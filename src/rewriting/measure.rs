//! What a checked proof says about one rewrite step.
//!
//! An order that removes rules from the whole system is monotone, so it compares the whole terms.
//! A proof by dependency pairs gives whole terms no value. There each call that the step makes
//! decreases: it is an instance of a pair, which is followed down the proof to the step that removes it.
//!
//! No comparison is copied from the proof. Each is evaluated in the order, on the two sides shown.

use super::Step;
use crate::document::{Change, Expr, Inline, Phrase, Sign};
use crate::problem::{Problem, QuestionKind};
use crate::proof::{Attempt, NodeId, Proof, ROOT, State};
use crate::techniques;
use crate::text::clipped;
use crate::trs::{OrderedMap, Relation, Rule, Set, Subst, Symbol, Term, Var, matching};

/// Larger instances would be slow to compare and too long to read. The rule itself is compared instead.
const MAX_COMPARED: usize = 400;

/// What the proof does with a step's rule or with one of its calls, from the root downwards.
#[derive(Debug)]
pub struct Trace {
    /// The pair and its instance. `None` while the proof is about the rule itself.
    pub call: Option<(Rule, Rule)>,
    pub findings: Vec<(NodeId, Finding)>,
}

#[derive(Debug, PartialEq)]
pub enum Finding {
    Compared {
        technique: &'static str,
        /// The values of both sides, around the sign that the order gives them.
        values: Phrase,
        is_strict: bool,
        /// What was compared, if not the whole terms or the call.
        instead: Option<Rule>,
    },
    /// The pair is in no SCC, so no sequence of calls makes this one infinitely often.
    OnNoCycle,
    /// The technique deals with the rule or pair without giving its sides a value.
    NoValue(&'static str),
}

impl Finding {
    fn decreases(&self) -> bool {
        matches!(
            self,
            Self::Compared {
                is_strict: true,
                ..
            }
        )
    }
}

pub struct Measure<'a> {
    proof: &'a Proof,
    states: Vec<State>,
}

impl<'a> Measure<'a> {
    /// The checker must have accepted `proof`, and steps must be ones that its question allows.
    pub fn new(proof: &'a Proof) -> Self {
        let states = proof.states();
        Self { proof, states }
    }

    fn decisive(
        &self,
        node: NodeId,
    ) -> Option<(&'a Attempt, &'a dyn techniques::Step, &'a [NodeId])> {
        let attempt = self.proof.decisive(node, &self.states)?;
        let (step, children) = attempt.applied()?;
        Some((attempt, step, children))
    }

    fn problem(&self, node: NodeId) -> &'a Problem {
        &self.proof.nodes[node].problem
    }

    /// Empty if the proof goes by dependency pairs alone, and the step makes no call.
    pub fn of(&self, before: &Term, taken: &Step) -> Vec<Trace> {
        let rule = taken.redex.rule(self.proof.input());
        let redex = before.at(&taken.redex.position);
        // Modulo a theory, a literal match need not be the one that gave the result.
        let sigma = redex
            .filter(|_| self.proof.input().theory().is_none())
            .and_then(|redex| matching(&rule.lhs, redex))
            .unwrap_or_default();
        let whole = Rule::new(before.clone(), taken.result.clone());
        let (mut findings, mut calls, mut node) = (Vec::new(), Vec::new(), ROOT);
        while let Some((attempt, step, children)) = self.decisive(node) {
            let technique = attempt.technique.name();
            let subjects = [&whole, &rule.instance(&sigma), rule];
            let compared = compare(technique, step, self.problem(node), subjects);
            let decreases = compared.as_ref().is_some_and(Finding::decreases);
            findings.extend(compared.map(|finding| (node, finding)));
            // Other kinds of rewriting have pairs that are no call of the rule, and calls without a pair.
            let has_plain_pairs = matches!(
                self.problem(node).question().kind(),
                QuestionKind::Full | QuestionKind::Innermost | QuestionKind::Finiteness
            );
            match (step.change(), children) {
                (Change::Pairs(pairs), &[child]) if has_plain_pairs => {
                    let is_own = |pair: &&Rule| {
                        let calls = |call: Term| rule.rhs.contains(&call);
                        *pair == rule
                            || pair.lhs.unmarked() == rule.lhs && calls(pair.rhs.unmarked())
                    };
                    calls.extend(
                        pairs
                            .keys()
                            .filter(is_own)
                            .map(|pair| self.follow(child, pair, &sigma)),
                    );
                }
                (Change::None | Change::Removal(_), &[child])
                    if self.problem(child).trs().rules().contains(rule) =>
                {
                    node = child;
                    continue;
                }
                _ if decreases => {}
                // A weak step need not decrease strictly.
                _ if rule.is_weak()
                    && !findings.is_empty()
                    && self.problem(node).trs().rules().iter().all(Rule::is_weak) => {}
                _ => findings.push((node, Finding::NoValue(technique))),
            }
            break;
        }
        let own = (!findings.is_empty()).then_some(Trace {
            call: None,
            findings,
        });
        own.into_iter().chain(calls).collect()
    }

    fn follow(&self, mut node: NodeId, first: &'a Rule, sigma: &Subst) -> Trace {
        let (call, mut pair, mut findings) = (first.instance(sigma), first, Vec::new());
        while let Some((attempt, step, children)) = self.decisive(node) {
            let technique = attempt.technique.name();
            let compared = compare(technique, step, self.problem(node), [&call, pair]);
            let decreases = compared.as_ref().is_some_and(Finding::decreases);
            findings.extend(compared.map(|finding| (node, finding)));
            // If the pair was replaced, the walk goes on with a new pair that the call is an instance of.
            let is_replaced = matches!(step.change(), Change::Replacements(_));
            let successor = children.iter().find_map(|&child| {
                let pairs = self.problem(child).pairs();
                let same = pairs.iter().find(|other| *other == pair);
                let covering = || {
                    pairs
                        .iter()
                        .find(|other| is_replaced && other.generalises(&call))
                };
                Some((child, same.or_else(covering)?))
            });
            match successor {
                Some(next) => {
                    (node, pair) = next;
                    continue;
                }
                None if matches!(step.change(), Change::Split(..)) => {
                    findings.push((node, Finding::OnNoCycle))
                }
                None if decreases => {}
                None => findings.push((node, Finding::NoValue(technique))),
            }
            break;
        }
        Trace {
            call: Some((first.clone(), call)),
            findings,
        }
    }
}

/// Compares the first of `subjects` that the step's order can relate.
fn compare<const N: usize>(
    technique: &'static str,
    step: &dyn techniques::Step,
    problem: &Problem,
    subjects: [&Rule; N],
) -> Option<Finding> {
    let removal = step.change().removal()?;
    let known = regarded_symbols(step, problem.pairs().iter().chain(removal.usable));
    subjects.iter().enumerate().find_map(|(i, &subject)| {
        if subject.size() > MAX_COMPARED && i + 1 < N {
            return None;
        }
        let mut aliens = OrderedMap::default();
        let covered = subject.map(|side| without_aliens(side, &known, &mut aliens));
        let claim = step
            .derivations(problem, &[covered])
            .pop()?
            .into_iter()
            .next()?
            .claim;
        let restoring: Subst = aliens.into_iter().map(|(term, x)| (x, term)).collect();
        let (values, is_strict) = evaluated(claim, &restoring)?;
        Some(Finding::Compared {
            technique,
            values,
            is_strict,
            instead: (i > 0).then(|| subject.clone()),
        })
    })
}

/// The symbols that the checker has seen the order evaluate.
fn regarded_symbols<'a>(
    step: &dyn techniques::Step,
    rules: impl Iterator<Item = &'a Rule>,
) -> Set<Symbol> {
    let mut pending: Vec<&Term> = rules.flat_map(|rule| [&rule.lhs, &rule.rhs]).collect();
    let mut known = Set::default();
    while let Some(term) = pending.pop() {
        let Some(f) = term.root() else { continue };
        known.insert(f);
        let args = term.args().iter().enumerate();
        pending.extend(
            args.filter(|(i, _)| !step.ignores(f, *i))
                .map(|(_, arg)| arg),
        );
    }
    known
}

/// An order gives no value to a symbol that its problem does not have. A subterm with such a root
/// becomes a variable, named like `[nil]`, so the comparison holds whatever its value is.
fn without_aliens(term: &Term, known: &Set<Symbol>, aliens: &mut OrderedMap<Term, Var>) -> Term {
    match term.root() {
        None => term.clone(),
        Some(f) if known.contains(&f) => {
            let args = term.args().iter();
            Term::app(f, args.map(|arg| without_aliens(arg, known, aliens)))
        }
        Some(_) => {
            let name = match clipped(term, 24) {
                short if short.ends_with('…') => format!("[{short}{}]", aliens.len() + 1),
                whole => format!("[{whole}]"),
            };
            Term::Var(
                *aliens
                    .entry(term.clone())
                    .or_insert_with(|| Var::named(&name)),
            )
        }
    }
}

/// The claim with the subterms back that `without_aliens` replaced, and whether it is strict. `None` if it relates nothing.
fn evaluated(Phrase(mut parts): Phrase, restoring: &Subst) -> Option<(Phrase, bool)> {
    for part in &mut parts {
        if let Inline::Math(Expr::Term(term)) = part {
            *term = restoring.apply(term);
        }
    }
    // Where the values are terms, equality or the subterm relation says more than the order's sign.
    if let [
        Inline::Math(Expr::Term(s)),
        Inline::Sign(sign),
        Inline::Math(Expr::Term(t)),
    ] = &mut parts[..]
    {
        if s == t {
            *sign = Sign::Equal;
        } else if *sign == Sign::Order(Relation::Weak) && s.properly_contains(t) {
            *sign = Sign::Superterm;
        }
    }
    let has = |sign| parts.contains(&Inline::Sign(sign));
    let is_strict = has(Sign::Order(Relation::Strict)) || has(Sign::Superterm);
    (!has(Sign::Order(Relation::Unrelated))).then_some((Phrase(parts), is_strict))
}
