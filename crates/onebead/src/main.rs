//! The command line.

mod commands;
mod shell;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::shell::Terminal;

const EXAMPLES: &str = "\
Examples:
  onebead slice part.stl -c baam --preview part.html   Slice for a BAAM, and look before printing
  onebead config -c baam > site.toml                   Start a settings file of your own
  onebead inspect part.stl                             Show a mesh's size and defects

The exit status is 0 for success, 1 for a failure and 2 for a wrong call.";

/// A slicer for large pellet printers: each island of each layer is one closed bead
#[derive(Parser)]
#[command(name = "onebead", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print no progress and no summary, only warnings and errors
    #[arg(short, long, global = true, display_order = 100)]
    quiet: bool,
    /// The number of threads, which does not change the output [default: one per core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let terminal = Terminal::new(cli.quiet);
    match run(cli, &terminal) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => terminal.fail(&error),
    }
}

fn run(cli: Cli, terminal: &Terminal) -> anyhow::Result<()> {
    shell::handle_signals()?;
    // This thread is one of the pool's, so that `--threads 1` takes one core. To rayon, 0 is one thread per core.
    rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.map_or(0, usize::from))
        .use_current_thread()
        .build_global()?;
    cli.command.run(terminal)
}
