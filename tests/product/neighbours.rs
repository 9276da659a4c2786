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
fn neighbours_come_in_any_format_but_must_be_the_same_size() {
    let desk = Desk::new();
    desk.put_terrain("n.png", &rolling(257, 257));
    desk.put_terrain("big.r32", &rolling(512, 512));
    desk.ok("generate --seed 1 --north n.png --blend 40 -o a.r32 --save-recipe a.toml");
    assert!(
        (desk.terrain("a.r32").heights()[[255, 9]] - rolling(256, 256).heights()[[0, 9]]).abs()
            < 0.2
    );
    desk.ok("generate --recipe a.toml -o b.r32");
    assert_eq!(desk.bytes("a.r32"), desk.bytes("b.r32"));
    desk.fails("generate --east big.r32 -o c.r32", 1, &["big.r32", "512 x 512", "--crop"]);
}
