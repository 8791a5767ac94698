//! Parts of a whole as nested boxes, each with an area in proportion to its value.

use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::scene::Scene;
use crate::shape::{Action, Style};
use crate::sketch::Sketch;
use crate::words::{fitted, text_width};
use acscope_engines::print::grouped;
use serde::{Deserialize, Serialize};

const SIZE: f32 = 11.5;
const LINE: f32 = 15.0;
const PADDING: f32 = 4.0;
/// The least that a finger can hit, which is also the height of a heading.
const TARGET: f32 = 24.0;
/// Boxes with less area than this are drawn as one.
const LEAST_AREA: f32 = 2.0 * TARGET * TARGET;
/// The tints that tell neighbouring boxes of the top level apart. They mean nothing else.
const TINTS: [Role; 4] = [Role::Goto, Role::Match, Role::Output, Role::Ram];

/// One box.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tile {
    /// What it stands for.
    pub label: String,
    /// Its size; with parts, their sum.
    pub value: f64,
    /// The value in words.
    pub figure: String,
    /// It is the chosen one.
    pub lit: bool,
    /// Shown on pointing.
    pub tip: String,
    /// What a click does, on its heading or where its parts are too small to show.
    pub action: Option<Action>,
    /// What it is made of.
    pub parts: Vec<Tile>,
}

impl Tile {
    /// A plain box.
    pub fn new(label: impl ToString, value: f64, figure: impl ToString) -> Self {
        Self { label: label.to_string(), value, figure: figure.to_string(), ..Self::default() }
    }

    fn holds_lit(&self) -> bool {
        self.lit || self.parts.iter().any(Self::holds_lit)
    }

    fn add_rows(&self, path: &[String], rows: &mut Vec<Vec<String>>) {
        let path = [path, std::slice::from_ref(&self.label)].concat();
        self.parts.iter().for_each(|part| part.add_rows(&path, rows));
        if self.parts.is_empty() {
            rows.push([path, vec![self.value.to_string()]].concat());
        }
    }
}

/// Boxes in boxes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Treemap {
    /// What each level is, from the top, and then what the values are.
    pub columns: Vec<String>,
    /// The top level.
    pub tiles: Vec<Tile>,
}

impl Treemap {
    /// A chart of these boxes.
    pub fn new(columns: &[&str], tiles: Vec<Tile>) -> Self {
        Self { columns: columns.iter().map(|&column| column.into()).collect(), tiles }
    }

    /// A row for each innermost box, under the columns' names.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![self.columns.clone()];
        self.tiles.iter().for_each(|tile| tile.add_rows(&[], &mut rows));
        rows
    }

    /// Draws it; lower if it has few boxes, and higher if it is narrow.
    pub fn draw(&self, width: f32) -> Scene {
        let boxes = self.rows().len() as f32;
        let height = (120.0 + boxes * 16_000.0 / width).min(if width < 600.0 { 520.0 } else { 380.0 }).round();
        let mut sketch = Sketch::default();
        draw_level(&mut sketch, &self.tiles, rect(0.0, 0.0, width, height), None, None);
        sketch.into_scene(width, height)
    }
}

/// Cuts an area into boxes as nearly square as may be, as Bruls, Huizing and van Wijk do: each strip along the shorter
/// side takes boxes for as long as that makes its worst one squarer. The values must descend.
fn squarify(mut values: &[f32], mut area: Rect) -> Vec<Rect> {
    let mut boxes = Vec::with_capacity(values.len());
    while let [first, ..] = values {
        let scale = area.width * area.height / values.iter().sum::<f32>();
        let side = area.width.min(area.height);
        let thickness = |count: usize| values[..count].iter().sum::<f32>() * scale / side;
        let worst = |count: usize| {
            let square = thickness(count).powi(2);
            (first * scale / square).max(square / (values[count - 1] * scale))
        };
        let count = (1..values.len()).find(|&count| worst(count + 1) > worst(count)).unwrap_or(values.len());
        let (is_wide, thickness) = (area.width >= area.height, thickness(count));
        let (mut strip, rest) = if is_wide { area.cut_left(thickness, 0.0) } else { area.cut_top(thickness, 0.0) };
        for value in &values[..count] {
            let length = value * scale / thickness;
            let (taken, left) = if is_wide { strip.cut_top(length, 0.0) } else { strip.cut_left(length, 0.0) };
            boxes.push(taken);
            strip = left;
        }
        (values, area) = (&values[count..], rest);
    }
    boxes
}

