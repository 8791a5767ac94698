//! Bits or bytes.

use acscope_engines::print::{bit_size, byte_size};

/// What sizes are shown in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SizeUnit {
    #[default]
    Bits,
    Bytes,
}

impl SizeUnit {
    pub fn name(self) -> &'static str {
        if self == Self::Bits { "bits" } else { "bytes" }
    }

    pub fn other(self) -> Self {
        if self == Self::Bits { Self::Bytes } else { Self::Bits }
    }

    /// Bytes are rounded up.
    pub fn amount(self, bits: u64) -> u64 {
        if self == Self::Bits { bits } else { bits.div_ceil(8) }
    }

    pub fn size(self, bits: u64) -> String {
        if self == Self::Bits { bit_size(bits) } else { byte_size(self.amount(bits)) }
    }
}
