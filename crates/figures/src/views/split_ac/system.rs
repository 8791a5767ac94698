//! The whole system: a packet's header enabling rule sets, their machines side by side, and the priority multiplexer.

use super::grid::window;
use super::machine_graph::state_name;
use super::scan::Step;
use super::{MACHINE, stage};
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Motion, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::{fitted, keyword_list, spell};
use acscope_engines::print::{counted, grouped};
use acscope_engines::split_ac::GROUPING;
use acscope_engines::{Engine, StateId};
use std::cmp::Reverse;
use std::ops::Range;

const SET_ROW: f32 = 46.0;
const MOST_SQUARES: usize = 1000;

/// The side of the squares, and how many to a line, for about `count` of them in `area`.
fn squares(area: Rect, count: usize, (least, most): (f32, f32)) -> (f32, usize) {
    let fits = |side: &f32| (area.width / side) as usize * (area.height / side) as usize >= count;
    let side = (least as u32..=most as u32).rev().map(|side| side as f32).find(fits).unwrap_or(least);
    (side, ((area.width / side) as usize).max(1))
}

fn square(area: Rect, (side, columns): (f32, usize), place: usize) -> Rect {
    let gap = (side * 0.14).max(1.0);
    rect(area.x + (place % columns) as f32 * side, area.y + (place / columns) as f32 * side, side - gap, side - gap)
}

fn is_final(step: &Step, machine: usize) -> bool {
    step.engine.machines()[machine].is_final(step.moment.after.states[machine])
}

/// The machines in one box, which has one wire to the multiplexer.
struct Lane {
    title: String,
    machines: Range<usize>,
}

/// A lane for each machine of a small system, and otherwise for the `room` rule sets that matter most in this step.
fn lanes(step: &Step, room: usize) -> Vec<Lane> {
    let sets = step.engine.sets();
    let machines = step.engine.machines();
    if sets[0].header().is_none() && machines.len() <= room {
        let title = |number: usize| keyword_list(step.engine.keywords(), machines[number].members().iter().copied());
        return (0..machines.len()).map(|number| Lane { title: title(number), machines: number..number + 1 }).collect();
    }
    let mut shown = Vec::from_iter(sets);
    shown.sort_by_cached_key(|set| {
        let machines = set.machines();
        let has_final = set.machines().any(|machine| is_final(step, machine));
        Reverse((machines.contains(&step.number), has_final, step.runs(machines.start), machines.len()))
    });
    shown.truncate(room);
    shown.sort_by_key(|set| set.machines().start);
    shown.into_iter().map(|set| Lane { title: set.to_string(), machines: set.machines() }).collect()
}

/// Draws it, and returns its height.
pub fn draw(sketch: &mut Sketch, step: &Step, canvas: &Canvas) -> f32 {
    let whole = stage(canvas, 720.0);
    let narrow = canvas.is_narrow();
    let keys = [
        (Key::Box(Role::Muted.wash().bare()), "off"),
        (Key::Box(Role::Ram.outline()), "at its root"),
        (Key::Box(Role::Active.wash()), "in a keyword"),
        (Key::Box(Role::Match.solid()), "final"),
        (Key::Box(Role::Wrong.wash()), "× final, but outranked"),
    ];
    let area = sketch.legend(whole.inset(10.0, 4.0), &keys);
    let (packet, rest) = if narrow { area.cut_top(190.0, 10.0) } else { area.cut_left(area.width * 0.23, 26.0) };
    let (sets, results) =
        if narrow { rest.cut_top(rest.height - 150.0, 10.0) } else { rest.cut_left(rest.width * 0.6, 18.0) };
    let classifier = draw_packet(sketch, step, packet);

    let all = step.engine.sets();
    let winner = (0..step.engine.machines().len()).find(|&machine| is_final(step, machine));
    let lanes = lanes(step, ((sets.height - 20.0) / SET_ROW) as usize);
    let remark = format!("{} of {} on", grouped(step.running()), counted(step.engine.machines().len(), "machine"));
    let title = if lanes.len() < all.len() {
        format!("{} of {}", lanes.len(), counted(all.len(), "rule set"))
    } else {
        counted(all.len(), "rule set")
    };
    let sets = sketch.heading(sets, &title, &remark);
    let (body, results) = if narrow { (results, results) } else { results.cut_top(20.0, 0.0).1.cut_left(24.0, 22.0) };
    let output = body.point(1.0, 0.5);
    if !narrow {
        let corners = [body.point(0.0, 0.0), body.point(1.0, 0.12), body.point(1.0, 0.88), body.point(0.0, 1.0)];
        sketch
            .polygon(&corners, Role::Plain.wash())
            .tip("The priority multiplexer forwards the first machine that is in a final state");
        sketch
            .text(body.point(0.0, 0.0) - at(0.0, 11.0), "Priority multiplexer", 12.5, Role::Plain.outline().lit(true))
            .start();
    }
    let height = sets.height / lanes.len() as f32;
    for (line, lane) in lanes.iter().enumerate() {
        let row = rect(sets.x, sets.y + line as f32 * height, sets.width, height - 4.0);
        let row =
            if lane.machines.len() == 1 { Rect::around(row.centre(), row.width, row.height.min(64.0)) } else { row };
        draw_lane(sketch, step, row, lane, winner);
        if narrow {
            continue;
        }
        let from = classifier.point(1.0, 0.5);
        let to = row.point(0.0, 0.5) - at(2.0, 0.0);
        let rail = classifier.right() + 10.0;
        let style = if step.runs(lane.machines.start) { Role::Ram.outline() } else { Role::Muted.outline().faint() };
        sketch.arrow(Path::through(&[from, at(rail, from.y), at(rail, to.y), to]), style);
        let input = at(body.x, to.y);
        let wins = winner.is_some_and(|winner| lane.machines.contains(&winner));
        let style = match lane.machines.clone().any(|machine| is_final(step, machine)) {
            true => if wins { Role::Match } else { Role::Wrong }.outline().lit(true),
            false => Role::Muted.outline().faint(),
        };
        sketch.arrow(Path::through(&[row.point(1.0, 0.5), input - at(1.0, 0.0)]), style);
        if wins {
            let way = Path::through(&[input, output, output + at(20.0, 0.0)]);
            sketch.arrow(way.clone(), style);
            sketch.token(way, Role::Match, 0.3, 0.9);
        }
    }
    draw_results(sketch, step, results, winner);
    whole.height
}

