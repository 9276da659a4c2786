//! The names that the studio gives to saved work and to uploads.

/// In the studio's folder. Each upload has a folder in it, named by its id.
pub(crate) const UPLOADS_FOLDER: &str = "files";

pub(crate) fn new_id() -> String {
    format!("{:016x}", rand::random::<u64>())
}

pub(crate) fn is_id(text: &str) -> bool {
    text.len() == 16 && text.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
}
