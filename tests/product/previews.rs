use simterra::{
    Heightmap, Preset,
    render::{Preview, PreviewStyle},
};

use crate::support::*;

fn in_style(style: PreviewStyle) -> Preview {
    let mut preview = Preview::default();
    preview.style = style;
    preview
}

#[test]
fn the_hillshade_is_within_one_grey_level_of_gdals() {
    for (azimuth, altitude) in [(315, 45), (100, 20)] {
        let mut preview = in_style(PreviewStyle::Hillshade);
        (preview.sun_azimuth, preview.sun_altitude) = (azimuth as f32, altitude as f32);
        let ours = preview.draw(&read(fixture("other-tools/bumps.asc"))).unwrap();
        let theirs = read(fixture(&format!("other-tools/hillshade-{azimuth}-{altitude}.png")));
        // GDAL leaves the rim and the cells beside no-data at 0.
        let shaded: Vec<_> =
            theirs.heights().indexed_iter().filter(|(_, shade)| **shade > 0.0).collect();
        assert_eq!(shaded.len(), 38 * 28 - 9);
        for ((y, x), shade) in shaded {
            assert!(ours.pixel(x, 29 - y)[0].abs_diff((shade * 255.0 / 128.0).round() as u8) <= 1);
        }
    }
}

#[test]
fn a_map_is_north_up_with_water_darkening_by_depth() {
    let map = Preview::default().draw(&marker()).unwrap();
    let is_water = |[red, _, blue]: [u8; 3]| blue > red.saturating_add(40);
    assert!(
        !is_water(map.pixel(30, 40))
            && is_water(map.pixel(30, 215))
            && !is_water(map.pixel(250, 128))
    );
    assert!(map.pixel(5, 250)[1] < map.pixel(130, 250)[1]);
}

#[test]
fn slope_colours_change_at_8_and_35_degrees() {
    let colour = |degrees: f32| {
        let ramp =
            Heightmap::from_fn(9, 9, |x, _| 30.0 + x as f32 * degrees.to_radians().tan()).unwrap();
        let [red, green, _] = in_style(PreviewStyle::Slope).draw(&ramp).unwrap().pixel(4, 4);
        (f32::from(red) / f32::from(green)).round()
    };
    assert_eq!([7.9, 8.1, 34.9, 35.1].map(colour), [0.0, 1.0, 1.0, 4.0]);
}

#[test]
fn contours_lie_at_their_heights() {
    let ramp = Heightmap::from_fn(100, 4, |x, _| 20.0 + x as f32 / 4.0).unwrap();
    let mut preview = Preview::default();
    let plain = preview.draw(&ramp).unwrap();
    preview.contours = Some(5.0);
    let lined = preview.draw(&ramp).unwrap();
    assert_eq!(
        (0..100).filter(|&x| lined.pixel(x, 1) != plain.pixel(x, 1)).collect::<Vec<_>>(),
        [20, 40, 60, 80]
    );
}

#[test]
fn textures_run_from_dirt_through_grass_to_rock() {
    let picture = in_style(PreviewStyle::Textures)
        .draw(&Heightmap::from_fn(1000, 4, |x, _| 20.0 + x as f32 / 5.0).unwrap())
        .unwrap();
    let [shore, low, top] = [2, 150, 995].map(|x| picture.pixel(x, 1));
    assert!(shore[0] > low[0] && low[1] > low[0] && top.iter().all(|channel| *channel > 190));
}

#[test]
fn a_gallery_shows_the_very_terrain_of_each_seed() {
    let desk = Desk::new();
    assert_eq!(
        desk.json("gallery --preset hills --erosion 0.6 --seed 7 --count 2 -o sheet.png")["seeds"],
        serde_json::json!([7, 8])
    );
    let mut sheet =
        png::Decoder::new(std::io::Cursor::new(desk.bytes("sheet.png"))).read_info().unwrap();
    let mut pixels = vec![0; sheet.output_buffer_size().unwrap()];
    let line = sheet.next_frame(&mut pixels).unwrap().line_size;
    for (seed, left) in [(7, 6), (8, 268)] {
        let map = Preview::default()
            .draw(&land(Preset::Hills, seed, |recipe| recipe.erosion.amount = 0.6))
            .unwrap();
        assert!((0..256).all(|y| {
            (0..256).all(|x| pixels[(25 + y) * line + 3 * (left + x)..][..3] == map.pixel(x, y))
        }));
    }
    let caption = |left: usize| {
        (6..25).flat_map(|y| pixels[y * line + 3 * left..][..3 * 256].to_vec()).collect::<Vec<_>>()
    };
    assert_ne!(caption(6), caption(268));
}

#[test]
fn scale_sets_pixels_a_metre_and_has_a_limit() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &rolling(512, 512));
    assert_eq!(desk.json("preview a.r32 -o a.png --scale 0.5")["width"], 256);
    desk.fails("preview a.r32 -o b.png --scale 60", 1, &["30720", "16384"]);
    desk.fails("preview a.r32 -o b.png --scale 0", 2, &["--scale"]);
}
