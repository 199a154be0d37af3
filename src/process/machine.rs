//! What the operating system tells of the machine.

use rustix::process::{Resource, getrlimit};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The text after the colon on the line of `file` that starts with `key`.
fn field(file: &str, key: &str) -> Option<String> {
    let text = read_to_string(file).ok()?;
    Some(text.lines().find(|line| line.starts_with(key))?.split_once(':')?.1.trim().into())
}

fn kilobytes(file: &str, key: &str) -> Option<u64> {
    Some(field(file, key)?.trim_end_matches(" kB").parse::<u64>().ok()? * 1024)
}

fn sysctl(name: &str) -> Option<String> {
    let output = cfg!(target_os = "macos")
        .then(|| Command::new("sysctl").args(["-n", name]).output().ok())??;
    Some(String::from_utf8(output.stdout).ok()?.trim().into())
}

/// The processor's name.
pub fn processor() -> String {
    let name = field("/proc/cpuinfo", "model name").or_else(|| sysctl("machdep.cpu.brand_string"));
    name.unwrap_or_else(|| std::env::consts::ARCH.into())
}

/// The threads that can run at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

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

/// Bytes of memory that a new process can have, within the limits of a container or a batch job.
pub fn available_memory() -> Option<u64> {
    let files = limit_files(&read_to_string("/proc/self/cgroup").unwrap_or_default()).into_iter();
    let limits = files.filter_map(|file| read_to_string(file).ok()?.trim().parse().ok());
    let left = |resource, used| {
        Some(
            getrlimit(resource)
                .current?
                .saturating_sub(kilobytes("/proc/self/status", used).unwrap_or(0)),
        )
    };
    let free = kilobytes("/proc/meminfo", "MemAvailable").or_else(total_memory);
    limits
        .chain(free)
        .chain(left(Resource::As, "VmSize"))
        .chain(left(Resource::Data, "VmData"))
        .min()
}

/// Whether this process ignores a signal, where the system tells.
pub fn ignores_signal(signal: i32) -> Option<bool> {
    let ignored = u64::from_str_radix(&field("/proc/self/status", "SigIgn")?, 16).ok()?;
    Some(ignored >> (signal - 1) & 1 == 1)
}

/// Bytes of memory that a process holds, or 0 where the system does not tell.
pub fn resident_bytes(pid: u32) -> u64 {
    kilobytes(&format!("/proc/{pid}/status"), "VmRSS").unwrap_or(0)
}

/// A number of bytes for people.
pub fn show_bytes(bytes: u64) -> String {
    match bytes as f64 {
        small if bytes < 1 << 20 => format!("{:.0} KiB", (small / 1024.0).ceil()),
        medium if bytes < 1 << 30 => format!("{:.0} MiB", medium / f64::from(1 << 20)),
        large => format!("{:.1} GiB", large / f64::from(1 << 30)),
    }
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
