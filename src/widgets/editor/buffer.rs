//! The editor's text, and the window on it that the text area holds.

use super::lines::LineIndex;
use super::pages::{WHOLE, line_ends, start_before, window_from};
use super::{Editor, Message, Props};
use crate::browser::pasting::{encoded, incoming};
use crate::state::Extent;
use gloo::events::{EventListener, EventListenerOptions};
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::{Rc, Weak};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, HtmlTextAreaElement};
use yew::prelude::*;

/// Lines that the text area holds on either side of those in sight.
const SPARE_LINES: usize = 40;
/// Lines that are drawn on either side of those in sight.
const SPARE_ROWS: usize = 8;

#[derive(Default)]
pub struct Buffer {
    pub node: NodeRef,
    pub scroller: NodeRef,
    /// The text that `window` lies in.
    pub text: Rc<String>,
    pub window: Range<usize>,
    /// None unless it is a code editor, and the text can be scrolled by lines.
    pub index: Option<LineIndex>,
    /// The lines that are drawn, counted from 0.
    pub rows: Range<usize>,
    /// What the text area held when it was last read or filled.
    held: Option<String>,
    /// The edits that were sent and have not yet come back as properties.
    unechoed: Vec<Weak<String>>,
    /// Bytes of the text to select.
    select: Option<Range<usize>>,
    /// The caret's line is to be brought into sight.
    follows_caret: bool,
    /// A line to scroll to.
    reveal: Option<usize>,
    /// The whole text, for the listeners; none while it is all shown.
    hidden: Rc<RefCell<Option<Rc<String>>>>,
    /// The edit that the browser is about to make replaces all that is there.
    replaces_all: Rc<Cell<bool>>,
}

/// As a text area holds it.
fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The selection, in bytes of the area's value.
fn selection(area: &HtmlTextAreaElement, value: &str) -> Range<usize> {
    let bytes = |units: Option<u32>| {
        let mut left = i64::from(units.unwrap_or(0));
        let mut after = value.char_indices().skip_while(|(_, character)| {
            left -= character.len_utf16() as i64;
            left >= 0
        });
        after.next().map_or(value.len(), |(offset, _)| offset)
    };
    bytes(area.selection_start().ok().flatten())..bytes(area.selection_end().ok().flatten())
}

fn selects_all(area: &HtmlTextAreaElement) -> bool {
    let value = area.value();
    selection(area, &value) == (0..value.len())
}

impl Buffer {
    fn area(&self) -> HtmlTextAreaElement {
        self.node.cast().expect("the text area is rendered")
    }

    fn set_window(&mut self, window: Range<usize>) {
        self.hidden.replace((window.len() < self.text.len()).then(|| self.text.clone()));
        self.window = window;
    }

    /// Puts the window around the lines that are drawn, or on the page that starts at `start`.
    fn place_window(&mut self, start: usize) {
        self.set_window(match &self.index {
            Some(index) if self.text.len() > WHOLE => {
                index.span(&self.text, self.rows.start.saturating_sub(SPARE_LINES)..self.rows.end + SPARE_LINES)
            }
            _ => window_from(&self.text, start),
        });
    }

    /// Shows another text from its start.
    pub fn load(&mut self, text: Rc<String>, props: &Props) {
        self.index = props.code.as_ref().and_then(|_| LineIndex::new(&text));
        self.text = text;
        self.go_to(0, 0);
    }

    fn go_to(&mut self, line: usize, offset: usize) {
        let first = line.saturating_sub(SPARE_ROWS);
        self.rows = first..first + self.rows.len().max(SPARE_LINES);
        self.reveal = Some(line);
        self.place_window(offset);
    }

    fn select_line(&mut self, line: usize) {
        let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
        let end = self.text[start..].find(['\r', '\n']).map_or(self.text.len(), |length| start + length);
        self.go_to(line, start);
        self.select = Some(start..end);
    }

