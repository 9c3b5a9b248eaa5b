//! A list of things that the user can do to a problem, with its folds and its filter.

use crate::document::Passage;
use crate::problem::Goal;
use crate::proof::Technique;
use crate::prover::{Own, PairOffer, Request};
use crate::trs::Rule;

pub struct Menu {
    pub title: String,
    /// The pair that every choice is about, if there is one.
    pub pair: Option<Rule>,
    /// Those that do not apply come last.
    pub choices: Vec<Choice>,
    /// The rows that no fold and no filter hides.
    pub rows: Vec<MenuRow>,
    pub cursor: usize,
    /// While there is one, typed characters are added to it.
    pub filter: Option<String>,
    /// The request of any technique on this problem.
    request: Option<Request>,
    tried: Vec<Tried>,
    /// The choices whose parameters or evidence are shown.
    unfolded: Vec<usize>,
    shows_refused: bool,
    /// The row in which digits were last typed, and the number that they form.
    typed: Option<(usize, i32)>,
}

pub enum Choice {
    /// Opens the prompt for an order or a lemma.
    Own(Own),
    Technique(Tuning),
    Refused {
        technique: Technique,
        why: &'static str,
        evidence: Vec<Passage>,
    },
    Transformation(Box<PairOffer>),
    /// Something else than a step.
    Errand(Errand),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Errand {
    ShowOverlaps,
    RewritePeak,
    Ask(Goal),
}

impl Errand {
    /// Its name, and a remark.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::ShowOverlaps => (
                "show the critical pairs",
                "where rules overlap, and whether the results join",
            ),
            Self::RewritePeak => (
                "rewrite the peak",
                "step by step, by redexes of your choice",
            ),
            Self::Ask(Goal::Confluence) => {
                ("ask about confluence", "can any two results be joined?")
            }
            Self::Ask(Goal::Convergence) => (
                "ask about convergence",
                "termination and confluence together",
            ),
            Self::Ask(_) => ("ask about termination", "does every rewrite sequence end?"),
        }
    }
}

/// A technique that applies.
pub struct Tuning {
    /// The parameters with which the prover itself runs it.
    pub presets: Vec<Technique>,
    /// The index of the preset that `chosen` is, or was edited from.
    pub preset: usize,
    pub chosen: Technique,
}

/// An earlier attempt on the problem.
pub struct Tried {
    pub technique: Technique,
    pub outcome: String,
    pub has_failed: bool,
    pub is_users: bool,
}

/// The first number is the index of a choice.
#[derive(Clone, Copy, PartialEq)]
pub enum MenuRow {
    Choice(usize),
    Preset(usize),
    Parameter(usize, usize),
    /// The fold over the techniques that do not apply.
    Refusals,
}

/// Whether each word of `filter` starts a word of the technique's name, or its word for `--techniques`.
fn passes(technique: Technique, filter: &str) -> bool {
    let keyword = technique.descriptor().keyword.map_or("", |(word, _)| word);
    has_words(
        &format!("{} {} {keyword}", technique.name(), technique.label()),
        filter,
    )
}

fn has_words(names: &str, filter: &str) -> bool {
    let names = names.to_lowercase();
    let starts_a_name = |word: &str| names.split([' ', '-']).any(|name| name.starts_with(word));
    filter.to_lowercase().split([' ', '-']).all(starts_a_name)
}

impl Tuning {
    pub fn new(presets: Vec<Technique>) -> Self {
        let chosen = presets[0];
        Self {
            presets,
            preset: 0,
            chosen,
        }
    }

    fn take_preset(&mut self, index: usize) {
        (self.preset, self.chosen) = (index, self.presets[index]);
    }
}

impl Choice {
    pub fn is_refused(&self) -> bool {
        matches!(self, Self::Refused { .. })
    }

    pub fn can_unfold(&self) -> bool {
        match self {
            Self::Technique(it) => it.presets.len() > 1 || !it.chosen.numbers().is_empty(),
            Self::Refused { evidence, .. } => !evidence.is_empty(),
            Self::Transformation(_) | Self::Own(_) | Self::Errand(_) => false,
        }
    }

