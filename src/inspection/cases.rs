//! Two findings for whoever writes a program: a case that no rule covers, and a rule that never fires first.
//!
//! Both ask whether some patterns cover another, which is decided column by column (Maranget, *Warnings for
//! pattern matching*, 2007).

use super::siblings::Siblings;
use crate::budget::{Budget, NODE_VISIT, Stop, at_most};
use crate::document::{Numbering, Phrase, phrase};
use crate::trs::{Bank, Rule, Symbol, Term, Trs, Var, matching};

/// A system is a program if at most one rule, or one in this many, is no clause.
const FEW: usize = 4;
/// The most missing cases that are listed for one function.
const MAX_CASES: usize = 4;
/// Bounds the recursion, which goes one level deeper for each symbol of a pattern.
const MAX_DEPTH: usize = 2_000;

pub enum Finding {
    /// No rule applies to this call on constructors. The rule is the last of its function.
    Missing(Term, Rule),
    /// These earlier rules apply to every term that the rule applies to.
    Shadowed(Rule, Vec<Rule>),
    /// The second rule applies to this proper subterm of the left side of the first.
    Preempted(Rule, Rule, Term),
}

impl Finding {
    pub fn rule(&self) -> &Rule {
        let (Self::Missing(_, rule) | Self::Shadowed(rule, _) | Self::Preempted(rule, ..)) = self;
        rule
    }

    pub fn is_missing_case(&self) -> bool {
        matches!(self, Self::Missing(..))
    }

    pub fn sentence(&self, numbering: &Numbering) -> Phrase {
        let never = || {
            let mut name = numbering.of_all([self.rule()]);
            name[..1].make_ascii_uppercase();
            name + " never fires first"
        };
        match self {
            Self::Missing(call, _) => phrase!["No rule covers ", call, "."],
            Self::Shadowed(_, earlier) => {
                let verb = if earlier.len() == 1 {
                    "covers"
                } else {
                    "cover"
                };
                let earlier = numbering.of_all(earlier);
                format!("{} from the top: {earlier} {verb} its left side.", never()).into()
            }
            Self::Preempted(_, other, part) => {
                let other = numbering.of_all([other]);
                phrase![
                    format!("{} from the inside: {other} rewrites ", never()),
                    part,
                    "."
                ]
            }
        }
    }
}

/// A rule as a functional language has them: linear, and with only constructors in its patterns.
fn is_clause(rule: &Rule, trs: &Trs) -> bool {
    rule.lhs.is_linear() && rule.lhs.symbols().skip(1).all(|f| !trs.is_defined(f))
}

/// In the order of the rules, and as many as `budget` allows. A system that is no program has none.
pub fn findings(trs: &Trs, budget: &Budget) -> Vec<Finding> {
    let are_clauses = Vec::from_iter(trs.rules().iter().map(|rule| is_clause(rule, trs)));
    let others = are_clauses.iter().filter(|&&it| !it).count();
    if others > (trs.rules().len() / FEW).max(1) || trs.is_unary() {
        return Vec::new();
    }
    let coverage = Coverage {
        siblings: Siblings::new(trs),
        budget,
    };
    let mut found = Vec::new();
    for (i, rule) in trs.rules().iter().enumerate() {
        let Some(f) = rule.lhs.root().filter(|_| budget.check().is_ok()) else {
            continue;
        };
        let own = trs.rules_of(f);
        let earlier = trs
            .candidates(&rule.lhs)
            .filter(|&j| j < i && are_clauses[j]);
        let earlier = Vec::from_iter(earlier.map(|j| &trs.rules()[j]));
        found.extend(
            preempted(rule, trs).or_else(|| coverage.shadowed(rule, earlier, are_clauses[i])),
        );
        if own.last() == Some(&i) && own.iter().all(|&j| are_clauses[j]) {
            let rules = Vec::from_iter(own.iter().map(|&j| &trs.rules()[j]));
            let calls = coverage.missing(f, &rules).unwrap_or_default();
            let named = |call: Term| trs.name_vars(call.vars()).apply(&call);
            found.extend(
                calls
                    .into_iter()
                    .map(|call| Finding::Missing(named(call), rule.clone())),
            );
        }
    }
    found
}

fn preempted(rule: &Rule, trs: &Trs) -> Option<Finding> {
    let mut parts = rule.lhs.subterms().skip(1);
    let (part, other) = parts.find_map(|part| Some((part, trs.matching_rule(part)?)))?;
    Some(Finding::Preempted(
        rule.clone(),
        other.clone(),
        part.clone(),
    ))
}

