//! [`Loads`]: how much room each node takes in a module, and how much a module may hold.
//!
//! Under a limit on the size of modules, the load of a node is the number of physical nodes that it stands for. In a
//! frozen map, only frozen nodes have a load. Moves within one level keep to the limits. Moves across a tree do not
//! know them, and so leave each node with a load where it is.

#[derive(Clone, Debug)]
pub struct Loads {
    pub of_node: Vec<u32>,
    /// No move may bring the load of a module below `least`, if that is more than 1, or above `most`.
    pub least: u32,
    pub most: u32,
}

impl Loads {
    /// The load of each of `count` groups of nodes.
    pub fn summed(&self, group_of: &[u32], count: usize) -> Vec<u32> {
        let mut sums = vec![0; count];
        group_of.iter().zip(&self.of_node).for_each(|(&group, load)| sums[group as usize] += load);
        sums
    }

    /// The loads of a graph whose nodes are those groups.
    pub fn pooled(&self, group_of: &[u32], count: usize) -> Self {
        Self { of_node: self.summed(group_of, count), ..*self }
    }

    /// The loads of a graph that has only these nodes, or `None` if they have none.
    pub fn select(&self, members: &[u32]) -> Option<Self> {
        let of_node = Vec::from_iter(members.iter().map(|&node| self.of_node[node as usize]));
        of_node.iter().any(|&load| load > 0).then_some(Self { of_node, ..*self })
    }

    /// Whether a node may go from a module with the load `from` to one with the load `to`.
    #[inline]
    pub fn allow(&self, node: usize, from: u32, to: u32) -> bool {
        let load = self.of_node[node];
        to + load <= self.most && (self.least <= 1 || (from - load).min(to) >= self.least)
    }
}
