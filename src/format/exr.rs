//! OpenEXR, as terrain editors and Blender export it. One channel is read, a few blocks at a time.

use exr::{
    block::{UncompressedBlock, chunk::CompressedBlock, reader::ChunksReader},
    compression::Compression,
    meta::{
        attribute::{ChannelList, SampleType},
        header::Header,
    },
    prelude::{Vec2, f16},
};
use rayon::prelude::*;

use super::{Format, Input, TerrainFile, damaged, picture::check_claim};
use crate::{Error, Result, base::grid};

/// Blocks are read until they unpack to about this much.
const BATCH_BYTES: usize = 2 << 20;
/// A block of 256 whole rows of the widest terrain, in four channels of floats.
const LARGEST_BLOCK: usize = 256 * crate::MAX_SIDE * 16;
/// The names of the channel that holds the heights, the likeliest first.
const HEIGHT_CHANNELS: [&str; 5] = ["height", "y", "v", "r", "z"];

fn height_channel(channels: &ChannelList) -> Option<usize> {
    let name = |index: usize| channels.list[index].name.to_string().to_lowercase();
    let rank = |&index: &usize| match name(index).rsplit('.').next().unwrap_or_default() {
        "a" => usize::MAX,
        own => {
            HEIGHT_CHANNELS.iter().position(|known| *known == own).unwrap_or(HEIGHT_CHANNELS.len())
        }
    };
    (0..channels.list.len()).min_by_key(rank)
}

/// A DWA block begins with eleven counts, and the crate allocates whatever those claim.
fn claims_too_much(header: &Header, block: &CompressedBlock) -> bool {
    let bytes = match (header.compression, block) {
        (Compression::DWAA(_) | Compression::DWAB(_), CompressedBlock::ScanLine(lines)) => {
            &lines.compressed_pixels_le
        }
        (Compression::DWAA(_) | Compression::DWAB(_), CompressedBlock::Tile(tile)) => {
            &tile.compressed_pixels_le
        }
        _ => return false,
    };
    let place = header
        .get_block_data_indices(block)
        .and_then(|tile| header.get_absolute_block_pixel_coordinates(tile));
    place.is_ok_and(|place| {
        let (Vec2(width, height), pixel) = (place.size, header.channels.bytes_per_pixel);
        // DWA works in squares of 8 pixels. A block that it could not shrink is stored as it is.
        let most = 4 * (width + 8) * (height + 8) * pixel + 1024;
        let mut counts =
            bytes.as_chunks().0.iter().take(11).map(|&count| u64::from_le_bytes(count));
        bytes.len() != width * height * pixel && counts.any(|count| count > most as u64)
    })
}

pub(super) fn read(input: &mut Input) -> Result<TerrainFile> {
    let failed = |error: exr::error::Error| match error {
        exr::error::Error::Invalid(what) if what.contains("missing bytes") => {
            super::ends_too_soon(Format::Exr)
        }
        other => damaged(Format::Exr, &other),
    };
    let unusable = |what: &str| {
        Error::Unreadable(format!(
            "this OpenEXR image {what}. Export it again as one channel of 32-bit floats"
        ))
    };
    let reader = exr::block::read(&mut *input.bytes, false).map_err(failed)?;
    let meta = reader.meta_data().clone();
    let header = meta.headers.first().ok_or_else(|| unusable("holds no picture"))?;
    let side = |pixels: usize| pixels.min(u32::MAX as usize) as u32;
    let Vec2(width, height) = header.layer_size;
    check_claim(Format::Exr, (side(width), side(height)), input.length)?;
    let block_bytes =
        header.max_block_pixel_size().area().saturating_mul(header.channels.bytes_per_pixel);
    if header.deep || block_bytes > LARGEST_BLOCK.min(input.length.saturating_mul(10_000) as usize)
    {
        return Err(unusable("is deep, or has blocks that are too large"));
    }
    let channel = height_channel(&header.channels).ok_or_else(|| unusable("has no channel"))?;
    let kind = header.channels.list[channel].sample_type;

    let chunks =
        reader.filter_chunks(false, |_, _, block| block.layer == 0 && block.level == Vec2(0, 0));
    let mut chunks = chunks.map_err(failed)?;
    let (mut heights, mut filled) = (grid::zeros(width, height), 0);
    while chunks.len() > 0 {
        let batch = std::iter::from_fn(|| chunks.read_next_chunk())
            .take((BATCH_BYTES / block_bytes.max(1)).max(2));
        let batch = batch.collect::<Result<Vec<_>, _>>().map_err(failed)?;
        if batch
            .iter()
            .any(|chunk| chunk.layer_index != 0 || claims_too_much(header, &chunk.compressed_block))
        {
            return Err(unusable("has a damaged block"));
        }
        let blocks = batch
            .into_par_iter()
            .map(|chunk| UncompressedBlock::decompress_chunk(chunk, &meta, false));
        for block in blocks.collect::<Result<Vec<_>, _>>().map_err(failed)? {
            let lines =
                block.lines(&header.channels).filter(|line| line.location.channel == channel);
            for line in lines.filter(|_| block.index.level == Vec2(0, 0)) {
                let (Vec2(x, y), count) = (line.location.position, line.location.sample_count);
                if y >= height || x + count > width {
                    return Err(unusable("has a block outside its picture"));
                }
                let row = grid::cells_mut(&mut heights)[(height - 1 - y) * width + x..][..count]
                    .iter_mut();
                match kind {
                    SampleType::F16 => row
                        .zip(line.value.as_chunks().0)
                        .for_each(|(to, &bytes)| *to = f16::from_ne_bytes(bytes).to_f32()),
                    SampleType::F32 => row
                        .zip(line.value.as_chunks().0)
                        .for_each(|(to, &bytes)| *to = f32::from_ne_bytes(bytes)),
                    SampleType::U32 => row
                        .zip(line.value.as_chunks().0)
                        .for_each(|(to, &bytes)| *to = u32::from_ne_bytes(bytes) as f32),
                }
                filled += count;
            }
        }
    }
    if filled != width * height {
        return Err(unusable("lacks some of its blocks"));
    }
    let mut file = TerrainFile::new(Format::Exr, heights, 0)?;
    if header.channels.list.len() > 1 || meta.headers.len() > 1 {
        let name = header.channels.list[channel].name.to_string();
        file.typed_notes
            .push(note!("The image has several channels. Took {name:?} as the heights."));
    }
    Ok(file)
}
