//! Why no one order makes every rule decrease: a minimal conflict among the rules, and an order that
//! comes as close as any. A fresh solver confirms the conflict, and the order is evaluated.

use super::search::encode;
use crate::budget::{Budget, Stop};
use crate::document::{Assessment, Description, Objection, Phrase, phrase};
use crate::orders::{Goal, LpoOptions, Order, Template, kbo};
use crate::problem::Problem;
use crate::sat::Bit;
use crate::techniques::Failure;
use crate::trs::{Relation, Rule, Trs};

fn assessed(order: &Order, trs: &Trs, title: &'static str) -> (Description, Vec<Assessment>) {
    let goals: Vec<Goal> = trs
        .rules()
        .iter()
        .map(|rule| (rule, order.orient(rule)))
        .collect();
    let description = Description {
        title,
        parameters: order.parameters(&goals),
        rationale: None,
    };
    (
        description,
        trs.rules()
            .iter()
            .map(|rule| order.assess(rule, Relation::Strict))
            .collect(),
    )
}

/// For an order that is pinned in full.
pub fn to_complete(order: &Order, trs: &Trs) -> (Failure, Objection) {
    let (order, assessments) = assessed(order, trs, "Pinned order");
    let is_broken = assessments.iter().any(|each| each.standing.fails());
    let is_meant = |each: &&Assessment| {
        if is_broken {
            each.standing.fails()
        } else {
            !each.standing.holds()
        }
    };
    let conflict: Vec<Rule> = assessments
        .iter()
        .filter(is_meant)
        .map(|each| each.rule.clone())
        .collect();
    let (failure, start) = match is_broken {
        true => (Failure::Broken, "The pinned order does not make "),
        false => (
            Failure::Undecided,
            "It is undecided whether the pinned order makes ",
        ),
    };
    let objection = Objection {
        sentence: phrase![start, Phrase::rules(&conflict), " decrease."],
        conflict,
        order,
        assessments,
        blames_pins: true,
    };
    (failure, objection)
}

/// Why there is no KBO, whatever its weights, if a rule copies a variable.
pub fn duplication(trs: &Trs) -> Option<Objection> {
    let mut rules = trs.rules().iter();
    let (rule, x) = rules.find_map(|rule| Some((rule, kbo::duplicated(&rule.lhs, &rule.rhs)?)))?;
    Some(Objection {
        sentence: phrase![
            "No KBO makes the rule ",
            rule,
            " decrease, whatever its weights: ",
            x,
            " occurs more often on the right."
        ],
        conflict: vec![rule.clone()],
        order: Description::default(),
        assessments: Vec::new(),
        blames_pins: false,
    })
}

/// For a search that found no order. `None` if the conflict does not pass its check.
pub fn conflict(
    template: Template,
    problem: &Problem,
    options: &LpoOptions,
    budget: &Budget,
) -> Result<Option<Objection>, Stop> {
    let (mut parts, decreases) = encode(template, problem, options, budget)?;
    let bits = |rules: &[usize]| rules.iter().map(|&i| decreases[i]).collect::<Vec<Bit>>();
    // Only an exact encoding shows that there is none.
    let that = if parts.failure() == Failure::NotFound {
        "was found that "
    } else {
        ""
    };
    if !parts.solve(&[])? {
        let sentence = format!(
            "No {} {that}obeys the pins, whatever the rules.",
            template.family()
        )
        .into();
        return Ok(Some(Objection {
            sentence,
            conflict: Vec::new(),
            order: Description::default(),
            assessments: Vec::new(),
            blames_pins: true,
        }));
    }
    // Takes each rule that goes with those before it. The first that does not is part of a conflict with them.
    let (mut closest, mut taken, mut members) = (parts.decode_all(), Vec::new(), Vec::new());
    for i in 0..decreases.len() {
        taken.push(i);
        if closest.orient(&parts.subjects[i]) == Relation::Strict && template.parameters().is_none()
        {
            continue;
        } else if parts.solve(&bits(&taken))? {
            closest = parts.decode_all();
            continue;
        } else if members.is_empty() {
            members.clone_from(&taken);
        }
        taken.pop();
    }
    for i in (0..members.len().saturating_sub(1)).rev() {
        let dropped = members.remove(i);
        if parts.solve(&bits(&members))? {
            members.insert(i, dropped);
        }
    }
    let exists = |options: &LpoOptions| {
        let (mut fresh, decreases) = encode(template, problem, options, budget)?;
        members
            .iter()
            .for_each(|&i| fresh.formula.require(decreases[i]));
        fresh.solve(&[])
    };
    if exists(options)? {
        return Ok(None);
    }
    let blames_pins = !options.pins.is_empty()
        && exists(&LpoOptions {
            pins: Vec::new(),
            ..options.clone()
        })?;
    let conflict: Vec<Rule> = members.iter().map(|&i| parts.subjects[i].clone()).collect();
    let is_numeric = options.pins.iter().any(|pin| pin.is_numeric());
    let sentence = phrase![
        "No ",
        template.label(),
        template.parameters().map(|bounds| format!(" ({bounds})")),
        (blames_pins || is_numeric).then_some(" under the pins"),
        " ",
        that,
        "makes ",
        Phrase::rules(&conflict),
        if conflict.len() > 1 {
            " decrease together."
        } else {
            " decrease."
        }
    ];
    let (order, assessments) = assessed(&closest, problem.trs(), "Nearest miss");
    Ok(Some(Objection {
        sentence,
        conflict,
        order,
        assessments,
        blames_pins,
    }))
}
