//! The folders and variables that a search depends on, as a value that tests can make up.

use std::collections::HashMap;
use std::env::{self, consts};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

pub(crate) struct Host {
    pub(crate) variables: HashMap<OsString, OsString>,
    /// What the system folders are relative to.
    pub(crate) root: PathBuf,
}

impl Host {
    pub(crate) fn current() -> Self {
        // Windows ignores the case of names, and usually spells `PATH` as `Path`.
        let normalize =
            |name: OsString| if cfg!(windows) { name.to_ascii_uppercase() } else { name };
        let variables = env::vars_os().map(|(name, value)| (normalize(name), value)).collect();
        Self { variables, root: "/".into() }
    }

    pub(crate) fn variable(&self, name: &str) -> Option<&OsStr> {
        let value = self.variables.get(OsStr::new(name))?;
        (!value.is_empty()).then_some(value)
    }

    /// Splits a variable in the format of `PATH`.
    pub(crate) fn path_list(&self, name: &str) -> Vec<PathBuf> {
        self.variable(name).into_iter().flat_map(env::split_paths).collect()
    }

    /// Finds the first of `names` on `PATH` or in the Vulkan SDK.
    pub(crate) fn executable(&self, names: &[&str]) -> Option<PathBuf> {
        let folders = self.path_list("PATH").into_iter().chain(self.in_vulkan_sdk("bin"));
        let names: Vec<_> =
            names.iter().map(|name| format!("{name}{}", consts::EXE_SUFFIX)).collect();
        first_file(folders, &names)
    }

    pub(crate) fn library_folders(&self) -> Vec<PathBuf> {
        let multiarch = format!("usr/lib/{}-linux-gnu", consts::ARCH);
        let system = ["usr/local/lib", &multiarch, "usr/lib64", "usr/lib", "opt/homebrew/lib"];
        let mut folders = self.path_list("LD_LIBRARY_PATH");
        folders.extend(self.in_vulkan_sdk(if cfg!(windows) { "bin" } else { "lib" }));
        folders.extend(system.map(|folder| self.root.join(folder)));
        folders.extend(self.path("SYSTEMROOT").map(|windows| windows.join("System32")));
        folders
    }

    /// Where the Vulkan loader looks for driver manifests by default.
    pub(crate) fn vulkan_driver_folders(&self) -> Vec<PathBuf> {
        let mut folders = self.path_list("XDG_DATA_DIRS");
        if folders.is_empty() {
            folders.extend(["usr/local/share", "usr/share"].map(|folder| self.root.join(folder)));
        }
        folders.push(self.root.join("etc"));
        folders.extend(self.path("XDG_DATA_HOME").or_else(|| self.in_home(".local/share")));
        folders.iter().map(|folder| folder.join("vulkan/icd.d")).collect()
    }

    pub(crate) fn cache(&self) -> Option<PathBuf> {
        self.path("SAMESHADE_CACHE").or_else(|| {
            let user_cache = self.path("XDG_CACHE_HOME").or_else(|| self.in_home(".cache"))?;
            Some(user_cache.join("sameshade"))
        })
    }

    pub(crate) fn path(&self, variable: &str) -> Option<PathBuf> {
        self.variable(variable).map(PathBuf::from)
    }

    fn in_home(&self, folder: &str) -> Option<PathBuf> {
        Some(self.path("HOME")?.join(folder))
    }

    fn in_vulkan_sdk(&self, folder: &str) -> Option<PathBuf> {
        Some(self.path("VULKAN_SDK")?.join(folder))
    }
}

/// Looks in each folder in turn for a file with one of `names`.
pub(crate) fn first_file(
    folders: impl IntoIterator<Item = PathBuf>,
    names: &[impl AsRef<Path>],
) -> Option<PathBuf> {
    folders
        .into_iter()
        .flat_map(|folder| names.iter().map(move |name| folder.join(name)))
        .find(|path| path.is_file())
}
