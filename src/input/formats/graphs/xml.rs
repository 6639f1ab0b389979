//! Visits the elements of an XML text. Only character codes and the five standard entities are resolved, so a malicious
//! file can neither read other files nor expand without limit.

use std::borrow::Cow;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::input::{ParseError, Parsed, Text};
use crate::limits;
use crate::message::{Message, message};

pub struct Element {
    start: BytesStart<'static>,
    /// The line of the element's opening tag.
    pub line: usize,
    /// The text directly inside the element. It is complete once the element is closed.
    pub text: String,
    pub is_closed: bool,
}

impl Element {
    /// The element's name, without any namespace.
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>, Message> {
        let attribute = self.start.try_get_attribute(name).map_err(malformed)?;
        attribute.map(|attribute| attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)).transpose()
    }

    /// Whether an attribute has this value, if the element has the attribute.
    pub fn says(&self, name: &str, value: &str) -> Result<Option<bool>, Message> {
        Ok(self.attribute(name)?.map(|found| found == value))
    }

    pub fn required(&self, name: &str) -> Result<Cow<'_, str>, Message> {
        self.attribute(name)?.ok_or_else(|| message!("<{}> has no {}", self.name(), name))
    }
}

fn malformed(error: impl std::fmt::Display) -> Message {
    format!("the XML is malformed: {error}").into()
}

/// The name of the outermost element, if the text starts as XML.
pub fn root(body: &str) -> Option<String> {
    let mut reader = Reader::from_str(Some(body.trim_start()).filter(|body| body.starts_with('<'))?);
    loop {
        match reader.read_event().ok()? {
            Event::Start(start) | Event::Empty(start) => return Some(start.local_name().into_inner().into()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Passes each element to `visit` when it opens and when it closes, together with the elements that enclose it.
pub fn walk(stream: &mut Text, mut visit: impl FnMut(&Element, &[Element]) -> Result<(), Message>) -> Parsed<()> {
    let (mut reader, mut buffer) = (Reader::from_reader(stream), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    loop {
        let line = reader.get_ref().line;
        let here = |problem: Message| ParseError::at(line, problem);
        buffer.clear();
        let text = match reader.read_event_into(&mut buffer).map_err(|error| here(malformed(error)))? {
            Event::Start(_) if open.len() == limits::NESTING => {
                return Err(here(format!("elements are nested more than {} deep", limits::NESTING).into()));
            }
            Event::Start(start) => {
                let element = Element { start: start.into_owned(), line, text: String::new(), is_closed: false };
                visit(&element, &open).map_err(here)?;
                open.push(element);
                continue;
            }
            Event::End(_) => {
                let (element, around) =
                    open.split_last_mut().ok_or_else(|| here(malformed("an element closes that is not open")))?;
                element.is_closed = true;
                visit(element, around).map_err(|problem| ParseError::at(element.line, problem))?;
                open.pop();
                continue;
            }
            Event::Text(text) => text.xml10_content(),
            Event::CData(text) => text.xml10_content(),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                let problem = format!("the entity {reference:.40} is not one of XML's own; write out its text");
                unescape(&reference).map_err(|_| here(problem.into()))?.into_owned().into()
            }
            Event::Eof => break,
            _ => continue,
        };
        // The indentation between elements is not kept, because it would pile up in the enclosing element.
        let is_indentation = text.contains('\n') && text.trim().is_empty();
        if let Some(element) = open.last_mut().filter(|element| !is_indentation || !element.text.is_empty()) {
            element.text += &text;
        }
    }
    let cut_off = |it: &Element| ParseError::at(it.line, format!("the file is cut off: <{}> is not closed", it.name()));
    open.last().map(cut_off).map_or(Ok(()), Err)
}
