//! A group's ordinary trie beside one of its machines, and the ordinary states that a machine's state stands for.

use super::anatomy::{Anatomy, MachineGraph};
use super::scan::Step;
use super::{PICTURE, binary, scope, slice_name};
use crate::DisplayOptions;
use crate::geometry::{Rect, at, rect};
use crate::graph::{self, Framing, Graph, Move, Node, Note, Tree};
use crate::palette::Role;
use crate::shape::{Action, Style, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::{capitalised, fitted, glyph, listed, quoted_tail, spell};
use acscope_engines::bit_split::Group;
use acscope_engines::print::counted;
use acscope_engines::{Engine, KeywordId, Keywords, StateId};
use std::collections::{BTreeMap, BTreeSet};

/// The display option for the selection: a group, a machine and perhaps a state, with dots between.
const STATE: &str = "state";

/// A machine, and in it a state unless the active one is followed.
#[derive(Clone, Copy)]
pub struct Selection {
    pub group: usize,
    pub machine: usize,
    pub state: Option<StateId>,
}

impl Selection {
    pub fn of(display: &DisplayOptions) -> Option<Self> {
        let mut numbers = display.word(STATE).split('.').map(|number| number.parse::<u32>().ok());
        let group = numbers.next()?? as usize;
        let machine = numbers.next()?? as usize;
        Some(Self { group, machine, state: numbers.next().flatten().map(StateId) })
    }

    pub fn action(self) -> Action {
        let state = self.state.map(|state| format!(".{state}")).unwrap_or_default();
        Action::set_display(STATE, format!("{}.{}{state}", self.group, self.machine))
    }
}

/// One side's part in a step.
pub struct Side<'a> {
    pub focus: &'a [StateId],
    pub moves: &'a [Move],
    pub remark: String,
}

/// The trie and a machine.
pub struct Pair<'a> {
    pub keywords: &'a Keywords,
    pub number: usize,
    pub group: &'a Group,
    pub index: usize,
    pub machine: MachineGraph<'a>,
    pub ordinary_style: &'a dyn Fn(StateId) -> Style,
    pub display: &'a DisplayOptions,
}

/// A chip for a keyword.
pub fn keyword_note(keywords: &Keywords, id: KeywordId) -> Note {
    Note { text: spell(&keywords.get(id).bytes, 24), style: Role::Match.wash().bare(), keyword: Some(id) }
}

impl Graph for Pair<'_> {
    fn tree(&self) -> &dyn Tree {
        self.group.trie()
    }

    fn node(&self, state: StateId) -> Node {
        let trie = self.group.trie();
        let image = self.machine.anatomy.images[state.index()];
        Node {
            label: self.display.state_label(trie, state),
            style: (self.ordinary_style)(state),
            is_final: !trie.own_outputs(state).is_empty(),
            notes: trie.own_outputs(state).iter().take(4).map(|&id| keyword_note(self.keywords, id)).collect(),
            tip: format!("{} projects onto state {image}", capitalised(&self.display.state_name(trie, state))),
            ..Node::default()
        }
    }

    fn edge_label(&self, state: StateId) -> String {
        let byte = self.group.trie().letter(state);
        let slice = self.machine.anatomy.slice;
        format!("{}:{}", glyph(byte), binary(slice, slice.of(byte)))
    }
}

impl Pair<'_> {
    /// Draws both into `area`, side by side if that is wide.
    pub fn draw(&self, sketch: &mut Sketch, area: Rect, trie: &Side, machine: &Side) {
        let (first, second) = match area.width > area.height {
            true => area.cut_left(area.width * 0.52, 8.0),
            false => area.cut_top(area.height / 2.0, 4.0),
        };
        let machine_scope = scope(self.number, self.index);
        let trie_scope = format!("g{}", self.number);
        let mut window = |graph: &dyn Graph, area: Rect, title: &str, side: &Side, scope: &str| {
            sketch.rect(area, Role::Muted.outline().faint());
            let frame = sketch.heading(area.inset(6.0, 3.0), title, &side.remark);
            graph::draw(
                graph,
                &Framing { frame, scope, focus: side.focus, moves: side.moves, compact: false, display: self.display },
            )
        };
        let mut ordinary = window(self, first, "Ordinary trie", trie, &trie_scope);
        let title = format!("Machine for {}", slice_name(self.machine.anatomy.slice));
        let projected = window(&self.machine, second, &title, machine, &machine_scope);
        // Pointing at an ordinary state lights its image, and the other way round.
        let prefix = Subject::State(&trie_scope, StateId::ROOT).token();
        for shape in &mut ordinary.shapes {
            let state = shape
                .subjects
                .strip_prefix(&prefix[..prefix.len() - 1])
                .and_then(|number| number.parse::<usize>().ok());
            if let Some(&image) = state.and_then(|state| self.machine.anatomy.images.get(state)) {
                shape.subjects = format!("{} {}", shape.subjects, Subject::State(&machine_scope, image).token());
            }
        }
        sketch.viewports.extend([ordinary, projected]);
    }
}

