//! Integer arithmetic that never wraps, whatever the cargo profile.
//!
//! A packaged crate does not inherit `overflow-checks`, so the checker does not rely on it. Where a
//! certificate can cause an overflow, the checker tests for it and rejects. Everything else goes
//! through this module, so that a flaw in an argument about ranges is a panic, never a wrong bound.

use std::ops::{Add, Div, Mul, Neg, Rem, Shl, Shr, Sub};

use num_traits::{CheckedAdd, CheckedNeg, CheckedRem, CheckedShl, CheckedShr, PrimInt};

/// Evaluates an integer expression of `+`, `-`, `*`, `/`, `%`, `<<`, `>>` and parentheses, or an
/// assignment by `+=` or `-=`, and panics if a step overflows.
///
/// It does not look into arguments, indices and blocks. Clippy reports what is unchecked there.
#[macro_export]
macro_rules! checked {
    // Each operand is wrapped in `Checked`, and the compiler applies the precedences. The state is
    // `[what is wrapped] [the operand so far] the rest`.
    (@wrap ($($inner:tt)+)) => { $crate::arithmetic::Checked($crate::checked!($($inner)+)) };
    (@wrap $($operand:tt)+) => { $crate::arithmetic::Checked($($operand)+) };
    (@end $done:tt [$($operand:tt)+] $operator:tt $($rest:tt)+) => {
        $crate::checked!(@join $done [$crate::checked!(@wrap $($operand)+) $operator] $($rest)+)
    };
    (@join [$($done:tt)*] [$($more:tt)+] $($rest:tt)+) => {
        $crate::checked!(@ [$($done)* $($more)+] [] $($rest)+)
    };
    (@ [] [$($place:tt)+] += $($rest:tt)+) => {
        $crate::arithmetic::Checked($crate::checked!($($rest)+)).add_to(&mut $($place)+)
    };
    (@ [] [$($place:tt)+] -= $($rest:tt)+) => {
        $crate::arithmetic::Checked($crate::checked!($($rest)+)).subtract_from(&mut $($place)+)
    };
    (@ $done:tt [] - $($rest:tt)+) => { $crate::checked!(@join $done [-] $($rest)+) };
    (@ $done:tt [] $first:tt $($rest:tt)*) => { $crate::checked!(@ $done [$first] $($rest)*) };
    (@ $done:tt $last:tt + $($rest:tt)+) => { $crate::checked!(@end $done $last + $($rest)+) };
    (@ $done:tt $last:tt - $($rest:tt)+) => { $crate::checked!(@end $done $last - $($rest)+) };
    (@ $done:tt $last:tt * $($rest:tt)+) => { $crate::checked!(@end $done $last * $($rest)+) };
    (@ $done:tt $last:tt / $($rest:tt)+) => { $crate::checked!(@end $done $last / $($rest)+) };
    (@ $done:tt $last:tt % $($rest:tt)+) => { $crate::checked!(@end $done $last % $($rest)+) };
    (@ $done:tt $last:tt << $($rest:tt)+) => { $crate::checked!(@end $done $last << $($rest)+) };
    (@ $done:tt $last:tt >> $($rest:tt)+) => { $crate::checked!(@end $done $last >> $($rest)+) };
    // Within an operand, these would bind more tightly than they do in Rust.
    (@ $done:tt $last:tt & $($rest:tt)+) => { compile_error!("`checked!` has no `&`") };
    (@ $done:tt $last:tt | $($rest:tt)+) => { compile_error!("`checked!` has no `|`") };
    (@ $done:tt $last:tt ^ $($rest:tt)+) => { compile_error!("`checked!` has no `^`") };
    (@ $done:tt [$($operand:tt)+] $next:tt $($rest:tt)*) => {
        $crate::checked!(@ $done [$($operand)+ $next] $($rest)*)
    };
    (@ [$($done:tt)*] [$($last:tt)+]) => { ($($done)* $crate::checked!(@wrap $($last)+)).0 };
    ($($expression:tt)+) => { $crate::checked!(@ [] [] $($expression)+) };
}

/// An operand of [`checked!`].
#[doc(hidden)]
pub struct Checked<T>(pub T);

#[inline(always)]
#[track_caller]
fn in_range<T>(result: Option<T>) -> T {
    let Some(result) = result else { panic!("the checker's arithmetic overflowed") };
    result
}

macro_rules! operators {
    ($($operator:ident<$right:ident $(: $any:ident)?> $method:ident = $checked:expr;)+) => {$(
        impl<T: PrimInt + CheckedRem + CheckedShl + CheckedShr $(, $right: $any)?>
            $operator<Checked<$right>> for Checked<T>
        {
            type Output = Self;

            #[inline(always)]
            #[track_caller]
            fn $method(self, other: Checked<$right>) -> Self {
                Self(in_range($checked(&self.0, &other.0)))
            }
        }
    )+};
}

operators! {
    Add<T> add = T::checked_add;
    Sub<T> sub = T::checked_sub;
    Mul<T> mul = T::checked_mul;
    Div<T> div = T::checked_div;
    Rem<T> rem = T::checked_rem;
    Shr<B: PrimInt> shr = |a: &T, bits: &B| a.checked_shr(bits.to_u32()?);
    // Unlike Rust's, this shift must lose no bit.
    Shl<B: PrimInt> shl = |a: &T, bits: &B| {
        let bits = bits.to_u32()?;
        a.checked_shl(bits).filter(|shifted| shifted.checked_shr(bits) == Some(*a))
    };
}

impl<T: CheckedNeg> Neg for Checked<T> {
    type Output = Self;

    #[inline(always)]
    #[track_caller]
    fn neg(self) -> Self {
        Self(in_range(self.0.checked_neg()))
    }
}

impl<T: PrimInt> Checked<T> {
    #[inline(always)]
    #[track_caller]
    pub fn add_to(self, place: &mut T) {
        *place = in_range(place.checked_add(&self.0));
    }

    #[inline(always)]
    #[track_caller]
    pub fn subtract_from(self, place: &mut T) {
        *place = in_range(place.checked_sub(&self.0));
    }
}

/// The number in another integer type. In place of `as`, it panics unless the number fits.
#[inline(always)]
#[track_caller]
pub fn cast<T>(number: impl TryInto<T>) -> T {
    in_range(number.try_into().ok())
}

/// The product of two 64-bit integers, which always fits.
#[inline(always)]
pub fn product(a: i64, b: i64) -> i128 {
    checked!(i128::from(a) * i128::from(b))
}

/// The absolute value. It panics for the least integer.
#[track_caller]
pub fn abs<T: PrimInt + CheckedNeg>(number: T) -> T {
    number.max(in_range(number.checked_neg()))
}

/// What takes the place of [`Iterator::sum`].
pub trait Total: Iterator<Item: PrimInt> + Sized {
    /// The sum. It panics if that overflows.
    #[inline]
    fn total(self) -> Self::Item {
        self.fold(num_traits::zero(), |sum: Self::Item, term| in_range(sum.checked_add(&term)))
    }
}

impl<I: Iterator<Item: PrimInt>> Total for I {}
