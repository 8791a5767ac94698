//! A class's marks, for a gradebook and for the lecturer.

use super::{Marking, Marks};
use acscope_engines::print::counted;
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::export::csv;
use acscope_figures::section::{Block, Button, Cell, Deed, Section, Table};
use acscope_figures::words::capitalised;

/// The mistakes that the report shows; their file has all.
const SHOWN_MISTAKES: usize = 8;
const BANDS: usize = 5;

fn percent(part: usize, whole: usize) -> f64 {
    (1000.0 * part as f64 / whole.max(1) as f64).round() / 10.0
}

fn share(part: usize, whole: usize) -> Cell {
    Cell::number(format!("{:.0}%", percent(part, whole)), percent(part, whole))
}

/// A spreadsheet takes a file for UTF-8 only if it starts with this mark. Gradebooks are spared it where they can be.
fn for_spreadsheets(table: String) -> String {
    if table.is_ascii() { table } else { format!("\u{feff}{table}") }
}

impl Marking {
    /// A row for each student.
    pub fn marks_csv(&self) -> String {
        let kinds = self.homework().kinds().iter().zip(&self.out_of);
        let exercises = kinds.map(|(kind, blanks)| format!("{} (of {blanks})", kind.title));
        let headings = ["Student", "Points", "Out of", "Percent"].map(String::from).into_iter().chain(exercises);
        let row = |marks: &Marks| {
            let totals = [marks.points(), self.out_of()].map(|points| points.to_string());
            let start = [marks.student.id().into()].into_iter().chain(totals);
            let points = marks.by_exercise.iter().map(usize::to_string);
            let end = [marks.unanswered.to_string(), marks.saved.clone(), marks.file.clone()];
            csv::line(start.chain([percent(marks.points(), self.out_of()).to_string()]).chain(points).chain(end))
        };
        let headings = csv::line(headings.chain(["Unanswered", "Saved", "File"].map(String::from)));
        for_spreadsheets([headings].into_iter().chain(self.marks().iter().map(row)).collect())
    }

    /// A row for each mistake, the commonest first.
    pub fn mistakes_csv(&self) -> String {
        let rows = self
            .mistakes()
            .iter()
            .map(|one| csv::line([one.name, one.exercise, &one.students.to_string(), &one.example]));
        for_spreadsheets([csv::line(["Mistake", "Exercise", "Students", "Example"])].into_iter().chain(rows).collect())
    }

    fn totals(&self) -> Block {
        let mut points: Vec<usize> = self.marks().iter().map(Marks::points).collect();
        points.sort_unstable();
        let middle: usize =
            [points.len().saturating_sub(1) / 2, points.len() / 2].iter().filter_map(|&place| points.get(place)).sum();
        Block::Totals(vec![
            ("students marked".into(), Cell::count(points.len())),
            (
                format!("mean, of {}", counted(self.out_of(), "point")),
                share(points.iter().sum(), self.out_of() * points.len()),
            ),
            ("median".into(), share(middle, 2 * self.out_of())),
            ("files not marked".into(), Cell::count(self.set_aside().len())),
        ])
    }

    fn charts(&self) -> Block {
        let marks = self.marks();
        let band = |band: usize| {
            let students =
                marks.iter().filter(|one| (BANDS * one.points() / self.out_of()).min(BANDS - 1) == band).count();
            let [from, to] = [band, band + 1].map(|edge| 100 * edge / BANDS);
            let label = if to == 100 { format!("{from}% or more") } else { format!("{from} to under {to}%") };
            Bar::new(label, students as f64, students)
        };
        let exercises = self.homework().kinds().iter().enumerate().map(|(index, kind)| {
            let right = share(marks.iter().map(|one| one.by_exercise[index]).sum(), self.out_of[index] * marks.len());
            Bar::new(kind.title, right.number.unwrap_or(0.0), right.text)
        });
        let bars = |axis, bars| Chart::Bars(Bars::new(axis, bars));
        let percents = Axis::linear("% right", Unit::Plain);
        Block::Charts(vec![
            (
                "How the marks are spread".into(),
                bars(Axis::linear("students", Unit::Plain), (0..BANDS).rev().map(band).collect()),
            ),
            ("How each exercise went".into(), bars(percents, exercises.collect())),
        ])
    }

    fn tables(&self) -> [Table; 3] {
        let mut aside = Table::new("set-aside", "Files that are not marked", &["File", "Why"]);
        for one in self.set_aside() {
            aside.push([Cell::text(&one.file), Cell::text(capitalised_reason(&one.reason))], None);
        }
        let mut mistakes =
            Table::new("mistakes", "The commonest mistakes", &["Students", "Mistake", "Exercise", "For example"]);
        for one in self.mistakes().iter().take(SHOWN_MISTAKES) {
            mistakes.push(
                [Cell::count(one.students), Cell::text(one.name), Cell::text(one.exercise), Cell::text(&one.example)],
                None,
            );
        }
        let mut marks = Table::new("marks", "Marks", &["Student", "Points", "Percent", "Unanswered", "File"]);
        for one in self.marks() {
            let cells = [Cell::count(one.points()), share(one.points(), self.out_of()), Cell::count(one.unanswered)];
            marks.push([Cell::text(one.student.id())].into_iter().chain(cells).chain([Cell::text(&one.file)]), None);
        }
        [aside, mistakes, marks]
    }

    /// The whole report.
    pub fn section(&self) -> Section {
        let homework = self.homework();
        let save = |label: &str, name: &str, content| {
            Button::new(label, Deed::Save { name: format!("{name}-{}.csv", homework.seed), content })
        };
        let whence =
            if self.is_inferred { "the homework that most of the files name" } else { "the homework of the link" };
        let mut blocks = vec![
            Block::Says(format!(
                "This is “{}”, with seed {}: {whence}. Each blank is one point.",
                homework.title(),
                homework.seed
            )),
            self.totals(),
        ];
        if !self.marks().is_empty() {
            blocks.push(Block::Buttons(vec![
                save("Save the marks as CSV", "marks", self.marks_csv()),
                save("Save all mistakes as CSV", "mistakes", self.mistakes_csv()),
            ]));
            blocks.push(self.charts());
        }
        blocks.extend(self.tables().into_iter().filter(|table| !table.rows.is_empty()).map(Block::Table));
        Section { id: "marks".into(), title: homework.title(), blocks, ..Section::default() }
    }
}

/// A reason that starts with a student's id keeps that as it is.
fn capitalised_reason(reason: &str) -> String {
    if reason.starts_with("it ") { capitalised(reason) } else { reason.into() }
}
