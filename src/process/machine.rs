//! What the operating system tells of the machine.

use lop_core::internal::facts::{field, kilobytes, sysctl};

/// The processor's name.
pub fn processor() -> String {
    let name = field("/proc/cpuinfo", "model name").or_else(|| sysctl("machdep.cpu.brand_string"));
    name.unwrap_or_else(|| std::env::consts::ARCH.into())
}

/// The threads that can run at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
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
