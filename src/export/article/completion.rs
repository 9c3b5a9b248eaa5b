//! The narration of a completion, and of the answer to whether two terms are equal.

use super::narrator::warnings;
use super::rules::compact;
use super::{Article, Entry, Extent, Part, Rank};
use crate::completion::{
    Completion, Conversion, Ending, Equality, History, Inference, Lemma, Open, loops_both_ways,
};
use crate::document::{Notation, Phrase, Printer, Sign, phrase};
use crate::export::{LIST_LIMIT, Provenance};
use crate::proof::Verdict;
use crate::text::count;
use crate::trs::{Map, Rule, Sequence, Term};

/// What every such article is made with.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub provenance: &'a Provenance,
    pub notation: Notation,
    pub extent: Extent,
}

fn equation(rule: &Rule) -> Phrase {
    phrase![&rule.lhs, Sign::Equal, &rule.rhs]
}

fn section(heading: impl Into<Phrase>, parts: Vec<Part>) -> Part {
    Part::section(Rank::Problem, None, heading, parts)
}

/// Cites the statements of a history: the input as equations, the result as rules, and the others as lemmas.
struct Citations<'a> {
    history: &'a History,
    rules: Map<usize, usize>,
    lemmas: Map<usize, usize>,
}

impl<'a> Citations<'a> {
    /// `shown` are the lemmas that the article derives.
    fn new(history: &'a History, rules: &[usize], shown: &[usize]) -> Self {
        let rules: Map<_, _> = rules.iter().copied().zip(1..).collect();
        let lemmas = shown.iter().copied().filter(|i| !rules.contains_key(i));
        Self {
            history,
            lemmas: lemmas.zip(1..).collect(),
            rules,
        }
    }

    fn of(&self, statement: usize) -> String {
        match (self.rules.get(&statement), self.lemmas.get(&statement)) {
            (Some(number), _) => format!("rule {number}"),
            (_, Some(number)) => format!("lemma {number}"),
            _ => format!("equation {}", statement + 1),
        }
    }

    fn conversion(&self, conversion: &Conversion, depth: usize) -> Vec<Entry> {
        let line = |label: &str, term: &Term| Entry {
            label: label.into(),
            ..Entry::new(depth, term)
        };
        let mut lines = vec![line(" ", &conversion.start)];
        for link in &conversion.links {
            let way = if link.is_forward { "" } else { " backwards" };
            let by = format!("by {}{way} at ", self.of(link.statement));
            lines.push(Entry {
                note: phrase![by, Phrase::position(&link.position)],
                ..line("=", &link.result)
            });
        }
        lines
    }

    fn derivation(&self, number: usize, lemma: &Lemma) -> Vec<Entry> {
        let origin = match lemma.inference {
            Inference::Orient(i) => format!("orient {}", self.of(i)),
            Inference::Deduce { outer, inner } if outer == inner => {
                format!("deduce from {} with itself", self.of(outer))
            }
            Inference::Deduce { outer, inner } => {
                format!("deduce from {} and {}", self.of(outer), self.of(inner))
            }
            Inference::Simplify(i) | Inference::Compose(i) | Inference::Collapse(i) => {
                format!("{} {}", lemma.inference.name(), self.of(i))
            }
        };
        let statement = match self.rules.contains_key(&number) {
            true => (&lemma.statement).into(),
            false => equation(&lemma.statement),
        };
        let mut lines = vec![Entry {
            label: self.of(number),
            note: origin.into(),
            ..Entry::new(0, statement)
        }];
        if !matches!(lemma.inference, Inference::Orient(_)) {
            lines.extend(self.conversion(&lemma.conversion, 1));
        }
        lines
    }

    fn derivations(&self, heading: &'static str, shown: &[usize]) -> Option<Part> {
        let lemmas = shown
            .iter()
            .filter_map(|&i| Some((i, self.history.lemma(i)?)));
        let list = Part::list(lemmas, LIST_LIMIT, |(i, lemma)| self.derivation(i, lemma));
        (!shown.is_empty()).then(|| section(heading, vec![list]))
    }
}

