use proptest::{prelude::*, sample::select};
use simterra::{Choice, Heightmap, InputFile, Preset, Side, ndarray::s};

use crate::support::*;

fn corner_of(side: Side) -> (usize, usize) {
    [(256, 0), (0, 256), (256, 512), (512, 256)]
        [Side::ALL.iter().position(|known| *known == side).unwrap()]
}

proptest! {
    #![proptest_config(cases(16))]

    /// The new region goes into the middle of a 3 x 3 landscape.
    #[test]
    fn a_fitted_region_continues_each_neighbours_height_and_slope(
        seed: u64, theirs in select(Preset::ALL), ours in select(Preset::ALL), sides in prop::sample::subsequence(Side::ALL, 1..=4), blend in 20.0..100.0f32,
    ) {
        let (desk, around) = (Desk::new(), land(theirs, seed, |recipe| recipe.size = 768));
        let fitted = land(ours, !seed, |recipe| {
            recipe.blend = blend;
            for &side in &sides {
                let ((x, y), name) = (corner_of(side), format!("{side}.r32"));
                desk.put_terrain(&name, &around.cropped(x, y, 256, 256).unwrap());
                recipe.neighbours[side] = Some(InputFile::new(desk.path(&name)).unwrap());
            }
        });
        let mut whole = around.into_heights();
        whole.slice_mut(s![256..512, 256..512]).assign(fitted.heights());
        let whole = Heightmap::new(whole).unwrap();
        for &side in &sides {
            // Turned so that this neighbour lies to the south.
            let turned = whole.rotated(-(Side::ALL.iter().position(|known| *known == side).unwrap() as i32));
            let step = |y: usize, x: usize| turned.heights()[[y + 1, x]] - turned.heights()[[y, x]];
            let largest = |y: usize| (256..512).map(|x| step(y, x).abs()).fold(0.0, f32::max);
            prop_assert!(largest(255) <= 1.05 * largest(254).max(largest(256)) + 0.01, "{side}");
            prop_assert!((258..510).all(|x| (step(255, x) - step(254, x)).abs() < 0.01), "{side}");
            let kink = (260..508).map(|x| (step(256, x) - step(255, x)).abs()).sum::<f32>() / 248.0;
            prop_assert!(kink < 0.03 + 0.3 * largest(254), "{side}: {kink}");
        }
        // Land that evolves grows from its neighbours, so all of it changes.
        if Preset::ALL[..10].contains(&ours) {
            let (middle, alone) = (s![101..155, 101..155], land(ours, !seed, |_| ()));
            prop_assert_eq!(fitted.heights().slice(middle), alone.heights().slice(middle));
        }
    }
}

#[test]
fn neighbours_come_in_any_format_but_must_be_regions() {
    let desk = Desk::new();
    desk.put_terrain("n.png", &rolling(257, 257));
    desk.put_terrain("odd.r32", &rolling(300, 300));
    desk.ok("generate --seed 1 --north n.png --blend 40 -o a.r32 --save-recipe a.toml");
    assert!(
        (desk.terrain("a.r32").heights()[[255, 9]] - rolling(256, 256).heights()[[0, 9]]).abs()
            < 0.2
    );
    desk.ok("generate --recipe a.toml -o b.r32");
    assert_eq!(desk.bytes("a.r32"), desk.bytes("b.r32"));
    desk.fails("generate --east odd.r32 -o c.r32", 1, &["odd.r32", "300 x 300"]);
}

#[test]
fn a_neighbour_of_another_size_is_met_where_it_lies() {
    let (desk, big, small) = (Desk::new(), rolling(768, 768), rolling(256, 256));
    desk.put_terrain("big.r32", &big);
    desk.put_terrain("small.r32", &small);
    for preset in ["island", "highlands"] {
        let line =
            format!("generate --preset {preset} --seed 1 --force -o a.r32 --save-recipe a.toml");
        desk.ok(&format!(
            "{line} --west big.r32 --west-offset -256 --north big.r32 --north-offset -512"
        ));
        let ours = desk.terrain("a.r32").into_heights();
        for along in 8..248 {
            assert!((ours[[along, 0]] - big.heights()[[256 + along, 767]]).abs() < 0.7);
            assert!((ours[[255, along]] - big.heights()[[0, 512 + along]]).abs() < 0.7);
        }
        desk.ok("generate --recipe a.toml --force -o b.r32");
        assert_eq!(desk.bytes("a.r32"), desk.bytes("b.r32"));

        desk.ok(&format!("{line} --size 768 --east small.r32 --east-offset 256"));
        let ours = desk.terrain("a.r32").into_heights();
        assert!(
            (0..256)
                .all(|along| (ours[[256 + along, 767]] - small.heights()[[along, 0]]).abs() < 0.7)
        );
        if preset == "island" {
            assert!(
                ours[[100, 767]] < 10.0 && ours[[700, 767]] < 10.0,
                "the rest of that side is still sea"
            );
        }
    }
    assert!(desk.ok("generate --south big.r32 -o c.r32").err.contains("--south-offset"));
    desk.fails("generate --south big.r32 --south-offset 256 -o d.r32", 1, &["from -512 to 0"]);
    desk.fails("generate --south big.r32 --south-offset 1 -o d.r32", 2, &["multiple of 256"]);
    desk.fails("generate --south-offset 0 -o d.r32", 2, &["--south FILE"]);
}
