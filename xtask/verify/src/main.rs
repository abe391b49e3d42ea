//! `cargo xtask verify`.

fn main() -> std::process::ExitCode {
    sameshade_verify::main()
}
