//! A sort for the page's short lists. Each use of the standard one adds over a kilobyte to the first screen.

use std::cmp::Ordering;

/// Stable, with n log n comparisons.
pub fn sorted_by<T>(items: impl IntoIterator<Item = T>, order: impl Fn(&T, &T) -> Ordering) -> Vec<T> {
    let mut sorted = Vec::new();
    for item in items {
        sorted.insert(sorted.partition_point(|earlier| order(earlier, &item).is_le()), item);
    }
    sorted
}
