//! The types that can stand for a number in a model.

use num_traits::AsPrimitive;

/// A number of any primitive type, or a reference to one. Implement it to use a type of your own,
/// such as an amount of money, as a coefficient or a bound.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number",
    label = "expected a number",
    note = "in a linear program, a variable is multiplied or divided only by a number"
)]
pub trait Number {
    /// The nearest `f64`.
    fn as_f64(&self) -> f64;
}

macro_rules! primitives {
    ($($primitive:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $primitive {
            #[inline]
            fn as_f64(&self) -> f64 {
                self.as_()
            }
        }
    )*};
}

primitives!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[diagnostic::do_not_recommend]
impl<N: Number> Number for &N {
    #[inline]
    fn as_f64(&self) -> f64 {
        N::as_f64(self)
    }
}

#[diagnostic::do_not_recommend]
impl<N: Number> Number for &mut N {
    #[inline]
    fn as_f64(&self) -> f64 {
        N::as_f64(self)
    }
}
