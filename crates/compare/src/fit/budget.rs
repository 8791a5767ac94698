//! A budget, and how much of it an engine takes.

use crate::CompareError;
use crate::choices::{BLOCK, BLOCKS, CAM, CAM_WEIGHT, Choices, DEVICE, RAM, parse_size};
use crate::cost::Cost;
use acscope_engines::device::Device;
use acscope_engines::print::{bit_size, counted, grouped};
use acscope_engines::{Design, Target};

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub ram: u64,
    /// None if CAM is paid for out of the RAM.
    pub cam: Option<u64>,
    pub weight: f64,
    /// The size of a block, and their number.
    pub blocks: Option<(u64, u64)>,
    /// If there is one, its blocks and its LUTs are the only limits.
    pub device: Option<&'static Device>,
}

impl Budget {
    pub fn read(choices: &Choices) -> Result<Self, CompareError> {
        let weight = |word: &str| {
            word.parse().ok().filter(|weight| (0.0..=1000.0).contains(weight)).ok_or("a number from 0 to 1,000")
        };
        let positive = |word: &str| parse_size(word).and_then(|size| (size > 0).then_some(size).ok_or("more than 0"));
        let ram = choices.read(&RAM, positive)?.unwrap_or_default();
        let blocks = match (choices.read(&BLOCK, positive)?, choices.count(&BLOCKS)?) {
            (None, Some(_)) => return Err(CompareError::NoBlockSize),
            (size, count) => size.map(|size| (size, count.map_or(ram / size, u64::from))),
        };
        let cam = choices.read(&CAM, parse_size)?;
        let weight = choices.read(&CAM_WEIGHT, weight)?.unwrap_or_default();
        let device = choices.read(&DEVICE, |id| Device::named(id).ok_or("ecp5, ice40, artix-7 or virtex-4"))?;
        Ok(Self { ram, cam, weight, blocks, device })
    }

    /// Only a design with a circuit can be put on a device.
    pub fn admits(&self, design: &Design) -> bool {
        self.device.is_none() || design.target == Target::Chip
    }

    /// `1.2 Mibit of RAM`, or `40 blocks and about 5,200 LUTs`.
    pub fn taken_by(&self, cost: &Cost) -> String {
        let Some(usage) = self.device.map(|device| cost.usage(device)) else { return cost.describe() };
        format!(
            "an estimated {} and {} LUTs",
            counted(usage.blocks, "block"),
            grouped(usage.luts.next_multiple_of(100))
        )
    }

    /// RAM and CAM together, in RAM bits.
    pub fn weighted(&self, cost: &Cost) -> u64 {
        cost.ram() + (self.weight * cost.cam() as f64).ceil() as u64
    }

    /// The share that is taken of the tightest limit, and that limit's name. At most 1 fits.
    pub fn load(&self, cost: &Cost) -> (f64, &'static str) {
        let share = |taken: u64, limit: u64| if taken == 0 { 0.0 } else { taken as f64 / limit as f64 };
        if let Some((device, usage)) = self.device.map(|device| (device, cost.usage(device))) {
            let (blocks, luts) = (share(usage.blocks, device.blocks), share(usage.luts, device.luts));
            return if luts > blocks { (luts, "LUTs") } else { (blocks, "blocks") };
        }
        let ram = (share(if self.cam.is_some() { cost.ram() } else { self.weighted(cost) }, self.ram), "budget");
        let cam = self.cam.map(|cam| (share(cost.cam(), cam), "CAM"));
        let blocks = self.blocks.map(|(size, count)| (share(cost.blocks(size), count), "blocks"));
        cam.into_iter().chain(blocks).fold(ram, |tightest, other| if other.0 > tightest.0 { other } else { tightest })
    }

    pub fn holds(&self, cost: &Cost) -> bool {
        self.load(cost).0 <= 1.0
    }

    /// Lower is better: what fits comes first, by weight, and then the rest, by how near it comes.
    pub fn rank(&self, cost: &Cost) -> (u64, u64) {
        // Positive floats order as their bits do.
        let load = self.load(cost).0;
        // On a device, a circuit that takes fewer bytes a clock must be smaller by as much.
        let size = if self.device.is_some() { (load / cost.bytes_a_clock()).to_bits() } else { self.weighted(cost) };
        (load.max(1.0).to_bits(), size)
    }

    /// `2 Mibit of RAM and no CAM`.
    pub fn describe(&self) -> String {
        if let Some(device) = self.device {
            return format!("the {}", device.name);
        }
        let size = |bits| bit_size(bits).replace(".00 ", " ").replace(".0 ", " ");
        let cam = match self.cam {
            None => String::new(),
            Some(0) => " of RAM and no CAM".into(),
            Some(cam) => format!(" of RAM and {} of CAM", size(cam)),
        };
        let blocks = self.blocks.map(|(block, count)| format!(", in {} of {}", counted(count, "block"), size(block)));
        format!("{}{cam}{}", size(self.ram), blocks.unwrap_or_default())
    }
}
