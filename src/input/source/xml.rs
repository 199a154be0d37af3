//! What the readers of XML share.

use quick_xml::escape;
use quick_xml::events::{BytesStart, Event};

/// An attribute's value, whatever its namespace.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    attributes.with_checks(false);
    let found =
        attributes.flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    escape::unescape(&found.value).ok().map(String::from)
}

/// Adds the text that `event` carries, if any. An unknown entity stays as it is written.
pub fn push_text(event: &Event, text: &mut String) {
    match event {
        Event::Text(part) => text.push_str(part),
        Event::CData(part) => text.push_str(part),
        Event::GeneralRef(name) => {
            let entity = format!("&{};", &**name);
            text.push_str(escape::unescape(&entity).as_deref().unwrap_or(&entity));
        }
        _ => {}
    }
}
