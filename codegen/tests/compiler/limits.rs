//! No input panics, overflows the stack or hangs.

use sameshade_codegen::{Sources, check};

use crate::common::{DOUBLE, unformatted, with_operation, without_operations};

fn report(sources: &Sources) -> String {
    check(sources).unwrap_err().to_string()
}

#[test]
fn bodies_past_a_limit_are_refused() {
    let nested_sums = (0..12).fold("x".to_owned(), |inner, _| format!("sum(4, |i| {inner})"));
    for (value, message) in [
        (format!("{}x{}", "(".repeat(5000), ")".repeat(5000)), "nested too deeply"),
        (format!("{}x", "-".repeat(20_000)), "nested too deeply"),
        (format!("x{}", " + x".repeat(5000)), "nested too deeply"),
        (format!("x{}", " ".repeat(70_000)), "longer than"),
        (nested_sums, "expands to more than"),
        ("x; for i in 0..5000 {} let y = x".to_owned(), "a loop runs upward within"),
        (
            "x; let mut y = x; for i in 0..4000 { for j in 0..4000 { y += x; } } let twice = y"
                .to_owned(),
            "steps",
        ),
    ] {
        let report = report(&with_operation(DOUBLE.replace("x + x", &value)));
        assert!(report.contains(message), "{message}: {report:.400}");
    }
    assert!(
        report(&with_operation(format!("a = {}", "[".repeat(100_000)))).contains("double.toml:1")
    );
    assert!(report(&with_operation(vec![b'#'; 2 << 20])).contains("larger than 1 MiB"));
}

#[test]
fn chains_of_calls_neither_overflow_nor_explode() {
    for (length, calls, message) in [(40, 2, "with its calls inlined"), (300, 1, "nest more than")]
    {
        let mut sources = with_operation(DOUBLE.replace("x + x", "link0(x as f32) as F"));
        for index in 0..length {
            let body = if index + 1 == length {
                "x".to_owned()
            } else {
                vec![format!("link{}(x)", index + 1); calls].join(" + ")
            };
            let file = format!(
                "summary = 'A link.'\nhelper = true\nsignature = '(x: f32) -> f32'\nbody = '{body}'"
            );
            sources.set(&format!("trial/link{index}.toml"), file);
        }
        assert!(report(&sources).contains(message), "{length}");
    }
}

#[test]
fn wide_specs_past_a_limit_are_refused() {
    let wide = |body: &str| {
        format!(
            "summary = ''\nhelper = true\nsignature = '(a: mat<T, R, K>, b: vec<T, C>) -> T'\nfor.T = 'numbers'\nbody = '{body}'"
        )
    };
    let mut many = without_operations();
    (0..400).for_each(|index| many.set(&format!("trial/wide{index}.toml"), wide("b.x")));
    let slow = DOUBLE.replace(
        "let twice = x + x;",
        "let mut twice = x + x; for i in 0..4000 { for j in 0..100 { twice = twice; } }",
    );
    let rows = format!("edges = [{}", "{ args = [1], is = 2 }, ".repeat(100));
    for (sources, message) in [
        (many, "200000 choices of type and size"),
        (
            with_operation(wide(
                "sum(4, |i| sum(4, |j| sum(4, |k| sum(4, |l| sum(4, |m| b.x + b.x)))))",
            )),
            "for all its types and sizes",
        ),
        (with_operation(slow.replace("edges = [", &rows)), "the rows above take more than"),
        (
            with_operation(
                DOUBLE.replace("let twice", &format!("{}let twice", "let y = x;".repeat(3000))),
            ),
            "2000 variables",
        ),
        (
            with_operation(DOUBLE.replace("\"twice\"", &format!("{:?}", ["twice"; 40]))),
            "more than 32 names",
        ),
        (
            with_operation(String::from_iter((0..2000).map(|index| format!("key{index} = 1\n")))),
            "at least 500 errors",
        ),
    ] {
        let report = report(&sources);
        assert!(report.contains(message), "{message}: {report:.400}");
    }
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
