//! No input panics, overflows the stack or hangs.

use sameshade_codegen::{Sources, check};

use crate::common::{DOUBLE, unformatted, with_operation, without_operations};

/// The first error's message and help, and the count. The source that it quotes is too long to keep.
fn refusal(sources: &Sources) -> String {
    let report = check(sources).unwrap_err().to_string();
    let line = |start| report.lines().map(str::trim).find(|line| line.starts_with(start)).unwrap();
    format!("{}\n{}\n{}\n\n", line("error: "), line("= help: "), line("the spec has"))
}

#[test]
fn bodies_past_a_limit_are_refused() {
    let values = [
        format!("{}x{}", "(".repeat(5000), ")".repeat(5000)),
        format!("{}x", "-".repeat(20_000)),
        format!("x{}", " + x".repeat(5000)),
        format!("x{}", " ".repeat(70_000)),
        (0..12).fold("x".to_owned(), |inner, _| format!("sum(4, |i| {inner})")),
        format!("x{}", "; let twice = x".repeat(2100)),
        "x; for i in 0..5000 {} let y = x".to_owned(),
        "x; let mut y = x; for i in 0..4000 { for j in 0..4000 { y += x; } } let twice = y"
            .to_owned(),
    ];
    insta::assert_snapshot!(
        values.map(|value| refusal(&with_operation(DOUBLE.replace("x + x", &value)))).concat()
    );
}

#[test]
fn files_past_a_limit_are_refused() {
    let slow = DOUBLE.replace(
        "let twice = x + x;",
        "let mut twice = x + x; for i in 0..4000 { for j in 0..100 { twice = twice; } }",
    );
    let files = [
        format!("a = {}", "[".repeat(100_000)),
        "#".repeat(2 << 20),
        wide("sum(4, |i| sum(4, |j| sum(4, |k| sum(4, |l| sum(4, |m| b.x + b.x)))))"),
        slow.replace("edges = [", &format!("edges = [{}", "{ args = [1], is = 2 }, ".repeat(100))),
        DOUBLE.replace("\"twice\"", &format!("{:?}", ["twice"; 40])),
        String::from_iter((0..2000).map(|index| format!("key{index} = 1\n"))),
    ];
    insta::assert_snapshot!(files.map(|file| refusal(&with_operation(file))).concat());
}

/// An operation of 576 choices of type and size.
fn wide(body: &str) -> String {
    format!(
        "summary = ''\nhelper = true\nsignature = '(a: mat<T, R, K>, b: vec<T, C>) -> T'\nfor.T = 'numbers'\nbody = '{body}'"
    )
}

#[test]
fn specs_past_a_limit_are_refused() {
    let chain = |length: usize, calls: usize| {
        let mut sources = with_operation(DOUBLE.replace("x + x", "link0(x as f32) as F"));
        for index in 0..length {
            let body = if index + 1 == length {
                "x".to_owned()
            } else {
                vec![format!("link{}(x)", index + 1); calls].join(" + ")
            };
            let file = format!(
                "summary = ''\nhelper = true\nsignature = '(x: f32) -> f32'\nbody = '{body}'"
            );
            sources.set(&format!("trial/link{index}.toml"), file);
        }
        sources
    };
    let (mut many_sizes, mut many_names) = (without_operations(), without_operations());
    (0..400).for_each(|index| many_sizes.set(&format!("trial/wide{index}.toml"), wide("b.x")));
    let named = DOUBLE.replace("glsl = \"twice\"", &format!("hlsl = {:?}", ["twice"; 32]));
    (0..120).for_each(|index| many_names.set(&format!("trial/named{index}.toml"), named.as_str()));
    insta::assert_snapshot!(
        [chain(40, 2), chain(300, 1), many_sizes, many_names].each_ref().map(refusal).concat()
    );
}

/// Swaps, drops and repeats pieces of real files. Whatever still passes must also generate.
#[test]
fn damaged_files_never_panic() {
    let pieces_of =
        |text: &'static str| Vec::from_iter(text.split_inclusive(|c: char| !c.is_alphanumeric()));
    let tour = [
        include_str!("../tour/search.toml"),
        include_str!("../tour/division.toml"),
        include_str!("../tour/shapes.toml"),
    ];
    let originals = Vec::from_iter([DOUBLE].into_iter().chain(tour).map(pieces_of));
    let mut rng = fastrand::Rng::with_seed(1);
    let mut sources = without_operations();
    sources.set("trial/casts.toml", include_str!("../tour/casts.toml"));
    sources.set("trial/clamp.toml", "summary = ''\nhelper = true\nsignature = '(x: F, a: F, b: F) -> F'\nfor.F = 'floats'\nbody = 'select(x < a, a, select(x > b, b, x))'");
    let (mut refused, mut accepted) = (0, 0);
    for turn in 0..200 {
        let mut pieces = originals[turn % originals.len()].clone();
        let (at, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
        match rng.u8(0..3) {
            0 => pieces.swap(at, other),
            1 => drop(pieces.remove(at)),
            _ => pieces[at] = pieces[other],
        }
        sources.set("trial/damaged.toml", pieces.concat());
        match unformatted(&sources) {
            Ok(_) => accepted += 1,
            Err(error) => {
                assert!(error.to_string().contains("help: "), "{error}");
                refused += 1;
            }
        }
    }
    assert!(refused > 100 && accepted > 3, "{refused} refused and {accepted} accepted");
}
