//! The library's messages, with the package's keywords in place of the program's flags.

use lop_compare::{Message, Part};

pub fn worded(message: &Message) -> String {
    let spelt = |part: &Part| match part {
        Part::Flag { name, value } => {
            let keyword = if name == "from" { "from_".into() } else { name.replace('-', "_") };
            format!(
                "{keyword}={}",
                value.as_ref().map_or(String::new(), |value| format!("'{value}'"))
            )
        }
        Part::FlagList => "help(lop_compare.read) has the keywords".into(),
        text => text.to_string(),
    };
    message.parts().iter().map(spelt).collect()
}
