//! One critical pair, with what is known of the terms that its sides rewrite to.

use super::listing::Effort;
use crate::budget::{Budget, Stop};
use crate::document::{Notation, Numbering, Phrase, phrase};
use crate::problem::Tcap;
use crate::techniques::forks::have_clashing_caps;
use crate::trs::{
    CriticalPair, OrderedSet, Reducts, Rule, Sequence, Subst, Term, Trs, Var, matching, unify,
};

/// The worst comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// The sides have no common reduct: their caps clash, or all their reducts are known.
    Apart,
    /// The sides have different normal forms. They may have others, so they may still join.
    Ambiguous,
    /// A limit was reached.
    Undecided,
    Untried,
    Joins,
}

impl Fate {
    pub(super) const ALL: [Self; 5] = [
        Self::Apart,
        Self::Ambiguous,
        Self::Undecided,
        Self::Untried,
        Self::Joins,
    ];

    /// What `n` pairs with this fate do.
    pub fn predicate(self, n: usize) -> &'static str {
        let (one, several) = match self {
            Self::Apart => ("does not join", "do not join"),
            Self::Ambiguous => ("has two normal forms", "have two normal forms"),
            Self::Undecided => ("is undecided", "are undecided"),
            Self::Untried => ("is for you to rewrite", "are for you to rewrite"),
            Self::Joins => ("joins", "join"),
        };
        if n == 1 { one } else { several }
    }
}

#[derive(Clone)]
pub struct Overlap {
    /// Its place among the pairs in the order of their outer rules.
    pub(super) index: usize,
    /// Its variables are those of `variants`.
    pub pair: CriticalPair,
    variants: Variants,
    pub fate: Fate,
    /// From each side to a common reduct, or else to its normal form if one was found.
    pub paths: [Sequence; 2],
    /// The leftmost innermost normal form of each side, if it was found.
    pub normal_forms: [Option<Term>; 2],
}

/// The inner and the outer rule of an overlap, one of them renamed so that they share no variable.
#[derive(Clone)]
struct Variants {
    rules: [Rule; 2],
    /// The index of the rule that is renamed.
    renamed: usize,
}

impl Variants {
    /// Renames the shared variables, as from x to x1.
    fn new(pair: &CriticalPair, renamed: usize, trs: &Trs) -> Self {
        let mut rules = pair.steps.each_ref().map(|step| step.rule.clone());
        let [own, other] = [renamed, 1 - renamed].map(|i| OrderedSet::from_iter(rules[i].vars()));
        let mut taken = &own | &other;
        let mut fresh = |x: Var| {
            let stem = x
                .name()
                .unwrap_or("x")
                .trim_end_matches(|c: char| c.is_ascii_digit());
            let names = (1..).map(|n| format!("{stem}{n}"));
            let mut unused = names
                .filter(|name| !trs.uses_name(name))
                .map(|name| Var::named(&name));
            unused.find(|&new| taken.insert(new))
        };
        let renaming = own
            .intersection(&other)
            .filter_map(|&x| Some((x, Term::Var(fresh(x)?))));
        rules[renamed] = rules[renamed].instance(&renaming.collect());
        Self { rules, renamed }
    }

    /// The most general unifier. Of two variables, it keeps the one that was not renamed.
    fn unifier(&self, pair: &CriticalPair) -> Subst {
        let [inner, outer] = self.rules.each_ref().map(|rule| &rule.lhs);
        let terms = [inner, outer.at(&pair.steps[0].position).unwrap_or(outer)];
        unify(terms[1 - self.renamed], terms[self.renamed]).unwrap_or_default()
    }

    fn peak(&self, pair: &CriticalPair) -> Term {
        self.unifier(pair).apply(&self.rules[1].lhs)
    }
}

impl Overlap {
    pub(super) fn new(index: usize, pair: CriticalPair, trs: &Trs) -> Self {
        let with_peak = |renamed| {
            let variants = Variants::new(&pair, renamed, trs);
            (variants.peak(&pair), variants)
        };
        // A peak reads best with the user's own variables.
        let is_new = |x: &Var| !x.name().is_some_and(|name| trs.uses_name(name));
        let new_names =
            |(peak, _): &(Term, Variants)| peak.var_set().into_iter().filter(is_new).count();
        let first = with_peak(0);
        let second = (new_names(&first) > 0).then(|| with_peak(1));
        let (peak, variants) = second
            .filter(|it| new_names(it) < new_names(&first))
            .unwrap_or(first);
        let pair = pair.instance(&matching(&pair.peak, &peak).unwrap_or_default());
        // What is left without a name is a variable that only a right side has.
        let pair = match trs.violation() {
            Some(_) => pair.instance(&pair.naming(trs)),
            None => pair,
        };
        Self {
            index,
            variants,
            fate: Fate::Untried,
            paths: pair.sides().map(|side| Sequence::new(side.clone())),
            normal_forms: [None, None],
            pair,
        }
    }

    /// The inner rule, and the outer.
    pub fn rules(&self) -> [&Rule; 2] {
        self.pair.steps.each_ref().map(|step| &step.rule)
    }

    pub fn is_same_overlap(&self, other: &Self) -> bool {
        self.rules() == other.rules() && self.pair.steps[0].position == other.pair.steps[0].position
    }