/// The packet over the header classifier, whose box is returned.
fn draw_packet(sketch: &mut Sketch, step: &Step, area: Rect) -> Rect {
    let sets = step.engine.sets();
    let enabled = &step.moment.after.enabled;
    let area = if sets.len() > 12 { area } else { Rect::around(area.centre(), area.width, area.height.min(190.0)) };
    let (card, area) = area.cut_top(72.0, 18.0);
    sketch.rect(card, if step.packet.is_some() { Role::Active.wash() } else { Role::Muted.outline().faint() });
    let inside = sketch.heading(card.inset(7.0, 3.0), if step.packet.is_some() { "Packet" } else { "Plain text" }, "");
    let header = step.packet.map(|packet| packet.to_string());
    let lines: Vec<&str> = match header.as_deref().and_then(|header| header.split_once(" → ")) {
        Some((start, destination)) => {
            start.rsplit_once(' ').map_or(vec![], |(protocol, source)| vec![protocol, source, destination])
        }
        None => vec!["With no header, every", "set runs. A capture's", "packets choose sets."],
    };
    for (line, words) in lines.into_iter().enumerate() {
        let words = format!("{}{words}", if header.is_some() { ["", "from ", "to "][line] } else { "" });
        let place = at(inside.x, inside.y + 7.0 + 15.0 * line as f32);
        sketch.text(place, fitted(&words, inside.width + 4.0, 11.0, false), 11.0, Role::Plain).start().tip(words);
    }
    sketch.arrow(Path::through(&[card.point(0.5, 1.0), area.point(0.5, 0.0) - at(0.0, 2.0)]), Role::Muted);
    sketch.rect(area, Role::Plain);
    let inside = sketch.heading(area.inset(7.0, 3.0), "Classifier", "");
    let (line, inside) = inside.cut_top(14.0, 6.0);
    let fitting =
        format!("enables {} of {}", grouped(enabled.iter().filter(|&&on| on).count()), counted(sets.len(), "set"));
    sketch.text(line.point(0.0, 0.5), fitted(&fitting, line.width + 4.0, 11.0, false), 11.0, Role::Muted).start();
    if sets[0].header().is_none() && !step.engine.keywords().rule_sets().sets.is_empty() {
        let action = Action::Set { name: GROUPING.name.into(), value: "header".into() };
        sketch
            .cell(inside.cut_top(24.0, 0.0).0, "Group by header", 11.5, Role::Ram.wash())
            .only_on_screen()
            .on_click(action, "Make a rule set of each header");
        return area;
    }
    let lattice = squares(inside, sets.len(), (4.0, 22.0));
    let room = (lattice.1 * (inside.height / lattice.0) as usize).min(MOST_SQUARES);
    for (place, set) in window(sets.len(), step.machine.set(), room).enumerate() {
        let style = if enabled[set] { Role::Ram.solid().bare() } else { Role::Muted.wash().faint() };
        let pin = Action::set_display(MACHINE, sets[set].machines().start + 1);
        sketch
            .rect(square(inside, lattice, place), style)
            .on_click(pin, format!("{}: {}", sets[set], if enabled[set] { "on" } else { "off" }));
    }
    area
}