/// A button for each machine, the highest bits first, along the top of `area`; returns the room under them.
pub fn draw_tabs(sketch: &mut Sketch, area: Rect, tabs: Vec<(String, Style, Action, String)>) -> Rect {
    let columns = if area.width < 500.0 { tabs.len().min(4) } else { tabs.len() };
    let width = (area.width / columns as f32).min(130.0);
    let height = tabs.len().div_ceil(columns) as f32 * 25.0;
    for (place, (label, style, action, tip)) in tabs.into_iter().enumerate() {
        let button = rect(
            area.x + (place % columns) as f32 * width,
            area.y + (place / columns) as f32 * 25.0,
            width - 4.0,
            21.0,
        );
        let draw = |sketch: &mut Sketch| {
            sketch.rect(button, style);
            sketch.text(button.centre(), fitted(&label, button.width - 4.0, 11.5, false), 11.5, style);
        };
        sketch.group(draw).only_on_screen().on_click(action, tip);
    }
    area.cut_top(height, 2.0).1
}

/// The area for a pair, which on a phone is higher than the canvas.
pub fn stage(canvas: &Canvas) -> Rect {
    Rect { height: canvas.area.height.max(if canvas.is_narrow() { 640.0 } else { 0.0 }), ..canvas.area }
}

/// Draws the set of ordinary states behind the selected state, and returns the picture's height.
pub fn draw_behind(sketch: &mut Sketch, step: &Step, anatomies: &[Anatomy], canvas: &Canvas) -> f32 {
    let selection = Selection::of(step.display);
    let keywords = step.engine.keywords();
    let index = selection.map_or(0, |selection| selection.machine.min(anatomies.len() - 1));
    let anatomy = &anatomies[index];
    let machine = &step.group.machines()[index];
    let trie = step.group.trie();
    let chosen = selection.filter(|selection| selection.group == step.number).and_then(|selection| selection.state);
    let chosen = chosen.filter(|state| state.index() < machine.state_count());
    let shown = chosen.unwrap_or(step.state(index));
    let select = |machine, state| Selection { group: step.number, machine, state }.action();

    let whole = stage(canvas);
    let keys = [
        (Key::Box(Role::Ram.solid()), "same bits"),
        (Key::Box(Role::Ram.wash()), "a suffix of those bits"),
        (Key::Line(Role::Failure), "failure"),
    ];
    let area = sketch.legend(whole.inset(8.0, 4.0), &keys);
    let tab = |(other, anatomy): (usize, &Anatomy)| {
        let name = slice_name(anatomy.slice);
        let style = if other == index { Role::Active.wash() } else { Role::Muted.outline().faint() };
        (name.clone(), style, select(other, None), format!("Show the machine for {name}"))
    };
    let mut tabs: Vec<_> = anatomies.iter().enumerate().rev().map(tab).collect();
    if step.display.word(PICTURE) != "sets" {
        tabs.insert(
            0,
            ("← all".into(), Role::Plain.outline(), Action::set_display(STATE, ""), "Back to all machines".into()),
        );
    }
    let (line, area) = draw_tabs(sketch, area, tabs).cut_top(18.0, 4.0);

    let suffixes: BTreeSet<StateId> = anatomy.suffixes(shown).collect();
    let behind: Vec<StateId> =
        anatomy.suffixes(shown).flat_map(|state| &anatomy.origin(state).merged).copied().collect();
    let mut names = BTreeMap::new();
    names.extend(behind.iter().take(4).map(|&state| (state, quoted_tail(&trie.prefix(state)))));
    let name = |state: &StateId| {
        if *state == StateId::ROOT { "the root".into() } else { names.get(state).cloned().unwrap_or_default() }
    };
    let sentence =
        format!("State {shown} ({}) stands for {}", anatomy.spelling(shown), listed(behind.iter().map(name)));
    sketch
        .text(line.point(0.0, 0.5) + at(1.0, 0.0), fitted(&sentence, line.width, 12.5, false), 12.5, Role::Plain)
        .start()
        .tip(&sentence);

    let tint = |state: StateId| match state {
        _ if state == shown => Role::Ram.solid(),
        _ if suffixes.contains(&state) => Role::Ram.wash(),
        _ => Role::Plain.outline(),
    };
    let node = |state: StateId| {
        let flagged = step.group.members().iter().enumerate().filter(|&(member, _)| machine.has(state, member));
        Node {
            label: state.to_string(),
            style: tint(state),
            is_final: machine.is_final(state),
            notes: flagged.take(4).map(|(_, &id)| keyword_note(keywords, id)).collect(),
            tip: match chosen == Some(state) {
                true => "Follow the scan again".into(),
                false => {
                    format!("State {state}, after {}: show the ordinary states behind it", anatomy.spelling(state))
                }
            },
            action: Some(select(index, (chosen != Some(state)).then_some(state))),
        }
    };
    let linked = |state| suffixes.contains(&state);
    let pair = Pair {
        keywords,
        number: step.number,
        group: step.group,
        index,
        machine: MachineGraph { anatomy, node: &node, built: machine.state_count(), linked: &linked },
        ordinary_style: &|state| tint(anatomy.images[state.index()]),
        display: step.display,
    };
    let moves = if chosen.is_some() { Vec::new() } else { step.edge(index) };
    let remark = format!("{} of {}", behind.len(), counted(trie.state_count(), "state"));
    let ordinary = Side { focus: &behind[..behind.len().min(3)], moves: &[], remark };
    pair.draw(
        sketch,
        area,
        &ordinary,
        &Side { focus: &[shown], moves: &moves, remark: counted(machine.state_count(), "state") },
    );
    whole.height
}
