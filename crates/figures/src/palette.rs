//! The one colour language of all views. Roles that share a picture also differ in line or outline, never in colour
//! alone.

use serde::{Deserialize, Serialize};

/// What a shape means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// Whatever has no other role.
    #[default]
    Plain,
    /// Captions, frames and idle wires.
    Muted,
    /// Where the engine is now.
    Active,
    /// Goto edges: solid lines.
    Goto,
    /// Failure links and cross edges: dashed lines.
    Failure,
    /// Output links: dotted lines.
    Output,
    /// A keyword that is found, or a state at which one ends.
    Match,
    /// Memory that is read by address.
    Ram,
    /// Boxes have a dashed outline.
    Cam,
    /// A false or missing match, or a thread that dies.
    Wrong,
}

/// A colour, before a theme is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// The background.
    Paper,
    /// A role's lines and text.
    Ink(Role),
    /// A role's tint, for fills.
    Wash(Role),
}

/// Light or dark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    /// Dark ink on light paper.
    Light,
    /// Light ink on dark paper.
    Dark,
}

impl Role {
    /// Every role.
    pub const ALL: &[Self] = &[
        Self::Plain,
        Self::Muted,
        Self::Active,
        Self::Goto,
        Self::Failure,
        Self::Output,
        Self::Match,
        Self::Ram,
        Self::Cam,
        Self::Wrong,
    ];

    /// Its name, then its ink and wash in the light theme and in the dark.
    fn swatch(self) -> (&'static str, [u32; 4]) {
        match self {
            Self::Plain => ("plain", [0x1c2533, 0xeef1f5, 0xe6ebf2, 0x252d3a]),
            Self::Muted => ("muted", [0x5b6778, 0xf4f6f9, 0x9aa7b8, 0x1e2530]),
            Self::Active => ("active", [0xa34d00, 0xffe8bf, 0xffb84d, 0x4a3410]),
            Self::Goto => ("goto", [0x1b5cc0, 0xe0ebfc, 0x7fb2ff, 0x1b2f4f]),
            Self::Failure => ("failure", [0xad1f83, 0xfbe3f3, 0xf58fd6, 0x45203c]),
            Self::Output => ("output", [0x067052, 0xd7f3e7, 0x52d6a4, 0x123a2e]),
            Self::Match => ("match", [0x067052, 0xd7f3e7, 0x52d6a4, 0x123a2e]),
            Self::Ram => ("ram", [0x09688a, 0xd9eff7, 0x62c6ea, 0x133545]),
            Self::Cam => ("cam", [0x6b3cc4, 0xece4fb, 0xbda2ff, 0x31264f]),
            Self::Wrong => ("wrong", [0xba2222, 0xfde3e1, 0xff9189, 0x4b1f1f]),
        }
    }
}

impl Colour {
    /// Every colour.
    pub fn all() -> impl Iterator<Item = Self> {
        Role::ALL.iter().flat_map(|&role| [Self::Ink(role), Self::Wash(role)]).chain([Self::Paper])
    }

    /// Its name, which is also its CSS variable: `paper`, `goto`, `goto-wash`.
    pub fn name(self) -> String {
        match self {
            Self::Paper => "paper".into(),
            Self::Ink(role) => role.swatch().0.into(),
            Self::Wash(role) => format!("{}-wash", role.swatch().0),
        }
    }

    /// Red, green and blue.
    pub fn rgb(self, theme: Theme) -> [u8; 3] {
        let dark = usize::from(theme == Theme::Dark);
        let [_, red, green, blue] = match self {
            Self::Paper => [0xffffff, 0x161b24][dark],
            Self::Ink(role) => role.swatch().1[2 * dark],
            Self::Wash(role) => role.swatch().1[2 * dark + 1],
        }
        .to_be_bytes();
        [red, green, blue]
    }

    /// `#rrggbb` in a theme; with none, the CSS variable that follows the page's theme.
    pub fn css(self, theme: Option<Theme>) -> String {
        match theme.map(|theme| self.rgb(theme)) {
            Some([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}"),
            None => format!("var(--{})", self.name()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn luminance(colour: Colour, theme: Theme) -> f64 {
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            low @ ..=0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        };
        colour.rgb(theme).map(linear).iter().zip([0.2126, 0.7152, 0.0722]).map(|(value, weight)| value * weight).sum()
    }

    #[test]
    fn every_ink_has_wcag_aa_contrast_on_paper_and_on_its_wash() {
        for (theme, &role) in
            [Theme::Light, Theme::Dark].into_iter().flat_map(|theme| Role::ALL.iter().map(move |role| (theme, role)))
        {
            for ground in [Colour::Paper, Colour::Wash(role)] {
                let ratio = (luminance(Colour::Ink(role), theme) + 0.05) / (luminance(ground, theme) + 0.05);
                assert!(ratio.max(1.0 / ratio) >= 4.5, "{role:?} on {ground:?} in {theme:?}: {ratio}");
            }
        }
    }
}
