//! Shaders that include the headers as engines do, and not as we would like them to.

use sameshade_gpu::{Checker, Language, Stage};

use crate::catalog::{Catalog, is_usable, target_of};
use crate::shader::frame::{Frame, Words};

/// What common engines and shader libraries define before they include anything.
const MACROS: &str = "#define saturate(x) clamp(x, 0.0, 1.0)
#define mod(x, y) ((x) - (y) * floor((x) / (y)))
#define lerp(x, y, s) ((x) + (s) * ((y) - (x)))
#define frac(x) ((x) - floor(x))
#define mul(a, b) ((b) * (a))
#define half float
#define real float
#define PI 3.14159265
#define FLT_MAX 3.402823466e+38
";

pub struct Host {
    pub description: &'static str,
    pub stage: Stage,
    pub source: String,
}

pub fn all(checker: &Checker, catalog: &Catalog) -> Vec<Host> {
    let (language, stage) = (checker.language(), Stage::Fragment);
    let frame = Frame { language, profile: checker.profile(), stage };
    let folder = format!("shaders/{}/", target_of(language));
    let paths = catalog.headers.keys().map(String::as_str);
    let forward = Vec::from_iter(
        paths.filter(|path| path.starts_with(&folder) && is_usable(path, checker.features())),
    );
    let backward = Vec::from_iter(forward.iter().copied().rev());
    let host = |description, before: &str, paths: &[&str]| {
        let headers = String::from_iter(paths.iter().map(|path| catalog.headers[*path].as_str()));
        Host {
            description,
            stage,
            source: frame.directives(paths)
                + before
                + &headers
                + &frame.program(&[], Words::default()),
        }
    };
    let mut hosts = vec![
        host("all headers together", "", &forward),
        host("all headers in reverse", "", &backward),
    ];
    if language != Language::Wgsl {
        hosts.push(host("all headers twice", "", &[&forward[..], &backward].concat()));
        hosts.push(host("after a host's macros", MACROS, &forward));
    }
    hosts
}