    pub fn ends(&self) -> [&Term; 2] {
        self.paths.each_ref().map(Sequence::end)
    }

    pub fn ends_in_normal_form(&self, side: usize) -> bool {
        self.normal_forms[side].as_ref() == Some(self.paths[side].end())
    }

    pub fn steps(&self) -> usize {
        self.paths.iter().map(|path| path.steps.len()).sum()
    }

    /// Whether a longer search could tell more.
    pub(super) fn is_open(&self) -> bool {
        !matches!(self.fate, Fate::Apart | Fate::Joins)
    }

    /// About how many nodes of terms its steps have built.
    pub(super) fn nodes(&self) -> usize {
        let steps = self.paths.iter().flat_map(|path| &path.steps);
        let built = steps.map(|step| 2 + step.position.len() + step.rule.rhs.size());
        built
            .chain(self.normal_forms.iter().flatten().map(Term::size))
            .sum()
    }

    pub(super) fn examined(
        &self,
        trs: &Trs,
        tcap: &Tcap,
        effort: &Effort,
        budget: &Budget,
    ) -> Self {
        let sides = self.pair.sides();
        // With a variable on the left, or only on the right, the steps that are found are not all.
        let is_normal = |it: &Sequence| {
            trs.violation().is_none() && it.is_derivation(trs) && trs.is_normal(it.end())
        };
        let normalised = sides.map(|side| {
            let share = budget.at_most(effort.each / 4);
            trs.normalise(side, effort.steps, &share)
                .ok()
                .flatten()
                .filter(is_normal)
        });
        let normal_forms = normalised
            .each_ref()
            .map(|it| Some(it.as_ref()?.end().clone()));
        let mut paths = [0, 1].map(|i| {
            normalised[i]
                .clone()
                .unwrap_or_else(|| Sequence::new(sides[i].clone()))
        });
        let mut fate = match &normal_forms {
            [Some(left), Some(right)] if left == right => Fate::Joins,
            [Some(_), Some(_)] => Fate::Ambiguous,
            _ => Fate::Undecided,
        };
        if fate == Fate::Joins {
            paths = Sequence::until_they_meet(paths);
        } else if have_clashing_caps(sides, tcap) {
            fate = Fate::Apart;
        } else if let Ok(Some(join)) =
            Reducts::meet(sides.map(|it| Reducts::new(it, trs, effort.reach)), budget)
        {
            (fate, paths) = (Fate::Joins, join);
        } else if are_apart(sides, trs, effort, budget) == Ok(true) {
            fate = Fate::Apart;
        }
        Self {
            fate,
            paths,
            normal_forms,
            ..self.clone()
        }
    }

    /// Such as "line 3 in line 1, at position 1".
    pub fn place(&self, numbering: &Numbering) -> Phrase {
        let [inner, outer] = self.rules().map(|rule| numbering.of_all([rule]));
        phrase![
            format!("{inner} in {outer}, at "),
            Phrase::position(&self.pair.steps[0].position)
        ]
    }

    /// The two rules and their unifier, each with a label.
    pub fn facts(&self, numbering: &Numbering, notation: Notation) -> Vec<(String, Phrase)> {
        let [inner, outer] = self.rules();
        let (sigma, shown) = (self.variants.unifier(&self.pair), &self.variants.rules);
        let mut facts = vec![
            (numbering.of_all([outer]), (&shown[1]).into()),
            (numbering.of_all([inner]), (&shown[0]).into()),
        ];
        // In words, the unifier only says how the two left sides are shifted.
        if !notation.is_words() {
            let bindings = Some(Phrase::bindings(&sigma)).filter(|it| !it.is_empty());
            facts.push(("unifier".into(), bindings.unwrap_or("the identity".into())));
        }
        facts
    }

    /// Its fate as a sentence.
    pub fn outcome(&self) -> &'static str {
        let normal_forms = self.normal_forms.iter().flatten();
        let differ = OrderedSet::from_iter(normal_forms).len() == 2;
        match self.fate {
            Fate::Apart if differ => {
                "Two normal forms, and no common reduct: the rules are not confluent."
            }
            Fate::Apart => "The sides have no common reduct: the rules are not confluent.",
            Fate::Ambiguous => {
                "Two normal forms: the rules are not confluent. The search for a common reduct gave up."
            }
            Fate::Undecided => "The search for a common reduct gave up. The pair may still join.",
            Fate::Untried => "In manual mode no step is taken. Enter lets you rewrite the peak.",
            Fate::Joins if differ => {
                "The sides join. They also have different normal forms, so the rules are not confluent."
            }
            Fate::Joins if self.steps() == 0 => "Both steps give the same term.",
            Fate::Joins => "The sides join.",
        }
    }
}

fn are_apart(sides: [&Term; 2], trs: &Trs, effort: &Effort, budget: &Budget) -> Result<bool, Stop> {
    let left = Reducts::of(sides[0], trs, effort.reach, budget)?;
    if !left.is_complete() {
        return Ok(false);
    }
    let right = Reducts::of(sides[1], trs, effort.reach, budget)?;
    Ok(right.is_complete() && right.terms().all(|term| left.index_of(term).is_none()))
}
