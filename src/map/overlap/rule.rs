//! The rule by which a node chooses among sibling modules.
//!
//! Each module predicts where the links of its members end, and a node in several modules takes the mean of their
//! predictions. A node joins a further module if that shortens the description of its own links by more bits than it
//! costs to name the module. `docs/overlap.md` has the formulas.

use libm::{ilogb, log2};

use super::link_ends::Tie;
use super::mixing::{Mixing, Totals};

/// A hub adds several candidates at once: one more for every this many that it has added. Its time then grows with the
/// number of its links, and not with the square of that.
const ADDED_PER_EXTRA_CANDIDATE: usize = 6;

/// The bits for saying that a node has one more module, and which of this many `siblings` that is.
pub fn bits_to_name(siblings: usize) -> f64 {
    log2(siblings as f64 - 1.0) + 1.0
}

/// Fills `chosen` with the modules that a node belongs to among some siblings, as indices of its `ties`. One of
/// those must lead to its `home`. A guest has no home here, and starts in the module with the most evidence.
pub fn choose(mixing: &Mixing, ties: &[Tie], home: Option<u32>, bits_to_name: f64, chosen: &mut Vec<usize>) {
    let home = ties.iter().position(|tie| Some(tie.module) == home);
    let strongest = || (0..ties.len()).min_by(|&a, &b| ties[b].evidence.total_cmp(&ties[a].evidence));
    let first = home.or_else(strongest).expect("a guest has links in the module that it joined");
    chosen.clear();
    chosen.push(first);
    if ties.len() > 1 {
        let node = Node { mixing, ties, home, evidence: ties.iter().map(|tie| tie.evidence).sum() };
        if node.has_promising_tie(first, bits_to_name) {
            chosen.extend(node.further_modules(first, bits_to_name));
        }
    }
}

/// The sum of the predictions of some modules. For a tie it is `per_volume` times the volume there, plus its `extra`.
struct Prediction {
    modules: usize,
    per_volume: f64,
    extra: Vec<f64>,
}

/// A node whose links are predicted from those of all other nodes. Modules are identified by the indices of its ties.
struct Node<'a> {
    mixing: &'a Mixing,
    ties: &'a [Tie],
    /// Unless the node is a guest, it has a home, and its own links must be taken out of the mixing.
    home: Option<usize>,
    evidence: f64,
}