/// A lane's title over a square for each of its machines.
fn draw_lane(sketch: &mut Sketch, step: &Step, area: Rect, lane: &Lane, winner: Option<usize>) {
    let Lane { title: name, machines } = lane;
    let enabled = step.runs(lane.machines.start);
    sketch.rect(area, if enabled { Role::Ram.outline() } else { Role::Muted.outline().faint() }).tip(name);
    let (line, inside) = area.inset(6.0, 2.0).cut_top(16.0, 1.0);
    sketch
        .text(
            line.point(0.0, 0.5),
            fitted(name, line.width, 11.0, false),
            10.5,
            if enabled { Role::Plain } else { Role::Muted },
        )
        .start();
    let lattice = squares(inside, machines.len(), (10.0, 46.0));
    let room =
        (lattice.1 * ((inside.height / lattice.0) as usize).max(1)).min(MOST_SQUARES / step.engine.sets().len().min(6));
    let wanted = if machines.contains(&step.number) {
        Some(step.number)
    } else {
        machines.clone().find(|&machine| is_final(step, machine))
    };
    let cut = machines.len() > room;
    let shown = window(
        machines.len(),
        wanted.map_or(0, |machine| machine - machines.start),
        if cut { room.saturating_sub(4) } else { room },
    );
    if cut {
        let place = square(inside, lattice, room - 1).point(1.0, 0.5);
        sketch.text(place, format!("+{}", grouped(machines.len() - shown.len())), 11.0, Role::Muted).end();
    }
    for (place, machine) in shown.map(|offset| machines.start + offset).enumerate() {
        let style = match step.moment.after.states[machine] {
            _ if !enabled => Role::Muted.wash().bare(),
            _ if winner == Some(machine) => Role::Match.solid(),
            _ if is_final(step, machine) => Role::Wrong.wash(),
            StateId::ROOT => Role::Ram.outline().faint(),
            _ => Role::Active.wash(),
        };
        let cell = square(inside, lattice, place);
        let pinned = step.display.pinned(MACHINE, usize::MAX) == Some(machine);
        let label = Some((machine + 1).to_string())
            .filter(|label| label.len() as f32 * 6.7 + 3.0 <= cell.width && cell.height > 14.0);
        let action = Action::set_display(MACHINE, if pinned { String::new() } else { (machine + 1).to_string() });
        let tip = format!(
            "Machine {}, in state {}: {}",
            machine + 1,
            step.moment.after.states[machine],
            if pinned { "unpin it" } else { "pin it" }
        );
        let draw = |sketch: &mut Sketch| {
            sketch.cell(cell, label.clone().unwrap_or_default(), 11.0, style.lit(machine == step.number));
            if style.role == Role::Wrong {
                sketch.text(
                    if label.is_some() { cell.point(1.0, 0.0) + at(-5.0, 5.0) } else { cell.centre() },
                    "×",
                    11.0,
                    style.lit(true),
                );
            }
        };
        sketch.group(draw).on_click(action, tip);
    }
    if machines.len() == 1 && enabled {
        let state =
            state_name(&step.engine.machines()[machines.start], step.moment.after.states[machines.start], step.display);
        let words = fitted(&format!("at {state}"), inside.width - lattice.0 - 4.0, 11.5, false);
        sketch.text(square(inside, lattice, 0).point(1.0, 0.5) + at(7.0, 0.0), words, 11.5, Role::Muted).start();
    }
}

/// What the multiplexer forwards, and what it would lose.
fn draw_results(sketch: &mut Sketch, step: &Step, area: Rect, winner: Option<usize>) {
    let (top, bottom) = if area.width > 2.0 * area.height {
        area.cut_left(area.width / 2.0, 10.0)
    } else {
        area.cut_top(area.height * 0.5 - 30.0, 0.0).1.cut_top(area.height * 0.25, 4.0)
    };
    let from = winner.map(|machine| format!("machine {}", machine + 1)).unwrap_or_default();
    for (area, lost, title, remark) in [(top, false, "Forwarded", from.as_str()), (bottom, true, "Would be lost", "")] {
        let area = sketch.heading(area, title, remark);
        let reports = Vec::from_iter(step.reports.iter().filter(|report| report.lost == lost));
        let room = ((area.height / 22.0) as usize).max(1);
        if reports.is_empty() {
            sketch.text(at(area.x, area.y + 10.0), "nothing", 11.5, Role::Muted).start();
        }
        for (line, report) in reports.iter().enumerate().take(room) {
            let chip = rect(area.x, area.y + line as f32 * 22.0, area.width, 20.0);
            let name = spell(&step.engine.keywords().get(report.keyword).bytes, 40);
            let text = if line + 1 == room && reports.len() > room {
                format!("{} more", grouped(reports.len() - line))
            } else {
                name.clone()
            };
            sketch
                .cell(
                    chip,
                    fitted(&text, chip.width - 6.0, 12.0, true),
                    12.0,
                    if lost { Role::Wrong.wash() } else { Role::Match.solid() },
                )
                .about(Subject::Keyword(report.keyword))
                .tip(format!("{name}, from machine {}", report.machine + 1))
                .moving(Motion::Appear(0.8));
        }
    }
}
