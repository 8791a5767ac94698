//! What a lesson or an exercise puts on the stage.

use acscope_engines::{BuildError, Design, Settings, classic, design};
use acscope_figures::{FrameRequest, Phase, Player};
use acscope_input::text::{Text, detect_typed, read_text};
use acscope_input::{Options, Refusal, Source};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Why a [`Staging`] cannot be run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum StagingError {
    /// Its rules cannot be checked, for this cause.
    #[error("{0}")]
    Alerts(String),
    /// No design has this id.
    #[error("there is no design “{0}”")]
    UnknownDesign(String),
    /// The keywords cannot be read.
    #[error(transparent)]
    Keywords(#[from] Refusal),
    /// The text is damaged hex, or a capture.
    #[error("the text cannot be read")]
    UnreadableText,
    /// The engine cannot be built.
    #[error(transparent)]
    Build(#[from] BuildError),
}

/// The parameters of a link, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Staging(BTreeMap<String, String>);

impl Staging {
    /// The classic view of an input, at its start.
    pub fn of(keywords: &[String], text: &str) -> Self {
        Self::default().showing(&classic::DESIGN).with("keywords", keywords.join("\n")).with("text", text)
    }

    /// The same with one more parameter.
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.0.insert(name.into(), value.to_string());
        self
    }

    /// The same in a design.
    pub fn showing(self, design: &Design) -> Self {
        self.with("design", design.id)
    }

    /// The same in the Build phase, at a step.
    pub fn building(self, step: u64) -> Self {
        self.with("phase", "build").with("step", step)
    }

    /// A parameter, or the empty string.
    pub fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    /// The parameters.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// A link's fragment, without its `#`.
    pub fn fragment(&self) -> String {
        let encode = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string().replace("%2D", "-");
        self.iter().map(|(name, value)| format!("{name}={}", encode(value))).collect::<Vec<_>>().join("&")
    }

    /// Runs the design on the input, as the page does, and says which step to draw.
    pub fn run(&self) -> Result<(Player, FrameRequest), StagingError> {
        let design =
            design(self.get("design")).ok_or_else(|| StagingError::UnknownDesign(self.get("design").into()))?;
        let source = Source { name: "keywords", bytes: self.get("keywords").as_bytes() };
        let mut options = Options::default();
        options.format = self.get("format").parse().ok();
        let parsed = acscope_input::read(&[source], &options)?;
        let typed = self.get("text").as_bytes();
        let Ok(Text::Bytes(text)) = read_text(typed.to_vec(), detect_typed(typed)) else {
            return Err(StagingError::UnreadableText);
        };
        let settings: Settings = self.iter().collect();
        let player = Player::whole(design, &parsed.keywords, &settings, &text)?;
        let step = if self.get("step") == "end" { u64::MAX } else { self.get("step").parse().unwrap_or(0) };
        let mut request =
            FrameRequest::new(if self.get("phase") == "build" { Phase::Build } else { Phase::Scan }, step);
        for (name, value) in self.iter().filter_map(|(name, value)| Some((name.strip_prefix("view.")?, value))) {
            request.display.set(name, value);
        }
        Ok((player, request))
    }
}
