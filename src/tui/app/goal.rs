//! Asks about another property of the same rules.

use super::App;
use crate::problem::Goal;
use crate::tui::place::Place;

impl App {
    pub(super) fn ask_about(&mut self, goal: Goal) {
        self.state.overlay = None;
        let parsed = self
            .state
            .parsed
            .as_ref()
            .filter(|_| goal.includes_confluence());
        if let Some(Err(fault)) = parsed.map(|it| it.system.admit_for(goal, self.state.strategy)) {
            return self.refuse(fault.message);
        }
        self.focus_on(Place::Proof);
        self.set_goal(goal);
    }

    /// The goal is part of how the text is read, since not every kind of rewriting has every goal.
    pub(super) fn set_goal(&mut self, goal: Goal) {
        if std::mem::replace(&mut self.state.goal, goal) != goal {
            self.bookmark = None;
            self.read();
        }
    }
}
