//! The manual, as the studio serves it.

use std::collections::BTreeSet;

use super::client::*;
use crate::support::*;

fn values<'a>(page: &'a str, attribute: &'a str) -> impl Iterator<Item = &'a str> {
    page.split(attribute).skip(1).map(|rest| rest.split('"').next().unwrap())
}

/// The path that a link in the page at `from` leads to.
fn resolved(from: &str, link: &str) -> String {
    let mut parts: Vec<&str> = from.split('/').collect();
    match link {
        "" => return from.into(),
        _ if link.starts_with('/') => return link.into(),
        _ => parts.pop(),
    };
    for part in link.split('/') {
        if part == ".." { _ = parts.pop() } else { parts.push(part) }
    }
    parts.join("/")
}

#[test]
fn every_page_and_picture_is_reached_from_the_contents_and_no_link_is_broken() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let get = |path: &str| {
        let reply = studio.send(&format!("GET {path}"), &[("X-Simterra-Token", "")], b"");
        assert_eq!(reply.status, 200, "{path}");
        String::from_utf8_lossy(&reply.body).into_owned()
    };
    let (mut to_read, mut seen) = (vec!["/help/manual/README.md".to_owned()], BTreeSet::new());
    while let Some(path) = to_read.pop() {
        if !seen.insert(path.clone()) {
            continue;
        }
        let page = get(&path);
        let links = values(&page, "href=\"").filter(|link| !link.starts_with("http"));
        for link in links.chain(values(&page, "src=\"")).filter(|_| path.ends_with(".md")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = resolved(&path, file);
            assert!(
                anchor.is_empty() || values(&get(&target), "id=\"").any(|id| id == anchor),
                "{path}: {link}"
            );
            to_read.push(target);
        }
    }
    for folder in ["", "manual/", "pictures/"] {
        for entry in fixture("../docs").join(folder).read_dir().unwrap().map(Result::unwrap) {
            let path = format!("/help/{folder}{}", entry.file_name().display());
            assert!(entry.path().is_dir() || seen.contains(&path), "no page links to {path}");
        }
    }
    for path in ["/help/../Cargo.toml", "/help/%2e%2e/README.md", "/help/manual"] {
        assert_eq!(studio.send(&format!("GET {path}"), &[], b"").status, 404, "{path}");
    }
}
