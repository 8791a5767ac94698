//! From work to a fragment, without its `#`.

use super::encoding::{Fragment, PACKED};
use crate::catalog;
use crate::state::compare::CompareTab;
use crate::state::learn::{CheckForm, LearnPage, LessonSource};
use crate::state::setup::{Notation, Setup, TYPED};
use crate::state::work::{RaceTab, Tab, Work};
use acscope_classroom::Staging;
use acscope_classroom::homework::LINK_PREFIX;
use acscope_engines::print::byte_size;
use acscope_figures::{DisplayOptions, Phase};
use acscope_input::Options;

/// Input that is longer than this, encoded, is compressed.
const LONGEST_PLAIN: usize = 2000;
/// Input that is longer than this stays out of the link.
const LONGEST_INPUT: usize = 64 << 10;

/// Why a link cannot hold an input.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Unlinkable {
    #[error("a link holds only typed input, and {0} is a file")]
    File(String),
    #[error("this input is too large for a link, which holds {}", byte_size(LONGEST_INPUT as u64))]
    TooLarge,
}

pub fn can_hold(setup: &Setup) -> Result<(), Unlinkable> {
    match setup.files().next() {
        Some(file) => Err(Unlinkable::File(file.name.clone())),
        None if setup.rules.typed.len() + setup.text.typed.len() > LONGEST_INPUT => Err(Unlinkable::TooLarge),
        None => Ok(()),
    }
}

/// A link for others. Input that it cannot hold is named by `id`.
pub fn public(work: &Work, id: &str) -> String {
    let mut fragment = Fragment(choices(work));
    let mut input = Fragment::default();
    input.input(&work.setup, id);
    if input.0.len() > LONGEST_PLAIN {
        fragment.put(PACKED, &input.packed());
    } else {
        fragment.input(&work.setup, id);
    }
    fragment.0
}

/// A link to a step of the lesson or exercise in sight, which holds nothing of the user's own input.
pub fn course(work: &Work, step: Option<u64>) -> String {
    let mut fragment = Fragment::default();
    fragment.tab(work);
    fragment.learn_page(&work.learn);
    if matches!(work.learn, LearnPage::Exercise(_)) {
        fragment.notation(work.setup.notation);
    }
    fragment.put_some("step", step);
    fragment.0
}

/// A link to a page of the Learn tab, and nothing else.
pub fn learn(page: &LearnPage) -> String {
    let mut fragment = Fragment::default();
    fragment.put("tab", Tab::Learn.id());
    fragment.learn_page(page);
    fragment.0
}

/// All of the work, with what is out of sight, for this browser tab alone.
pub fn private(work: &Work, id: &str) -> String {
    let mut fragment = Fragment::default();
    fragment.common(work);
    fragment.learn_page(&work.learn);
    fragment.check(&work.check);
    fragment.input(&work.setup, id);
    fragment.0
}

/// The parameters of a [`public`] link, less the input.
pub fn choices(work: &Work) -> String {
    let mut fragment = Fragment::default();
    fragment.common(work);
    if let Some(page) = work.learn_page() {
        fragment.learn_page(page);
        if *page == LearnPage::Check && work.check.output.len() <= LONGEST_INPUT {
            fragment.check(&work.check);
        }
    }
    fragment.0
}

impl Fragment {
    fn input(&mut self, setup: &Setup, id: &str) {
        if can_hold(setup).is_err() {
            return self.put("stored", id);
        }
        self.put_some("keywords-name", Some(&setup.rules.name).filter(|&name| name != TYPED));
        self.put("keywords", &setup.rules.typed);
        self.put("text", &setup.text.typed);
    }

    fn common(&mut self, work: &Work) {
        self.put("design", work.setup.design.id);
        self.tab(work);
        self.reading_options(&work.setup);
        self.stage(&work.setup);
        self.compare(&work.compare);
        self.race(&work.race);
    }

    fn tab(&mut self, work: &Work) {
        self.put_some("tab", (work.tab != Tab::Explorer).then_some(work.tab.id()));
        self.put_switch("embed", work.embed);
    }

    fn reading_options(&mut self, setup: &Setup) {
        let options = &setup.rules.options;
        self.put_some("format", options.format.map(|format| format.name()));
        self.put_some("column", options.column.as_ref());
        self.put_some("select", (options.select != Options::default().select).then(|| options.select.name()));
        self.put_some("dialect", options.dialect.map(|dialect| dialect.name()));
        self.put_switch("nocase", options.nocase);
        self.put_switch("include-disabled", options.include_disabled);
        self.put_some("files-off", (!options.files_off.is_empty()).then(|| options.files_off.join("\n")));
        for (field, value) in setup.filter.iter() {
            self.put(&format!("rules.{}", field.choice().name), value);
        }
        for (field, value) in setup.rule_form.iter() {
            self.put(field.name(), value);
        }
        self.put_some("text-format", setup.text.format.map(|format| format.name()));
        self.put_switch("streams", setup.text.streams);
    }

