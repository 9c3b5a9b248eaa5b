//! Splits a system into parts that share no symbol, and asks about each alone. Termination is not modular in
//! general (Toyama), so each part needs one of the `Reason`s.
//!
//! A mixed term has layers, each with the symbols of one part. No step adds to the number of layers on a path.
//! Take a term with an infinite sequence and the fewest layers. Its *aliens*, the outermost subterms below its top
//! layer, terminate. Each reason turns the sequence into an infinite one of the part that the top layer belongs to.
//! The arguments hold as they are with frozen arguments, and modulo associativity and commutativity, whose
//! equations neither copy a variable nor remove a layer (Gramlich and Lucas; Marché and Urbain).

mod describe;
#[cfg(test)]
mod tests;

use crate::budget::{Budget, NODE_VISIT};
use crate::problem::QuestionKind::{
    ContextSensitive, Equational, Full, Innermost, Outermost, Relative,
};
use crate::problem::{Form, Problem, Question, Scope, Setting};
use crate::techniques::{
    Check, Checked, Descriptor, Discovery, Environment, Found, Nature, Processor, Rejection,
    UNFINISHED, Uncertified, ensure,
};
use crate::trs::{
    Bank, Map, OrderedMap, ReplacementMap, Rule, Set, Symbol, Term, Theory, Trs, Var,
};
use petgraph::unionfind::UnionFind;
use std::sync::Arc;

const SCOPE: Scope = Scope::termination(&[(
    Form::System,
    &[
        Full,
        Innermost,
        Outermost,
        ContextSensitive,
        Relative,
        Equational,
    ],
)]);

/// Why the other parts cannot make this one run for ever.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// Innermost termination is modular (Gramlich).
    Innermost,
    /// No other part has a variable for a right side (Rusinowitch). Aliens then stay aliens, so one variable
    /// can stand for them all, and only finitely many steps that count are in the top layer. The steps after
    /// those must not copy aliens, so no weak rule of the part may. For outermost steps, the part must be
    /// left-linear, or making aliens equal could create a redex above a step.
    NoCollapse,
    /// The part copies no variable (Rusinowitch; Middeldorp). Then only finitely many steps that count are in
    /// aliens, and only finitely many remove a layer there.
    NoCopies,
    /// All rules are left-linear, and in no part does a term rewrite to two different variables, because the
    /// part is confluent or has no variable for a right side (Toyama, Klop and Barendregt; Schmidt-Schauß,
    /// Marchiori and Panitz). This is for full termination, and a part that terminates is confluent if it is
    /// locally confluent.
    Consistent,
    /// The part terminates even with c(x,y) → x and c(x,y) → y for a new symbol c (Gramlich; Ohlebusch). A list
    /// of its reducts, built with c, then stands for each alien. That needs aliens with finitely many reducts,
    /// so no rule may be weak, and steps anywhere in a list, so the strategy may not be outermost.
    Choice,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub rules: Vec<Rule>,
    pub reason: Reason,
}

#[derive(Clone, Debug)]
pub struct Parts(pub Vec<Part>);

impl Uncertified for Parts {}

fn is_collapsing(rules: &[Rule]) -> bool {
    rules.iter().any(|rule| rule.rhs.is_var())
}

fn is_left_linear(rules: &[Rule]) -> bool {
    rules.iter().all(|rule| rule.lhs.is_linear())
}

/// What the reasons need to know of all parts together.
struct Whole<'a> {
    question: &'a Question,
    collapsing_parts: usize,
    is_consistent: bool,
}

impl<'a> Whole<'a> {
    fn of(question: &'a Question, parts: &[&[Rule]], budget: &Budget) -> Result<Self, Rejection> {
        let collapsing = Vec::from_iter(parts.iter().filter(|rules| is_collapsing(rules)));
        // A part whose confluence is too costly to show counts as one that lacks it.
        let is_confluent = |rules: &&&[Rule]| {
            Trs::new(rules.iter().cloned()).is_locally_confluent(budget) == Ok(true)
        };
        let is_consistent = question.kind() == Full
            && parts.iter().all(|rules| is_left_linear(rules))
            && collapsing.iter().all(is_confluent);
        budget.check().map_err(|_| UNFINISHED)?;
        Ok(Self {
            question,
            collapsing_parts: collapsing.len(),
            is_consistent,
        })
    }

    fn justifies(&self, reason: Reason, rules: &[Rule]) -> bool {
        let (kind, mut copying) = (
            self.question.kind(),
            rules.iter().filter(|it| it.is_duplicating()),
        );
        match reason {
            Reason::Innermost => kind == Innermost,
            _ if kind == Innermost => false,
            Reason::NoCollapse => {
                self.collapsing_parts == usize::from(is_collapsing(rules))
                    && !copying.any(Rule::is_weak)
                    && (kind != Outermost || is_left_linear(rules))
            }
            Reason::NoCopies => copying.next().is_none(),
            Reason::Consistent => self.is_consistent,
            Reason::Choice => kind != Outermost && !self.question.trs.has_weak_rules(),
        }
    }
}

