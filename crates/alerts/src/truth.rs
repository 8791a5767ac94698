//! Yes, no, or not known, with the reason.

/// Why something cannot be decided. Options are named by their places in the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Doubt {
    Option(usize),
    Limit(usize),
    /// The buffer of the search at this place.
    Buffer(usize),
    Flowbits,
    Threshold(usize),
    StreamCut,
    BodyWindow,
    Protocol,
    Connection,
    Encrypted,
    PassRule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Truth {
    Yes,
    No,
    Unknown(Doubt),
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl Truth {
    pub fn unless(doubt: Option<Doubt>) -> Self {
        doubt.map_or(Self::Yes, Self::Unknown)
    }

    /// A no settles it, whatever else is unknown. The first doubt is kept.
    pub fn and(self, other: impl FnOnce() -> Self) -> Self {
        match self {
            Self::No => Self::No,
            Self::Yes => other(),
            Self::Unknown(_) if other() == Self::No => Self::No,
            Self::Unknown(_) => self,
        }
    }

    pub fn or(self, other: Self) -> Self {
        !(!self).and(|| !other)
    }

    /// What is known if either may be the case.
    pub fn either(self, other: Self, doubt: Doubt) -> Self {
        match (self, other) {
            (Self::Unknown(_), _) => self,
            (_, Self::Unknown(_)) => other,
            _ if self == other => self,
            _ => Self::Unknown(doubt),
        }
    }

    pub fn known(self) -> Option<bool> {
        (!matches!(self, Self::Unknown(_))).then_some(self == Self::Yes)
    }
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        self.known().map_or(self, |holds| (!holds).into())
    }
}
