//! Graphs in JSON: nodes and links, or items that each list their successors.

use crate::build::{Attribute, Edge, Graph, Nodes, undirected};
use crate::cell::words;
use crate::decode::{Json, Member, document};
use crate::error::{Fault, Place, listed};
use crate::flags::{Columns, Format, Options};
use foldhash::{HashMap, HashSet};
use std::collections::BTreeMap;

/// A graph is looked for so many maps deep.
const SEARCHED_DEPTH: usize = 3;
/// A map with more members is data, and no wrapper of it.
const MOST_PARTS: usize = 32;
/// The records by which their fields are told.
const SAMPLE: usize = 2000;
const IDS: &[&str] = &["id", "key", "name", "v"];
const LABELS: &[&str] = &["label", "name", "title"];
const ENDS: [&[&str]; 2] = [&["source", "from", "src", "v"], &["target", "to", "dst", "dest", "w"]];

/// Cytoscape, graphology, graphlib and the JSON Graph Format wrap an element's fields.
const WRAPPERS: &[&str] = &["data", "attributes", "metadata", "value"];

/// Whether a graph or its settings say that it is undirected.
fn says_undirected(graph: &Json) -> bool {
    let says = |settings: &Json| {
        matches!(settings.get(&["directed"]), Some(Json::Bool(false)))
            || settings.get(&["type"]).and_then(Json::scalar) == Some("undirected")
    };
    says(graph) || graph.get(&["options"]).is_some_and(says)
}

fn field<'j, 'a>(element: &'j Json<'a>, keys: &[&str]) -> Option<&'j Json<'a>> {
    element.get(keys).or_else(|| element.get(WRAPPERS)?.get(keys))
}

fn attributes(link: &Json) -> Vec<Attribute> {
    let wrapped = link.get(WRAPPERS).and_then(Json::map).unwrap_or_default();
    let members = link.members().chain(wrapped);
    let ends = ENDS.map(|keys| keys.iter().find(|key| field(link, &[key]).is_some()));
    let is_end = |key: &str| {
        words::lists(IDS, key) || ends.iter().flatten().any(|end| end.eq_ignore_ascii_case(key))
    };
    let mut attributes = Vec::new();
    for member in members.filter(|member| !is_end(&member.key)) {
        let values = member.value.list().unwrap_or(std::slice::from_ref(&member.value));
        let named = |value| Attribute::new(&*member.key, value);
        attributes.extend(values.iter().filter_map(Json::scalar).map(named));
    }
    attributes
}

/// A node's id, which networkx writes as a list where it was a tuple.
fn id_of(value: &Json) -> Option<String> {
    match value {
        Json::List(parts) => Some(parts.iter().filter_map(id_of).collect::<Vec<_>>().join(" ")),
        Json::Map(_) => id_of(value.get(IDS)?),
        _ => value.scalar().filter(|id| !id.is_empty()).map(String::from),
    }
}

