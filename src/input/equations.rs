//! Reads a file as a set of equations, for completion. Each rule stands for the equation between its sides.

use super::comments::Comments;
use super::plain::sections::{self, Form};
use super::{Diagnostic, Feature, Reading, Source, Syntax, System, Topic, parse};
use crate::budget::Budget;
use crate::problem::RewriteStrategy;
use crate::trs::{Bank, OrderedSet, Rule, Trs, Var};

/// `text` with each section EQUATIONS made one of rules. Every other byte keeps its offset.
fn as_rules(text: &str) -> Option<String> {
    (Syntax::of_text(text) == Syntax::Trs).then_some(())?;
    let sections = sections::split(text, Comments::Lines, true).ok()?;
    sections.first("EQUATIONS")?;
    let mut text = text.to_owned();
    for section in sections.list.iter().filter(|it| it.keyword == "EQUATIONS") {
        // A file cannot have rules both inside and outside a section.
        let is_bare = sections.is_bare("RULES") && section.form == Form::Closed;
        let head = if is_bare { "" } else { "(RULES" };
        let width = section.head.len();
        text.replace_range(section.head.clone(), &format!("{head:width$}"));
        if is_bare {
            text.replace_range(section.body.end..=section.body.end, " ");
        }
    }
    Some(text)
}

impl Source {
    /// The rules of the result are the equations: those of the file, and the axioms of a theory that it declares.
    pub fn parse_equations(
        &self,
        hint: Option<Syntax>,
        budget: &Budget,
    ) -> Result<System, Diagnostic> {
        let reading = Reading {
            ignore_goal: true,
            ..hint.into()
        };
        let changed = as_rules(&self.text);
        let system = parse(changed.as_deref().unwrap_or(&self.text), reading, budget)?;
        let mut system = system.noting_guess(&self.text, self.encoding_is_guessed());
        // A strategy does not change which terms are equal.
        system.strategy = RewriteStrategy::Full;
        let mut features = system.features().into_iter();
        if let Some((feature, span)) = features.find(|(it, _)| *it != Feature::Theory) {
            let what = format!("completion with {}", feature.name());
            return Err(
                Diagnostic::unsupported(span, what).help("lpo-tui completes only plain equations")
            );
        }
        let vars = [0, 1, 2].map(|i| Var::numbered(Bank::Fresh, i));
        let names = Trs::new(system.rules.iter().cloned()).name_vars(vars.into_iter());
        let mut axioms: OrderedSet<Rule> = OrderedSet::default();
        for axiom in std::mem::take(&mut system.theory)
            .equations(vars)
            .iter()
            .rev()
        {
            let axiom = axiom.plain().instance(&names);
            if !axioms.contains(&axiom.reversed()) {
                axioms.insert(axiom);
            }
        }
        system.rules.extend(axioms);
        (system.spans).resize(system.rules.len(), system.places.theory.clone());
        system.notes.retain(|it| it.topic != Some(Topic::Equations));
        Ok(system)
    }
}
