//! A text area that stays quick at any size: of a large text it shows, and edits, a window of lines.

use super::controls::icon_button;
use super::icon;
use crate::browser::pasting::{encoded, incoming};
use crate::state::Extent;
use acscope_engines::print::grouped;
use gloo::events::{EventListener, EventListenerOptions};
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, HtmlTextAreaElement};
use yew::prelude::*;

/// A text of up to this many bytes is shown whole.
const WHOLE: usize = 32 << 10;
const WINDOW_BYTES: usize = 12 << 10;
const WINDOW_LINES: usize = 100;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub id: &'static str,
    pub label: AttrValue,
    pub placeholder: AttrValue,
    pub text: Rc<String>,
    pub wraps: bool,
    /// A line to select; the second number tells one request from the next.
    #[prop_or_default]
    pub wanted_line: Option<(u32, u32)>,
    /// Gets the whole new text, and how much of the old one it replaces.
    pub onedit: Callback<(Rc<String>, Extent)>,
}

pub enum Message {
    Typed,
    /// Text to put in place of the selection, which the browser was kept from inserting.
    Insert(String),
    Turn {
        forward: bool,
    },
}

#[derive(Default)]
pub struct Editor {
    node: NodeRef,
    /// The text that `window` lies in.
    text: Rc<String>,
    window: Range<usize>,
    /// The window's first line, and the lines in all.
    lines: (usize, usize),
    select: Option<Range<usize>>,
    /// The whole text, for the listeners; none while it is all shown.
    hidden: Rc<RefCell<Option<Rc<String>>>>,
    /// The edit that the browser is about to make replaces all that is there.
    replaces_all: Rc<Cell<bool>>,
    listeners: Vec<EventListener>,
}

fn line_ends(text: &str) -> usize {
    text.as_bytes()
        .chunks(255)
        .map(|chunk| usize::from(chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>()))
        .sum()
}

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}

/// The window that starts at `start`.
fn window_from(text: &str, start: usize) -> Range<usize> {
    if text.len() <= WHOLE {
        return 0..text.len();
    }
    let limit = boundary(text, start + WINDOW_BYTES);
    let mut ends = text[start..limit]
        .match_indices('\n')
        .take(WINDOW_LINES)
        .map(|(offset, _)| start + offset + 1)
        .collect::<Vec<_>>();
    start..ends.pop().filter(|_| limit < text.len() || ends.len() + 1 == WINDOW_LINES).unwrap_or(limit)
}

