//! 3MF: the core specification, and the production extension's references between model files.

mod model;
mod package;
mod project;

use std::collections::hash_map::Entry;
use std::io::{Read, Seek};

use glam::DAffine3;
use onebead_geom::Point3;
use rustc_hash::FxHashMap;

use self::model::{Model, Object, Placement};
use self::package::Package;
use self::project::Helpers;
use super::Contents;
use crate::error::{Fault, quoted};
use crate::limits;
use crate::soup::Soup;

/// The model files that the build draws on, by path.
type Models = FxHashMap<String, Model>;

pub(super) fn read(file: impl Read + Seek) -> Result<Contents, Fault> {
    let mut package = Package::open(file)?;
    let (root, helpers) = (package.root_model()?, Helpers::read(&mut package)?);
    let models = read_models(&mut package, &root, &helpers)?;
    let mut walk = Walk { models: &models, instances: Vec::new(), steps: 0, triangles: 0, left_out: 0 };
    let Model { build, millimetres, .. } = &models[&root];
    for item in build {
        walk.place(item, DAffine3::from_scale(Point3::splat(*millimetres)), *millimetres, 0)?;
    }
    if walk.instances.is_empty() && (build.is_empty() || walk.left_out > 0) {
        return Err(Fault::NothingPlaced);
    }
    let mut remarks = Vec::from_iter(helpers.remark().map(String::from));
    if walk.left_out > 0 {
        remarks.push(format!("left out {} of the 3MF's objects, marked as support or as not to print", walk.left_out));
    }
    Ok(Contents { soup: assemble(&walk.instances)?, has_unit: true, doubt: None, remarks })
}

fn read_models(package: &mut Package<impl Read + Seek>, root: &str, helpers: &Helpers) -> Result<Models, Fault> {
    let (mut models, mut pending, none) = (Models::default(), vec![root.to_owned()], Helpers::default());
    while let Some(path) = pending.pop() {
        if let Entry::Vacant(slot) = models.entry(path.clone()) {
            let model = Model::read(package, &path, if path == root { helpers } else { &none })?;
            let components = model.objects.values().flat_map(|object| &object.components);
            let build = model.build.iter().filter(|_| path == root);
            pending.extend(components.chain(build).map(|placement| placement.path.clone()));
            slot.insert(model);
        }
    }
    Ok(models)
}

/// Follows components down to their meshes. Nothing is copied until the whole build is known to be within the limits.
struct Walk<'a> {
    models: &'a Models,
    instances: Vec<(&'a Soup, DAffine3)>,
    steps: usize,
    triangles: usize,
    left_out: usize,
}

impl Walk<'_> {
    /// `outer` takes the placement's own file, whose unit is `unit` millimetres, to the build in millimetres.
    fn place(&mut self, placement: &Placement, outer: DAffine3, unit: f64, depth: usize) -> Result<(), Fault> {
        let model = &self.models[&placement.path];
        let missing = || Fault::Damaged(format!("object {} is missing", quoted(placement.object.as_bytes())));
        let Object { soup, components, printable } = model.objects.get(&placement.object).ok_or_else(missing)?;
        self.steps += 1;
        self.triangles += soup.triangles.len();
        if depth >= limits::NESTING {
            return Err(Fault::NESTED_TOO_DEEP);
        } else if self.steps > limits::INSTANCES {
            return Err(Fault::TOO_MANY_INSTANCES);
        } else if self.triangles > limits::TRIANGLES {
            return Err(Fault::TOO_MANY_TRIANGLES);
        } else if !(*printable && placement.printable) {
            self.left_out += 1;
            return Ok(());
        }
        let transform = outer * placement.transform * DAffine3::from_scale(Point3::splat(model.millimetres / unit));
        if !soup.triangles.is_empty() {
            self.instances.push((soup, transform));
        }
        components.iter().try_for_each(|component| self.place(component, transform, model.millimetres, depth + 1))
    }
}

fn assemble(instances: &[(&Soup, DAffine3)]) -> Result<Soup, Fault> {
    let mut whole = Soup::default();
    for (soup, transform) in instances {
        let (first, mirrored) = (whole.vertices.len() as u32, transform.matrix3.determinant() < 0.0);
        whole.vertices.extend(soup.vertices.iter().map(|&vertex| transform.transform_point3(vertex)));
        let renumbered = |&[a, b, c]: &[u32; 3]| if mirrored { [a, c, b] } else { [a, b, c] }.map(|v| v + first);
        whole.triangles.extend(soup.triangles.iter().map(renumbered));
    }
    if whole.vertices.iter().all(limits::admits) { Ok(whole) } else { Err(Fault::bad_coordinate()) }
}
