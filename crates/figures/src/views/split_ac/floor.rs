//! Where the datapath's parts stand, and how its wires run.

use crate::geometry::{Point, Rect, at, rect};

/// A wire's corners, and where its value is written.
#[derive(Default)]
pub struct Wire {
    pub corners: Vec<Point>,
    pub label: Point,
}

fn wire(corners: &[Point], label: Point) -> Wire {
    Wire { corners: corners.to_vec(), label }
}

#[derive(Default)]
pub struct Floor {
    pub state: Rect,
    pub byte: Rect,
    pub translation: Rect,
    pub table: Rect,
    pub cam: Rect,
    pub check: Rect,
    pub next: Rect,
    /// Where the keywords of a final state go.
    pub finals: Rect,
    pub multiplexer: [Point; 4],
    /// The captions of the three stages.
    pub stages: Vec<Point>,
    pub byte_in: Wire,
    pub state_to_table: Wire,
    pub state_to_cam: Wire,
    pub code_to_table: Wire,
    pub code_to_cam: Wire,
    pub cam_to_check: Wire,
    /// Into the multiplexer from the table, the constant root and the check.
    pub inputs: [Wire; 3],
    pub output: Wire,
    pub feedback: Option<Wire>,
}

impl Floor {
    /// Left to right.
    pub fn wide(area: Rect) -> Self {
        let (captions, area) = area.cut_top(16.0, 14.0);
        let x = |share: f32| area.x + area.width * share;
        let span = |from: f32, to: f32, part: Rect| rect(x(from), part.y, x(to) - x(from), part.height);
        let left = rect(area.x, area.y, (area.width * 0.17).max(116.0), area.height);
        let (state, rest) = left.cut_top(42.0, 10.0);
        let (byte, translation) = rest.cut_top(24.0, 14.0);
        let byte = Rect::around(byte.centre(), 34.0, 24.0);
        let (table, cam) =
            span(0.325f32.max((left.width + 88.0) / area.width), 0.645, area).cut_top((area.height - 10.0) / 2.0, 10.0);
        let near = left.right() + 9.0;
        let far = left.right() + 20.0;
        let port = |memory: Rect, down: f32| memory.point(0.0, down) - at(2.0, 0.0);
        let label = |to: Point| at((far + to.x) / 2.0 - 3.0, to.y);
        let elbow = |from: Point, x: f32, to: Point| wire(&[from, at(x, from.y), at(x, to.y), to], label(to));
        let state_out = state.point(1.0, 0.5);
        let state_in = at(table.x - 2.0, state.centre().y);
        let table_code = port(table, 0.86);
        let cam_code = port(cam, 0.7);
        let table_code = at(table_code.x, table_code.y.max(translation.y + 12.0).min(table.bottom() - 8.0));
        let code_out = at(left.right(), table_code.y.max(translation.y + 12.0));

        let body = Rect::around(at(x(0.825), area.centre().y), 26.0, (area.height * 0.44).min(170.0));
        let check = Rect::around(at(x(0.725), cam.point(0.0, 0.62).y), (area.width * 0.115).min(104.0), 54.0);
        let input = |down: f32| body.point(0.0, down);
        let table_out = table.point(1.0, 0.4);
        let root = at(x(0.735), body.centre().y);
        let next = span(0.88, 1.0, Rect::around(body.centre(), 0.0, 42.0));
        let turn = check.centre().x;
        let rail = area.y - 9.0;
        Self {
            multiplexer: [body.point(0.0, 0.0), body.point(1.0, 0.16), body.point(1.0, 0.84), body.point(0.0, 1.0)],
            stages: [left.centre().x, table.centre().x, body.centre().x].map(|x| at(x, captions.centre().y)).into(),
            byte_in: wire(&[byte.point(0.5, 1.0), translation.point(0.5, 0.0) - at(0.0, 2.0)], byte.centre()),
            state_to_table: wire(&[state_out, state_in], label(state_in)),
            state_to_cam: elbow(state_out, far, port(cam, 0.3)),
            code_to_table: elbow(code_out, near, table_code),
            code_to_cam: wire(&[at(left.right(), cam_code.y), cam_code], label(cam_code)),
            cam_to_check: wire(
                &[at(cam.right(), check.centre().y), check.point(0.0, 0.5) - at(2.0, 0.0)],
                check.centre(),
            ),
            inputs: [
                wire(&[table_out, at(turn, table_out.y), at(turn, input(0.2).y), input(0.2)], at(turn, table_out.y)),
                wire(&[root, input(0.5)], root),
                wire(&[check.point(0.5, 0.0), at(turn, input(0.8).y), input(0.8)], at(turn + 4.0, input(0.8).y)),
            ],
            output: wire(&[body.point(1.0, 0.5), next.point(0.0, 0.5) - at(2.0, 0.0)], next.centre()),
            feedback: Some(wire(
                &[
                    next.point(0.5, 0.0),
                    at(next.centre().x, rail),
                    at(state.x + 20.0, rail),
                    at(state.x + 20.0, state.y - 1.0),
                ],
                next.centre(),
            )),
            finals: rect(next.x - 16.0, next.bottom() + 6.0, next.width + 16.0, area.bottom() - next.bottom() - 6.0),
            state,
            byte,
            translation,
            table,
            cam,
            check,
            next,
        }
    }

