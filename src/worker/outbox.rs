//! Replies that are sent together, so that the page draws once.

use super::protocol::{Reply, TaskProgress};
use acscope_figures::export::pgfplots;
use acscope_figures::section::{Block, Section};

fn plots(section: &Section) -> Vec<(String, String)> {
    let charts =
        section.blocks.iter().flat_map(|block| if let Block::Charts(charts) = block { &charts[..] } else { &[] });
    charts.filter_map(|(title, chart)| Some((title.clone(), pgfplots::document(chart, title, &[])?))).collect()
}

pub struct Outbox<'a> {
    replies: Vec<Reply>,
    post: &'a mut dyn FnMut(Vec<Reply>),
}

impl<'a> Outbox<'a> {
    pub fn new(post: &'a mut dyn FnMut(Vec<Reply>)) -> Self {
        Self { replies: Vec::new(), post }
    }

    pub fn send(&mut self, reply: Reply) {
        if let Reply::Comparison(Ok(section))
        | Reply::Race(Ok(section))
        | Reply::Review(Ok(section), _)
        | Reply::Marks(Ok(section)) = &reply
        {
            self.replies.push(Reply::Plots(plots(section)));
        }
        self.replies.push(reply);
    }

    /// Tells the page at once.
    pub fn progress(&mut self, doing: impl ToString, share: Option<f32>) {
        self.send(Reply::Progress(TaskProgress { doing: doing.to_string(), share }));
        self.flush();
    }

    pub fn flush(&mut self) {
        if !self.replies.is_empty() {
            (self.post)(std::mem::take(&mut self.replies));
        }
    }
}
