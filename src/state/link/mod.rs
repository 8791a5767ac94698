//! The work as a URL's fragment. Only this module knows the parameters' names, which `docs/formats.md` lists.

mod encoding;
mod read;
mod write;

pub use read::{Link, LinkProblem};
pub use write::{can_hold, choices, course, learn, private, public};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::form::FilterField;
    use crate::state::work::Tab;
    use std::rc::Rc;

    #[test]
    fn a_hand_written_link_opens() {
        let link = Link::parse("#keywords=c++%0Aa=b&form=table&step=6&colour=red&view.labels=prefix&nocase");
        let setup = link.work().setup;
        assert_eq!((setup.rules.typed.as_str(), setup.text.typed.as_str()), ("c++\na=b", "ushers"));
        assert_eq!((setup.step, setup.notation.prefix_labels), (6, true));
        assert_eq!(setup.settings.iter().collect::<Vec<_>>(), [("form", "table")]);
        assert!(setup.rules.options.nocase && link.problems.is_empty());
    }

    #[test]
    fn any_work_reads_back_short_or_compressed() {
        let choices = "select=first&files-off=a%26b%0Ac&phase=build&broken=on&text-format=hex&packet=3&rules.cap=4\
            &keywords-name=a.txt&view.predict=on&view.links=all&compare.part=sensor&compare.ram=1&compare.class=x\
            &race.part=chip&race.lap=3&tab=learn&learn.exercise=bits&learn.seed=7&learn.a2=5&learn.marked=1";
        for (repeats, packed) in [(1, false), (500, true)] {
            let mut work = Link::parse(choices).work();
            work.setup.rules.typed = Rc::new("a&b=#%20 é\r\n".repeat(repeats));
            work.setup.text.typed = Rc::default();
            let fragment = public(&work, "unused");
            assert_eq!(fragment.contains("z1="), packed);
            assert_eq!(Link::parse(&fragment).work(), work);
        }
    }

    #[test]
    fn a_mangled_link_keeps_what_it_can_and_says_what_it_cannot() {
        let link = Link::parse("design=nope&step=-1&z1=!!&text=%90&keywords=ok");
        assert_eq!((link.work().setup.rules.typed.as_str(), link.problems.len()), ("ok", 4), "{:?}", link.problems);
    }

    #[test]
    fn version_1_of_a_compressed_link_opens() {
        let setup = Link::parse(include_str!("../../../tests/fixtures/link-1.txt").trim()).work().setup;
        assert_eq!((setup.rules.typed.lines().count(), setup.step), (404, 5));
    }

    #[test]
    fn a_filter_for_compare_alone_waits_for_that_tab() {
        assert!(Link::parse("compare.cap=2").work().setup.filter.is_empty());
        let work = Link::parse("compare.cap=2&tab=compare").work();
        assert_eq!((work.tab, work.setup.filter.get(FilterField::LengthCap)), (Tab::Compare, "2"));
    }
}