    /// Top to bottom.
    pub fn narrow(area: Rect) -> Self {
        let half = (area.width - 10.0) / 2.0;
        let (top, rest) = area.cut_top(150.0, 62.0);
        let (left, right) = top.cut_left(half, 10.0);
        let (byte, translation) = left.cut_top(24.0, 14.0);
        let byte = Rect::around(byte.centre(), 34.0, 24.0);
        let state = Rect::around(right.point(0.5, 0.6), half - 30.0, 42.0);
        let (memories, rest) = rest.cut_top(rest.height - 190.0, 14.0);
        let (table, cam) = memories.cut_left(half, 10.0);
        let port = |memory: Rect, across: f32| memory.point(across, 0.0) - at(0.0, 2.0);
        let elbow = |from: Point, y: f32, to: Point| wire(&[from, at(from.x, y), at(to.x, y), to], to - at(0.0, 22.0));
        let state_out = state.point(0.5, 1.0);
        let high = top.bottom() + 9.0;
        let low = top.bottom() + 20.0;
        let check = Rect::around(at(cam.centre().x, rest.y + 27.0), 104.0, 54.0);
        let body = Rect::around(at(area.centre().x, rest.y + 100.0), area.width * 0.8, 24.0);
        let input = |x: f32| at(x, body.y);
        let straight = |from: Point| wire(&[from, input(from.x)], at(from.x, (from.y + body.y) / 2.0 - 4.0));
        let next = Rect::around(at(body.centre().x, body.bottom() + 38.0), 100.0, 42.0);
        Self {
            multiplexer: [body.point(0.0, 0.0), body.point(1.0, 0.0), body.point(0.86, 1.0), body.point(0.14, 1.0)],
            byte_in: wire(&[byte.point(0.5, 1.0), translation.point(0.5, 0.0) - at(0.0, 2.0)], byte.centre()),
            state_to_table: elbow(state_out, low, port(table, 0.72)),
            state_to_cam: elbow(state_out, low, port(cam, 0.72)),
            code_to_table: elbow(translation.point(0.25, 1.0), high, port(table, 0.25)),
            code_to_cam: elbow(translation.point(0.85, 1.0), high, port(cam, 0.25)),
            cam_to_check: wire(&[cam.point(0.5, 1.0), check.point(0.5, 0.0) - at(0.0, 2.0)], check.centre()),
            inputs: [
                straight(table.point(0.5, 1.0)),
                straight(at(body.centre().x, body.y - 30.0)),
                straight(check.point(0.5, 1.0)),
            ],
            output: wire(&[body.point(0.5, 1.0), next.point(0.5, 0.0) - at(0.0, 2.0)], next.centre()),
            finals: rect(next.right() + 8.0, next.y, area.right() - next.right() - 8.0, next.height),
            state,
            byte,
            translation,
            table,
            cam,
            check,
            next,
            ..Self::default()
        }
    }
}
