use simterra::{Flip, Heightmap, Preset, format::Format};

use super::tells;
use crate::support::{Desk, decode, encode, land, largest_difference, marker, rolling};

fn grounds() -> [Heightmap; 4] {
    [
        marker(),
        land(Preset::Island, 1, |_| ()),
        land(Preset::Mountains, 2, |recipe| recipe.size = 512),
        rolling(257, 257),
    ]
}

#[test]
fn an_image_editors_raw_is_read_as_shades() {
    for ground in grounds() {
        let north_first = ground.flipped(Flip::NorthSouth);
        let shades: Vec<u8> = north_first
            .heights()
            .iter()
            .map(|height| (height * 255.0 / 128.0).round() as u8)
            .collect();
        let equal = shades.iter().flat_map(|&shade| [shade; 3]).collect();
        let tinted = shades.iter().flat_map(|&shade| [shade + 9, shade, shade - 9]).collect();
        for (bytes, format) in
            [(equal, Format::Rgb8), (tinted, Format::Rgb8), (shades, Format::Grey8)]
        {
            let file = decode(&bytes, "a.raw").unwrap();
            assert!(
                file.format == format
                    && largest_difference(&file.heightmap, &ground) < 0.26
                    && tells(&file, "--flip")
            );
        }
    }
}

#[test]
fn non_interleaved_linden_raw_is_read_and_repaired() {
    let desk = Desk::new();
    for ground in
        grounds().into_iter().take(3).chain([Heightmap::from_fn(256, 256, |_, _| 21.0).unwrap()])
    {
        desk.put_terrain("a.r32", &ground);
        desk.ok("convert a.r32 --water 25 -o a.raw --force");
        let whole = desk.bytes("a.raw");
        desk.put(
            "planar.raw",
            (0..13)
                .flat_map(|channel| whole[channel..].iter().step_by(13).copied())
                .collect::<Vec<_>>(),
        );
        let found = desk.json("inspect planar.raw");
        assert_eq!(
            (&found["water"], &found["findings"][0]["code"]),
            (&25.into(), &"not-linden-raw".into())
        );
        desk.ok("convert planar.raw -o b.raw --force");
        assert!(desk.bytes("b.raw") == whole);
    }
}

#[test]
fn a_row_order_that_is_a_guess_is_told() {
    let floats = encode(&marker(), Format::R32);
    assert!(
        tells(&decode(&floats, "a.raw").unwrap(), "south")
            && tells(&decode(&floats, "a.raw").unwrap(), "--flip")
    );
    assert!(decode(&floats, "a.r32").unwrap().notes.is_empty());
}

#[test]
fn a_raws_baked_ground_follows_an_edit_and_only_an_edit() {
    let (desk, mut raw) = (Desk::new(), encode(&marker(), Format::LindenRaw));
    raw.chunks_mut(13).for_each(|record| (record[4], record[11]) = (7, 1));
    desk.put("a.raw", &raw);
    desk.ok("convert a.raw -o same.raw");
    desk.ok("convert a.raw --shift 5 -o new.raw");
    assert!(desk.bytes("same.raw") == raw);
    assert!(
        desk.bytes("new.raw")
            .chunks(13)
            .all(|record| record[11..] == record[..2] && record[4] == 7)
    );
}
