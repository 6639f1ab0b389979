//! [`vectorized`] chooses the vector instructions of an inner loop while the program runs.

#![allow(unsafe_code)]

/// Runs `work` with wide vector instructions, if the processor has them. Only code that is inlined into `work` uses
/// them.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,popcnt")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            // SAFETY: the CPU has these features.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

/// Does the same with the widest instructions, for loops that are long enough to fill them.
#[inline(always)]
pub fn widely_vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the CPU has this feature.
            return unsafe { with_avx512(work) };
        }
    }
    vectorized(work)
}
