//! Numbers that name things, as types, so that a state is never used where a keyword is meant.

use serde::{Deserialize, Serialize};
use std::fmt;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the item at `index`.
            #[inline]
            pub const fn at(index: usize) -> Self {
                Self(index as u32)
            }

            /// Where the item stands in its table.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(formatter)
            }
        }
    };
}

id! {
    /// A state of one automaton.
    StateId
}

id! {
    /// A keyword, numbered from 0 in order of first appearance.
    KeywordId
}

impl StateId {
    /// The state of the empty string.
    pub const ROOT: Self = Self(0);
}
