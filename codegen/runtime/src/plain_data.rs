//! bytemuck cannot derive its traits for a generic struct.

/// Implements `Zeroable` and `Pod` for a struct whose fields all have the type `$part`.
///
/// The struct must be `#[repr(C)]`, with no alignment of its own. That it has no other field is
/// checked.
#[macro_export]
macro_rules! plain_data {
    ([$($generics:tt)*] $name:ident<$($argument:ident),*> { $($field:tt)* }: $part:ty) => {
        const _: () = {
            #[allow(dead_code, reason = "it is enough that it compiles")]
            fn lists_every_field<$($generics)*>(part: $part) -> $name<$($argument),*> where $part: Copy {
                $name { $($field: part),* }
            }
        };

        // SAFETY: every field is valid when zeroed.
        unsafe impl<$($generics)*> ::bytemuck::Zeroable for $name<$($argument),*> where $part: ::bytemuck::Zeroable {}

        // SAFETY: fields of one type leave no padding in C's layout, and each is plain data.
        unsafe impl<$($generics)*> ::bytemuck::Pod for $name<$($argument),*> where $part: ::bytemuck::Pod, Self: Copy + 'static {}
    };
}
