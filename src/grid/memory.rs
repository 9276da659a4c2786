//! Allocation of large grids.

/// A vector of zeros, which the system backs with large pages where it can.
pub(crate) fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Vec<T> {
    let mut values = bytemuck::zeroed_vec(count);
    prefer_huge_pages(&mut values);
    values
}

/// Touching 64 MB in 4 KB pages takes longer than the whole engine does (see docs/performance.md).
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
