//! Random results, ballots and scores, in every shape and container, with further columns and shuffled
//! rows. Each is read as what it is, or refused with that reading on offer, and never as another.

use super::workbooks::xlsx;
use super::*;
use lop_core::internal::Random;
use std::collections::BTreeMap;

const NAMES: [&str; 8] = ["Ash", "Elm", "Fir", "Oak", "Yew", "Birch", "Larch", "Holly"];
const ROUNDS: u64 = 30;

type Grid = Vec<Vec<String>>;
type Weights = BTreeMap<[String; 2], i64>;

fn weights(instance: &Instance) -> Weights {
    instance
        .arcs()
        .map(|arc| ([arc.from, arc.to].map(|item| instance.item_name(item as usize)), arc.weight))
        .collect()
}

/// What each judge's scores give, the highest best. `None` is unranked.
fn preferences(judges: &[Vec<Option<usize>>]) -> Weights {
    let mut weights = Weights::new();
    for scores in judges {
        let scored = || {
            NAMES.iter().zip(scores).filter_map(|(name, score)| Some((name.to_string(), (*score)?)))
        };
        for ((above, high), (below, low)) in
            scored().flat_map(|first| scored().map(move |second| (first.clone(), second)))
        {
            *weights.entry([above, below]).or_default() += i64::from(high > low);
        }
    }
    weights.retain(|_, weight| *weight > 0);
    weights
}

