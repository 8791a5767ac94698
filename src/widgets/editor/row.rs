//! One line as it is seen behind the text area: its number, its colours, and what is said of it.

use super::highlight::{Token, tokens};
use yew::prelude::*;

/// What stands beside a line.
#[derive(Clone, Default, PartialEq)]
pub struct Margin {
    /// A message about it, and whether that is of an error.
    pub message: Option<(String, bool)>,
    pub remark: String,
    pub figure: String,
    /// The remark and the figure, spelled out.
    pub explanation: String,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Counted from 1.
    pub number: usize,
    pub text: String,
    pub is_rule: bool,
    pub margin: Margin,
}

fn piece((token, text): (Token, &str)) -> Html {
    let class = match token {
        Token::Plain => return text.into(),
        Token::Comment => "comment",
        Token::Name => "name",
        Token::Sought => "sought",
        Token::Hex => "hex",
        Token::Text => "string",
    };
    html! { <span {class}>{text}</span> }
}

#[component]
pub fn Row(Props { number, text, is_rule, margin }: &Props) -> Html {
    let (words, title, severity) = match &margin.message {
        Some((message, is_error)) => (message, message, Some(if *is_error { "error" } else { "warning" })),
        None => (&margin.remark, &margin.explanation, None),
    };
    html! {
        <div class={classes!("row", severity)} title={(!title.is_empty()).then(|| title.clone())}>
            <span class="number">{number}</span>
            <span class="source">if *is_rule { {for tokens(text).into_iter().map(piece)} } else { {text} }</span>
            <span class="margin"><span class="words">{words}</span><span class="figure">{if severity == Some("error") { "!" } else { &margin.figure }}</span></span>
        </div>
    }
}
