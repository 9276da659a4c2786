//! The kinds of number that binary grids hold.

use super::ByteOrder;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Number {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F32,
    F64,
}

impl Number {
    pub(super) fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }

    /// The value of white, if it can be a picture's shade.
    pub(super) fn white(self) -> Option<f32> {
        match self {
            Self::U8 => Some(u8::MAX.into()),
            Self::U16 => Some(u16::MAX.into()),
            _ => None,
        }
    }

    /// Fills `out` from every `step`th number of `bytes`, as far as those reach.
    pub(super) fn decode(self, bytes: &[u8], step: usize, order: ByteOrder, out: &mut [f32]) {
        fn fill<const N: usize>(
            bytes: &[u8],
            step: usize,
            out: &mut [f32],
            value: impl Fn([u8; N]) -> f32,
        ) {
            let words = bytes.as_chunks().0.iter();
            // The compiler uses vector instructions only without a step.
            if step == 1 {
                out.iter_mut().zip(words).for_each(|(out, &word)| *out = value(word));
            } else {
                out.iter_mut().zip(words.step_by(step)).for_each(|(out, &word)| *out = value(word));
            }
        }
        macro_rules! fill_as {
            ($type:ty) => {
                match order {
                    ByteOrder::Little => {
                        fill(bytes, step, out, |word| <$type>::from_le_bytes(word) as f32)
                    }
                    ByteOrder::Big => {
                        fill(bytes, step, out, |word| <$type>::from_be_bytes(word) as f32)
                    }
                }
            };
        }
        match self {
            Self::U8 => fill_as!(u8),
            Self::I8 => fill_as!(i8),
            Self::U16 => fill_as!(u16),
            Self::I16 => fill_as!(i16),
            Self::U32 => fill_as!(u32),
            Self::I32 => fill_as!(i32),
            Self::U64 => fill_as!(u64),
            Self::I64 => fill_as!(i64),
            Self::F32 => fill_as!(f32),
            Self::F64 => fill_as!(f64),
        }
    }
}
