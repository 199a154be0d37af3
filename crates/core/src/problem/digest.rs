//! The digest by which stored files know their instance.

use super::instance::{Instance, Weights};
use super::limits::MAX_ITEMS;
use sha2::{Digest, Sha256};

impl Instance {
    /// SHA-256 of `n`, the number of decimals and the weights, each a little-endian 64-bit integer.
    /// Run records and certificates store it, so the recipe in `docs/certificates.md` is part of
    /// their formats.
    #[doc(hidden)]
    pub fn digest(&self) -> String {
        let n = self.n();
        let mut hasher = Sha256::new();
        let mut bytes = Vec::new();
        let mut put = |numbers: &mut dyn Iterator<Item = i64>| {
            bytes.clear();
            bytes.extend(numbers.map(i64::to_le_bytes));
            hasher.update(bytes.as_flattened());
        };
        put(&mut [n as i64, self.decimals().into()].into_iter());
        match self.weights() {
            Weights::Matrix(matrix) => {
                (0..n).for_each(|from| put(&mut matrix.row(from).iter().copied()))
            }
            Weights::Arcs(graph) if n <= MAX_ITEMS => {
                let mut row = vec![[0; 8]; n];
                for arcs in (0..n).map(|from| graph.leaving(from)) {
                    arcs.iter().for_each(|arc| row[arc.to as usize] = arc.weight.to_le_bytes());
                    hasher.update(row.as_flattened());
                    arcs.iter().for_each(|arc| row[arc.to as usize] = [0; 8]);
                }
            }
            Weights::Arcs(graph) => {
                for arcs in graph.arcs().chunks(1 << 10) {
                    put(&mut arcs
                        .iter()
                        .flat_map(|arc| [arc.from.into(), arc.to.into(), arc.weight]));
                }
            }
            // No matrix and no list of arcs opens with −1.
            Weights::Layers(layers) => (0..n).for_each(|item| {
                put(&mut [-1]
                    .into_iter()
                    .chain(layers.neighbours(item).iter().map(|&place| place.into())))
            }),
        }
        hex(&hasher.finalize())
    }
}

/// Lower-case hexadecimal.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
