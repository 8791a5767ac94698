//! f(c) for each of a machine's bytes, with the threshold that sends it to RAM or to the CAM.

use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Subject};
use crate::sketch::Sketch;
use crate::words::{byte_name, capitalised, fitted, glyph, text_width};
use acscope_engines::print::{bit_size, counted};
use acscope_engines::split_ac::{CAM_TAGS, Machine, STATE_TABLE, SplitAc, THRESHOLD};

/// The thresholds that the paper reports on.
const PRESETS: [&str; 4] = ["0.01", "0.05", "0.5", "0.99"];
const HANDLE: f32 = 62.0;

pub struct Histogram<'a> {
    pub engine: &'a SplitAc,
    pub number: usize,
    /// The bars that have been counted, and those that have been sent to a memory.
    pub counted: usize,
    pub coded: usize,
    /// The place of the lit bar.
    pub lit: Option<usize>,
}

fn set_threshold(value: impl ToString) -> Action {
    Action::Set { name: THRESHOLD.name.into(), value: value.to_string() }
}

impl<'a> Histogram<'a> {
    /// The whole histogram of a machine that is reading `byte`.
    pub fn finished(engine: &'a SplitAc, number: usize, byte: Option<u8>) -> Self {
        let used = engine.machines()[number].frequencies();
        let lit = byte.and_then(|byte| used.iter().position(|used| used.byte == engine.naming().fold(byte)));
        Self { engine, number, counted: used.len(), coded: used.len(), lit }
    }

    fn machine(&self) -> &Machine {
        &self.engine.machines()[self.number]
    }

    pub fn draw(&self, sketch: &mut Sketch, area: Rect) {
        let whose =
            if self.engine.machines().len() > 1 { format!(" in machine {}", self.number + 1) } else { String::new() };
        let remark = format!(
            "share of the {} where c does not lead to the root",
            counted(self.machine().widths().states, "state")
        );
        let (chart, summary) = match area.width > 540.0 {
            true => area.cut_left(area.width - 214.0, 14.0),
            false => area.cut_top(area.height - 20.0, 2.0),
        };
        let chart = sketch.heading(chart, &format!("f(c){whose}"), &remark);
        let plot = rect(chart.x + 14.0, chart.y + 8.0, chart.width - 18.0 - HANDLE, chart.height - 24.0);
        for (label, down) in [("1", 0.0), ("0", 1.0)] {
            sketch.text(plot.point(0.0, down) - at(8.0, 0.0), label, 11.0, Role::Muted);
        }
        sketch.line(
            Path::through(&[plot.point(0.0, 0.0), plot.point(0.0, 1.0), plot.point(1.0, 1.0)]),
            Role::Muted.outline().faint(),
        );
        self.draw_bars(sketch, plot);

        let threshold = self.engine.split().threshold;
        let left = plot.point(0.0, 1.0 - threshold as f32);
        let right = plot.point(1.0, 1.0 - threshold as f32);
        let drag = Action::Drag { name: THRESHOLD.name.into(), from: plot.point(1.0, 1.0), to: plot.point(1.0, 0.0) };
        sketch
            .line(Path::through(&[left, right + at(4.0, 0.0)]), Role::Plain)
            .on_click(drag.clone(), "Drag the threshold");
        let handle = Rect::around(right + at(HANDLE / 2.0 + 3.0, 0.0), HANDLE, 19.0);
        let draw = |sketch: &mut Sketch| {
            sketch.pill(handle, Role::Plain.solid());
            sketch.text(
                handle.centre(),
                format!("↕ {}", (threshold * 1000.0).round() / 1000.0),
                11.5,
                Role::Plain.solid(),
            );
        };
        sketch.group(draw).on_click(drag, "The threshold Tf: drag it to move bytes between RAM and CAM");
        self.draw_summary(sketch, summary);
    }

