//! Each pattern: where it runs, and the strings and gaps that it was cut into.

use super::showing::Showing;
use super::{PATTERN, PICTURE, names};
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Style, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::{capitalised, fitted, text_width, wrapped};
use acscope_engines::print::{counted, grouped};
use acscope_engines::regex::cut::{Branch, Piece, cut};
use acscope_engines::regex::{self, Fate, Regex};
use acscope_engines::{Engine, KeywordId};

/// The entry of the look that keeps to the patterns of one fate.
pub const SHOWN: &str = "shown";
pub const FATES: [(&str, Role); 3] = [("graphs", Role::Match), ("NFA", Role::Ram), ("refused", Role::Wrong)];
const BRANCHES: usize = 3;
const LINE: f32 = 21.0;
const SIZE: f32 = 12.0;

/// A branch as its strings and gaps, each with the style of its kind.
pub fn parts(branch: &Branch) -> Vec<(String, Style)> {
    let in_string = |piece: &Piece| matches!(piece, Piece::Byte(_) | Piece::Look(_));
    let text = |piece: &Piece| match piece {
        Piece::Byte(class) => names::class(class),
        Piece::Look(look) => names::assertion(*look).into(),
        Piece::Star => "*".into(),
        Piece::Gap(gap) => names::gap(gap),
    };
    let part = |pieces: &[Piece]| {
        let style = match pieces[0] {
            Piece::Star => Showing::SWITCHING.wash().bare(),
            Piece::Gap(_) => Showing::FORK.wash().bare(),
            _ => Role::Plain.outline(),
        };
        (pieces.iter().take(200).map(text).collect(), style)
    };
    branch.chunk_by(|one, other| in_string(one) && in_string(other)).take(80).map(part).collect()
}

/// A pattern's branches, none unless it runs on the graphs, and what else there is to say of it.
pub fn describe(engine: &Regex, id: KeywordId) -> (Vec<Branch>, String) {
    let parsed = regex::read_pattern(engine.keywords(), id).ok();
    let fate = &engine.fates()[id.index()];
    let branches = parsed.as_ref().and_then(|parsed| cut(&parsed.tree).ok()).unwrap_or_default();
    let mut remarks = Vec::from_iter(names::reason(fate).map(|reason| format!("it {reason}")));
    remarks.extend(
        (branches.len() > BRANCHES).then(|| format!("its alternatives make {}", counted(branches.len(), "branch"))),
    );
    remarks.extend(branches.iter().any(Vec::is_empty).then(|| "it can be empty, and so ends at every offset".into()));
    let flags = parsed.map(|parsed| parsed.ignored_flags).filter(|flags| !flags.is_empty());
    remarks.extend(flags.map(|flags| format!("ignored, as a choice of buffer or starting point: {flags}")));
    (branches, remarks.iter().map(|remark| capitalised(remark) + ".").collect::<Vec<_>>().join(" "))
}

/// Plain keywords that were meant as patterns are a click away from being read so.
pub fn format_buttons(sketch: &mut Sketch, engine: &Regex, line: Rect) {
    if engine.keywords().syntax().is_some() {
        return;
    }
    let width = (line.width / 2.0 - 4.0).min(104.0);
    for (place, (label, format)) in [(2.0, ("gaps", "gaps")), (1.0, ("PCRE", "pcre"))] {
        let button = rect(line.right() - place * (width + 4.0) + 4.0, line.y, width, line.height);
        let tip = format!("Read as {label}");
        let drawn = sketch.cell(button, if width > 90.0 { &tip } else { label }, 11.0, Role::Goto.outline());
        drawn.on_click(Action::Apply(format!("format={format}")), tip);
    }
}

/// The share of each fate, as buttons.
fn coverage(sketch: &mut Sketch, engine: &Regex, line: Rect, shown: &str) {
    let count = |name: &str| engine.fates().iter().filter(|fate| names::place(fate) == name).count();
    let present: Vec<_> =
        FATES.iter().map(|&(name, role)| (name, role, count(name))).filter(|fate| fate.2 > 0).collect();
    let spare = line.width - 84.0 * present.len() as f32;
    let mut x = line.x;
    for (name, role, count) in present {
        let width = 84.0 + spare * count as f32 / engine.fates().len() as f32;
        let label =
            format!("{} {}{name}", grouped(count), if name == "refused" || width < 120.0 { "" } else { "on the " });
        let drawn =
            sketch.cell(rect(x, line.y, width - 2.0, line.height), &label, 11.5, role.wash().lit(shown == name));
        let link = format!("view.{PATTERN}=&view.{SHOWN}={}", if shown == name { "" } else { name });
        drawn.on_click(
            Action::Apply(link),
            if shown == name { "Show all patterns".into() } else { format!("Show only the {label}") },
        );
        x += width;
    }
}

fn draw_branch(sketch: &mut Sketch, branch: &Branch, mut line: Rect) {
    for (text, style) in parts(branch) {
        let width = (text_width(&text, SIZE, true) + 12.0).min(line.width - 14.0);
        if width < 19.0 {
            sketch.text(line.point(0.0, 0.5), "…", SIZE, Role::Muted).start();
            return;
        }
        let (place, rest) = line.cut_left(width, 3.0);
        sketch.cell(place, fitted(&text, width - 8.0, SIZE, true), SIZE, style).tip(text);
        line = rest;
    }
}

