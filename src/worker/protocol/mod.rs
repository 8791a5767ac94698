//! What the page and a worker say to each other.

mod course;
mod failure;
mod listing;
mod query;
mod reply;
mod rule_notes;

pub use course::{
    AnswerText, BlankForm, ExerciseSheet, HomeworkExercise, HomeworkSheet, LessonCard, LessonText, MarkedBlank,
    PageText,
};
pub use failure::Failure;
pub use listing::{Line, ListKind, ListQuery, Listing, PAGE_LINES, PacketFilter, Sort, Target, Tone};
pub use query::{
    Anchor, Command, ExportChoices, ExportFormat, InputFile, Job, LAST_STEP, Move, PayloadId, Query, ReportFormat,
    Request, ReviewFormat, RuleFiles, Seek, StageSize, TextFiles, TextOptions,
};
pub use reply::{
    CaptureReport, Download, Outcome, PacketReport, Reply, Response, RuleVerdict, RulesReport, ScanReport,
    TaskProgress, TextReport,
};
pub use rule_notes::RuleNotes;
