//! The features that make a question differ from plain termination, and which of them can be combined.

use super::{Diagnostic, Span, System};
use crate::problem::{Goal, RewriteStrategy};
use crate::trs::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Strategy(RewriteStrategy),
    WeakRules,
    Conditions,
    Theory,
    ReplacementMap,
    Pairs,
}

/// Where the file declares its strategy, theory and replacement map.
#[derive(Clone, Debug, Default)]
pub struct Places {
    pub strategy: Span,
    pub theory: Span,
    pub replacement: Span,
}

impl Feature {
    pub fn name(self) -> String {
        match self {
            Self::Strategy(strategy) => format!("the {} strategy", strategy.name()),
            Self::WeakRules => "relative rules".into(),
            Self::Conditions => "conditional rules".into(),
            Self::Theory => "an equational theory".into(),
            Self::ReplacementMap => "a context-sensitive replacement map".into(),
            Self::Pairs => "saved dependency pairs".into(),
        }
    }

    fn goes_with(self, other: Self) -> bool {
        const INNERMOST: Feature = Feature::Strategy(RewriteStrategy::Innermost);
        self == other || [(self, other), (other, self)].contains(&(INNERMOST, Self::Pairs))
    }
}

pub(super) fn refusal(one: Feature, other: Feature, span: Span) -> Diagnostic {
    let what = format!("{} together with {}", one.name(), other.name());
    Diagnostic::unsupported(span, what)
        .help("lpo-tui decides each of the two alone, but not their combination")
}

impl System {
    /// The features that the file uses, each with its first occurrence.
    pub fn features(&self) -> Vec<(Feature, Span)> {
        let first = |test: fn(&Rule) -> bool| {
            let i = self.rules.iter().position(test)?;
            Some(self.spans.get(i).cloned().unwrap_or_default())
        };
        let places = self.places.clone();
        let all = [
            (
                Feature::Strategy(self.strategy),
                (self.strategy != RewriteStrategy::Full).then_some(places.strategy),
            ),
            (Feature::WeakRules, first(Rule::is_weak)),
            (
                Feature::Conditions,
                first(|rule| !rule.conditions().is_empty()),
            ),
            (
                Feature::Theory,
                (!self.theory.0.is_empty()).then_some(places.theory),
            ),
            (
                Feature::ReplacementMap,
                self.freezes().then_some(places.replacement),
            ),
            (Feature::Pairs, first(Rule::is_pair)),
        ];
        let present = |(feature, span): (Feature, Option<Span>)| Some((feature, span?));
        all.into_iter().filter_map(present).collect()
    }

    /// Whether the replacement map freezes any argument. If not, it does not change the rewrite relation.
    pub fn freezes(&self) -> bool {
        self.replacement.frozen().next().is_some()
    }

    /// Refuses an unsupported combination of the goal, the file's features and a `strategy` that the caller adds.
    pub fn admit(&self, strategy: RewriteStrategy) -> Result<(), Diagnostic> {
        self.admit_for(self.goal, strategy)
    }

    /// The same for another goal.
    pub fn admit_for(&self, goal: Goal, strategy: RewriteStrategy) -> Result<(), Diagnostic> {
        let mut features = self.features();
        if strategy != RewriteStrategy::Full {
            features.push((Feature::Strategy(strategy), 0..0));
        }
        if let Some((feature, span)) = features.first()
            && goal.includes_confluence()
        {
            let what = format!("{} with {}", goal.name(), feature.name());
            return Err(Diagnostic::unsupported(span.clone(), what)
                .help("lpo-tui decides confluence only for plain rules on terms or strings"));
        }
        for (i, (feature, span)) in features.iter().enumerate() {
            let mut later = features[i + 1..].iter();
            if let Some((other, place)) = later.find(|(other, _)| !feature.goes_with(*other)) {
                let span = std::cmp::max_by_key(span, place, |span| span.end);
                return Err(refusal(*feature, *other, span.clone()));
            }
        }
        Ok(())
    }
}
