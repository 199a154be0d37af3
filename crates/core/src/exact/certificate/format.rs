//! The constants of the format.

/// The first line, up to the version.
pub const SIGNATURE: &str = "lop-compare certificate";
/// The version that is written. Each adds lines to the one before.
pub const VERSION: u32 = 4;

/// In a semidefinite bound, the gains are multiplied by 2 to this power.
pub const GAIN_BITS: u32 = 40;
/// No entry of a factor is larger in size.
pub const LARGEST_FACTOR_ENTRY: i32 = (1 << 24) - 1;

/// A packed number is any count of leading digits, the most significant first, and one last digit.
#[derive(Clone, Copy)]
pub struct Digits {
    /// The character for 0.
    pub zero: u8,
    pub base: u8,
}

pub const LEADING: Digits = Digits { zero: b'a', base: 30 };
pub const LAST: Digits = Digits { zero: b'!', base: 64 };
