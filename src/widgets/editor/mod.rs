//! A text area that stays quick at any size: of a large text it holds, and edits, a window. As a code editor it has
//! numbered and coloured lines, and the window follows the scrolling; otherwise the window is turned like a page.

mod buffer;
mod highlight;
mod lines;
mod pages;
mod row;

pub use row::Margin;

use super::controls::icon_button;
use super::icon;
use crate::state::Extent;
use acscope_engines::print::grouped;
use buffer::Buffer;
use gloo::events::EventListener;
use gloo::render::{AnimationFrame, request_animation_frame};
use lines::LineIndex;
use pages::line_ends;
use row::Row;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// What makes it a code editor.
#[derive(Clone, PartialEq)]
pub struct Code {
    pub is_rules: bool,
    /// Takes a line's number, from 1.
    pub margin: Callback<u32, Margin>,
}

#[derive(Clone, Properties, PartialEq)]
pub struct Props {
    pub id: &'static str,
    pub label: AttrValue,
    pub placeholder: AttrValue,
    pub text: Rc<String>,
    /// Without it, lines wrap.
    #[prop_or_default]
    pub code: Option<Code>,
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
    Scrolled,
    /// The caret goes to the very start or end.
    Jump {
        to_end: bool,
    },
}

pub struct Editor {
    buffer: Rc<RefCell<Buffer>>,
    listeners: Vec<EventListener>,
    next_frame: Option<AnimationFrame>,
}

impl Buffer {
    /// The lines in sight, and whether their margins may have words.
    fn rows(&self, index: &LineIndex, code: &Code) -> (Html, bool) {
        let lines = self.rows.start.min(index.count() - 1)..self.rows.end.min(index.count());
        let margins: Vec<Margin> = lines.clone().map(|line| code.margin.emit(line as u32 + 1)).collect();
        let has_words = code.is_rules || margins.iter().any(|margin| margin.message.is_some());
        let rows = lines.clone().zip(margins).map(|(line, margin)| {
            let text = self.text[index.span(&self.text, line..line + 1)].to_string();
            html! { <Row key={line} number={line + 1} {text} is_rule={code.is_rules} {margin} /> }
        });
        (
            html! { <div class="rows" aria-hidden="true" style={format!("--first:{}", lines.start)}>{for rows}</div> },
            has_words,
        )
    }

    fn pager(&self, context: &Context<Editor>) -> Html {
        let turn = |forward| context.link().callback(move |_| Message::Turn { forward });
        let first = line_ends(&self.text[..self.window.start]) + 1;
        let all = line_ends(&self.text) + usize::from(!self.text.ends_with('\n'));
        let last = first + line_ends(self.text[self.window.clone()].trim_end_matches('\n'));
        html! {
            <div class="pager">
                {icon_button(icon::BACK, "Earlier lines", turn(false))}
                <span>{format!("lines {}–{} of {}", grouped(first), grouped(last), grouped(all))}</span>
                {icon_button(icon::FORWARD, "Later lines", turn(true))}
            </div>
        }
    }
}

impl Component for Editor {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let mut buffer = Buffer::default();
        buffer.load(context.props().text.clone(), context.props());
        Self { buffer: Rc::new(RefCell::new(buffer)), listeners: Vec::new(), next_frame: None }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        self.buffer.borrow_mut().handle(message, context.props())
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        self.buffer.borrow_mut().follow(context.props(), old);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let buffer = self.buffer.borrow();
        let Props { id, label, placeholder, code, .. } = context.props();
        let is_whole = buffer.window.len() == buffer.text.len();
        let numbered = buffer.index.as_ref().zip(code.as_ref());
        let (rows, has_words) = numbered.map(|(index, code)| buffer.rows(index, code)).unwrap_or_default();
        let sizes = buffer.index.as_ref().map(|index| {
            let held = buffer.window_lines(index);
            let area = format!("--first:{};--lines:{}", held.start, held.len());
            let digits = index.count().ilog10() + 1;
            (
                format!("--digits:{};--lines:{};--columns:{}", digits.max(2), index.count(), index.longest(held) + 4),
                area,
            )
        });
        let (sheet_size, area_size) = sizes.unzip();
        let jumps = numbered.is_some() && !is_whole;
        let shared = self.buffer.clone();
        let props = context.props().clone();
        // A message could be late, and the next key would then be typed at the old place.
        let onkeydown = context.link().batch_callback(move |event: KeyboardEvent| {
            let is_jump =
                jumps && event.ctrl_key() && !event.shift_key() && matches!(event.key().as_str(), "Home" | "End");
            is_jump.then(|| {
                event.prevent_default();
                shared.borrow_mut().handle(Message::Jump { to_end: event.key() == "End" }, &props);
                Message::Typed
            })
        });
        html! {
            <>
                <div ref={&buffer.scroller} class={classes!("editor", numbered.map(|_| "numbered"))} style={sheet_size}
                    onscroll={context.link().callback(|_| Message::Scrolled)}>
                    <div class={classes!("sheet", has_words.then_some("annotated"))}>
                        {rows}
                        <textarea ref={&buffer.node} data-testid={*id} aria-label={label} {placeholder} class={is_whole.then_some("whole")}
                            style={area_size} wrap={if code.is_some() { "off" } else { "soft" }} spellcheck="false" autocapitalize="off"
                            autocomplete="off" oninput={context.link().callback(|_| Message::Typed)} {onkeydown} />
                    </div>
                </div>
                if numbered.is_none() && !is_whole { {buffer.pager(context)} }
            </>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, first: bool) {
        if first {
            let mut buffer = self.buffer.borrow_mut();
            self.listeners = buffer.listen(context);
            buffer.fill_area();
        }
        // Measuring now would lay out a page that is only half updated.
        let (buffer, link) = (self.buffer.clone(), context.link().clone());
        self.next_frame = Some(request_animation_frame(move |_| {
            buffer.borrow_mut().scroll();
            // Its size may have changed.
            link.send_message(Message::Scrolled);
        }));
    }
}
