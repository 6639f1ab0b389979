//! [`World`]: the processes of a job, and the ways in which they exchange values. No other file uses MPI.
//!
//! Every process must make the same calls in the same order. Values arrive in the order of their senders, and
//! are added up in that order, so a result never depends on timing.

use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Source};

use crate::csr::Csr;
use crate::error::{Error, Result};

/// MPI counts a message's bytes in 31 bits, so longer ones go in pieces.
const PIECE_BYTES: usize = 1 << 30;
/// A stream is exchanged in waves of this many items, which limits the size of the buffers.
const WAVE_ITEMS: usize = 1 << 16;
/// The process that prints, and opens the files to write.
pub const LEADER: usize = 0;

pub struct World {
    pub rank: usize,
    pub size: usize,
    /// The global number of a node or module consists of its owner's rank, followed by its local index in this many
    /// bits.
    index_bits: u32,
    sent_bytes: AtomicU64,
}

fn everyone() -> SimpleCommunicator {
    SimpleCommunicator::world()
}

impl World {
    /// Starts MPI, and runs `work` as one process of the job. A process can do this only once.
    pub fn join<T>(work: impl FnOnce(&Self) -> T) -> Result<T> {
        let started = mpi::initialize_with_threading(Threading::Serialized);
        let Some((universe, _)) = started.filter(|(_, granted)| *granted >= Threading::Serialized) else {
            return Err(Error::of_options("MPI has been started before, or does not allow threads"));
        };
        // If this process panics, it must not finalize MPI, because that would wait for the others while they wait for
        // it. Exiting without finalizing ends the job.
        let universe = ManuallyDrop::new(universe);
        let (rank, size) = (everyone().rank() as usize, everyone().size() as usize);
        let index_bits = u32::BITS - size.max(2).next_power_of_two().ilog2();
        let result = work(&Self { rank, size, index_bits, sent_bytes: AtomicU64::new(0) });
        // The launcher ends all processes once one fails, so none may leave while another prints.
        everyone().barrier();
        drop(ManuallyDrop::into_inner(universe));
        Ok(result)
    }

    pub fn is_leader(&self) -> bool {
        self.rank == LEADER
    }

    /// The bytes that this process has sent to other processes so far.
    pub fn sent_bytes(&self) -> u64 {
        self.sent_bytes.load(Relaxed)
    }

    pub fn number_at(&self, owner: usize, local_index: usize) -> u32 {
        assert!(local_index + 1 < 1 << self.index_bits, "the limit on nodes leaves room for every place");
        (owner << self.index_bits | local_index) as u32
    }

    /// The global number of the node or module that has this local index in this process.
    pub fn number(&self, local_index: usize) -> u32 {
        self.number_at(self.rank, local_index)
    }

    #[inline]
    pub fn owner(&self, number: u32) -> usize {
        (number >> self.index_bits) as usize
    }

    #[inline]
    pub fn local_index(&self, number: u32) -> usize {
        (number & ((1 << self.index_bits) - 1)) as usize
    }

