//! What a cap on the length of patterns saves in memory, beside what it costs in wake-ups.

use acscope_alerts::{RuleSet, Traffic, WakeUps};
use acscope_engines::print::{counted, grouped};
use acscope_figures::chart::{Axis, Chart, Dot, Lines, Series, Unit};
use acscope_figures::section::{Block, Cell, Table};

/// The wake-ups under some caps, counted a slice at a time. Every call must be given the same traffic.
#[derive(Debug)]
pub struct Price {
    /// Each cap's memory: the cap along, and the bits up.
    memory: Vec<Dot>,
    counter: WakeUps,
}

impl Price {
    /// `memory` has a point for each cap, ascending, with its bits. The last cuts nothing. The rules must not be capped.
    pub fn new(memory: Vec<Dot>, rules: &RuleSet, traffic: &Traffic) -> Self {
        let mut caps: Vec<usize> = memory.iter().map(|dot| dot.x as usize).collect();
        caps.last_mut().into_iter().for_each(|last| *last = usize::MAX);
        Self { counter: WakeUps::under_caps(rules, &caps, traffic), memory }
    }

    /// Scans a little more, and gives the share that is done; none once all is.
    pub fn advance(&mut self, traffic: &Traffic) -> Option<f32> {
        self.counter.advance(traffic).then(|| self.counter.share())
    }

    /// A sentence, a chart and a table.
    pub fn blocks(self, traffic: &Traffic) -> Vec<Block> {
        let points: Vec<(Dot, u64)> = self.memory.into_iter().zip(self.counter.finish(traffic)).collect();
        let Some((whole, uncapped)) = points.last().map(|(dot, wake_ups)| (dot.y as u64, *wake_ups)) else {
            return Vec::new();
        };
        let mut table = Table::new(
            "price",
            "Both sides of each cap",
            &["cap", "total bits", "saving", "wake-ups", "times as many"],
        );
        let dots = points.iter().map(|(memory, wake_ups)| {
            let (cap, bits) = (memory.x as usize, memory.y as u64);
            table.push(
                [
                    Cell::count(cap),
                    Cell::bits(bits),
                    Cell::change(whole, bits),
                    Cell::count(*wake_ups),
                    Cell::ratio(*wake_ups, uncapped),
                ],
                None,
            );
            let mut dot = Dot::new((*wake_ups).max(1) as f64, memory.y);
            (dot.lit, dot.action) = (memory.lit, memory.action.clone());
            dot.tip = format!("cap {cap}: {}, {}", Cell::bits(bits).text, counted(*wake_ups, "wake-up"));
            Series::new(format!("cap {cap}"), [dot])
        });
        let axis = if points[0].1 > 30 * uncapped { Axis::log } else { Axis::linear };
        let mut lines = Lines::new(
            axis("wake-ups on this capture", Unit::Plain),
            Axis::linear("total bits", Unit::Bits),
            dots.collect(),
        );
        lines.names_points = true;
        let cheap = points
            .iter()
            .find(|(_, wake_ups)| *wake_ups <= uncapped + uncapped / 10)
            .filter(|(memory, _)| (memory.y as u64) < whole);
        let advice = match cheap {
            Some((memory, _)) => format!(
                "A cap of {} is the lowest that adds at most a tenth to them, and it saves {:.0}% of the memory.",
                memory.x,
                100.0 - 100.0 * memory.y / whole as f64
            ),
            None => "Every cap that saves memory adds more than a tenth to them.".into(),
        };
        let says =
            format!("Uncapped, the fast patterns wake rules {} times on this capture. {advice}", grouped(uncapped));
        vec![
            Block::Says(says),
            Block::Charts(vec![("The price of a saving".into(), Chart::Lines(lines))]),
            Block::Table(table),
        ]
    }
}
