//! Run-time choice of vector instructions, since users do not set `target-cpu`.

/// Runs `kernel` compiled for AVX2 where the processor has it. The kernel must be an
/// `#[inline(always)]` closure, so that it is compiled once for each instruction set.
///
/// Rust neither fuses nor reorders floating-point operations, so both copies give the same bits.
#[inline(always)]
pub(crate) fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
        fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
        {
            // SAFETY: the processor has every feature that `with_avx2` is compiled for.
            return unsafe { with_avx2(kernel) };
        }
    }
    kernel()
}

/// `f64::max` without its handling of NaN, which costs several instructions.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `value` or zero, without a branch.
#[inline(always)]
pub(crate) fn kept_if(keep: bool, value: f64) -> f64 {
    f64::from_bits(value.to_bits() & u64::from(keep).wrapping_neg())
}
