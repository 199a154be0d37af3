//! Random graphs in each of their kinds of file.

use super::*;

#[test]
fn come_back_from_every_kind_of_file() {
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
