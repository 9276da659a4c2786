//! A reply that carries heights: a 32-bit length, that many bytes of JSON, and then 32-bit floats.

use std::convert::Infallible;

use axum::{
    body::{Body, Bytes},
    http::header,
    response::IntoResponse,
};
use serde_json::Value;

pub(super) fn reply(about: &Value, floats: Bytes) -> impl IntoResponse + use<> {
    let mut about = about.to_string().into_bytes();
    // The page reads the floats in place, so they must be aligned.
    about.resize(about.len().next_multiple_of(4), b' ');
    let head = [&(about.len() as u32).to_le_bytes()[..], &about].concat();
    let parts = [Bytes::from(head), floats];
    let length = parts.iter().map(Bytes::len).sum::<usize>().to_string();
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".into()),
        (header::CONTENT_LENGTH, length),
    ];
    (headers, Body::from_stream(futures_util::stream::iter(parts.map(Ok::<_, Infallible>))))
}
