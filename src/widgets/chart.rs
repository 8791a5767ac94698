//! A chart on a canvas, painted by plotters at the screen's own density.

use super::controls::toggle;
use super::table;
use crate::browser::size::use_size;
use acscope_figures::chart::Chart;
use acscope_figures::export::file_stem;
use acscope_figures::font::{MONO_FAMILIES, SANS_FAMILIES};
use acscope_figures::geometry::{Point, at};
use acscope_figures::palette::{Colour, Theme};
use acscope_figures::scene::Scene;
use acscope_figures::shape::{Action, Anchor, Form, Shape, Weight};
use gloo::utils::window;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

/// The width of a chart in a file.
const SAVED_WIDTH: f32 = 720.0;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub chart: Chart,
    pub label: AttrValue,
    pub theme: Theme,
    #[prop_or_default]
    pub onaction: Callback<Action>,
}

fn paint_shape(backend: &mut CanvasBackend, shape: &Shape, theme: Theme, density: f32) -> Option<()> {
    let paint = shape.paint();
    let pixel = |point: Point| ((point.x * density).round() as i32, (point.y * density).round() as i32);
    let rgb = |colour: Colour| {
        let [red, green, blue] = colour.rgb(theme);
        RGBColor(red, green, blue)
    };
    let fill = paint.fill.map(|colour| rgb(colour).filled());
    let width = (paint.width * density).round().max(1.0) as u32;
    let stroke = paint.stroke.map(|colour| rgb(colour).mix(paint.stroke_opacity.into()).stroke_width(width));
    for style in fill.into_iter().chain(stroke) {
        match &shape.form {
            Form::Box { rect, radius } if rect.width == rect.height && *radius * 2.0 >= rect.width => {
                backend.draw_circle(pixel(rect.centre()), (radius * density) as u32, &style, style.filled)
            }
            Form::Box { rect, .. } => {
                backend.draw_rect(pixel(rect.point(0.0, 0.0)), pixel(rect.point(1.0, 1.0)), &style, style.filled)
            }
            Form::Polygon { path } if style.filled => backend.fill_polygon(path.corners().map(pixel), &style),
            Form::Polygon { path } => backend.draw_path(path.corners().chain([path.start]).map(pixel), &style),
            Form::Line { path, .. } => backend.draw_path(path.corners().map(pixel), &style),
            Form::Text { at, text, size, anchor, mono } => {
                let weight = if shape.style.weight == Weight::Lit { FontStyle::Bold } else { FontStyle::Normal };
                let side = match anchor {
                    Anchor::Start => HPos::Left,
                    Anchor::Middle => HPos::Center,
                    Anchor::End => HPos::Right,
                };
                let font = FontDesc::new(
                    FontFamily::Name(if *mono { MONO_FAMILIES } else { SANS_FAMILIES }),
                    (size * density).into(),
                    weight,
                );
                backend.draw_text(text, &font.color(&style.color).pos(Pos::new(side, VPos::Center)), pixel(*at))
            }
            _ => Ok(()),
        }
        .ok()?;
    }
    Some(())
}

fn paint(canvas: HtmlCanvasElement, scene: &Scene, theme: Theme) -> Option<()> {
    let density = window().device_pixel_ratio() as f32;
    canvas.set_width((scene.width * density).round() as u32);
    canvas.set_height((scene.height * density).round() as u32);
    let mut backend = CanvasBackend::with_canvas_object(canvas)?;
    scene.shapes.iter().try_for_each(|shape| paint_shape(&mut backend, shape, theme, density))
}

/// What has a tip lies over the canvas as an element, so that pointers, keyboards and screen readers all find it.
fn hotspot(shape: &Shape, scene: &Scene, onaction: &Callback<Action>) -> Html {
    let bounds = shape.bounds();
    let corner = bounds.centre();
    let size = at(bounds.width.max(14.0), bounds.height.max(14.0));
    // A tip hangs towards the middle, so that it stays within the chart.
    let style = format!(
        "--along:{:.0}%;left:{}px;top:{}px;width:{}px;height:{}px",
        100.0 * corner.x / scene.width,
        corner.x - size.x / 2.0,
        corner.y - size.y / 2.0,
        size.x,
        size.y
    );
    let tip = AttrValue::from(shape.tip.clone());
    match shape.action.clone() {
        Some(action) => {
            html! { <button class="hotspot" {style} data-tip={&tip} aria-label={&tip} onclick={onaction.reform(move |_| action.clone())} /> }
        }
        None => html! { <span class="hotspot" role="img" {style} data-tip={&tip} aria-label={&tip} /> },
    }
}

#[component]
pub fn ChartCanvas(Props { chart, label, theme, onaction }: &Props) -> Html {
    let holder = use_node_ref();
    let canvas = use_node_ref();
    let width = use_size(&holder).0.max(120.0);
    let scene = use_memo((chart.clone(), width), |(chart, width)| chart.draw(*width));
    use_effect_with((scene.clone(), *theme, canvas.clone()), |(scene, theme, canvas)| {
        canvas.cast().and_then(|canvas| paint(canvas, scene, *theme)).unwrap_or_default();
    });
    html! {
        <div ref={holder} class="chart" role="group" aria-label={label} style={format!("height:{}px", scene.height)}>
            <canvas ref={canvas} aria-hidden="true" style={format!("width:{}px;height:{}px", scene.width, scene.height)} />
            <>{for scene.shapes.iter().filter(|shape| !shape.tip.is_empty()).map(|shape| hotspot(shape, &scene, onaction))}</>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct FigureProps {
    pub chart: Chart,
    pub title: AttrValue,
    /// The chart as pgfplots, if it has that form.
    pub plot: Option<String>,
    pub theme: Theme,
    #[prop_or_default]
    pub onaction: Callback<Action>,
    /// Takes a file's name and content, as `browser::downloads::deliver` does.
    pub onsave: Callback<(String, String)>,
}

fn data_table(chart: &Chart, title: &AttrValue) -> Html {
    html! { <div class="list" role="group" aria-label={format!("{title}, as a table")} tabindex="0">{table::plain(&chart.rows())}</div> }
}

/// A chart under its title, which can be read as a table and saved as SVG, PNG, CSV or pgfplots.
#[component]
pub fn ChartFigure(FigureProps { chart, title, plot, theme, onaction, onsave }: &FigureProps) -> Html {
    let as_table = use_state(|| false);
    let switch = as_table.clone();
    let formats = [("svg", "SVG"), ("png", "PNG"), ("csv", "CSV"), ("tex", "pgfplots")];
    let saves = formats.into_iter().filter(|format| plot.is_some() || format.0 != "tex").map(|(ending, label)| {
        let chart = chart.clone();
        let title = title.clone();
        let plot = plot.clone();
        let theme = *theme;
        let name = format!("Save {label}: {title}");
        let onclick = onsave.reform(move |_| {
            let content = match ending {
                "csv" => chart.csv(),
                "tex" => plot.clone().unwrap_or_default(),
                _ => chart.svg(&title, SAVED_WIDTH, theme),
            };
            (format!("{}.{ending}", file_stem(&title)), content)
        });
        html! { <button class="quiet" aria-label={name} {onclick}>{label}</button> }
    });
    html! {
        <figure class="chart-figure">
            <figcaption class="title">
                <b>{title}</b>
                <span>{toggle("Table", *as_table, Callback::from(move |_| switch.set(!*switch)))}{for saves}</span>
            </figcaption>
            if *as_table {
                {data_table(chart, title)}
            } else {
                <ChartCanvas chart={chart.clone()} label={title} theme={*theme} {onaction} />
            }
        </figure>
    }
}
