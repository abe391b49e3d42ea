//! Takes Dawn, which holds Tint, from the npm package that binds it to Node.

use std::path::PathBuf;
use std::{fs, process};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::host::{Host, first_file};

const VERSION: &str = "0.6.2";

/// Named after the version, so that a new pin never picks up an old download.
fn cached_folder(host: &Host) -> Option<PathBuf> {
    Some(host.cache()?.join(format!("webgpu-{VERSION}")))
}

pub(crate) fn cached_module(host: &Host) -> Option<PathBuf> {
    Some(cached_folder(host)?.join("node_modules/webgpu/index.js"))
}

pub(super) fn has_npm(host: &Host) -> bool {
    executable(host).is_some()
}

fn executable(host: &Host) -> Option<PathBuf> {
    let name = if cfg!(windows) { "npm.cmd" } else { "npm" };
    first_file(host.path_list("PATH"), &[name])
}

pub(super) fn install(shell: &Shell, host: &Host) -> Result<()> {
    let Some(npm) = executable(host) else {
        eprintln!("Tint is missing: install Node with npm and run this again");
        return Ok(());
    };
    let destination =
        cached_folder(host).context("there is no cache folder for Tint: set SAMESHADE_CACHE")?;
    eprintln!("installing the npm package webgpu@{VERSION} in {}", destination.display());
    // Renaming within a folder is atomic, so no other run sees half a package.
    let partial = destination.with_file_name(format!("webgpu-partial-{}", process::id()));
    shell.create_dir(&partial)?;
    let outcome = cmd!(shell, "{npm} install --prefix {partial} webgpu@{VERSION}")
        .args(["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"])
        .quiet()
        .ignore_stdout()
        .run()
        .context("cannot download Tint")
        .and_then(|()| {
            fs::rename(&partial, &destination)
                .with_context(|| format!("cannot create {}", destination.display()))
        });
    shell.remove_path(&partial)?;
    outcome
}
