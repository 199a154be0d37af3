//! What the readers of XML share.

use crate::error::{Fault, MAX_DEPTH, Place, too_deep};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

/// An attribute's value, whatever its namespace.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    attributes.with_checks(false);
    let found =
        attributes.flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(
        escape::unescape(&found.value)
            .map_or_else(|_| htmlize::unescape(&*found.value).into(), String::from),
    )
}

/// The same for one that the element must have.
pub fn required(element: &BytesStart, name: &str, place: Place) -> Result<String, Fault> {
    attribute(element, name)
        .ok_or_else(|| place.fault(format!("expected the attribute `{name}` here")))
}

/// Adds the text that `event` carries, if any. An unknown entity stays as it is written.
pub fn push_text(event: &Event, text: &mut String) {
    match event {
        Event::Text(part) => text.push_str(part),
        Event::CData(part) => text.push_str(part),
        Event::GeneralRef(name) => text.push_str(&htmlize::unescape(format!("&{};", &**name))),
        _ => {}
    }
}

/// Whether `text` is XML whose root has this name, under any prefix.
pub fn has_root(text: &str, name: &str) -> bool {
    let mut reader = Reader::from_str(text);
    while text.trim_start().starts_with('<') {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                return root.local_name().as_ref() == name;
            }
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    false
}

/// What a reader does with the elements of a document.
pub trait Handler {
    /// What it remembers of an element that is open.
    type Open;

    /// `outer` are the elements around it, the innermost last.
    fn start(
        &mut self,
        element: &BytesStart,
        is_foreign: bool,
        outer: &[Self::Open],
        place: Place,
    ) -> Result<Self::Open, Fault>;

    /// `text` is the element's own, without that of the elements in it.
    fn end(
        &mut self,
        closed: Self::Open,
        text: &str,
        outer: &mut [Self::Open],
    ) -> Result<(), Fault>;
}

/// Hands over each element. One is foreign if it is in another namespace than the root.
pub fn walk<H: Handler>(text: &str, handler: &mut H) -> Result<(), Fault> {
    let mut reader = quick_xml::NsReader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open = Vec::new();
    let mut text_starts = Vec::new();
    let mut own_text = String::new();
    let mut root_namespace = None;
    let mut counted = 0;
    let mut line = 1;
    let mut column = 1;
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        for &byte in &text.as_bytes()[std::mem::replace(&mut counted, position)..position] {
            (line, column) = if byte == b'\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        let place = Place::Text(line, column);
        let (namespace, event) = reader
            .read_resolved_event()
            .map_err(|error| place.fault(format!("this is not well-formed XML: {error}")))?;
        match event {
            Event::Start(_) if open.len() == MAX_DEPTH => return Err(too_deep(place)),
            Event::Start(element) => {
                let namespace = if let quick_xml::name::ResolveResult::Bound(bound) = &namespace {
                    bound.0
                } else {
                    Default::default()
                };
                let is_foreign = *root_namespace.get_or_insert_with(|| namespace.to_owned())
                    != namespace
                    && !namespace.is_empty();
                open.push(handler.start(&element, is_foreign, &open, place)?);
                text_starts.push(own_text.len());
            }
            Event::End(_) => {
                if let Some((closed, start)) = open.pop().zip(text_starts.pop()) {
                    handler.end(closed, own_text[start..].trim(), &mut open)?;
                    own_text.truncate(start);
                }
            }
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => {
                return Err(place.fault("the file ends inside an element: is it complete?"));
            }
            other => push_text(&other, &mut own_text),
        }
    }
}
