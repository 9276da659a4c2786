//! The manual, which is built into the program and served as web pages.

use axum::{
    extract::Path,
    http::header,
    response::{Html, IntoResponse, Response},
};
use include_dir::{Dir, include_dir};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use super::page;

static DOCS: Dir = include_dir!("$CARGO_MANIFEST_DIR/docs");
const FRAME: &str = include_str!("help.html");

pub(super) async fn file(Path(name): Path<String>) -> Response {
    let Some(file) = DOCS.get_file(&name) else { return page::not_found() };
    match (name.rsplit_once('.').unwrap_or_default().1, file.contents_utf8()) {
        ("md", Some(text)) => Html(web_page(text)).into_response(),
        ("jpg", _) => ([(header::CONTENT_TYPE, "image/jpeg")], file.contents()).into_response(),
        ("png", _) => ([(header::CONTENT_TYPE, "image/png")], file.contents()).into_response(),
        _ => page::not_found(),
    }
}

fn web_page(markdown: &str) -> String {
    let mut events: Vec<Event> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
    let mut title = String::new();
    for start in 0..events.len() {
        let [Event::Start(Tag::Heading { id, .. }), rest @ ..] = &mut events[start..] else {
            continue;
        };
        let words = words_of_heading(rest);
        *id = Some(anchor(&words).into());
        if title.is_empty() {
            html::push_html(&mut title, [Event::Text(words.into())].into_iter());
        }
    }
    let mut body = String::new();
    html::push_html(&mut body, events.into_iter());
    FRAME
        .replace("{version}", env!("CARGO_PKG_VERSION"))
        .replace("{title}", &title)
        .replace("{body}", &body)
}

fn words_of_heading(events: &[Event]) -> String {
    let inside = events.iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    let words = inside.map(|event| match event {
        Event::Text(words) | Event::Code(words) => &**words,
        _ => "",
    });
    words.collect()
}

/// As GitHub makes it, so that a link works in both places.
fn anchor(heading: &str) -> String {
    let is_kept = |letter: &char| letter.is_alphanumeric() || " -_".contains(*letter);
    heading.chars().filter(is_kept).collect::<String>().to_lowercase().replace(' ', "-")
}
