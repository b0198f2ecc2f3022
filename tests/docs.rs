//! The documents that are generated stay current.

use std::{env, fs};

use onebead_settings::Settings;

use crate::support::repository;

#[test]
fn the_settings_reference_and_schema_are_current() {
    for (name, text) in
        [("docs/settings.md", Settings::reference()), ("docs/settings.schema.json", Settings::json_schema())]
    {
        if env::var_os("UPDATE_DOCS").is_some() {
            fs::write(repository(name), &text).unwrap();
        }
        assert!(
            fs::read_to_string(repository(name)).unwrap().lines().eq(text.lines()),
            "{name} is stale; run UPDATE_DOCS=1 cargo test -p onebead --test end_to_end docs"
        );
    }
}
