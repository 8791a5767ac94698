//! One rule's steps on one packet, as a picture and as a list.

use super::PART;
use crate::{Loaded, ReviewError};
use acscope_alerts::{Explanation, Findings, Traffic, Verdict};
use acscope_engines::Keyword;
use acscope_figures::chart::{Chart, Check, Checking};
use acscope_figures::section::{Block, Button, Cell, Deed, Section, Table, Tone};
use acscope_figures::shape::Action;
use acscope_input::{ParsedInput, content_string};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

/// The longest payload that is offered for editing.
const EDITED_BYTES: usize = 8 << 10;

/// What is to be explained, as people typed it. What is left empty is chosen for them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Question<'a> {
    /// `1:2001` or `2001`.
    pub rule: &'a str,
    /// A packet's number.
    pub packet: &'a str,
}

/// An explanation, with what it is of.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explained {
    /// A place in [`ParsedInput::rules`].
    pub rule: usize,
    /// From 1.
    pub packet: usize,
    /// The steps.
    pub explanation: Explanation,
}

/// A packet on which the rule fires; else one on which it may, or that wakes it.
fn telling_packet(rule: usize, findings: &Findings) -> Option<usize> {
    let fires = findings.fires.iter().find(|alert| alert.rule == rule).map(|alert| alert.packet);
    let may = || findings.undecided.iter().find(|one| one.rule == rule).map(|one| one.packet);
    fires.or_else(may).or_else(|| findings.tally(rule)?.first_wasted)
}

impl Explained {
    /// Without a rule it takes the first that fires, or else the first that is woken, or else the first.
    pub fn new(
        parsed: &ParsedInput,
        loaded: &Loaded,
        traffic: &Traffic,
        findings: &Findings,
        question: Question,
    ) -> Result<Self, ReviewError> {
        let busy =
            findings.rules.iter().find(|tally| tally.wake_ups > 0).or(findings.rules.first()).map(|tally| tally.rule);
        let first = findings.fires.first().map(|alert| alert.rule).or(busy).or(loaded.places.first().copied());
        let rule = match question.rule.trim() {
            "" => loaded.find(parsed, &parsed.rules[first.ok_or(ReviewError::NoRules)?].id())?,
            name => loaded.find(parsed, name)?,
        };
        let no_packet = || ReviewError::NoSuchPacket(question.packet.chars().take(40).collect());
        let packet = match question.packet.trim() {
            _ if traffic.is_text() => 1,
            "" => telling_packet(rule, findings).unwrap_or_else(|| traffic.first_payload()),
            number => number.replace(',', "").parse().map_err(|_| no_packet())?,
        };
        let explanation =
            loaded.rules(parsed).explain(rule, &parsed.rules[rule], traffic, packet).ok_or_else(no_packet)?;
        Ok(Self { rule, packet, explanation })
    }

    /// Whether it fires; none if that is undecided.
    pub fn fires(&self) -> Option<bool> {
        (!matches!(self.explanation.verdict, Verdict::Undecided(_)))
            .then_some(self.explanation.verdict == Verdict::Fires)
    }

    /// The verdict in one line, and its reason.
    pub fn verdict(&self, parsed: &ParsedInput) -> [String; 2] {
        let Explanation { verdict, subject, steps, .. } = &self.explanation;
        let (verb, reason) = match verdict {
            Verdict::Fires => ("fires", "Every check holds.".into()),
            Verdict::DoesNotFire => ("does not fire", steps[steps.len() - 1].says.clone()),
            Verdict::Undecided(reason) => ("is undecided", acscope_figures::words::capitalised(&reason.because) + "."),
        };
        [format!("Rule {} {verb} on {subject}.", parsed.rules[self.rule].id()), reason]
    }

