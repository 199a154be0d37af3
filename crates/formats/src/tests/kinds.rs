//! Random arcs, results, ballots and input-output tables come back from every kind of file.

use super::workbooks::xlsx;
use super::*;
use lop_core::internal::Random;
use std::collections::BTreeMap;
use std::io::Write;

const NAMES: [&str; 7] = ["Ash", "Elm", "Fir", "Oak", "Yew", "Birch", "Larch"];
const ROUNDS: u64 = 25;

type Weights = BTreeMap<[usize; 2], f64>;

/// The weights by the places of the labels in `NAMES`, or by the items' numbers.
fn weights(instance: &Instance) -> Weights {
    let id = |item: usize| {
        let name = instance.item_name(item);
        NAMES.iter().position(|known| name.contains(known)).unwrap_or(item)
    };
    let cells = (0..instance.n()).flat_map(|i| (0..instance.n()).map(move |j| [i, j]));
    let weight = |[i, j]: [usize; 2]| instance.in_user_units(instance.weight(i, j)).to_f64();
    cells.filter(|&cell| weight(cell) != 0.0).map(|cell| (cell.map(id), weight(cell))).collect()
}

fn sum(arcs: impl IntoIterator<Item = (usize, usize, f64)>) -> Weights {
    let mut weights = Weights::new();
    arcs.into_iter()
        .for_each(|(from, to, weight)| *weights.entry([from, to]).or_default() += weight);
    weights.retain(|[from, to], weight| from != to && *weight != 0.0);
    weights
}

#[track_caller]
fn reads_as(n: usize, expected: &Weights, flags: &str, files: &[impl AsRef<[u8]>]) {
    for file in files {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed.write_all(file.as_ref()).unwrap();
        for bytes in [file.as_ref(), &packed.finish().unwrap()] {
            let read = read_with(bytes, flags)
                .map(|reading| (reading.instance.n(), weights(&reading.instance)));
            assert_eq!(
                read,
                Ok((n, expected.clone())),
                "{}",
                String::from_utf8_lossy(file.as_ref())
            );
        }
    }
}

fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(T) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}

fn joined<T: ToString>(cells: impl IntoIterator<Item = T>, by: &str) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(by)
}

/// A ring on `n` items, and some further pairs.
fn pairs(n: usize, random: &mut Random) -> Vec<(usize, usize)> {
    let further: Vec<_> =
        (0..2 * n).map(|_| random.sample(2, n)).map(|two| (two[0], two[1])).collect();
    (0..n).map(|item| (item, (item + 1) % n)).chain(further).collect()
}

