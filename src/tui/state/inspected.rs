//! The view of the critical pairs, and what the background has found for it.

use crate::inspection::Inspection;
use std::sync::Arc;

#[derive(Default)]
pub struct Inspected {
    /// The view stands in place of the proof.
    pub is_shown: bool,
    /// An earlier one stays until the next arrives, so that the panes do not flicker while the user types.
    pub inspection: Option<Arc<Inspection>>,
    /// It is about the rules that are being proved.
    pub is_current: bool,
    /// The checker has accepted Knuth and Bendix's criterion on top of the termination proof.
    pub is_convergent: bool,
}
