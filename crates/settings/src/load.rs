//! Reads settings.

use crate::Settings;

/// Why settings were refused.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Settings {
    /// The defaults, overridden by TOML text.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        let settings: Self = toml::from_str(text).map_err(|error| Error(error.to_string()))?;
        settings.check().map_err(|conflict| Error(format!("{:?}: {}", conflict.keys, conflict.message)))?;
        Ok(settings)
    }

    /// These settings, overridden by assignments such as `bead.width=8`.
    pub fn with(&self, assignments: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        let mut table = toml::Value::try_from(self).map_err(|error| Error(error.to_string()))?;
        for assignment in assignments {
            let wrong = || Error(format!("cannot set {}", assignment.as_ref()));
            let (path, value) = assignment.as_ref().split_once('=').ok_or_else(wrong)?;
            let (section, key) = path.trim().split_once('.').ok_or_else(wrong)?;
            let section = table.get_mut(section).and_then(toml::Value::as_table_mut).ok_or_else(wrong)?;
            section.insert(key.into(), value.trim().parse().unwrap_or_else(|_| value.trim().into()));
        }
        Self::from_toml(&toml::to_string(&table).map_err(|error| Error(error.to_string()))?)
    }
}
