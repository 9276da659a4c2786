//! Lists of points, `.xyz`.

use proptest::prelude::*;
use simterra::Heightmap;

use super::tells;
use crate::support::*;

fn ground() -> Heightmap {
    Heightmap::from_fn(9, 7, |x, y| 1.25 * x as f32 + 0.5 * (y * y) as f32 - 3.0).unwrap()
}

/// Each point as `line` words it, from its east, north and height.
fn lines(line: impl Fn([String; 3]) -> String) -> Vec<String> {
    let place = |first: f64, index: usize| format!("{:.2}", first + 0.5 * index as f64);
    let point = |((y, x), height): (_, &f32)| {
        line([place(32_500_000.25, x), place(5_600_000.25, y), format!("{height:.2}")]) + "\n"
    };
    ground().heights().indexed_iter().map(point).collect()
}

#[track_caller]
fn assert_is_the_ground(bytes: &[u8]) {
    let file = decode(bytes, "a.xyz");
    let file = file.unwrap_or_else(|error| panic!("{error}: {}", String::from_utf8_lossy(bytes)));
    assert_eq!((file.heightmap, file.cell_size), (ground(), Some((0.5, 0.5))));
}

#[test]
fn other_encodings_separators_decimal_commas_and_columns_give_the_same_ground() {
    let mut texts = vec![
        "Hochwert;Rechtswert;Höhe\n".to_owned()
            + &lines(|[x, y, z]| format!("{y};{x};{z}")).concat(),
        "Survey of 2020\n\nid,x,y,z\n".to_owned()
            + &lines(|point| format!("7,{}", point.join(","))).concat(),
        lines(|point| format!("\"{}\"", point.join("\",\"")).replace('.', ",")).concat(),
        lines(|point| point.join(" ").replace('-', "\u{2212}")).concat().trim_end().into(),
    ];
    for gap in [" ", "   ", "\t", ";", ", "] {
        let text = lines(|point| point.join(gap)).concat();
        texts.extend([text.replace('.', ","), text]);
    }
    for text in texts {
        as_people_save_it(&text).iter().for_each(|bytes| assert_is_the_ground(bytes));
    }
}

proptest! {
    #![proptest_config(cases(20))]

    #[test]
    fn points_come_in_any_order(lines in Just(lines(|point| point.join(" "))).prop_shuffle()) {
        assert_is_the_ground(lines.concat().as_bytes());
    }
}

#[test]
fn missing_points_are_filled_and_reported() {
    let mut lines = lines(|point| point.join(" "));
    lines.drain(18..27);
    let file = decode(lines.concat().as_bytes(), "a.xyz").unwrap();
    assert!(tells(&file, "Filled 9") && largest_difference(&file.heightmap, &ground()) < 1.5);
}

#[test]
fn what_is_no_grid_or_could_be_misread_is_refused_with_its_cause() {
    let scattered: String = (1..500)
        .map(|at| format!("{} {} 5\n", at * at * 7919 % 10_007, at * at * at % 10_009))
        .collect();
    let mut slip = lines(|point| point.join(" "));
    slip[11] = "32500001.25 5600000.75 1O.5\n".into();
    for (text, words) in [
        (scattered, "form no grid"),
        (slip.concat(), "line 12"),
        (lines(|point| point.join(",").replace('.', ",")).concat(), "6 numbers"),
        (lines(|point| point.join(" ").replace("500000", " 500 000")).concat(), "thousands"),
        (lines(|point| point.join(" ").replace("500000", ",500,000")).concat(), "not a point"),
        ((0..40_000).map(|at| format!("{} {} 5\n", at / 2, at % 2)).collect(), "16384"),
    ] {
        let error = decode(text.as_bytes(), "a.xyz").map(drop).unwrap_err().to_string();
        assert!(error.contains(words), "{words}: {error}");
    }
}
