//! Every word that marks a column, a result or a total. Readers hold no words of their own.

/// What a row with two ends stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    WeightedArc,
    /// The first beat the second. Further columns describe the contest.
    Contest,
    /// A cell of a matrix, which may be an input-output table.
    Cell,
    /// A cell of an input-output table for certain, whose rows and columns are not all sectors.
    Product,
}

/// Two headings that name the ends of a row.
pub struct Ends {
    pub first: &'static str,
    pub second: &'static str,
    pub relation: Relation,
}

macro_rules! ends {
    ($($relation:ident: $($first:literal $second:literal),*;)*) => {
        &[$($(Ends { first: $first, second: $second, relation: Relation::$relation },)*)*]
    };
}

/// Where a header has several of these pairs, the earlier one holds.
pub const ENDS: &[Ends] = ends! {
    WeightedArc: "from" "to", "source" "target", "source" "destination", "source" "sink", "src" "dst",
        "src" "dest", "origin" "destination", "tail" "head";
    Contest: "winner" "loser";
    WeightedArc: "start" "end";
    Contest: "win" "loss", "won" "lost", "better" "worse", "preferred" "other";
    WeightedArc: "before" "after", "seller" "buyer", "sender" "receiver", "exporter" "importer",
        "origin" "dest", "sender" "recipient", "supplier" "user", "pre" "post", "citing" "cited",
        "predecessor" "successor", "var 1" "var 2";
    Contest: "winner" "looser", "winning" "losing", "actor" "recipient", "actor" "receiver",
        "actor" "reactor", "initiator" "recipient", "initiator" "receiver", "aggressor" "recipient",
        "aggressor" "victim", "aggressor" "receiver", "dominant" "subordinate", "chosen" "rejected",
        "w team" "l team";
    Product: "prd ava" "prd use", "ind ava" "ind use", "prd ava" "ind use", "prod na" "induse",
        "t rows 2" "t cols 2";
    Cell: "row" "col", "row" "column";
};

/// Words that head a column of items, and leave it to the order of the columns which side it is.
pub const ROLES: &[&str] = &[
    "resource", "consumer", "prey", "predator", "parent", "child", "caller", "callee", "follower",
    "followee", "module", "package", "dependency", "dependent", "depends on", "imports", "imported",
    "importer", "upstream", "downstream", "task", "prerequisite", "regulator", "target", "source",
    "cause", "effect", "host", "parasite", "ego", "alter", "input", "output",
];
/// A field with one of these words lists the items that its record points to.
pub const SUCCESSORS: &[&str] = &[
    "imports", "dependencies", "deps", "depends", "requires", "children", "successors", "needs",
    "targets", "neighbors", "neighbours", "calls", "uses",
];
/// A list under a key with one of these words holds the items that point to its owner.
pub const PREDECESSORS: &[&str] =
    &["by", "dependents", "parents", "predecessors", "callers", "reverse", "importers"];
/// A title with one of these words announces cycles.
pub const CYCLES: &[&str] = &["circular", "cycle", "cycles", "cyclic"];
/// What is ranked.
pub const ENTRANTS: &[&str] = &[
    "model", "method", "algorithm", "algo", "classifier", "solver", "system", "optimizer",
    "estimator", "learner", "approach", "framework", "library", "tool", "agent", "driver", "rider",
    "player", "athlete", "skater", "runner", "competitor", "contestant", "horse", "team", "club",
    "candidate", "entry", "song", "wine", "variety", "genotype", "treatment", "product", "brand",
    "option", "alternative", "item", "name", "country", "to", "university", "school", "movie",
    "film", "title", "sample",
];
/// Headings of a place in a ranking.
pub const PLACES: &[&str] =
    &["position", "pos", "rank", "ranking", "place", "placing", "placement", "finish", "order"];
/// Headings of a score of which less is better.
pub const COSTS: &[&str] = &[
    "loss", "error", "err", "time", "runtime", "seconds", "duration", "latency", "cost", "rmse",
    "mse", "mae", "gap", "strokes", "perplexity", "wer", "cer",
];
/// With `RANKS`, a question that asks for a ranking.
pub const ORDERS: &[&str] = &["order", "ranked", "sort", "prioritize", "prioritise", "preferences"];
/// Headings of a weight that leave no doubt, whatever other numbers stand beside it.
pub const PLAIN_WEIGHTS: &[&str] = &[
    "weight", "weights", "w", "count", "n", "value", "values", "obs value", "edge weight", "freq",
    "frequency",
];
/// Numbers under such a heading tell where a side lies.
pub const COORDINATES: &[&str] = &["lat", "lon", "lng", "long", "latitude", "longitude"];

