//! The program as a user runs it. One test binary, since each would link HiGHS again.

mod answers;
mod documented;
mod experiments;
mod external;
mod field;
mod graphs;
mod guesses;
mod jobs;
mod layers;
mod ledger;
mod lolib_data;
mod long_proofs;
mod long_runs;
mod manual;
mod methods;
mod never_lost;
mod questions;
mod released;
mod reports;
mod single;
mod slurm;
mod support;
mod terms;
mod ties;
mod usage;
mod verdicts;
