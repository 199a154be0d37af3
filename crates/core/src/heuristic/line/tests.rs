use super::*;
use crate::problem::{MAX_TOTAL, Random};
use std::fmt::Debug;

/// Every operation of `V`, which this processor must have, against the plain array's.
fn agrees_with_the_scalar_twin<V: Line<T, L>, T: Lane + Debug, const L: usize>() {
    let mut random = Random::new(L as u64, 0);
    let edge = T::MAX.min(MAX_TOTAL);
    let mut draw = |_| {
        let any = (random.bits() as i64) % edge;
        T::wrap([any, any >> 33, edge, -edge, -1, 0, 1 << 31][random.below(7)])
    };
    for _ in 0..2000 {
        let [a, b, yes, no]: [[T; L]; 4] = [(); 4].map(|()| std::array::from_fn(&mut draw));
        // SAFETY: the callers vouch for the instructions.
        unsafe {
            let [va, vb, vyes, vno] = [a, b, yes, no].map(|lanes| V::load(&lanes));
            assert_eq!(V::splat(a[0]).lanes(), [a[0]; L]);
            assert_eq!(va.plus(vb).lanes(), Line::plus(a, b));
            assert_eq!(va.max(vb).lanes(), Line::max(a, b));
            assert_eq!(va.above(vb, vyes, vno).lanes(), Line::above(a, b, yes, no));
        }
    }
}

#[test]
fn the_portable_level_agrees_with_the_scalar_twin() {
    agrees_with_the_scalar_twin::<Base16, i16, 32>();
    agrees_with_the_scalar_twin::<Base32, i32, 16>();
    agrees_with_the_scalar_twin::<Base64, i64, 8>();
}