/// Words that tell the two sides of a match apart, and leave no doubt that it is one.
pub const MATCH_SIDES: &[[&str; 2]] = &[
    ["home", "away"], ["home", "visitor"], ["home", "visiting"], ["home", "road"],
    ["home", "guest"], ["host", "guest"], ["white", "black"], ["team", "opponent"],
    ["player", "opponent"], ["heim", "gast"], ["local", "visitante"], ["mandante", "visitante"],
    ["domicile", "extérieur"],
];
/// Words that tell two columns of any kind apart.
pub const PLAIN_SIDES: &[[&str; 2]] = &[
    ["left", "right"], ["1", "2"], ["0", "1"], ["a", "b"], ["h", "a"], ["h", "v"], ["x", "y"],
    ["i", "j"], ["first", "second"], ["one", "two"], ["red", "blue"], ["r", "b"],
];
/// Headings of the home and the away score that do not fall into words.
pub const SCORE_PAIRS: &[[&str; 2]] =
    &[["fthg", "ftag"], ["hg", "ag"], ["hgoal", "vgoal"], ["gf", "ga"], ["pts w", "pts l"]];
/// Who plays a match.
pub const PLAYERS: &[&str] =
    &["team", "player", "club", "model", "fighter", "side", "bot", "agent"];
/// What may stand beside the word for a side in the heading of its name. The first is the best.
pub const NAMES: &[&str] = &[
    "name", "id", "code", "abbr", "item", "node", "vertex", "system", "option", "candidate",
    "neutral", "individual", "animal", "country", "p",
];
pub const SCORES: &[&str] =
    &["score", "scores", "goals", "goal", "points", "pts", "runs", "g", "ft", "tore", "goles"];
/// What may stand beside a word for a score without making it a part of the match.
pub const FINAL: &[&str] = &["full", "time", "final", "total"];
pub const WIN_COUNTS: &[&str] = &["wins", "win", "won", "winner", "votes"];
/// Headings of a cell with both scores, or with the side that won.
pub const RESULTS: &[&str] =
    &["ft", "score", "result", "ftr", "res", "outcome", "final", "ergebnis", "resultado"];
pub const WINNERS: &[&str] =
    &["winner", "won", "victor", "preferred", "preference", "chosen", "choice"];
/// What a winner column may hold for the first and the second side, besides their headings.
pub const SIDE_VALUES: &[[&str; 2]] =
    &[["left", "right"], ["first", "second"], ["1", "2"], ["a", "b"], ["w", "l"], ["win", "loss"]];
/// A cell or a heading that speaks of a draw has one of these words.
pub const DRAWS: &[&str] = &[
    "draw", "drawn", "draws", "tie", "tied", "ties", "equal", "both", "bothbad", "neither", "remis",
];
/// These signs stand for a draw only as a whole cell.
pub const DRAW_SIGNS: &[&str] = &["d", "x", "t", "=", "½", "0.5", "0,5"];
/// A match that has no result.
pub const UNPLAYED: &[&str] = &[
    "?", "v", "vs", "p-p", "postponed", "cancelled", "canceled", "abandoned", "tbd", "null", "none",
    "no result", "-:-",
];
pub const YES: &[&str] = &["true", "t", "yes", "y", "1", "x", "wahr", "vrai"];
pub const NO: &[&str] = &["false", "f", "no", "n", "0", "", "falsch", "faux"];

/// Headings of a weight. The earlier one holds.
pub const WEIGHTS: &[&str] = &[
    "weight", "w", "count", "n", "value", "flow", "amount", "votes", "wins", "times", "freq",
    "margin", "values", "weights", "frequency", "cnt",
];
/// Numbers under a heading with one of these words may be the first side's share of the wins.
pub const SHARES: &[&str] = &[
    "rate", "winrate", "share", "ratio", "fraction", "proportion", "percent", "percentage", "pct",
    "prob", "probability",
];
/// What programs print in place of a name that is missing.
pub const NO_NAMES: &[&str] = &["null", "NULL", "None", "nan", "NaN", "<NA>", "undefined"];
/// Headings of the number of times that a match or a ballot occurs.
pub const MULTIPLES: &[&str] =
    &["weight", "count", "n", "freq", "frequency", "votes", "voters", "ballots", "wt", "counts"];
