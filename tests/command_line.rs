//! The command line behaves as a shell's user expects.

use crate::support::{Scratch, assert_mentions};

#[test]
fn every_command_has_help_with_examples() {
    let scratch = Scratch::new();
    let help = scratch.run("--help").stdout;
    let listed =
        help.lines().skip_while(|&line| line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = listed.filter(|&command| command != "help").collect();
    assert!(commands.contains(&"config"));
    for command in commands {
        assert_mentions(
            &scratch.run(&format!("{command} --help")).stdout,
            &["Example", &format!("  onebead {command} ")],
        );
    }
}

#[test]
fn shells_get_completions() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_mentions(&Scratch::new().run(&format!("completions {shell}")).stdout, &["config", "threads"]);
    }
}

#[test]
fn later_settings_override_earlier_ones_and_set_overrides_all() {
    let scratch = Scratch::new();
    scratch.write("job.toml", "[bead]\nwidth = 7\nheight = 3");
    let config = scratch.run("config --set bead.height=2 -c baam -c job.toml").stdout;
    assert_mentions(&config, &["\nwidth = 7.0\n", "\nheight = 2.0\n", "\ndialect = \"baam\"\n"]);

    scratch.write("saved.toml", &config);
    assert_eq!(scratch.run("config -c saved.toml").stdout, config);
}

#[test]
fn a_file_comes_before_a_preset_of_its_name() {
    let scratch = Scratch::new();
    scratch.write("baam", "bead.width = 7");
    assert_mentions(&scratch.run("config -c baam").stdout, &["\nwidth = 7.0\n"]);
}

#[test]
fn a_bad_file_is_a_failure_and_a_bad_flag_is_a_wrong_call() {
    let scratch = Scratch::new();
    scratch.write("job.toml", "[bead]\nwidht = 7");
    assert_mentions(&scratch.refuse(1, "config -c job.toml"), &["job.toml:2:", "`bead.width`"]);
    assert_mentions(&scratch.refuse(1, "config -c bam"), &["bam", "presets are baam"]);
    assert_mentions(&scratch.refuse(1, "config -c ."), &["folder"]);
    assert_mentions(&scratch.refuse(2, "config --set bead.widht=7"), &["`bead.width`"]);
    assert_mentions(&scratch.refuse(2, "config --set bead.width"), &["KEY=VALUE"]);
    scratch.refuse(2, "config --threads 0");
    scratch.refuse(2, "config --schema -c baam");
    scratch.refuse(2, "slise");
}

#[test]
fn a_name_cannot_steer_the_terminal_or_forge_a_message() {
    let error = Scratch::new().refuse(1, "config -c a\x1b[2J\r\nwarning:b");
    assert!(!error.contains(['\x1b', '\r']) && !error.contains("\nwarning:"), "{error:?}");
}
