//! A reply that carries heights: a 32-bit length, that many bytes of JSON, and then 32-bit floats.

use std::convert::Infallible;

use axum::{
    body::{Body, Bytes},
    http::header,
    response::{IntoResponse, Response},
};
use serde::Serialize;

use super::table::{Answer, Typed};

pub(super) struct WithFloats<T>(pub(super) T, pub(super) Vec<Bytes>);

impl<T: Serialize + Typed + 'static> Answer for WithFloats<T> {
    type Json = T;
}

impl<T: Serialize> IntoResponse for WithFloats<T> {
    fn into_response(self) -> Response {
        let mut about = serde_json::to_vec(&self.0).expect("a reply is plain data");
        // The page reads the floats in place, so they must be aligned.
        about.resize(about.len().next_multiple_of(4), b' ');
        let head = [&(about.len() as u32).to_le_bytes()[..], &about].concat();
        let parts = [vec![Bytes::from(head)], self.1].concat();
        let length = parts.iter().map(Bytes::len).sum::<usize>().to_string();
        let headers = [
            (header::CONTENT_TYPE, "application/octet-stream".into()),
            (header::CONTENT_LENGTH, length),
        ];
        let body = Body::from_stream(futures_util::stream::iter(
            parts.into_iter().map(Ok::<_, Infallible>),
        ));
        (headers, body).into_response()
    }
}
