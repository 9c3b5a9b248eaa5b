//! Marks an order that someone has handed in as a proof for a whole system. Nothing is filled in.
//!
//! `Correct` needs the check of rule removal to accept the order for all strict rules, and each comparison to
//! hold within the given precedence. `monotone` adds the orders whose monotonicity that check does not know.
//! `Wrong` needs evidence: numbers, or a comparison that the definition of the order refutes. All else is
//! `Undecided`.

mod monotone;
mod pairs;
#[cfg(test)]
mod tests;
mod ties;

use crate::budget::Budget;
use crate::document::{Phrase, Standing, phrase};
use crate::orders::path::PathShape;
use crate::orders::{Given, Order, OrderName, Pin, Pins, Template};
use crate::problem::{Problem, Question};
use crate::techniques::reduction_pair::Reduction;
use crate::techniques::rule_removal::{self, RuleRemoval};
use crate::techniques::{Checked, Step, ensure};
use crate::text::count;
use crate::trs::{Relation, Rule, Symbol};
use std::sync::Arc;

/// Further symbols are counted instead of listed.
const MAX_NAMED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Correct,
    Wrong,
    Incomplete,
    Undecided,
    Unreadable,
}

impl Mark {
    /// These words appear in the results, and never change.
    pub fn word(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Wrong => "wrong",
            Self::Incomplete => "incomplete",
            Self::Undecided => "undecided",
            Self::Unreadable => "unreadable",
        }
    }

    pub fn because(self, detail: impl Into<Phrase>) -> Grade {
        Grade {
            mark: self,
            detail: detail.into(),
        }
    }
}

#[derive(Debug)]
pub struct Grade {
    pub mark: Mark,
    pub detail: Phrase,
}

/// Returns the reason, unless one monotone order can answer `question`.
pub fn admit(question: &Question) -> Checked {
    rule_removal::SCOPE.admits_question(question)
}

/// Polynomials range over the numbers from `least`, unless the pins state a domain of their own.
pub fn grade(question: &Arc<Question>, pins: &[Pin], least: u32, budget: &Budget) -> Grade {
    let with = |pin: Pin| judge(question, Pins(&[pins, &[pin]].concat()), budget);
    let is_open = Pins(pins).lack_domain();
    let mut grade = match is_open && least > 0 {
        true => with(Pin::Domain(least)),
        false => judge(question, Pins(pins), budget),
    };
    if is_open
        && grade.mark == Mark::Wrong
        && let Some(other) =
            (0..=2).find(|&n| n != least && with(Pin::Domain(n)).mark == Mark::Correct)
    {
        grade.detail = grade.detail.then(format!(
            "; it would be correct over the numbers from {other}"
        ));
    }
    // Textbooks differ on whether an RPO without statuses compares multisets.
    let has_status = pins
        .iter()
        .any(|pin| matches!(pin, Pin::Status(..) | Pin::Multiset(_) | Pin::Filter(..)));
    if Pins(pins).name() == Some(OrderName::Rpo) && !has_status {
        let rename = |pin: &Pin| match pin {
            Pin::Name(_) => Pin::Name(OrderName::Mpo),
            _ => pin.clone(),
        };
        let by_multisets = judge(
            question,
            Pins(&Vec::from_iter(pins.iter().map(rename))),
            budget,
        );
        if matches!(grade.mark, Mark::Correct | Mark::Wrong) && by_multisets.mark != grade.mark {
            let (lexicographic, multiset) = (grade.mark.word(), by_multisets.mark.word());
            let why = format!(
                "no status is given; it is {lexicographic} as an LPO, and {multiset} as an MPO"
            );
            return Mark::Incomplete.because(why);
        }
    }
    grade
}