    fn passes(&self, filter: &str) -> bool {
        match self {
            Self::Technique(tuning) => passes(tuning.chosen, filter),
            Self::Refused { technique, .. } => passes(*technique, filter),
            Self::Own(Own::Order) => has_words("your own order", filter),
            Self::Own(Own::Lemma) => has_words("your own lemma", filter),
            Self::Errand(errand) => has_words(errand.words().0, filter),
            Self::Transformation(_) => true,
        }
    }
}

impl Menu {
    /// Each technique starts with its first preset that has not failed here, and the cursor with the
    /// first technique that has one.
    pub fn new(
        title: String,
        request: Option<Request>,
        mut choices: Vec<Choice>,
        tried: Vec<Tried>,
    ) -> Self {
        let is_promising = |technique: &Technique| {
            let mut earlier = tried.iter().filter(|it| it.technique == *technique);
            !earlier.any(|it| it.has_failed)
        };
        let mut cursor = None;
        for (i, choice) in choices.iter_mut().enumerate() {
            if let Choice::Technique(tuning) = choice
                && let Some(preset) = tuning.presets.iter().position(is_promising)
            {
                tuning.take_preset(preset);
                cursor.get_or_insert(i);
            }
        }
        let mut menu = Self {
            title,
            pair: None,
            choices,
            rows: Vec::new(),
            cursor: cursor.unwrap_or(0),
            filter: None,
            request,
            tried,
            unfolded: Vec::new(),
            shows_refused: false,
            typed: None,
        };
        menu.refresh();
        menu
    }

    pub fn selected(&self) -> Option<MenuRow> {
        self.rows.get(self.cursor).copied()
    }

    pub fn selected_own(&self) -> Option<Own> {
        match self.selected()? {
            MenuRow::Choice(i) if let Choice::Own(own) = self.choices[i] => Some(own),
            _ => None,
        }
    }

    pub fn errand(&self) -> Option<Errand> {
        match self.selected()? {
            MenuRow::Choice(i) if let Choice::Errand(errand) = self.choices[i] => Some(errand),
            _ => None,
        }
    }

    /// Whether the menu offers steps on a problem.
    pub fn has_steps(&self) -> bool {
        self.request.is_some()
    }

    pub fn tried(&self, technique: Technique) -> Option<&Tried> {
        self.tried.iter().rfind(|it| it.technique == technique)
    }

    /// The same search on the same problem would only add a row that says the same.
    pub fn is_spent(&self, technique: Technique) -> bool {
        self.tried(technique)
            .is_some_and(|it| it.is_users && it.has_failed)
    }

    pub fn is_unfolded(&self, row: MenuRow) -> bool {
        match row {
            MenuRow::Choice(i) => self.unfolded.contains(&i),
            MenuRow::Refusals => self.shows_refused,
            MenuRow::Preset(_) | MenuRow::Parameter(..) => false,
        }
    }

    /// What Enter does: gives the request of the selected row, or the reason why there is none. A row
    /// that can only be read is folded or unfolded instead.
    pub fn enter(&mut self) -> Result<Option<Request>, String> {
        let row = self.selected().ok_or("No technique has such a name")?;
        let choice = match row {
            MenuRow::Choice(i) | MenuRow::Preset(i) | MenuRow::Parameter(i, _) => {
                self.choices.get(i)
            }
            MenuRow::Refusals => None,
        };
        let why = match choice {
            Some(Choice::Transformation(offer)) => return Ok(Some(offer.request.clone())),
            Some(Choice::Technique(Tuning { chosen, .. })) => match self.tried(*chosen) {
                Some(tried) if self.is_spent(*chosen) => format!("tried: {}", tried.outcome),
                _ => {
                    let mut request = self.request.clone();
                    request.iter_mut().for_each(|it| it.technique = *chosen);
                    return Ok(request);
                }
            },
            Some(Choice::Refused { why, evidence, .. }) if evidence.is_empty() => (*why).into(),
            Some(Choice::Refused { .. } | Choice::Own(_) | Choice::Errand(_)) | None => {
                self.sideways(!self.is_unfolded(row));
                return Ok(None);
            }
        };
        Err(format!("Cannot be applied: {why}"))
    }

