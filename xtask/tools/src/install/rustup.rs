//! Adds the toolchain components that a minimal rustup profile leaves out.

use anyhow::Result;
use xshell::{Shell, cmd};

use super::succeeds;
use crate::host::Host;

pub(super) fn add_missing_components(shell: &Shell, host: &Host) -> Result<()> {
    for (component, subcommand) in [("rustfmt", "fmt"), ("clippy", "clippy")] {
        if succeeds(cmd!(shell, "cargo {subcommand} --version")) {
            continue;
        }
        if host.executable(&["rustup"]).is_some() {
            eprintln!("installing {component} with rustup");
            cmd!(shell, "rustup component add {component}").quiet().run()?;
        } else {
            eprintln!("{component} is missing: install it the way you installed Rust");
        }
    }
    Ok(())
}
