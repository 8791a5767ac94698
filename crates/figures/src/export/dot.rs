//! Graphs in Graphviz's DOT.

use crate::palette::{Colour, Role, Theme};
use crate::scene::Scene;
use crate::shape::Fill;
use std::fmt::Write;

/// Text as a quoted string. Graphviz reads `\` and `&` as escapes even there.
fn quote(lines: &[String]) -> String {
    let escape = |line: &String| {
        line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ")
    };
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

/// The graphs of a scene that was drawn with their diagrams, as one file.
pub(super) fn document(scene: &Scene) -> String {
    let colour = |colour: Colour| colour.css(Some(Theme::Light));
    let mut dot = String::from(
        "digraph acscope {\n  rankdir=LR;\n  node [shape=circle, fontname=monospace];\n  edge [fontname=monospace];\n",
    );
    for (index, viewport) in scene.viewports.iter().enumerate() {
        let diagram = &viewport.diagram;
        let several = scene.viewports.len() > 1;
        let _ = writeln!(dot, "  subgraph {}{index} {{", if several { "cluster" } else { "graph" });
        if several {
            let _ = writeln!(dot, "    label={};", quote(&[viewport.scope.trim_end_matches(['-', '.']).into()]));
        }
        if diagram.omitted > 0 {
            let _ = writeln!(dot, "    // Only the states in sight are here; {} are left out.", diagram.omitted);
        }
        for vertex in &diagram.vertices {
            let _ = write!(dot, "    g{index}s{} [label={}", vertex.state, quote(std::slice::from_ref(&vertex.label)));
            if vertex.is_final {
                dot.push_str(", shape=doublecircle");
            }
            if !vertex.notes.is_empty() {
                let _ = write!(dot, ", xlabel={}", quote(&vertex.notes));
            }
            if matches!(vertex.style.fill, Fill::Solid | Fill::Wash) {
                let _ = write!(dot, ", style=filled, fillcolor=\"{}\"", colour(Colour::Wash(vertex.style.role)));
            }
            dot.push_str("];\n");
        }
        for edge in &diagram.edges {
            let style = match edge.role {
                Role::Failure => "dashed",
                Role::Output => "dotted",
                _ => "solid",
            };
            let label = quote(std::slice::from_ref(&edge.label));
            let ink = colour(Colour::Ink(edge.role));
            let from = edge.from;
            let to = edge.to;
            let ranks = edge.in_tree;
            let _ = writeln!(
                dot,
                "    g{index}s{from} -> g{index}s{to} [label={label}, style={style}, color=\"{ink}\", constraint={ranks}];"
            );
        }
        dot.push_str("  }\n");
    }
    dot + "}\n"
}
