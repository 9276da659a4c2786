//! Finding the piece that suits a patch best.

use super::{KEPT, OWN, Quilt, piece::Piece, surroundings::Surroundings};
use crate::{
    base::{math::smoothstep, random::Dice},
    land::geometry::line::{Point, distance},
};

/// Pieces of each stock that are tried at random, and how many of the best are then nudged about.
const TRIES: usize = 400;
const SHORTLIST: usize = 3;
/// The sizes of those nudges as shares of the radius, and how many there are of each.
const NUDGES: ([f32; 3], usize) = ([0.2, 0.1, 0.05], 12);
/// In radii: within the first a piece and its copy are seen to be twins, and beyond the second they are not.
const TWINS: [f32; 2] = [1.0, 3.0];

/// With its cost.
type Rated = (f32, Piece);

struct Search<'a> {
    quilt: &'a Quilt,
    surroundings: Surroundings,
    /// The patch's middle on each stock.
    here: [Point; 2],
}

impl Quilt {
    pub(super) fn best_piece(&self, middle: [usize; 2], dice: &mut Dice) -> Option<Piece> {
        let here = self
            .stocks
            .each_ref()
            .map(|stock| [middle[1] as f32 - stock.corner[0], middle[0] as f32 - stock.corner[1]]);
        let search =
            Search { quilt: self, surroundings: Surroundings::of(self, middle, dice), here };
        let [kept, own] = [KEPT, OWN].map(|stock| {
            let (search, mut dice) = (&search, Dice::new(dice.below(1 << 31) as u64, "pieces"));
            move || search.best_of(stock, &mut dice)
        });
        let (kept, own) = rayon::join(kept, own);
        cheapest(kept.into_iter().chain(own)).map(|(_, piece)| piece)
    }
}

fn cheapest(pieces: impl Iterator<Item = Rated>) -> Option<Rated> {
    pieces.min_by(|a, b| a.0.total_cmp(&b.0))
}

impl Search<'_> {
    /// `None` if it costs the `most` or more, or is not whole. A piece that would be seen twice costs more.
    fn rated(&self, piece: Piece, most: f32) -> Option<Rated> {
        let stock = &self.quilt.stocks[piece.stock];
        let radii = distance(piece.middle, self.here[piece.stock]) / self.quilt.radius;
        // The own land under the patch is covered by it, and so has no twin.
        let twin = if piece.stock == KEPT { smoothstep(TWINS[1], TWINS[0], radii) } else { 0.0 };
        let toll = 1.0 + stock.wear(piece.middle)? + twin;
        let (cost, piece) = self.surroundings.fit(piece, stock, most / toll)?;
        Some((cost * toll, piece))
    }

    fn best_of(&self, stock: usize, dice: &mut Dice) -> Option<Rated> {
        let places = &self.quilt.stocks[stock].places;
        places.first()?;
        let at_random = (0..TRIES).map(|_| Piece::at_random(stock, places, dice));
        let mut best: Vec<Rated> = Vec::new();
        for piece in std::iter::once(Piece::as_it_lies(stock, self.here[stock])).chain(at_random) {
            let most = best.get(SHORTLIST - 1).map_or(f32::MAX, |(cost, _)| *cost);
            if let Some(rated) = self.rated(piece, most) {
                best.insert(best.partition_point(|(cost, _)| *cost <= rated.0), rated);
                best.truncate(SHORTLIST);
            }
        }
        cheapest(best.into_iter().map(|rated| self.refined(rated, dice)))
    }

    fn refined(&self, rated: Rated, dice: &mut Dice) -> Rated {
        let shares = NUDGES.0.into_iter().flat_map(|share| [share; NUDGES.1]);
        shares.fold(rated, |(cost, piece), share| {
            self.rated(piece.nudged(share, self.quilt.radius, dice), cost).unwrap_or((cost, piece))
        })
    }
}
