//! Turns a built Split-AC, bit-split or P-AC engine into memory images, VHDL that runs from them, and a test bench.
//! There is no I/O here: an export is a list of named files, and the same input always gives the same files.
//!
//! ```
//! use acscope_engines::{Keywords, Settings, design};
//! use acscope_hardware::{Export, Packet, images};
//!
//! let design = design("split-ac").unwrap();
//! let settings = Settings::default();
//! let engine = design.build(&Keywords::exact(["bat", "batch", "cat"]), &settings).unwrap();
//! let stored: u64 = images(&*engine).unwrap().iter().map(|image| image.bits()).sum();
//! assert_eq!(stored, engine.ledger().total_bits());
//!
//! let files = Export::new(design, &settings, &*engine).unwrap().vhdl(&[Packet::text(b"a batch")]).unwrap();
//! assert!(files.iter().any(|file| file.name.ends_with("bench.vhd")));
//! ```
#![warn(missing_docs, missing_debug_implementations)]

mod bit_split;
mod circuit;
mod documents;
mod export;
mod image;
mod p_ac;
mod split_ac;
mod testbench;

pub use circuit::{images, supports};
pub use export::{Export, File, MOST_BITS, MOST_IMAGES, Refusal, zip};
pub use image::{Field, Image, Unit};
pub use testbench::{MOST_MATCHES, MOST_TEXT_BYTES, Packet};