/// Draws one pattern from the top of `area`, and returns the room under it; none if it does not fit.
fn draw_one(sketch: &mut Sketch, engine: &Regex, id: KeywordId, area: Rect, (lit, must): (bool, bool)) -> Option<Rect> {
    let (branches, remark) = describe(engine, id);
    let fate = &engine.fates()[id.index()];
    let remark = if remark.is_empty() { Vec::new() } else { wrapped(&remark, area.width - 60.0, 11.5) };
    let height = LINE * (1 + branches.len().min(BRANCHES)) as f32 + 15.0 * remark.len() as f32 + 8.0;
    if height > area.height && !must {
        return None;
    }
    let (frame, rest) = area.cut_top(height, 4.0);
    sketch.rect(frame, if lit { Role::Active.outline().lit(true) } else { Role::Muted.outline().faint() });
    let (tag, body) = frame.inset(6.0, 4.0).cut_left(40.0, 4.0);
    sketch.text(at(tag.x, tag.y + LINE / 2.0), names::tag(id), SIZE, Role::Plain.outline().lit(true)).start();
    let (title, mut body) = body.cut_top(LINE - 2.0, 2.0);
    let (source, badge) = title.cut_left(title.width - 66.0, 4.0);
    let written = names::source(engine, id, 400);
    let drawn =
        sketch.mono(source.point(0.0, 0.5), fitted(&written, source.width, SIZE + 0.5, true), SIZE + 0.5, Role::Plain);
    drawn.start().about(Subject::Keyword(id)).tip(written);
    let (place, role) = FATES.into_iter().find(|(name, _)| *name == names::place(fate))?;
    let drawn = sketch.cell(badge, place, 11.0, role.wash());
    if !matches!(fate, Fate::Refused(_)) {
        let link = format!("phase=&view.{PICTURE}=growth&view.{PATTERN}={}", id.0 + 1);
        drawn.on_click(Action::Apply(link), format!("Compare {} with a DFA", names::tag(id)));
    }
    for branch in branches.iter().take(BRANCHES) {
        let (line, below) = body.cut_top(LINE - 2.0, 2.0);
        draw_branch(sketch, branch, line);
        body = below;
    }
    for (index, line) in remark.iter().enumerate() {
        let ink = if role == Role::Wrong { role } else { Role::Muted };
        sketch.text(at(body.x, body.y + 7.0 + 15.0 * index as f32), line, 11.5, ink).start();
    }
    Some(rest)
}

/// Draws as many of `ids` as fit, from `first` on. Returns the picture's height.
pub fn draw(
    sketch: &mut Sketch,
    engine: &Regex,
    (ids, first): (&[KeywordId], usize),
    lit: &[KeywordId],
    canvas: &Canvas,
) -> f32 {
    let keys = [
        (Key::Box(Role::Plain.outline()), "string"),
        (Key::Box(Showing::SWITCHING.wash().bare()), "* switches graphs"),
        (Key::Box(Showing::FORK.wash().bare()), "counted gap"),
    ];
    let area = Rect { height: canvas.area.height.max(300.0), ..canvas.area }.inset(10.0, 4.0);
    let (bar, list) = sketch.legend(area, &keys).cut_top(22.0, 6.0);
    let (bar, buttons) = bar.cut_left(bar.width - 56.0, 2.0);
    coverage(sketch, engine, bar, canvas.display.word(SHOWN));
    if ids.is_empty() {
        sketch.text(list.centre(), "No pattern to show.", 13.0, Role::Muted);
    }
    let mut room = list;
    let mut next = first;
    while let Some(rest) =
        ids.get(next).and_then(|&id| draw_one(sketch, engine, id, room, (lit.contains(&id), next == first)))
    {
        room = rest;
        next += 1;
    }
    let earlier = (first > 0).then(|| ids[first.saturating_sub((next - first).max(1))]);
    let (back, on) = buttons.cut_left(26.0, 2.0);
    for (place, label, tip, goal) in
        [(back, "↑", "Earlier patterns", earlier), (on, "↓", "Later patterns", ids.get(next).copied())]
    {
        if let Some(goal) = goal {
            sketch
                .cell(place, label, SIZE, Role::Plain)
                .only_on_screen()
                .on_click(Action::set_display(PATTERN, goal.0 + 1), tip);
        }
    }
    (area.bottom() + 4.0).max(room.y)
}

/// As [`draw`], from the earliest place that keeps the pattern at `last` in sight.
pub fn draw_up_to(
    sketch: &mut Sketch,
    engine: &Regex,
    (ids, last): (&[KeywordId], usize),
    lit: &[KeywordId],
    canvas: &Canvas,
) -> f32 {
    let mut room = canvas.area.inset(10.0, 0.0).cut_top(74.0, 0.0).1;
    let fitting = (0..=last.min(ids.len().saturating_sub(1))).rev().take_while(|&place| {
        let rest = ids.get(place).and_then(|&id| draw_one(&mut Sketch::default(), engine, id, room, (false, false)));
        rest.map(|rest| room = rest).is_some()
    });
    let first = fitting.last().unwrap_or(last);
    draw(sketch, engine, (ids, first), lit, canvas)
}
