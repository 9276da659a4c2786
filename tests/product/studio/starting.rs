use std::{
    io::{BufRead, BufReader},
    net::TcpListener,
};

use serde_json::json;

use super::client::*;
use crate::support::*;

#[test]
fn a_busy_usual_port_is_no_error_but_a_busy_chosen_one_is() {
    let desk = Desk::new();
    let (first, second) = (Studio::start_with(&desk, &[]), Studio::start_with(&desk, &[]));
    assert_ne!(first.host, second.host);
    second.post("alive", serde_json::Value::Null).ok();
    let busy = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = busy.local_addr().unwrap().port().to_string();
    desk.fails(&format!("studio --no-open --dir other --port {port}"), 1, &[&port]);
}

#[test]
fn the_page_can_quit_it() {
    let desk = Desk::new();
    let mut studio = Studio::start(&desk);
    studio.post("quit", json!(null)).ok();
    assert!(studio.process.wait().unwrap().success());
}

#[test]
fn with_no_arguments_and_no_terminal_it_prints_the_usage() {
    Desk::new().fails("", 2, &["Usage", "studio", "generate"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_is_dropped_on_the_program_starts_the_studio() {
    let desk = Desk::new();
    desk.put_terrain("my land.r32", &marker());
    // With no PATH, no browser is found to open.
    let mut command = program(&desk);
    command.arg("my land.r32").env_clear().env("PATH", "").env("XDG_DATA_HOME", desk.path("data"));
    let mut process = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    let said: Vec<String> = BufReader::new(process.stdout.take().unwrap())
        .lines()
        .take(1)
        .map(Result::unwrap)
        .collect();
    process.kill().unwrap();
    process.wait().unwrap();
    assert!(said[0].contains("http://127.0.0.1:"), "{said:?}");
    let copies = desk.names_in("data/simterra/files");
    assert_eq!(desk.names_in(&format!("data/simterra/files/{}", copies[0])), ["my land.r32"]);
}

#[test]
fn a_recipe_on_the_command_line_brings_its_files_to_the_first_page() {
    let desk = Desk::new();
    desk.put_terrain("theirs.r32", &marker());
    desk.ok("generate --north theirs.r32 -o a.r32 --save-recipe mine.toml");
    let studio = Studio::start_with(&desk, &["--port", "0", "mine.toml"]);
    let opening = || studio.post("start", json!(null)).json()["opening"].to_string();
    let first = opening();
    assert!(first.contains("/mine.toml") && first.contains("/theirs.r32"), "{first}");
    assert_eq!(opening(), "[]");
    desk.fails("studio none.r32 --no-open --port 0 --dir studio", 1, &["none.r32", "no such file"]);
}

#[test]
fn every_card_has_a_picture_before_any_land_is_made() {
    use simterra::{Choice, Preset};
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    for preset in Preset::ALL {
        let picture = studio.send(&format!("GET /cards/{preset}.jpg"), &[], b"").ok();
        assert_eq!(decode(&picture, "a.jpg").unwrap().heightmap.width(), 128, "{preset}");
    }
}
