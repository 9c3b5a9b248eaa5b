//! Non-confluence: a term with two reducts that have no common reduct (Zankl, Felgenhauer and Middeldorp 2011).
//!
//! The variables of the two ends count as constants. If the ends had a common reduct, so would these instances.
//! - Different normal forms have none.
//! - Every reduct of a term is an instance of its tcap, so terms whose caps clash have none.
//! - A tree automaton that accepts a term, and is closed under rewriting, accepts all its reducts. So terms have
//!   none if two such automata share no term.

mod closure;
mod completion;
mod encoding;
mod search;
mod suspects;

pub use search::Search;

use super::{SCOPE, clash};
use crate::budget::Budget;
use crate::cpf::{Cpf, Xml};
use crate::document::{self, Block, Phrase, Separation, phrase, transition_table};
use crate::problem::{Question, Scope, Tcap};
use crate::techniques::{CertifyDisproof, Checked, Exhibit, Replay, ensure};
use crate::trs::{Sequence, Subst, Symbol, Term, Var};
pub(super) use closure::Language;

#[derive(Clone, Debug)]
pub(super) enum Reason {
    NormalForms,
    /// With the caps, for display.
    Caps([Term; 2]),
    Automata(Box<[Language; 2]>),
}

#[derive(Clone, Debug)]
pub struct Fork {
    pub(super) sides: [Sequence; 2],
    pub(super) reason: Reason,
}

fn constant(x: Var) -> Term {
    Term::app(Symbol::new(&x.to_string(), 0), [])
}

/// Turns each variable of `terms` into the constant of its name.
fn grounding<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Subst {
    let vars: crate::trs::OrderedSet<Var> = terms.into_iter().flat_map(Term::var_set).collect();
    vars.into_iter().map(|x| (x, constant(x))).collect()
}

fn grounded(term: &Term) -> Term {
    grounding([term]).apply(term)
}

/// Whether the caps of two terms show that they have no common reduct.
pub fn have_clashing_caps(ends: [&Term; 2], tcap: &Tcap) -> bool {
    let [left, right] = ends.map(|end| tcap.of(&grounded(end)));
    clash(&left, &right)
}

impl Fork {
    fn ends(&self) -> [&Term; 2] {
        self.sides.each_ref().map(Sequence::end)
    }
}

impl Replay for Fork {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        let (trs, ends) = (&question.trs, self.ends());
        ensure(
            self.sides[0].start == self.sides[1].start
                && self.sides.iter().all(|side| side.is_derivation(trs)),
            "the two sequences are no fork of the rules",
        )?;
        match &self.reason {
            Reason::NormalForms => ensure(
                ends[0] != ends[1]
                    && trs.rules().iter().all(|rule| !rule.lhs.is_var())
                    && ends.iter().all(|end| trs.is_normal(end)),
                "the ends are not two normal forms",
            ),
            Reason::Caps(shown) => {
                let tcap = Tcap::new(trs.clone(), None);
                let caps = ends.map(|end| tcap.of(&grounded(end)));
                ensure(caps == *shown, "these are not the caps of the ends")?;
                ensure(clash(&caps[0], &caps[1]), "the caps of the ends unify")
            }
            Reason::Automata(both) => {
                let budget = Budget::unlimited();
                for (language, end) in both.iter().zip(ends) {
                    language.holds_reducts_of(&grounded(end), trs, &budget)?;
                }
                let is_shared = both[0].meets(&both[1], &budget);
                ensure(is_shared == Ok(false), "both automata accept some term")
            }
        }
    }
}

impl CertifyDisproof for Fork {
    fn certify(&self, question: &Question, cpf: &mut Cpf) {
        // Compatibility needs left-linear rules. The decision procedure takes all, but is exponential.
        let criterion = match super::Linearity::Left.of(question.trs.rules()) {
            Ok(()) => "compatibility",
            Err(_) => "decisionProcedure",
        };
        let automata = |cpf: &mut Cpf, both: &[Language; 2]| {
            for (language, tag) in both.iter().zip(["firstAutomaton", "secondAutomaton"]) {
                cpf.element(tag, |cpf| {
                    cpf.automaton(&language.automaton, &[language.accepting], false);
                    cpf.element("criterion", |cpf| cpf.empty(criterion));
                });
            }
        };
        cpf.element("nonJoinableFork", |cpf| {
            for side in &self.sides {
                cpf.sequence(&side.start, &side.steps);
            }
            match &self.reason {
                Reason::NormalForms => cpf.empty("distinctNormalForms"),
                Reason::Caps(_) => cpf.empty("capNotUnif"),
                Reason::Automata(both) => cpf.element("grounding", |cpf| {
                    cpf.substitution(&grounding(self.ends()));
                    cpf.element("emptyTreeAutomataIntersection", |cpf| automata(cpf, both));
                }),
            }
        });
    }
}

fn with_holes(cap: &Term) -> document::Expr {
    match cap.root() {
        Some(f) => document::Expr::Apply(f, cap.args().iter().map(with_holes).collect()),
        None => document::Expr::Hole,
    }
}

impl Exhibit for Fork {
    fn summary(&self) -> Phrase {
        match self.reason {
            Reason::NormalForms => "a term has two normal forms".into(),
            _ => "two reducts of a term cannot be joined".into(),
        }
    }

    fn fork(&self) -> Option<document::Fork<'_>> {
        let [left, right] = self.ends();
        let frozen =
            (!left.is_ground() || !right.is_ground()).then_some(" Variables count as constants.");
        let (separation, reason, parameters) = match &self.reason {
            Reason::NormalForms => {
                let reason = phrase![left, " and ", right, " are different normal forms."];
                (Separation::NormalForms, reason, Vec::new())
            }
            Reason::Caps([one, other]) => {
                let reason = phrase![
                    "Every reduct of ",
                    left,
                    " has the form ",
                    with_holes(one),
                    ", and every reduct of ",
                    right,
                    " has the form ",
                    with_holes(other),
                    ", since no rule can ever apply at the symbols that are shown (tcap). No term has both forms."
                ];
                (Separation::Caps, reason, Vec::new())
            }
            Reason::Automata(both) => {
                let reason = phrase![
                    "Each of two tree automata accepts one end, and with a term also every reduct of it. No term is accepted by both.",
                    frozen
                ];
                let shown = |(language, end): (&Language, &Term)| {
                    let state = format!(" in state {}:", language.accepting);
                    let heading = phrase!["This one accepts ", end, state];
                    [Block::Prose(heading), transition_table(&language.automaton)]
                };
                let tables = both.iter().zip([left, right]).flat_map(shown);
                (Separation::Automata, reason, tables.collect())
            }
        };
        Some(document::Fork {
            sides: &self.sides,
            separation,
            reason,
            parameters,
        })
    }
}