#[test]
fn graphs() {
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed, 0);
        // The last item has no arc.
        let n = random.between(5, NAMES.len());
        let arcs: Vec<_> = pairs(n - 1, &mut random)
            .into_iter()
            .map(|(u, v)| (u, v, random.between(1, 80) as f64 / 4.0))
            .collect();
        let m = arcs.len();
        let expected = sum(arcs.clone());
        let named = |line: &dyn Fn(&str, &str, f64) -> String| {
            lines(&arcs, |&(u, v, w)| line(NAMES[u], NAMES[v], w))
        };
        let numbered = |lead: &str, by: &str| {
            lines(&arcs, |&(u, v, w)| format!("{lead}{}{by}{}{by}{w}", u + 1, v + 1))
        };
        let nodes =
            |line: &dyn Fn(usize, &str) -> String| lines(0..n, |item| line(item + 1, NAMES[item]));
        let cell = |i: usize, j: usize| expected.get(&[i, j]).copied().unwrap_or(0.0);
        let gml_edges = lines(&arcs, |&(u, v, w)| {
            format!("edge [ source {} target {} value {w} ]", u + 1, v + 1)
        });
        reads_as(
            n,
            &expected,
            "",
            &[
                format!(
                    "// a graph\ndigraph \"g\" {{ rankdir=LR\n{}{}}}",
                    nodes(&|_, name| format!("{name} [shape=box];")),
                    named(&|u, v, w| format!("\"{u}\" -> {v}:n [weight={w}]"))
                ),
                format!(
                    "Creator \"x\"\ngraph [ directed 1\n{}{gml_edges}]",
                    nodes(&|id, name| format!(
                        "node [ id {id} label \"{name}\" graphics [ x 1.5E-3 ] ]"
                    ))
                ),
                format!(
                    "<graphml><key id=\"k\" for=\"edge\" attr.name=\"weight\"/><graph edgedefault=\"directed\">{}{}</graph></graphml>",
                    nodes(&|_, name| format!("<node id=\"{name}\"/>")),
                    named(&|u, v, w| format!(
                        "<edge source=\"{u}\" target=\"{v}\"><data key=\"k\">{w}</data></edge>"
                    ))
                ),
                format!(
                    "*Vertices {n}\n{}*Arcs\n{}",
                    nodes(&|id, name| format!("{id} \"{name} tree\" 0.1 0.2")),
                    numbered("", " ")
                ),
                format!(
                    "*vertices {n}\n*matrix\n{}",
                    lines(0..n, |i| joined((0..n).map(|j| cell(i, j)), " "))
                ),
                format!(
                    "%%MatrixMarket matrix coordinate real general\n% note\n{n} {n} {m}\n{}",
                    numbered("", " ")
                ),
                format!(
                    "%%MatrixMarket matrix array real general\n{n} {n}\n{}",
                    lines(0..n * n, |at| cell(at % n, at / n).to_string())
                ),
                format!("c note\np sp {n} {m}\n{}", numbered("a ", " ")),
                format!("{n} {m}\n{}", numbered("", " ")),
                format!("{n} {n} {m}\n{}", numbered("", "\t")),
                format!(
                    "# DATA TYPE: wmd\n# NUMBER ALTERNATIVES: {n}\n# NUMBER EDGES: {m}\n{}",
                    numbered("", ",")
                ),
                format!(
                    "{n},{m}\n{}{}",
                    nodes(&|id, name| format!("{id},{name}")),
                    numbered("", ",")
                ),
                format!(
                    "{n}\n{}1,9999,{m}\n{}",
                    nodes(&|id, name| format!("{id},{name}")),
                    lines(&arcs, |&(u, v, w)| format!("{w},{},{}", u + 1, v + 1))
                ),
            ],
        );
        reads_as(
            n - 1,
            &expected,
            "",
            &[
                named(&|u, v, w| format!("{u} {v} {{'colour': 'red', 'weight': {w}}}")),
                named(&|u, v, w| format!("{u} -> {v}: {w}")),
                named(&|u, v, w| format!("{u} → {v} {w}")),
                named(&|u, v, w| format!("{u}\t{v}\t{w}\t1600000000")),
                format!("Source Node  ID,Target Node ID,Edge Weight\n{}", numbered("", ",")),
            ],
        );
        let plain = sum(arcs.iter().map(|&(u, v, _)| (u, v, 1.0)));
        let successors =
            |from: usize| joined(arcs.iter().filter(|arc| arc.0 == from).map(|arc| arc.1 + 1), " ");
        reads_as(
            n,
            &plain,
            "",
            &[
                format!("% note\n{n} {m} 0\n{}", lines(0..n, successors)),
                format!(
                    "*Vertices {n}\n*Arcslist\n{}",
                    lines(0..n, |from| format!("{} {}", from + 1, successors(from)))
                ),
                format!("{n} {m}\n{}", lines(&arcs, |&(u, v, _)| format!("{u} {v}"))),
            ],
        );
        reads_as(
            n - 1,
            &plain,
            "",
            &[lines(&arcs, |&(u, v, w)| format!("{u} {v} {}", 1_082_040_961 + (w * 400.0) as u32))],
        );
        reads_as(n - 1, &plain, "--weight none", &[numbered("", " ")]);
    }
}

