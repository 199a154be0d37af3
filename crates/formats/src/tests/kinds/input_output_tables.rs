//! Random input-output tables in each of their kinds of file.

use super::*;

#[test]
fn come_back_from_every_kind_of_file() {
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
