//! `solve --state`, `--shard` and `--slurm`. The tests in `lop-core` stop searches at random nodes;
//! these kill the program.

use crate::support::*;
use serde_json::Value;
use std::fs;
use std::time::Duration;

/// The tournament of the squares modulo 19, whose relaxation is weak, with a little noise.
const ITEMS: usize = 19;
const SOLVE: &str = "solve hard --state proof --threads 1";

fn weight(from: usize, to: usize) -> i64 {
    let is_square = (1..ITEMS).any(|root| (from + root * root) % ITEMS == to);
    if is_square { 12 + (from * 7 + to * to) as i64 % 2 } else { 0 }
}

/// The optimum by the dynamic program over subsets.
fn optimum() -> i64 {
    let weights = Vec::from_iter((0..ITEMS * ITEMS).map(|cell| weight(cell / ITEMS, cell % ITEMS)));
    let mut best = vec![0; 1 << ITEMS];
    for set in 1..best.len() {
        let members = || (0..ITEMS).filter(|item| set >> item & 1 == 1);
        let ending_in = |last: usize| {
            best[set ^ 1 << last] + members().map(|item| weights[item * ITEMS + last]).sum::<i64>()
        };
        best[set] = members().map(ending_in).max().unwrap();
    }
    best[best.len() - 1]
}

fn desk() -> Desk {
    let desk = Desk::new();
    let row =
        |from| Vec::from_iter((0..ITEMS).map(|to| weight(from, to).to_string())).join(" ") + "\n";
    desk.write("hard", &format!("{ITEMS}\n{}", String::from_iter((0..ITEMS).map(row))));
    desk
}

/// Whether the run is proved. Proved or not, the optimum lies between its value and its bound.
fn is_proved(document: &Value, optimum: i64) -> bool {
    let run = &runs(document)[0];
    let [value, bound] = ["value", "bound"].map(|field| run[field].as_i64().unwrap());
    assert!(value <= optimum && optimum <= bound, "{run}");
    assert_eq!(run["status"] == "optimal", value == bound);
    value == bound
}

#[test]
fn killed_shards_and_lost_files_leave_their_parts_open() {
    let (desk, optimum) = (desk(), optimum());
    for round in 0..12 {
        let shard = |index: u64| {
            desk.start(&format!("{SOLVE} --shard {index}/3 --time 0.0{}", 2 + round % 7))
        };
        let (mut killed, spared) = (shard(1 + round % 3), shard(1 + round / 4));
        std::thread::sleep(Duration::from_millis(9 * round));
        killed.kill().unwrap();
        killed.wait().unwrap();
        Ran::of(spared).exits(0);
        let file = desk.path(&format!("proof/shard-{}-of-3.state", 1 + round % 3));
        match round % 3 {
            0 => _ = fs::remove_file(file),
            1 => _ = fs::copy(file, desk.path(&format!("proof/copy-{round}.state"))),
            _ => _ = is_proved(&desk.json(&format!("{SOLVE} --time 0.001")), optimum),
        }
    }
    for index in 1..=3 {
        desk.ok(&format!("{SOLVE} --shard {index}/3 --time 600"));
    }
    let gathered = desk.json(&format!("{SOLVE} --time 600"));
    assert!(is_proved(&gathered, optimum));
    assert!(runs(&gathered)[0]["nodes"].as_u64().unwrap_or(0) <= 1, "{gathered}");
}

#[test]
fn an_unproved_run_says_how_far_it_came() {
    let desk = Desk::new();
    desk.ok("generate --n 52 --output open");
    let command = "solve open --state proof --generations 4";
    desk.ok(command).prints("by estimate, the proof is");
    let share = || runs(&desk.json(command))[0]["proof_progress"].as_f64().unwrap();
    let [earlier, later] = [share(), share()];
    assert!(0.0 <= earlier && earlier < later && later < 1.0, "{earlier} {later}");
    assert_eq!(runs(&desk.json("solve tiny"))[0]["proof_progress"], Value::Null);
}

#[test]
fn a_state_is_refused_where_it_does_not_belong() {
    let desk = desk();
    desk.ok(&format!("{SOLVE} --time 0.01"));
    let saved = desk.read("proof/search.state");
    for other in ["tiny", "hard --before 1,2", "tiny --slurm"] {
        desk.run(&format!("solve {other} --state proof"))
            .exits(1)
            .says("search.state")
            .says("another instance");
    }
    assert_eq!(desk.read("proof/search.state"), saved);
    for flags in
        ["--state proof --certificate file", "--shard 1/2", "--slurm", "tiny --state proof"]
    {
        desk.run(&format!("solve hard {flags}")).exits(2);
    }
    desk.ok(&format!("{SOLVE} --time 3600 --slurm --dry-run")).prints("--array=1-16").prints(
        " solve --threads 1 --shard \"$SLURM_ARRAY_TASK_ID/16\" hard --state proof --time 3600\n",
    );
}

#[test]
#[ignore = "needs a Slurm cluster"]
fn needs_slurm_a_real_cluster_proves_in_shards() {
    assert!(
        std::env::var_os("LOP_TEST_SLURM").is_some(),
        "this test submits jobs, so it must be asked for"
    );
    let desk = desk();
    desk.ok(&format!(
        "{SOLVE} --time 100 --format json --slurm --slurm-tasks 3 --sbatch=--job-name=proof"
    ))
    .says("3 shard(s)");
    let queue = || {
        Ran::of(desk.command("squeue", "--noheader --me --name=proof").spawn().unwrap())
            .exits(0)
            .out
    };
    eventually(|| queue().is_empty());
    let logs = desk.path("proof/slurm").read_dir().unwrap().flatten().map(|file| file.path());
    let log = logs
        .filter(|path| path.to_string_lossy().contains("report_"))
        .map(fs::read_to_string)
        .next()
        .unwrap()
        .unwrap();
    let answer = log.lines().find(|line| line.starts_with('{')).unwrap();
    assert!(is_proved(&serde_json::from_str(answer).unwrap(), optimum()));
    assert!((1..=3).all(|index| desk.path(&format!("proof/shard-{index}-of-3.state")).exists()));
}
