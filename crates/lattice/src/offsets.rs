//! From the settings to each cell's offset.

use std::collections::HashMap;

use onebead_euler::Parameters;
use onebead_settings::Infill;

use crate::Error;

/// The parameters of each of so many cells, in either dimension. `from_file` are the offsets that came with the mesh:
/// they override `infill.offset`, and `infill.cells` overrides them.
///
/// # Errors
/// Names a cell that is not in the mesh.
pub fn parameters(
    cells: usize,
    infill: &Infill,
    from_file: Option<&[f64]>,
) -> Result<impl Fn(usize) -> Parameters, Error> {
    if let Some(own) = infill.cells.iter().find(|own| own.cell >= cells) {
        return Err(Error::NoSuchCell { cell: own.cell, cells });
    }
    let own: HashMap<_, _> = infill.cells.iter().map(|own| (own.cell, own)).collect();
    Ok(move |cell| {
        let mut parameters = shared_parameters(infill);
        parameters.offset = from_file.and_then(|offsets| offsets.get(cell).copied()).or(infill.offset);
        if let Some(own) = own.get(&cell) {
            parameters.offset = own.offset.or(parameters.offset);
            parameters.lambda = own.lambda.or(infill.lambda);
            parameters.mu = own.mu.or(infill.mu);
        }
        parameters
    })
}

/// The parameters of a cell that has none of its own.
pub(crate) fn shared_parameters(infill: &Infill) -> Parameters {
    let mut parameters = Parameters::default();
    (parameters.offset, parameters.scale) = (infill.offset, infill.offset_scale);
    (parameters.lambda, parameters.mu) = (infill.lambda, infill.mu);
    parameters
}