fn grid(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Grid {
    [header.iter().map(|heading| heading.to_string()).collect()].into_iter().chain(rows).collect()
}

fn json_cell(cell: &str) -> serde_json::Value {
    if cell.is_empty() {
        serde_json::Value::Null
    } else {
        serde_json::from_str(cell).unwrap_or_else(|_| cell.into())
    }
}

#[cfg(feature = "parquet")]
fn parquet(grid: &Grid, compression: parquet::basic::Compression) -> Vec<u8> {
    use parquet::basic::{ConvertedType, Repetition, Type as Physical};
    use parquet::data_type::{ByteArrayType, DoubleType};
    use parquet::file::{properties::WriterProperties, writer::SerializedFileWriter};
    use parquet::schema::types::Type;
    let cells = |column: usize| grid[1..].iter().map(move |row| row[column].as_str());
    let numbers = |column: usize| {
        cells(column)
            .filter(|cell| !cell.is_empty())
            .map(|cell| cell.parse::<f64>().ok())
            .collect::<Option<Vec<_>>>()
    };
    let field = |(column, name): (usize, &String)| {
        let builder = match numbers(column) {
            Some(_) => Type::primitive_type_builder(name, Physical::DOUBLE),
            None => Type::primitive_type_builder(name, Physical::BYTE_ARRAY)
                .with_converted_type(ConvertedType::UTF8),
        };
        builder.with_repetition(Repetition::OPTIONAL).build().unwrap().into()
    };
    let schema = Type::group_type_builder("rows")
        .with_fields(grid[0].iter().enumerate().map(field).collect())
        .build()
        .unwrap();
    let properties = WriterProperties::builder().set_compression(compression).build();
    let mut writer =
        SerializedFileWriter::new(Vec::new(), schema.into(), properties.into()).unwrap();
    let mut group = writer.next_row_group().unwrap();
    for column in 0..grid[0].len() {
        let mut chunk = group.next_column().unwrap().unwrap();
        let present: Vec<i16> = cells(column).map(|cell| (!cell.is_empty()).into()).collect();
        let texts: Vec<_> = cells(column).filter(|cell| !cell.is_empty()).map(Into::into).collect();
        match numbers(column) {
            Some(numbers) => {
                chunk.typed::<DoubleType>().write_batch(&numbers, Some(&present), None)
            }
            None => chunk.typed::<ByteArrayType>().write_batch(&texts, Some(&present), None),
        }
        .unwrap();
        chunk.close().unwrap();
    }
    group.close().unwrap();
    writer.into_inner().unwrap()
}

fn containers(grid: &Grid, seed: u64) -> Vec<Vec<u8>> {
    let delimited = |sign: u8| {
        let mut writer = csv::WriterBuilder::new().delimiter(sign).from_writer(Vec::new());
        grid.iter().for_each(|row| writer.write_record(row).unwrap());
        writer.into_inner().unwrap()
    };
    let record = |row: &Vec<String>| {
        let fields = grid[0]
            .iter()
            .zip(row)
            .map(|(heading, cell)| format!("\"{heading}\": {}", json_cell(cell)));
        format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
    };
    let records: Vec<String> = grid[1..].iter().map(record).collect();
    let list = format!("[{}]", records.join(",\n"));
    let wrapped = format!("{{\"title\": \"Data\", \"rows\": {list}}}");
    let mut files = vec![
        delimited(b','),
        delimited(b'\t'),
        xlsx(&[grid]),
        records.join("\n").into(),
        if seed.is_multiple_of(2) { list } else { wrapped }.into(),
    ];
    #[cfg(feature = "parquet")]
    {
        use parquet::basic::Compression::*;
        files.push(parquet(
            grid,
            [SNAPPY, ZSTD(Default::default()), GZIP(Default::default())][seed as usize % 3],
        ));
    }
    files.push(delimited(b';'));
    files
}

/// Shuffles the rows, and adds columns that say nothing on the order.
fn disguised(mut grid: Grid, random: &mut Random) -> Grid {
    random.shuffle(&mut grid[1..]);
    for heading in ["id", "source file", "updated"] {
        let at = [0, grid[0].len()][random.below(2)];
        for (number, row) in
            grid.iter_mut().enumerate().take(if random.chance(0.4) { usize::MAX } else { 0 })
        {
            let cell = match heading {
                _ if number == 0 => heading.into(),
                "id" => (1000 + 3 * number).to_string(),
                "updated" => format!("2031-{:02}-{:02}", 1 + number / 28, 1 + number % 28),
                _ => "archive".into(),
            };
            row.insert(at, cell);
        }
    }
    grid
}

/// What goes wrong with one table: with its `flags` it must be right, and without right or asked about.
fn faults(table: Grid, flags: &str, expected: &Weights, seed: u64) -> Vec<String> {
    let table = disguised(table, &mut Random::new(seed, 9));
    let is_right = |file: &[u8], words: Vec<String>| {
        let words = words.into_iter().chain(["--unranked=ignore".into()]);
        parse("data", file, &Options::from_flags(words).unwrap())
            .map(|reading| weights(&reading.instance) == *expected)
    };
    let fault = |(container, file): (usize, Vec<u8>)| {
        let told = is_right(&file, shell_words::split(flags).unwrap());
        let bare = is_right(&file, Vec::new());
        let asks = |refusal: &ReadError| !refusal.columns().is_empty();
        let holds = told == Ok(true) && bare.as_ref().map_or_else(asks, |right| *right);
        let [told, bare] = [told, bare].map(|result| result.map_err(|error| error.to_string()));
        (!holds).then(|| {
            format!(
                "seed {seed}, container {container}, {:?}: {flags}: {told:?}, bare: {bare:?}",
                &table[..2]
            )
        })
    };
    containers(&table, seed).into_iter().enumerate().filter_map(fault).take(1).collect()
}

fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn results() {
    let mut all = Vec::new();
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed, 0);
        let n = random.between(4, NAMES.len());
        let games: Vec<(Vec<usize>, Vec<usize>)> =
            (0..4 * n).map(|_| (random.sample(2, n), random.sample(2, 6))).collect();
        let as_ballot = |(sides, goals): &(Vec<usize>, Vec<usize>)| {
            (0..n).map(|item| Some(goals[sides.iter().position(|&side| side == item)?])).collect()
        };
        let expected = preferences(&games.iter().map(as_ballot).collect::<Vec<_>>());
        let table = |header: &[&str], row: &dyn Fn([&str; 2], [usize; 2]) -> String| {
            grid(
                header,
                games.iter().map(|(sides, goals)| {
                    row([NAMES[sides[0]], NAMES[sides[1]]], [goals[0], goals[1]])
                        .split(',')
                        .map(String::from)
                        .collect()
                }),
            )
        };
        let long = games.iter().enumerate().flat_map(|(game, (sides, goals))| {
            (0..2).map(move |side| {
                vec![format!("G{game}"), NAMES[sides[side]].into(), goals[side].to_string()]
            })
        });
        for (table, flags) in [
            (
                table(&["winner", "loser"], &|[a, b], [x, y]| {
                    if x > y { format!("{a},{b}") } else { format!("{b},{a}") }
                }),
                "--from winner --to loser",
            ),
            (
                table(&["home", "away", "home_score", "away_score"], &|[a, b], [x, y]| {
                    format!("{a},{b},{x},{y}")
                }),
                "--from home --to away --scores home_score,away_score",
            ),
            (
                table(&["hôte", "buts h", "invité", "buts i"], &|[a, b], [x, y]| {
                    format!("{a},{x},{b},{y}")
                }),
                "--from hôte --to invité --scores 'buts h,buts i'",
            ),
            (
                table(&["links", "stand", "rechts"], &|[a, b], [x, y]| format!("{a},{x}-{y},{b}")),
                "--from links --to rechts --scores stand",
            ),
            (
                table(&["home", "away", "away_win"], &|[a, b], [x, y]| {
                    format!("{a},{b},{}", y > x)
                }),
                "--from home --to away --winner away_win",
            ),
            (
                table(&["eins", "zwei", "sieger"], &|[a, b], [x, y]| {
                    format!("{a},{b},{}", if x > y { a } else { b })
                }),
                "--from eins --to zwei --winner sieger",
            ),
            (
                grid(&["game", "team", "goals"], long),
                "--contest game --item team --score goals --best high",
            ),
        ] {
            all.extend(faults(table, flags, &expected, seed));
        }
    }
    assert_none(all);
}