/// The graph that has these `listed` nodes, and `links` or the lists of an `adjacency`.
fn node_link(listed: &Json, links: &[Json], adjacency: &[Json]) -> Result<Graph<'static>, Fault> {
    let mut graph = Graph::new(Format::JsonGraph, "a JSON graph");
    let mut nodes = Nodes::default();
    let keyed = listed.members().map(|member| (Some(member.key.to_string()), &member.value));
    let listed =
        listed.entries().map(|node| (field(node, IDS).or(Some(node)).and_then(id_of), node));
    let mut numbers = Vec::new();
    let are_numbered =
        matches!(links.first().and_then(|link| field(link, ENDS[0])), Some(Json::Number(_)))
            && listed.clone().all(|(id, _)| id.is_none_or(|id| id.parse::<usize>().is_err()));
    for (at, (id, node)) in keyed.chain(listed).enumerate() {
        let mut id = id.unwrap_or_else(|| at.to_string());
        // Where links go by place, two nodes with one name are two.
        if are_numbered && nodes.find(&id).is_some() {
            id = format!("{id} ({at})");
        }
        let number = nodes.number(&id, Place::Record(at + 1, 0))?;
        nodes.label(number, field(node, LABELS).and_then(Json::scalar).unwrap_or_default());
        numbers.push(number);
    }
    let ends = |link: &Json| {
        [0, 1].map(|end| field(link, ENDS[end]).or_else(|| link.list()?.get(end)).and_then(id_of))
    };
    // D3 lets a link give its ends by their places in the list of nodes.
    let all_ends = || links.iter().flat_map(ends).flatten();
    let by_place = all_ends().all(|end| end.parse::<usize>().is_ok_and(|at| at < numbers.len()))
        && all_ends().any(|end| nodes.find(&end).is_none());
    for (at, link) in links.iter().enumerate() {
        let place = Place::Record(at + 1, 0);
        let [Some(from), Some(to)] = ends(link) else {
            return Err(place.fault("expected a link with a source and a target"));
        };
        let is_directed = !matches!(link.get(&["directed"]), Some(Json::Bool(false)))
            && !matches!(link.get(&["undirected"]), Some(Json::Bool(true)));
        let mut node = |end: &str| match end.parse::<usize>().ok().filter(|_| by_place) {
            Some(place) => Ok(numbers[place]),
            None => nodes.number(end, place),
        };
        let third = link.list().and_then(|parts| parts.get(2));
        let attributes = third.map_or_else(|| attributes(link), weight_of);
        graph.add(Edge { ends: [node(&from)?, node(&to)?], attributes, place }, is_directed);
    }
    for (&from, successors) in numbers.iter().zip(adjacency) {
        let place = Place::Record(from + 1, 0);
        for successor in successors.entries() {
            let id = id_of(successor).ok_or_else(|| place.fault("expected a successor's id"))?;
            let ends = [from, nodes.number(&id, place)?];
            graph.arcs.push(Edge { ends, attributes: attributes(successor), place });
        }
    }
    Ok(Graph { items: nodes.into_items(), ..graph })
}

/// The attributes of an arc that is given by a number, or by a map of them.
fn weight_of(value: &Json) -> Vec<Attribute> {
    match value {
        Json::Number(digits) => Attribute::weight(digits),
        _ => attributes(value),
    }
}

/// A name that a record lists, and what stands beside it.
struct Mention<'j, 'a> {
    name: &'j str,
    details: Option<&'j Json<'a>>,
}

/// The lists of names in a record, by their dotted names. A record that is itself one has the name "".
fn lists<'j, 'a>(record: &'j Json<'a>, is_whole: bool) -> BTreeMap<String, Vec<Mention<'j, 'a>>> {
    let mut lists: BTreeMap<String, Vec<Mention>> = BTreeMap::new();
    let own = is_whole.then_some(("", record));
    for (path, value) in record.members().map(|member| (&*member.key, &member.value)).chain(own) {
        let mut mention = |path: String, name, details| {
            lists.entry(path).or_default().push(Mention { name, details })
        };
        value.members().for_each(|member| mention(path.into(), &*member.key, Some(&member.value)));
        for entry in value.entries() {
            if let Some(name) = entry.scalar() {
                mention(path.into(), name, None);
            }
            for Member { key, value } in entry.members() {
                if let Some(name) = value.scalar() {
                    let dot = if path.is_empty() { "" } else { "." };
                    mention(format!("{path}{dot}{key}"), name, Some(entry));
                }
            }
        }
    }
    lists
}

/// The ways to name the `records`: by each field, up to two levels deep, that differs among all.
fn namings<'j>(records: &[&'j Json]) -> Vec<Vec<&'j str>> {
    let fields = records[0].members().flat_map(|outer| {
        let inner = outer.value.members().map(|inner| vec![&*outer.key, &*inner.key]);
        [vec![&*outer.key]].into_iter().chain(inner)
    });
    let names = |path: Vec<&str>| {
        let name = |record: &&'j Json| {
            path.iter().try_fold(*record, |value, key| value.get(&[key]))?.scalar()
        };
        let mut seen = HashSet::default();
        records
            .iter()
            .map(|record| name(record).filter(|name| !name.is_empty() && seen.insert(*name)))
            .collect::<Option<Vec<_>>>()
    };
    fields.filter_map(names).collect()
}

