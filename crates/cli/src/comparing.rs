//! What `fit`, `sweep` and `report` share: their choices, and sections as text.

use crate::arguments::{Common, design_parser};
use crate::output;
use acscope_compare::choices::{BLOCK, BLOCKS, CAM, CAM_WEIGHT, CAP, CLASS, OFF, POLICY, PRICED_IN, RAM, SERVICE};
use acscope_compare::section::{Block, Table};
use acscope_compare::{Choice, Choices, Question, Section, Study};
use acscope_engines::Design;
use acscope_engines::print::grouped;
use acscope_figures::chart::Chart;
use anyhow::{Error, Result};
use std::io::{self, Write};

const LINE: usize = 110;

fn with<'a>(choices: Choices, given: impl IntoIterator<Item = (Choice, &'a Option<String>)>) -> Choices {
    given
        .into_iter()
        .fold(choices, |choices, (choice, value)| choices.with(&choice, value.as_deref().unwrap_or_default()))
}

/// The rules, and which of them are compared.
#[derive(clap::Args)]
pub struct Rules {
    #[command(flatten)]
    pub common: Common,
    #[arg(long, value_name = "NAME", help = POLICY.help)]
    policy: Option<String>,
    #[arg(long, value_name = "NAME", help = SERVICE.help)]
    service: Option<String>,
    #[arg(long, value_name = "NAME", help = CLASS.help)]
    class: Option<String>,
    #[arg(long, value_name = "LIST", help = OFF.help)]
    off: Option<String>,
    #[arg(long, value_name = "BYTES", help = CAP.help)]
    cap: Option<String>,
}

#[derive(clap::Args)]
pub struct Budget {
    #[arg(long, value_name = "SIZE", help = RAM.help, default_value = RAM.default)]
    ram: Option<String>,
    #[arg(long, value_name = "SIZE", help = CAM.help)]
    cam: Option<String>,
    #[arg(long, value_name = "NUMBER", help = CAM_WEIGHT.help, default_value = CAM_WEIGHT.default)]
    cam_weight: Option<String>,
    #[arg(long, value_name = "SIZE", help = BLOCK.help)]
    block: Option<String>,
    #[arg(long, value_name = "NUMBER", help = BLOCKS.help)]
    blocks: Option<String>,
}

impl Budget {
    pub fn choices(&self) -> Choices {
        let given = [
            (RAM, &self.ram),
            (CAM, &self.cam),
            (CAM_WEIGHT, &self.cam_weight),
            (BLOCK, &self.block),
            (BLOCKS, &self.blocks),
        ];
        with(Choices::default(), given)
    }
}

#[derive(clap::Args)]
pub struct Pricing {
    #[arg(long, value_name = "ID", help = PRICED_IN.help, default_value = PRICED_IN.default, value_parser = design_parser())]
    priced_in: &'static Design,
}

impl Pricing {
    pub fn choose(&self, choices: Choices) -> Choices {
        choices.with(&PRICED_IN, self.priced_in.id)
    }
}

impl Rules {
    /// Reads the rules and works these parts out.
    pub fn study(&self, parts: &[Question], choices: Choices) -> Result<Vec<Section>> {
        Ok(self.study_with_sources(parts, choices)?.0)
    }

    /// The same, with the files and the filters in words.
    pub fn study_with_sources(&self, parts: &[Question], choices: Choices) -> Result<(Vec<Section>, String)> {
        let given = [
            (POLICY, &self.policy),
            (SERVICE, &self.service),
            (CLASS, &self.class),
            (OFF, &self.off),
            (CAP, &self.cap),
        ];
        let mut choices = with(choices, given);
        choices.settings = self.common.settings()?;
        let parsed = self.common.read_usable()?;
        let mut study = Study::default();
        let each = parts.iter().map(|&part| {
            let bar = output::progress(part.title(), Some(100));
            study
                .answer(&parsed, part, &choices, &mut |share| bar.set_position((share * 100.0) as u64))
                .map_err(Error::new)
        });
        Ok((each.collect::<Result<_>>()?, acscope_compare::export::sources(&parsed, &choices)))
    }
}

fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    let mut column = 0;
    for word in text.split(' ') {
        let length = word.chars().count();
        let before = if column > 0 && column + 1 + length <= LINE { " " } else { "\n" };
        column = length + if before == " " { column + 1 } else { 0 };
        write!(out, "{before}{word}")?;
    }
    writeln!(out)
}

fn table(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let is_whole = |cells: usize| cells == table.columns.len();
    let alignment: String =
        (0..table.columns.len()).map(|column| if table.is_numeric(column) { '>' } else { '<' }).collect();
    let texts = table.rows.iter().map(|row| row.cells.iter().map(|cell| cell.text.clone()).collect::<Vec<_>>());
    // A row that says why it has no figures would widen a column, so it comes last.
    let (rows, refused): (Vec<_>, Vec<_>) =
        [table.columns.clone()].into_iter().chain(texts).partition(|row| is_whole(row.len()));
    writeln!(out, "\n{}", table.title)?;
    output::table(out, &alignment, &rows)?;
    refused.iter().try_for_each(|row| writeln!(out, "{}", row.join("  ")))?;
    if table.omitted > 0 { writeln!(out, "and {} more", grouped(table.omitted)) } else { Ok(()) }
}

/// Prints all of a section but the charts whose figures are in its tables.
pub fn print(out: &mut dyn Write, section: &Section) -> io::Result<()> {
    writeln!(out, "{} ({})", section.title, section.scope)?;
    section.blocks.iter().try_for_each(|block| print_block(out, block))
}

pub fn print_block(out: &mut dyn Write, block: &Block) -> io::Result<()> {
    match block {
        Block::Verdict(verdict) => write!(out, "\n{}", verdict.headline).and_then(|()| paragraph(out, &verdict.how)),
        Block::Says(text) | Block::Note(text) => paragraph(out, text),
        Block::Totals(totals) => {
            let rows: Vec<_> = totals.iter().map(|(name, total)| vec![total.text.clone(), name.clone()]).collect();
            writeln!(out).and_then(|()| output::table(out, "><", &rows))
        }
        Block::Table(rows) => table(out, rows),
        Block::Charts(charts) => {
            let mut funnels = charts.iter().filter(|(_, chart)| matches!(chart, Chart::Funnel(_)));
            funnels.try_for_each(|(_, chart)| writeln!(out).and_then(|()| output::table(out, "<>", &chart.rows())))
        }
        Block::Buttons(_) => Ok(()),
    }
}
