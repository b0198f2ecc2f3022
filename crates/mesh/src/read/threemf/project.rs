//! What PrusaSlicer and its descendants keep in a project beside the model: which volumes are not material.

use std::io::{Read, Seek};
use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::package::{Package, attribute};
use crate::error::Fault;

const SETTINGS_FILES: [&str; 2] = ["metadata/slic3r_pe_model.config", "metadata/model_settings.config"];

/// The modifiers, support markers and negative volumes of the root model's objects.
#[derive(Default)]
pub(super) struct Helpers {
    /// PrusaSlicer's: runs of triangles, by object.
    triangles: FxHashMap<String, Vec<RangeInclusive<usize>>>,
    /// Bambu Studio's and OrcaSlicer's: an object, and the object that its component names.
    components: FxHashSet<(String, String)>,
    has_negative: bool,
}

impl Helpers {
    pub fn read(package: &mut Package<impl Read + Seek>) -> Result<Self, Fault> {
        let mut helpers = Self::default();
        for path in SETTINGS_FILES {
            if package.holds(path) {
                helpers.read_file(package, path)?;
            }
        }
        helpers.triangles.values_mut().for_each(|runs| runs.sort_by_key(|run| *run.end()));
        Ok(helpers)
    }

    fn read_file(&mut self, package: &mut Package<impl Read + Seek>, path: &str) -> Result<(), Fault> {
        let (mut object, mut run) = (String::new(), None);
        package.visit(path, |element, _| {
            let text = |name: &str| attribute(element, name.as_bytes()).unwrap_or_default();
            match element.local_name().as_ref() {
                b"object" => object = text("id"),
                b"volume" => run = text("firstid").parse().ok().zip(text("lastid").parse().ok()),
                b"metadata" if text("key") == "volume_type" && text("value") != "ModelPart" => {
                    self.has_negative |= text("value") == "NegativeVolume";
                    if let Some((first, last)) = run.take() {
                        self.triangles.entry(object.clone()).or_default().push(first..=last);
                    }
                }
                b"part" if !matches!(text("subtype").as_str(), "" | "normal_part") => {
                    self.has_negative |= text("subtype") == "negative_part";
                    self.components.insert((object.clone(), text("id")));
                }
                _ => {}
            }
            Ok(())
        })
    }

    /// An object's runs of triangles that are not material, in order.
    pub fn triangles_of(&self, object: &str) -> &[RangeInclusive<usize>] {
        self.triangles.get(object).map_or(&[], Vec::as_slice)
    }

    pub fn has_component(&self, object: &str, component: &str) -> bool {
        self.components.contains(&(object.into(), component.into()))
    }

    pub fn remark(&self) -> Option<&'static str> {
        if self.has_negative {
            Some("the project's negative volumes are not cut out of the part; subtract them, and export the result")
        } else {
            let has_any = !(self.triangles.is_empty() && self.components.is_empty());
            has_any.then_some("left out the project's modifier and support volumes")
        }
    }
}
