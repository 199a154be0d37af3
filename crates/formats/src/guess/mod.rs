//! A guesser for each kind of table. It returns a plan with its doubts, reads nothing, and never
//! overrides what the user has said.

mod contests;
pub mod header;
pub mod matrix;
mod ovals;
mod pairs;
mod places;
mod scores;

use crate::decode::Table;
use crate::error::Fault;
use crate::flags::{Format, Kind, Mark, Options};
use crate::plan::{Evidence, Layout, List, ListPlan, Plan, Read};
use crate::syntax::{SYNTAXES, Syntax};

/// A plan, with the flags that give it again.
pub struct Proposal<'a> {
    pub plan: Plan<'a>,
    pub flags: Options,
    /// What the plan leaves unexplained, each with the flags that may settle it.
    pub doubts: Vec<Fault>,
}

impl<'a> Proposal<'a> {
    /// The plan of a `list`, to whose `flags` it adds where that stands.
    fn of_list(list: List<'a>, layout: Layout<'a>, flags: Options) -> Result<Self, Fault> {
        let flags = list.placed(flags);
        let plan = Plan::List(ListPlan::new(list, layout, &flags)?);
        Ok(Self { plan, flags, doubts: Vec::new() })
    }
}

/// What a source may be. Only the guesses with the best evidence are worked out.
pub struct Guess<'a> {
    pub format: Format,
    pub evidence: Evidence,
    pub propose: Box<dyn FnOnce() -> Result<Proposal<'a>, Fault> + 'a>,
}

impl<'a> Guess<'a> {
    fn new(
        format: Format,
        evidence: Evidence,
        propose: impl FnOnce() -> Result<Proposal<'a>, Fault> + 'a,
    ) -> Self {
        Self { format, evidence, propose: Box::new(propose) }
    }
}

/// The formats with a grammar or a size line that `text` may be in. They come before any table.
pub fn of_text<'a>(text: &'a str, options: &'a Options) -> Vec<Guess<'a>> {
    if options.needs_table() {
        return Vec::new();
    }
    let speaks_of_cells = options.labels.is_some()
        || options.delimiter.is_some()
        || options.decimal_mark == Some(Mark::Comma);
    let selects = options.selecting_columns().next().is_some();
    let guess = |syntax: &Syntax| {
        let format = syntax.format;
        let evidence = match options.input_format {
            Some(told) if told != format => return None,
            // These two names are also those of tables.
            Some(Format::Arcs | Format::Ballots) => (syntax.evidence)(text)?,
            Some(_) => Evidence::Told,
            None if format == Format::Lolib && speaks_of_cells => return None,
            None => (syntax.evidence)(text)?,
        };
        let flags = Options { input_format: Some(format), ..options.clone() };
        let proposal =
            Proposal { plan: Plan::Syntax(syntax.read, text), flags, doubts: Vec::new() };
        (!selects || matches!(syntax.read, Read::Graph(_)) || evidence >= Evidence::Syntax)
            .then(|| Guess::new(format, evidence, || Ok(proposal)))
    };
    SYNTAXES.iter().filter_map(guess).collect()
}

/// What `table` may hold. If the flags name a kind, there is one guess.
pub fn of_table<'a>(table: &'a Table, options: &'a Options) -> Vec<Guess<'a>> {
    let told = |guess: fn(&'a Table, &Options) -> Result<Proposal<'a>, Fault>| {
        Some(Guess::new(Format::Ballots, Evidence::Told, move || guess(table, options)))
    };
    let matrix = || Some(matrix::guess(table, options));
    let ballots = || ovals::guess(table, options).or_else(|| places::guess(table, options));
    let guesses = match options.kind().unwrap_or_default() {
        Some(Kind::Matrix) => vec![matrix()],
        Some(Kind::Pairs) => vec![pairs::guess(table, options)],
        Some(Kind::Places) => vec![ballots()],
        Some(Kind::Scores) => vec![told(scores::guess)],
        Some(Kind::Contests) => vec![told(contests::guess)],
        None if options.input_format.is_some() => Vec::new(),
        // No list has better evidence than a matrix whose labels agree.
        None => match matrix() {
            Some(labelled) if labelled.evidence >= Evidence::Labels => vec![Some(labelled)],
            square => vec![square, pairs::guess(table, options), ballots()],
        },
    };
    guesses.into_iter().flatten().collect()
}
