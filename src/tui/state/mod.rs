//! Everything that the screen depends on, as plain data. Only `app` changes it.

mod dialog;
mod evidence;
mod formula;
mod graph;
mod inspected;
mod menu;
mod selection;
mod tree;

pub use dialog::{Dialog, Exit, Export};
pub use evidence::Unfolded;
pub use formula::{FormulaTree, MAX_INLINE};
pub use graph::ShownGraph;
pub use inspected::Inspected;
pub use menu::{Choice, Errand, Menu, MenuRow, Tried, Tuning};
pub use selection::{Details, Selection};
pub use tree::{Tree, can_fold, has_children, parent};

use super::analysis::{Analysis, Parsed};
use super::diagnosis::Diagnosis;
use super::editor::Editor;
use super::file::File;
use super::highlight::Highlighter;
use super::list::{Item, Viewport};
use super::place::{PerPlace, Place};
use super::prompt::Prompt;
use super::theme::Theme;
use crate::diagnosis::Since;
use crate::explanation::Explanation;
use crate::input::Diagnostic;
use crate::problem::{Goal, RewriteStrategy};
use crate::proof::NodeId;
use crate::prover::Settings;
use crate::trs::{Map, OrderedMap, Rule, Set};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub enum InputMode {
    Exploring,
    Editing,
    Prompting(Box<Prompt>),
}

pub enum Topic {
    Help,
    Derivations(Vec<Rule>),
    /// The conflict of one pair, or of all.
    Failure(Option<usize>),
    /// Why a direct or pinned order fails.
    Objection,
    /// The attempt that is selected in the table of attempts, or else the selected row's failed
    /// one.
    Attempt,
    WholeRule(Rule),
    /// The selected term of a loop.
    WholeTerm,
    Formula(FormulaTree),
    Evidence(Unfolded),
    Menu(Box<Menu>),
}

pub struct Overlay {
    pub topic: Topic,
    pub viewport: Viewport,
    /// The lines as last laid out, with their width. A huge term is too costly to lay out for each
    /// frame.
    pub lines: RefCell<Option<(usize, Rc<Item>)>>,
}

impl Overlay {
    pub fn new(topic: Topic) -> Self {
        Self {
            topic,
            viewport: Viewport::default(),
            lines: RefCell::default(),
        }
    }
}

pub struct UiState {
    pub file: File,
    /// The file was chosen from the list, so the hints say how to get back there.
    pub came_from_list: bool,
    pub editor: Option<Editor>,
    /// The last text that could be read, and why the current one cannot.
    pub parsed: Option<Arc<Parsed>>,
    pub syntax_error: Option<Diagnostic>,

    pub settings: Settings,
    /// The strategy that the user asks for, unless the file states one.
    pub strategy: RewriteStrategy,
    pub goal: Goal,
    pub rules_off: Set<Rule>,
    /// The steps or pins differ from those of the script on disk.
    pub has_unsaved_steps: bool,
    /// Why the script on disk is not the one in use.
    pub script_fault: Option<String>,

    pub analysis: Option<Arc<Analysis>>,
    /// The analysis belongs to an older question than the one being proved.
    pub is_outdated: bool,
    /// When the search began, and how long it may take.
    pub search_time: (Instant, Duration),
    pub explanations: Map<NodeId, Explanation>,
    pub explaining: Option<NodeId>,
    /// What has changed since the last YES, once the proof has failed or is slow.
    pub since: Option<Since>,
    /// It is about the text on screen. `None` until it has been started.
    pub diagnosis: Option<Diagnosis>,
    /// While the view is narrowed to the blamed rules: those, each with its index in the file. The
    /// others count as switched off.
    pub narrowed: Option<OrderedMap<Rule, usize>>,
    pub inspected: Inspected,

    /// The selected item in each place. The cursor of Proof determines `selection`.
    pub cursors: PerPlace<usize>,
    pub selection: Selection,
    pub tree: Tree,
    /// Rules shows an ARI or XTC file as it is written.
    pub shows_source: bool,
    /// The notation that the user has chosen in place of the file's.
    pub shown: Option<crate::input::Shown>,
    /// The selected rule, while Rules lists rules. Its cursor is then that rule's line.
    pub rule_cursor: usize,
    /// Whichever of `Pairs` and `Context` the user last moved in. Encoding opens the formula of its
    /// item.
    pub last_list: Place,
    pub viewports: PerPlace<Viewport>,
    pub focus: Place,
    /// The place that a small screen shows below Pairs: the one that last had the focus.
    pub companion: Place,
    pub zoomed: bool,
    pub mode: InputMode,
    pub dialog: Option<Dialog>,
    pub export: Export,
    pub overlay: Option<Overlay>,
    pub search: String,
    /// The background work that a key has started, and when. Later keys are held until it ends.
    pub preparing: Option<(&'static str, Instant)>,
    /// Shown until the next key, or until the file changes on disk.
    pub notice: Option<Result<String, String>>,
    pub last_change: String,

    pub theme: Theme,
    pub highlighter: Highlighter,
    pub ascii: bool,
}
