//! [`SearchConfig`]: every threshold of the search that can change a result.
//!
//! Users cannot set these values, but tests do, to reach on small graphs the code that otherwise runs only on large
//! ones. Constants elsewhere in the search affect only its speed or the rounding of sums.

/// Savings below this many bits are rounding noise.
pub const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub struct SearchConfig {
    // Node moves
    /// Stop sweeping when a sweep adds less than this fraction to the savings so far. Later steps recover the rest.
    pub min_sweep_gain: f64,
    /// A node is revisited once one neighbour has moved, plus one more for every this many neighbours that it has.
    pub neighbours_per_required_move: usize,
    /// No node waits for more moved neighbours than this.
    pub max_required_moves: usize,
    /// Skip a module if the node's weight to it is below this fraction of its mean external link.
    pub weak_link_fraction: f64,
    /// Among states with shared codewords, multiply the minimum weight to a module by this factor.
    pub codeword_pruning_factor: f64,
    /// Where scoring a module needs table lookups or a walk up the tree, score only this many strongly linked ones.
    pub max_scored_modules: usize,
    /// A move must save this many bits per unit of the node's enter and exit flow, which covers the rounding of
    /// weights.
    pub move_noise: f64,

    // Parallel batches
    /// The work of a sweep is counted in edges, and each node counts as this many.
    pub work_per_node: usize,
    /// A search that runs beside others uses batches only if a sweep of its graph takes at least this much work.
    pub min_work_to_batch_beside_others: usize,
    /// A pass over the nodes runs serially if it has less work than this.
    pub min_work_to_batch: usize,
    /// The work in one batch is at most about this much, times the number of batches.
    pub batch_work_per_batch: usize,
    /// Runs of 2 to this power consecutive nodes stay in one batch, so that they share cache lines.
    pub batch_run_bits: u32,
    /// A proposed move is chosen again if its saving has fallen below this fraction of what it was.
    pub min_remaining_saving: f64,

    // Aggregation and tuning
    /// The most sweeps over one level, and the most iterations of tuning, whatever the options allow. Rounding can show
    /// savings that are not there, so no loop may rely on them to end.
    pub max_rounds: usize,
    /// Aggregation has stalled if a level leaves more than this fraction of its nodes unmerged.
    pub stalled_fraction: f64,
    /// From this many edges on, a graph of subclusters looks its edges up instead of storing them.
    pub min_edges_to_look_up: usize,
    /// The iterations of a brief two-level search: one aggregation, one fine-tuning and one coarse-tuning.
    pub brief_iterations: usize,
    /// A node joins a subcluster only if at least this fraction of its link weight leads there.
    pub min_subcluster_weight: f64,
    /// Coarse-tuning moves subclusters of up to this many sizes, each made of those of the size before.
    pub tuning_scales: usize,
    /// Coarse-tuning tries larger subclusters only if modules have more than this many on average.
    pub many_subclusters_per_module: usize,
    /// The multiple of the Markov time at which stalled fragments are merged.
    pub merging_markov_time: f64,

    // The hierarchy
    /// The deepest level that is searched. Each level costs codewords, so real maps stay far shallower.
    pub max_depth: usize,
    /// Do not tune a split that costs this many more bits per step than no split, since tuning cannot win that back.
    pub hopeless_split_bits: f64,
    /// Nor tune supermodules as modules if they cost this many more bits per step than the modules in them.
    pub hopeless_merge_bits: f64,

    // Starts
    /// The flow-capped start limits each module to these fractions of the flow, in turn.
    pub flow_caps: [f64; 3],
    /// One start uses this multiple of the Markov time, to find small modules before larger ones can form.
    pub short_markov_time: f64,
    /// One start uses this multiple of the Markov time, to make merges that pay only when they are large.
    pub long_markov_time: f64,
    /// A module that is too large is divided at these multiples of the Markov time, in turn.
    pub rising_markov_times: [f64; 6],
    /// The starts that a full trial takes after the usual ones, on a small network.
    pub further_starts: usize,
    /// A kind of start is repeated only if the starts so far have shortened the first one's code by this fraction.
    pub min_gain_of_starts: f64,
    /// Up to this much work for a sweep, a network is small. A larger one gets fewer further starts and kicks, in
    /// proportion to its size.
    pub small_work: usize,

    // Crossing and kicks
    /// The sweep limit for a start that is crossed with others at once, since crossing finishes its work.
    pub sweeps_before_crossing: usize,
    /// After a kick, a node is visited once neighbours with this fraction of its link weight have moved.
    pub kick_reach: f64,
    /// The most work for one crossing, and for the moves that follow one kick, counted in sweeps.
    pub max_crossing_sweeps: usize,
    /// The sweeps that a full trial spends on random kicks, on each level of a small network.
    pub first_kick_sweeps: usize,
    /// One in this many later trials is followed by one sweep of random kicks on each level.
    pub trials_per_kick_sweep: usize,
    /// A trial is crossed with the best map of at most this many trials earlier, so that as many can be crossed at
    /// once.
    pub max_lag: usize,

    // Absorption
    /// Nodes are absorbed only if more than this fraction of them can be, since fewer do not repay a pass over the
    /// edges.
    pub min_absorbed_fraction: f64,
    /// About this many nodes are sampled to find out whether twins are common.
    pub twin_sample_size: usize,
    /// Twins must gain by joining even if other modules cut the use of the index codebook to this fraction.
    pub twin_index_fraction: f64,
    /// A leaf is absorbed only if at least this fraction of its flow leaves it, which rules out self-links.
    pub min_leaf_exit: f64,

    // The repair
    /// The most times that the repair goes through its steps. This ends it even if the tuning threshold is zero.
    pub max_repair_rounds: usize,
    /// What a step must save to run again, or the first to go on in a two-level map, in units of the tuning threshold.
    pub repair_step_gain: f64,
    /// The repair moves subclusters of up to this many sizes.
    pub repair_scales: usize,

    // Updates
    /// The bits that a change on an upper level must save for each unit of flow that crosses the borders concerned.
    pub update_inertia: f64,
    /// The bottom modules that are searched for parts take this much work for a sweep, apart from those that are
    /// added in proportion to the change of the network.
    pub update_work: usize,

    // The final map
    /// A top module with submodules is a wrapper if it holds more than this fraction of the flow.
    pub wrapper_flow: f64,
    /// Dissolving wrappers may lengthen the code by up to this fraction.
    pub max_wrapper_cost: f64,
    /// A saving of fewer bits than this may be due to rounded weights, so the exact evaluator must confirm it.
    pub close_call_bits: f64,
    /// `--converge` stops after this many trials in a row without progress.
    pub plateau_trials: usize,
    /// A trial makes progress if it saves more bits than this.
    pub plateau_bits: f64,

    #[cfg(feature = "mpi")]
    pub distributed: DistributedConfig,
}

