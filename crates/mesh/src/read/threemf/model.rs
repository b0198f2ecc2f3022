//! One model file of a 3MF package.

use std::io::{Read, Seek};
use std::ops::RangeInclusive;

use glam::DAffine3;
use onebead_geom::Point3;
use quick_xml::events::BytesStart;
use rustc_hash::FxHashMap;

use super::package::{Package, attribute, normalised};
use super::project::Helpers;
use crate::error::{Fault, quoted};
use crate::limits;
use crate::read::text;
use crate::soup::{Soup, Welder};

/// Words in the names of the extensions that change a part's shape, or hide it. The others can be passed over.
const SHAPING_EXTENSIONS: [&str; 6] =
    ["beamlattice", "booleanoperations", "displacement", "implicit", "securecontent", "volumetric"];

pub(super) struct Model {
    /// The file's unit.
    pub millimetres: f64,
    pub objects: FxHashMap<String, Object>,
    pub build: Vec<Placement>,
}

pub(super) struct Object {
    pub soup: Soup,
    pub components: Vec<Placement>,
    pub printable: bool,
}

/// A build item or a component.
pub(super) struct Placement {
    /// The model file that holds the object.
    pub path: String,
    pub object: String,
    pub transform: DAffine3,
    pub printable: bool,
}

/// The object that is being read.
struct Draft<'a> {
    id: String,
    printable: bool,
    vertices: Vec<Point3>,
    welder: Welder,
    triangles_seen: usize,
    /// The runs of triangles still to come that are not material.
    skipped: &'a [RangeInclusive<usize>],
    components: Vec<Placement>,
}

impl Model {
    pub fn read(package: &mut Package<impl Read + Seek>, path: &str, helpers: &Helpers) -> Result<Self, Fault> {
        let mut model = Self { millimetres: 1.0, objects: FxHashMap::default(), build: Vec::new() };
        let mut draft: Option<Draft> = None;
        package.visit(path, |element, depth| {
            match (depth, element.local_name().as_ref(), &mut draft) {
                (5, b"vertex", Some(draft)) => draft.add_vertex(element)?,
                (5, b"triangle", Some(draft)) => draft.add_triangle(element)?,
                (4, b"component", Some(draft)) => {
                    let component = Placement::read(element, path)?;
                    if !helpers.has_component(&draft.id, &component.object) {
                        draft.components.push(component);
                    }
                }
                (_, name @ (b"beamlattice" | b"booleanshape" | b"displacementmesh" | b"levelset"), _) => {
                    return Err(Fault::Extension(quoted(name)));
                }
                (2, b"object", _) => model.add(draft.replace(Draft::new(element, helpers)))?,
                (2, b"item", _) => model.build.push(Placement::read(element, path)?),
                (0, b"model", _) => {
                    check_extensions(element)?;
                    model.millimetres = unit(element)?;
                }
                _ => {}
            }
            let listed = model.objects.len() + model.build.len() + draft.as_ref().map_or(0, |d| d.components.len());
            if listed > limits::INSTANCES { Err(Fault::TOO_MANY_INSTANCES) } else { Ok(()) }
        })?;
        model.add(draft)?;
        Ok(model)
    }

    fn add(&mut self, draft: Option<Draft>) -> Result<(), Fault> {
        let Some(Draft { id, printable, welder, components, .. }) = draft else { return Ok(()) };
        match self.objects.insert(id.clone(), Object { soup: welder.finish(), components, printable }) {
            Some(_) => Err(Fault::Damaged(format!("two objects have the id {}", quoted(id.as_bytes())))),
            None => Ok(()),
        }
    }
}

fn unit(model: &BytesStart) -> Result<f64, Fault> {
    match attribute(model, b"unit").as_deref().unwrap_or("millimeter") {
        "micron" => Ok(0.001),
        "millimeter" => Ok(1.0),
        "centimeter" => Ok(10.0),
        "inch" => Ok(25.4),
        "foot" => Ok(304.8),
        "meter" => Ok(1000.0),
        other => Err(Fault::Damaged(format!("{} is not a unit of 3MF", quoted(other.as_bytes())))),
    }
}