    /// Puts `shown` in place of the window.
    fn edit(&mut self, shown: &str, props: &Props) {
        let start = self.window.start;
        self.text = Rc::new([&self.text[..start], shown, &self.text[self.window.end..]].concat());
        self.index = match &self.index {
            Some(index) => index.edited(self.window.clone(), shown),
            None => props.code.as_ref().filter(|_| self.text.len() <= WHOLE).and_then(|_| LineIndex::new(&self.text)),
        };
        let room = if self.index.is_some() { self.window.len() + WHOLE } else { WHOLE };
        if shown.len() <= room {
            self.set_window(start..start + shown.len())
        } else {
            self.place_window(start)
        }
        let extent = if self.replaces_all.take() || self.text.is_empty() { Extent::Whole } else { Extent::Part };
        self.emit(extent, props);
    }

    fn emit(&mut self, extent: Extent, props: &Props) {
        self.unechoed.push(Rc::downgrade(&self.text));
        props.onedit.emit((self.text.clone(), extent));
    }

    /// Takes in what was typed, which must come before any move of the window. Returns whether there was any.
    fn take_typing(&mut self, props: &Props) -> bool {
        let Some(value) = self.held.as_ref().and_then(|held| Some(self.area().value()).filter(|value| value != held))
        else {
            return false;
        };
        self.edit(&value, props);
        self.held = Some(value);
        self.follows_caret = true;
        true
    }

    /// Puts the window into the text area at once, since a key may be pressed before the next render.
    pub fn fill_area(&mut self) {
        let Some(area) = self.node.cast::<HtmlTextAreaElement>() else { return };
        let shown = with_plain_line_ends(&self.text[self.window.clone()]);
        if self.held.as_ref() != Some(&shown) {
            area.set_value(&shown);
            let _ = area.set_selection_range(0, 0);
        }
        if let Some(selected) = self.select.take() {
            let before =
                |offset: usize| &self.text[self.window.start..offset.clamp(self.window.start, self.window.end)];
            let units = |offset| with_plain_line_ends(before(offset)).encode_utf16().count() as u32;
            let _ = area.set_selection_range(units(selected.start), units(selected.end)).and(area.focus());
            let above = line_ends(before(selected.start)) as i32;
            area.set_scroll_top(area.scroll_height() * (above - 1) / (line_ends(&shown) as i32 + 1));
        }
        self.held = Some(shown);
    }

    pub fn window_lines(&self, index: &LineIndex) -> Range<usize> {
        index.line_at(self.window.start)..index.line_at(self.window.end) + 1
    }

    /// The scrolling element, and the height of a line in it.
    fn measure(&self) -> Option<(Element, f64)> {
        let scroller: Element = self.scroller.cast()?;
        let height = scroller.query_selector(".row").ok()??.get_bounding_client_rect().height();
        (height > 0.0).then_some((scroller, height))
    }

    /// The selection in bytes of the text, whose line ends may be longer than the text area's.
    fn selected(&self) -> Range<usize> {
        let area = self.area();
        let Range { start, end } = selection(&area, &area.value());
        let window = &self.text.as_bytes()[self.window.clone()];
        let held = (0..=window.len()).filter(|&at| at == 0 || !window[at - 1..].starts_with(b"\r\n"));
        let offset = |place: usize| self.window.start + held.clone().nth(place).unwrap_or(window.len());
        offset(start)..offset(end)
    }

    /// Draws the lines in sight, and moves the window if they are not all in it. Returns whether anything changed.
    fn follow_scrolling(&mut self) -> Option<bool> {
        let (scroller, height) = self.measure().filter(|_| self.reveal.is_none())?;
        let index = self.index.as_ref()?;
        let first = ((f64::from(scroller.scroll_top()) / height) as usize).saturating_sub(SPARE_ROWS);
        let rows = first..first + (f64::from(scroller.client_height()) / height) as usize + 2 * SPARE_ROWS;
        let held = self.window_lines(index);
        let is_held = held.start <= rows.start && rows.end.min(index.count()) <= held.end;
        let has_moved = std::mem::replace(&mut self.rows, rows) != self.rows;
        if !is_held {
            let area = self.area();
            let selected = if selects_all(&area) { 0..self.text.len() } else { self.selected() };
            self.place_window(0);
            if selected.end < self.window.start || selected.start > self.window.end {
                // With its caret out of the window, typing would land on the wrong line.
                let _ = area.blur();
            } else if area.matches(":focus").unwrap_or(false) {
                self.select = Some(selected);
            }
        }
        Some(has_moved || !is_held)
    }