/// `tint` is that of the box around, and `fallback` what a click on it does.
fn draw_level(sketch: &mut Sketch, tiles: &[Tile], area: Rect, tint: Option<Role>, fallback: Option<&Action>) {
    let mut ranked: Vec<&Tile> = tiles.iter().filter(|tile| tile.value > 0.0).collect();
    ranked.sort_by(|one, other| other.value.total_cmp(&one.value));
    let total: f64 = ranked.iter().map(|tile| tile.value).sum();
    let share = |value: f64| (value / total) as f32;
    let large = ranked.iter().take_while(|tile| share(tile.value) * area.width * area.height >= LEAST_AREA).count();
    let small = ranked.split_off(if large + 1 == ranked.len() { large + 1 } else { large });
    let label = format!("{} more", grouped(small.len()));
    let rest = Tile {
        lit: small.iter().any(|tile| tile.holds_lit()),
        tip: format!("{label}, each too small to draw"),
        action: fallback.cloned(),
        ..Tile::new(label, small.iter().map(|tile| tile.value).sum(), "")
    };
    if !small.is_empty() {
        ranked.insert(ranked.partition_point(|tile| tile.value >= rest.value), &rest);
    }
    let values: Vec<f32> = ranked.iter().map(|tile| share(tile.value)).collect();
    let gap = if tint.is_some() { 1.0 } else { 2.0 };
    for (index, (tile, place)) in ranked.into_iter().zip(squarify(&values, area)).enumerate() {
        let role = if std::ptr::eq(tile, &rest) { Role::Muted } else { tint.unwrap_or(TINTS[index % TINTS.len()]) };
        if place.width.min(place.height) > 2.0 * gap {
            draw_tile(sketch, tile, place.inset(gap, gap), role, tint.is_none());
        }
    }
}

fn draw_tile(sketch: &mut Sketch, tile: &Tile, place: Rect, role: Role, is_top: bool) {
    let opens = !tile.parts.is_empty() && place.height >= 2.5 * TARGET && place.width >= 3.0 * TARGET;
    let (face, inside) = if opens { place.cut_top(TARGET, 0.0) } else { (place, place) };
    let style: Style = match () {
        () if opens && is_top => role.outline(),
        () if opens => role.outline().faint(),
        () if tile.holds_lit() => Role::Active.wash().lit(true),
        () => role.wash().bare(),
    };
    sketch.rect(place, style);
    let target = sketch.rect(face, Role::Plain.outline().clear().bare());
    match tile.action.clone().filter(|_| face.width.min(face.height) >= TARGET) {
        Some(action) => target.on_click(action, &tile.tip),
        None => target.tip(&tile.tip),
    };
    write_label(sketch, tile, face, is_top);
    if opens {
        let inside = rect(inside.x + 2.0, inside.y, inside.width - 4.0, inside.height - 2.0);
        draw_level(sketch, &tile.parts, inside, Some(role), tile.action.as_ref());
    }
}

/// The label, and the figure beside it or under it, as far as they fit.
fn write_label(sketch: &mut Sketch, tile: &Tile, face: Rect, is_bold: bool) {
    let room = face.width - 2.0 * PADDING;
    if room < 2.5 * SIZE || face.height < LINE + PADDING {
        return;
    }
    let widening = if is_bold { 1.1 } else { 1.0 };
    let label = fitted(&tile.label, room / widening, SIZE, false);
    let start = at(face.x + PADDING, face.y + face.height.min(TARGET) / 2.0);
    let taken = text_width(&label, SIZE, false) * widening + 2.0 * PADDING;
    sketch.text(start, label, SIZE, Role::Plain.outline().lit(is_bold)).start();
    let figure = text_width(&tile.figure, SIZE, false);
    let offset = match () {
        () if tile.figure.is_empty() => return,
        () if face.height >= TARGET + LINE && figure <= room => at(0.0, LINE),
        () if taken + figure <= room => at(taken, 0.0),
        () => return,
    };
    sketch.text(start + offset, &tile.figure, SIZE, Role::Muted).start();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_fill_the_area_in_proportion_without_overlap() {
        let values = [6.0, 6.0, 4.0, 3.0, 2.0, 2.0, 1.0];
        let area = rect(10.0, 20.0, 600.0, 400.0);
        let boxes = squarify(&values, area);
        for (index, (one, value)) in boxes.iter().zip(values).enumerate() {
            assert!((one.width * one.height / 10_000.0 - value).abs() < 0.01, "{one:?}");
            assert!(one.width.max(one.height) / one.width.min(one.height) < 3.0, "{one:?}");
            assert!(area.contains(one.point(0.01, 0.01)) && area.contains(one.point(0.99, 0.99)));
            assert!(!boxes[..index].iter().any(|other| other.contains(one.centre())));
        }
    }

    #[test]
    fn boxes_too_small_to_hit_are_drawn_as_one() {
        let tiles = (0..5000).map(|index| Tile::new(index, if index == 0 { 5000.0 } else { 1.0 }, ""));
        let scene = Treemap::new(&["name", "size"], tiles.collect()).draw(800.0);
        assert!(scene.shapes.len() < 10 && scene.shapes.iter().any(|shape| shape.tip.starts_with("4,999 more")));
    }
}
