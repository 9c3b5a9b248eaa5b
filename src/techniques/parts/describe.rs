//! Each part by its defined symbols, with its reason.

use super::{Part, Parts, Reason, choice};
use crate::document::{Block, Description, Phrase, phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::text::count;
use crate::trs::{OrderedSet, Symbol, Trs};

/// The most parts, and symbols of a part, that are named.
const MAX_PARTS: usize = 20;
const MAX_SYMBOLS: usize = 4;

impl Part {
    fn in_words(&self, trs: &Trs) -> Phrase {
        let roots: OrderedSet<Symbol> = self.rules.iter().filter_map(|it| it.lhs.root()).collect();
        let named = roots.iter().take(MAX_SYMBOLS).map(|&f| Phrase::from(f));
        let reason = match self.reason {
            Reason::Innermost => "Innermost termination is modular.".into(),
            Reason::NoCollapse => "No other part has a rule whose right side is a variable.".into(),
            Reason::NoCopies => "No rule of this part copies a variable.".into(),
            Reason::Consistent => "All rules are left-linear, and each part is locally confluent or has no rule whose right side is a variable.".into(),
            Reason::Choice => {
                let [first, second] = choice(trs);
                phrase![
                    "This part copies a variable, and another may choose between terms. So it must terminate together with ",
                    &first,
                    " and ",
                    &second,
                    "."
                ]
            }
        };
        phrase![
            format!("{} for ", count(self.rules.len(), "rule")),
            Phrase::join(named, ", "),
            (roots.len() > MAX_SYMBOLS).then_some(" and others"),
            ". ",
            reason
        ]
    }
}

impl Describe for Parts {
    fn summary(&self) -> Phrase {
        format!("gives {}", count(self.0.len(), "system")).into()
    }

    fn description(&self, problem: &Problem) -> Description {
        let line = |(part, n): (&Part, usize)| {
            phrase![format!("Part {n}: "), part.in_words(problem.trs())]
        };
        let others = self.0.len().saturating_sub(MAX_PARTS);
        let more = (others > 0).then(|| format!("And {} more.", count(others, "part")).into());
        let lines = self.0.iter().zip(1..=MAX_PARTS).map(line).chain(more);
        let rationale = "The parts share no symbol. That alone is not enough, as Toyama's example shows, but with these reasons the system terminates if each part does.";
        Description::titled("Parts", rationale).with(lines.map(Block::Prose))
    }
}
