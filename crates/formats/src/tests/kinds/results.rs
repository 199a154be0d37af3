//! Random results in each of their kinds of file.

use super::*;

#[test]
fn come_back_from_every_kind_of_file() {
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