    fn draw_bars(&self, sketch: &mut Sketch, plot: Rect) {
        let used = self.machine().frequencies();
        let widths = self.machine().widths();
        let pitch = (plot.width / used.len() as f32).min(72.0);
        let size = if pitch > 18.0 { 12.5 } else { 10.5 };
        for (place, frequency) in used.iter().enumerate() {
            let share = frequency.count as f32 / widths.states as f32;
            let lit = self.lit == Some(place);
            let middle = plot.x + (place as f32 + 0.5) * pitch;
            let height = (plot.height * share).max(2.5);
            let bar = rect(middle - pitch * 0.37, plot.bottom() - height, pitch * 0.74, height);
            let role = match place {
                _ if place >= self.coded => Role::Muted,
                _ if place < widths.frequent => Role::Ram,
                _ => Role::Cam,
            };
            let label = glyph(frequency.byte);
            let crowded = text_width(&label, size, true) > pitch - 0.5;
            let beside_lit = self.lit.is_some_and(|lit| lit.abs_diff(place) as f32 * pitch < 14.0 && pitch < 14.0);
            let draw = |sketch: &mut Sketch| {
                if place < self.counted {
                    sketch
                        .rect(bar, if lit || pitch < 6.0 || height < 6.0 { role.solid().bare() } else { role.wash() });
                }
                if lit {
                    let width = text_width(&label, size, true) + 7.0;
                    sketch.cell(
                        Rect::around(at(middle, plot.bottom() + 9.5), width, 15.0),
                        &label,
                        size,
                        Role::Active.solid(),
                    );
                } else if !crowded && !beside_lit {
                    sketch.mono(at(middle, plot.bottom() + 9.5), &label, size, role);
                }
                if place < self.counted && pitch >= 40.0 {
                    let inside = height > plot.height - 14.0;
                    let fraction = format!("{}/{}", frequency.count, widths.states);
                    let style = if inside && lit { role.solid() } else { role.outline() };
                    sketch.text(bar.point(0.5, 0.0) + at(0.0, if inside { 9.0 } else { -7.0 }), fraction, 11.0, style);
                }
            };
            let tip = format!(
                "{} leads on from {} of {}",
                capitalised(&byte_name(frequency.byte)),
                frequency.count,
                counted(widths.states, "state")
            );
            sketch.group(draw).about(Subject::Byte(frequency.byte)).tip(if place < self.counted {
                tip
            } else {
                String::new()
            });
        }
    }

    fn draw_summary(&self, sketch: &mut Sketch, area: Rect) {
        let widths = self.machine().widths();
        let tall = area.height > 40.0;
        let sides = [
            ("RAM", "frequent", Role::Ram, STATE_TABLE, widths.frequent, widths.ram_bits()),
            ("CAM", "infrequent", Role::Cam, CAM_TAGS, widths.infrequent, widths.cam_bits()),
        ];
        for (place, (name, kind, role, table, bytes, bits)) in sides.into_iter().enumerate() {
            let card = match tall {
                true => rect(area.x, area.y + 4.0 + place as f32 * 30.0, area.width, 25.0),
                false => rect(
                    area.x + place as f32 * (area.width + 6.0) / 2.0,
                    area.y,
                    (area.width - 6.0) / 2.0,
                    area.height,
                ),
            };
            let amount = match self.coded == self.machine().frequencies().len() {
                true if card.width < 185.0 => bit_size(bits),
                true => format!("{bytes} {kind}, {}", bit_size(bits)),
                false => format!("{} {kind}", bytes.min(self.coded.saturating_sub(place * widths.frequent))),
            };
            let draw = |sketch: &mut Sketch| {
                sketch.rect(card, role.wash());
                sketch.text(card.point(0.0, 0.5) + at(6.0, 0.0), name, 11.5, role.outline().lit(true)).start();
                sketch
                    .text(
                        card.point(1.0, 0.5) - at(6.0, 0.0),
                        fitted(&amount, card.width - 40.0, 11.0, false),
                        11.0,
                        role,
                    )
                    .end();
            };
            sketch.group(draw).about(Subject::Table(table)).tip(format!("This machine's {name}: {amount}"));
        }
        if tall {
            let row = rect(area.x, area.y + 70.0, area.width, 20.0);
            sketch.text(row.point(0.0, 0.5), "Tf", 11.5, Role::Muted).start().only_on_screen();
            for (place, value) in PRESETS.into_iter().enumerate() {
                let chosen = value.parse() == Ok(self.engine.split().threshold);
                let style = if chosen { Role::Plain.wash() } else { Role::Muted.outline().faint() };
                let button = rect(row.x + 20.0 + place as f32 * 46.0, row.y, 42.0, row.height);
                sketch
                    .cell(button, value, 11.0, style)
                    .only_on_screen()
                    .on_click(set_threshold(value), format!("Set the threshold to {value}"));
            }
        }
    }
}
