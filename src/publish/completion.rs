//! The documents of `complete` and `equal`, and a completed system as a file that opens.

use super::{Publication, Target, is_article, written};
use crate::budget::Budget;
use crate::completion::{Completion, Equality};
use crate::cpf::Version;
use crate::document::{Notation, Printer};
use crate::export::article::{self, Article, completion::Setting};
use crate::export::{self, Format, Provenance, certificate, json, wording};
use crate::input::{self, Syntax, System};
use crate::problem::{Problem, Question};
use crate::proof::{ROOT, Verdict};
use crate::prover::{Conclusion, Settings};
use crate::text::join;
use crate::trs::{Bank, OrderedSet, Rule, Term};

/// What a document is about.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Completion(&'a Completion),
    Equality(&'a Equality, &'a [Term; 2]),
}

impl<'a> Subject<'a> {
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Completion(completion) => completion.verdict(),
            Self::Equality(equality, _) => equality.verdict(),
        }
    }

    /// The proof that the rules terminate, in the user's notation.
    fn termination(self, notation: Notation) -> Option<Conclusion> {
        let (Self::Completion(completion)
        | Self::Equality(Equality::Different(completion, _) | Equality::Open(completion), _)) =
            self
        else {
            return None;
        };
        let mut proof = completion.termination()?;
        let input = proof.input();
        let question = Question::written(
            notation,
            input.goal(),
            input.trs.clone(),
            input.setting().clone(),
        );
        proof.nodes[ROOT].problem = Problem::System(question);
        Some(Conclusion {
            proof,
            verdict: Verdict::Yes,
            rejection: None,
            pins: None,
            out_of_time: false,
            work: 0,
            time: Default::default(),
            limit: Default::default(),
        })
    }

    /// The document without a verdict line, or why the format has none. The formats for one graph, formula or
    /// DP problem are about the proof that the rules terminate.
    pub fn document(
        self,
        format: Format,
        notation: Notation,
        provenance: &Provenance,
        budget: &Budget,
    ) -> Result<String, String> {
        let (conclusion, settings) = (self.termination(notation), Settings::default());
        let publication = conclusion.as_ref().map(|conclusion| Publication {
            is_simplified: true,
            ..Publication::new(conclusion, &settings, budget)
        });
        let of_proof = || publication.map(|it| it.proof(format, Target::Step(None)));
        if is_article(format) {
            let report = publication.map(|it| it.report(&it.conclusion.proof));
            return Ok(written(format, |extent| {
                let setting = Setting {
                    provenance,
                    notation,
                    extent,
                };
                self.narrated(
                    setting,
                    report.as_ref().map(|it| article::proof(it, extent)),
                )
            }));
        }
        let notices = wording::notices(provenance, &[]);
        let version = if format == Format::Cpf2 {
            Version::Two
        } else {
            Version::Three
        };
        match (format, self) {
            (Format::Cpf | Format::Cpf2, Self::Completion(completion)) => {
                certificate::completion::of_completion(completion, &notices, version)
            }
            (Format::Cpf | Format::Cpf2, Self::Equality(equality, terms)) => {
                certificate::completion::of_equality(equality, terms, &notices, version)
            }
            (Format::Json, _) => {
                let proof = of_proof().transpose()?;
                Ok(match self {
                    Self::Completion(it) => {
                        json::completion::of_completion(it, proof.as_deref(), provenance)
                    }
                    Self::Equality(it, terms) => {
                        json::completion::of_equality(it, terms, proof.as_deref(), provenance)
                    }
                })
            }
            _ => of_proof()
                .ok_or("this format shows a proof of termination, and the result has none")?,
        }
    }

    fn narrated<'s>(self, setting: Setting<'s>, termination: Option<Article<'s>>) -> Article<'s> {
        match self {
            Self::Completion(completion) => setting.completion(completion, termination),
            Self::Equality(equality, terms) => setting.equality(equality, terms, termination),
        }
    }
}

/// The rules, and any equations that are left, as a file. A plain one is in the user's notation if that reads
/// back as the same rules.
pub fn system_file(
    completion: &Completion,
    notation: Notation,
    syntax: Syntax,
    budget: &Budget,
) -> Result<String, String> {
    let left = completion.remaining();
    let left = left.iter().map(|&i| completion.history.statement(i));
    let rules = Vec::from_iter(completion.rules().chain(left).cloned());
    let vars: OrderedSet<_> = rules.iter().flat_map(Rule::vars).collect();
    let printer = Printer {
        term_limit: usize::MAX,
        ..Printer::new(notation).with_whole_formulas()
    };
    let line = |(i, rule): (usize, &Rule)| match i < completion.rules.len() {
        true => printer.say(&rule.into()),
        false => format!(
            "{} = {}",
            notation.term(&rule.lhs),
            notation.term(&rule.rhs)
        ),
    };
    let lines = join(rules.iter().enumerate().map(line), "\n");
    let declaration = match notation.is_words() {
        true => String::new(),
        false => format!("(VAR {})\n", join(vars, " ")),
    };
    let text = format!("{declaration}{lines}\n");
    let numbered =
        |rules: &[Rule]| Vec::from_iter(rules.iter().map(|it| it.numbered(Bank::Subject)));
    let is_same =
        |read: System| read.warnings.is_empty() && numbered(&read.rules) == numbered(&rules);
    let is_plain = syntax == Syntax::Trs || syntax == Syntax::Srs && notation.is_words();
    if is_plain && input::parse(&text, Some(syntax), budget).is_ok_and(is_same) {
        return Ok(text);
    }
    let system = System {
        signature: rules.iter().flat_map(Rule::symbols).collect(),
        rules,
        ..System::empty(syntax)
    };
    export::convert(&system, syntax).map(|converted| converted.text)
}