#[test]
fn results() {
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed, 1);
        let n = random.between(4, NAMES.len());
        let games: Vec<_> = pairs(n, &mut random)
            .into_iter()
            .map(|(u, v)| (u, v, random.below(4), random.below(4)))
            .collect();
        let points = |draw: f64| {
            let share = |own: usize, other: usize| {
                if own == other { draw } else { f64::from(u8::from(own > other)) }
            };
            sum(games.iter().flat_map(|&(u, v, a, b)| [(u, v, share(a, b)), (v, u, share(b, a))]))
        };
        let rows = |header: &str, row: &dyn Fn(&str, &str, usize, usize) -> String| {
            format!("{header}{}", lines(&games, |&(u, v, a, b)| row(NAMES[u], NAMES[v], a, b)))
        };
        let pick = |a: usize, b: usize, words: [&str; 3]| {
            words[(1 + b.cmp(&a) as i32) as usize].to_owned()
        };
        let files = [
            rows("Div,HomeTeam,AwayTeam,FTHG,FTAG,HTHG,HTAG\n", &|u, v, a, b| {
                format!("E0,{u},{v},{a},{b},0,1")
            }),
            rows("away_score;home_score;away_team;home_team\n", &|u, v, a, b| {
                format!("{b};{a};{v};{u}")
            }),
            rows("Date,Visitor/Neutral,PTS,Home/Neutral,PTS\n", &|u, v, a, b| {
                format!("1 May,{v},{b},{u},{a}")
            }),
            rows("Wk,Home,Score,Away\n", &|u, v, a, b| format!("1,{u},{a}–{b},{v}")),
            rows("model_a,model_b,winner\n", &|u, v, a, b| {
                format!("{u},{v},{}", pick(a, b, ["model_a", "tie (bothbad)", "model_b"]))
            }),
            rows("player1,player2,winner\n", &|u, v, a, b| {
                format!("{u},{v},{}", pick(a, b, [u, "draw", v]))
            }),
            rows("home,away,result\n", &|u, v, a, b| {
                format!("{u},{v},{}", pick(a, b, ["H", "D", "A"]))
            }),
            rows("white,black,score\n", &|u, v, a, b| {
                format!("{u},{v},{}", pick(a, b, ["1", "0.5", "0"]))
            }),
            rows("model_a,model_b,winner_model_a,winner_model_b,winner_tie\n", &|u, v, a, b| {
                format!("{u},{v},{}", pick(a, b, ["1,0,0", "0,0,1", "0,1,0"]))
            }),
            rows("winner\tloser\ttie\n", &|u, v, a, b| {
                if a < b {
                    format!("{v}\t{u}\t0")
                } else {
                    format!("{u}\t{v}\t{}", u8::from(a == b))
                }
            }),
            rows("", &|u, v, a, b| {
                format!(
                    "[Event \"x\"]\n[White \"{u}\"]\n[Black \"{v}\"]\n[Result \"{}\"]\n\n1. e4 {{\n[White \"no\"]\n}} *\n",
                    pick(a, b, ["1-0", "1/2-1/2", "0-1"])
                )
            }),
        ];
        reads_as(n, &points(0.0), "", &files);
        reads_as(n, &points(0.5), "--draws half", &files);
        reads_as(
            n,
            &points(0.0),
            "--from 1 --to 3 --scores 2,4",
            &[
                rows("", &|u, v, a, b| format!("{u},{a},{v},{b}")),
                rows("k,l,m,n\n", &|u, v, a, b| format!("{u},{a},{v},{b}")),
            ],
        );
        reads_as(
            n,
            &points(0.0),
            "--from p --to q --winner r",
            &[rows("Title\np,q,r\n", &|u, v, a, b| {
                format!("{u},{v},{}", pick(a, b, ["left", "tie", "q"]))
            })],
        );
        let counts =
            sum(games.iter().flat_map(|&(u, v, a, b)| [(u, v, a as f64), (v, u, b as f64)]));
        reads_as(
            n,
            &counts,
            "",
            &[rows("player1,player2,win1,win2\n", &|u, v, a, b| format!("{u},{v},{a},{b}"))],
        );

        let table = points(0.5);
        let cell = |i: usize, j: usize| {
            if i == j {
                "*".into()
            } else {
                table
                    .get(&[i, j])
                    .unwrap_or(&0.0)
                    .to_string()
                    .replace("0.5", "½")
                    .replace(".5", "½")
            }
        };
        let cross = |rank: bool| {
            lines(0..n, |i| {
                format!(
                    "{}{},2700,{},9",
                    if rank { format!("{},", i + 1) } else { String::new() },
                    NAMES[i],
                    joined((0..n).map(|j| cell(i, j)), ",")
                )
            })
        };
        reads_as(
            n,
            &table,
            "",
            &[
                format!("Player,Elo,{},Points\n{}", joined(1..=n, ","), cross(false)),
                format!("No,Player,Elo,{},Points\n{}", joined(1..=n, ","), cross(true)),
            ],
        );
    }
}