/// The thresholds of the steps that only a distributed run has.
#[cfg(feature = "mpi")]
#[derive(Clone, Copy, Debug)]
pub struct DistributedConfig {
    /// The nodes of a sweep are divided among this many synchronous rounds.
    pub rounds_per_sweep: usize,
    /// A node is a hub if its links exceed an average process's links divided by this number.
    pub hub_divisor: u64,
    /// A node with no more links than this is never a hub.
    pub min_hub_degree: u64,
    /// A hub scores its own module, and this many of the most strongly linked modules of each process.
    pub hub_candidates: usize,
    /// The most sweeps over the nodes of one level.
    pub max_sweeps: u8,
    /// The sweeps within each module that form its subclusters.
    pub splitting_sweeps: u8,
    /// The most rounds of merging and tuning in a two-level search.
    pub two_level_iterations: usize,
    /// The most such rounds in a multilevel search, which solves each module again further down.
    pub multilevel_iterations: usize,
    /// Tuning goes on while it saves this fraction of the codelength.
    pub min_tuning_gain: f64,
    /// A module with fewer nodes than this is not searched for submodules.
    pub min_nodes_to_split: usize,
    /// All processes together do not solve a module again if it holds more than this fraction of its parent's nodes.
    pub dominant_module_fraction: f64,
}

pub const DEFAULT_CONFIG: SearchConfig = SearchConfig {
    min_sweep_gain: 0.002,
    neighbours_per_required_move: 12,
    max_required_moves: 10,
    weak_link_fraction: 0.7,
    codeword_pruning_factor: 0.5,
    max_scored_modules: 8,
    move_noise: 1e-6,
    work_per_node: 6,
    min_work_to_batch_beside_others: 3_000_000,
    min_work_to_batch: 64_000,
    batch_work_per_batch: 1500,
    batch_run_bits: 4,
    min_remaining_saving: 0.5,
    max_rounds: 100,
    stalled_fraction: 0.97,
    min_edges_to_look_up: 1_000_000,
    brief_iterations: 3,
    min_subcluster_weight: 0.05,
    tuning_scales: 2,
    many_subclusters_per_module: 4,
    merging_markov_time: 1.3,
    max_depth: 40,
    hopeless_split_bits: 0.05,
    hopeless_merge_bits: 0.25,
    flow_caps: [0.1, 0.2, 0.4],
    short_markov_time: 2.0 / 3.0,
    long_markov_time: 2.0,
    rising_markov_times: [0.125, 0.18, 0.25, 0.35, 0.5, 0.7],
    further_starts: 6,
    min_gain_of_starts: 5e-4,
    small_work: 25_000,
    sweeps_before_crossing: 3,
    kick_reach: 0.1,
    max_crossing_sweeps: 20,
    first_kick_sweeps: 10,
    trials_per_kick_sweep: 5,
    max_lag: 16,
    min_absorbed_fraction: 0.03,
    twin_sample_size: 2000,
    twin_index_fraction: 0.25,
    min_leaf_exit: 0.999,
    max_repair_rounds: 8,
    repair_step_gain: 30.0,
    repair_scales: 5,
    update_inertia: 0.9,
    update_work: 1_000_000,
    wrapper_flow: 0.5,
    max_wrapper_cost: 0.005,
    close_call_bits: 1e-4,
    plateau_trials: 10,
    plateau_bits: 1e-5,
    #[cfg(feature = "mpi")]
    distributed: DistributedConfig {
        rounds_per_sweep: 16,
        hub_divisor: 16,
        min_hub_degree: 64,
        hub_candidates: 16,
        max_sweeps: 10,
        splitting_sweeps: 2,
        two_level_iterations: 8,
        multilevel_iterations: 2,
        min_tuning_gain: 1e-4,
        min_nodes_to_split: 3,
        dominant_module_fraction: 0.8,
    },
};

impl SearchConfig {
    /// Whether a level that turned this many nodes into this many modules has merged too little to be worth another.
    pub fn has_stalled(&self, nodes: usize, modules: usize) -> bool {
        modules as f64 > self.stalled_fraction * nodes as f64
    }

    /// Whether a node with this many `neighbours` should be visited again after this many of them have `moved`.
    #[inline]
    pub fn calls_for_visit(&self, neighbours: usize, moved: usize) -> bool {
        (neighbours < moved * self.neighbours_per_required_move) | (moved >= self.max_required_moves)
    }

    /// Whether sweeps should end, given the bits that the last one saved and the bits that all have saved together.
    pub fn sweeps_have_converged(&self, last_saving: f64, total_saving: f64, min_bits: f64) -> bool {
        last_saving <= min_bits.max(self.min_sweep_gain * total_saving)
    }
}