/// The rules c(x,y) → x and c(x,y) → y.
fn choice(trs: &Trs) -> [Rule; 2] {
    let vars = [0, 1].map(|i| Var::numbered(Bank::Fresh, i));
    let names = trs.name_vars(vars.into_iter());
    let vars = vars.map(|x| names.apply(&Term::Var(x)));
    let either = Term::app(trs.fresh_symbol("either", 2), vars.clone());
    vars.map(|x| Rule::new(either.clone(), x))
}

impl Part {
    /// The question about the part alone, without what the setting says of other symbols.
    fn question(&self, whole: &Question) -> Arc<Question> {
        let added = (self.reason == Reason::Choice).then(|| choice(&whole.trs));
        let trs = Arc::new(Trs::new(
            self.rules
                .iter()
                .cloned()
                .chain(added.into_iter().flatten()),
        ));
        let own: Set<Symbol> = self.rules.iter().flat_map(Rule::symbols).collect();
        let setting = match whole.setting() {
            Setting::Innermost(_) => Setting::Innermost(trs.clone()),
            Setting::ContextSensitive(map) if map.frozen().any(|(f, _)| own.contains(&f)) => {
                Setting::ContextSensitive(Arc::new(ReplacementMap(restricted(&map.0, &own))))
            }
            Setting::Modulo(theory) if theory.0.keys().any(|f| own.contains(f)) => {
                Setting::Modulo(Arc::new(Theory(restricted(&theory.0, &own))))
            }
            Setting::Outermost => Setting::Outermost,
            Setting::Full | Setting::ContextSensitive(_) | Setting::Modulo(_) => Setting::Full,
        };
        Question::of(trs, setting)
    }
}

fn restricted<T: Clone>(map: &OrderedMap<Symbol, T>, own: &Set<Symbol>) -> OrderedMap<Symbol, T> {
    let entries = map.iter().filter(|(f, _)| own.contains(*f));
    entries.map(|(&f, value)| (f, value.clone())).collect()
}

const VARIABLE_LEFT: &str = "a weak rule rewrites every term";

impl Check for Parts {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let alone = |part: &Part| Problem::System(part.question(problem.question()));
        Ok(self.0.iter().map(alone).collect())
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let listed: Set<&Rule> = self.0.iter().flat_map(|part| &part.rules).collect();
        ensure(
            listed == problem.rules().iter().collect(),
            "the parts do not have the rules of the system",
        )?;
        ensure(listed.iter().all(|rule| !rule.lhs.is_var()), VARIABLE_LEFT)?;
        let mut owners = Map::default();
        for (i, part) in self.0.iter().enumerate() {
            let mut symbols = part.rules.iter().flat_map(Rule::symbols);
            ensure(
                symbols.all(|f| *owners.entry(f).or_insert(i) == i),
                "two parts share a symbol",
            )?;
        }
        let parts = Vec::from_iter(self.0.iter().map(|part| &part.rules[..]));
        let whole = Whole::of(problem.question(), &parts, budget)?;
        ensure(
            self.0
                .iter()
                .all(|part| whole.justifies(part.reason, &part.rules)),
            "the reason for a part does not hold",
        )
    }
}

/// The finest parts, in the order of their first rules.
fn components(trs: &Trs) -> Vec<Vec<Rule>> {
    let (mut classes, mut first_rules) = (UnionFind::new(trs.rules().len()), Map::default());
    for (i, rule) in trs.rules().iter().enumerate() {
        for f in rule.symbols() {
            classes.union(i, *first_rules.entry(f).or_insert(i));
        }
    }
    let mut parts: OrderedMap<usize, Vec<Rule>> = OrderedMap::default();
    for (i, rule) in trs.rules().iter().enumerate() {
        parts
            .entry(classes.find_mut(i))
            .or_default()
            .push(rule.clone());
    }
    parts.into_values().collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("independent parts", Nature::Speculative, SCOPE)
            .keyword("parts", "Proving parts that share no symbol one by one")
            .certified(false)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let (trs, budget) = (problem.trs(), environment.budget);
        budget.spend(trs.size(), 2 * NODE_VISIT)?;
        ensure(
            trs.rules().iter().all(|rule| !rule.lhs.is_var()),
            VARIABLE_LEFT,
        )?;
        let parts = components(trs);
        ensure(parts.len() > 1, "shared symbols connect all rules")?;
        let whole = Whole::of(
            problem.question(),
            &Vec::from_iter(parts.iter().map(Vec::as_slice)),
            budget,
        );
        budget.check()?;
        let whole = whole?;
        let justified = |rules: Vec<Rule>| {
            use Reason::*;
            let mut reasons = [Innermost, NoCopies, NoCollapse, Consistent, Choice].into_iter();
            let reason = reasons.find(|&reason| whole.justifies(reason, &rules))?;
            Some(Part { rules, reason })
        };
        let parts: Option<Vec<Part>> = parts.into_iter().map(justified).collect();
        let parts = parts.ok_or("no theorem lets a part that copies a variable stand alone")?;
        Ok(Discovery::step(Parts(parts)))
    }
}
