//! Writes the results of the bootstrap: `.stree`, `_support.csv`, and the cores in the HTML map.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::csv;
use crate::map::Support;
use crate::output::html::page;
use crate::output::number::SixDigits;
use crate::output::outline::{MapOutline, OutlineRow};
use crate::syntax::on_one_line;
use crate::tree::ROOT;

impl MapOutline {
    /// The row's modules, from the top down.
    fn modules_of(&self, row: &OutlineRow) -> Vec<u32> {
        let mut modules: Vec<u32> = self.tree.path_up(self.tree.home[row.state as usize]).collect();
        modules.reverse();
        modules
    }

    /// Writes a tree in which `;` replaces `:` after each module whose core the row is not in. A final `;` marks a row
    /// that is outside the core of its bottom module.
    pub fn write_stree(&self, support: &Support, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.tree_header.as_bytes())?;
        for row in &self.rows {
            let mut is_in_core = true;
            for module in self.modules_of(row) {
                is_in_core = support.is_in_core(module, row.state);
                write!(out, "{}{}", self.ranks[module as usize], if is_in_core { ':' } else { ';' })?;
            }
            let (end, flow) = (if is_in_core { "" } else { ";" }, SixDigits(self.flows[row.state as usize]));
            write!(out, "{}{end} {flow} \"{}\"", row.rank, on_one_line(&row.name))?;
            for id in [row.state_id, Some(row.node_id), row.layer_id].into_iter().flatten() {
                write!(out, " {id}")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    pub fn write_support(&self, support: &Support, out: &mut dyn Write) -> io::Result<()> {
        let state = if self.rows.iter().any(|row| row.state_id.is_some()) { ",state_id" } else { "" };
        let layer = if self.rows.iter().any(|row| row.layer_id.is_some()) { ",layer_id" } else { "" };
        writeln!(out, "node_id,name,module,flow,in_core,support{state}{layer}")?;
        for row in &self.rows {
            let top = self.modules_of(row).first().copied().unwrap_or(ROOT);
            write!(out, "{},{},{}", row.node_id, csv::text_cell(&row.name), self.ranks[top as usize])?;
            let [flow, fraction] = [&self.flows, &support.of_state].map(|values| SixDigits(values[row.state as usize]));
            write!(out, ",{flow},{},{fraction}", u8::from(support.is_in_core(top, row.state)))?;
            for id in [row.state_id, row.layer_id].into_iter().flatten() {
                write!(out, ",{id}")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    /// Writes the HTML page `map`, which must belong to this outline, with these cores instead of any that it has.
    pub fn write_page(&self, map: &str, support: &Support, out: &mut dyn Write) -> io::Result<()> {
        page::write_with_cores(map, &self.cores(support), out)
    }

    /// For each drawn module: the flow in its core, whether it stands alone, and how much of each node is in the core.
    fn cores(&self, support: &Support) -> Value {
        let mut parts: FxHashMap<(u32, u64), [f64; 2]> = FxHashMap::default();
        for row in &self.rows {
            let (home, flow) = (self.tree.home[row.state as usize], self.flows[row.state as usize]);
            let part = parts.entry((home, row.node_id)).or_default();
            part[usize::from(support.is_in_core(home, row.state))] += flow.max(f64::MIN_POSITIVE);
        }
        let describe = |(module, nodes): &(u32, Vec<u64>)| {
            let fraction =
                |&node: &u64| parts.get(&(*module, node)).map_or(0.0, |[out, within]| within / (out + within));
            let fractions: Vec<f64> = nodes.iter().map(|node| (1000.0 * fraction(node)).round() / 1000.0).collect();
            json!([support.core_flows[*module as usize], support.stands_alone[*module as usize], fractions])
        };
        let modules: Vec<Value> = self.drawn.iter().map(describe).collect();
        json!({"replicates": support.replicates, "confidence": support.criteria.confidence, "modules": modules})
    }
}
