//! Generates the example spec.

fn main() {
    if let Err(error) = sameshade_codegen::build_script("spec") {
        panic!("\n{error}");
    }
}