    fn picture(&self, shown: usize) -> Chart {
        let Explanation { checks, steps, buffers, .. } = &self.explanation;
        let step = &steps[shown];
        let mut picture = Checking::new(&buffers[step.buffer].0, buffers[step.buffer].1.clone());
        for (place, label) in checks.iter().enumerate() {
            let latest = steps[..=shown].iter().rposition(|one| one.check == place);
            let mut check = Check::new(label);
            check.holds = latest.map(|latest| steps[latest].holds);
            check.is_current = place == step.check;
            let target = latest.or_else(|| steps.iter().position(|one| one.check == place));
            check.action = target.map(|target| Action::Step(target as u64));
            picture.checks.push(check);
            let held = latest
                .map(|latest| &steps[latest])
                .filter(|one| (1..step.check).contains(&place) && one.buffer == step.buffer && one.holds == Some(true));
            picture.earlier.extend(held.and_then(|one| one.found.clone()));
        }
        (picture.cursor, picture.window) = (step.cursor, step.window.clone());
        (picture.found, picture.wrong) = match step.holds {
            Some(false) => (None, step.found.clone().or(step.missed.clone())),
            _ => (step.found.clone(), None),
        };
        Chart::Checking(Box::new(picture))
    }

    /// Opens the rule alone, on its payload as typed text, where both can be changed and a link can hold them.
    fn edit_button(&self, parsed: &ParsedInput, loaded: &Loaded) -> Option<Button> {
        let payload = Some(&self.explanation.buffers[0].1).filter(|bytes| (1..=EDITED_BYTES).contains(&bytes.len()))?;
        let quoted = content_string(&Keyword::new(payload, false));
        let text = quoted.strip_prefix("content:\"")?.strip_suffix("\";")?;
        let [rule, text] = [&parsed.rules[self.rule].to_string(), text]
            .map(|one| utf8_percent_encode(one, NON_ALPHANUMERIC).to_string());
        let dialect = loaded.plan.config.dialect().name();
        let link = format!(
            "tab=alerts&{PART}=explain&step=end&dialect={dialect}&text-format=mixed&keywords={rule}&text={text}"
        );
        Some(Button::new("Edit this rule and payload", Deed::Apply(link)))
    }

    /// The picture of one step, from 0, and the list of all.
    pub fn section(&self, parsed: &ParsedInput, loaded: &Loaded, traffic: &Traffic, shown: usize) -> Section {
        let rule = &parsed.rules[self.rule];
        let mut table = Table::new("steps", "Every step", &["step", "holds", "what happens"]);
        for (number, step) in (0_usize..).zip(&self.explanation.steps) {
            let (word, tone) = step
                .holds
                .map_or(("unknown", Tone::Plain), |holds| if holds { ("yes", Tone::Good) } else { ("no", Tone::Bad) });
            let button = Button::new("Show", Deed::Set { name: "step".into(), value: number.to_string() });
            table.push([Cell::count(number), Cell::text(word).toned(tone), Cell::text(&step.says)], Some(button));
        }
        let title = if rule.message.is_empty() {
            format!("Rule {}", rule.id())
        } else {
            rule.message.chars().take(120).collect()
        };
        let edit = self.edit_button(parsed, loaded).filter(|_| !traffic.is_text() || parsed.rules.len() > 1);
        let mut blocks = vec![
            Block::Charts(vec![(title, self.picture(shown))]),
            Block::Buttons(Vec::from_iter(edit)),
            Block::Table(table),
        ];
        blocks.extend(Loaded::caveat(parsed).map(|caveat| Block::Note(caveat.into())));
        let scope = super::funnel::scope(parsed, loaded, traffic);
        Section { id: "explain".into(), title: "Why a rule fires, or not".into(), scope, blocks, ..Section::default() }
    }

    /// The verdict and every step.
    pub fn json(&self, parsed: &ParsedInput) -> Value {
        let Explanation { checks, steps, buffers, .. } = &self.explanation;
        let span = |range: &std::ops::Range<usize>| [range.start, range.end];
        let steps = steps.iter().map(|step| {
            json!({
                "check": checks[step.check], "holds": step.holds, "buffer": buffers[step.buffer].0, "cursor": step.cursor,
                "window": span(&step.window), "found": step.found.as_ref().map(span), "says": step.says,
            })
        });
        let verdict = self.fires().map_or("undecided", |fires| if fires { "fires" } else { "does not fire" });
        json!({"rule": parsed.rules[self.rule].id(), "packet": self.packet, "verdict": verdict, "says": self.verdict(parsed).join(" "), "steps": steps.collect::<Value>()})
    }
}
