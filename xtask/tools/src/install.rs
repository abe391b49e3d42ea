//! Works out what is missing and hands it to the right installer.

mod apt;
pub(crate) mod dxc;
mod rustup;

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell};

use crate::Tool;
use crate::host::Host;

/// Installs each missing [`Tool`], rustfmt and clippy, and prints nothing if none is missing.
///
/// `sudo` is used only after the user agrees on the terminal. What cannot be installed for lack of
/// permission or of an installer is left missing, with instructions on standard error.
///
/// # Errors
///
/// Fails if an override is wrong, an installer fails, or a download has the wrong checksum.
pub fn install_missing() -> Result<()> {
    let shell = Shell::new()?;
    let host = Host::current();
    let mut missing = Vec::new();
    for tool in Tool::ALL {
        if tool.find()?.is_none() {
            missing.push(tool);
        }
    }

    let needs_dxc = missing.contains(&Tool::Dxc);
    let mut packages: Vec<_> = missing.into_iter().flat_map(debian_packages).copied().collect();
    if needs_dxc && dxc::WHEEL_RUNS_HERE && !dxc::has_pip(&shell) {
        packages.push("python3-pip");
    }

    // One installer's failure should not cost the user the other tools.
    let outcomes = [
        if packages.is_empty() { Ok(()) } else { apt::install(&shell, &host, &packages) },
        if needs_dxc { dxc::install(&shell, &host) } else { Ok(()) },
        rustup::add_missing_components(&shell, &host),
    ];
    let failures: Vec<_> =
        outcomes.into_iter().filter_map(Result::err).map(|error| format!("{error:#}")).collect();
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}

fn debian_packages(tool: Tool) -> &'static [&'static str] {
    match tool {
        Tool::Glslang => &["glslang-tools"],
        Tool::SpirvTools => &["spirv-tools"],
        Tool::Dxc => &[],
        Tool::Lavapipe => &["mesa-vulkan-drivers", "libvulkan1"],
    }
}

fn succeeds(command: Cmd<'_>) -> bool {
    command.quiet().ignore_stdout().ignore_stderr().run().is_ok()
}