/// Patterns, the first one last. `None` and a variable match everything.
type Row<'a> = Vec<Option<&'a Term>>;

fn row(rule: &Rule) -> Row<'_> {
    rule.lhs.args().iter().rev().map(Some).collect()
}

fn first_root(row: &Row) -> Option<Symbol> {
    row.last().copied().flatten()?.root()
}

/// What is left of `row` to match where the first term has the root `c`, or with `None` a root that no row names.
fn specialised<'a>(row: &Row<'a>, c: Option<Symbol>) -> Option<Row<'a>> {
    let (first, rest) = row.split_last()?;
    let mut rest = rest.to_vec();
    match first.filter(|it| !it.is_var()) {
        Some(pattern) if pattern.root() == c => rest.extend(pattern.args().iter().rev().map(Some)),
        Some(_) => return None,
        None => rest.extend((0..c.map_or(0, Symbol::arity)).map(|_| None)),
    }
    Some(rest)
}

struct Coverage<'a> {
    siblings: Siblings,
    budget: &'a Budget,
}

impl Coverage<'_> {
    fn shadowed(&self, rule: &Rule, mut earlier: Vec<&Rule>, is_clause: bool) -> Option<Finding> {
        if let Some(&general) = earlier
            .iter()
            .find(|it| matching(&it.lhs, &rule.lhs).is_some())
        {
            earlier = vec![general];
        } else {
            (is_clause && !earlier.is_empty()).then_some(())?;
            let rows = Vec::from_iter(earlier.iter().map(|it| row(it)));
            self.uncovered(&rows, &row(rule), false, 0)
                .ok()?
                .is_empty()
                .then_some(())?;
        }
        Some(Finding::Shadowed(
            rule.clone(),
            earlier.into_iter().cloned().collect(),
        ))
    }

    fn missing(&self, f: Symbol, rules: &[&Rule]) -> Result<Vec<Term>, Stop> {
        let rows = Vec::from_iter(rules.iter().map(|rule| row(rule)));
        let cases = self.uncovered(&rows, &vec![None; f.arity()], true, 0)?;
        let call = |arguments: Vec<Term>| {
            let mut fresh = (0..).map(|n| Term::Var(Var::numbered(Bank::Fresh, n)));
            Term::app(f, arguments.into_iter().rev()).map_vars(&mut |_| fresh.next())
        };
        Ok(cases.into_iter().map(call).collect())
    }

    /// Some instances of `query` that no row matches, or none if there are none. Their variables are all distinct.
    /// Unless `is_closed`, a constructor without siblings is taken to have some that the rules do not mention.
    fn uncovered(
        &self,
        rows: &[Row],
        query: &Row,
        is_closed: bool,
        depth: usize,
    ) -> Result<Vec<Vec<Term>>, Stop> {
        at_most(depth, MAX_DEPTH)?;
        self.budget
            .spend((rows.len() + 1) * (query.len() + 1), NODE_VISIT)?;
        if query.is_empty() {
            return Ok(Vec::from_iter(rows.is_empty().then(Vec::new)));
        }
        let mut roots: Vec<Option<Symbol>> = Vec::new();
        match first_root(query) {
            Some(c) => roots.push(Some(c)),
            None => {
                for c in rows.iter().filter_map(first_root) {
                    if !roots.contains(&Some(c)) {
                        self.budget.spend(roots.len(), 1)?;
                        roots.extend(self.siblings.of(c).iter().copied().map(Some));
                    }
                }
                roots.extend((roots.len() < 2 - usize::from(is_closed)).then_some(None));
            }
        }
        let (mut found, any) = (Vec::new(), Term::Var(Var::numbered(Bank::Fresh, 0)));
        for c in roots {
            self.budget.spend(rows.len(), NODE_VISIT)?;
            let left = Vec::from_iter(rows.iter().filter_map(|row| specialised(row, c)));
            let query = specialised(query, c).unwrap_or_default();
            for mut case in self.uncovered(&left, &query, is_closed, depth + 1)? {
                let first = c.map(|c| Term::app(c, case.drain(case.len() - c.arity()..).rev()));
                case.push(first.unwrap_or_else(|| any.clone()));
                found.push(case);
            }
            if found.len() >= MAX_CASES {
                break;
            }
        }
        found.truncate(MAX_CASES);
        Ok(found)
    }
}
