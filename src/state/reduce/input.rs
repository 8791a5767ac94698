//! Editing and replacing the input. What was chosen for an input goes with it, and what is replaced is kept.

use crate::state::form::RuleField;
use crate::state::setup::{RuleInput, Setup, TYPED};
use crate::state::work::{Document, Tab, Work};
use crate::state::{App, Extent, InputAction, Notice, examples};
use crate::worker::protocol::Seek;
use std::rc::Rc;

const UNDO_DEPTH: usize = 20;

impl App {
    pub(super) fn take_input(&mut self, action: InputAction) {
        match action {
            InputAction::EditRules(text, extent) => {
                let setup = self.setup();
                let has_more_to_lose = setup.rules.name != TYPED || !setup.filter.is_empty();
                let extent = match extent {
                    // What is typed beside files adds to them, and the choices are theirs.
                    Extent::Whole if !setup.rules.files.is_empty() => Extent::Part,
                    Extent::Whole if has_more_to_lose => Extent::WholeBeyondUndo,
                    extent => extent,
                };
                self.edit_rules(&text, extent).typed = text.clone();
            }
            InputAction::EditText(text, extent) => {
                self.edit_text(extent == Extent::WholeBeyondUndo || !self.setup().text.files.is_empty()).text.typed =
                    text;
            }
            InputAction::OpenRuleText { name, text } => {
                let rules = self.edit_rules("", Extent::WholeBeyondUndo);
                rules.typed = text;
                rules.name = name;
                rules.files.clear();
            }
            InputAction::OpenRuleFiles(files) => {
                let rules = self.edit_rules("", Extent::WholeBeyondUndo);
                rules.typed = Rc::default();
                rules.files = files;
            }
            InputAction::AddRuleFiles(files) => self.edit_rules("", Extent::Part).files.extend(files),
            InputAction::RemoveRuleFiles => self.edit_rules("", Extent::WholeBeyondUndo).files.clear(),
            InputAction::OpenOldRules(files) => self.edit(!self.setup().old_rules.is_empty()).old_rules = files,
            InputAction::OpenTextFiles(files) => {
                let text = &mut self.edit_text(true).text;
                text.files = files;
                text.typed = Rc::default();
            }
            InputAction::OpenExample(design, example) => self.open_setup(examples::setup(design, example)),
            InputAction::Explore => self.open_setup(self.setup().clone()),
            InputAction::Open(document) => self.open(*document),
            InputAction::Undo => {
                if let Some(document) = self.earlier.pop() {
                    self.notice = None;
                    self.enter(document, None);
                }
            }
        }
    }

    pub(super) fn fresh_id(&mut self) -> String {
        self.last_id += 1;
        format!("{:010x}", self.last_id)
    }

    /// Keeps the work for Undo, before something replaces it.
    pub(super) fn set_aside(&mut self) {
        let mut kept = self.document.clone();
        if kept.work.is_in_course() {
            kept.work.tab = Tab::Explorer;
        }
        self.earlier.push(kept);
        self.earlier.drain(..self.earlier.len().saturating_sub(UNDO_DEPTH));
        self.document.id = self.fresh_id();
        if self.document.own {
            self.notice = Some(Notice { text: "Your earlier input is kept.".into(), offers_undo: true });
        }
    }

    fn open_setup(&mut self, setup: Setup) {
        let tab = match self.work().tab {
            tab @ (Tab::Alerts | Tab::Review) if setup.rules.typed.contains("sid:") => tab,
            _ if self.shows_alerts() && setup == *self.setup() => Tab::Alerts,
            _ => Tab::Explorer,
        };
        let work = Work { setup, tab, ..self.work().clone() };
        self.open(Document { id: String::new(), revision: String::new(), own: false, work });
    }

    fn open(&mut self, document: Document) {
        let document = self.make_way_for(document);
        self.enter(document, None);
    }

    /// Sets the work aside, unless `document` is a link or an example with the same input.
    pub(super) fn make_way_for(&mut self, mut document: Document) -> Document {
        let own_setup = &self.document.work.setup;
        if !document.own {
            let setup = &mut document.work.setup;
            setup.notation = setup.notation.or(own_setup.notation);
            if setup.has_input_of(own_setup) {
                return Document { work: document.work, ..self.document.clone() };
            }
        }
        self.set_aside();
        document
    }

    /// Makes the setup in sight the user's own, ready to be changed.
    fn edit(&mut self, replaces: bool) -> &mut Setup {
        if self.work().is_in_course() {
            self.open_tab(Tab::Explorer);
        }
        if replaces {
            self.end_demonstration();
            self.set_aside();
            self.seek = Seek::default();
        } else {
            self.hold_position();
            // Typing into Break it's example goes on from it.
            if let Some(broken) = self.demonstration.take() {
                self.set_aside();
                self.document.work.setup = broken.setup;
            }
        }
        self.document.own = true;
        self.document.revision = self.fresh_id();
        self.loading = false;
        self.side_list.page = None;
        &mut self.document.work.setup
    }

    fn edit_rules(&mut self, text: &str, extent: Extent) -> &mut RuleInput {
        self.edit(extent == Extent::WholeBeyondUndo).view_controls.forget_states();
        let work = &mut self.document.work;
        if extent != Extent::Part {
            work.setup.rules.name = TYPED.into();
            if !self.awaits_rules {
                work.setup.forget_rule_choices(text);
                work.compare.waiting_filters.clear();
            }
        }
        self.awaits_rules &= extent == Extent::Whole && text.is_empty();
        &mut work.setup.rules
    }

    fn edit_text(&mut self, replaces: bool) -> &mut Setup {
        let setup = self.edit(replaces);
        setup.rule_form.set(RuleField::Traffic, String::new());
        if replaces {
            setup.rule_form.set(RuleField::Packet, String::new());
            setup.text.files.clear();
            setup.text.format = None;
            setup.payload = None;
        }
        setup
    }
}
