//! Random ballots in each of their kinds of file.

use super::*;

#[test]
fn come_back_from_every_kind_of_file() {
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed, 2);
        let n = random.between(4, NAMES.len());
        // A count, and groups of tied items. The first ballot ranks all.
        let mut draw = |at: usize, tied: usize| {
            let length = if at < 2 { n } else { random.between(3, n) };
            (
                random.between(1, 9),
                random
                    .sample(length, n)
                    .chunks(1 + at % tied)
                    .map(<[usize]>::to_vec)
                    .collect::<Vec<_>>(),
            )
        };
        let weak: Vec<_> = (0..12).map(|at| draw(at, 2)).collect();
        let strict: Vec<_> = (0..12).map(|at| draw(at, 1)).collect();
        let tally = |ballots: &[(usize, Vec<Vec<usize>>)], counted: bool| {
            let mut arcs = Vec::new();
            for (count, groups) in ballots {
                for (rank, group) in groups.iter().enumerate() {
                    let lower = groups[rank + 1..].concat();
                    arcs.extend(group.iter().flat_map(|&u| {
                        lower
                            .iter()
                            .map(move |&v| (u, v, if counted { *count as f64 } else { 1.0 }))
                    }));
                }
            }
            sum(arcs)
        };
        let name = |item: usize| NAMES[item].to_owned();
        let number = |item: usize| (item + 1).to_string();
        let written = |groups: &[Vec<usize>],
                       item: &dyn Fn(usize) -> String,
                       [open, tie, close, by]: [&str; 4]| {
            joined(
                groups.iter().map(|group| {
                    format!("{open}{}{close}", joined(group.iter().map(|&at| item(at)), tie))
                }),
                by,
            )
        };
        let chain = |groups: &[Vec<usize>]| written(groups, &name, ["", " = ", "", " > "]);
        reads_as(
            n,
            &tally(&weak, true),
            "--unranked ignore",
            &[
                lines(&weak, |(count, groups)| format!("{count}: {}", chain(groups))),
                lines(&weak, |(count, groups)| format!("{count} {}", chain(groups))),
                lines(&weak, |(count, groups)| format!("{} * {count}", chain(groups))),
                format!(
                    "# DATA TYPE: cat\n# NUMBER ALTERNATIVES: {n}\n{}",
                    lines(&weak, |(count, groups)| format!(
                        "{count}: {}",
                        written(groups, &number, ["{", ",", "}", ","])
                    ))
                ),
                format!(
                    "{n} 1\n{}0\n{}\"Title\"",
                    lines(&weak, |(count, groups)| format!(
                        "{count} {} 0",
                        written(groups, &number, ["", "=", "", " "])
                    )),
                    lines(0..n, |item| format!("\"{}\"", NAMES[item]))
                ),
                format!(
                    "VoteKit RankProfile\nCandidates\n{}\n{},&,Weight,&\n{}",
                    joined((0..n).map(|item| format!("({}:{})", NAMES[item], item + 1)), ","),
                    joined((1..=n).map(|rank| format!("Ranking_{rank}")), ","),
                    lines(&weak, |(count, groups)| format!(
                        "{}{},&,{count}.0,&",
                        written(groups, &number, ["\"{'", "', '", "'}\"", ","]),
                        ",".repeat(n - groups.len())
                    ))
                ),
            ],
        );
        reads_as(
            n,
            &tally(&weak, false),
            "--unranked ignore",
            &[
                lines(&weak, |(_, groups)| chain(groups)),
                lines(&weak, |(_, groups)| {
                    format!("[{}]", written(groups, &name, ["{'", "', '", "'}", ", "]))
                }),
            ],
        );
        let ranks = |sign: i32| {
            let rank = |groups: &[Vec<usize>], item| {
                groups
                    .iter()
                    .position(|group| group.contains(&item))
                    .map_or(String::new(), |rank| (20 + sign * rank as i32).to_string())
            };
            format!(
                "judge,{}\n{}",
                joined(&NAMES[..n], ","),
                lines(weak.iter().enumerate(), |(at, (_, groups))| format!(
                    "{at},{}",
                    joined((0..n).map(|item| rank(groups, item)), ",")
                ))
            )
        };
        reads_as(n, &tally(&weak, false), "--best low", &[ranks(1)]);
        reads_as(n, &tally(&weak, false), "--best high", &[ranks(-1)]);
        let row = |groups: &[Vec<usize>], item: &dyn Fn(usize) -> String| {
            written(groups, item, ["", "", "", ","])
        };
        reads_as(
            n,
            &tally(&strict, true),
            "--unranked ignore",
            &[
                format!(
                    "Precinct,{},Count\n{}",
                    joined((1..=n).map(|rank| format!("Choice {rank}")), ","),
                    lines(&strict, |(count, groups)| format!(
                        "P-1,{}{},{count}",
                        row(groups, &name),
                        ",undervote".repeat(n - groups.len())
                    ))
                ),
                format!(
                    "{n},2,\n{}{}\"Ward\",",
                    lines(&strict, |(count, groups)| format!("{count},{},", row(groups, &number))),
                    lines(0..n, |item| format!(
                        "\"Candidate {}\",\"{}\",\"Party\",",
                        item + 1,
                        NAMES[item]
                    ))
                ),
            ],
        );
        reads_as(
            n,
            &tally(&strict, false),
            "--unranked ignore",
            &[lines(&strict, |(_, groups)| row(groups, &name))],
        );
    }
}
