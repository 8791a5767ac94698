//! A race's results as sentences, charts and tables.

mod charts;
mod cores;
mod table;

use crate::generate::Flavour;
use crate::{Contestant, LAPS, Part, Race, Standing};
use acscope_engines::Settings;
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_engines::settings::{CLOCK, SettingError};
use acscope_figures::section::{Block, Button, Deed, Section, Verdict};

/// A measurement, to about three digits.
fn figure(value: f64) -> String {
    match value {
        99.95.. => grouped(value.round() as u64),
        ..=0.0 => "0".into(),
        _ => format!("{value:.*}", (2.0 - value.log10().floor()).min(6.0) as usize),
    }
}

/// Browsers round their clocks to a tenth of a millisecond at best.
fn milliseconds(time: f64) -> String {
    match time {
        ..0.05 => "< 0.1 ms".into(),
        ..10.0 => format!("{time:.1} ms"),
        _ => format!("{} ms", grouped(time.round() as u64)),
    }
}

fn median(standing: &Standing) -> Option<f64> {
    standing.speed().map(|speed| speed.median)
}

/// Who is fastest, and by how much.
fn winner(standings: &[Standing]) -> Option<String> {
    let timed =
        standings.iter().filter(|one| !one.contestant.is_simulated()).filter_map(|one| Some((one, median(one)?)));
    let (best, speed) = timed.max_by(|one, other| one.1.total_cmp(&other.1))?;
    let classic = standings.iter().find(|one| one.contestant == Contestant::CLASSIC).and_then(median);
    let lead = classic.map(|classic| format!(", {:.1} times Classic", speed / classic)).unwrap_or_default();
    let slowest = best.speed()?.lowest;
    let is_close = |one: &&Standing| *one != best && one.speed().is_some_and(|speed| speed.highest >= slowest);
    let doubt = match standings.iter().filter(is_close).count() {
        0 => String::new(),
        close => format!(" Its spread overlaps with {}.", counted(close, "other")),
    };
    Some(format!("{}, at {} MB/s{lead}.{doubt}", best.contestant.name(), figure(speed)))
}

impl Race {
    /// What is known of this part. `settings` give the clock of [`Part::Hardware`].
    pub fn results(&self, part: Part, settings: &Settings) -> Result<Section, SettingError> {
        let id = part.id().into();
        let title = part.title().into();
        if part == Part::Cores {
            return Ok(Section { id, title, scope: self.scope(Part::Standings), ..Section::default() });
        }
        let standings = self.standings();
        let whole = self.text_length();
        let progress = self.progress(part);
        let (hardware, software): (Vec<_>, Vec<_>) = standings.iter().partition(|one| one.contestant.is_simulated());
        let mut blocks = vec![match &progress {
            Some((running, _)) => Block::Says(format!("Running: {running}")),
            None => Block::Verdict(self.verdict(part)),
        }];
        match part {
            Part::Standings => blocks.extend([
                Block::Charts(vec![
                    ("Speed".into(), charts::speeds(&software, whole)),
                    ("Build time".into(), charts::builds(&software)),
                ]),
                Block::Charts(vec![
                    ("Hardware designs: speed of the simulation".into(), charts::speeds(&hardware, whole)),
                    ("Hardware designs: build time".into(), charts::builds(&hardware)),
                ]),
                Block::Note(format!("* Timed and checked on a prefix of the {}.", byte_size(whole as u64))),
                Block::Table(table::results(standings, whole)),
            ]),
            Part::Growth => blocks.extend([
                Block::Charts(vec![("Speed against keyword count".into(), charts::growth(self.rounds(part)))]),
                Block::Note(
                    match self.generates_keywords(part) {
                        true if self.plan().keywords.is_none() => {
                            "You have too few keywords for a curve, so random words stand in."
                        }
                        true => "Each set of random words holds the smaller ones.",
                        false => "The smaller sets are drawn evenly from your keywords.",
                    }
                    .into(),
                ),
            ]),
            Part::Memory => blocks.extend([
                Block::Charts(vec![("Speed against memory".into(), charts::memory(&software))]),
                Block::Note(
                    "Up and to the left is better. A design's memory is its ledger's total; the tuned scan's and the \
                     two rivals' is the size of their tables. The hardware designs are left out, since a simulation's \
                     speed says nothing of a chip's."
                        .into(),
                ),
            ]),
            Part::Cores => {}
            Part::Hardware => {
                CLOCK.check(settings.word(&CLOCK))?;
                let clock = settings.fraction(&CLOCK);
                blocks.extend([
                    Block::Charts(vec![
                        (format!("On a chip at {clock} MHz"), charts::chips(&hardware, clock)),
                        ("Simulated in this browser".into(), charts::speeds(&hardware, whole)),
                    ]),
                    Block::Table(table::cycles(&hardware, clock)),
                    Block::Note(
                        "A chip runs all its machines in each cycle, and a simulation runs them one after another. \
                         Cycles are counted on the start of the text. The clock is your assumption: P-AC's paper \
                         takes 550 MHz, and Split-AC's reached 101 to 116 MHz."
                            .into(),
                    ),
                ]);
            }
        }
        blocks.push(Block::Note(self.method()));
        let progress = progress.map(|(_, share)| share);
        Ok(Section { id, title, scope: self.scope(part), blocks, progress, ..Section::default() })
    }

