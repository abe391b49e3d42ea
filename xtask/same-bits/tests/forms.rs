//! Alone in its file, because the limit on the slice width holds for the whole process.

use sameshade_same_bits::{FUNCTIONS, widths};

#[test]
fn scalars_vectors_and_slices_of_every_width_agree() {
    for (width, _) in widths().into_iter().filter(|(_, is_present)| !is_present) {
        println!("skipped: {width:?} slices, which this CPU lacks");
    }
    assert!(FUNCTIONS.iter().any(|function| function.name == "hlsl::sin(float4) -> float4"));
    let faults =
        Vec::from_iter(FUNCTIONS.iter().filter_map(|function| function.agreed_hash(5).err()));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