    /// Sends each process its `message`, and returns the messages from all processes, one in each row.
    pub fn exchange<'a, T: Pod>(&self, message: impl Fn(usize) -> &'a [T]) -> Csr<T> {
        let everyone = everyone();
        let lengths: Vec<u64> = (0..self.size).map(|other| message(other).len() as u64).collect();
        let mut coming = vec![0u64; self.size];
        everyone.all_to_all_into(&lengths[..], &mut coming[..]);
        let mut offsets = vec![0];
        for &length in &coming {
            offsets.push(offsets[offsets.len() - 1] + length as usize);
        }
        let mut received = vec![T::zeroed(); offsets[self.size]];
        let mut room = &mut received[..];
        mpi::request::scope(|scope| {
            let (mut receipts, mut sendings) = (Vec::new(), Vec::new());
            for (other, &length) in coming.iter().enumerate() {
                let row = room.split_off_mut(..length as usize).expect("there is room for every row");
                if other == self.rank {
                    row.copy_from_slice(message(other));
                    continue;
                }
                let process = everyone.process_at_rank(other as i32);
                for piece in cast_slice_mut::<T, u8>(row).chunks_mut(PIECE_BYTES) {
                    receipts.push(process.immediate_receive_into(scope, piece));
                }
                for piece in cast_slice::<T, u8>(message(other)).chunks(PIECE_BYTES) {
                    sendings.push(process.immediate_send(scope, piece));
                }
                self.sent_bytes.fetch_add((size_of::<u64>() + size_of_val(message(other))) as u64, Relaxed);
            }
            for request in receipts.into_iter().chain(sendings) {
                request.wait_without_status();
            }
        });
        Csr::from_parts(offsets, received)
    }

    /// Sends each item to the process that it is paired with, and returns the items that were sent to this process.
    pub fn route<T: Pod>(&self, items: impl IntoIterator<Item = (usize, T)>) -> Csr<T> {
        let mut messages = vec![Vec::new(); self.size];
        for (process, item) in items {
            messages[process].push(item);
        }
        self.exchange(|other| &messages[other])
    }

    /// Does the same as [`Self::route`], for more items than should be held in memory at once.
    pub fn stream<T: Pod>(&self, items: impl Iterator<Item = (usize, T)>, mut receive: impl FnMut(T)) {
        self.stream_in_waves(items, |wave| wave.iter().copied().for_each(&mut receive));
    }

    /// Does the same as [`Self::stream`], but passes on all the items that have arrived together.
    pub fn stream_in_waves<T: Pod>(&self, items: impl Iterator<Item = (usize, T)>, mut receive: impl FnMut(&[T])) {
        let no_messages = || (0..self.size).map(|_| Vec::with_capacity(WAVE_ITEMS / self.size)).collect();
        let add = |messages: &mut Vec<Vec<T>>, (process, item): (usize, T)| messages[process].push(item);
        self.in_waves(items, no_messages, add, |messages| receive(self.exchange(|other| &messages[other]).items()));
    }

    /// Collects a limited number of items at a time into a wave, and passes each wave to `handle`. Every process makes
    /// the same number of calls, even if it has run out of items.
    pub fn in_waves<T, Wave>(
        &self,
        items: impl Iterator<Item = T>,
        new_wave: impl Fn() -> Wave,
        add: impl Fn(&mut Wave, T),
        mut handle: impl FnMut(&mut Wave),
    ) {
        let (mut wave, mut len) = (new_wave(), 0);
        let mut pass_on = |wave: &mut Wave, has_more: bool| {
            handle(wave);
            // A buffer that once took a whole wave would otherwise stay that large.
            *wave = new_wave();
            self.any(has_more)
        };
        items.for_each(|item| {
            add(&mut wave, item);
            len += 1;
            if len % WAVE_ITEMS == 0 {
                pass_on(&mut wave, true);
            }
        });
        while pass_on(&mut wave, false) {}
    }

    /// Returns the items of every process, one process in each row.
    pub fn gather<T: Pod>(&self, items: &[T]) -> Csr<T> {
        self.exchange(|_| items)
    }

    /// Returns the items of the process `from` in every process.
    pub fn broadcast<T: Pod>(&self, from: usize, items: &[T]) -> Vec<T> {
        self.gather(if from == self.rank { items } else { &[] }).items().to_vec()
    }

    /// Returns the value of every process.
    pub fn each<T: Pod>(&self, value: T) -> Vec<T> {
        let mut values = vec![value; self.size];
        everyone().all_gather_into(bytemuck::bytes_of(&value), cast_slice_mut::<T, u8>(&mut values));
        self.sent_bytes.fetch_add((size_of::<T>() * (self.size - 1)) as u64, Relaxed);
        values
    }

    pub fn sum<T: Pod + std::iter::Sum>(&self, value: T) -> T {
        self.each(value).into_iter().sum()
    }

    pub fn any(&self, holds: bool) -> bool {
        self.each(u8::from(holds)).contains(&1)
    }

    /// Combines the lists of all processes element by element. The lists must have the same length.
    pub fn combine_each<T: Pod>(&self, values: &[T], combine: impl Fn(T, T) -> T) -> Vec<T> {
        let start = |process: usize| values.len() * process / self.size;
        let parts = self.exchange(|other| &values[start(other)..start(other + 1)]);
        let mut combined = parts.row(0).to_vec();
        for part in parts.iter().skip(1) {
            for (all, &value) in combined.iter_mut().zip(part) {
                *all = combine(*all, value);
            }
        }
        self.gather(&combined).items().to_vec()
    }

    /// If any process has failed, returns an error in every process, which is that of the first one that failed.
    pub fn agree<T>(&self, result: Result<T>) -> Result<T> {
        let failures = self.each(u8::from(result.is_err()));
        let Some(first) = failures.iter().position(|&has_failed| has_failed == 1) else { return result };
        let own = postcard::to_stdvec(&result.as_ref().err()).expect("an error has a known length");
        let error: Option<Error> = postcard::from_bytes(&self.broadcast(first, &own)).expect("all run one program");
        Err(error.expect("that process has failed"))
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The test starts itself again under `mpirun`, as two processes.
    #[test]
    fn a_message_longer_than_mpi_can_count_arrives_whole() {
        const LENGTH: usize = (1 << 28) + 3;
        if std::env::var_os("OMPI_COMM_WORLD_SIZE").is_none() {
            let job = Command::new("mpirun")
                .args(
                    "--allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo -n 2"
                        .split(' '),
                )
                .arg(std::env::current_exe().unwrap())
                .args(["--exact", std::thread::current().name().unwrap()])
                .output()
                .unwrap();
            let report = String::from_utf8_lossy(&job.stdout);
            assert!(job.status.success() && report.matches("1 passed").count() == 2, "{report}");
            return;
        }
        let marked = (0..LENGTH).step_by(1 << 20).chain([LENGTH - 1]);
        World::join(|world| {
            let mut long = vec![0u64; LENGTH];
            for local_index in marked.clone() {
                long[local_index] = local_index as u64;
            }
            let received = world.exchange(|other| if (world.rank, other) == (0, 1) { &long[..] } else { &[] });
            assert_eq!(received.items().len(), world.rank * LENGTH);
            assert!(world.is_leader() || received.items() == long);
        })
        .unwrap();
    }
}
