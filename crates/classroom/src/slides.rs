//! A lesson as Beamer frames: a frame for each page, whose clicks reveal its answer or play its steps.

use crate::Staging;
use crate::lesson::{Lesson, Page, Run, runs};
use crate::staging::StagingError;
use acscope_engines::print::grouped;
use acscope_figures::export::beamer::{Deck, MOST_ENLARGED, Overlay};
use acscope_figures::export::latex::escape;
use acscope_figures::export::{roomy, still};
use acscope_figures::palette::Theme;
use acscope_figures::{FrameRequest, Phase, Player};

/// The room for the picture beside a page's words.
const STAGE: (f32, f32) = (620.0, 350.0);
/// Steps that a page plays. Of a longer run it then shows the last.
const MOST_STEPS: usize = 29;

fn prose(text: &str) -> String {
    let run = |run: Run| match run {
        Run::Plain(words) => escape(&words.replace('\n', " ")),
        Run::Code(words) => format!("\\textcolor{{acactive}}{{\\texttt{{{}}}}}", escape(words)),
        Run::Strong(words) => format!("\\textbf{{{}}}", escape(words)),
    };
    let paragraphs = text.split("\n\n").map(|paragraph| runs(paragraph).into_iter().map(run).collect::<String>());
    paragraphs.collect::<Vec<_>>().join("\\par\n")
}

/// A page's words. Once it is answered, the wrong answers fade.
fn words(page: &Page, is_answered: bool) -> String {
    let mut tex = prose(&page.text.replace("Press **Play**", "Click on"));
    if !page.ask.is_empty() {
        tex += &format!("\\par\n\\textbf{{{}}}\\par\\setlength{{\\parskip}}{{0.2em}}", prose(&page.ask));
    }
    for (letter, answer) in ('A'..).zip(&page.answers) {
        let colour = match (is_answered, answer.right) {
            (false, _) => "acplain",
            (true, true) => "acmatch",
            (true, false) => "acmuted",
        };
        let sign = if is_answered && answer.right { "$\\surd$".into() } else { escape(&format!("{letter}.")) };
        tex += &format!(
            "\n\\noindent\\hangindent=1.5em{{\\color{{{colour}}}\\makebox[1.5em][l]{{{sign}}}{}}}\\par",
            prose(&answer.text)
        );
    }
    tex
}

/// What a page puts on the stage: its design, and any that stands beside it.
struct Stage {
    lead: Player,
    beside: Option<Player>,
    request: FrameRequest,
}

impl Stage {
    fn new(staging: &Staging) -> Result<Self, StagingError> {
        let (lead, mut request) = staging.run()?;
        let beside = Some(staging.get("beside")).filter(|id| !id.is_empty());
        let beside = beside.map(|id| staging.clone().with("design", id).run()).transpose()?.map(|(player, _)| player);
        request.width = STAGE.0;
        request.tape_width = STAGE.0;
        request.height = if beside.is_some() { STAGE.1 * 0.6 } else { STAGE.1 };
        request.step = request.step.min(lead.steps(request.phase, &request.display));
        Ok(Self { request: roomy(&lead, &request, MOST_ENLARGED), lead, beside })
    }

    fn last_step(&self) -> u64 {
        self.lead.steps(self.request.phase, &self.request.display)
    }

    fn overlay(&self, step: u64, beside: String) -> Overlay {
        let mut request = self.request.clone();
        request.step = step;
        let mut pictures = vec![still(&self.lead, &request)];
        if let Some(other) = &self.beside {
            let is_under_way = request.phase == Phase::Scan && step < self.last_step();
            request.step = if is_under_way { other.timeline().step_at(pictures[0].position) } else { u64::MAX };
            let mut picture = still(other, &request);
            picture.tape = Default::default();
            pictures.push(picture);
        }
        let mut overlay = Overlay::new(pictures);
        overlay.beside = beside;
        overlay
    }

    fn memory(&self) -> String {
        let ledger = self.lead.timeline().engine().ledger();
        format!(
            " Memory: {} bits as the paper counts, {} in all.",
            grouped(ledger.paper_bits()),
            grouped(ledger.total_bits())
        )
    }
}

fn of_alerts(lesson: &Lesson, index: usize) -> Result<Vec<Overlay>, StagingError> {
    let page = &lesson.pages[index];
    let right = page.answers.iter().find(|answer| answer.right);
    let each = [None].into_iter().chain(right.map(Some)).map(|answer| {
        let staging = lesson.staging(index, answer.is_some());
        let mut overlay = match staging.shows_alerts() {
            true => Overlay::new(vec![staging.draw_alerts(STAGE.0)?]),
            false => Stage::new(&staging).map(|stage| stage.overlay(stage.request.step, String::new()))?,
        };
        overlay.beside = words(page, answer.is_some());
        answer.into_iter().for_each(|answer| overlay.caption = format!("{{\\color{{acmatch}}{}}}", prose(&answer.why)));
        Ok(overlay)
    });
    each.collect()
}

fn overlays(lesson: &Lesson, index: usize) -> Result<Vec<Overlay>, StagingError> {
    let page = &lesson.pages[index];
    if lesson.staging(index, true).shows_alerts() {
        return of_alerts(lesson, index);
    }
    let before = Stage::new(&lesson.staging(index, false))?;
    let memory = |stage: &Stage| if page.memory { stage.memory() } else { String::new() };
    let Some(right) = page.answers.iter().find(|answer| answer.right) else {
        let last = before.last_step();
        let steps = (before.request.step..last).take(MOST_STEPS).chain([last]);
        let mut played: Vec<Overlay> = steps.map(|step| before.overlay(step, words(page, false))).collect();
        played.iter_mut().for_each(|overlay| overlay.caption += &memory(&before));
        return Ok(played);
    };
    let after = Stage::new(&lesson.staging(index, true))?;
    let mut answered = after.overlay(after.request.step, words(page, true));
    answered.caption = format!("{{\\color{{acmatch}}{}}}{}", prose(&right.why), memory(&after));
    Ok(vec![before.overlay(before.request.step, words(page, false)), answered])
}

/// The frames of a lesson, after one with its title.
pub fn lesson(lesson: &Lesson, theme: Theme) -> Result<Deck, StagingError> {
    let mut deck = Deck::new(theme);
    deck.add_words(
        &lesson.title,
        &format!(
            "{{\\large {}\\par}}\\bigskip{{\\footnotesize {}\\par}}\n",
            prose(&lesson.summary),
            prose(&lesson.credit)
        ),
    );
    for (index, page) in lesson.pages.iter().enumerate() {
        deck.add(&page.title, &overlays(lesson, index)?);
    }
    Ok(deck)
}
