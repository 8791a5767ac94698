//! The long work of a tab beside the designs' own, whose findings fill in as it goes.

use super::compare::Comparison;
use super::protocol::Job;
use super::race::{CORE, Racing, Relaying};
use super::session::{Outbox, Session};

/// It lives until the input changes or another tab's job comes, so it may remember what it has worked out.
pub trait Task {
    /// Does one short piece of the job, and answers the order's question if it has one. Returns false once it is done.
    /// `fresh` is true on the first call for an order.
    fn advance(&mut self, job: &Job, session: &Session, fresh: bool, outbox: &mut Outbox) -> bool;
}

/// The task for a tab, by its name in links.
pub fn start(tab: &str) -> Option<Box<dyn Task>> {
    match tab {
        "compare" => Some(Box::<Comparison>::default()),
        "race" => Some(Box::<Racing>::default()),
        CORE => Some(Box::<Relaying>::default()),
        _ => None,
    }
}
