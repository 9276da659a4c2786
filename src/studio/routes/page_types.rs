//! Writes the routes' types for the page's type checker, and fails while the file that it reads is out of date.

use std::{
    any::TypeId,
    collections::{BTreeMap, HashSet},
    fmt::Write,
    fs,
};

use ts_rs::{Config, TS, TypeVisitor};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/studio/routes.d.ts");
const HEADING: &str = "// Made from the Rust types by `cargo test page_types`. Do not edit it.\n";

#[derive(Default)]
pub(super) struct PageTypes {
    routes: String,
    visited: HashSet<TypeId>,
    declarations: BTreeMap<String, String>,
}

fn config() -> Config {
    Config::new().with_large_int("number")
}

impl TypeVisitor for PageTypes {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if !self.visited.insert(TypeId::of::<T>()) {
            return;
        }
        if T::output_path().is_some() {
            let (name, declaration) = (T::ident(&config()), T::decl(&config()));
            if let Some(earlier) = self.declarations.insert(name, declaration.clone()) {
                return assert_eq!(earlier, declaration, "two types have one name");
            }
        }
        T::visit_dependencies(self);
        T::visit_generics(self);
    }
}

impl PageTypes {
    pub(super) fn add_route<Request: TS + 'static, Reply: TS + 'static>(&mut self, name: &str) {
        let (request, reply) = (Request::name(&config()), Reply::name(&config()));
        writeln!(self.routes, "  {name:?}: {{ request: {request}, reply: {reply} }},").unwrap();
        self.visit::<Request>();
        self.visit::<Reply>();
    }
}

#[test]
fn the_page_has_the_types_of_the_routes() {
    let mut types = super::table().types;
    types.visit::<crate::studio::failure::Failure>();
    let mut text = format!("{HEADING}\nexport type Routes = {{\n{}}};\n", types.routes);
    for declaration in types.declarations.values() {
        // The comments stand in the Rust source.
        let code =
            declaration.lines().filter(|line| !line.starts_with("/**") && !line.starts_with(" *"));
        writeln!(text, "\nexport {}", code.collect::<String>()).unwrap();
    }
    if fs::read_to_string(FILE).ok().is_none_or(|old| old.replace('\r', "") != text) {
        fs::write(FILE, text).unwrap();
        panic!(
            "{FILE} was out of date, and has been written anew. Check the page against it, and commit it"
        );
    }
}
