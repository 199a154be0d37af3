//! Row action (Hildreth 1957): a point is moved onto the rows by one row at a time.

/// What a pass over the rows does with each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    /// It moves the point by the multiplier that the row has.
    Recall,
    /// It changes the multiplier, so that the row holds.
    Correct,
}

impl Pass {
    /// How far the point moves along a row whose multiplier wants to grow by `wanted`.
    #[inline(always)]
    pub fn change(self, multiplier: &mut f32, wanted: f32) -> f32 {
        if self == Self::Recall {
            return *multiplier;
        }
        let change = if wanted > -*multiplier { wanted } else { -*multiplier };
        *multiplier += change;
        change
    }
}
