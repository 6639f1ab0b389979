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
