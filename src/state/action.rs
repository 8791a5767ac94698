//! All that can happen to the state.

use super::arrival::Arrival;
use super::change::{Change, SetupChange};
use super::learn::LearnPage;
use super::setup::Upload;
use super::work::{Document, Tab};
use super::{Panel, RecentWork};
use crate::catalog::Design;
use crate::size_unit::SizeUnit;
use crate::worker::protocol::{Anchor, Command, ExportChoices, ListQuery, Move, PayloadId, Response, StageSize};
use acscope_engines::registry::Example;
use acscope_figures::palette::Theme;
use std::rc::Rc;

/// How much of an editor's text an edit replaced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    Part,
    Whole,
    /// The whole of a text that the browser's own undo cannot bring back.
    WholeBeyondUndo,
}

#[derive(Clone)]
pub enum Action {
    Input(InputAction),
    Changes(Vec<Change>),
    Navigate(Navigation),
    Transport(Transport),
    /// Shows the design going wrong on its own example, until it is mended.
    BreakIt,
    Mend,
    RaceAgain,
    /// Fills in a blank of the exercise, counted from 0.
    AnswerBlank(usize, String),
    /// Marks these files, in place of any before.
    HandIns(Vec<Upload>),
    ExportChoices(ExportChoices),
    /// Input is on its way from storage or a file, or no longer is.
    Loading(bool),
    Recent(Vec<RecentWork>),
    /// Another browser tab has stored under the id, so this one's work has got a new one.
    Forked {
        from: String,
        to: String,
    },
    StageSize(StageSize),
    SideList(ListQuery),
    Drawer(Option<ListQuery>),
    Toggle(Panel),
    ShowLine(u32),
    Theme(Theme),
    SizeUnit(SizeUnit),
    Run(Command),
    Notify(String),
    Dismiss,
    Cancel,
    Resume,
    Received(Rc<Response>),
    /// What a worker said of the first example, when the site was built.
    Recording(Rc<Response>),
}

/// What edits or replaces the input. Whatever is replaced can be brought back by [`InputAction::Undo`].
#[derive(Clone)]
pub enum InputAction {
    EditRules(Rc<String>, Extent),
    EditText(Rc<String>, Extent),
    /// One file, read into the editor.
    OpenRuleText {
        name: String,
        text: Rc<String>,
    },
    OpenRuleFiles(Vec<Upload>),
    AddRuleFiles(Vec<Upload>),
    RemoveRuleFiles,
    /// The rules before a change; none removes them.
    OpenOldRules(Vec<Upload>),
    OpenTextFiles(Vec<Upload>),
    OpenExample(Design, &'static Example),
    /// Shows the lesson's or exercise's setup in the explorer.
    Explore,
    /// Stored work, or a workspace file.
    Open(Box<Document>),
    Undo,
}

#[derive(Clone)]
pub enum Navigation {
    Design(Design),
    Tab(Tab),
    Learn(LearnPage),
    /// The address has changed.
    Arrive(Box<Arrival>),
    /// Storage has completed the address that the page was loaded with.
    Restore(Box<Arrival>),
}

#[derive(Clone, Copy)]
pub enum Transport {
    Go(Anchor),
    /// The same in the scan, whichever phase is shown.
    GoInScan(Anchor),
    Move(Move),
    /// A clicker's button: it turns a lesson's page, and elsewhere takes a step.
    Click {
        forward: bool,
    },
    TogglePlay,
    PlayPacket(PayloadId),
    Tick,
    /// Steps a second.
    Speed(f32),
}

impl From<InputAction> for Action {
    fn from(action: InputAction) -> Self {
        Self::Input(action)
    }
}

impl From<Navigation> for Action {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

impl From<Transport> for Action {
    fn from(transport: Transport) -> Self {
        Self::Transport(transport)
    }
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Run(command)
    }
}

impl From<LearnPage> for Action {
    fn from(page: LearnPage) -> Self {
        Navigation::Learn(page).into()
    }
}

impl From<Change> for Action {
    fn from(change: Change) -> Self {
        Self::Changes(vec![change])
    }
}

impl From<SetupChange> for Action {
    fn from(change: SetupChange) -> Self {
        Change::from(change).into()
    }
}
