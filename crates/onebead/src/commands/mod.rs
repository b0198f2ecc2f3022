//! The subcommands, one file each.

mod check;
mod completions;
mod config;
mod inspect;
mod slice;
mod transform;
mod tune;

use crate::shell::Terminal;

#[derive(clap::Subcommand)]
pub enum Command {
    Inspect(inspect::Args),
    Check(check::Args),
    Slice(slice::Args),
    Transform(transform::Args),
    Tune(tune::Args),
    Config(config::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, terminal: &Terminal) -> anyhow::Result<()> {
        match self {
            Self::Inspect(args) => args.run(terminal),
            Self::Check(args) => args.run(terminal),
            Self::Slice(args) => args.run(terminal),
            Self::Transform(args) => args.run(terminal),
            Self::Tune(args) => args.run(terminal),
            Self::Config(args) => args.run(terminal),
            Self::Completions(args) => args.run(terminal),
        }
    }
}
