//! The page's one state, and all that can happen to it.

pub mod examples;
pub mod learning;
pub mod link;
pub mod progress;
pub mod results;
pub mod storage;
pub mod work;
pub mod workspace;

mod reduce;

use crate::worker::protocol::{Anchor, Move, Order, Place, Query, Question, Response, StageSize};
use acscope_figures::palette::Theme;
use results::Results;
use std::ops::Deref;
use std::rc::Rc;
use storage::Record;
use work::{Upload, Work};
use yew::Callback;

/// Steps a second that Play offers.
pub const SPEEDS: &[f32] = &[0.5, 1.25, 2.5, 5.0, 20.0, 60.0];

/// Work, with the name that it is stored under.
#[derive(Clone, PartialEq)]
pub struct Opened {
    pub id: String,
    pub work: Work,
    /// The user has typed or picked some of it, so it is worth keeping.
    pub own: bool,
}

/// Parts of the page that open and close.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Panel {
    Inputs,
    Figures,
    Files,
    Presenting,
    PresentedCode,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub offers_undo: bool,
}

#[derive(Clone)]
pub struct App {
    pub work: Work,
    pub id: String,
    pub own: bool,
    /// Work that was replaced, the latest last.
    pub earlier: Vec<Opened>,
    pub recent: Vec<Record>,
    /// What a lesson or an exercise has put on the stage.
    staged: Option<learning::Staged>,
    /// Input is on its way from storage or a file.
    pub loading: bool,
    pub place: Place,
    pub playing: bool,
    /// Steps a second.
    pub speed: f32,
    pub room: StageSize,
    pub side: Query,
    pub drawer: Option<Query>,
    pub question: Option<Question>,
    pub open: Vec<Panel>,
    /// The line of the keyword editor to go to, and a number that tells one wish from the next.
    pub wanted_line: Option<(u32, u32)>,
    pub theme: Theme,
    pub notice: Option<Notice>,
    /// Why no worker runs.
    pub halted: Option<String>,
    /// Counts changes to what the worker is asked.
    pub serial: u32,
    /// The serial of the last change to the input, the design or the settings.
    pub edited: u32,
    /// The value of `edited` when a worker last died.
    died_on: Option<u32>,
    pub results: Results,
}

#[derive(Clone)]
pub enum Action {
    /// The editor's new text. When a large one is `replaced` whole, it is kept for Undo.
    TypeKeywords {
        text: Rc<String>,
        replaced: bool,
    },
    TypeText {
        text: Rc<String>,
        replaced: bool,
    },
    /// One file, read into the editor.
    KeywordDocument {
        name: String,
        text: Rc<String>,
    },
    KeywordFiles {
        files: Vec<Upload>,
        add: bool,
    },
    RemoveKeywordFiles,
    TextFile(Option<Upload>),
    /// Sets one of a link's parameters.
    Set(String, String),
    /// Sets several, written as in a link.
    Apply(String),
    /// Goes to the part of the Learn tab that these parameters name.
    Learn(String),
    /// Replaces the work; it can be undone.
    Open(Box<Opened>),
    Undo,
    Loading(bool),
    Recent(Vec<Record>),
    Go(Anchor),
    Move(Move),
    TogglePlay,
    PlayPacket(usize),
    Tick,
    Speed(f32),
    StageSize(StageSize),
    Side(Query),
    Drawer(Option<Query>),
    Toggle(Panel),
    ShowLine(u32),
    Theme(Theme),
    Ask(Question),
    Tell(String),
    Dismiss,
    Cancel,
    Resume,
    Heard(Rc<Response>),
}

impl Action {
    pub fn set(name: &str, value: impl ToString) -> Self {
        Self::Set(name.into(), value.to_string())
    }

    /// Opens an example or a link.
    pub fn open(work: Work) -> Self {
        Self::Open(Box::new(Opened { id: fresh_id(), work, own: false }))
    }
}

pub fn fresh_id() -> String {
    format!("{:010x}", (js_sys::Math::random() * 2f64.powi(40)) as u64)
}

impl App {
    pub fn new(work: Work, theme: Theme) -> Self {
        let mut app = Self {
            place: reduce::place_of(&work),
            work,
            id: fresh_id(),
            own: false,
            earlier: Vec::new(),
            recent: Vec::new(),
            staged: None,
            loading: false,
            playing: false,
            speed: SPEEDS[1],
            room: StageSize::default(),
            side: Query::default(),
            drawer: None,
            question: None,
            open: vec![Panel::Inputs, Panel::Figures],
            wanted_line: None,
            theme,
            notice: None,
            halted: None,
            serial: 1,
            edited: 1,
            died_on: None,
            results: Results::default(),
        };
        app.follow_course();
        app
    }

    /// What the worker is asked.
    pub fn order(&self) -> Order {
        let showing = &self.work.showing;
        Order {
            designs: [showing.design].into_iter().chain(showing.beside).map(|design| design.id.into()).collect(),
            settings: showing.settings.clone(),
            packet: showing.packet,
            phase: showing.phase,
            place: self.place.clone(),
            display: showing.display.clone(),
            room: self.room,
            side: self.side.clone(),
            drawer: self.drawer.clone(),
            question: self.question.clone(),
            job: showing.job(),
        }
    }

    pub fn is_open(&self, panel: Panel) -> bool {
        self.open.contains(&panel)
    }

    pub fn is_busy(&self) -> bool {
        self.loading || self.halted.is_none() && self.results.settled != self.serial
    }

    /// Whether the picture is of what was last asked for.
    pub fn is_drawn(&self) -> bool {
        self.results.frames_serial == self.serial
    }

    /// Why there is no picture.
    pub fn trouble(&self) -> Option<&str> {
        self.halted.as_ref().or(self.results.frames.as_ref().err()).map(String::as_str)
    }
}

/// The state as views see it, with the way to change it.
#[derive(Clone)]
pub struct Store {
    pub app: Rc<App>,
    pub dispatch: Callback<Action>,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.app, &other.app)
    }
}

impl Deref for Store {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

impl Store {
    /// A callback that always does the same.
    pub fn does<Event>(&self, action: Action) -> Callback<Event> {
        let dispatch = self.dispatch.clone();
        Callback::from(move |_| dispatch.emit(action.clone()))
    }

    /// A callback that sets one of a link's parameters.
    pub fn sets(&self, name: &str) -> Callback<String> {
        let name = name.to_string();
        self.dispatch.reform(move |value| Action::Set(name.clone(), value))
    }
}