    fn stage(&mut self, setup: &Setup) {
        self.put_some("beside", setup.beside.map(|design| design.id));
        self.put_some("packet", setup.payload.map(|payload| payload.packet));
        self.put_some("chunk", setup.payload.map(|payload| payload.chunk + 1).filter(|&chunk| chunk > 1));
        self.put_some("phase", (setup.phase == Phase::Build).then_some("build"));
        self.put_some("step", Some(setup.step).filter(|&step| step > 0));
        for (name, value) in setup.settings.iter() {
            if catalog::setting(name).is_none_or(|setting| setting.default != value) {
                self.put(name, value);
            }
        }
        self.put_some("view.predict", setup.predicts.then_some("on"));
        self.display(&setup.display());
    }

    fn notation(&mut self, notation: Notation) {
        self.display(&notation.applied_to(DisplayOptions::default()));
    }

    fn display(&mut self, display: &DisplayOptions) {
        for (name, value) in display.iter() {
            self.put(&format!("view.{name}"), value);
        }
    }

    fn compare(&mut self, tab: &CompareTab) {
        let is_usual = tab.part == CompareTab::default().part && tab.form.is_empty();
        self.put_some("compare.part", (!is_usual).then(|| tab.part.id()));
        // Only a grouping can be too long for a link.
        for (field, value) in tab.form.iter().filter(|(_, value)| value.len() <= LONGEST_INPUT) {
            self.put(&field.choice().parameter(), value);
        }
        for (field, value) in &tab.waiting_filters {
            self.put(&field.choice().parameter(), value);
        }
    }

    fn race(&mut self, tab: &RaceTab) {
        self.put_some("race.part", (tab.part != RaceTab::default().part).then(|| tab.part.id()));
        for (field, value) in tab.form.iter() {
            self.put(field.setting().name, value);
        }
    }

    fn learn_page(&mut self, page: &LearnPage) {
        match page {
            LearnPage::Home | LearnPage::NotFound(_) => {}
            LearnPage::Check => self.put("learn.open", "check"),
            LearnPage::Glossary => self.put("learn.open", "glossary"),
            LearnPage::Marking(link) => {
                self.put("learn.open", "marking");
                self.put_filled("learn.link", link);
            }
            LearnPage::Setting(draft) => {
                self.homework("setting", &draft.homework, &draft.previewed);
                self.put_filled("learn.students", &draft.students);
            }
            LearnPage::Homework(sitting) => {
                self.homework("homework", &sitting.homework, &sitting.student);
                self.put_some("learn.page", Some(sitting.index + 1).filter(|&page| page > 1));
                for (exercise, answers) in (1..).zip(&sitting.answers) {
                    for (blank, answer) in (1..).zip(answers) {
                        self.put_filled(&format!("learn.a{exercise}.{blank}"), answer);
                    }
                }
            }
            LearnPage::Lesson(page) => {
                self.put("learn.lesson", page.source.id());
                self.put_some("learn.page", Some(page.index + 1));
                self.put_some("learn.answer", page.answer.map(|answer| answer + 1));
                if let LessonSource::Own(source) = &page.source {
                    self.put("learn.source", source);
                }
            }
            LearnPage::Exercise(attempt) => {
                self.put("learn.exercise", attempt.kind.id);
                self.put_some("learn.seed", Some(attempt.seed));
                for (blank, answer) in &attempt.answers {
                    self.put(&format!("learn.a{}", blank + 1), answer);
                }
                self.put_switch("learn.marked", attempt.marked);
            }
        }
    }

    fn put_filled(&mut self, name: &str, value: &str) {
        if !value.is_empty() {
            self.put(name, value);
        }
    }

    fn homework(&mut self, page: &str, homework: &Staging, student: &str) {
        self.put("learn.open", page);
        for (name, value) in homework.iter() {
            self.put_filled(&format!("{LINK_PREFIX}{name}"), value);
        }
        self.put_filled("learn.student", student);
    }

    fn check(&mut self, form: &CheckForm) {
        self.put_filled("learn.kind", form.kind.id());
        self.put_filled("learn.pasted", &form.output);
    }
}
