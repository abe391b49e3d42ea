//! Answers about a spec's functions: `sameshade explain` and `sameshade eval`.

mod eval;
mod explain;
mod plain_text;

pub use eval::{Evaluation, evaluate};
pub use explain::explain;
