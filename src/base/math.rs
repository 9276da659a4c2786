//! Small numeric helpers. They use plain arithmetic, which gives the same bits on every CPU.

#[inline(always)]
pub(crate) fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Eases from 0 at `start` to 1 at `end`, level at both.
#[inline(always)]
pub(crate) fn smoothstep(start: f32, end: f32, value: f32) -> f32 {
    let t = ((value - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// Rises from 0 to level off at 1.
#[inline(always)]
pub(crate) fn shoulder(share: f32) -> f32 {
    let share = share.clamp(0.0, 1.0);
    share * (2.0 - share)
}

/// `f32::hypot` comes from the system's maths library, and may differ between systems.
#[inline(always)]
pub(crate) fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

/// The smaller of two values, with the corner between them rounded over `width`.
#[inline(always)]
pub(crate) fn soft_min(a: f32, b: f32, width: f32) -> f32 {
    let overlap = (width - (a - b).abs()).max(0.0);
    a.min(b) - overlap * overlap / (4.0 * width)
}

/// The rise per metre of a slope.
pub(crate) fn gradient_of(degrees: f32) -> f32 {
    libm::tanf(degrees.to_radians())
}

/// The value that `share` of `values` lie below, or 0 when there are none. Reorders them.
pub(crate) fn quantile(values: &mut [f32], share: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let rank = ((f64::from(share) * last as f64).round() as usize).min(last);
    *values.select_nth_unstable_by(rank, f32::total_cmp).1
}

/// The lowest and highest of `values`, sought in separate lanes so that the compiler can use vector instructions.
#[inline(always)]
pub(crate) fn extremes(values: &[f32]) -> (f32, f32) {
    let (mut low, mut high) = ([NO_EXTREMES.0; 16], [NO_EXTREMES.1; 16]);
    let (blocks, rest) = values.as_chunks::<16>();
    let padded = rest
        .first()
        .map(|&first| std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(first)));
    for blocks in [blocks, padded.as_slice()] {
        for block in blocks {
            for lane in 0..16 {
                low[lane] = if block[lane] < low[lane] { block[lane] } else { low[lane] };
                high[lane] = if block[lane] > high[lane] { block[lane] } else { high[lane] };
            }
        }
    }
    low.into_iter().zip(high).fold(NO_EXTREMES, widest)
}

/// The extremes of nothing: any value widens them.
pub(crate) const NO_EXTREMES: (f32, f32) = (f32::INFINITY, f32::NEG_INFINITY);

#[inline(always)]
pub(crate) fn widest(a: (f32, f32), b: (f32, f32)) -> (f32, f32) {
    (if b.0 < a.0 { b.0 } else { a.0 }, if b.1 > a.1 { b.1 } else { a.1 })
}

/// Compiles a function for several instruction sets and picks one at run time. What it calls must be
/// `#[inline(always)]` to share in that. Rust never fuses or reorders float arithmetic, so every
/// version gives the same bits.
macro_rules! vectorised {
    ($function:item) => {
        #[multiversion::multiversion(targets("x86_64+avx2+bmi2"))]
        $function
    };
}
pub(crate) use vectorised;
