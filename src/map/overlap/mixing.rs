//! [`Mixing`]: how the links of each module's nodes are spread over that module and its siblings.

use super::link_ends::Level;
use crate::csr::Csr;
use crate::map::Map;

/// All amounts are sums of the evidence of ties, over the nodes that are at home in the modules of one level.
pub struct Mixing {
    /// For each module, the evidence towards itself and each sibling that it has links to, in their order.
    pub towards: Csr<(u32, f64)>,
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
                for &node in members.row(module).iter().filter(|_| map.depth[module] == level.depth) {
                    level.find_ties(node, map.tree.parent[module], &mut ties);
                    for tie in ties.iter().filter(|tie| tie.evidence > 0.0) {
                        reached.extend((sums[tie.module as usize] == 0.0).then_some(tie.module));
                        sums[tie.module as usize] += tie.evidence;
                    }
                }
                reached.sort_unstable();
                rows.push_row(reached.drain(..).map(|other| (other, std::mem::take(&mut sums[other as usize]))));
            }
        });
        let (mut modules, mut volume_below) = (vec![Totals::default(); count], vec![0.0; count]);
        for (module, &(other, evidence)) in towards.entries() {
            let totals = &mut modules[module as usize];
            totals.volume += evidence;
            totals.inside += if other == module { evidence } else { 0.0 };
            volume_below[map.tree.parent[module as usize] as usize] += evidence;
        }
        for (module, parent) in map.tree.descending() {
            modules[module].volume_of_siblings = volume_below[parent] - modules[module].volume;
        }
        Self { towards, modules }
    }
}
