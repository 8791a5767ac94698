//! Icons, as strokes on a grid of 16.

use yew::prelude::*;

pub const START: &str = "M4 3v10M13 3.5v9L6.5 8z";
pub const END: &str = "M12 3v10M3 3.5v9L9.5 8z";
pub const BACK: &str = "M10 3L5 8l5 5";
pub const FORWARD: &str = "M6 3l5 5-5 5";
pub const PLAY: &str = "M4.5 2.8v10.4L13 8z";
pub const PAUSE: &str = "M5.5 3v10M10.5 3v10";
pub const CLOSE: &str = "M4 4l8 8M12 4l-8 8";
pub const TICK: &str = "M3 8.5l3.5 3.5L13 4.5";
pub const UNDO: &str = "M5.5 3L2.5 6l3 3M3 6h6.5a3.5 3.5 0 010 7H6";
pub const THEME: &str = "M13.5 9.5A6 6 0 016.5 2.5a6 6 0 107 7z";
pub const LEFT_PANEL: &str = "M2 3h12v10H2zM6 3v10";
pub const RIGHT_PANEL: &str = "M2 3h12v10H2zM10 3v10";
pub const PRESENT: &str = "M2 6V2.5h4M14 6V2.5h-4M2 10v3.5h4M14 10v3.5h-4";
pub const WIDEN: &str = "M2 8h12M4.5 5.5L2 8l2.5 2.5M11.5 5.5L14 8l-2.5 2.5";
pub const FOLD: &str = "M3 6l5 5 5-5";
pub const UNFOLD: &str = "M3 10l5-5 5 5";
pub const ZOOM_IN: &str = "M8 3.5v9M3.5 8h9";
pub const ZOOM_OUT: &str = "M3.5 8h9";

pub fn icon(path: &'static str) -> Html {
    html! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg> }
}
