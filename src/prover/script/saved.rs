//! The text of a script: switches, pins, rules that are off, and steps. docs/own-proofs.md has the format.

use super::spelling::{read_rule, spell_rule};
use super::steps::Draft;
use super::{Own, Request, presets};
use crate::input::{Diagnostic, System};
use crate::orders::{Encoding, Names, Pin, Pins, PrecedenceKind, SlipKind, UsableRules, escaped};
use crate::problem::{Goal, RewriteStrategy};
use crate::prover::{Settings, Strategy};
use crate::text::{clipped, offset_in};
use crate::trs::{Map, Rule, Set, Trs};

pub const MAX_SCRIPT_BYTES: usize = 1 << 20;
const HEADER: &str = "lpo-tui script";
const VERSION: u32 = 1;
/// More pins than this are admitted or refused together.
const MAX_PINS_APART: usize = 100;

/// All that a script sets.
#[derive(Clone, Default, PartialEq)]
pub struct Switches {
    pub settings: Settings,
    pub goal: Goal,
    pub strategy: RewriteStrategy,
    pub rules_off: Set<Rule>,
}

/// A line that changes one setting from its default, how it does that, and whether the setting is so.
type Switch = (&'static str, fn(&mut Switches), fn(&Switches) -> bool);

#[rustfmt::skip]
const SWITCHES: [Switch; 10] = [
    ("goal confluence", |it| it.goal = Goal::Confluence, |it| it.goal == Goal::Confluence),
    ("goal convergence", |it| it.goal = Goal::Convergence, |it| it.goal == Goal::Convergence),
    ("manual", |it| it.settings.script.is_manual = true, |it| it.settings.script.is_manual),
    ("innermost", |it| it.strategy = RewriteStrategy::Innermost, |it| it.strategy == RewriteStrategy::Innermost),
    ("outermost", |it| it.strategy = RewriteStrategy::Outermost, |it| it.strategy == RewriteStrategy::Outermost),
    ("direct", |it| it.settings.direct = true, |it| it.settings.direct),
    ("strategy lpo", |it| it.settings.strategy = Strategy::Lpo, |it| it.settings.strategy == Strategy::Lpo),
    ("precedence strict", |it| it.settings.lpo.precedence = PrecedenceKind::Strict, |it| it.settings.lpo.precedence == PrecedenceKind::Strict),
    ("usable-rules classic", |it| it.settings.lpo.usable_rules = UsableRules::Classic, |it| it.settings.lpo.usable_rules == UsableRules::Classic),
    ("encoding binary", |it| it.settings.lpo.encoding = Encoding::Binary, |it| it.settings.lpo.encoding == Encoding::Binary),
];

#[derive(Clone)]
enum Entry {
    /// An index into `SWITCHES`.
    Switch(usize),
    Pin(String),
    /// A rule, as `spell_rule` writes it.
    Off(String),
}

impl Entry {
    fn text(&self) -> String {
        match self {
            Self::Switch(i) => SWITCHES[*i].0.into(),
            Self::Pin(pin) => format!("pin {pin}"),
            Self::Off(rule) => format!("off {rule}"),
        }
    }
}

/// What has been read from a script, and is not part of the settings: at first all of it, and after `apply` its
/// comments and what does not fit the rules.
#[derive(Clone, Default)]
pub struct Saved {
    /// Each with its line, counted from 1.
    entries: Vec<(usize, Entry)>,
    requests: Vec<Request>,
    /// Those that go with no step.
    comments: Vec<String>,
}

fn vocabulary(system: &System) -> Vec<crate::trs::Symbol> {
    Pin::vocabulary(&Trs::new(system.rules.iter().cloned()))
}

/// `text` with one plain blank between its words.
fn words(text: &str) -> String {
    crate::text::join(text.split_whitespace(), " ")
}

fn check_header(line: &str) -> Result<(), String> {
    let line = words(line);
    match line
        .strip_prefix(HEADER)
        .map(|version| version.trim().parse::<u32>())
    {
        Some(Ok(VERSION)) => Ok(()),
        Some(Ok(version)) if version > VERSION => Err(format!(
            "the script has format {version}, and this release reads only format {VERSION}"
        )),
        _ => Err(format!(
            "a script starts with the line `{HEADER} {VERSION}`"
        )),
    }
}

impl Saved {
    /// A pin that names what `system` lacks is no error, since the rules may have been edited. Nor is one beyond
    /// our limits, since a short product may have been saved as a long sum.
    pub fn read(text: &str, system: &System) -> Result<Self, Diagnostic> {
        if text.len() > MAX_SCRIPT_BYTES {
            return Err(Diagnostic::error(
                0..0,
                "the script is larger than the limit of 1 MiB",
            ));
        }
        let symbols = vocabulary(system);
        let names = Names::new(&symbols);
        let span = |part: &str| {
            let start = offset_in(text, part);
            start..start + part.len()
        };
        let fault = |part: &str, why: &str| Diagnostic::error(span(part), why);
        let pins = |value: &str| match names.pins(value) {
            Err(slip) if slip.kind == SlipKind::Syntax => Err(fault(&value[slip.span], &slip.why)),
            read => Ok(read.unwrap_or_default()),
        };
        let lines = text
            .lines()
            .map(str::trim)
            .zip(1..)
            .filter(|(line, _)| !line.is_empty());
        let lines = Vec::from_iter(lines.map(|(line, number)| {
            let (word, value) = line
                .split_once(char::is_whitespace)
                .unwrap_or((line, &line[line.len()..]));
            (number, line, word, value.trim_start())
        }));
        let mut statements = lines.iter().filter(|(_, line, ..)| !line.starts_with('#'));
        let header = statements.next().map(|&(number, line, ..)| {
            check_header(line)
                .map(|()| number)
                .map_err(|why| fault(line, &why))
        });
        let header = header.transpose()?.unwrap_or(usize::MAX);
        let pinned = statements
            .filter(|(_, _, word, _)| *word == "pin")
            .map(|(.., value)| pins(value));
        let presets = presets(Pins(&pinned.collect::<Result<Vec<_>, _>>()?.concat()));

        let (mut saved, mut comments) = (Self::default(), Vec::new());
        let mut drafts: Vec<(&str, Draft)> = Vec::new();
        let mut is_in_step = false;
        for (number, line, word, value) in lines {
            let switch = SWITCHES
                .iter()
                .position(|(name, ..)| name.split(' ').eq(line.split_whitespace()));
            let entry = match (word, drafts.last_mut().filter(|_| is_in_step)) {
                _ if line.starts_with('#') => {
                    comments.push(line.to_owned());
                    continue;
                }
                _ if number == header => None,
                _ if switch.is_some() => switch.map(Entry::Switch),
                ("pin", _) => Some(Entry::Pin(value.into())),
                ("off", _) => Some(Entry::Off(spell_rule(
                    &read_rule(value).map_err(|why| fault(value, &why))?,
                ))),
                ("step", _) => {
                    let mut draft =
                        Draft::new(&words(value), &presets).map_err(|why| fault(value, &why))?;
                    (draft.request.line, draft.request.comments) =
                        (number, std::mem::take(&mut comments));
                    drafts.push((line, draft));
                    is_in_step = true;
                    continue;
                }
                (_, Some((_, draft))) if Draft::DETAILS.contains(&word) => {
                    if word == "with" && draft.request.typed(Own::Lemma).is_none() {
                        pins(value)?;
                    }
                    draft.add(word, value).map_err(|why| fault(line, &why))?;
                    draft.request.comments.append(&mut comments);
                    continue;
                }
                _ if Draft::DETAILS.contains(&word) => {
                    return Err(fault(
                        word,
                        &format!("a line `{word}` belongs below a `step`"),
                    ));
                }
                _ => {
                    let why = format!("a script has no line `{}`", clipped(line, 40));
                    return Err(fault(line, &why).help("a line is a `step`, one of its details, a `pin`, a rule that is `off`, or a switch such as `manual`"));
                }
            };
            is_in_step = false;
            saved.comments.append(&mut comments);
            saved.entries.extend(entry.map(|entry| (number, entry)));
        }
        saved.comments.append(&mut comments);
        let finish = |(line, draft): (&str, Draft)| draft.finish().map_err(|why| fault(line, why));
        saved.requests = drafts.into_iter().map(finish).collect::<Result<_, _>>()?;
        Ok(saved)
    }

    /// Moves into `switches` all that fits `system`. Returns the line of each entry that does not, with the reason.
    pub fn apply(&mut self, system: &System, switches: &mut Switches) -> Vec<(usize, String)> {
        switches.settings.script.requests.append(&mut self.requests);
        if self.entries.is_empty() {
            return Vec::new();
        }
        let symbols = vocabulary(system);
        let names = Names::new(&symbols);
        let has_off = self
            .entries
            .iter()
            .any(|(_, entry)| matches!(entry, Entry::Off(_)));
        let rules = system.rules.iter().filter(|_| has_off);
        let rules: Map<String, &Rule> = rules.map(|rule| (spell_rule(rule), rule)).collect();
        // Admitting the pins one by one takes cubic time, so it is done only to tell a few bad ones from the rest.
        let read = |(_, entry): &(usize, Entry)| match entry {
            Entry::Pin(text) => names.pins(text).unwrap_or_default(),
            Entry::Switch(_) | Entry::Off(_) => Vec::new(),
        };
        let pinned = switches.settings.lpo.pins.iter().cloned();
        let all = Vec::from_iter(pinned.chain(self.entries.iter().flat_map(read)));
        let together = [false, true].map(|is_direct| Pins(&all).admit(is_direct));
        let are_many = all.len() > MAX_PINS_APART;
        let attempt = |entry: &Entry, switches: &mut Switches| {
            match entry {
                Entry::Switch(i) => {
                    let mut changed = switches.clone();
                    SWITCHES[*i].1(&mut changed);
                    if switches.strategy.or(changed.strategy) != changed.strategy {
                        return Err(format!(
                            "the question is already {} termination",
                            switches.strategy.name()
                        ));
                    }
                    if switches.goal.includes_confluence() && switches.goal != changed.goal {
                        return Err(format!("the goal is already {}", switches.goal.name()));
                    }
                    system
                        .admit_for(changed.goal, changed.strategy)
                        .map_err(|fault| fault.message)?;
                    changed.settings.admit(&system.question(changed.strategy))?;
                    *switches = changed;
                }
                Entry::Pin(text) => {
                    let (mut new, all) = (
                        names.pins(text).map_err(|slip| slip.why)?,
                        &mut switches.settings.lpo.pins,
                    );
                    new.retain(|pin| !all.contains(pin));
                    let is_direct = switches.settings.direct;
                    match &together[usize::from(is_direct)] {
                        Err(_) if !are_many => Pins(&[&all[..], &new].concat()).admit(is_direct)?,
                        together => together.clone()?,
                    }
                    all.append(&mut new);
                }
                Entry::Off(text) => {
                    switches
                        .rules_off
                        .insert((*rules.get(text).ok_or("the system has no such rule")?).clone());
                }
            }
            Ok(())
        };
        let mut findings = Vec::new();
        self.entries.retain(|(line, entry)| {
            let why = attempt(entry, switches).err();
            findings.extend(why.as_ref().map(|why| {
                (
                    *line,
                    format!("`{}` does not apply: {why}", clipped(entry.text(), 60)),
                )
            }));
            why.is_some()
        });
        findings
    }

    /// Forgets the rules that are off, and returns a finding for each.
    pub fn keep_rules_on(&mut self) -> Vec<(usize, String)> {
        let off = self
            .entries
            .extract_if(.., |(_, entry)| matches!(entry, Entry::Off(_)));
        let why = "only the explorer switches a rule off, so the verdict is about all rules";
        off.map(|(line, _)| (line, why.into())).collect()
    }

    /// Forgets the pins and rules that have not been applied.
    pub fn drop_assumptions(&mut self) {
        self.entries
            .retain(|(_, entry)| matches!(entry, Entry::Switch(_)));
    }

    /// The script for `switches`, together with what has not been applied.
    pub fn text(&self, switches: &Switches) -> String {
        let (settings, mut text) = (&switches.settings, format!("{HEADER} {VERSION}\n"));
        let on = (0..SWITCHES.len())
            .filter(|&i| SWITCHES[i].2(switches))
            .map(Entry::Switch);
        let pins = settings
            .lpo
            .pins
            .iter()
            .map(|pin| Entry::Pin(pin.spelt(escaped)));
        let mut off = Vec::from_iter(switches.rules_off.iter().map(spell_rule));
        off.sort_unstable();
        let waiting = self.entries.iter().map(|(_, entry)| entry.clone());
        let entries = on
            .chain(pins)
            .chain(off.into_iter().map(Entry::Off))
            .chain(waiting);
        let entries: crate::trs::OrderedSet<String> = entries.map(|entry| entry.text()).collect();
        for line in self.comments.iter().chain(&entries) {
            text.extend([line, "\n"]);
        }
        let requests = &settings.script.requests;
        let presets = requests
            .first()
            .map(|_| presets(Pins(&settings.lpo.pins)))
            .unwrap_or_default();
        for request in requests {
            text += "\n";
            request
                .comments
                .iter()
                .for_each(|line| text.extend([line, "\n"]));
            text.extend(["step ", request.name(), "\n"]);
            request
                .details(&presets)
                .iter()
                .for_each(|line| text.extend(["  ", line, "\n"]));
        }
        text
    }
}