    /// Copying, cutting and replacing all mean the whole text, and a large paste goes round the text area.
    pub fn listen(&self, context: &Context<Editor>) -> Vec<EventListener> {
        let listener = |kind: &'static str| {
            let area = self.area();
            let hidden = self.hidden.clone();
            let replaces_all = self.replaces_all.clone();
            let link = context.link().clone();
            EventListener::new_with_options(
                &self.area(),
                kind,
                EventListenerOptions::enable_prevent_default(),
                move |event| {
                    // With all of a window selected, the user means all of the text.
                    let whole = hidden.borrow().clone().filter(|_| selects_all(&area));
                    replaces_all
                        .set(kind == "beforeinput" && whole.is_none() && area.text_length() > 0 && selects_all(&area));
                    let inserted = matches!(kind, "paste" | "beforeinput").then(|| incoming(event)).flatten();
                    if let (Some(text), "copy" | "cut") = (&whole, kind) {
                        let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
                        let _ = data.map(|data| data.set_data("text/plain", text));
                    }
                    if whole.is_some() || inserted.as_ref().is_some_and(|text| text.length() as usize > WHOLE) {
                        event.prevent_default();
                        if kind != "copy" {
                            link.send_future(async {
                                Message::Insert(encoded(inserted.unwrap_or_else(|| "".into())).await)
                            });
                        }
                    }
                },
            )
        };
        ["paste", "beforeinput", "copy", "cut"].map(listener).into()
    }

    /// Returns whether there is anything new to draw.
    pub fn handle(&mut self, message: Message, props: &Props) -> bool {
        let area = self.area();
        let mut has_changed = self.take_typing(props);
        has_changed |= !matches!(message, Message::Scrolled);
        match message {
            Message::Typed => {}
            Message::Insert(inserted) if selects_all(&area) => {
                self.load(Rc::new(inserted), props);
                self.emit(Extent::WholeBeyondUndo, props);
            }
            Message::Insert(inserted) => {
                let mut shown = area.value();
                shown.replace_range(selection(&area, &shown), &inserted);
                self.edit(&shown, props);
            }
            Message::Turn { forward: true } if self.window.end == self.text.len() => {}
            Message::Turn { forward } => {
                self.place_window(if forward { self.window.end } else { start_before(&self.text, self.window.start) });
                area.set_scroll_top(0);
            }
            Message::Scrolled => has_changed |= self.follow_scrolling().unwrap_or(false),
            Message::Jump { to_end } => {
                let offset = if to_end { self.text.len() } else { 0 };
                self.go_to(self.index.as_ref().map_or(0, |index| index.line_at(offset)), 0);
                self.select = Some(offset..offset);
            }
        }
        self.fill_area();
        has_changed
    }

    pub fn follow(&mut self, props: &Props, old: &Props) {
        self.take_typing(props);
        // Its own edits come back, perhaps after later ones.
        if let Some(own) = self.unechoed.iter().position(|sent| sent.as_ptr() == Rc::as_ptr(&props.text)) {
            self.unechoed.drain(..=own);
        } else if props.text != old.text && props.text != self.text {
            self.unechoed.clear();
            self.load(props.text.clone(), props);
        }
        if let Some((line, _)) = props.wanted_line.filter(|_| props.wanted_line != old.wanted_line) {
            self.select_line(line.saturating_sub(1) as usize);
        }
        self.fill_area();
    }

    /// Scrolls to what was asked for, now that it is rendered.
    pub fn scroll(&mut self) {
        let area = self.area();
        let reveal = self.reveal.take();
        let Some((scroller, height)) = self.measure() else { return };
        // The rows do not follow any scrolling of the text area's own.
        area.set_scroll_top(0);
        area.set_scroll_left(0);
        if let Some(line) = reveal {
            scroller.set_scroll_top((line.saturating_sub(2) as f64 * height) as i32);
            scroller.set_scroll_left(0);
        }
        if let (true, Some(index)) = (std::mem::take(&mut self.follows_caret), &self.index) {
            let top = (index.line_at(self.selected().end) as f64 * height) as i32;
            scroller.set_scroll_top(scroller.scroll_top().max(top + height as i32 - scroller.client_height()).min(top));
        }
    }
}
