//! Reading, writing and removing one file, each sync or async.

use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::batch::batch_to_js;
use super::error::OrThrow;
use super::location::Location;
use super::task::{perform, to_raw};
use super::text::encoding;
use crate::file::{self, Body, Save, Sidecar};
use crate::options::{ReadOptions, WriteOptions};
use crate::read::Batch;

/// How a text is to be encoded, or where a file that was never read is copied from.
#[napi(object, object_to_js = false)]
pub struct Source {
    pub location: Option<Location>,
    pub encoding: Option<String>,
    pub bom: Option<String>,
    pub is_lossy: bool,
    pub is_chosen: bool,
    pub is_well_formed: bool,
}

/// `None` for a file that was never read.
type Contents<'a> = Option<Either<String, &'a [u8]>>;

#[napi(object, object_to_js = false)]
pub struct Sidecars {
    pub map: Option<Uint8Array>,
    pub min: Option<Uint8Array>,
    pub min_map: Option<Uint8Array>,
}

/// Bytes are copied: JS may change or transfer its own while another thread writes.
fn payload(contents: Contents, from: Option<Source>) -> crate::error::Result<(Body, file::Source)> {
    let is_well_formed = from.as_ref().is_none_or(|from| from.is_well_formed);
    let body = match contents {
        Some(Either::A(text)) => Body::Text { text, is_well_formed },
        Some(Either::B(bytes)) => Body::Bytes(bytes.to_vec()),
        None => Body::Copy,
    };
    let Some(from) = from else { return Ok((body, file::Source::default())) };
    let source = file::Source {
        path: from.location.as_ref().map(Location::to_bytes).transpose()?,
        encoding: from.encoding.as_deref().map(encoding).transpose()?,
        bom: from.bom.as_deref().map(encoding).transpose()?,
        is_lossy: from.is_lossy,
        is_chosen: from.is_chosen,
    };
    Ok((body, source))
}

impl Sidecars {
    fn into_list(self) -> impl Iterator<Item = (Sidecar, Uint8Array)> {
        let all =
            [(Sidecar::Map, self.map), (Sidecar::Min, self.min), (Sidecar::MinMap, self.min_map)];
        all.into_iter().filter_map(|(sidecar, bytes)| Some((sidecar, bytes?)))
    }
}

fn fingerprints(env: &Env, changed: Vec<u64>) -> Result<napi_value> {
    Ok(Array::from_vec(env, changed.into_iter().map(|fingerprint| fingerprint as f64).collect())?
        .raw())
}

#[napi(catch_unwind, ts_return_type = "Batch | Promise<Batch>")]
pub fn load(
    env: &Env,
    source: Location,
    options: Vec<String>,
    is_async: bool,
) -> Result<napi_value> {
    let (path, options) =
        (source.to_bytes().or_throw(env)?, ReadOptions::unpack(options).or_throw(env)?);
    let work = move || Ok(Batch::of_one(&path, &options));
    perform(env, is_async, work, move |env, batch| to_raw(env, batch_to_js(env, batch, is_async)?))
}

#[napi(catch_unwind, ts_return_type = "number[] | Promise<number[]>")]
pub fn save(
    env: &Env,
    target: Location,
    #[napi(ts_arg_type = "string | Uint8Array | undefined")] contents: Contents,
    from: Option<Source>,
    sidecars: Option<Sidecars>,
    options: Vec<String>,
    is_async: bool,
) -> Result<napi_value> {
    let path = target.to_bytes().or_throw(env)?;
    let (body, source) = payload(contents, from).or_throw(env)?;
    let options = WriteOptions::unpack(options).or_throw(env)?;
    let sidecars = sidecars.into_iter().flat_map(Sidecars::into_list);
    let sidecars = sidecars.map(|(sidecar, bytes)| (sidecar, bytes.to_vec())).collect();
    let save = Save { path, body, source, sidecars, options };
    perform(env, is_async, move || save.run(), fingerprints)
}

#[napi(catch_unwind, ts_return_type = "number[] | Promise<number[]>")]
pub fn append(
    env: &Env,
    target: Location,
    #[napi(ts_arg_type = "string | Uint8Array | undefined")] contents: Contents,
    from: Option<Source>,
    is_async: bool,
) -> Result<napi_value> {
    let path = target.to_bytes().or_throw(env)?;
    let (body, source) = payload(contents, from).or_throw(env)?;
    perform(env, is_async, move || file::append(&path, &body, &source), fingerprints)
}

#[napi(catch_unwind, ts_return_type = "number[] | Promise<number[]>")]
pub fn remove(
    env: &Env,
    target: Location,
    sidecars: Option<Sidecars>,
    is_async: bool,
) -> Result<napi_value> {
    let path = target.to_bytes().or_throw(env)?;
    let sidecars = sidecars.into_iter().flat_map(Sidecars::into_list);
    let sidecars: Vec<_> = sidecars.map(|(sidecar, _)| sidecar).collect();
    perform(env, is_async, move || file::remove(&path, &sidecars), fingerprints)
}

#[napi(catch_unwind)]
pub fn sidecar_paths(path: String, sidecars: Sidecars) -> Vec<String> {
    let paths = sidecars.into_list().map(|(sidecar, _)| sidecar.path(path.as_bytes()));
    paths.map(|path| String::from_utf8_lossy(&path).into()).collect()
}

#[napi(catch_unwind, ts_return_type = "number[]")]
pub fn prepare_stream(env: &Env, target: Location) -> Result<napi_value> {
    fingerprints(env, target.to_bytes().and_then(|path| file::prepare_stream(&path)).or_throw(env)?)
}

#[napi(catch_unwind)]
pub fn path_on_disk(env: &Env, location: Location) -> Result<BufferSlice<'_>> {
    BufferSlice::copy_from(env, location.to_bytes().or_throw(env)?)
}
