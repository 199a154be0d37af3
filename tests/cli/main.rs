//! The program as a user runs it. One test binary, since each would link HiGHS again.

mod external;
mod field;
mod firmness;
mod graphs;
mod layers;
mod lolib_data;
mod long_runs;
mod methods;
mod released;
mod reports;
mod single;
mod slurm;
mod support;
mod usage;
