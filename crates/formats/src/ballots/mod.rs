//! Ballots, scores and contests. `a_ij` counts the voters who rank `i` strictly above `j`, so a tie
//! counts for neither side.

pub mod blt;
pub mod contests;
pub mod cvotes;
pub mod ovals;
pub mod places;
mod preferences;
pub mod preflib;
pub mod rankings;
pub mod score;
pub mod scores;
pub mod tally;
pub mod votekit;
