//! How an engine tells what it does, at no cost when nobody listens.

/// Receives the events of a constructor or a step.
pub trait Observer<Event> {
    /// Takes note of an event. The closure runs only if the event is wanted.
    fn see(&mut self, event: impl FnOnce() -> Event);
}

/// The observer of bulk work; it compiles to nothing.
#[derive(Debug)]
pub struct Unobserved;

impl<Event> Observer<Event> for Unobserved {
    #[inline(always)]
    fn see(&mut self, _: impl FnOnce() -> Event) {}
}

impl<Event> Observer<Event> for Vec<Event> {
    fn see(&mut self, event: impl FnOnce() -> Event) {
        self.push(event());
    }
}

/// Passes a part's events on to the observer of the whole, wrapped by a function.
pub struct Wrapped<'a, O, F>(pub &'a mut O, pub F);

impl<O, F> std::fmt::Debug for Wrapped<'_, O, F> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Wrapped").finish_non_exhaustive()
    }
}

impl<Inner, Outer, O: Observer<Outer>, F: Fn(Inner) -> Outer> Observer<Inner> for Wrapped<'_, O, F> {
    #[inline(always)]
    fn see(&mut self, event: impl FnOnce() -> Inner) {
        let Self(outer, wrap) = self;
        outer.see(|| wrap(event()));
    }
}
