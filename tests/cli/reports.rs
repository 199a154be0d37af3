//! Tables, references, statistics, charts and the sweep.

use crate::support::*;

fn is_well_formed(svg: &str) -> bool {
    let mut reader = quick_xml::Reader::from_str(svg);
    std::iter::repeat_with(|| reader.read_event())
        .find(|event| matches!(event, Err(_) | Ok(quick_xml::events::Event::Eof)))
        .unwrap()
        .is_ok()
        && !svg.contains("NaN")
}

#[test]
fn names_stay_text_in_every_format() {
    let (desk, name) = (Desk::new(), "=a|<b>_5%&c");
    desk.write(name, TINY);
    desk.ok(&format!("'{name}' --methods branch-cut,local-search --out saved")).prints(name);
    desk.ok("report saved --format markdown").prints(r"| =a\|&lt;b&gt;\_5%&amp;c |");
    desk.ok("report saved --format latex")
        .prints(r"=a\textbar{}\textless{}b\textgreater{}\_5\%\&c &");
    desk.ok("report saved --format csv")
        .prints("\n'=a|<b>_5%&c,3,branch-cut,,optimal,16,16,16,proved,10,0,-60,");
    assert_eq!(desk.json("report saved")["instances"][0]["name"], name);
    for chart in ["deviation.svg", "progress.svg", "proved.svg"] {
        assert!(
            desk.read("saved/report.md").contains(&format!("]({chart})"))
                && is_well_formed(&desk.read(&format!("saved/{chart}")))
        );
    }
}

#[test]
fn tables_fit_100_columns_and_state_how_they_were_made() {
    let (desk, name) = (Desk::new(), "a-name-".repeat(15));
    desk.write(&name, "2\n0 150000000000\n140000000000.5 0\n");
    for flags in ["", "--runs 3"] {
        let ran = desk.ok(&format!("{name} tiny --no-save --generations 2 --methods branch-cut,memetic,memetic-no-ls,memetic-plus {flags}"));
        // A name in a sentence is never broken.
        let fits = |line: &str| line.chars().count() <= 100 || line.trim() == name;
        assert!(ran.out.lines().all(fits), "{}", ran.out);
        [
            "Version",
            "Command",
            "Machine",
            "Threads",
            "Seeds",
            "Table 1",
            "Summary",
            " 150000000000 ",
        ]
        .into_iter()
        .fold(ran, Ran::prints);
    }
}

#[test]
fn the_reference_is_the_user_s_then_a_proof_then_the_best_found() {
    let desk = Desk::new();
    desk.write("mine.csv", "instance,value\ntiny,20\n");
    let reference = |flags: &str| {
        let document = desk.json(&format!("tiny --no-save --generations 3 {flags}"));
        format!(
            "{} {} {}",
            document["instances"][0]["reference"],
            document["instances"][0]["reference_source"],
            runs(&document)[0]["deviation"]
        )
    };
    assert_eq!(reference("--methods memetic"), "16 \"best_found\" 0.0");
    assert_eq!(reference("--methods memetic,branch-cut"), "16 \"proved\" 0.0");
    assert_eq!(reference("--methods branch-cut --reference mine.csv"), "20 \"user\" 20.0");
    desk.ok("tiny --no-save --methods branch-cut --reference mine.csv")
        .says("20 is above the bound 16");
    desk.write("N-p50-09", TINY);
    desk.ok("N-p50-09 --no-save --methods local-search")
        .says("other numbers")
        .prints("best found here");
}

#[test]
fn the_runner_stops_a_heuristic_at_a_proved_optimum_and_says_so() {
    let document = Desk::new().json("tiny --no-save --time 600 --methods memetic-plus,branch-cut");
    let run = run_of(&document, "memetic-plus");
    assert_eq!([&run["status"], &run["ending"]], ["feasible", "reached_optimum"]);
}

#[test]
fn a_value_above_a_bound_is_a_loud_error() {
    let desk = Desk::new();
    desk.ok("tiny --methods branch-cut,memetic --out saved");
    let record = &desk.records("saved")[1];
    std::fs::write(
        record,
        std::fs::read_to_string(record).unwrap().replace("\"value\":16", "\"value\":17"),
    )
    .unwrap();
    desk.run("report saved").exits(1).says("above the bound 16").prints("ERROR");
}

#[test]
fn statistics_tell_methods_apart_only_with_enough_data() {
    let desk = Desk::new();
    desk.write("set/.hidden", "");
    desk.write("set/README.md", "words");
    (1..=7).for_each(|seed| {
        _ = desk.ok(&format!("generate --n 30 --seed {seed} --output set/g{seed}"))
    });
    let command = "--no-save --methods local-search,memetic-plus --generations 30 --runs 3";
    desk.ok(&format!("set/g1 set/g2 {command} --format markdown")).prints("too little data");
    let document = desk
        .ok(&format!("set {command} --format json"))
        .says("skipped set/README.md")
        .says("skipped set/.hidden")
        .json();
    let statistics = &document["statistics"];
    assert!(
        statistics["finding"]
            .as_str()
            .unwrap()
            .starts_with("memetic-plus finds better orderings than local-search")
    );
    assert_eq!(
        (&statistics["wilcoxon"][0]["p"], &statistics["mean_ranks"]["local-search"]),
        (&(2.0 / 128.0).into(), &2.0.into())
    );
    let values: Vec<f64> =
        runs(&document)[..3].iter().map(|run| run["value"].as_f64().unwrap()).collect();
    let spread = &statistics["by_instance"][0]["values"];
    assert!((spread["mean"].as_f64().unwrap() - values.iter().sum::<f64>() / 3.0).abs() < 1e-6);
    assert_eq!(spread["worst"].as_f64(), values.into_iter().reduce(f64::min));
}