    /// Right unfolds a row or raises its value, and left does the opposite.
    pub fn sideways(&mut self, is_right: bool) {
        self.typed = None;
        match self.selected() {
            Some(MenuRow::Refusals) => self.shows_refused = is_right,
            Some(MenuRow::Choice(i)) => {
                self.unfolded.retain(|&other| other != i);
                let unfolds = is_right && self.choices[i].can_unfold();
                self.unfolded.extend(unfolds.then_some(i));
            }
            Some(MenuRow::Preset(i)) => {
                if let Choice::Technique(tuning) = &mut self.choices[i] {
                    let count = tuning.presets.len();
                    let step = if is_right { 1 } else { count - 1 };
                    tuning.take_preset((tuning.preset + step) % count);
                }
            }
            Some(MenuRow::Parameter(..)) => self.set(|old| old + if is_right { 1 } else { -1 }),
            None => {}
        }
        self.refresh();
    }

    /// A digit continues the number that is being typed, or starts a new one if that would be out of
    /// range. Returns false unless a parameter is selected.
    pub fn type_digit(&mut self, digit: i32) -> bool {
        let Some(MenuRow::Parameter(i, k)) = self.selected() else {
            return false;
        };
        let Choice::Technique(tuning) = &self.choices[i] else {
            return false;
        };
        let range = tuning.chosen.numbers().swap_remove(k).range;
        let largest = range.start().abs().max(range.end().abs());
        let before = self.typed.filter(|(row, _)| *row == self.cursor);
        let longer = before.map(|(_, number)| 10 * number + digit);
        let number = longer.filter(|&it| it <= largest).unwrap_or(digit);
        self.typed = Some((self.cursor, number));
        self.set(|_| if *range.end() < 0 { -number } else { number });
        true
    }

    pub fn end_number(&mut self) {
        self.typed = None;
    }

    fn set(&mut self, value: impl FnOnce(i32) -> i32) {
        if let Some(MenuRow::Parameter(i, k)) = self.selected()
            && let Choice::Technique(Tuning { chosen, .. }) = &mut self.choices[i]
        {
            *chosen = chosen.with_number(k, value(chosen.numbers()[k].value));
        }
    }

    /// A technique whose chosen parameters do not pass the filter changes to a preset that does.
    pub fn set_filter(&mut self, filter: Option<String>) {
        let text = filter.as_deref().unwrap_or_default();
        for choice in &mut self.choices {
            if let Choice::Technique(tuning) = choice
                && !passes(tuning.chosen, text)
                && let Some(preset) = tuning.presets.iter().position(|&it| passes(it, text))
            {
                tuning.take_preset(preset);
            }
        }
        let stays = self.selected().filter(|_| text.is_empty());
        self.filter = filter;
        self.refresh();
        let mut rows = self.rows.iter();
        self.cursor = rows.position(|&row| Some(row) == stays).unwrap_or(0);
    }

    /// What passes a filter is shown even if it does not apply, since the user has asked for it.
    fn refresh(&mut self) {
        let filter = self.filter.as_deref().unwrap_or_default().trim();
        let choices = self.choices.iter().enumerate();
        let mut has_fold = false;
        self.rows.clear();
        for (i, choice) in choices.filter(|(_, choice)| choice.passes(filter)) {
            if choice.is_refused() && filter.is_empty() {
                let is_first = !std::mem::replace(&mut has_fold, true);
                self.rows.extend(is_first.then_some(MenuRow::Refusals));
                if !self.shows_refused {
                    break;
                }
            }
            self.rows.push(MenuRow::Choice(i));
            if let Choice::Technique(tuning) = choice
                && self.unfolded.contains(&i)
            {
                let preset = (tuning.presets.len() > 1).then_some(MenuRow::Preset(i));
                let numbers = (0..tuning.chosen.numbers().len()).map(|k| MenuRow::Parameter(i, k));
                self.rows.extend(preset.into_iter().chain(numbers));
            }
        }
    }
}
