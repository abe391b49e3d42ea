//! Installs Debian packages, and never uses `sudo` unasked.

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::host::Host;

const UPDATE: &[&str] = &["apt-get", "update", "-qq"];
const INSTALL: &[&str] = &["apt-get", "install", "-qq", "--yes", "--no-install-recommends"];

#[derive(Debug, PartialEq)]
enum Permission {
    Root,
    Sudo,
    Denied,
}

pub(super) fn install(shell: &Shell, host: &Host, packages: &[&str]) -> Result<()> {
    let names = packages.join(" ");
    if !cfg!(target_os = "linux") || host.executable(&["apt-get"]).is_none() {
        eprintln!("install your system's equivalents of these Debian packages by hand: {names}");
        return Ok(());
    }

    let is_root = cmd!(shell, "id -u").read()? == "0";
    let can_ask = io::stdin().is_terminal()
        && io::stderr().is_terminal()
        && host.executable(&["sudo"]).is_some();
    let terminal = can_ask.then(|| io::stdin().lock());
    let prefix: &[&str] = match permission(is_root, &names, terminal, io::stderr())? {
        Permission::Root => &[],
        Permission::Sudo => &["sudo"],
        Permission::Denied => {
            eprintln!("some tools are missing; to install them, run:");
            eprintln!("    sudo apt-get update && sudo apt-get install {names}");
            return Ok(());
        }
    };

    eprintln!("installing with apt-get: {names}");
    // One unreachable source fails the update, though the packages may come from another.
    if let Err(error) = run(&[prefix, UPDATE].concat()) {
        eprintln!("warning: {error:#}");
    }
    run(&[prefix, INSTALL, packages].concat())
}

/// Unlike xshell, this leaves standard input attached for the questions of sudo and dpkg.
fn run(words: &[&str]) -> Result<()> {
    let line = words.join(" ");
    let status = Command::new(words[0]).args(&words[1..]).status();
    let status = status.with_context(|| format!("cannot run `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

fn permission(
    is_root: bool,
    packages: &str,
    terminal: Option<impl BufRead>,
    mut prompt: impl Write,
) -> io::Result<Permission> {
    if is_root {
        return Ok(Permission::Root);
    }
    let Some(mut terminal) = terminal else { return Ok(Permission::Denied) };
    write!(prompt, "Install {packages} with sudo apt-get? [y/N] ")?;
    prompt.flush()?;
    let mut answer = String::new();
    terminal.read_line(&mut answer)?;
    Ok(match answer.trim().to_ascii_lowercase().as_str() {
        "y" | "yes" => Permission::Sudo,
        _ => Permission::Denied,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const QUESTION: &str = "Install spirv-tools with sudo apt-get? [y/N] ";

    fn ask(is_root: bool, typed: Option<&str>) -> (Permission, String) {
        let mut prompt = Vec::new();
        let permission = permission(is_root, "spirv-tools", typed.map(str::as_bytes), &mut prompt);
        (permission.unwrap(), String::from_utf8(prompt).unwrap())
    }

    #[test]
    fn root_is_not_asked() {
        assert_eq!(ask(true, Some("n\n")), (Permission::Root, String::new()));
    }

    #[test]
    fn no_terminal_means_no_sudo() {
        assert_eq!(ask(false, None), (Permission::Denied, String::new()));
    }

    #[test]
    fn only_a_yes_allows_sudo() {
        for yes in ["y\n", "Y\n", " yes \n"] {
            assert_eq!(ask(false, Some(yes)), (Permission::Sudo, QUESTION.into()));
        }
        for other in ["", "\n", "n\n", "yesterday\n"] {
            assert_eq!(ask(false, Some(other)), (Permission::Denied, QUESTION.into()));
        }
    }
}
