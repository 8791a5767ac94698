//! A whole picture: shapes at fixed places, and windows onto graphs that pan and zoom.

use crate::geometry::{Point, Rect, at};
use crate::graph::diagram::Diagram;
use crate::shape::Shape;
use serde::{Deserialize, Serialize};

/// Maps a graph's coordinates into its window: scale first, then shift.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    /// The window's pixels for one of the graph's.
    pub scale: f32,
    /// Where the graph's origin lies in the window.
    pub shift: Point,
}

impl Camera {
    /// The camera that puts `target` in the middle of a window of this size.
    pub fn centred(target: Point, scale: f32, window: Rect) -> Self {
        Self { scale, shift: at(window.width, window.height) * 0.5 - target * scale }
    }

    /// The camera that shows all of `bounds`, enlarged by at most `most`.
    pub fn fitting(bounds: Rect, window: Rect, most: f32) -> Self {
        let scale = (window.width / bounds.width.max(1.0)).min(window.height / bounds.height.max(1.0));
        Self::centred(bounds.centre(), scale.min(most), window)
    }
}

/// A window onto a graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Viewport {
    /// Tells it from the scene's other windows.
    pub scope: String,
    /// Its place in the scene.
    pub frame: Rect,
    /// The extent of its shapes, in their own coordinates.
    pub bounds: Rect,
    /// How the graph lies in the window, until the user moves it.
    pub camera: Camera,
    /// The graph, in its own coordinates.
    pub shapes: Vec<Shape>,
    #[serde(skip)]
    pub(crate) diagram: Diagram,
}

/// A picture. The windows are drawn over the shapes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scene {
    /// Its width in pixels.
    pub width: f32,
    /// Its height in pixels.
    pub height: f32,
    /// What is drawn, each over those before it.
    pub shapes: Vec<Shape>,
    /// The windows onto graphs.
    pub viewports: Vec<Viewport>,
}

impl Scene {
    /// Every shape, in the windows too.
    pub fn every_shape(&self) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().chain(self.viewports.iter().flat_map(|viewport| &viewport.shapes))
    }
}