/// A field whose entries name the records.
struct Links<'j> {
    field: String,
    names: Vec<&'j str>,
    /// How many of the first records' entries do.
    known: usize,
}

fn link_fields<'j>(records: &[&'j Json], keys: Option<Vec<&'j str>>) -> Vec<Links<'j>> {
    let mut mentions: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for (at, record) in records.iter().take(SAMPLE).enumerate() {
        for (field, found) in lists(record, keys.is_some()) {
            // Arcs that are grouped under their source name it again.
            let is_own = |name: &&str| {
                !field.is_empty() && keys.as_ref().is_some_and(|keys| keys[at] == *name)
            };
            let names = Vec::from_iter(
                found.iter().map(|mention| mention.name).filter(|name| !is_own(name)),
            );
            mentions.entry(field).or_default().extend(names);
        }
    }
    let mut best: HashMap<&str, Links> = HashMap::default();
    for names in
        keys.into_iter().chain(if mentions.is_empty() { Vec::new() } else { namings(records) })
    {
        let known_names: HashSet<&str> = names.iter().copied().collect();
        let are_numbers = names.iter().all(|name| name.parse::<f64>().is_ok());
        for (field, mentioned) in &mentions {
            let known = mentioned.iter().filter(|name| known_names.contains(*name)).count();
            let list = field.split('.').next().unwrap_or_default();
            let is_said = list.is_empty() || words::mentions(list, words::SUCCESSORS);
            // Scores such as [2, 1] are also ids of records, by chance.
            let fits =
                if is_said { known > 0 } else { 2 * known > mentioned.len() && !are_numbers };
            if fits && best.get(list).is_none_or(|links| known > links.known) {
                best.insert(list, Links { field: field.clone(), names: names.clone(), known });
            }
        }
    }
    let mut fields: Vec<Links> = best.into_values().collect();
    fields.sort_by(|a, b| a.field.cmp(&b.field));
    fields
}

/// The graph in which each of the `records` points to those that its `fields` list. It has the
/// fields that `--columns` names, or else the only one that points forward.
fn successor_lists(
    records: &[&Json],
    is_keyed: bool,
    fields: &[Links],
    options: &Options,
) -> Result<Graph<'static>, Fault> {
    let is_forward = |links: &Links| !words::mentions(&links.field, words::PREDECESSORS);
    let is_whole = fields[0].field.is_empty();
    let (chosen, others): (Vec<&Links>, Vec<&Links>) =
        fields.iter().partition(|links| match &options.columns {
            Some(Columns(told)) => told.split(',').any(|name| name.trim() == links.field),
            None if is_whole => links.field.is_empty(),
            None => is_forward(links) || !fields.iter().any(is_forward),
        });
    let names = |links: &[&Links]| Vec::from_iter(links.iter().map(|links| links.field.clone()));
    let told = |links: &[&Links]| Options::within(Columns(names(links).join(",")));
    if chosen.len() > 1 && options.columns.is_none() {
        let cause =
            format!("ambiguous: the fields {} each list other items", listed(&names(&chosen)));
        return Err(Fault::new(cause).proposing(chosen.chunks(1).chain([&chosen[..]]).map(told)));
    }
    let mut graph =
        Graph::new(Format::JsonGraph, "JSON in which each item points to what it holds, a graph");
    if !chosen[0].field.is_empty() {
        graph.kind = format!(
            "JSON in which each item points to those in {}, a graph",
            listed(&names(&chosen))
        );
        graph.options = told(&chosen);
        let line =
            format!("left out the field(s) {}, which also list items", listed(&names(&others)));
        graph.ledger.left_out.extend((!others.is_empty()).then_some(line.into()));
    }
    let mut nodes = Nodes::default();
    let items =
        chosen[0].names.iter().zip(1..).map(|(name, at)| nodes.number(name, Place::Record(at, 0)));
    let items = items.collect::<Result<Vec<_>, _>>()?;
    let mut nulls = 0;
    for (at, (record, &from)) in records.iter().zip(&items).enumerate() {
        let place = Place::Record(at + 1, 0);
        let lists = lists(record, is_keyed);
        for mention in chosen.iter().filter_map(|links| lists.get(&links.field)).flatten() {
            if mention.name.is_empty() {
                nulls += 1;
                continue;
            }
            let ends = [from, nodes.number(mention.name, place)?];
            let attributes = mention.details.map_or(Vec::new(), weight_of);
            graph.arcs.push(Edge { ends, attributes, place });
        }
    }
    let line = format!("left out {nulls} successor(s) that are null or empty");
    graph.ledger.left_out.extend((nulls > 0).then_some(line.into()));
    Ok(Graph { items: nodes.into_items(), ..graph })
}

