//! Which rules two sets share, by their gids and sids.

use acscope_input::rules::Rule;
use rustc_hash::FxHashMap;

/// Whether two rules are written the same, wherever they stand and however they are broken into lines.
fn is_same(one: &Rule, other: &Rule) -> bool {
    (&one.action, &one.header, one.transactional) == (&other.action, &other.header, other.transactional)
        && one
            .options
            .iter()
            .map(|option| (&option.name, &option.value))
            .eq(other.options.iter().map(|option| (&option.name, &option.value)))
}

/// The places of the rules that differ, in the old set and in the new. Where a sid is used twice, equal rules pair first.
pub(super) fn differences(sides: [(&[Rule], &[usize]); 2]) -> Vec<[Option<usize>; 2]> {
    let [(old, old_places), (new, new_places)] = sides;
    // Rules without a sid can only be told apart by all their text.
    let key = |rule: &Rule| if rule.sid.is_some() { rule.id() } else { rule.to_string() };
    let mut unpaired = FxHashMap::<String, Vec<usize>>::default();
    old_places.iter().for_each(|&place| unpaired.entry(key(&old[place])).or_default().push(place));
    let mut differing = Vec::new();
    for &place in new_places {
        let namesakes = unpaired.entry(key(&new[place])).or_default();
        match namesakes.iter().position(|&other| is_same(&old[other], &new[place])) {
            Some(index) => drop(namesakes.swap_remove(index)),
            None => differing.push(place),
        }
    }
    let mut pairs: Vec<_> = differing
        .into_iter()
        .map(|place| [unpaired.get_mut(&key(&new[place])).and_then(Vec::pop), Some(place)])
        .collect();
    pairs.extend(unpaired.into_values().flatten().map(|place| [Some(place), None]));
    pairs.sort_unstable_by_key(|&[old, new]| (new.is_none(), new, old));
    pairs
}
