//! Adds the places that have no state to a finished map, without any flow.

use rustc_hash::FxHashMap;

use super::{Leaf, Map};
use crate::codelength::ModuleCode;
use crate::csr::Csr;
use crate::network::{Network, Reached};
use crate::tree::ROOT;

impl Map {
    /// Puts each node without a state in the module that most of its paths reach, or else in a new top module.
    /// No module may get more than `most` nodes.
    /// `network` is as it was before any lumping, and `lump_of` gives the state of this map for each of its states.
    pub fn with_stateless_nodes(
        self,
        network: &Network,
        most: Option<usize>,
        lump_of: impl Fn(usize) -> usize,
    ) -> Self {
        let stateless = Vec::from_iter(network.have_states().into_iter().zip(0..).filter(|it| !it.0).map(|it| it.1));
        if stateless.is_empty() {
            return self;
        }
        let (reached, mut map) = (self.reached_modules(network, lump_of), self.clone());
        let mut sizes = Vec::from_iter(self.nodes().iter().map(<[Leaf]>::len));
        let mut add = |node: u32| {
            let has_room = |&module: &u32| most.is_none_or(|most| sizes[module as usize] < most);
            let known = self.most_reached(reached.row(node as usize)).filter(has_room);
            known.inspect(|&module| sizes[module as usize] += 1);
            let known = known.or(self.tree.is_flat().then_some(ROOT));
            (known.unwrap_or_else(|| map.tree.add_module(ROOT)), Leaf { index: node, flow: 0.0 })
        };
        let added = Vec::from_iter(stateless.into_iter().map(&mut add));
        let count = map.tree.module_count();
        (map.submodules, map.depth) = (map.tree.submodules(), map.tree.depths());
        map.modules.resize(count, ModuleCode::default());
        map.rank.extend((self.top_modules() as u32 + 1..).take(count - self.modules.len()));
        (self.modules.len()..count).for_each(|_| map.states.push_row([]));
        let listed = || self.nodes().entries().map(|(module, &leaf)| (module, leaf)).chain(added.iter().copied());
        Self { physical: Some(Csr::group(count, listed)), partition: Some(Box::new(self)), ..map }
    }

    /// For each node, the bottom module that each of its paths reaches, with the weight of that path. A node that has
    /// states stands for the module with most of its flow.
    fn reached_modules(&self, network: &Network, lump_of: impl Fn(usize) -> usize) -> Csr<(u32, f64)> {
        let home = |state: usize| (network.identity(state), self.tree.home[lump_of(state)]);
        let of_state = FxHashMap::from_iter((0..network.state_count()).map(home));
        let mut of_node = vec![(ROOT, f64::NEG_INFINITY); network.nodes.ids.len()];
        for (module, leaf) in self.nodes().entries() {
            if leaf.flow > of_node[leaf.index as usize].1 {
                of_node[leaf.index as usize] = (module, leaf.flow);
            }
        }
        let module_of = |reached: Reached| match reached {
            Reached::State(identity) => of_state.get(&identity).copied(),
            Reached::Node(node) => Some(of_node[node as usize].0),
        };
        let leads =
            || network.leads.iter().filter_map(|&(node, reached, weight)| Some((node, (module_of(reached)?, weight))));
        Csr::group(of_node.len(), leads)
    }

    /// Descends from the root, always into the submodule that has the most weight. Of equal ones it takes the larger.
    fn most_reached(&self, reached: &[(u32, f64)]) -> Option<u32> {
        let mut weights: FxHashMap<u32, f64> = FxHashMap::default();
        for &(bottom, weight) in reached {
            self.tree.path_up(bottom).for_each(|module| *weights.entry(module).or_default() += weight);
        }
        let heaviest_in = |&parent: &u32| {
            let children = weights.iter().filter(|&(&module, _)| self.tree.parent[module as usize] == parent);
            children.max_by(|a, b| a.1.total_cmp(b.1).then(b.0.cmp(a.0))).map(|(&module, _)| module)
        };
        std::iter::successors(heaviest_in(&ROOT), heaviest_in).last()
    }
}
