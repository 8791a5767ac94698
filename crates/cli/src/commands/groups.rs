//! `acscope groups`

use crate::arguments::{Common, Grouping, one_design_of};
use crate::output;
use acscope_compare::export::groups_csv;
use acscope_engines::header::GROUPING;
use acscope_engines::{Design, keyword_designs};
use anyhow::{Result, ensure};
use serde_json::json;
use std::io::Write;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The design whose grouping is printed
    #[arg(long, value_name = "ID", value_parser = one_design_of(keyword_designs().filter(|design| design.takes_groups())))]
    design: &'static Design,
    #[command(flatten)]
    grouping: Grouping,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let settings = arguments.common.settings()?;
    ensure!(
        settings.word(&GROUPING) == GROUPING.default,
        "with grouping=header a keyword may be in several machines, and a file gives it one group"
    );
    let keywords = arguments.grouping.apply(&arguments.common.read_usable()?.keywords, &[arguments.design])?;
    let groups = arguments.design.groups(&keywords, &settings)?;
    Ok(match arguments.common.json {
        true => output::json(out, &json!({"groups": groups})),
        false => out.write_all(groups_csv(&keywords, &groups).as_bytes()),
    }?)
}
