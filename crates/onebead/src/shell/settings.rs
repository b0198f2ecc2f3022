//! The `-c` and `--set` flags.

use std::path::{Path, PathBuf};

use onebead_settings::{Loader, Settings};

use super::{Outputs, WrongCall};

#[derive(clap::Args)]
pub struct SettingsArgs {
    #[arg(short, long, value_name = "FILE|PRESET", help = config_help())]
    config: Vec<PathBuf>,
    /// Set one key, such as infill.density=40; it overrides every -c
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl SettingsArgs {
    /// The settings in force.
    pub fn load(&self) -> anyhow::Result<Settings> {
        self.layered().map_err(|error| match error.is_in_assignment() {
            true => WrongCall(error.to_string()).into(),
            false => error.into(),
        })
    }

    /// A place to create outputs that spares the inputs, the settings files and the files that those name.
    pub fn outputs(&self, settings: &Settings, inputs: &[&Path]) -> Outputs {
        let named = settings.files();
        Outputs::sparing(self.config.iter().chain(&named).map(PathBuf::as_path).chain(inputs.iter().copied()))
    }

    fn layered(&self) -> Result<Settings, onebead_settings::Error> {
        let loader = self.config.iter().try_fold(Loader::new(), |loader, path| match preset_named(path) {
            Some(name) => loader.preset(name),
            None => loader.file(path),
        })?;
        self.set.iter().try_fold(loader, |loader, assignment| loader.set(assignment))?.finish()
    }
}

/// A file comes before a preset of its name, so that a new preset never changes what an old command means.
fn preset_named(path: &Path) -> Option<&'static str> {
    Loader::presets().find(|name| path.as_os_str().eq_ignore_ascii_case(name) && !path.is_file())
}

fn config_help() -> String {
    let presets = Loader::presets().collect::<Vec<_>>().join(", ");
    format!("A TOML settings file or a preset ({presets}); later ones override earlier ones")
}
