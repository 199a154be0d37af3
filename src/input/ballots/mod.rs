//! Ballots and rankings. `a_ij` counts the voters who rank `i` strictly above `j`, so a tie counts
//! for neither side.

pub mod blt;
pub mod judges;
pub mod ovals;
pub mod preflib;
pub mod rankings;
pub mod rows;
mod tally;
pub mod votekit;
