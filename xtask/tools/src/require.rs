//! The rule that a missing tool is a named skip locally and a failure in CI.

use std::env;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::Tool;

/// Returns the tool's path, or reports a skip on standard error and returns `None`.
///
/// # Errors
///
/// Fails if the tool is missing in CI, or if [`Tool::find`] fails.
pub fn require(tool: Tool) -> Result<Option<PathBuf>> {
    let found = tool.find()?;
    if found.is_none() {
        // The test harness hides what a passing test prints with `eprintln!`.
        skip(tool, &env::var("CI").unwrap_or_default(), &mut io::stderr())?;
    }
    Ok(found)
}

fn skip(tool: Tool, ci_variable: &str, report: &mut impl Write) -> Result<()> {
    let is_local = matches!(ci_variable.to_ascii_lowercase().as_str(), "" | "false" | "0");
    ensure!(is_local, "{tool} is not installed, and CI may not skip it (run cargo xtask test)");
    Ok(writeln!(report, "skipped: {tool} is not installed (run cargo xtask test)")?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_local_skip_names_the_tool() {
        for ci_variable in ["", "false", "False", "0"] {
            let mut report = Vec::new();
            skip(Tool::Dxc, ci_variable, &mut report).unwrap();
            assert_eq!(report, b"skipped: DXC is not installed (run cargo xtask test)\n");
        }
    }

    #[test]
    fn ci_may_not_skip() {
        for ci_variable in ["true", "1", "woodpecker"] {
            assert_eq!(
                skip(Tool::Dxc, ci_variable, &mut io::sink()).unwrap_err().to_string(),
                "DXC is not installed, and CI may not skip it (run cargo xtask test)"
            );
        }
    }
}
