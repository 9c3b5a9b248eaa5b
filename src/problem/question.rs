//! The question being asked: a rewrite relation, and the property that it is to have.

use super::cap::Tcap;
use super::chain::Exit;
use crate::trs::{
    Bank, Condition, Map, Notation, ReplacementMap, Rule, Subst, Symbol, Term, Theory, Trs, Var,
};
use std::sync::{Arc, Mutex, OnceLock};

/// Larger terms are assumed to be normal forms. That is sound, as it only keeps more edges and usable rules.
const NORMAL_FORM_LIMIT: usize = 100_000;

/// Which redexes may be contracted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum RewriteStrategy {
    #[default]
    Full,
    Innermost,
    Outermost,
}

impl RewriteStrategy {
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Innermost => "innermost",
            Self::Outermost => "outermost",
        }
    }

    /// This strategy, unless it is the default, and then `other`.
    pub fn or(self, other: Self) -> Self {
        if self == Self::default() { other } else { self }
    }

    /// Innermost or full rewriting, for the public flags and fields that are Booleans.
    pub fn innermost_if(is_innermost: bool) -> Self {
        if is_innermost {
            Self::Innermost
        } else {
            Self::Full
        }
    }
}

/// The property that a question asks about. It is stored, because the rules do not tell it: a DP problem
/// whose pairs are all switched off is still a DP problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Goal {
    #[default]
    Termination,
    /// Finiteness of the DP problem whose pairs are among the rules.
    Finiteness,
    /// Any two reducts of a term have a common reduct.
    Confluence,
    /// Termination and confluence.
    Convergence,
}

impl Goal {
    /// The word of `--goal`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Termination | Self::Finiteness => "termination",
            Self::Confluence => "confluence",
            Self::Convergence => "convergence",
        }
    }

    /// What a system that has the property does or is.
    pub fn predicate(self) -> &'static str {
        match self {
            Self::Termination | Self::Finiteness => "terminates",
            Self::Confluence => "is confluent",
            Self::Convergence => "is convergent",
        }
    }

    pub fn includes_confluence(self) -> bool {
        matches!(self, Self::Confluence | Self::Convergence)
    }

    /// Whether whatever has this property has `other`, so that a counterexample to `other` refutes it.
    pub fn implies(self, other: Self) -> bool {
        self == other || self == Self::Convergence && other != Self::Finiteness
    }
}

/// The kind of rewriting, which determines the theorems that apply. Each step lists the kinds that it is
/// valid for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum QuestionKind {
    Full,
    Innermost,
    /// Some of the rules are dependency pairs, and the question is whether that DP problem is finite:
    /// whether it has no infinite minimal chain (Giesl, Thiemann and Schneider-Kamp).
    Finiteness,
    Outermost,
    ContextSensitive,
    /// Some rules are weak.
    Relative,
    /// Modulo associativity or commutativity.
    Equational,
    /// Operational termination: neither rewriting nor the evaluation of conditions goes on for ever.
    Conditional,
    /// Several of the above at once, for which no step is valid.
    Mixed,
}

impl QuestionKind {
    /// Termination of this kind, in words.
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "termination",
            Self::Innermost => "innermost termination",
            Self::Finiteness => "finiteness of the DP problem",
            Self::Outermost => "outermost termination",
            Self::ContextSensitive => "context-sensitive termination",
            Self::Relative => "relative termination",
            Self::Equational => "termination modulo the theory",
            Self::Conditional => "operational termination",
            Self::Mixed => "termination of a mixed kind",
        }
    }

    /// Whether CPF can express a NO (if `is_disproof`) or a YES to such a question.
    pub fn has_certificate(self, is_disproof: bool) -> bool {
        match self {
            Self::Full | Self::Innermost | Self::Relative => true,
            Self::Outermost | Self::ContextSensitive => is_disproof,
            Self::Finiteness | Self::Equational | Self::Conditional => !is_disproof,
            Self::Mixed => false,
        }
    }

    /// One word for the header and for JSON.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Innermost => "innermost",
            Self::Finiteness => "DP problem",
            Self::Outermost => "outermost",
            Self::ContextSensitive => "context-sensitive",
            Self::Relative => "relative",
            Self::Equational => "equational",
            Self::Conditional => "conditional",
            Self::Mixed => "mixed",
        }
    }
}

