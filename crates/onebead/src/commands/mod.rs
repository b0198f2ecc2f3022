//! The subcommands, one file each.

mod completions;
mod config;

use crate::shell::Terminal;

#[derive(clap::Subcommand)]
pub enum Command {
    Config(config::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, terminal: &Terminal) -> anyhow::Result<()> {
        match self {
            Self::Config(args) => args.run(terminal),
            Self::Completions(args) => args.run(terminal),
        }
    }
}
