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
///
/// ```
/// let mut sum = pickproof_proof::checked!(1 + 2 * (7 - 3));
/// pickproof_proof::checked!(sum -= -1 << 2);
/// assert_eq!(sum, 13);
/// ```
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
    ($($operator:ident $method:ident($a:ident, $b:ident) = $result:expr;)+) => {$(
        impl<T: PrimInt + CheckedRem + CheckedShl + CheckedShr> $operator for Checked<T> {
            type Output = Self;

            #[inline(always)]
            #[track_caller]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                Self(in_range($result))
            }
        }
    )+};
}

operators! {
    Add add(a, b) = a.checked_add(&b);
    Sub sub(a, b) = a.checked_sub(&b);
    Mul mul(a, b) = a.checked_mul(&b);
    Div div(a, b) = a.checked_div(&b);
    Rem rem(a, b) = a.checked_rem(&b);
    Shr shr(a, b) = b.to_u32().and_then(|bits| a.checked_shr(bits));
    // Unlike Rust's, this shift must lose no bit.
    Shl shl(a, b) = b.to_u32().and_then(|bits| {
        a.checked_shl(bits).filter(|shifted| shifted.checked_shr(bits) == Some(a))
    });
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

/// The absolute value. It panics for the least integer.
#[track_caller]
pub fn abs<T: PrimInt + CheckedNeg>(number: T) -> T {
    number.max(in_range(number.checked_neg()))
}

/// What takes the place of [`Iterator::sum`].
pub trait Total: Iterator<Item: PrimInt> + Sized {
    /// The sum. It panics if that overflows.
    fn total(self) -> Self::Item {
        self.fold(num_traits::zero(), |sum: Self::Item, term| in_range(sum.checked_add(&term)))
    }
}

impl<I: Iterator<Item: PrimInt>> Total for I {}
