//! A cache for the graph of the analysis on screen. Each model of the graph is built when it is
//! first needed, and each picture once, so most frames only copy a picture.

use crate::export::picture::{History, Inside, Mark, Overview, Picture, Size};
use crate::proof::NodeId;
use crate::trs::Map;
use crate::tui::analysis::Analysis;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

/// Layout and drawing each ask for a picture or two per frame.
const REMEMBERED: usize = 8;

/// The node and the attempt of a row of the proof.
pub type Moment = (NodeId, Option<usize>);

/// All that a picture depends on, apart from the analysis.
#[derive(Clone, PartialEq)]
pub struct Request {
    pub moment: Moment,
    pub room: Size,
    /// The highlighted pair, as an index into `ShownGraph::order`.
    pub cursor: Option<usize>,
    /// The numbers of the pairs in the conflict shown.
    pub conflict: Vec<usize>,
    pub is_focused: bool,
    /// The picture is for measuring the height that the pane needs, so it does not grow to fill its
    /// room.
    pub is_modest: bool,
    pub ascii: bool,
}

/// A small cache that keeps the most recently used values.
pub struct Recent<K, V>(Vec<(K, Rc<V>)>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: PartialEq, V> Recent<K, V> {
    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> Rc<V> {
        let known = self.0.iter().position(|(known, _)| *known == key);
        let value = known.map_or_else(|| Rc::new(make()), |index| self.0.remove(index).1);
        self.0.truncate(REMEMBERED - 1);
        self.0.insert(0, (key, value.clone()));
        value
    }
}

#[derive(Default)]
pub struct Models {
    pub overviews: Recent<NodeId, Overview>,
    /// By their graph, their current SCC, their room, and whether they are for ASCII.
    pub summaries: Recent<(NodeId, Option<NodeId>, Size, bool), Picture>,
    pub insides: Recent<NodeId, Option<(Inside, History)>>,
    pub marks: Recent<Moment, Map<usize, Mark>>,
}

#[derive(Default)]
struct Memo {
    analysis: Weak<Analysis>,
    models: Models,
    pictures: Recent<Request, Picture>,
}

thread_local! {
    /// The cache is not in the state, since panes cannot change that. It affects only speed.
    static MEMO: RefCell<Memo> = RefCell::default();
}

/// The picture for `request`, made by `make` unless it is known.
pub fn picture(
    analysis: &Arc<Analysis>,
    request: &Request,
    make: impl FnOnce(&mut Models) -> Picture,
) -> Rc<Picture> {
    let analysis = Arc::downgrade(analysis);
    MEMO.with_borrow_mut(|memo| {
        if !memo.analysis.ptr_eq(&analysis) {
            *memo = Memo {
                analysis,
                ..Memo::default()
            };
        }
        memo.pictures
            .get(request.clone(), || make(&mut memo.models))
    })
}
