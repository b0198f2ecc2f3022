//! Loading files of every kind, each made here from a few triangles.

mod files;
mod hostile;
mod obj;
mod placing;
mod repairs;
mod stl;
mod threemf;