fn check_extensions(model: &BytesStart) -> Result<(), Fault> {
    for prefix in attribute(model, b"requiredextensions").unwrap_or_default().split_whitespace() {
        let namespace = attribute(model, prefix.as_bytes()).unwrap_or_default();
        if let Some(name) = SHAPING_EXTENSIONS.iter().find(|&name| namespace.contains(name)) {
            return Err(Fault::Extension(quoted(name.as_bytes())));
        }
    }
    Ok(())
}

impl<'a> Draft<'a> {
    fn new(object: &BytesStart, helpers: &'a Helpers) -> Self {
        let id = attribute(object, b"id").unwrap_or_default();
        Self {
            skipped: helpers.triangles_of(&id),
            id,
            triangles_seen: 0,
            printable: !attribute(object, b"type").is_some_and(|kind| kind == "support" || kind == "other"),
            vertices: Vec::new(),
            welder: Welder::new(0),
            components: Vec::new(),
        }
    }

    fn add_vertex(&mut self, element: &BytesStart) -> Result<(), Fault> {
        let coordinates = three(element, [b"x", b"y", b"z"], |value| text::coordinate(value).ok());
        let coordinates = coordinates.ok_or_else(|| Fault::Damaged("a vertex's coordinate is not a number".into()))?;
        self.vertices.push(coordinates.into());
        if self.vertices.len() > limits::TRIANGLES { Err(Fault::TOO_MANY_VERTICES) } else { Ok(()) }
    }

    fn add_triangle(&mut self, element: &BytesStart) -> Result<(), Fault> {
        let index = self.triangles_seen;
        self.triangles_seen += 1;
        self.skipped = &self.skipped[self.skipped.partition_point(|run| *run.end() < index)..];
        if self.skipped.first().is_some_and(|run| run.contains(&index)) {
            return Ok(());
        }
        let vertex = |value: &[u8]| self.vertices.get(str::from_utf8(value).ok()?.parse::<usize>().ok()?).copied();
        let corners = three(element, [b"v1", b"v2", b"v3"], vertex);
        self.welder.push(corners.ok_or_else(|| Fault::Damaged("a triangle names a vertex that is missing".into()))?);
        if self.welder.triangle_count() > limits::TRIANGLES { Err(Fault::TOO_MANY_TRIANGLES) } else { Ok(()) }
    }
}

/// Three attributes in one pass and with no copies: a large model has millions of these elements.
fn three<T>(element: &BytesStart, names: [&[u8]; 3], parse: impl Fn(&[u8]) -> Option<T>) -> Option<[T; 3]> {
    let mut values = [None, None, None];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.ok()?;
        if let Some(which) = names.iter().position(|&name| name == attribute.key.as_ref()) {
            values[which] = parse(attribute.value.trim_ascii());
        }
    }
    let [first, second, third] = values;
    Some([first?, second?, third?])
}

impl Placement {
    fn read(element: &BytesStart, own_path: &str) -> Result<Self, Fault> {
        Ok(Self {
            path: attribute(element, b"path").map_or_else(|| own_path.to_owned(), |path| normalised(&path)),
            object: attribute(element, b"objectid").unwrap_or_default(),
            transform: attribute(element, b"transform").map_or(Ok(DAffine3::IDENTITY), |text| transform(&text))?,
            printable: !attribute(element, b"printable").is_some_and(|value| value == "0" || value == "false"),
        })
    }
}

/// 3MF multiplies row vectors, so its rows are our columns.
fn transform(text: &str) -> Result<DAffine3, Fault> {
    let numbers: Result<Vec<f64>, _> = text::words(text.as_bytes()).map(text::coordinate).collect();
    let columns = numbers.ok().and_then(|numbers| <[f64; 12]>::try_from(numbers).ok());
    let columns = columns.ok_or_else(|| Fault::Damaged("a transform is not twelve numbers".into()))?;
    Ok(DAffine3::from_cols_array(&columns))
}
