//! TIFF's LZW. Floats pack into strings of a byte or two, on which a general decoder spends most of its time in
//! bookkeeping. Here each string is only a place in the output, and is copied in one move.

const CLEAR: usize = 256;
const END: usize = 257;
const FIRST_STRING: usize = 258;
const CODES: usize = 1 << 12;
/// Strings up to this long are copied as one block.
const BLOCK: usize = 16;

/// Fills `out`. `None` if the codes are wrong, or end too soon.
pub(super) fn unpack(packed: &[u8], out: &mut [u8]) -> Option<()> {
    // The single bytes come first in the text, so that they are strings like any other.
    let mut text: Vec<u8> = (0..=u8::MAX).collect();
    let (mut end, full) = (text.len(), text.len() + out.len());
    text.resize(u32::try_from(full + CODES + BLOCK).ok()? as usize, 0);
    let text = &mut text[..];
    // Each code's start in the text, and its length. The slot past the last code takes what a full table drops.
    let mut strings: [[u32; 2]; CODES + 1] =
        std::array::from_fn(|code| [code.min(CLEAR) as u32, 1]);
    // The code that the next string completes. Just after a clear that is the unused `END`.
    let (mut newest, mut width, mut bit) = (END, 9, 0);
    'run: while end < full {
        // TIFF widens its codes one code early.
        let widens_at = if width < 12 { (1 << width) - 1 } else { usize::MAX };
        while end < full && newest != widens_at {
            let code = code_at(packed, bit, width)? % CODES;
            bit += width;
            if code.wrapping_sub(CLEAR) < FIRST_STRING - CLEAR || code > newest {
                (code == CLEAR).then_some(())?;
                (newest, width) = (END, 9);
                continue 'run;
            }
            let [start, length] = strings[code].map(|number| number as usize);
            if length <= BLOCK {
                let block: [u8; BLOCK] = *text[start..].first_chunk()?;
                *text[end..].first_chunk_mut()? = block;
            } else {
                text.copy_within(start..start + length, end);
            }
            if code == newest {
                // That string ends with its own first byte.
                text[end + length - 1] = text[start];
            }
            newest = (newest + 1).min(CODES);
            strings[newest] = [end as u32, length as u32 + 1];
            end += length;
        }
        width += 1;
    }
    out.copy_from_slice(&text[CLEAR..full]);
    Some(())
}

#[inline(always)]
fn code_at(packed: &[u8], bit: usize, width: usize) -> Option<usize> {
    let rest = packed.get(bit / 8..)?;
    let window = match rest.first_chunk() {
        Some(four) => u32::from_be_bytes(*four),
        None if bit + width > 8 * packed.len() => return None,
        None => u32::from_be_bytes(std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0))),
    };
    Some((window << (bit % 8) >> (32 - width)) as usize)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::cases(200))]

        #[test]
        fn it_undoes_what_weezl_packs(runs in prop::collection::vec((any::<u8>(), 1..90usize), 1..3000), few in 1..=255u8, long: bool) {
            let bytes: Vec<u8> =
                runs.iter().flat_map(|&(byte, count)| vec![byte % few; if long { count } else { 1 + count % 3 }]).collect();
            let mut packer = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
            let (packed, mut out) = (packer.encode(&bytes).unwrap(), vec![0; bytes.len()]);
            prop_assert!(super::unpack(&packed, &mut out).is_some());
            prop_assert_eq!(&out, &bytes);
            prop_assert!(super::unpack(&packed, &mut vec![0; bytes.len() + 1]).is_none());
        }
    }
}
