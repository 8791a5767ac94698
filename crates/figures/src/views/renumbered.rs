//! The classic automaton under the numbers that another design gives its states, so that the familiar graph can stand
//! beside that design's tables.

use super::classic::automaton_graph::AutomatonGraph;
use super::classic::scan::{self, Step};
use super::columns::Columns;
use super::{Canvas, Picture};
use crate::DisplayOptions;
use crate::geometry::Rect;
use crate::graph::{self, Framing, Graph, Link, Move, Node, Tree};
use crate::quiz::{self, Choice, Question};
use crate::shape::{Style, Subject};
use crate::sketch::Sketch;
use crate::words::{byte_name, capitalised, glyph, quoted_tail, text_width};
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::{Cursor, Event};
use acscope_engines::timeline::Moment;
use acscope_engines::{KeywordId, Keywords, Scanner, StateId, Unobserved};

pub struct Renumbered {
    pub automaton: Automaton,
    keywords: Keywords,
    numbers: Vec<u32>,
    /// The root for a number that no state has.
    originals: Vec<StateId>,
}

/// How the graph stands in one step.
#[derive(Default)]
pub struct Lighting<'a> {
    pub active: &'a [StateId],
    pub involved: &'a [StateId],
    pub reported: &'a [KeywordId],
    pub moves: &'a [Move],
    /// While it is built, whether a number has been given yet.
    pub is_given: Option<&'a dyn Fn(usize) -> bool>,
}

struct Relabelled<'a> {
    graph: AutomatonGraph<'a>,
    states: &'a Renumbered,
    is_given: Option<&'a dyn Fn(usize) -> bool>,
}

impl Relabelled<'_> {
    fn labelled(&self, state: StateId) -> Node {
        let display = self.graph.display;
        let number = self.states.number(state);
        let node = Node { tip: capitalised(&self.states.name(number, display)), ..self.graph.node(state) };
        if display.word(DisplayOptions::LABELS) == "prefix" { node } else { Node { label: number.to_string(), ..node } }
    }
}

impl Graph for Relabelled<'_> {
    fn tree(&self) -> &dyn Tree {
        self.graph.tree()
    }

    fn node(&self, state: StateId) -> Node {
        let node = self.labelled(state);
        match self.is_given.is_none_or(|is_given| is_given(self.states.number(state))) {
            true => node,
            false => Node { label: String::new(), tip: "It has no number yet".into(), ..node },
        }
    }

    fn planned(&self, state: StateId) -> Option<Node> {
        self.is_given.map(|_| self.labelled(state))
    }

    fn edge_label(&self, state: StateId) -> String {
        self.graph.edge_label(state)
    }

    fn links(&self, state: StateId) -> Vec<Link> {
        self.graph.links(state)
    }

    fn trail(&self) -> Option<StateId> {
        self.graph.trail()
    }
}

impl Renumbered {
    /// `edge` reads the design's tables: from a state's number and a letter, the child's.
    pub fn new(keywords: &Keywords, edge: impl Fn(usize, u8) -> usize) -> Self {
        let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
        let mut numbers = vec![0; automaton.state_count()];
        for state in automaton.states().skip(1) {
            let parent = numbers[automaton.parent(state).index()];
            numbers[state.index()] = edge(parent as usize, automaton.letter(state)) as u32;
        }
        let mut originals = vec![StateId::ROOT; numbers.iter().max().map_or(0, |&last| last as usize) + 1];
        automaton.states().for_each(|state| originals[numbers[state.index()] as usize] = state);
        Self { automaton, keywords: keywords.clone(), numbers, originals }
    }

    pub fn number(&self, original: StateId) -> usize {
        self.numbers[original.index()] as usize
    }

    pub fn original(&self, number: usize) -> StateId {
        self.originals[number]
    }

