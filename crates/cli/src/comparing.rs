//! What `fit`, `sweep` and `report` share: their choices, and sections as text.

use crate::arguments::{Common, design_parser};
use crate::output;
use acscope_compare::choices::{
    BLOCK, BLOCKS, CAM, CAM_WEIGHT, CAP, CLASS, DESIGN, DEVICE, OFF, PLOT, POLICY, PRICED_IN, RAM, SERVICE, VARY,
};
use acscope_compare::export::Provenance;
use acscope_compare::section::{Block, Table};
use acscope_compare::{Choice, Choices, Question, Section, Study};
use acscope_engines::Design;
use acscope_engines::print::grouped;
use acscope_figures::chart::Chart;
use acscope_figures::export::{file_stem, pgfplots};
use acscope_figures::palette::Theme;
use acscope_input::ParsedInput;
use acscope_input::text::Text;
use anyhow::{Context, Result};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Instant;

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
    #[arg(long, value_name = "ID", help = DEVICE.help, conflicts_with_all = ["ram", "cam", "cam_weight", "block", "blocks"])]
    device: Option<String>,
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
            (DEVICE, &self.device),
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

/// A sweep of one's own.
#[derive(clap::Args)]
pub struct Experiment {
    /// A setting and its values: a list such as k=2,4,8, or a range such as k=1..16, fill=50..100+10 or
    /// max-states=16..1024*2. It may repeat; the first runs along the charts
    #[arg(long, value_name = "NAME=VALUES")]
    pub vary: Vec<String>,
    #[arg(long, value_name = "ID", help = DESIGN.help, requires = "vary")]
    design: Option<String>,
    #[arg(long, value_name = "FIGURE", help = PLOT.help, requires = "vary")]
    plot: Vec<String>,
    /// A folder to write each chart into, as pgfplots and as SVG
    #[arg(long, value_name = "FOLDER")]
    charts: Option<PathBuf>,
}

impl Experiment {
    pub fn choose(&self, choices: Choices) -> Choices {
        with(choices, [(DESIGN, &self.design)]).with(&VARY, self.vary.join(";")).with(&PLOT, self.plot.join(","))
    }

    /// Writes the charts, if they are asked for, and gives their paths.
    pub fn write_charts(&self, studied: &Studied) -> Result<Vec<String>> {
        let Some(folder) = &self.charts else { return Ok(Vec::new()) };
        std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let blocks =
            studied.sections.iter().flat_map(|section| section.blocks.iter().map(move |block| (section, block)));
        let mut paths = Vec::new();
        for (section, block) in blocks {
            let Block::Charts(charts) = block else { continue };
            for (title, chart) in charts {
                let stem = file_stem(&format!("{} {}", section.id, title.split([';', ',']).next().unwrap_or(title)));
                let tex = pgfplots::document(chart, title, &studied.provenance.lines()).map(|tex| ("tex", tex));
                for (ending, content) in tex.into_iter().chain([("svg", chart.svg(title, 720.0, Theme::Light))]) {
                    let path = folder.join(format!("{stem}.{ending}"));
                    std::fs::write(&path, content).with_context(|| format!("cannot write {}", path.display()))?;
                    paths.push(path.display().to_string());
                }
            }
        }
        Ok(paths)
    }
}

/// Answers, and what they were made from.
pub struct Studied {
    pub sections: Vec<Section>,
    /// The files and the filters, in words.
    pub sources: String,
    pub provenance: Provenance,
}

/// A study that times the designs on `text`, or else on a generated one.
pub fn timing_study(text: Option<&Text>) -> Study {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    Study::with_clock(|| START.elapsed().as_secs_f64() * 1000.0, text.map_or(Vec::new(), pieces))
}

/// A text's bytes, or a capture's payloads.
pub fn pieces(text: &Text) -> Vec<&[u8]> {
    match text {
        Text::Bytes(bytes) => vec![bytes],
        Text::Capture(capture) => capture.packets.iter().map(|packet| capture.payload(packet)).collect(),
    }
}

/// One whole answer, with a progress bar.
pub fn answer(study: &mut Study, parsed: &ParsedInput, part: Question, choices: &Choices) -> Result<Section> {
    let bar = output::progress(part.title(), Some(100));
    Ok(study.answer(parsed, part, choices, &mut |share| bar.set_position((share * 100.0) as u64))?)
}

impl Rules {
    /// Reads the rules and works these parts out.
    pub fn study(&self, parts: &[Question], choices: Choices, text: Option<&Text>) -> Result<Studied> {
        let given = [
            (POLICY, &self.policy),
            (SERVICE, &self.service),
            (CLASS, &self.class),
            (OFF, &self.off),
            (CAP, &self.cap),
        ];
        let mut choices = with(choices, given);
        choices.settings = self.common.settings()?;
        let (parsed, files) = self.common.read_fingerprinted()?;
        let mut study = timing_study(text);
        let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        Ok(Studied {
            sections: parts.iter().map(|&part| answer(&mut study, &parsed, part, &choices)).collect::<Result<_>>()?,
            sources: acscope_compare::export::sources(&parsed, &choices),
            provenance: Provenance::of_command(files, arguments),
        })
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
