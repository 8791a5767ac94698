//! What several workers gain.

use super::{charts, figure, median};
use crate::LAPS;
use crate::cores::{MOST_WORKERS, ParallelScan};
use acscope_engines::print::counted;
use acscope_figures::section::{Block, Section, Verdict};

impl ParallelScan {
    /// What is known so far.
    pub fn section(&self) -> Section {
        let all = &self.standings;
        let finished = self.standings.iter().filter(|one| one.laps.len() == LAPS).count();
        let alone = &all[0];
        let most = &all[all.len() - 1];
        let head = match (all.get(finished), median(alone).zip(median(most))) {
            (None, Some((one, speed))) => {
                let fits = all.iter().all(|one| one.agrees == Some(true));
                let headline =
                    if fits { "The slices add up to the same matches" } else { "The slices hold other matches" };
                let how = format!("{}: {} MB/s, {:.2} times one.", most.contestant.name(), figure(speed), speed / one);
                Block::Verdict(Verdict { fits, headline: headline.into(), how, button: None })
            }
            (running, _) => Block::Says(format!("Running: {}", running.unwrap_or(most).contestant.name())),
        };
        let speeds = charts::speeds(&all.iter().collect::<Vec<_>>(), self.text_length());
        let method = format!(
            "This browser reports {}; at most {MOST_WORKERS} are used. Each worker builds the tuned scan for itself and \
             reads one slice of the text, with enough overlap for the longest keyword. A lap ends when the slowest has \
             answered, so it counts the messages but not the copying of the text. A * marks a prefix of the text.",
            counted(self.cores, "core")
        );
        let blocks = vec![head, Block::Charts(vec![("Speed of the tuned scan".into(), speeds)]), Block::Note(method)];
        let progress = (finished < all.len()).then(|| finished as f32 / all.len() as f32);
        Section { blocks, progress, ..Section::default() }
    }
}
