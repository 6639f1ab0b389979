//! The rule by which a node chooses among sibling modules.
//!
//! Each module predicts where the links of its members end, and a node in several modules takes the mean of their
//! predictions. A node joins a further module if that shortens the description of its own links by more bits than it
//! costs to name the module. `docs/overlap.md` has the formulas.

use libm::log2;

use super::link_ends::Tie;
use super::mixing::Mixing;

/// The buffers for making one choice after another. Modules are identified by their indices among the node's ties.
#[derive(Default)]
pub struct Choice {
    chosen: Vec<usize>,
    /// The other modules, each with the bits that its own links cost more when the first module predicts them.
    candidates: Vec<(f64, usize)>,
    /// For each tie, the sum of the chosen modules' predictions, and the prediction of the next candidate.
    summed: Vec<f64>,
    predicted: Vec<f64>,
}

impl Choice {
    /// Returns the modules that a node belongs to, among this many `siblings`. The list is empty if the node has no
    /// links in its `home`. A guest has no home here, and starts in the module with the most evidence.
    pub fn make(&mut self, mixing: &Mixing, ties: &[Tie], home: Option<u32>, siblings: usize) -> &[usize] {
        let first = match home {
            Some(home) => ties.iter().position(|tie| tie.module == home),
            None => (0..ties.len()).min_by(|&a, &b| ties[b].evidence.total_cmp(&ties[a].evidence)),
        };
        self.chosen.clear();
        self.chosen.extend(first);
        if let Some(first) = first.filter(|_| ties.len() > 1) {
            let evidence = ties.iter().map(|tie| tie.evidence).sum();
            let node = Predictor { mixing, ties, home: home.map(|_| first), evidence };
            self.add_further(&node, first, log2(siblings as f64 - 1.0) + 1.0);
        }
        &self.chosen
    }

    fn add_further(&mut self, node: &Predictor, first: usize, bits_to_name: f64) {
        let Self { chosen, candidates, summed, predicted } = self;
        node.predict(first, summed);
        let surprise = |tie: usize| node.ties[tie].evidence * log2(node.staying(tie) / summed[tie]);
        candidates.clear();
        candidates.extend((0..node.ties.len()).filter(|&tie| tie != first).map(|tie| (surprise(tie), tie)));
        candidates.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let mut bits = node.bits(summed, 1);
        for &(_, candidate) in candidates.iter() {
            node.predict(candidate, predicted);
            summed.iter_mut().zip(&*predicted).for_each(|(sum, probability)| *sum += probability);
            let new_bits = node.bits(summed, chosen.len() + 1);
            // Two modules must beat each of them alone. Otherwise a node that one heavy link holds in its home, away
            // from most of its links, would seem to be in both.
            let is_misplaced = || chosen.len() == 1 && new_bits + bits_to_name >= node.bits(predicted, 1);
            if new_bits + bits_to_name >= bits || is_misplaced() {
                break;
            }
            chosen.push(candidate);
            bits = new_bits;
        }
    }
}

/// Predicts the links of one node from those of all other nodes.
struct Predictor<'a> {
    mixing: &'a Mixing,
    ties: &'a [Tie],
    /// The tie to the node's home. Unless the node is a guest, its own links must be taken out of the mixing.
    home: Option<usize>,
    evidence: f64,
}

impl Predictor<'_> {
    /// The part of the mixing from one module towards another that is due to this node.
    fn own_evidence(&self, from: usize, to: usize) -> f64 {
        let if_home = |end, other: usize| if self.home == Some(end) { self.ties[other].evidence } else { 0.0 };
        if_home(from, to) + if_home(to, from)
    }

    fn volume(&self, tie: usize) -> f64 {
        let own = self.home.map_or(0.0, |home| self.ties[tie].evidence + if home == tie { self.evidence } else { 0.0 });
        (self.mixing.modules[self.ties[tie].module as usize].volume - own).max(0.0)
    }

    /// The probability that a link of a module's member stays in the module.
    fn staying(&self, tie: usize) -> f64 {
        let inside = self.mixing.modules[self.ties[tie].module as usize].inside - self.own_evidence(tie, tie);
        (inside.clamp(0.0, self.volume(tie)) + 0.5) / (self.volume(tie) + 1.0)
    }

    /// Fills `probabilities` with the probability that a link of a member of the module `from` ends in each module.
    fn predict(&self, from: usize, probabilities: &mut Vec<f64>) {
        let (module, staying) = (self.ties[from].module as usize, self.staying(from));
        let (per_evidence, siblings) =
            (1.0 / (self.volume(from) + 1.0), self.mixing.modules[module].volume_of_siblings);
        let mut towards = self.mixing.towards.row(module);
        let probability = |(to, tie): (usize, &Tie)| {
            towards = &towards[towards.partition_point(|&(other, _)| other < tie.module)..];
            let seen = towards.first().filter(|&&(other, _)| other == tie.module).map_or(0.0, |&(_, seen)| seen);
            // Going by what was seen keeps closely related modules from sharing nodes for that reason alone. Going by
            // volume keeps a stray link from looking like a surprise.
            let volume = self.mixing.modules[tie.module as usize].volume.max(1.0);
            ((seen - self.own_evidence(from, to)) * per_evidence).max((1.0 - staying) * volume / siblings.max(volume))
        };
        probabilities.clear();
        probabilities.extend(self.ties.iter().enumerate().map(probability));
        probabilities[from] = staying;
    }

    /// The bits that describe where the node's links end, given the sum of the predictions of this many modules.
    fn bits(&self, summed: &[f64], modules: usize) -> f64 {
        let bits = self.ties.iter().zip(summed).map(|(tie, &sum)| -tie.evidence * log2(sum));
        bits.sum::<f64>() + self.evidence * log2(modules as f64)
    }
}