/// The attributes of a graph's arcs that are weights. The earlier one holds.
pub const WEIGHT_ATTRIBUTES: &[&str] = &["weight", "value"];
/// A heading with one of these words is that of a time or an id.
pub const STAMPS: &[&str] = &[
    "date", "year", "yr", "season", "round", "week", "day", "month", "id", "tstamp", "time",
    "timestamp", "ts", "datetime", "unixts", "epoch", "period", "index", "idx", "matchday", "seq",
    "sequence", "session", "jahr", "datum", "année", "año", "ano", "fecha",
];
/// A heading that consists of these words numbers rows or lines, and is no weight.
pub const SERIALS: &[&str] = &[
    "match", "game", "bout", "trial", "no", "nr", "num", "number", "row", "matchid", "gameid",
    "line", "lineno",
];
/// Columns that split a long table into several.
pub const DIMENSIONS: &[&str] =
    &["unit", "units", "currency", "geo", "stk", "measure", "valuation"];
/// What a file's comment or a column calls a graph without directions.
pub const UNDIRECTED: &[&str] = &["undirected", "sym"];

/// With a number or an ordinal, the heading of a place on a ballot.
pub const RANKS: &[&str] = &["rank", "ranking", "choice", "preference", "pref", "place", "vote"];
pub const ORDINALS: &[&str] = &[
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
];
pub const ORDINAL_SUFFIXES: &[&str] = &["st", "nd", "rd", "th"];
/// What stands before a name in the Scottish layout.
pub const CANDIDATES: &[&str] = &["candidate"];
/// Marks on a ballot that name no candidate, without their spaces and signs.
pub const NO_VOTES: &[&str] = &[
    "undervote", "overvote", "skipped", "blank", "undervoted", "overvoted", "exhausted", "norank",
    "null",
];
/// Those of them that can also be a name.
pub const NAMELIKE_NO_VOTES: &[&str] = &["blank", "null"];
/// Numbers under a heading with one of these words describe their row, and score nothing.
pub const FACTS: &[&str] = &[
    "size", "params", "parameters", "length", "samples", "features", "classes", "context",
    "downloads", "likes", "price", "age", "nodes", "edges",
];
/// The headings of the two parts of a person's name, without their spaces.
pub const FIRST_NAMES: &[&str] = &["firstname", "givenname", "forename", "first", "vorname"];
pub const LAST_NAMES: &[&str] = &["lastname", "familyname", "surname", "last", "nachname"];
/// A heading with one of these words holds only a part of a name.
pub const NAME_PARTS: &[&str] =
    &["first", "given", "firstname", "forename", "last", "family", "lastname", "surname"];
/// Who fills a row with scores.
pub const JUDGES: &[&str] = &[
    "respondent", "respondents", "judge", "judges", "voter", "rater", "participant", "reviewer",
    "juror", "panelist", "taster", "assessor", "expert", "ballot",
];
/// A row or column that sums up judges' scores, besides a total.
pub const AVERAGES: &[&str] = &["mean", "average", "avg", "median", "overall"];

pub const TOTALS: &[&str] = &[
    "total", "totals", "subtotal", "sum", "sums", "all", "summe", "gesamt", "insgesamt", "totale",
    "totaal", "totaux", "suma", "soma", "итого", "σ",
];
/// What may stand before a word for a total without making it a name.
pub const GRAND: &str = "grand";
/// Whole labels that may stand on both sides of an input-output table and are still no sector.
pub const NO_SECTORS: &[&str] = &[
    "out", "output", "gross output", "total output", "go", "imports", "import", "imp", "impo",
    "exports", "export", "value added", "va", "final demand", "taxes", "tls", "importaciones",
    "importações", "importations", "importe", "p 1", "p 7", "p 6",
];
/// A row or column beside the block of sectors or players has one of these words.
pub const MARGINS: &[&str] = &[
    "out", "output", "import", "imports", "imported", "export", "exports", "added", "va", "gva",
    "valu", "final", "demand", "fd", "household", "households", "consumption", "government",
    "capital", "investment", "inventory", "inventories", "stocks", "tax", "taxes", "subsidies",
    "tls", "wage", "wages", "salaries", "compensation", "surplus", "profits", "employment",
    "employed", "intermediate", "hfce", "npish", "ggfc", "gfcf", "invnt", "dpabr", "expo", "impo",
    "txs", "points", "pts", "score", "wins", "losses", "against", "rank", "rating", "code", "no",
    "demanda", "consumo", "importaciones", "exportaciones", "impuestos", "agregado",
    "remuneraciones", "adicionado", "exportação",
];