    pub fn subject(&self, number: usize) -> Subject<'static> {
        Subject::State("", self.original(number))
    }

    pub fn prefix(&self, number: usize) -> Vec<u8> {
        self.automaton.prefix(self.original(number))
    }

    /// As [`DisplayOptions::state_name`].
    pub fn name(&self, number: usize, display: &DisplayOptions) -> String {
        match number == 0 || display.word(DisplayOptions::LABELS) == "prefix" {
            true => display.state_name(&self.automaton, self.original(number)),
            false => format!("state {number} ({})", quoted_tail(&self.prefix(number))),
        }
    }

    /// A moment of a design whose step is the classic one: it looks `byte` up, and moves on or fails.
    pub fn step<S: Scanner<Cursor = Cursor>>(&self, moment: &Moment<S>, byte: Option<u8>) -> Step<'_> {
        let [before, after] =
            [moment.before, moment.after].map(|cursor| Cursor { state: self.original(cursor.state.index()), ..cursor });
        let (from, to) = (before.state, after.state);
        let event = |byte| {
            if before.position < after.position {
                Event::Moved { from, byte, to }
            } else {
                Event::Failed { from, byte, to }
            }
        };
        let events = Vec::from_iter(byte.map(event));
        let matches = moment.matches.clone();
        Step {
            automaton: &self.automaton,
            keywords: &self.keywords,
            is_tabulated: false,
            before,
            after,
            events,
            matches,
        }
    }

    pub fn question(&self, step: &Step, display: &DisplayOptions) -> Option<Question> {
        let byte = step.byte()?;
        let states = quiz::states(&self.automaton, (step.before.state, byte, step.after.state), display);
        let named = |(state, choice)| Choice { text: self.name(self.number(state), display), ..choice };
        let prompt = format!("The next byte is {}. Where does the next step go?", byte_name(byte));
        Some(Question { prompt, choices: states.into_iter().map(named).collect() })
    }

    pub fn draw_graph(&self, sketch: &mut Sketch, frame: Rect, lighting: &Lighting, display: &DisplayOptions) {
        let Lighting { active, involved, reported, moves, is_given } = *lighting;
        let plain = AutomatonGraph::new(&self.automaton, &self.keywords, display);
        let graph =
            Relabelled { graph: AutomatonGraph { active, involved, reported, ..plain }, states: self, is_given };
        let compact = frame.height < 260.0;
        let focus = [active, involved].concat();
        sketch
            .viewports
            .push(graph::draw(&graph, &Framing { frame, scope: "", focus: &focus, moves, compact, display }));
    }

    /// Draws a step's graph, and gives its picture once `tables` has drawn the rest.
    pub fn picture(&self, step: &Step, (canvas, frame): (&Canvas, Rect), mut tables: Sketch) -> Picture {
        let reported: Vec<KeywordId> = step.matches.iter().map(|hit| hit.keyword).collect();
        let (active, involved) = (&[step.after.state], &[step.before.state]);
        let lighting = Lighting { active, involved, reported: &reported, moves: &step.moves(), is_given: None };
        self.draw_graph(&mut tables, frame, &lighting, canvas.display);
        step.picture(tables, canvas, vec![scan::links_control()])
    }

    /// Writes as much of the end of a state's prefix as fits in its column, or the same read backward.
    pub fn write_prefix(&self, sketch: &mut Sketch, place: Rect, (number, is_backward): (usize, bool), style: Style) {
        let mut state = self.original(number);
        let mut glyphs = Vec::new();
        let fits = |glyphs: &[String]| text_width(&glyphs.concat(), Columns::SMALL, true) <= place.width - 1.0;
        while state != StateId::ROOT && fits(&glyphs) {
            glyphs.push(glyph(self.automaton.letter(state)));
            state = self.automaton.parent(state);
        }
        if !fits(&glyphs) {
            glyphs.push("…".into());
            while !fits(&glyphs) && glyphs.len() > 1 {
                glyphs.remove(glyphs.len() - 2);
            }
        }
        if !is_backward {
            glyphs.reverse();
        }
        let text = if number == 0 { "ε".into() } else { glyphs.concat() };
        sketch.mono(place.centre(), text, Columns::SMALL, style).about(self.subject(number));
    }
}
