//! Charts as pgfplots, with their data as plain coordinates that can be edited.

use super::latex::escape;
use crate::chart::{Axis, Bars, Chart, Lines};
use std::fmt::Write;

const COLOURS: [&str; 7] = ["blue", "orange!80!black", "green!50!black", "magenta", "black", "violet", "cyan!60!black"];
const MARKS: [&str; 9] = ["*", "square*", "triangle*", "diamond*", "pentagon*", "o", "square", "triangle", "diamond"];

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}

/// The options of the axis `x` or `y`, and its ends.
fn axis(side: char, axis: &Axis, values: impl Iterator<Item = f64>) -> (String, [f64; 2]) {
    let (ticks, [low, high]) = axis.ticks_and_ends(values);
    let places = list(ticks.iter().map(f64::to_string));
    let labels = list(ticks.iter().map(|&tick| format!("{{{}}}", escape(&axis.tick(tick)))));
    let mode = if axis.log { "log" } else { "normal" };
    let options = format!(
        "  {side}label={{{}}}, {side}mode={mode}, {side}min={low}, {side}max={high},\n  {side}tick={{{places}}},\n  \
         {side}ticklabels={{{labels}}},\n",
        escape(&axis.label)
    );
    (options, [low, high])
}

fn coordinates(points: impl Iterator<Item = (f64, f64)>) -> String {
    format!("coordinates {{{} }}", points.fold(String::new(), |all, (x, y)| all + &format!(" ({x},{y})")))
}

fn rule(ends: [(f64, f64); 2], anchor: &str, label: &str) -> String {
    let points = coordinates(ends.into_iter());
    format!("\\addplot[red, dashed, forget plot] {points} node[pos=0, anchor={anchor}] {{{}}};\n", escape(label))
}

fn lines(lines: &Lines) -> String {
    let dots = || lines.series.iter().flat_map(|series| &series.dots);
    let (across, [left, right]) =
        axis('x', &lines.x, dots().map(|dot| dot.x).chain(lines.mark.iter().map(|mark| mark.0)));
    let (up, [bottom, top]) =
        axis('y', &lines.y, dots().map(|dot| dot.y).chain(lines.limit.iter().map(|limit| limit.0)));
    let mut tex = across + &up;
    tex += "  height=7cm, ymajorgrids, legend columns=3, legend cell align=left,\n  \
            legend style={at={(0.5,-0.2)}, anchor=north, draw=none, font=\\footnotesize}]\n";
    tex.extend(lines.limit.iter().map(|(y, label)| rule([(left, *y), (right, *y)], "south west", label)));
    tex.extend(lines.mark.iter().map(|(x, label)| rule([(*x, bottom), (*x, top)], "south west", label)));
    if lines.frontier.len() > 1 {
        let points = coordinates(lines.frontier.iter().copied());
        let _ = writeln!(tex, "\\addplot[gray, very thick, const plot, forget plot] {points};");
    }
    for (number, series) in lines.series.iter().enumerate() {
        // A logarithmic axis has no place for 0.
        let shown = series.dots.iter().filter(|dot| (dot.x > 0.0 || !lines.x.log) && (dot.y > 0.0 || !lines.y.log));
        let style = match series.overlays {
            _ if shown.clone().next().is_none() => continue,
            Some(own) => format!("{}, only marks, mark=x, mark size=4pt, thick", COLOURS[own % COLOURS.len()]),
            None => format!("{}, mark={}", COLOURS[number % COLOURS.len()], MARKS[number % MARKS.len()]),
        };
        let joins = if series.dots.len() > 1 { "" } else { ", only marks" };
        let points = coordinates(shown.map(|dot| (dot.x, dot.y)));
        let _ = writeln!(tex, "\\addplot[{style}{joins}] {points};\n\\addlegendentry{{{}}}", escape(&series.label));
    }
    tex
}

fn bars(bars: &Bars) -> String {
    let count = bars.bars.len().max(1) as f64;
    let values = bars.bars.iter().flat_map(|bar| [bar.value, bar.cam]).chain(bars.limit.iter().map(|limit| limit.0));
    let mut tex = axis('x', &bars.axis, values).0;
    let places = list((0..bars.bars.len()).map(|place| place.to_string()));
    let labels = list(bars.bars.iter().map(|bar| format!("{{{}}}", escape(&bar.label))));
    let _ = writeln!(
        tex,
        "  ytick={{{places}}},\n  yticklabels={{{labels}}},\n  ymin=-0.7, ymax={}, y dir=reverse, y={}pt, xmajorgrids, \
         log origin=infty]",
        count - 0.3,
        (500.0 / count).min(14.0)
    );
    for (style, value) in [
        ("bar width=8pt, fill=blue!25", (|bar| if bar.lit { 0.0 } else { bar.value }) as fn(&crate::chart::Bar) -> f64),
        ("bar width=8pt, fill=blue!70", |bar| if bar.lit { bar.value } else { 0.0 }),
        ("bar width=3pt, fill=violet", |bar| bar.cam),
    ] {
        let points = bars.bars.iter().map(value).zip((0..).map(f64::from)).filter(|point| point.0 > 0.0);
        if points.clone().next().is_some() {
            let _ = writeln!(tex, "\\addplot[xbar, {style}] {};", coordinates(points));
        }
    }
    tex.extend(bars.limit.iter().map(|(x, label)| rule([(*x, -0.7), (*x, count - 0.3)], "north west", label)));
    tex
}

/// A document with a chart of bars or of lines, under some lines of comment. Its `tikzpicture` can be copied into any
/// document that loads pgfplots. There is none for other charts.
pub fn document(chart: &Chart, title: &str, comments: &[String]) -> Option<String> {
    let body = match chart {
        Chart::Bars(chart) => bars(chart),
        Chart::Lines(chart) => lines(chart),
        _ => return None,
    };
    let comment = |line: &String| format!("% {}\n", line.replace(char::is_control, " "));
    Some(format!(
        "{}\\documentclass{{article}}\n\\usepackage{{pgfplots}}\n\\pgfplotsset{{compat=1.16}}\n\\pagestyle{{empty}}\n\
         \\begin{{document}}\n\\noindent\\begin{{tikzpicture}}\n\\begin{{axis}}[\n  title={{{}}},\n  \
         width=12cm, scaled ticks=false, font=\\small,\n{body}\\end{{axis}}\n\\end{{tikzpicture}}\n\\end{{document}}\n",
        comments.iter().map(comment).collect::<String>(),
        escape(title)
    ))
}