    fn verdict(&self, part: Part) -> Verdict {
        let rounds = self.rounds(part);
        let all = || rounds.iter().flat_map(|round| &round.timing.standings);
        let last = &rounds[rounds.len() - 1];
        let differs = |contestant| all().any(|one| one.contestant == contestant && one.agrees == Some(false));
        let entered = last.timing.standings.iter().map(|one| one.contestant);
        let wrong: Vec<String> = entered.filter(|&one| differs(one)).map(Contestant::name).collect();
        if !wrong.is_empty() {
            let mend = Button { label: "Turn Break it off".into(), deed: Deed::Apply("broken=off".into()) };
            return Verdict {
                fits: false,
                headline: format!("{} found other matches", counted(wrong.len(), "contestant")),
                how: wrong.join("; ") + ".",
                button: self.plan().settings.broken().then_some(mend),
            };
        }
        let ran = all().filter(|one| one.agrees.is_some()).count();
        let noun = if part == Part::Growth { "run" } else { "contestant" };
        let absent = all().count() - ran;
        let winner = winner(&last.timing.standings).unwrap_or_default();
        let mut how = format!("Fastest on {}: {winner}", counted(last.count, "keyword"));
        if absent > 0 {
            how += &format!(" {} could not start.", counted(absent, noun));
        }
        Verdict {
            fits: true,
            headline: format!("All {} found the same matches", counted(ran, noun)),
            how,
            button: None,
        }
    }

    fn scope(&self, part: Part) -> String {
        let most = self.rounds(part).last().map_or(0, |round| round.count);
        let keywords = counted(most, if self.generates_keywords(part) { "generated keyword" } else { "keyword" });
        let length = byte_size(self.text_length() as u64);
        let text = match self.flavour() {
            Some(_) if self.plan().text.is_none() => format!("{length} of clean text, since yours is empty"),
            Some(Flavour::Clean) => format!("{length} of clean text"),
            Some(Flavour::Dense) => format!("{length} of keywords end to end"),
            Some(Flavour::Worst) => format!("{length} of near misses"),
            None if self.given == self.text_length() => format!("your text of {length}"),
            None => format!("your text of {}, repeated to {length}", byte_size(self.given as u64)),
        };
        format!("{}{keywords} on {text}", if part == Part::Growth { "up to " } else { "" })
    }

    fn method(&self) -> String {
        let repeats = self.flavour().is_none() && self.given < self.text_length();
        format!(
            "A speed is the median of {LAPS} laps of about {} ms on one core, and whiskers span the slowest and the \
             fastest. Whoever cannot read the whole text in a lap gets a prefix, and is checked on that prefix against \
             the goto-and-failure automaton.{}",
            self.plan().lap,
            if repeats {
                " A short text that repeats flatters everyone, since caches and branch predictors learn it."
            } else {
                ""
            }
        )
    }
}
