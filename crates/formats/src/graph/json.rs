//! Graphs in JSON: nodes and links, or items that each list their successors.

use super::declared::{Attribute, Declared, Edge, undirected};
use crate::error::{Fault, Place, listed, quoted};
use crate::options::{Columns, Format, Options};
use crate::reading::Reading;
use crate::source::document::are_columns;
use crate::source::json::Json;
use crate::words;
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
        let values = member
            .value
            .list()
            .unwrap_or(std::slice::from_ref(&member.value))
            .iter()
            .filter_map(Json::scalar);
        attributes.extend(
            values.map(|value| Attribute { name: member.key.to_string(), value: value.into() }),
        );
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

fn node_link(
    graph: &Json,
    is_undirected: bool,
    mut builder: Declared,
) -> Option<Result<Reading, Fault>> {
    let nodes = graph.get(&["nodes", "vertices"])?;
    let adjacency = graph.get(&["adjacency"]).and_then(Json::list);
    let links = graph
        .get(&["edges", "links", "arcs"])
        .and_then(Json::list)
        .or(adjacency.map(|_| &[][..]))?;
    let read = || {
        if is_undirected {
            return Err(undirected(Place::Record(0, 0)));
        }
        let keyed = nodes.members().map(|member| (Some(member.key.to_string()), &member.value));
        let listed =
            nodes.entries().map(|node| (field(node, IDS).or(Some(node)).and_then(id_of), node));
        let mut numbers = Vec::new();
        let are_numbered = links
            .first()
            .and_then(|link| field(link, ENDS[0]))
            .is_some_and(|end| matches!(end, Json::Number(_)))
            && listed.clone().all(|(id, _)| id.is_none_or(|id| id.parse::<usize>().is_err()));
        for (at, (id, node)) in keyed.chain(listed).enumerate() {
            let id = id.unwrap_or_else(|| at.to_string());
            // Where links go by place, two nodes with one name are two.
            let id = if builder.nodes.find(&id).is_some() && are_numbered {
                format!("{id} ({at})")
            } else {
                id
            };
            let number = builder.nodes.number(&id, Place::Record(at + 1, 0))?;
            field(node, LABELS)
                .and_then(Json::scalar)
                .into_iter()
                .for_each(|label| builder.nodes.label(number, label));
            numbers.push(number);
        }
        let ends = |link: &Json| {
            [0, 1]
                .map(|end| field(link, ENDS[end]).or_else(|| link.list()?.get(end)).and_then(id_of))
        };
        // D3 lets a link give its ends by their places in the list of nodes.
        let by_place =
            links.iter().flat_map(ends).flatten().any(|end| builder.nodes.find(&end).is_none());
        let is_place = |end: String| end.parse::<usize>().is_ok_and(|place| place < numbers.len());
        let by_place = by_place && links.iter().flat_map(ends).flatten().all(is_place);

        for (at, link) in links.iter().enumerate() {
            let place = Place::Record(at + 1, 0);
            let [Some(from), Some(to)] = ends(link) else {
                return Err(place.fault("expected a link with a source and a target"));
            };
            let says = |key: &str| link.get(&[key]);
            let directed = !matches!(says("directed"), Some(Json::Bool(false)))
                && !matches!(says("undirected"), Some(Json::Bool(true)));
            let mut node = |end: &str| match end.parse::<usize>().ok().filter(|_| by_place) {
                Some(place) => Ok(numbers[place]),
                None => builder.nodes.number(end, place),
            };
            let ends = [node(&from)?, node(&to)?];
            let third = link.list().and_then(|parts| parts.get(2));
            let attributes = third.map_or_else(|| attributes(link), weight_of);
            builder.add(&Edge { ends, directed, attributes, place })?;
        }
        for (&from, successors) in numbers.iter().zip(adjacency.unwrap_or_default()) {
            for successor in successors.entries() {
                let place = Place::Record(from + 1, 0);
                let to = builder.nodes.number(
                    &id_of(successor).ok_or_else(|| place.fault("expected a successor's id"))?,
                    place,
                )?;
                builder.arc([from, to], &attributes(successor), place)?;
            }
        }
        builder.finish(Format::JsonGraph, "a JSON graph")
    };
    Some(read())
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
            entry.scalar().into_iter().for_each(|name| mention(path.into(), name, None));
            for member in entry.members() {
                let inside = if path.is_empty() {
                    member.key.to_string()
                } else {
                    format!("{path}.{}", member.key)
                };
                member
                    .value
                    .scalar()
                    .into_iter()
                    .for_each(|name| mention(inside.clone(), name, Some(entry)));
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

fn successor_lists(
    holder: &Json,
    options: &Options,
    mut builder: Declared,
) -> Option<Result<Reading, Fault>> {
    let members = holder.map().filter(|members| {
        members.iter().all(|member| member.value.scalar().is_none_or(str::is_empty))
            && !are_columns(members)
    });
    let keys = members.map(|members| members.iter().map(|member| &*member.key).collect::<Vec<_>>());
    let listed_records = || {
        holder
            .list()
            .filter(|records| records.iter().take(SAMPLE).all(|record| record.map().is_some()))
            .map(|records| records.iter().collect())
    };
    let records: Vec<&Json> = members
        .map(|members| members.iter().map(|member| &member.value).collect())
        .or_else(listed_records)?;
    records.first()?;
    let is_keyed = keys.is_some();
    let fields = link_fields(&records, keys);
    let is_forward = |links: &&Links| !words::mentions(&links.field, words::PREDECESSORS);
    let mut chosen: Vec<&Links> = match &options.columns {
        Some(Columns(told)) => fields
            .iter()
            .filter(|links| told.split(',').any(|name| name.trim() == links.field))
            .collect(),
        None if fields.iter().any(|links| links.field.is_empty()) => {
            fields.iter().take(1).collect()
        }
        None => fields.iter().filter(is_forward).collect(),
    };
    if chosen.is_empty() && options.columns.is_none() {
        chosen.extend(&fields);
    }
    let first = chosen.first()?;
    let named = |links: &[&Links]| {
        Columns(links.iter().map(|links| &*links.field).collect::<Vec<_>>().join(","))
    };
    let told = |links: &[&Links]| Options {
        columns: Some(named(links)).filter(|columns| !columns.0.is_empty()),
        input_format: Some(Format::JsonGraph),
        ..options.clone()
    };
    if chosen.len() > 1 && options.columns.is_none() {
        let cause = format!(
            "ambiguous: the fields {} each list other items",
            listed(&chosen.iter().map(|links| &links.field).collect::<Vec<_>>())
        );
        return Some(Err(Fault::new(cause)
            .proposing(chosen.chunks(1).map(told))
            .proposing([told(&chosen)])));
    }
    let read = || {
        let items = first
            .names
            .iter()
            .zip(1..)
            .map(|(name, at)| builder.nodes.number(name, Place::Record(at, 0)))
            .collect::<Result<Vec<_>, _>>()?;
        for (at, (record, &from)) in records.iter().zip(&items).enumerate() {
            let place = Place::Record(at + 1, 0);
            let lists = lists(record, is_keyed);
            for mention in chosen.iter().filter_map(|links| lists.get(&links.field)).flatten() {
                let to = builder.nodes.number(mention.name, place)?;
                builder.arc([from, to], &mention.details.map_or(Vec::new(), weight_of), place)?;
            }
        }
        let others: Vec<&String> = fields
            .iter()
            .map(|links| &links.field)
            .filter(|field| chosen.iter().all(|links| links.field != **field))
            .collect();
        let left_out = (!others.is_empty() && !first.field.is_empty())
            .then(|| format!("left out the field(s) {}, which also list items", listed(&others)));
        let source = if first.field.is_empty() {
            "what it holds".into()
        } else {
            format!("those in {}", quoted(&named(&chosen).0))
        };
        let reading = builder.finish(
            Format::JsonGraph,
            &format!("JSON in which each item points to {source}, a graph"),
        )?;
        Ok(Reading { options: told(&chosen), ..reading }.leaving_out(left_out))
    };
    Some(read())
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
) -> Option<Result<Reading, Fault>> {
    if options.input_format.is_none() && is_table(value) {
        return None;
    }
    let is_undirected = is_undirected || says_undirected(value);
    let builder = || Declared::new(options);
    let inside = || {
        let only = value.list().filter(|entries| entries.len() == 1).unwrap_or_default();
        let parts = value.members().map(|member| &member.value).chain(only);
        parts
            .take(if depth < SEARCHED_DEPTH { MOST_PARTS } else { 0 })
            .find_map(|part| search(part, options, depth + 1, is_undirected))
    };
    node_link(value, is_undirected, builder())
        .or_else(|| successor_lists(value, options, builder()))
        .or_else(inside)
}

/// The graph in `document`, if it holds one.
pub fn read(document: &Json, options: &Options) -> Option<Result<Reading, Fault>> {
    Some(search(document, options, 0, false)?.map(|reading| reading.told_by(options)))
}
