//! A page of a lesson that shows rules being checked, in place of a design's stage.

use crate::Staging;
use crate::staging::StagingError;
use acscope_alerts::{Inspection, Traffic};
use acscope_figures::Frame;
use acscope_figures::section::{Block, Section};
use acscope_input::text::{Text, detect_typed, read_text};
use acscope_input::{Options, Source};
use acscope_review::alerts::{self, Explained, PACKET, PART, Question, RULE, TRAFFIC};
use acscope_review::{Loaded, ReviewError};

/// A section's first chart over its first sentence.
fn frame(section: &Section, width: f32) -> Frame {
    let mut frame = Frame::default();
    for block in section.blocks.iter().rev() {
        match block {
            Block::Says(says) => frame.says.clone_from(says),
            Block::Charts(charts) => charts.first().into_iter().for_each(|(_, chart)| frame.scene = chart.draw(width)),
            _ => {}
        }
    }
    frame
}

impl Staging {
    /// Whether it names a part of the Alerts tab.
    pub fn shows_alerts(&self) -> bool {
        !self.get(PART).is_empty()
    }

    /// That part's picture at this width, with its sentence.
    pub fn draw_alerts(&self, width: f32) -> Result<Frame, StagingError> {
        let parsed = acscope_input::read(
            &[Source { name: "keywords", bytes: self.get("keywords").as_bytes() }],
            &Options::default(),
        )?;
        let typed = self.get("text").as_bytes();
        let Ok(Text::Bytes(text)) = read_text(typed.to_vec(), detect_typed(typed)) else {
            return Err(StagingError::UnreadableText);
        };
        let draw = || -> Result<Frame, ReviewError> {
            let config = acscope_review::config(&parsed, "")?;
            let loaded = Loaded::new(&parsed, &config)?;
            let traffic = if self.get(TRAFFIC) == "example" {
                alerts::example_traffic(&config)
            } else {
                Traffic::of_text(&text, &config)
            };
            let findings = Inspection::new(loaded.rules(&parsed), &traffic).finish(loaded.rules(&parsed), &traffic);
            Ok(match self.get(PART) {
                "explain" => {
                    let explained = Explained::new(
                        &parsed,
                        &loaded,
                        &traffic,
                        &findings,
                        Question { rule: self.get(RULE), packet: self.get(PACKET) },
                    )?;
                    let steps = &explained.explanation.steps;
                    let step =
                        if self.get("step") == "end" { usize::MAX } else { self.get("step").parse().unwrap_or(0) }
                            .min(steps.len() - 1);
                    let mut frame = frame(&explained.section(&parsed, &loaded, &traffic, step), width);
                    frame.says.clone_from(&steps[step].says);
                    frame
                }
                "waste" => {
                    let suggestions = alerts::suggestions(&parsed, &loaded, &traffic, &findings, &mut |_| {})?;
                    frame(&alerts::waste(&parsed, &loaded, &traffic, &findings, &suggestions), width)
                }
                _ => frame(&alerts::section(&parsed, &loaded, &traffic, &findings), width),
            })
        };
        draw().map_err(|error| StagingError::Alerts(error.to_string()))
    }
}
