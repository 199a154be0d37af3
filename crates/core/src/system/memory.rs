//! How much memory there is. Where the system does not tell, the solvers assume that there is enough.

use super::facts::{kilobytes, sysctl};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// Bytes of memory in all.
pub fn total_memory() -> Option<u64> {
    kilobytes("/proc/meminfo", "MemTotal").or_else(|| sysctl("hw.memsize")?.parse().ok())
}

/// The files that may limit the memory of a process whose /proc/self/cgroup reads `groups`: those
/// of its own group and of all above it, under either version of cgroups.
fn limit_files(groups: &str) -> Vec<PathBuf> {
    let files = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        Some(
            Path::new(group.trim_start_matches('/'))
                .ancestors()
                .map(|group| Path::new(root).join(group).join(file))
                .collect::<Vec<_>>(),
        )
    };
    groups.lines().filter_map(files).flatten().collect()
}

/// The limit that `ulimit` has set on a `resource`, from the text of /proc/self/limits.
fn soft_limit(table: &str, resource: &str) -> Option<u64> {
    let limits = table.lines().find_map(|line| line.strip_prefix(resource))?;
    limits.split_whitespace().next()?.parse().ok()
}

/// Bytes of memory that a new process can have, within the limits of a container or a batch job.
pub fn available_memory() -> Option<u64> {
    let files = limit_files(&read_to_string("/proc/self/cgroup").unwrap_or_default()).into_iter();
    let limits = files.filter_map(|file| read_to_string(file).ok()?.trim().parse().ok());
    let ulimits = read_to_string("/proc/self/limits").unwrap_or_default();
    let left = |resource, used| {
        let used = kilobytes("/proc/self/status", used).unwrap_or(0);
        Some(soft_limit(&ulimits, resource)?.saturating_sub(used))
    };
    let free = kilobytes("/proc/meminfo", "MemAvailable").or_else(total_memory);
    limits
        .chain(free)
        .chain(left("Max address space", "VmSize"))
        .chain(left("Max data size", "VmData"))
        .min()
}

#[test]
fn a_job_s_own_group_limits_its_memory() {
    let files = |groups: &str| {
        limit_files(groups).iter().map(|file| file.display().to_string()).collect::<Vec<_>>()
    };
    assert_eq!(
        files("5:cpuset:/other\n4:cpu,memory:/slurm/job_7\n"),
        ["slurm/job_7/", "slurm/", ""]
            .map(|group| format!("/sys/fs/cgroup/memory/{group}memory.limit_in_bytes"))
    );
    assert_eq!(files("0::/job\n"), ["/sys/fs/cgroup/job/memory.max", "/sys/fs/cgroup/memory.max"]);
}

#[test]
fn a_soft_limit_is_read_and_unlimited_is_none() {
    let table =
        "Max data size  unlimited  unlimited  bytes\nMax address space  4096  8192  bytes\n";
    assert_eq!(soft_limit(table, "Max address space"), Some(4096));
    assert_eq!(soft_limit(table, "Max data size"), None);
}
