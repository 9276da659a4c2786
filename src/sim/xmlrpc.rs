//! As much of XML-RPC as RemoteAdmin uses: one struct of strings in, one flat struct out.

use std::collections::HashMap;

use quick_xml::escape::partial_escape;
use roxmltree::{Document, Node};

const NO_SUCH_METHOD: &str = "-32601";

pub(super) fn request(method: &str, members: &[(&str, &str)]) -> String {
    let member = |&(name, value): &(&str, &str)| {
        let value = partial_escape(value);
        format!("<member><name>{name}</name><value><string>{value}</string></value></member>")
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?><methodCall><methodName>{method}</methodName><params><param><value><struct>{}</struct></value></param></params></methodCall>",
        members.iter().map(member).collect::<String>()
    )
}

#[derive(Debug, PartialEq)]
pub(super) enum Reply {
    /// Each member's text, whatever its type.
    Done(HashMap<String, String>),
    Refused(String),
    NoSuchMethod,
}

fn child<'a, 'x>(parent: Node<'a, 'x>, tag: &str) -> Option<Node<'a, 'x>> {
    parent.children().find(|node| node.has_tag_name(tag))
}

/// `None` if it is no XML-RPC reply.
pub(super) fn reply(body: &str) -> Option<Reply> {
    let document = Document::parse(body.trim_start_matches('\u{feff}')).ok()?;
    let root = Some(document.root_element()).filter(|root| root.has_tag_name("methodResponse"))?;
    let member = |node: Node| {
        let value = child(node, "value")?;
        let text = value.first_element_child().unwrap_or(value).text().unwrap_or_default();
        Some((child(node, "name")?.text()?.to_owned(), text.to_owned()))
    };
    let fields = root.descendants().find(|node| node.has_tag_name("struct"))?;
    let mut members: HashMap<_, _> = fields.children().filter_map(member).collect();
    let is = |name: &str, value: &str| members.get(name).is_some_and(|found| found == value);
    let reason = match child(root, "fault") {
        Some(_) if is("faultCode", NO_SUCH_METHOD) => return Some(Reply::NoSuchMethod),
        Some(_) => "faultString",
        None if is("success", "0") || is("saved", "0") => "error",
        None => return Some(Reply::Done(members)),
    };
    Some(Reply::Refused(members.remove(reason).unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_recorded_reply_is_understood() {
        let recorded = include_str!("../../fixtures/opensim/remote-admin.json");
        let recorded: Vec<serde_json::Value> = serde_json::from_str(recorded).unwrap();
        assert_eq!(recorded.len(), 18);
        for case in recorded {
            let name = case["case"].as_str().unwrap();
            let refusal = match name {
                "wrong password" => "wrong password",
                "save, unknown region" => "Region Nowhere not found",
                "load, other letter case" => "Region home not found",
                "load, file too large" => "use a file with size 256 x 256",
                "load, file too small" => "use a file with size 512 x 512",
                "load, missing file" => "none.r32 not found",
                _ => "",
            };
            match reply(case["body"].as_str().unwrap()).unwrap() {
                Reply::NoSuchMethod => assert_eq!(name, "unknown method"),
                Reply::Refused(why) => {
                    assert!(!refusal.is_empty() && why.contains(refusal), "{name}")
                }
                Reply::Done(members) => {
                    assert!(refusal.is_empty() && name != "unknown method", "{name}");
                    assert_eq!(members.contains_key("version"), name == "version");
                }
            }
        }
    }

    #[test]
    fn a_web_page_is_no_reply() {
        assert_eq!([reply("<html><struct/></html>"), reply("Not found")], [None, None]);
    }
}