/// The graph in `holder`, if its members or entries are records that list each other.
fn of_records(holder: &Json, options: &Options) -> Option<Result<Graph<'static>, Fault>> {
    let members = holder.map().filter(|members| {
        members.iter().all(|member| member.value.scalar().is_none_or(str::is_empty))
            && !document::are_columns(members)
    });
    let keys = members.map(|members| Vec::from_iter(members.iter().map(|member| &*member.key)));
    let records: Vec<&Json> = match members {
        Some(members) => members.iter().map(|member| &member.value).collect(),
        None => holder.entries().collect(),
    };
    let is_keyed = keys.is_some();
    let are_records = is_keyed || records.iter().take(SAMPLE).all(|record| record.map().is_some());
    records.first().filter(|_| are_records)?;
    let fields = link_fields(&records, keys);
    let is_told = |links: &Links| {
        options.columns.iter().all(|told| told.0.split(',').any(|name| name.trim() == links.field))
    };
    fields.iter().any(is_told).then(|| successor_lists(&records, is_keyed, &fields, options))
}

/// Whether most members of a map have the same plain fields, of which none names a member. They are then
/// the rows of a table, even if one of them lists the others.
fn is_table(value: &Json) -> bool {
    let fields =
        |record: &'_ Json<'_>| Vec::from_iter(record.members().map(|field| field.key.to_string()));
    let first = value.members().next().map_or(Vec::new(), |record| fields(&record.value));
    let records = value.members().take(SAMPLE);
    let alike = records.clone().filter(|record| fields(&record.value) == first).count();
    let has_lists = value
        .members()
        .take(1)
        .flat_map(|record| record.value.members())
        .any(|field| field.value.scalar().is_none());
    first.len() > 1
        && !has_lists
        && alike > 3
        && 4 * alike > 3 * records.len()
        && first.iter().take(SAMPLE).all(|field| value.get(&[field]).is_none())
}

fn search(
    value: &Json,
    options: &Options,
    depth: usize,
    is_undirected: bool,
) -> Option<Result<Graph<'static>, Fault>> {
    if options.input_format.is_none() && is_table(value) {
        return None;
    }
    let is_undirected = is_undirected || says_undirected(value);
    let links = value.get(&["edges", "links", "arcs"]).and_then(Json::list);
    let adjacency = value.get(&["adjacency"]).and_then(Json::list);
    if let Some(nodes) = value.get(&["nodes", "vertices"]).filter(|_| links.or(adjacency).is_some())
    {
        return Some(match is_undirected {
            true => Err(undirected(Place::Record(0, 0))),
            false => node_link(nodes, links.unwrap_or_default(), adjacency.unwrap_or_default()),
        });
    }
    let only = value.list().filter(|entries| entries.len() == 1).unwrap_or_default();
    let parts = value.members().map(|member| &member.value).chain(only);
    let mut parts = parts.take(if depth < SEARCHED_DEPTH { MOST_PARTS } else { 0 });
    of_records(value, options)
        .or_else(|| parts.find_map(|part| search(part, options, depth + 1, is_undirected)))
}

/// The graph in `document`, if it holds one.
pub fn parse(document: &Json, options: &Options) -> Option<Result<Graph<'static>, Fault>> {
    search(document, options, 0, false)
}
