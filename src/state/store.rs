//! The state as views see it, with the way to change it.

use super::{Action, App};
use std::ops::Deref;
use std::rc::Rc;
use yew::Callback;

#[derive(Clone)]
pub struct Store {
    pub app: Rc<App>,
    pub dispatch: Callback<Action>,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.app, &other.app)
    }
}

impl Deref for Store {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

impl Store {
    /// A callback that always sends the same action.
    pub fn sends<Event>(&self, action: impl Into<Action>) -> Callback<Event> {
        let action = action.into();
        self.dispatch.reform(move |_| action.clone())
    }

    /// A callback that sends the action for its value.
    pub fn maps<Value, Sent: Into<Action>>(&self, action: impl Fn(Value) -> Sent + 'static) -> Callback<Value> {
        self.dispatch.reform(move |value| action(value).into())
    }
}
