//! Random bodies that are well typed.
//!
//! Shader compilers may reorder float arithmetic, so it is done only on quarters below 8, where
//! every order is exact. Other floats are compared, chosen, rounded and converted.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ty {
    Int,
    Uint,
    Float,
    Bool,
}

/// In a pattern, `$i`, `$u`, `$f` and `$b` are expressions of those types, `$t` is one of the
/// pattern's own, and `$q` is a float that arithmetic is exact on.
const FOR_ANY: &[&str] = &[
    "select($b, $t, $t)",
    "if $b { $t } else { $t }",
    "[$t, $t, $t].zx.y",
    "{ let inner = $t; select($b, inner, $t) }",
    "select([$b, $b], [$t, $t], $t)[1]",
];
const FOR_INTEGERS: &[&str] = &[
    "$t + $t",
    "$t - $t",
    "$t * $t",
    "$t / $t",
    "$t % $t",
    "$t & $t",
    "$t | $t",
    "$t ^ $t",
    "$t << $u",
    "$t >> $u",
    "$t >> $i",
    "!$t",
    "min($t, $t)",
    "hlsl::max($t, $t)",
    "wgsl::clamp($t, $t, $t)",
    "wgsl::countLeadingZeros($t)",
    "bitfieldReverse($t)",
    "wgsl::extractBits($t, $u, $u)",
    "wgsl::dot([$t, $t], [$t, $t])",
    "([$t, $t] / [$t, $t] - $t).x",
    "poly($t, [$t, 3, $t])",
];
const FOR_INT: &[&str] = &[
    "-$i",
    "abs($i)",
    "sign($i)",
    "findMSB($u)",
    "bitCount($i)",
    "$u as i32",
    "$f as i32",
    "$b as i32",
    "sum(3, |k| $i * k)",
    "TABLE[$i]",
];
const FOR_UINT: &[&str] = &[
    "$i as u32",
    "$f as u32",
    "uint($b)",
    "$f.to_bits() & 0x7fffffff",
    "{ let (total, carry) = uaddCarry($u, $u); total ^ carry }",
];
const FOR_FLOAT: &[&str] = &[
    "$q + $q",
    "$q - $q * $q",
    "$q / 4.0",
    "mod($q, 1.5)",
    "dot(vec2($q, $q), vec2($q))",
    "-$f",
    "floor($f)",
    "trunc($f)",
    "roundEven($f)",
    "min($f, $f)",
    "hlsl::saturate($f)",
    "step($f, $f)",
    "$i as f32",
    "$u as f32",
    "$b as f32",
];
const FOR_BOOL: &[&str] = &[
    "$i < $i",
    "$u >= $u",
    "$f <= $f",
    "$i == $i",
    "$f != $f",
    "$b && $b",
    "$b || $b",
    "$b ^ $b",
    "!$b",
    "$u as bool",
    "any([$i, $i] > $i)",
    "all_of(2, |k| $u > k)",
];
const QUARTER: &str = "(($i & 63) - 32) as f32 * 0.25";

impl Ty {
    const ALL: [Self; 4] = [Self::Int, Self::Uint, Self::Float, Self::Bool];

    fn name(self) -> &'static str {
        ["i32", "u32", "f32", "bool"][self as usize]
    }

    fn patterns(self) -> Vec<&'static str> {
        match self {
            Self::Int => [FOR_ANY, FOR_INTEGERS, FOR_INT].concat(),
            Self::Uint => [FOR_ANY, FOR_INTEGERS, FOR_UINT].concat(),
            Self::Float => [FOR_ANY, FOR_FLOAT].concat(),
            Self::Bool => [FOR_ANY, FOR_BOOL].concat(),
        }
    }

    /// An extreme, a small number or any number, without a suffix.
    pub fn number(self, rng: &mut Rng) -> String {
        let (kind, at) = (rng.u8(0..3), rng.usize(0..6));
        match (self, kind) {
            (Self::Int, 0) => [0, 1, -1, 32, i32::MIN, i32::MAX][at].to_string(),
            (Self::Int, 1) => rng.i32(-40..40).to_string(),
            (Self::Int, _) => rng.i32(..).to_string(),
            (Self::Uint, 0) => [0, 1, 31, 32, 1 << 31, u32::MAX][at].to_string(),
            (Self::Uint, 1) => rng.u32(0..70).to_string(),
            (Self::Uint, _) => rng.u32(..).to_string(),
            (Self::Float, 0) => ["0.0", "-2.5", "1.0", "3e9", "-3e9", "1e30"][at].to_owned(),
            (Self::Float, _) => format!("{:?}", (rng.f32() - 0.5) * 20.0),
            (Self::Bool, _) => rng.bool().to_string(),
        }
    }
}