#[test]
fn ballots() {
    let mut all = Vec::new();
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed, 1);
        let n = random.between(4, 6);
        let orders: Vec<Vec<usize>> = (0..random.between(4, 14))
            .map(|voter| random.sample(n - usize::from(voter % 4 == 3), n))
            .collect();
        let place = |order: &[usize], item: usize| order.iter().position(|&ranked| ranked == item);
        let expected = preferences(
            &orders
                .iter()
                .map(|order| (0..n).map(|item| Some(n - place(order, item)?)).collect())
                .collect::<Vec<_>>(),
        );
        let names = |order: &Vec<usize>| {
            (0..n)
                .map(|at| order.get(at).map_or("", |&item| NAMES[item]).to_owned())
                .collect::<Vec<_>>()
        };
        let ranks = |order: &Vec<usize>| {
            (0..n)
                .map(|item| place(order, item).map_or(String::new(), |at| (at + 1).to_string()))
                .collect::<Vec<_>>()
        };
        let voters = |cells: &dyn Fn(&Vec<usize>) -> Vec<String>| {
            orders
                .iter()
                .enumerate()
                .map(|(voter, order)| [vec![format!("V{voter}")], cells(order)].concat())
                .collect::<Vec<_>>()
                .into_iter()
        };
        let long = orders.iter().enumerate().flat_map(|(voter, order)| {
            order.iter().zip(1..).map(move |(&item, at)| {
                vec![format!("V{voter}"), at.to_string(), NAMES[item].into()]
            })
        });
        let places = ["voter", "rank1", "rank2", "rank3", "rank4", "rank5", "rank6"];
        let unknown = ["wer", "eins", "zwei", "drei", "vier", "fünf", "sechs"];
        for (table, flags) in [
            (grid(&places[..=n], voters(&names)), format!("--columns rank1..rank{n}")),
            (grid(&unknown[..=n], voters(&names)), format!("--columns eins..{}", unknown[n])),
            (
                grid(&["voter", "trees"], voters(&|order| vec![names(order).join(";")])),
                "--columns trees".into(),
            ),
            (grid(&[&["voter"], &NAMES[..n]].concat(), voters(&ranks)), "--best low".into()),
            (
                grid(&["voter", "rank", "candidate"], long),
                "--contest voter --item candidate --score rank --best low".into(),
            ),
        ] {
            all.extend(faults(table, &flags, &expected, seed));
        }
    }
    assert_none(all);
}

#[test]
fn scores() {
    const TASKS: [&str; 7] = ["algebra", "trivia", "logic", "prose", "code", "maps", "verse"];
    let mut all = Vec::new();
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed, 2);
        let n = random.between(3, NAMES.len());
        let tasks = random.between(3, TASKS.len());
        let mut score = |task: usize, item: usize| {
            (task < 2 || item < 2 || random.chance(0.9)).then(|| random.between(40, 99))
        };
        let judges: Vec<Vec<Option<usize>>> =
            (0..tasks).map(|task| (0..n).map(|item| score(task, item)).collect()).collect();
        let expected = preferences(&judges);
        let cell = |task: usize, item: usize| {
            judges[task][item].map_or(String::new(), |score| format!("{score}.5"))
        };
        let long = || {
            (0..tasks).flat_map(|task| {
                (0..n)
                    .map(move |item| vec![NAMES[item].into(), TASKS[task].into(), cell(task, item)])
            })
        };
        let by_item = (0..n).map(|item| {
            [NAMES[item].into()]
                .into_iter()
                .chain((0..tasks).map(|task| cell(task, item)))
                .collect()
        });
        let by_task = (0..tasks).map(|task| {
            [TASKS[task].into()].into_iter().chain((0..n).map(|item| cell(task, item))).collect()
        });
        for (table, flags) in [
            (
                grid(&["model", "task", "accuracy"], long()),
                "--contest task --item model --score accuracy --best high",
            ),
            (
                grid(&["wer", "wobei", "güte"], long()),
                "--contest wobei --item wer --score güte --best high",
            ),
            (grid(&[&["model"], &TASKS[..tasks]].concat(), by_item), "--items rows --best high"),
            (grid(&[&["dataset"], &NAMES[..n]].concat(), by_task), "--best high"),
        ] {
            all.extend(faults(table, flags, &expected, seed));
        }
    }
    assert_none(all);
}

#[cfg(feature = "parquet")]
#[test]
fn a_damaged_parquet_file_is_an_error() {
    let table = grid(
        &["winner", "loser", "n"],
        (0..9).map(|at| vec![NAMES[at % 3].into(), NAMES[3 + at % 2].into(), at.to_string()]),
    );
    let whole = parquet(&table, parquet::basic::Compression::SNAPPY);
    assert!(
        parse("data", &whole[..whole.len() - 9], &Options::default())
            .unwrap_err()
            .to_string()
            .contains("no readable Parquet")
    );
    let mutant = |seed| {
        let mut file = whole.clone();
        let mut random = Random::new(seed, 0);
        file[random.between(5, whole.len() - 1)] = random.below(256) as u8;
        parse("data", &file, &Options::default()).is_ok()
    };
    assert!((0..2000).filter(|&seed| !mutant(seed)).count() > 200);
}