fn judge(question: &Arc<Question>, pins: Pins, budget: &Budget) -> Grade {
    if let Some(why) = pins.excess() {
        return Mark::Undecided.because(why);
    } else if let Some(why) = pins.contradiction().or_else(|| pins.mixture(true)) {
        return Mark::Unreadable.because(why);
    }
    let Some(template) = pins.template(true).filter(|_| !pins.0.is_empty()) else {
        return Mark::Unreadable.because("it holds no order");
    };
    if pins.0.iter().flat_map(Pin::symbols).any(Symbol::is_tuple) {
        return pairs::judge(question, pins, template, budget);
    } else if let Some(merged) = ties::merged(question, pins) {
        let grade = judge(&merged.question, Pins(&merged.pins), budget);
        return grade.mark.because(grade.detail.then(merged.remark));
    }
    let grade = judge_rules(question, pins, template, budget);
    // Functions beside a precedence may also be meant as two steps, or as another order.
    let is_guessed = is_weighted(template) && pins.name() != Some(OrderName::Wpo);
    match grade.mark {
        Mark::Wrong | Mark::Incomplete if is_guessed => Mark::Undecided.because(phrase![
            "it has functions and a precedence; if they form a WPO, ",
            grade.detail
        ]),
        _ => grade,
    }
}

fn is_weighted(template: Template) -> bool {
    matches!(template, Template::Path(PathShape::Wpo(_)))
}

fn judge_rules(question: &Arc<Question>, pins: Pins, template: Template, budget: &Budget) -> Grade {
    let signature = question.trs.signature();
    if pins.name() == Some(OrderName::LengthLexicographic)
        && signature.iter().any(|f| f.arity() > 1)
    {
        return Mark::Undecided.because(
            "the length-lexicographic order compares words, and the rules have other terms",
        );
    }
    if let Some(lack) = lack(question, pins, template) {
        return Mark::Incomplete.because(lack);
    }
    let given = pins.given(template, signature.iter().copied());
    if let Some(breach) = pins.breach(given.as_ref(), question) {
        return Mark::Wrong.because(breach);
    }
    let undecided = |otherwise: &'static str| {
        let mut why = pins.admit_as_one().err();
        if !is_weighted(template) {
            why = why.or_else(|| pins.admit(true).err());
        }
        Mark::Undecided.because(why.map_or(Phrase::from(otherwise), Phrase::from))
    };
    let Some(given) = given else {
        return undecided("the pins contradict each other");
    };
    if let Some(grade) = first_fault(question, &given, pins, budget) {
        return grade;
    }
    let (problem, rules) = (Problem::System(question.clone()), question.trs.rules());
    let step = RuleRemoval(Reduction {
        order: given.order.clone(),
        usable: rules.clone(),
        removed: rules
            .iter()
            .filter(|rule| !rule.is_weak())
            .cloned()
            .collect(),
    });
    let checked = step
        .leaves(&problem)
        .and_then(|_| step.verify(&problem, budget));
    // `first_fault` has compared every rule by the definition of the order.
    let is_known = || given.order.is_well_formed() && monotone::by_cases(&given.order, question);
    match checked.or_else(|why| ensure(why == NOT_MONOTONE && is_known(), why)) {
        Ok(()) => Mark::Correct.because(format!(
            "every rule decreases under {}",
            kind(&given.order, pins)
        )),
        Err(_) if budget.check().is_err() => Mark::Undecided.because(OUT_OF_TIME),
        Err(NOT_MONOTONE) => undecided("the order is not known to be monotone"),
        Err(_) => undecided("the order is not known to be well founded"),
    }
}

const OUT_OF_TIME: &str = "time ran out";
const NOT_MONOTONE: &str = "the order is not monotone";

/// Says that `what` is not given for the `missing` symbols, if there are any.
fn none_for(what: &'static str, missing: &[Symbol]) -> Option<Phrase> {
    let more = missing.len().checked_sub(MAX_NAMED + 1);
    let more = more.map(|n| format!(" and {} more", n + 1));
    let named = Phrase::join(missing.iter().take(MAX_NAMED).map(|&f| f.into()), ", ");
    (!missing.is_empty()).then(|| phrase!["no ", what, " is given for ", named, more])
}