impl Node<'_> {
    /// Whether the links to some module could pay for naming it, and for the one bit that sharing adds to each link in
    /// the `first` module. Most nodes fail this quick test.
    fn has_promising_tie(&self, first: usize, bits_to_name: f64) -> bool {
        let (per_volume, to_pay) = (self.straying_per_volume(first), bits_to_name + self.ties[first].evidence);
        let could_pay = |tie: usize| {
            // This upper bound on the surprise saves most of the logarithms.
            let probability = per_volume * self.volume(tie);
            let at_most = -self.ties[tie].evidence * f64::from(ilogb(probability));
            at_most > to_pay && self.surprise(tie, probability) > to_pay
        };
        (0..self.ties.len()).any(|tie| tie != first && could_pay(tie))
    }

    /// Ranks the other modules by how much the `first` is surprised by the links to them, and returns as many from the
    /// top as give the shortest description.
    fn further_modules(&self, first: usize, bits_to_name: f64) -> Vec<usize> {
        let mut joint = self.prediction_of(first);
        let others = (0..self.ties.len()).filter(|&tie| tie != first);
        let mut ranked = Vec::from_iter(others.map(|tie| (self.surprise(tie, self.probability(&joint, tie)), tie)));
        ranked.retain(|&(surprise, _)| surprise > bits_to_name);
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut candidates: Vec<usize> = ranked.into_iter().map(|(_, tie)| tie).collect();
        let Some(&rival) = candidates.first() else { return candidates };
        // Several modules must also beat the best other one alone. Otherwise a node that one heavy link holds in its
        // home, away from most of its links, would seem to be in both.
        let (mut joined, mut to_beat) = (0, self.bits(&joint).min(self.bits(&self.prediction_of(rival))));
        let mut added = 0;
        while added < candidates.len() {
            let end = candidates.len().min(added + 1 + added / ADDED_PER_EXTRA_CANDIDATE);
            candidates[added..end].iter().for_each(|&tie| self.add_prediction(tie, &mut joint));
            added = end;
            let bits = self.bits(&joint) + added as f64 * bits_to_name;
            if bits < to_beat {
                (joined, to_beat) = (added, bits);
            }
        }
        candidates.truncate(joined);
        candidates
    }

    /// The bits that the links to a module cost more at this probability than they would for a member of that module.
    fn surprise(&self, tie: usize, probability: f64) -> f64 {
        self.ties[tie].evidence * log2(self.staying(tie) / probability)
    }

    /// The bits that describe in which modules the node's links end.
    fn bits(&self, prediction: &Prediction) -> f64 {
        (0..self.ties.len()).map(|tie| -self.ties[tie].evidence * log2(self.probability(prediction, tie))).sum()
    }

    fn probability(&self, prediction: &Prediction, tie: usize) -> f64 {
        (prediction.per_volume * self.volume(tie) + prediction.extra[tie]) / prediction.modules as f64
    }

    fn prediction_of(&self, tie: usize) -> Prediction {
        let mut prediction = Prediction { modules: 0, per_volume: 0.0, extra: vec![0.0; self.ties.len()] };
        self.add_prediction(tie, &mut prediction);
        prediction
    }

    /// A link that leaves a module ends in another with the larger of two probabilities. Going by volume keeps a stray
    /// link from looking like a surprise. Going by the links that were seen keeps closely related modules from sharing
    /// nodes for that reason alone.
    fn add_prediction(&self, from: usize, sum: &mut Prediction) {
        let (per_volume, per_link) = (self.straying_per_volume(from), 1.0 / (self.volume_of_others(from) + 1.0));
        sum.modules += 1;
        sum.per_volume += per_volume;
        sum.extra[from] += self.staying(from) - per_volume * self.volume(from);
        self.mixing.for_each_shared(self.ties[from].module, self.ties, |to, seen| {
            if to != from {
                sum.extra[to] +=
                    ((seen - self.own_evidence(from, to)) * per_link - per_volume * self.volume(to)).max(0.0);
            }
        });
    }

    /// The probability that a link of a module's member stays in the module.
    fn staying(&self, tie: usize) -> f64 {
        let (inside, volume) = (self.totals(tie).inside - self.own_evidence(tie, tie), self.volume_of_others(tie));
        (inside.clamp(0.0, volume) + 0.5) / (volume + 1.0)
    }

    fn straying_per_volume(&self, tie: usize) -> f64 {
        (1.0 - self.staying(tie)) / self.totals(tie).volume_of_siblings.max(1.0)
    }

    fn totals(&self, tie: usize) -> &Totals {
        &self.mixing.modules[self.ties[tie].module as usize]
    }

    /// A module counts as having at least one link, so that no probability is zero.
    fn volume(&self, tie: usize) -> f64 {
        self.totals(tie).volume.max(1.0)
    }

    /// The volume of a module without the links of this node.
    fn volume_of_others(&self, tie: usize) -> f64 {
        let own = self.home.map_or(0.0, |home| self.ties[tie].evidence + if home == tie { self.evidence } else { 0.0 });
        (self.totals(tie).volume - own).max(0.0)
    }

    /// The part of the mixing from one module towards another that is due to this node.
    fn own_evidence(&self, from: usize, to: usize) -> f64 {
        let if_home = |end, other: usize| if self.home == Some(end) { self.ties[other].evidence } else { 0.0 };
        if_home(from, to) + if_home(to, from)
    }
}
