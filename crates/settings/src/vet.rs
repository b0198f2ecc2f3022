//! Vets parsed TOML against the declared keys, and brings its values to our units and spellings.

use std::path::Path;

use toml::de::{DeTable, DeValue};
use toml::{Spanned, Table, Value};

use crate::Settings;
use crate::declare::Rule;
use crate::error::excerpt;
use crate::kind::{Described, Key, Kind, dotted};
use crate::units;

/// A key or value that is refused, and the byte at which it starts.
pub(crate) struct Fault {
    pub at: usize,
    pub message: String,
}

/// The vetting of one text.
pub(crate) struct Vet<'a> {
    /// The text that the spans refer to.
    pub text: &'a str,
    /// The folder that relative paths start from.
    pub folder: &'a Path,
    /// Each key met so far, and the byte at which it starts.
    pub keys_met: Vec<(String, usize)>,
}

impl Vet<'_> {
    pub fn table(&mut self, path: &str, keys: &[Key], given: &DeTable<'_>) -> Result<Table, Fault> {
        let mut entries: Vec<_> = given.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        let mut table = Table::new();
        for (name, value) in entries {
            let (at, name) = (name.span().start, name.get_ref());
            let key = keys.iter().find(|key| key.name == name);
            let key = key.ok_or_else(|| Fault { at, message: unknown_key(path, name, keys) })?;
            let path = dotted(path, key.name);
            table.insert(key.name.into(), self.value(&path, &key.kind, value)?);
            self.keys_met.push((path, at));
        }
        Ok(table)
    }

    fn value(&mut self, path: &str, kind: &Kind, given: &Spanned<DeValue<'_>>) -> Result<Value, Fault> {
        let vetted = match (kind, given.get_ref()) {
            (Kind::Table(keys), DeValue::Table(table)) => Some(self.table(path, keys, table)?.into()),
            (Kind::List { item, length }, DeValue::Array(items)) if length.is_none_or(|n| n == items.len()) => {
                let path = if item.keys().is_empty() { &format!("an item of {path}") } else { path };
                Some(Value::Array(items.iter().map(|one| self.value(path, item, one)).collect::<Result<_, _>>()?))
            }
            (Kind::Choice(all), _) => all.iter().find_map(|one| self.value(path, &one.kind, given).ok()),
            (Kind::Word(spellings), DeValue::String(word)) => {
                spellings.iter().any(|one| one.eq_ignore_ascii_case(word.trim())).then(|| spellings[0].clone().into())
            }
            (Kind::Number(rule), value) => number(value, *rule).map(Value::Float),
            (Kind::Whole(rule), value) => number(value, *rule).filter(|n| n.fract() == 0.0).map(|n| (n as i64).into()),
            (Kind::Flag, DeValue::Boolean(flag)) => Some((*flag).into()),
            (Kind::Text, DeValue::String(text)) => Some(text.as_ref().into()),
            // Absolute, so that the settings still mean this file when they are saved somewhere else.
            (Kind::File, DeValue::String(file)) if !file.is_empty() => {
                std::path::absolute(self.folder.join(file.as_ref()))
                    .ok()
                    .and_then(|file| file.to_str().map(Value::from))
            }
            _ => None,
        };
        vetted.ok_or_else(|| self.refusal(path, kind, given))
    }

    fn refusal(&self, path: &str, kind: &Kind, value: &Spanned<DeValue<'_>>) -> Fault {
        let given = match &self.text[value.span()] {
            _ if value.get_ref().is_table() => "a table".into(),
            "" => "nothing".into(),
            text => excerpt(text),
        };
        let hint = match kind {
            Kind::Table(keys) => format!("; its keys are {}", names(keys)),
            Kind::Number(_) if given.contains(',') && !given.starts_with('[') => "; write decimals with a point".into(),
            Kind::List { .. } if !given.starts_with('[') => "; write a list as [a, b]".into(),
            _ => String::new(),
        };
        Fault { at: value.span().start, message: format!("{path} takes {kind}, not {given}{hint}") }
    }
}

/// The value in the rule's unit, if it is a number within the rule's range. NaN is within none.
fn number(given: &DeValue<'_>, rule: Rule) -> Option<f64> {
    let number = match given {
        DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix()).ok()? as f64,
        DeValue::Float(float) => float.as_str().parse().ok()?,
        DeValue::String(text) => units::convert(text, rule.unit)?,
        _ => return None,
    };
    (rule.min..=rule.max).contains(&number).then_some(number)
}

fn unknown_key(table: &str, name: &str, siblings: &[Key]) -> String {
    let (path, settings) = (dotted(table, &excerpt(name)), Settings::kind());
    let (lower_path, lower_name) = (path.to_lowercase(), excerpt(name).to_lowercase());
    // The bare name counts by itself too, so that a key in the wrong section finds its home.
    let likeness = |(other, key): &(String, &Key)| {
        strsim::normalized_damerau_levenshtein(&lower_path, other)
            + strsim::normalized_damerau_levenshtein(&lower_name, key.name)
    };
    let all = settings.descendants("");
    let nearest = all.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).map_or("", |(path, _)| path);
    let offer = if table.is_empty() { "The sections are".into() } else { format!("[{table}] has") };
    format!("unknown key `{path}`; did you mean `{nearest}`? {offer} {}", names(siblings))
}

fn names(keys: &[Key]) -> String {
    keys.iter().map(|key| key.name).collect::<Vec<_>>().join(", ")
}
