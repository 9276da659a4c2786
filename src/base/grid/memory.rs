//! The memory of large grids: hints to the system and to the processor.

/// A vector of zeros, which the system backs with large pages where it can.
pub(crate) fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Vec<T> {
    let mut values = bytemuck::zeroed_vec(count);
    prefer_huge_pages(&mut values);
    values
}

/// Touching 64 MB in 4 KB pages takes about as long as the whole engine does (see docs/performance.md).
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn prefer_huge_pages<T>(values: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = values.as_mut_ptr().cast::<u8>();
    let lead = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
    let length = size_of_val(values).saturating_sub(lead) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies inside `values`, and this advice changes neither contents nor access.
        // If it fails, the pages are simply small.
        unsafe { libc::madvise(start.wrapping_add(lead).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages<T>(_: &mut [T]) {}

/// Has the processor start to fetch `values`, which are about to be written. Left to itself, it waits for each line
/// in turn, and that took half of the engine's time on a reused grid.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
pub(crate) fn prefetch(values: &[f32]) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    const CACHE_LINE: usize = 64;
    for line in values.chunks(CACHE_LINE / size_of::<f32>()) {
        // SAFETY: every x86-64 processor has this instruction, which changes nothing and cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) };
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(crate) fn prefetch(_: &[f32]) {}
