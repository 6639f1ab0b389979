//! [`Mixing`]: how the links of each module's nodes are spread over that module and its siblings.

use super::link_ends::{Level, Tie};
use crate::csr::Csr;
use crate::map::Map;

/// All amounts are sums of the evidence of ties, over the nodes that are at home in the modules of one level.
pub struct Mixing {
    /// For each module, the evidence towards itself and each sibling that it has links to, in their order.
    towards: Csr<(u32, f32)>,
    pub modules: Vec<Totals>,
}

#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// The evidence of the links that stay in the module.
    pub inside: f64,
    /// The evidence of the links that end in the module or in a sibling.
    pub volume: f64,
    /// The sum of the volumes of the module's siblings.
    pub volume_of_siblings: f64,
}

impl Mixing {
    pub fn new(map: &Map, level: &Level) -> Self {
        let count = map.modules.len();
        let homes: Vec<u32> = (0..map.tree.home.len() as u32).map(|node| level.home(node)).collect();
        let members = Csr::members(&homes, count);
        let towards = Csr::build(members.balanced_ranges(2 * rayon::current_num_threads()), |modules, rows| {
            let (mut sums, mut reached, mut ties) = (vec![0.0; count], Vec::new(), Vec::new());
            for module in modules {
                for index in members.span(module).filter(|_| map.depth[module] == level.depth) {
                    level.prefetch_ahead(&members.items()[index..]);
                    level.find_ties(members.items()[index], map.tree.parent[module], &mut ties);
                    for tie in ties.iter().filter(|tie| tie.evidence > 0.0) {
                        reached.extend((sums[tie.module as usize] == 0.0).then_some(tie.module));
                        sums[tie.module as usize] += tie.evidence;
                    }
                }
                reached.sort_unstable();
                rows.push_row(reached.drain(..).map(|other| (other, std::mem::take(&mut sums[other as usize]) as f32)));
            }
        });
        let (mut modules, mut volume_below) = (vec![Totals::default(); count], vec![0.0; count]);
        for (module, &(other, evidence)) in towards.entries() {
            let (totals, evidence) = (&mut modules[module as usize], f64::from(evidence));
            totals.volume += evidence;
            totals.inside += if other == module { evidence } else { 0.0 };
            volume_below[map.tree.parent[module as usize] as usize] += evidence;
        }
        for (module, parent) in map.tree.descending() {
            modules[module].volume_of_siblings = volume_below[parent] - modules[module].volume;
        }
        Self { towards, modules }
    }

    /// Calls `visit` with the index of each of the `ties` to a module that `from` has links to, and their evidence.
    pub fn for_each_shared(&self, from: u32, ties: &[Tie], mut visit: impl FnMut(usize, f64)) {
        let towards = self.towards.row(from as usize);
        // Either list can be thousands of times as long as the other, so the longer one is only searched.
        if towards.len() < ties.len() {
            for &(module, evidence) in towards {
                ties.binary_search_by_key(&module, |tie| tie.module)
                    .into_iter()
                    .for_each(|tie| visit(tie, evidence.into()));
            }
        } else {
            for (index, tie) in ties.iter().enumerate() {
                let found = towards.binary_search_by_key(&tie.module, |&(module, _)| module);
                found.into_iter().for_each(|at| visit(index, towards[at].1.into()));
            }
        }
    }
}