#[test]
fn folders_merge_with_a_warning_where_limits_or_machines_differ() {
    let desk = Desk::new();
    desk.ok("tiny --methods branch-cut --time 5 --out one");
    desk.ok("tiny --methods branch-cut,local-search --time 7 --out two");
    let record = &desk.records("one")[0];
    std::fs::write(
        record,
        std::fs::read_to_string(record)
            .unwrap()
            .replace("\"processor\":\"", "\"processor\":\"Other "),
    )
    .unwrap();
    desk.ok("report one two two --out both")
        .says("mix time limits: 5 s; 7 s")
        .says("mix machines")
        .prints("branch-cut (7 s)");
    assert_eq!(runs(&desk.json("report one two two")).len(), 3);
    assert!(desk.read("both/report.md").contains("mix machines"));
    desk.run("report tmp").exits(1).says("no saved runs");
}

#[test]
fn a_sweep_has_the_study_s_four_experiments_and_resumes() {
    let desk = Desk::new();
    let command = "sweep --instances 1 --runs 1 --jobs 2 --time 600 --out saved";
    let document = desk.json(command);
    let sizes: Vec<usize> = document["sweep"]
        .as_array()
        .unwrap()
        .iter()
        .map(|experiment| experiment["points"].as_array().unwrap().len())
        .collect();
    assert_eq!(sizes, [20, 21, 21, 20]);
    desk.ok(command).says("0 run(s) to do").prints("The study found that");
    assert_eq!(desk.json("report saved")["sweep"], document["sweep"]);
    assert!(
        ["population", "crossover", "mutation", "stagnation"]
            .iter()
            .all(|name| is_well_formed(&desk.read(&format!("saved/sweep-{name}.svg"))))
    );
    let own = desk
        .json("sweep tiny --no-save --parameter mutation --values 0.5,1 --population 6 --runs 2");
    let settings = &runs(&own)[3]["settings"]["solver"]["memetic"];
    assert_eq!(
        (runs(&own).len(), &settings["mutation"], &settings["population"]),
        (4, &1.0.into(), &6.into())
    );
}

/// Eight instances of three items, on which the orderings `1 2 3`, `2 1 3`, `1 3 2` and `2 3 1` are
/// worth 3.2, 3.3, 3.0 and 3.1, times a power of ten.
fn eight_instances(desk: &Desk) {
    for at in 0..8 {
        let zeros = "0".repeat(at);
        let rows = format!("0 1{zeros} 1.2e{at}\n1.1e{at} 0 1{zeros}\n1{zeros} 0.8e{at} 0");
        desk.write(&format!("set/{at}"), &format!("3\n{rows}\n"));
    }
}

#[test]
fn equal_means_tie_although_floats_differ() {
    let desk = Desk::new();
    eight_instances(&desk);
    desk.write("a.sh", "[ $1 = 1 ] && echo 1 2 3 || echo 2 3 1");
    desk.write("b.sh", "[ $1 = 1 ] && echo 2 1 3 || echo 1 3 2");
    let document = desk.json("set --no-save --runs 2 --methods a,b --external 'a=sh a.sh {seed}' --external 'b=sh b.sh {seed}'");
    assert_eq!(
        runs(&document)[..4].iter().map(|run| run["value"].to_string()).collect::<Vec<_>>(),
        ["3.2", "3.1", "3.3", "3"]
    );
    let statistics = &document["statistics"];
    assert_eq!(
        (&statistics["wilcoxon"][0]["ties"], &statistics["wilcoxon"][0]["p"]),
        (&8.into(), &1.0.into())
    );
    assert_eq!(statistics["mean_ranks"]["a"], statistics["mean_ranks"]["b"]);
}

#[test]
fn eight_wins_of_eight_are_told_with_what_would_be_enough() {
    let desk = Desk::new();
    eight_instances(&desk);
    let losers: String =
        ["b", "c", "d", "e"].map(|name| format!(" --external '{name}=echo 1 3 2'")).concat();
    let document =
        desk.json(&format!("set --no-save --methods a --external 'a=echo 2 1 3'{losers}"));
    let finding = document["statistics"]["finding"].as_str().unwrap();
    assert!(
        finding.starts_with("a is better than b on 8 of 8 instances")
            && finding.contains("9 instances"),
        "{finding}"
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn needs_tex_latex_compiles_with_any_label_and_keeps_double_hyphens() {
    let desk = Desk::new();
    desk.write(
        "a--b_東京.csv",
        "from,to\nΑθήνα,東京\n東京,x--y\nx--y,Łódź «þ» Дон 😀\nŁódź «þ» Дон 😀,Αθήνα\n",
    );
    let fragments = ["solve", "inspect", "--methods branch-cut --no-save"]
        .map(|command| desk.ok(&format!("{command} a--b_東京.csv --format latex")).out)
        .concat();
    assert!(fragments.contains("x-{}-y") && !fragments.contains("--"), "{fragments}");
    desk.write("paper.tex", &format!("\\documentclass{{article}}\\begin{{document}}\\listoftables\n{fragments}\\end{{document}}"));
    for _ in 0..2 {
        let pdflatex =
            desk.command("pdflatex", "-interaction=nonstopmode -halt-on-error paper.tex").spawn();
        Ran::of(pdflatex.unwrap()).exits(0);
    }
}
