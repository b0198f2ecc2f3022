//! Damaged files and senseless meshes end in a closed mesh or an error, never a panic or a hang.

use onebead_mesh::Mesh;
use onebead_samples::stl;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::files::*;

/// Changes a byte, drops some, repeats some, or cuts the file short.
fn damaged(mut file: Vec<u8>, edits: &[(u8, Index, u8)]) -> Vec<u8> {
    for (kind, place, byte) in edits {
        let at = place.index(file.len());
        let span = at..file.len().min(at + usize::from(*byte));
        match kind {
            0 => file[at] = *byte,
            1 => file[at] = b"0123456789-e. \n/"[usize::from(byte % 16)],
            2 => drop(file.splice(span, [b' '])),
            3 => drop(file.splice(at..at, file[span].to_vec())),
            _ => file.truncate(at + 1),
        }
    }
    file
}

/// Each side of each triangle has a neighbour that runs back along it.
fn is_closed(mesh: &Mesh) -> bool {
    let side = |triangle: usize, corner: usize| [corner, (corner + 1) % 3].map(|at| mesh.triangles()[triangle][at]);
    (0..3 * mesh.triangles().len()).map(|i| (i / 3, i % 3)).all(|(triangle, corner)| {
        let ([from, to], other) = (side(triangle, corner), mesh.neighbour(triangle, corner));
        (0..3).any(|back| side(other, back) == [to, from] && mesh.neighbour(other, back) == triangle)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_damage_upsets_a_reader(edits in vec((0..5u8, any::<Index>(), any::<u8>()), 1..5)) {
        let (binary, text) = (stl(&block()), ascii_stl(&block()));
        let whole = [gzip(&binary), utf16(&text, u16::to_le_bytes), binary, text.into(), OBJ_BLOCK.into(), package(block_model())];
        let within_a_sound_zip = package(damaged(block_model().into(), &edits));
        for file in whole.map(|file| damaged(file, &edits)).into_iter().chain([within_a_sound_zip]) {
            match load(file) {
                Ok(mesh) => prop_assert!(is_closed(&mesh)),
                Err(error) => prop_assert!(!error.contains(char::is_control), "{error:?}"),
            }
        }
    }

    #[test]
    fn any_heap_of_triangles_is_closed(heap in vec([[0..3u8, 0..2u8, 0..2u8], [0..3u8, 0..2u8, 0..2u8], [0..3u8, 0..2u8, 0..2u8]], 1..60)) {
        // Corners on so small a grid share edges in every way, and two of its planes are a crack apart.
        let point = |[x, y, z]: [u8; 3]| [[0.0, 1.0, 1.001][usize::from(x)], y.into(), z.into()];
        if let Ok(mesh) = Mesh::from_triangles(heap.iter().map(|corners| corners.map(point))) {
            prop_assert!(is_closed(&mesh));
        }
    }
}
