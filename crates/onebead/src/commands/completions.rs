//! `onebead completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::shell::Terminal;

const EXAMPLES: &str = "\
Examples:
  onebead completions bash > ~/.local/share/bash-completion/completions/onebead
  onebead completions fish > ~/.config/fish/completions/onebead.fish";

/// Print a script that lets a shell complete onebead's commands
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self, terminal: &Terminal) -> anyhow::Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "onebead", &mut script);
        terminal.print(String::from_utf8(script)?)
    }
}