#[test]
fn ballots() {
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

#[test]
fn input_output_tables() {
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed, 3);
        let n = 6;
        let flows: Vec<Vec<usize>> =
            (0..n).map(|_| (0..n).map(|_| random.between(1, 900)).collect()).collect();
        let expected = sum((0..n * n).map(|at| (at / n, at % n, flows[at / n][at % n] as f64)));
        let table = |headers: &[&dyn Fn(usize) -> String], side: &dyn Fn(usize) -> String| {
            let indent = ",".repeat(side(0).matches(',').count());
            let head = lines(headers, |header| {
                format!("{indent},{},Households,Imports,OUT", joined((0..n).map(header), ","))
            });
            let margins = lines(["Imports", "Value added", "OUT"], |name| {
                format!("{indent}{name},{},0,0,0", joined((0..n).map(|_| 7000), ","))
            });
            format!(
                "A title, 2020\n{head}{}{margins}",
                lines(0..n, |i| format!("{},{},40,-3,7000", side(i), joined(&flows[i], ",")))
            )
        };
        let name = |item: usize| NAMES[item].to_owned();
        let region = |item: usize| ["north", "south"][item / 3].to_owned();
        let once = |item: usize| if item.is_multiple_of(3) { region(item) } else { String::new() };
        let sector = |item: usize| ["grain", "ore", "cloth"][item % 3].to_owned();
        let slip = random.below(n);
        let texts = [
            table(&[&|j| format!("D0{j}")], &|i| format!("TTL_0{i}")),
            table(&[&|j| format!("A0{j}"), &|j| format!("Making {}", n - j)], &|i| {
                format!("CPA_A0{i},{}", NAMES[i])
            }),
            table(&[&|j| format!("0{j} Industry")], &|i| format!("0{i},{}", NAMES[i])),
            table(
                &[&|j| format!("{} forestry{}", NAMES[j], if j == slip { "x" } else { "" })],
                &|i| format!("{} forestry", NAMES[i]),
            ),
            table(&[&region, &sector], &|i| format!("{},{},EUR", region(i), sector(i))),
            table(&[&once, &sector], &|i| format!("{},{}", once(i), sector(i))),
            table(&[&sector, &region], &|i| format!("{},{}", sector(i), region(i))),
        ];
        reads_as(n, &expected, "", &texts);
        let grid = |text: &String| {
            text.lines().map(|line| line.split(',').map(String::from).collect()).collect()
        };
        let contents = grid(&"No.,Sheet\n1,The flows of goods\n2,Notes".into());
        reads_as(n, &expected, "", &texts.each_ref().map(|text| xlsx(&[&contents, &grid(text)])));
        let stacked = table(&[&name], &name).replace('1', "2") + &table(&[&name], &name);
        assert!(read_with(&stacked, "").unwrap_err().contains("--range B14:G19"));
        reads_as(n, &expected, "--range B14:G19", &[stacked]);

        let cells = |unit: &str| {
            lines(0..n * n, |at| {
                format!("{unit},{},CPA_{},{}", NAMES[at % n], NAMES[at / n], flows[at / n][at % n])
            }) + &format!("{unit},P3,CPA_Ash,5\n{unit},Ash,B1G,6\n{unit},TOTAL,CPA_TOTAL,9\n")
        };
        let long = format!(
            "unit,induse,prod_na,values\n{}{}",
            cells("EUR"),
            cells("NAC").replace('1', "2")
        );
        assert!(read_with(&long, "").unwrap_err().contains("--where unit=EUR"));
        reads_as(n, &expected, "--where unit=EUR", &[long]);
    }
}