pub struct Operation {
    pub name: String,
    /// The length of its first parameter and of its result, unless it is per component.
    pub first_length: Option<usize>,
    pub result: Ty,
    body: String,
}

impl Operation {
    pub fn random(rng: &mut Rng, earlier: &[Self]) -> Self {
        let (result, first_length) =
            (Ty::ALL[rng.usize(0..4)], (rng.u8(0..3) == 0).then(|| rng.usize(2..=4)));
        let mut variables = vec![("b".to_owned(), Ty::Uint), ("x".to_owned(), Ty::Float)];
        match first_length {
            Some(length) => variables.extend((0..length).map(|at| (format!("a[{at}]"), Ty::Int))),
            None => variables.push(("a".to_owned(), Ty::Int)),
        }
        // Only the first few are called, so that inlining stays small.
        let callable = earlier.iter().take(3).filter(|each| each.first_length.is_none()).collect();
        let mut writer = Writer {
            rng,
            variables,
            callable,
            result: first_length
                .map_or("$t".to_owned(), |length| format!("[{}]", vec!["$t"; length].join(", "))),
        };
        let statements =
            String::from_iter((0..4).map(|index| writer.statement(index, result) + "\n"));
        let body = format!(
            "const TABLE: [i32; 3] = [7, -1, 65536];\n{statements}{}",
            writer.fill(&writer.result.clone(), result, 3)
        );
        Self { name: format!("body{}", earlier.len()), first_length, result, body }
    }

    /// Its path and its text.
    pub fn file(&self, rows: &[String]) -> (String, String) {
        let shaped = |ty: Ty| {
            self.first_length
                .map_or(ty.name().to_owned(), |length| format!("vec<{}, {length}>", ty.name()))
        };
        let signature =
            format!("(a: {}, b: u32, x: f32) -> {}", shaped(Ty::Int), shaped(self.result));
        let names = format!("names.random = {{ name = '{}', sizes = [3] }}", self.name);
        let text = format!(
            "summary = 'Random.'\nsignature = '{signature}'\n{names}\nbody = '''\n{}\n'''\nedges = [\n{}\n]\n",
            self.body,
            rows.join(",\n")
        );
        (format!("bodies/{}.toml", self.name), text)
    }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    variables: Vec<(String, Ty)>,
    callable: Vec<&'a Operation>,
    /// The pattern of what the body returns.
    result: String,
}

impl Writer<'_> {
    fn statement(&mut self, index: usize, result: Ty) -> String {
        let (name, ty) = (format!("local{index}"), Ty::ALL[self.rng.usize(0..4)]);
        let kind = self.rng.u8(0..8);
        if kind < 2 {
            let condition = if kind == 0 { "rare($b)" } else { "$b" };
            return self.fill(&format!("if {condition} {{ return {}; }}", self.result), result, 2);
        }
        let start = self.fill(
            &format!("let {}{name}: {} = $t;", if kind < 4 { "mut " } else { "" }, ty.name()),
            ty,
            2,
        );
        self.variables.push((name.clone(), ty));
        start
            + &match kind {
                2 => {
                    self.fill(&format!("\nif $b {{ {name} = $t; }} else {{ {name} = $t; }}"), ty, 1)
                }
                3 => {
                    self.variables.push(("turn".to_owned(), Ty::Int));
                    let text = self.fill(
                        &format!("\nfor turn in 0..3 {{ {name} = $t; if $b {{ break; }} }}"),
                        ty,
                        2,
                    );
                    self.variables.pop();
                    text
                }
                _ => String::new(),
            }
    }

    fn fill(&mut self, pattern: &str, own: Ty, depth: usize) -> String {
        let mut pieces = pattern.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            let value = match hole {
                "q" => self.fill(QUARTER, Ty::Float, depth),
                _ => self.expression("iufb".find(hole).map_or(own, |at| Ty::ALL[at]), depth),
            };
            text += &format!("({value}){rest}");
        }
        text
    }

    fn expression(&mut self, ty: Ty, depth: usize) -> String {
        if depth == 0 || self.rng.u8(0..8) == 0 {
            let known = Vec::from_iter(self.variables.iter().filter(|(_, own)| *own == ty));
            return match self.rng.choice(known).filter(|_| self.rng.u8(0..4) > 0) {
                Some((name, _)) => name.clone(),
                None if ty == Ty::Bool => self.fill("$i > $i", ty, 0),
                None => ty.number(self.rng) + ty.name(),
            };
        }
        let calls = self
            .callable
            .iter()
            .filter(|each| each.result == ty)
            .map(|each| format!("{}($i, $u, $f)", each.name));
        let patterns = Vec::from_iter(ty.patterns().into_iter().map(str::to_owned).chain(calls));
        let pattern = &patterns[self.rng.usize(..patterns.len())];
        self.fill(pattern, ty, depth - 1)
    }
}
