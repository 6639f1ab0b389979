//! Numbers the leaves of several maps, so that those which stand for the same node or state have the same number.

use super::partition::Partition;
use crate::error::{Error, Result};
use crate::message::{file, message};

/// A leaf of a map, or one state of it if the leaf is a physical node and other maps have states.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub number: u32,
    pub leaf: usize,
    pub flow: f64,
}

pub struct Matching {
    /// The parts of each map.
    pub parts: Vec<Vec<Part>>,
    pub count: usize,
    /// For each map that is done, the number of each leaf that is not divided into states.
    numbers: Vec<Vec<Option<u32>>>,
}

impl Matching {
    /// A map without states gets those of the first map that has some, each in the module of its node.
    pub fn new(maps: &[&Partition]) -> Result<Self> {
        let mut own = Self { parts: vec![Vec::new(); maps.len()], count: 0, numbers: vec![Vec::new(); maps.len()] };
        let (of_states, of_nodes): (Vec<_>, Vec<_>) = (0..maps.len()).partition(|&map| maps[map].leaves.has_states());
        for (group, states) in [(&of_states, None), (&of_nodes, of_states.first())] {
            for (place, &map) in group.iter().enumerate() {
                states.map_or(Ok(()), |&states| own.divide(maps, map, states))?;
                own.number(maps, map, &group[..place])?;
            }
        }
        own.drop_headers(maps);
        Ok(own)
    }

    /// Divides the flow of each node of a map among its states in another.
    fn divide(&mut self, maps: &[&Partition], map: usize, states: usize) -> Result<()> {
        let flows = &maps[states].flows;
        for own in pairs(maps[map], maps[states])?.chunk_by(|a, b| a.0 == b.0) {
            let total: f64 = own.iter().map(|&(_, state)| flows[state]).sum();
            for &(leaf, state) in own {
                let fraction = if total > 0.0 { flows[state] / total } else { 1.0 / own.len() as f64 };
                let number = self.numbers[states][state].expect("no state is divided");
                self.parts[map].push(Part { number, leaf, flow: fraction * maps[map].flows[leaf] });
            }
        }
        Ok(())
    }

    /// Gives each undivided leaf of a map the number that it has in one of the `earlier` maps, or else a new one.
    fn number(&mut self, maps: &[&Partition], map: usize, earlier: &[usize]) -> Result<()> {
        let flows = &maps[map].flows;
        let (mut is_done, mut numbers) = (vec![false; flows.len()], vec![None; flows.len()]);
        self.parts[map].iter().for_each(|part| is_done[part.leaf] = true);
        let mut is_taken = vec![false; self.count];
        for &other in earlier {
            if !is_done.contains(&false) {
                break;
            }
            for (leaf, known) in pairs(maps[map], maps[other])? {
                let Some(number) = self.numbers[other][known] else { continue };
                if !is_done[leaf] && !std::mem::replace(&mut is_taken[number as usize], true) {
                    (is_done[leaf], numbers[leaf]) = (true, Some(number));
                }
            }
        }
        for (leaf, &flow) in flows.iter().enumerate() {
            if !is_done[leaf] {
                numbers[leaf] = Some(self.count as u32);
                self.count += 1;
            }
            self.parts[map].extend(numbers[leaf].map(|number| Part { number, leaf, flow }));
        }
        self.numbers[map] = numbers;
        Ok(())
    }

    /// A first row that could be a header is one if no other map has it as a node.
    fn drop_headers(&mut self, maps: &[&Partition]) {
        let mut maps_with = vec![0; self.count];
        self.parts.iter().flatten().for_each(|part| maps_with[part.number as usize] += 1);
        for (parts, _) in self.parts.iter_mut().zip(maps).filter(|(_, map)| map.may_have_header) {
            parts.retain(|part| part.leaf > 0 || maps_with[part.number as usize] > 1);
        }
    }
}

fn pairs(map: &Partition, other: &Partition) -> Result<Vec<(usize, usize)>> {
    map.leaves.pairs(&other.leaves).map_err(|problem| {
        Error::of_input(message!("{} cannot be matched with {}: {}", file(&map.title), file(&other.title), problem))
    })
}
