//! The page's state and a worker's session, talking to each other without a browser.

use crate::catalog::Design;
use crate::state::arrival::{Arrival, HistoryEntry};
use crate::state::progress::Progress;
use crate::state::setup::{RuleInput, TextInput};
use crate::state::{Action, App, Extent, InputAction, Navigation};
use crate::worker::outbox::Outbox;
use crate::worker::protocol::{Download, Listing, Outcome, Reply, Response, TextOptions};
use crate::worker::session::Session;
use acscope_figures::palette::Theme;
use std::rc::Rc;

pub fn rule(sid: u32, content: &str, more: &str) -> String {
    format!("alert tcp any any -> any 80 (msg:\"About {content}\"; content:\"{content}\"; {more}sid:{sid};)\n")
}

pub fn design(id: &str) -> Design {
    Design::named(id).expect("the design exists")
}

pub struct Harness {
    pub app: App,
    pub downloads: Vec<Download>,
    session: Session,
    sent_rules: Option<RuleInput>,
    sent_text: Option<TextInput>,
    /// It stands in for the typed text, as a file does.
    capture: Option<Vec<u8>>,
}

impl Harness {
    pub fn open(fragment: &str) -> Self {
        Self::arriving(Arrival::new(fragment, None), None)
    }

    pub fn with_capture(fragment: &str, capture: Vec<u8>) -> Self {
        Self::arriving(Arrival::new(fragment, None), Some(capture))
    }

    fn arriving(arrival: Arrival, capture: Option<Vec<u8>>) -> Self {
        let app = App::new(arrival, Theme::Light, Progress::default(), 0);
        let mut harness = Self {
            app,
            downloads: Vec::new(),
            session: Session::default(),
            sent_rules: None,
            sent_text: None,
            capture,
        };
        harness.send(Action::Loading(false));
        harness
    }

    /// What Back or a reload would find of the page as it is now.
    pub fn history_entry(&self) -> Arrival {
        let entry = HistoryEntry::of(&self.app);
        Arrival::new(&entry.fragment.clone(), Some(entry))
    }

    pub fn reloaded(&self) -> Self {
        Self::arriving(self.history_entry(), self.capture.clone())
    }

    /// Sends an action, and lets the worker finish.
    pub fn send(&mut self, action: impl Into<Action>) {
        self.app.reduce(action.into());
        while self.app.is_busy() {
            let serial = self.app.serial;
            let replies = self.work();
            for reply in &replies {
                if let Reply::Outcome(Ok(Outcome::Files { files, .. })) = reply {
                    self.downloads.extend(files.iter().cloned());
                }
            }
            let bytes = postcard::to_stdvec(&Response { serial, replies }).expect("a response is plain data");
            self.app.reduce(Action::Received(Rc::new(crate::worker::client::decode(&bytes))));
        }
    }

    fn work(&mut self) -> Vec<Reply> {
        let mut replies = Vec::new();
        let mut post = |posted: Vec<Reply>| replies.extend(posted);
        let outbox = &mut Outbox::new(&mut post);
        let rules = &self.app.setup().rules;
        let text = &self.app.setup().text;
        if self.sent_rules.replace(rules.clone()).as_ref() != Some(rules) {
            let files = vec![(rules.name.clone(), rules.typed.as_bytes().to_vec())];
            self.session.read_rules(|_| Ok(files), &rules.options, outbox);
        }
        if self.sent_text.replace(text.clone()).as_ref() != Some(text) {
            let bytes = self.capture.clone().unwrap_or(text.typed.as_bytes().to_vec());
            let options = TextOptions { is_typed: self.capture.is_none(), ..text.options() };
            self.session.read_text(|_| Ok(vec![("the text".into(), bytes)]), options, outbox);
        }
        self.session.set_query(self.app.query(), outbox);
        while self.session.advance(outbox) {}
        outbox.flush();
        replies
    }

    /// Selects all in the rules editor, and types.
    pub fn type_rules(&mut self, text: &str) {
        self.send(InputAction::EditRules(Rc::new(text.into()), Extent::Whole));
    }

    pub fn drop_rules(&mut self, name: &str, text: &str) {
        self.send(InputAction::OpenRuleText { name: name.into(), text: Rc::new(text.into()) });
    }

    pub fn show(&mut self, id: &str) {
        self.send(Navigation::Design(design(id)));
    }

    /// Changes the address by hand.
    pub fn follow(&mut self, fragment: &str) {
        self.send(Navigation::Arrive(Box::new(Arrival::new(fragment, None))));
    }

    pub fn rules(&self) -> &str {
        &self.app.setup().rules.typed
    }

    pub fn step(&self) -> u64 {
        self.app.results.frame().expect("a frame is drawn").step
    }

    pub fn matches(&self) -> u64 {
        self.app.results.scan.match_count
    }

    pub fn total_bits(&self) -> u64 {
        self.app.results.ledgers[&self.app.setup().design].as_ref().expect("the design is built").total_bits()
    }
}

/// Each line's cells, with spaces between.
pub fn lines(listing: Option<&Rc<Listing>>) -> Vec<String> {
    listing.expect("the list has come").lines.iter().map(|line| line.cells.join(" ").trim().into()).collect()
}
