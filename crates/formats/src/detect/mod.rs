//! Detection. It proposes readings, and never overrides what the user has said.
//!
//! Each kind of source bids with its evidence (`choose`). The winner's proposal is a set of options,
//! which a reader carries out just as it would the user's. Where no bid wins, or the ledger holds a
//! doubt, `question` carries out the proposals that remain and offers those that work.

mod choose;
mod contests;
mod groups;
mod header;
mod matrix;
mod pairs;
mod places;
mod profile;
mod question;
mod scores;
mod split;

pub use question::{MOST_OFFERS, bid_for_table, from_table, from_text, settle};
