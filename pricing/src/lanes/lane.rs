//! The integers of the lanes, and vectors of them.

use fearless_simd::SimdIntElement;
use pickproof_instances::Length;

/// The integer in one lane.
pub(super) trait Lane: SimdIntElement + Into<Length> {
    /// Above every tour, yet the sum of two does not wrap.
    const UNREACHABLE: Self;
    /// Converts a length that is known to fit.
    fn narrow(length: Length) -> Self;
}

macro_rules! impl_lane {
    ($($integer:ty),+) => {$(
        impl Lane for $integer {
            const UNREACHABLE: Self = Self::MAX / 2;
            #[inline(always)]
            fn narrow(length: Length) -> Self {
                debug_assert!(Self::try_from(length).is_ok());
                length as Self
            }
        }
    )+};
}
impl_lane!(i16, i32, i64);

/// The processor's own vector of lanes.
pub(super) type Vector<T, S> = <T as SimdIntElement>::Native<S>;