impl<'a> Setting<'a> {
    fn article(
        self,
        verdict: Verdict,
        outcome: &str,
        body: Vec<Part>,
        summary: Vec<Part>,
    ) -> Article<'a> {
        Article {
            provenance: self.provenance,
            outcome: outcome.into(),
            verdict: Some(verdict),
            printer: Printer::new(self.notation),
            notices: warnings(self.provenance, &[]),
            summary,
            body: Box::new([body].into_iter()),
        }
    }

    fn numbered(self, heading: String, statements: impl Iterator<Item = Phrase>) -> Part {
        let entry = |(statement, number): (Phrase, usize)| {
            [Entry {
                label: format!("{number}."),
                ..Entry::new(0, statement)
            }]
        };
        let list = Part::list(statements.zip(1..), LIST_LIMIT, entry);
        section(heading, vec![compact(list, self.extent)])
    }

    fn input(self, history: &History) -> Part {
        let heading = count(history.equations.len(), "equation");
        self.numbered(heading, history.equations.iter().map(equation))
    }

    /// `termination` narrates the proof that the rules terminate, if there is one, and lists them.
    pub fn completion(
        self,
        completion: &Completion,
        termination: Option<Article<'a>>,
    ) -> Article<'a> {
        let history = &completion.history;
        let mut body = vec![self.input(history)];
        if let Ending::Open(open) = &completion.ending {
            body.extend(self.unfinished(completion, open));
            let outcome = "No convergent system was found";
            return self.article(Verdict::Maybe, outcome, body, reasons(completion, open));
        }
        let printer = termination.as_ref().map(|it| it.printer);
        body.extend(termination.into_iter().flat_map(|it| it.body).flatten());
        if !matches!(self.extent, Extent::Slide) {
            let all = Vec::from_iter(history.equations.len()..history.len());
            let citations = Citations::new(history, &completion.rules, &all);
            body.extend(citations.derivations("Derivation of the rules", &all));
        }
        let summary = format!(
            "The result is a convergent system of {}: it terminates, and its critical pairs join. Each rule follows from the equations, and the rules join each equation, so both have the same equational theory. All this was checked.",
            count(completion.rules.len(), "rule")
        );
        let article = self.article(
            Verdict::Yes,
            "The equations are completed",
            body,
            vec![Part::paragraph(summary)],
        );
        Article {
            printer: printer.unwrap_or(article.printer),
            ..article
        }
    }

    fn unfinished(self, completion: &Completion, open: &Open) -> Vec<Part> {
        let statement = |&i: &usize| completion.history.statement(i);
        let (kept, remaining) = (completion.rules.len(), completion.remaining());
        let heading = match kept < open.rules {
            true => format!("{kept} of the {} rules so far", open.rules),
            false => format!("{} so far", count(kept, "rule")),
        };
        let rules =
            (kept > 0).then(|| self.numbered(heading, completion.rules().map(Phrase::from)));
        let heading = format!("{} left", count(remaining.len(), "equation"));
        let left = Part::list(&remaining, LIST_LIMIT, |i| {
            [Entry::new(0, equation(statement(i)))]
        });
        let left = (kept > 0 && !remaining.is_empty()).then(|| section(heading, vec![left]));
        rules.into_iter().chain(left).collect()
    }

    /// `termination` is as for a completion.
    pub fn equality(
        self,
        equality: &Equality,
        terms: &[Term; 2],
        termination: Option<Article<'a>>,
    ) -> Article<'a> {
        let [s, t] = terms;
        match equality {
            Equality::Equal(history, conversion) => {
                let lemmas = history.behind(conversion);
                let citations = Citations::new(history, &[], &lemmas);
                let mut body = vec![self.input(history)];
                body.extend(citations.derivations("Lemmas", &lemmas));
                let heading = format!("A conversion of {}", count(conversion.links.len(), "step"));
                body.push(section(
                    heading,
                    vec![Part::List(citations.conversion(conversion, 0))],
                ));
                let summary = phrase![
                    "So ",
                    s,
                    Sign::Equal,
                    t,
                    " follows from the equations. Each step was checked."
                ];
                self.article(
                    Verdict::Yes,
                    "The terms are equal",
                    body,
                    vec![Part::Paragraph(summary)],
                )
            }
            Equality::Different(completion, paths) => {
                let completed = self.completion(completion, termination);
                let mut body = Vec::from_iter(completed.body.flatten());
                body.extend(completed.summary);
                let steps = paths.iter().map(|path| normalisation(path, completion));
                body.push(section("The normal forms of both terms", steps.collect()));
                let [left, right] = paths.each_ref().map(Sequence::end);
                let summary = phrase![
                    "The normal forms ",
                    left,
                    " and ",
                    right,
                    " differ, so ",
                    s,
                    Sign::Equal,
                    t,
                    " does not follow from the equations."
                ];
                Article {
                    printer: completed.printer,
                    ..self.article(
                        Verdict::No,
                        "The terms are not equal",
                        body,
                        vec![Part::Paragraph(summary)],
                    )
                }
            }
            Equality::Open(completion) => {
                let mut article = self.completion(completion, termination);
                let summary = phrase![
                    "No conversion between ",
                    s,
                    " and ",
                    t,
                    " was found. They may still be equal."
                ];
                article.summary.push(Part::Paragraph(summary));
                article.outcome = "Equality is left open".into();
                article.verdict = Some(Verdict::Maybe);
                article
            }
        }
    }
}

