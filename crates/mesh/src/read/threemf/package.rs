//! The zip archive round a 3MF, and the XML in it.

use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::error::{Fault, printable, quoted};
use crate::limits;
use crate::read::{take, text};

const USUAL_ROOT: &str = "3d/3dmodel.model";

pub(super) struct Package<R> {
    archive: ZipArchive<R>,
    entries: FxHashMap<String, usize>,
    /// How many more bytes may be unpacked.
    allowance: u64,
}

/// A path within the package, in the one spelling by which it is compared.
pub(super) fn normalised(path: &str) -> String {
    let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy().replace('\\', "/").to_lowercase();
    path.trim_start_matches("./").trim_start_matches('/').to_owned()
}

/// The value of an element's attribute, whatever its prefix.
pub(super) fn attribute(element: &BytesStart, name: &[u8]) -> Option<String> {
    let found =
        element.attributes().with_checks(false).map_while(Result::ok).find(|a| a.key.local_name().as_ref() == name)?;
    let raw = String::from_utf8_lossy(&found.value);
    Some(quick_xml::escape::unescape(&raw).map_or_else(|_| raw.to_string(), |text| text.trim().to_owned()))
}

impl<R: Read + Seek> Package<R> {
    pub fn open(mut file: R) -> Result<Self, Fault> {
        let allowance = limits::unpacked_bytes(file.seek(SeekFrom::End(0))?);
        let archive = ZipArchive::new(file).map_err(|error| match error {
            ZipError::InvalidArchive(_) => Fault::CutShort("the zip archive has no sound directory at its end".into()),
            other => damaged(other),
        })?;
        let entries = (0..archive.len()).filter_map(|i| Some((normalised(archive.name_for_index(i)?), i))).collect();
        Ok(Self { archive, entries, allowance })
    }

    /// The path of the model file that holds the build.
    pub fn root_model(&mut self) -> Result<String, Fault> {
        let mut root = None;
        if self.holds("_rels/.rels") {
            self.visit("_rels/.rels", |element, _| {
                if attribute(element, b"Type").is_some_and(|kind| kind.ends_with("/3dmodel")) {
                    root = root.take().or(attribute(element, b"Target").map(|target| normalised(&target)));
                }
                Ok(())
            })?;
        }
        root.or_else(|| self.holds(USUAL_ROOT).then(|| USUAL_ROOT.into()))
            .ok_or(Fault::OtherFormat("a zip archive with no 3MF model in it"))
    }

    pub fn holds(&self, path: &str) -> bool {
        self.entries.contains_key(path)
    }

    /// Calls `visitor` with each element of an XML file, and its depth from 0.
    pub fn visit(
        &mut self,
        path: &str,
        visitor: impl FnMut(&BytesStart, usize) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let missing = || Fault::Damaged(format!("the package lacks {}", quoted(path.as_bytes())));
        let mut entry = self.archive.by_index(*self.entries.get(path).ok_or_else(missing)?).map_err(damaged)?;
        let size = entry.size();
        self.allowance = self.allowance.checked_sub(size).ok_or(Fault::UnpacksTooLarge)?;
        let head = take(&mut entry, 4)?;
        // An entry that unpacks to more than it declares is cut off, and then fails as XML.
        visit_xml(BufReader::new(text::decoded(&head, entry.take(size))), visitor)
    }
}

fn visit_xml(
    text: impl BufRead,
    mut visitor: impl FnMut(&BytesStart, usize) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut xml = quick_xml::Reader::from_reader(text.take(0));
    let (mut buffer, mut depth) = (Vec::new(), 0usize);
    loop {
        buffer.clear();
        xml.get_mut().set_limit(limits::RECORD_BYTES as u64);
        let event = xml.read_event_into(&mut buffer);
        if xml.get_ref().limit() == 0 {
            return Err(Fault::RECORD_TOO_LONG);
        }
        match event.map_err(damaged)? {
            Event::Start(_) if depth >= limits::NESTING => return Err(Fault::NESTED_TOO_DEEP),
            Event::Start(element) => {
                visitor(&element, depth)?;
                depth += 1;
            }
            Event::Empty(element) => visitor(&element, depth)?,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(Fault::CutShort("its XML ends early".into())),
            _ => {}
        }
    }
}

fn damaged(error: impl ToString) -> Fault {
    const LONGEST: usize = 200;
    Fault::Damaged(printable(&error.to_string().chars().take(LONGEST).collect::<String>()))
}
