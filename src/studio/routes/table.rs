//! The table of routes. Each takes one JSON request and gives one reply, and the page's types are made from theirs.

use std::sync::Arc;

use axum::{
    Json, Router,
    extract::State,
    http::header,
    response::{IntoResponse, Response},
    routing::post,
};
use serde::{Serialize, de::DeserializeOwned};

use crate::studio::{
    App,
    failure::{Asked, Reply},
};

/// Declares what the page sends.
macro_rules! requests {
    ($($item:item)*) => {$(
        #[derive(serde::Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
        #[serde(rename_all = "camelCase")]
        $item
    )*};
}

/// Declares what the page is sent.
macro_rules! replies {
    ($($item:item)*) => {$(
        #[derive(serde::Serialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "camelCase")]
        $item
    )*};
}
pub(in crate::studio) use {replies, requests};

#[cfg(test)]
pub(super) use ts_rs::TS as Typed;
/// Only the tests make the page's types.
#[cfg(not(test))]
pub(super) trait Typed {}
#[cfg(not(test))]
impl<T> Typed for T {}

/// A reply, and the JSON in it.
pub(super) trait Answer: IntoResponse {
    type Json: Typed + 'static;
}

impl Answer for () {
    type Json = ();
}

impl<T: Serialize + Typed + 'static> Answer for Json<T> {
    type Json = T;
}

pub(super) struct Png(pub(super) Vec<u8>);

impl IntoResponse for Png {
    fn into_response(self) -> Response {
        ([(header::CONTENT_TYPE, "image/png")], self.0).into_response()
    }
}

impl Answer for Png {
    type Json = ();
}

#[derive(Default)]
pub(super) struct Table {
    pub(super) router: Router<Arc<App>>,
    #[cfg(test)]
    pub(super) types: super::page_types::PageTypes,
}

impl Table {
    pub(super) fn route<Request, Response, Pending>(
        mut self,
        name: &str,
        handler: fn(Arc<App>, Request) -> Pending,
    ) -> Self
    where
        Request: DeserializeOwned + Typed + Send + 'static,
        Response: Answer + 'static,
        Pending: Future<Output = Reply<Response>> + Send + 'static,
    {
        #[cfg(test)]
        self.types.add_route::<Request, Response::Json>(name);
        let handle =
            move |State(app): State<Arc<App>>, Asked(asked): Asked<Request>| handler(app, asked);
        self.router = self.router.route(&format!("/api/{name}"), post(handle));
        self
    }
}
