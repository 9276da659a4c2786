//! The lines that move a region's builds with its land, when the region is enlarged.

/// Moves every object of the selected region, and keeps its UUID and any telehub. With the root selected, it moves
/// those of every region. `None` if nothing need move.
pub(crate) fn move_builds([east, north]: [u32; 2]) -> Option<[String; 2]> {
    let line = |sign: i64| {
        format!("translate scene {} {} 0", sign * i64::from(east), sign * i64::from(north))
    };
    ([east, north] != [0; 2]).then(|| [line(1), line(-1)])
}

/// Makes one parcel of the whole selected region, once the owner has answered "y".
pub(crate) const RESET_PARCELS: &str = "land clear";