fn normalisation(path: &Sequence, completion: &Completion) -> Part {
    let numbers: Map<&Rule, usize> = completion.rules().zip(1..).collect();
    let line = |i: usize| {
        let step = path.steps[..i].last();
        let by = step.and_then(|it| Some((numbers.get(&it.rule)?, Phrase::position(&it.position))));
        [Entry {
            label: step.map_or(" ", |it| it.rule.arrow()).into(),
            note: by
                .map(|(number, at)| phrase![format!("by rule {number} at "), at])
                .into(),
            ..Entry::new(0, path.term(i))
        }]
    };
    Part::list(0..=path.steps.len(), LIST_LIMIT, line)
}

/// Why completion has failed. Only an equation that loops both ways is said to have no orientation.
fn reasons(completion: &Completion, open: &Open) -> Vec<Part> {
    let statement = |&i: &usize| completion.history.statement(i);
    let mut unoriented = open.unoriented.iter().map(statement);
    let mut parts = Vec::new();
    if let Some(hopeless) = unoriented.clone().find(|it| loops_both_ways(it)) {
        parts.push(Part::Paragraph(phrase![
            "The equation ",
            equation(hopeless),
            " cannot be oriented: as a rule, it rewrites for ever in either direction."
        ]));
    } else if let Some(first) = unoriented.next() {
        parts.push(Part::Paragraph(phrase![
            "The order of this run does not orient ",
            equation(first),
            "."
        ]));
    }
    if !open.latest.is_empty() {
        let latest = Part::list(&open.latest, LIST_LIMIT, |i| [Entry::new(0, statement(i))]);
        let heading = "The rules were still growing when the run was stopped. The last were";
        parts.push(Part::section(Rank::Topic, None, heading, vec![latest]));
    }
    parts.extend(
        open.rejection
            .map(|why| Part::paragraph(format!("A result was not accepted: {why}."))),
    );
    let runs = count(open.runs, "run");
    parts.push(Part::paragraph(match (open.out_of_time, open.runs) {
        (true, _) => {
            format!("Time ran out after {runs} of completion. A convergent system may still exist.")
        }
        (false, 0) => {
            "No run of completion was started. A convergent system may still exist.".into()
        }
        (false, _) => format!(
            "The search gave up after {runs} of completion. A convergent system may still exist."
        ),
    }));
    parts
}
