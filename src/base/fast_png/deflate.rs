//! DEFLATE blocks (RFC 1951) of Huffman-coded bytes and runs of zeros. Filtered terrain hardly ever
//! repeats in any other way, so searching for matches would only cost time.

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::base::math::vectorised;

/// An empty block that ends the stream.
pub(super) const LAST_BLOCK: [u8; 2] = [0x03, 0x00];
const END_OF_BLOCK: usize = 256;
const SYMBOLS: usize = 286;
const LONGEST_RUN: usize = 258;
/// Four codes and seven waiting bits then fit one 64-bit write.
const LONGEST_CODE: u32 = 14;

/// Bits in the order of writing, and how many.
type Code = (u64, u32);

struct Bits<'a> {
    bytes: &'a mut [u8],
    length: usize,
    waiting: Code,
}

impl Bits<'_> {
    #[inline(always)]
    fn put(&mut self, code: Code) {
        let (bits, count) = joined(self.waiting, code);
        self.bytes[self.length..][..8].copy_from_slice(&bits.to_le_bytes());
        self.length += count as usize / 8;
        self.waiting = (bits >> (count & 56), count % 8);
    }
}

#[inline(always)]
fn joined(first: Code, second: Code) -> Code {
    (first.0 | second.0 << first.1, first.1 + second.1)
}

/// Huffman codes go most significant bit first, unlike everything else.
fn reversed(code: u32, length: u32) -> Code {
    ((code.reverse_bits() >> (32 - length)).into(), length)
}

/// The length of each symbol's Huffman code. Counts are flattened until no code is too long.
fn code_lengths(mut counts: [u32; SYMBOLS]) -> [u32; SYMBOLS] {
    loop {
        let mut trees: BinaryHeap<Reverse<(u32, usize)>> =
            counts.into_iter().zip(0..).map(Reverse).collect();
        let mut parent = [0; 2 * SYMBOLS - 1];
        for node in SYMBOLS..parent.len() {
            let lightest =
                [trees.pop(), trees.pop()].map(|tree| tree.expect("two trees are left").0);
            lightest.iter().for_each(|&(_, child)| parent[child] = node);
            trees.push(Reverse((lightest[0].0 + lightest[1].0, node)));
        }
        let mut depth = [0; 2 * SYMBOLS - 1];
        (0..depth.len() - 1).rev().for_each(|node| depth[node] = depth[parent[node]] + 1);
        if depth.iter().all(|&length| length <= LONGEST_CODE) {
            return std::array::from_fn(|symbol| depth[symbol]);
        }
        counts = counts.map(|count| count / 2 + 1);
    }
}

fn canonical_codes(lengths: &[u32; SYMBOLS]) -> [Code; SYMBOLS] {
    let (mut codes, mut next) = ([(0, 0); SYMBOLS], 0);
    for length in 1..=LONGEST_CODE {
        for symbol in (0..SYMBOLS).filter(|&symbol| lengths[symbol] == length) {
            codes[symbol] = reversed(next, length);
            next += 1;
        }
        next *= 2;
    }
    codes
}

/// The symbol and extra bits for repeating the last byte 3 to 258 times.
fn run_symbol(length: usize) -> (usize, Code) {
    let beyond = length - 3;
    let extra = (beyond | 4).ilog2() - 2;
    if length == LONGEST_RUN {
        return (SYMBOLS - 1, (0, 0));
    }
    (
        END_OF_BLOCK + 1 + 4 * extra as usize + (beyond >> extra),
        ((beyond % (1 << extra)) as u64, extra),
    )
}

/// Compresses `data` into blocks that end on a whole byte, so that more can follow.
pub(super) fn block(data: &[u8], scratch: &mut Vec<u8>) -> Vec<u8> {
    vectorised! {
        fn with_fast_shifts(data: &[u8], scratch: &mut [u8]) -> usize {
            encode(data, scratch)
        }
    }
    scratch.resize(2 * data.len() + 256, 0);
    let length = with_fast_shifts(data, scratch);
    scratch[..length].to_vec()
}

#[inline(always)]
fn encode(data: &[u8], bytes: &mut [u8]) -> usize {
    let (words, rest) = data.as_chunks::<8>();
    // A sample is enough to choose the codes. Every symbol gets one, in case the sample missed it.
    let mut counts = [1; SYMBOLS];
    for word in words.iter().step_by(13).filter(|word| **word != [0; 8]) {
        word.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    }
    let lengths = code_lengths(counts);
    let codes = canonical_codes(&lengths);

    let mut out = Bits { bytes, length: 0, waiting: (0, 0) };
    // Not last, own codes, every literal and length, one distance, and all 19 code-length codes.
    [(0, 1), (2, 2), (SYMBOLS as u64 - 257, 5), (0, 5), (15, 4)]
        .into_iter()
        .for_each(|field| out.put(field));
    // The three repeat codes go unused, and each length is written in four bits.
    (0..19).for_each(|index| out.put((if index < 3 { 0 } else { 4 }, 3)));
    lengths.into_iter().chain([1]).for_each(|length| out.put(reversed(length, 4)));

    let mut at = 0;
    while let Some(word) = words.get(at) {
        if *word != [0; 8] {
            let code = |index: usize| codes[usize::from(word[index])];
            out.put(joined(joined(code(0), code(1)), joined(code(2), code(3))));
            out.put(joined(joined(code(4), code(5)), joined(code(6), code(7))));
            at += 1;
            continue;
        }
        let zero_words = words[at..].iter().take_while(|word| **word == [0; 8]).count();
        at += zero_words;
        out.put(codes[0]);
        let mut left = 8 * zero_words - 1;
        while left >= 3 {
            let (symbol, extra) = run_symbol(left.min(LONGEST_RUN));
            // The last bit is the only distance code: one byte back.
            out.put(joined(joined(codes[symbol], extra), (0, 1)));
            left -= left.min(LONGEST_RUN);
        }
        (0..left).for_each(|_| out.put(codes[0]));
    }
    rest.iter().for_each(|&byte| out.put(codes[usize::from(byte)]));
    out.put(codes[END_OF_BLOCK]);
    // An empty stored block brings the stream to a whole byte.
    out.put((0, 3));
    out.put((0, (8 - out.waiting.1) % 8));
    out.put((0xFFFF_0000, 32));
    out.length
}