/// The strategy, replacement map or theory that defines the rewrite relation together with the rules.
#[derive(Clone)]
pub enum Setting {
    Full,
    /// With Q: the arguments of a redex must be normal forms of these rules. Q includes the question's own
    /// rules, and in a DP problem no pair.
    Innermost(Arc<Trs>),
    Outermost,
    ContextSensitive(Arc<ReplacementMap>),
    /// In a DP problem, the equations are also among the rules, as weak ones.
    Modulo(Arc<Theory>),
}

fn same(a: &Arc<Trs>, b: &Arc<Trs>) -> bool {
    Arc::ptr_eq(a, b) || a.rules() == b.rules()
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Full, Self::Full) | (Self::Outermost, Self::Outermost) => true,
            (Self::Innermost(a), Self::Innermost(b)) => same(a, b),
            (Self::ContextSensitive(a), Self::ContextSensitive(b)) => a == b,
            (Self::Modulo(a), Self::Modulo(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Setting {}

impl Setting {
    pub fn of(strategy: RewriteStrategy, trs: &Arc<Trs>) -> Self {
        match strategy {
            RewriteStrategy::Full => Self::Full,
            RewriteStrategy::Innermost => Self::Innermost(trs.clone()),
            RewriteStrategy::Outermost => Self::Outermost,
        }
    }
}

/// A rewrite relation, given by rules and a setting, and the property asked of it. In a DP problem, it is
/// the relation between one pair of a chain and the next.
///
/// A proof step derives the next question by `with_rules` or `with_setting`, which keep all other parts
/// unchanged.
pub struct Question {
    pub trs: Arc<Trs>,
    goal: Goal,
    setting: Setting,
    /// How the user's file writes terms. Only the printer reads it, and no derived question has it.
    pub notation: Notation,
    pub(super) forward: Tcap,
    pub(super) backward: OnceLock<Tcap>,
    pub(super) exits: Mutex<Map<Rule, Arc<Exit>>>,
}

impl PartialEq for Question {
    fn eq(&self, other: &Self) -> bool {
        same(&self.trs, &other.trs) && self.goal == other.goal && self.setting == other.setting
    }
}

// Lets `Arc` compare by address first.
impl Eq for Question {}

impl Question {
    pub fn new(rules: impl IntoIterator<Item = Rule>, strategy: RewriteStrategy) -> Arc<Self> {
        let trs = Arc::new(Trs::new(rules));
        Self::of(trs.clone(), Setting::of(strategy, &trs))
    }

    /// Asks about termination.
    pub fn of(trs: Arc<Trs>, setting: Setting) -> Arc<Self> {
        Self::asking(Goal::Termination, trs, setting)
    }

    pub fn asking(goal: Goal, trs: Arc<Trs>, setting: Setting) -> Arc<Self> {
        Self::written(Notation::Terms, goal, trs, setting)
    }

    pub fn written(notation: Notation, goal: Goal, trs: Arc<Trs>, setting: Setting) -> Arc<Self> {
        let replacement = match &setting {
            Setting::ContextSensitive(map) => Some(map.clone()),
            _ => None,
        };
        Arc::new(Self {
            forward: Tcap::new(trs.clone(), replacement),
            backward: OnceLock::new(),
            exits: Mutex::default(),
            notation,
            trs,
            goal,
            setting,
        })
    }

    /// The same question about other rules. Under an innermost strategy they must be a subset of the
    /// present rules, and Q stays the same.
    pub fn with_rules(&self, rules: impl IntoIterator<Item = Rule>) -> Arc<Self> {
        Self::asking(self.goal, Arc::new(Trs::new(rules)), self.setting.clone())
    }

    pub fn with_setting(self: &Arc<Self>, setting: Setting) -> Arc<Self> {
        match setting == self.setting {
            true => self.clone(),
            false => Self::asking(self.goal, self.trs.clone(), setting),
        }
    }

    pub fn with_strategy(self: &Arc<Self>, strategy: RewriteStrategy) -> Arc<Self> {
        self.with_setting(Setting::of(strategy, &self.trs))
    }

    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// The same rules and setting, with another goal.
    pub fn with_goal(&self, goal: Goal) -> Arc<Self> {
        Self::asking(goal, self.trs.clone(), self.setting.clone())
    }

    /// The property asked about, such as "innermost termination" or "confluence".
    pub fn property(&self) -> &'static str {
        match self.goal.includes_confluence() {
            true => self.goal.name(),
            false => self.kind().name(),
        }
    }

    pub fn kind(&self) -> QuestionKind {
        let trs = &self.trs;
        let kind = match (&self.setting, trs.has_weak_rules(), trs.has_conditions()) {
            (Setting::Full, false, false) => QuestionKind::Full,
            (Setting::Full, true, false) => QuestionKind::Relative,
            (Setting::Full, false, true) => QuestionKind::Conditional,
            (Setting::Innermost(_), false, false) => QuestionKind::Innermost,
            (Setting::Outermost, false, false) => QuestionKind::Outermost,
            (Setting::ContextSensitive(_), false, false) => QuestionKind::ContextSensitive,
            (Setting::Modulo(_), _, false) => QuestionKind::Equational,
            _ => QuestionKind::Mixed,
        };
        match (self.goal, kind) {
            (Goal::Termination, _) if !trs.has_pairs() => kind,
            (Goal::Confluence | Goal::Convergence, QuestionKind::Full) if !trs.has_pairs() => kind,
            (Goal::Finiteness, QuestionKind::Full | QuestionKind::Innermost) => {
                QuestionKind::Finiteness
            }
            _ => QuestionKind::Mixed,
        }
    }

    /// The rule that leads from the left side of `rule` to the term that its condition `i` evaluates,
    /// provided that the conditions before it hold.
    pub fn descent(&self, rule: &Rule, i: usize) -> Option<Rule> {
        let mut conditions = rule.oriented_conditions().into_iter();
        let earlier = conditions.by_ref().take(i).map(|(left, right)| Condition {
            left,
            right,
            is_join: false,
        });
        let earlier = earlier.collect();
        let descent = Rule::new(rule.lhs.clone(), conditions.next()?.0).provided(earlier);
        Some(descent.instance(&self.trs.name_vars(descent.vars())))
    }

    pub fn is_innermost(&self) -> bool {
        self.q().is_some()
    }

    /// Q: under an innermost strategy, the arguments of a redex must be normal forms of these rules.
    pub fn q(&self) -> Option<&Trs> {
        match &self.setting {
            Setting::Innermost(q) => Some(q),
            _ => None,
        }
    }

    pub fn replacement_map(&self) -> Option<&Arc<ReplacementMap>> {
        self.forward.replacement.as_ref()
    }

    /// Whether steps may be taken in argument `i` of `f`.
    pub fn is_active(&self, f: Symbol, i: usize) -> bool {
        self.replacement_map().is_none_or(|map| map.is_active(f, i))
    }

    pub fn theory(&self) -> Option<&Theory> {
        match &self.setting {
            Setting::Modulo(theory) => Some(theory),
            _ => None,
        }
    }

    /// The equations of the theory, as weak rules in both directions.
    pub fn equations(&self) -> Vec<Rule> {
        let vars = [0, 1, 2].map(|i| Var::numbered(Bank::Fresh, i));
        let equations = self.theory().map(|theory| theory.equations(vars));
        let named = |rule: Rule| rule.instance(&self.trs.name_vars(vars.into_iter()));
        equations.into_iter().flatten().map(named).collect()
    }

    /// Whether the strategy allows the instances of `args` under `sigma` as the arguments of a redex.
    pub fn allows(&self, args: &[Term], sigma: &Subst) -> bool {
        let Some(q) = self.q() else { return true };
        args.iter()
            .map(|arg| sigma.apply(arg))
            .all(|arg| arg.size() > NORMAL_FORM_LIMIT || q.is_normal(&arg))
    }
}
