//! The settings explained for editors, as a JSON Schema.

use serde_json::{Map, Value, json};

use crate::Settings;
use crate::declare::Rule;
use crate::kind::{Described, Key, Kind};

/// A number in a string, before its unit.
const QUANTITY_PATTERN: &str = r"^\s*[-+]?\.?[0-9]";

impl Settings {
    /// The JSON Schema (draft 7) of a settings file.
    pub fn json_schema() -> String {
        let mut schema = schema_of(&Self::kind());
        schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
        schema["title"] = json!("onebead settings");
        format!("{schema:#}\n")
    }
}

fn schema_of(kind: &Kind) -> Value {
    match kind {
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Number(rule) => number("number", *rule),
        Kind::Whole(rule) => number("integer", *rule),
        Kind::Text => json!({ "type": "string" }),
        Kind::File => json!({ "type": "string", "minLength": 1 }),
        Kind::Word(spellings) => json!({ "enum": spellings }),
        Kind::Choice(all) => {
            let described = all.iter().map(|one| describe(schema_of(&one.kind), one.doc.trim()));
            json!({ "anyOf": described.collect::<Value>() })
        }
        Kind::List { item, length: None } => json!({ "type": "array", "items": schema_of(item) }),
        Kind::List { item, length: Some(length) } => {
            json!({ "type": "array", "items": schema_of(item), "minItems": length, "maxItems": length })
        }
        Kind::Table(keys) => {
            let properties: Map<_, _> = keys.iter().map(|key| (key.name.into(), property(key))).collect();
            json!({ "type": "object", "properties": properties, "additionalProperties": false })
        }
    }
}

fn property(key: &Key) -> Value {
    let mut schema = schema_of(&key.kind);
    if let Some(default) = (key.default)().filter(|default| !default.is_table()) {
        schema["default"] = json!(default);
    }
    match &key.kind {
        Kind::Number(_) | Kind::Whole(_) | Kind::List { .. } => {
            describe(schema, &format!("{} Takes {}.", key.doc.trim(), key.kind))
        }
        _ => describe(schema, key.doc.trim()),
    }
}

fn number(json_type: &str, rule: Rule) -> Value {
    let mut schema = json!({ "type": json_type, "minimum": rule.min, "maximum": rule.max });
    if !rule.unit.0.is_empty() {
        schema["type"] = json!([json_type, "string"]);
        schema["pattern"] = json!(QUANTITY_PATTERN);
    }
    schema
}

fn describe(mut schema: Value, description: &str) -> Value {
    schema["description"] = json!(description);
    schema
}
