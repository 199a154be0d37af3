//! Forges certificates, for the tests.

use super::{VerifyError, verify};
use crate::problem::{Instance, Random, hex};
use sha2::{Digest, Sha256};

/// The lines with a checksum that matches them, as a forger would write it.
pub fn resealed(lines: &[String]) -> String {
    let body = lines[..lines.len() - 1].join("\n") + "\n";
    format!("{body}sha256 {}\n", hex(&Sha256::digest(&body)))
}

/// Lowers the claim below the `optimum`, and has the verifier refuse that and so many alterations.
pub fn forge(instance: &Instance, lines: &mut [String], optimum: i64, trials: usize) {
    let claim = lines.len() - 2;
    lines[claim] = format!("claim {}", optimum - 1);
    let mut random = Random::new(1, 0);
    for _ in 0..trials {
        let mut forged = lines.to_vec();
        for _ in 0..random.below(4) {
            let at = random.between(2, forged.len() - 4);
            let other = random.between(2, forged.len() - 4);
            let mut words: Vec<String> = forged[at].split(' ').map(String::from).collect();
            let word = random.below(words.len());
            words[word] = ["0", "1", "2", "11", "18446744073709551615", "-1", "close", ""]
                [random.below(8)]
            .into();
            match random.below(3) {
                0 => forged[at] = words.join(" "),
                1 => forged[at] = forged[other].clone(),
                _ => _ = forged.remove(at),
            }
        }
        assert!(matches!(
            verify(instance, resealed(&forged).as_bytes()),
            Err(VerifyError::Flawed { .. })
        ));
    }
}
