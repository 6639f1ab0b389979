//! Finds out how much more memory this process can use, from the machine's free memory, the process's resource limits,
//! and the limits of its cgroups.

use std::fs;
use std::path::Path;

/// The names of the memory files in one version of Linux's cgroups.
struct Cgroups {
    /// The name of the controller in `/proc/self/cgroup`.
    controller: &'static str,
    mount: &'static str,
    /// Above the soft limit, `memory.high`, a process is not killed, but is slowed almost to a halt.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The keys in `memory.stat` for cached files. They count as used memory, but are evicted when memory is needed.
    cache: [&'static str; 2],
}

const VERSIONS: [Cgroups; 2] = [
    Cgroups {
        controller: "",
        mount: "sys/fs/cgroup",
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        cache: ["active_file", "inactive_file"],
    },
    Cgroups {
        controller: "memory",
        mount: "sys/fs/cgroup/memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file", "total_inactive_file"],
    },
];

/// The available memory in bytes. It is unknown outside Linux.
pub fn available_memory() -> Option<u64> {
    available_under(Path::new("/"))
}

/// The bytes that remain under `ulimit -v` and `ulimit -d`, if either is set. These limits also count memory that is
/// only reserved.
pub fn address_room() -> Option<u64> {
    address_room_under(Path::new("/"))
}

/// The peak resident memory of this process in bytes. It is unknown outside Linux.
pub fn peak_memory() -> Option<u64> {
    Some(value_of(Path::new("/proc/self/status"), "VmHWM:")? << 10)
}

fn address_room_under(root: &Path) -> Option<u64> {
    let room = |(limit, usage)| {
        let used = value_of(&root.join("proc/self/status"), usage)? << 10;
        Some(value_of(&root.join("proc/self/limits"), limit)?.saturating_sub(used))
    };
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(room).min()
}

fn available_under(root: &Path) -> Option<u64> {
    let mut rooms =
        Vec::from_iter(value_of(&root.join("proc/meminfo"), "MemAvailable:").map(|kibibytes| kibibytes << 10));
    for line in fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default().lines() {
        let [_, controllers, path] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        for version in VERSIONS.iter().filter(|version| controllers.split(',').any(|name| name == version.controller)) {
            // Slurm sets its limit on the job, which is several levels above the cgroup of the process.
            let groups = Path::new(path.trim_start_matches('/')).ancestors();
            rooms.extend(groups.filter_map(|group| version.room_in(&root.join(version.mount).join(group))));
        }
    }
    rooms.into_iter().chain(address_room_under(root)).min()
}

impl Cgroups {
    fn room_in(&self, group: &Path) -> Option<u64> {
        let number = |name: &str| fs::read_to_string(group.join(name)).ok()?.trim().parse::<u64>().ok();
        let cached: u64 = self.cache.iter().filter_map(|key| value_of(&group.join("memory.stat"), key)).sum();
        let limit = self.limits.iter().filter_map(|name| number(name)).min()?;
        Some(limit.saturating_sub(number(self.usage)?.saturating_sub(cached)))
    }
}

/// Reads the number after `key` from a file that has one key on each line.
fn value_of(file: &Path, key: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let after_key = text.lines().find_map(|line| line.strip_prefix(key).filter(|rest| rest.starts_with([' ', '\t'])));
    after_key?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        available_under(root.path())
    }

    #[test]
    fn the_tightest_limit_counts() {
        let machine = ("proc/meminfo", "MemTotal: 90 kB\nMemAvailable:   10 kB\n");
        assert_eq!(available_with(&[]), None);
        assert_eq!(available_with(&[machine]), Some(10_240));
        let second_version = [
            machine,
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/step/memory.current", "900\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
            ("sys/fs/cgroup/job/memory.current", "1000\n"),
            ("sys/fs/cgroup/job/memory.stat", "inactive_file 200\nactive_file 100\n"),
        ];
        assert_eq!(available_with(&second_version), Some(4300));
        let soft_limit = [("sys/fs/cgroup/job/step/memory.high", "2000\n")];
        assert_eq!(available_with(&[&second_version[..], &soft_limit].concat()), Some(1100));
        // In a container, the cgroup of the process is mounted as the root.
        let first_version = [
            machine,
            ("proc/self/cgroup", "3:cpu,cpuacct:/other\n2:memory:/docker/abc\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
        ];
        assert_eq!(available_with(&first_version), Some(2000));
        let own_limits = [
            machine,
            ("proc/self/limits", "Max data size  unlimited  unlimited  bytes\nMax address space  5000  9000  bytes\n"),
            ("proc/self/status", "VmSize:\t 2 kB\nVmData:\t 1 kB\n"),
        ];
        assert_eq!(available_with(&own_limits), Some(2952));
    }
}