/// The start of the window that ends at `end`.
fn start_before(text: &str, end: usize) -> usize {
    let limit = boundary(text, end.saturating_sub(WINDOW_BYTES));
    let starts: Vec<usize> =
        text[limit..end].rmatch_indices('\n').take(WINDOW_LINES + 1).map(|(offset, _)| limit + offset + 1).collect();
    starts.last().copied().filter(|&start| start < end && (limit > 0 || starts.len() > WINDOW_LINES)).unwrap_or(limit)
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

impl Editor {
    fn area(&self) -> HtmlTextAreaElement {
        self.node.cast().expect("the text area is rendered")
    }

    fn show(&mut self, text: Rc<String>, window: Range<usize>) {
        self.hidden.replace((window.len() < text.len()).then(|| text.clone()));
        self.lines = (line_ends(&text[..window.start]) + 1, line_ends(&text) + usize::from(!text.ends_with('\n')));
        self.text = text;
        self.window = window;
    }

    /// Puts `shown` in place of the window.
    fn edit(&mut self, shown: &str, context: &Context<Self>) {
        let start = self.window.start;
        let text = Rc::new([&self.text[..start], shown, &self.text[self.window.end..]].concat());
        let window = if shown.len() <= WHOLE { start..start + shown.len() } else { window_from(&text, start) };
        self.show(text.clone(), window);
        let extent = if self.replaces_all.take() || text.is_empty() { Extent::Whole } else { Extent::Part };
        context.props().onedit.emit((text, extent));
    }

    fn go_to_line(&mut self, line: u32) {
        let text = self.text.clone();
        let start: usize = text.split_inclusive('\n').take(line as usize - 1).map(str::len).sum();
        let end = start + text[start..].find(['\r', '\n']).unwrap_or(text.len() - start);
        self.show(text.clone(), window_from(&text, start));
        self.select = Some(start..end.min(self.window.end));
    }

    fn listen(&self, context: &Context<Self>) -> Vec<EventListener> {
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

    fn pager(&self, context: &Context<Self>) -> Html {
        let turn = |forward| context.link().callback(move |_| Message::Turn { forward });
        let last = self.lines.0 + line_ends(self.text[self.window.clone()].trim_end_matches('\n'));
        html! {
            <div class="pager">
                {icon_button(icon::BACK, "Earlier lines", turn(false))}
                <span>{format!("lines {}–{} of {}", grouped(self.lines.0), grouped(last), grouped(self.lines.1))}</span>
                {icon_button(icon::FORWARD, "Later lines", turn(true))}
            </div>
        }
    }
}

impl Component for Editor {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let mut editor = Self::default();
        editor.show(context.props().text.clone(), window_from(&context.props().text, 0));
        editor
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let area = self.area();
        let text = self.text.clone();
        match message {
            Message::Typed => self.edit(&area.value(), context),
            Message::Insert(inserted) if selects_all(&area) => {
                let inserted = Rc::new(inserted);
                self.show(inserted.clone(), window_from(&inserted, 0));
                context.props().onedit.emit((inserted, Extent::WholeBeyondUndo));
            }
            Message::Insert(inserted) => {
                let mut shown = area.value();
                shown.replace_range(selection(&area, &shown), &inserted);
                self.edit(&shown, context);
            }
            Message::Turn { forward: true } if self.window.end == text.len() => {}
            Message::Turn { forward } => {
                let start = if forward { self.window.end } else { start_before(&text, self.window.start) };
                self.show(text.clone(), window_from(&text, start));
                area.set_scroll_top(0);
            }
        }
        true
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let props = context.props();
        if props.text != old.text && props.text != self.text {
            self.show(props.text.clone(), window_from(&props.text, 0));
        }
        if let Some((line, _)) = props.wanted_line.filter(|_| props.wanted_line != old.wanted_line) {
            self.go_to_line(line.max(1));
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let Props { id, label, placeholder, wraps, .. } = context.props();
        html! {
            <>
                <textarea ref={&self.node} data-testid={*id} aria-label={label} {placeholder} wrap={if *wraps { "soft" } else { "off" }}
                    spellcheck="false" autocapitalize="off" autocomplete="off"
                    oninput={context.link().callback(|_| Message::Typed)} />
                if self.window.len() < self.text.len() { {self.pager(context)} }
            </>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, first: bool) {
        if first {
            self.listeners = self.listen(context);
        }
        let plain = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
        let area = self.area();
        let shown = plain(&self.text[self.window.clone()]);
        if area.value() != shown {
            area.set_value(&shown);
        }
        if let Some(line) = self.select.take() {
            let units = |offset: usize| plain(&self.text[self.window.start..offset]).encode_utf16().count() as u32;
            let _ = area.focus().and(area.set_selection_range(units(line.start), units(line.end)));
            let above = line_ends(&self.text[self.window.start..line.start]) as i32;
            area.set_scroll_top(area.scroll_height() * (above - 1) / (line_ends(&shown) as i32 + 1));
            area.set_scroll_left(0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_cover_any_text_in_both_directions() {
        let texts = ["a\n".repeat(40_000), "é".repeat(50_001), ("x".repeat(900) + "\n").repeat(90) + "tail"];
        for text in texts {
            let mut joined = String::new();
            let mut start = 0;
            while start < text.len() {
                let window = window_from(&text, start);
                assert!(
                    !window.is_empty()
                        && window.len() <= WINDOW_BYTES
                        && line_ends(&text[window.clone()]) <= WINDOW_LINES
                );
                joined += &text[window.clone()];
                start = window.end;
            }
            assert_eq!(joined, text);
            while start > 0 {
                let earlier = start_before(&text, start);
                assert!(earlier < start && window_from(&text, earlier).end + 4 >= start);
                start = earlier;
            }
        }
    }
}
