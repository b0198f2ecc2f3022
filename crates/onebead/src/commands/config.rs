//! `onebead config`.

use onebead_settings::Settings;

use crate::shell::{SettingsArgs, Terminal};

const EXAMPLES: &str = "\
Examples:
  onebead config -c baam > site.toml               Start a settings file from a preset
  onebead config -c site.toml --set walls.count=3  See what a job would use
  onebead config --schema > settings.schema.json   Get completion in an editor";

/// Print the settings in force, as commented TOML
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    settings: SettingsArgs,
    /// Print the JSON Schema of a settings file instead
    #[arg(long, conflicts_with = "SettingsArgs")]
    schema: bool,
}

impl Args {
    pub fn run(self, terminal: &Terminal) -> anyhow::Result<()> {
        terminal.print(if self.schema { Settings::json_schema() } else { self.settings.load()?.to_toml()? })
    }
}
