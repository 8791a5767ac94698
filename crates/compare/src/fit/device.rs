//! What is shown of a fit when the budget is an FPGA.

use super::search::Standing;
use crate::cost::Cost;
use crate::section::Cell;
use acscope_engines::device::{Device, MOST_LOGIC_BITS, MOST_LOGIC_ROWS, Usage};
use acscope_engines::print::grouped;
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::shape::Action;

pub(super) const COLUMNS: [&str; 3] = ["blocks", "LUTs", "bytes a clock"];

pub(super) fn cells(device: &Device, cost: &Cost) -> [Cell; 3] {
    let (usage, pace) = (cost.usage(device), cost.bytes_a_clock());
    [Cell::count(usage.blocks), Cell::count(usage.luts), Cell { number: Some(pace), ..Cell::text(pace) }]
}

pub(super) fn charts(device: &Device, standings: &[Standing]) -> Vec<(String, Chart)> {
    type Figure = fn(Usage) -> u64;
    let limits: [(&str, u64, Figure); 2] =
        [("RAM blocks", device.blocks, |one| one.blocks), ("LUTs", device.luts, |one| one.luts)];
    let each = limits.map(|(name, limit, figure)| {
        let bars = standings.iter().filter_map(|standing| standing.tried.first()).map(|(trial, cost)| {
            let count = figure(cost.usage(device));
            let mut bar = Bar::new(trial.design.name, count as f64, grouped(count));
            (bar.lit, bar.tip, bar.action) = (count <= limit, trial.describe(), Some(Action::Apply(trial.link())));
            bar
        });
        let mut bars = Bars::new(Axis::linear(name, Unit::Plain), bars.collect());
        bars.limit = Some((limit as f64, grouped(limit)));
        (format!("{name}, estimated; solid bars fit"), Chart::Bars(bars))
    });
    each.into()
}

pub(super) fn method(device: &Device) -> String {
    format!(
        "These are estimates for the exported circuits: nothing is synthesised here. The {} has {} blocks of {} Kibit and {} LUTs. \
         Each table that was built takes the shape of block that wastes least, and one of at most {MOST_LOGIC_ROWS} rows or {} \
         bits takes LUTs. The LUTs follow a formula that was fitted to Yosys's for the ECP5. A circuit that nearly fills a \
         device may not route.",
        device.name,
        device.blocks,
        device.block_bits / 1024,
        grouped(device.luts),
        grouped(MOST_LOGIC_BITS),
    )
}
