//! [`Tiles`]: points that are laid out for vector instructions, and the lists of those that are nearest to others.

use crate::vectorized::widely_vectorized;

/// The points in a tile, which stores their coordinates axis by axis.
pub const TILE: usize = 16;
/// This many points are compared with a tile at once, which fills the processor's vector registers.
const GROUP: usize = 4;

/// A squared distance and the index of a point. Of two points at the same distance, the earlier is nearer.
pub type Candidate = (f32, u32);
pub const NOBODY: Candidate = (f32::INFINITY, u32::MAX);

/// Some points, and the nearest neighbours of each in turn.
pub struct Found {
    pub points: Vec<u32>,
    pub nearest: Vec<Candidate>,
}

/// The coordinates of points, point by point.
#[derive(Clone, Copy)]
pub struct Points<'a> {
    pub coordinates: &'a [f32],
    pub dimensions: usize,
}

impl<'a> Points<'a> {
    pub fn len(self) -> usize {
        self.coordinates.len() / self.dimensions
    }

    #[inline(always)]
    pub fn of(self, point: u32) -> &'a [f32] {
        &self.coordinates[point as usize * self.dimensions..][..self.dimensions]
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Axis([f32; TILE]);

pub struct Tiles {
    /// The index of the point at each place.
    pub points: Vec<u32>,
    /// Each tile has one entry for each axis. The last tile is filled up with points that are infinitely far away.
    axes: Vec<Axis>,
}

impl Tiles {
    pub fn new(all: Points, points: Vec<u32>) -> Self {
        let mut axes = vec![Axis([f32::INFINITY; TILE]); points.len().div_ceil(TILE) * all.dimensions];
        for (place, &point) in points.iter().enumerate() {
            for (axis, &value) in axes[place / TILE * all.dimensions..].iter_mut().zip(all.of(point)) {
                axis.0[place % TILE] = value;
            }
        }
        Self { points, axes }
    }

    pub fn len(&self) -> usize {
        self.points.len().div_ceil(TILE)
    }

    /// Gives `receive` the position of each of the `own` points in that list, and its squared distances to the points
    /// of a tile. Each is summed in the order of the axes, so it is the same with any vector instructions.
    #[inline(always)]
    pub fn measure(&self, tile: usize, own: &[&[f32]], mut receive: impl FnMut(usize, &[f32; TILE])) {
        widely_vectorized(
            #[inline(always)]
            || {
                for (first, group) in (0..).step_by(GROUP).zip(own.chunks(GROUP)) {
                    let dimensions = group[0].len();
                    let sums = squared_distances(group, &self.axes[tile * dimensions..][..dimensions]);
                    sums.iter().take(group.len()).zip(first..).for_each(|(sums, at)| receive(at, sums));
                }
            },
        )
    }

    /// Puts the points of a tile among the `nearest` of a `point`, where they belong there.
    #[inline(always)]
    pub fn admit(&self, tile: usize, distances: &[f32; TILE], point: u32, nearest: &mut [Candidate]) {
        let farthest = nearest[nearest.len() - 1].0;
        if !distances.iter().fold(false, |is_near, &distance| is_near | (distance <= farthest)) {
            return;
        }
        for candidate in distances.iter().copied().zip(self.points[tile * TILE..].iter().copied()) {
            if candidate < nearest[nearest.len() - 1] && candidate.1 != point {
                let rank = nearest.partition_point(|&known| known < candidate);
                nearest[rank..].rotate_right(1);
                nearest[rank] = candidate;
            }
        }
    }
}

/// The squared distances from each point of a group to each of a tile. A short group repeats its last point.
#[inline(always)]
fn squared_distances(group: &[&[f32]], tile: &[Axis]) -> [[f32; TILE]; GROUP] {
    let own: [&[f32]; GROUP] = std::array::from_fn(|at| &group[at.min(group.len() - 1)][..tile.len()]);
    let mut sums = [[0.0; TILE]; GROUP];
    for (axis, Axis(others)) in tile.iter().enumerate() {
        for at in 0..GROUP {
            let own = own[at][axis];
            for lane in 0..TILE {
                sums[at][lane] += (own - others[lane]) * (own - others[lane]);
            }
        }
    }
    // If the compiler can see how single sums are used, it no longer keeps them in whole vectors.
    std::hint::black_box(sums)
}
