//! Who may talk to the studio: a test for each rule.

use std::net::TcpStream;

use serde_json::json;

use super::client::*;
use crate::support::*;

/// Every route in the router's own source, so that a new one cannot be missed.
fn routes() -> Vec<String> {
    let source = include_str!("../../../src/studio/routes/mod.rs");
    let names = source.split(".route(\"").skip(1).filter_map(|rest| rest.split('"').next());
    let routes: Vec<_> = names.chain(["upload"]).map(|name| format!("/api/{name}")).collect();
    assert!(routes.len() > 10);
    routes
}

#[test]
fn it_listens_on_127_0_0_1_alone() {
    let studio = Studio::start(&Desk::new());
    let port = studio.host.strip_prefix("127.0.0.1:").unwrap();
    assert!(TcpStream::connect(&studio.host).is_ok());
    // This is loopback too, and a server that listened on every address would answer it.
    assert!(TcpStream::connect(format!("127.0.0.2:{port}")).is_err());
}

#[test]
fn only_our_own_host_and_origin_are_answered() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let (host, port) = (&studio.host, studio.host.split(':').nth(1).unwrap());
    for request in ["GET /", "POST /api/works/list", "POST /api/quit"] {
        for (name, value) in [
            ("Host", format!("localhost:{port}")),
            ("Host", format!("rebound.example:{port}")),
            ("Host", "127.0.0.1".into()),
            ("Host", String::new()),
            ("Origin", "http://other.example".into()),
            ("Origin", format!("http://{host}.other.example")),
            ("Origin", format!("https://{host}")),
            ("Origin", "null".into()),
        ] {
            assert_eq!(
                studio.send(request, &[(name, &value)], b"").status,
                403,
                "{request} {value}"
            );
        }
    }
    assert_eq!(
        studio
            .send("POST /api/works/list", &[("Origin", &format!("http://{host}"))], b"null")
            .status,
        200
    );
}

#[test]
fn every_reply_forbids_framing_and_none_allows_other_origins() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let preflight = [("Origin", "http://other.example"), ("Access-Control-Request-Method", "POST")];
    for reply in [
        studio.send("GET /", &[], b""),
        studio.send("GET /main.js", &[], b""),
        studio.send("GET /nothing", &[], b""),
        studio.send("OPTIONS /api/land", &preflight, b""),
        studio.post("works/list", json!(null)),
    ] {
        let policy = reply.header("content-security-policy").unwrap();
        assert!(policy.contains("default-src 'none'") && policy.contains("frame-ancestors 'none'"));
        assert!(!policy.contains("unsafe") && !policy.contains('*') && !reply.has_cors_headers());
        assert_eq!(reply.header("x-frame-options"), Some("DENY"));
    }
}

#[test]
fn every_route_needs_this_runs_token() {
    let desk = Desk::new();
    let (studio, other_run) = (Studio::start(&desk), Studio::start(&desk));
    assert!(studio.token != other_run.token && studio.token.len() >= 32);
    for route in routes() {
        for method in ["GET", "POST", "DELETE"] {
            for token in ["", &other_run.token, &studio.token[1..], &format!("{}0", studio.token)] {
                let request = format!("{method} {route}?token={}", studio.token);
                assert_eq!(
                    studio.send(&request, &[("X-Simterra-Token", token)], b"").status,
                    401,
                    "{route}"
                );
            }
        }
    }
    let page = studio.send("GET /", &[("X-Simterra-Token", "")], b"").ok();
    assert!(!String::from_utf8(page).unwrap().contains(&studio.token));
}

#[test]
fn a_request_cannot_name_a_path_to_read() {
    let desk = Desk::new();
    desk.put_terrain("private.r32", &marker());
    let studio = Studio::start(&desk);
    let id =
        studio.upload("a.r32", desk.bytes("private.r32")).split('/').next().unwrap().to_owned();
    let whole = desk.path("private.r32").to_string_lossy().into_owned();
    for path in [
        &whole,
        "private.r32",
        "../../private.r32",
        &format!("{id}/../../../private.r32"),
        &format!("{id}/{whole}"),
    ] {
        let file = json!({ "file": path });
        let parts = [
            json!({ "source": file }),
            json!({ "opened": file }),
            json!({ "neighbours": { "north": file } }),
            json!({ "estate": { "files": [path] } }),
        ];
        for work in parts.map(|parts| work("hills", 1, parts)) {
            assert!(
                studio.post("land", json!({ "work": work })).refusal().contains("no copy"),
                "{work}"
            );
        }
        studio.post("identify", json!(path)).refusal();
        studio.post("inspect", json!({ "opened": { "file": path } })).refusal();
    }
    for name in ["..", ".", "", &desk.path("").to_string_lossy()] {
        assert!(studio.post("check-backup", json!(name)).refusal().contains("gone"));
    }
    studio.post("works/load", json!("../../private")).refusal();
    for page in ["/../mod.rs", "/%2e%2e/mod.rs", "//etc/hostname"] {
        assert_eq!(studio.send(&format!("GET {page}"), &[], b"").status, 404);
    }
}

#[test]
fn an_uploaded_recipe_gives_only_the_names_of_its_files() {
    let desk = Desk::new();
    desk.put_terrain("private.r32", &marker());
    let studio = Studio::start(&desk);
    let text = format!("version = 1\n[source]\nfile = '{}'", desk.path("private.r32").display());
    let recipe =
        studio.post("identify", json!(studio.upload("a.toml", text))).json()["recipe"].take();
    assert_eq!(recipe["source"]["file"], "private.r32");
    let action = json!({ "kind": "openRecipe", "recipe": recipe, "keepsPlace": false });
    studio
        .post("land", json!({ "work": studio.act(&work("hills", 1, json!({})), action) }))
        .refusal();
}

#[test]
fn a_request_cannot_name_a_path_to_write() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    for name in ["../../../out.r32", r"..\..\..\out.r32", &desk.path("out.r32").to_string_lossy()] {
        assert!(studio.upload(name, "x").ends_with("/out.r32"));
    }
    let history = json!({ "past": [], "present": work("hills", 1, json!({})), "future": [] });
    studio.post("works/save", json!({ "base": ["../../out", 0], "history": history })).ok();
    let mut estate = work("classic", 1, json!({}));
    estate["place"]["estate"] = json!({ "across": 1, "up": 1, "at": "1,1" });
    studio
        .post("download", json!({ "work": estate, "kind": "r32", "folder": desk.path("out") }))
        .ok();
    assert_eq!(desk.names_in(""), ["studio"]);
}

#[test]
fn too_large_a_request_is_refused_before_it_is_sent() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    for (route, length) in
        [("upload?name=a.r32", "1073741825"), ("land", "67108865"), ("works/save", "99999999999")]
    {
        let reply = studio.send(&format!("POST /api/{route}"), &[("Content-Length", length)], b"");
        assert_eq!(reply.status, 413, "{route}");
        reply.refusal();
    }
    let undeclared = [b"4100000\r\n", &vec![b' '; 0x4100000][..], b"\r\n0\r\n\r\n"].concat();
    let chunked = [("Content-Length", ""), ("Transfer-Encoding", "chunked")];
    assert_eq!(studio.send("POST /api/land", &chunked, &undeclared).status, 413);
    assert!(desk.names_in("studio/files").is_empty());
}
