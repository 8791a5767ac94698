//! What a grouping of one's own costs, beside the one that each design makes.

use crate::CompareError;
use crate::choices::GROUPS;
use crate::cost::Trial;
use crate::designs::trials;
use crate::evaluator::Evaluator;
use crate::export::groups_csv;
use crate::scope::Portion;
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::Settings;
use acscope_engines::header::GROUPING;
use rustc_hash::FxHashMap;

const HOW: &str = "Bit-split and Split-AC share the keywords out among many small machines, and how they are shared out \
    decides the cost. Save a design's own grouping, change its column “group”, and open the file here.";
const METHOD: &str = "Each group is built as it is given, however large. A file is a table with the headings “number” \
    or “keyword”, and “group”; or has a line of keyword numbers for each group; or is a JSON list of such lists. Keywords \
    are numbered from 0 in the order in which they first appear.";

/// Each design's own grouping as a file, by its id and settings.
pub(crate) type Saved = FxHashMap<(&'static str, Settings), Option<String>>;

fn save_button(evaluator: &mut Evaluator, saved: &mut Saved, trial: &Trial) -> Option<Button> {
    let settings = trial.with(GROUPING.name, GROUPING.default).effective();
    let key = (trial.design.id, settings);
    evaluator.asked += 1;
    if !saved.contains_key(&key) && evaluator.allowance > 0 {
        let keywords = &evaluator.scope.keywords;
        let file = trial.design.groups(keywords, &key.1).ok().map(|groups| groups_csv(keywords, &groups));
        saved.retain(|other, _| other.0 != key.0);
        saved.insert(key.clone(), file);
        evaluator.spend(keywords.characters());
    }
    evaluator.missing += usize::from(!saved.contains_key(&key));
    let save = Deed::Save { name: format!("{}-groups.csv", trial.design.id), content: saved.get(&key)?.clone()? };
    Some(Button::new(format!("Save {}'s own grouping", trial.design.name), save))
}

pub(crate) fn blocks(evaluator: &mut Evaluator, saved: &mut Saved) -> Result<Vec<Block>, CompareError> {
    let given = evaluator.scope.grouped.as_ref().map(|(_, keywords)| keywords.clone()).transpose()?;
    let columns = ["design", "grouping", "machines", "paper bits", "CAM bits", "total bits", "change"];
    let mut table = Table::new("groupings", "Each design's own grouping, and yours", &columns);
    let mut buttons = Vec::new();
    for trial in trials(evaluator).into_iter().filter(|trial| trial.design.takes_groups()) {
        let own = evaluator.cost(Portion::All, &trial).and_then(Result::ok).map(|cost| cost.total());
        let portions =
            [(Portion::All, "its own")].into_iter().chain(given.as_ref().map(|_| (Portion::Grouped, "yours")));
        for (portion, whose) in portions {
            let cells = evaluator.cells(portion, &trial, |cost| {
                let change = own.map_or_else(Cell::pending, |own| Cell::change(own, cost.total()));
                let sizes = [cost.paper(), cost.cam(), cost.total()].map(Cell::bits);
                [Cell::count(cost.ledger.machines)].into_iter().chain(sizes).chain([change]).collect()
            });
            table.push([trial.cell(), Cell::text(whose)].into_iter().chain(cells), None);
        }
        buttons.extend(save_button(evaluator, saved, &trial));
    }
    let forget = given.as_ref().map(|_| Button::new("Forget yours", Deed::Apply(format!("{}=", GROUPS.parameter()))));
    let how = given.is_none().then(|| Block::Says(HOW.into()));
    let buttons = Block::Buttons(buttons.into_iter().chain(forget).collect());
    Ok(how.into_iter().chain([Block::Table(table), buttons, Block::Note(METHOD.into())]).collect())
}