/// What the pins leave open, apart from a precedence, which may be partial.
fn lack(question: &Question, pins: Pins, template: Template) -> Option<Phrase> {
    let without = |what: &'static str, has: &dyn Fn(Symbol) -> bool| {
        let symbols = question.trs.signature().iter().copied();
        none_for(what, &Vec::from_iter(symbols.filter(|&f| !has(f))))
    };
    let numbers = match template {
        Template::Path(_) if !is_weighted(template) => None,
        Template::Kbo(_) => without("weight", &|f| pins.weight(f).is_some()).or_else(|| {
            pins.variable_weight()
                .is_none()
                .then(|| "w0, the weight of variables, is not given".into())
        }),
        _ => without("function", &|f| pins.fix_function_of(f)),
    };
    let precedence = pins.precedence();
    let choice = pins.0.iter().find_map(|pin| match *pin {
        Pin::AtLeast(f, g)
            if f != g && !precedence.contains(&(f, g)) && !precedence.contains(&(g, f)) =>
        {
            Some(phrase![
                pin.phrase(),
                " leaves open whether ",
                f,
                " is above or tied with ",
                g
            ])
        }
        _ => None,
    });
    numbers.or(choice)
}

/// The first rule or equation that is known not to decrease, or else the first that is undecided.
fn first_fault(question: &Question, given: &Given, pins: Pins, budget: &Budget) -> Option<Grade> {
    let (rules, equations) = (question.trs.rules(), question.equations());
    let wanted = |rule: &Rule| Relation::of(true, !rule.is_weak());
    let goals = rules
        .iter()
        .chain(&equations)
        .map(|rule| (rule, wanted(rule)));
    let (mut broken, mut undecided) = (Vec::new(), None);
    for (i, assessment) in given.assessments(goals).enumerate() {
        let name = if i < rules.len() {
            format!("rule {}, ", i + 1)
        } else {
            "the equation ".into()
        };
        let name = phrase![name, &assessment.rule];
        match assessment.standing {
            Standing::Holds => {}
            Standing::Fails(why) => broken.push(phrase![
                name,
                format!(", does not decrease under {}", kind(&given.order, pins)),
                why.map(|why| phrase![": ", why])
            ]),
            Standing::Undecided(why) => undecided = undecided.or(Some(phrase![name, ": ", why])),
        }
        if budget.check().is_err() {
            undecided = Some(OUT_OF_TIME.into());
            break;
        }
    }
    let more = (broken.len() > 1).then(|| {
        format!(
            "; {} too",
            count(broken.len() - 1, "later rule")
                + if broken.len() == 2 { " fails" } else { " fail" }
        )
    });
    let wrong = broken
        .into_iter()
        .next()
        .map(|first| Mark::Wrong.because(first.then(more)));
    wrong.or(undecided.map(|why| Mark::Undecided.because(why)))
}

/// The order as it was understood, so that a reader of the results can see a misreading.
fn kind(order: &Order, pins: Pins) -> String {
    match (order, pins.name()) {
        (_, Some(OrderName::LengthLexicographic)) => "the length-lexicographic order".into(),
        (_, Some(name)) => format!("the {}", name.word()),
        (Order::Path(_), _) if pins.template(true) == Some(Template::LPO) => "the LPO".into(),
        (Order::Path(order), _) if order.weights().is_some() => "the WPO".into(),
        (Order::Path(_), _) => "the RPO".into(),
        (Order::Kbo(_), _) => "the KBO".into(),
        (Order::Polynomial(order), _) if order.unit > 1 => {
            "the polynomials over the non-negative rationals".into()
        }
        (Order::Polynomial(order), _) => {
            format!("the polynomials over the numbers from {}", order.least)
        }
        (Order::Matrix(_), _) => "the matrix interpretation".into(),
        (Order::Piecewise(_), _) => "the interpretation".into(),
    }
}
